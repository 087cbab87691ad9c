// Inlines small functions into the code that a frame can reach, and nowhere else.
//
// A frame is hundreds of calls to helpers that cost less than the call. Binaryen inlines a function at every call or at
// none, which would double a module. So it works on a copy that holds only a frame's commands, and that copy's
// functions replace the originals.
import binaryen from "assemblyscript/binaryen";

const FRAME_COMMANDS = `
  vkWaitForFences vkResetFences vkAcquireNextImageKHR vkQueueSubmit vkQueueSubmit2 vkQueuePresentKHR
  vkCmdDraw vkCmdDrawIndexed scRunFrames
`.trim().split(/\s+/);

const { BulkMemory, BulkMemoryOpt, MutableGlobals, NontrappingFPToInt, SignExt, SIMD128 } = binaryen.Features;

function read(bytes) {
  const module = binaryen.readBinary(bytes);
  module.setFeatures(BulkMemory | BulkMemoryOpt | MutableGlobals | NontrappingFPToInt | SignExt | SIMD128);
  return module;
}

const functionsOf = (module) =>
  Array.from({ length: module.getNumFunctions() }, (_, at) => binaryen.getFunctionInfo(module.getFunctionByIndex(at)));

function keepOnlyFrames(module) {
  const names = Array.from(
    { length: module.getNumExports() },
    (_, at) => binaryen.getExportInfo(module.getExportByIndex(at)).name,
  );
  for (const name of names) if (!FRAME_COMMANDS.includes(name)) module.removeExport(name);
  module.runPasses(["remove-unused-module-elements"]);
}

/**
 * Takes a module with its functions' names, and returns one without. Functions of up to `maxSize` instructions are
 * inlined, except into those whose path or name matches `rare`.
 */
export function inlineFrames(bytes, { maxSize, rare }) {
  const [module, copy] = [read(bytes), read(bytes)];
  binaryen.setDebugInfo(false);
  binaryen.setGenerateStackIR(true);
  binaryen.setOptimizeStackIR(true);
  binaryen.setOptimizeLevel(2);
  binaryen.setShrinkLevel(1);
  keepOnlyFrames(copy);
  // A correct frame reports nothing.
  binaryen.setPassArgument("no-inline", "*report*");
  const usualSizes = [binaryen.getAlwaysInlineMaxSize(), binaryen.getOneCallerInlineMaxSize()];
  binaryen.setAlwaysInlineMaxSize(maxSize);
  // What has one caller in the copy may have others in the module.
  binaryen.setOneCallerInlineMaxSize(0);
  copy.runPasses(["no-inline", "inlining-optimizing"]);
  binaryen.setAlwaysInlineMaxSize(usualSizes[0]);
  binaryen.setOneCallerInlineMaxSize(usualSizes[1]);

  const inlined = new Map(functionsOf(copy).filter(({ name }) => !rare.test(name)).map((info) => [info.name, info]));
  // Every function is added again, which keeps their order: the most called have the shortest numbers.
  for (const own of functionsOf(module)) {
    if (!own.body) continue;
    const { name, params, results, vars, body } = inlined.get(own.name) ?? own;
    module.removeFunction(name);
    module.addFunction(name, params, results, vars, module.copyExpression(body));
  }
  // The core checks every pointer before it reads there, so a read whose result is unused can go.
  binaryen.setTrapsNeverHappen(true);
  binaryen.setOptimizeLevel(3);
  // The second round finds what the first has laid bare.
  module.optimize();
  module.optimize();
  binaryen.setTrapsNeverHappen(false);
  if (!module.validate()) throw new Error("Inlining made the module invalid.");
  return module.emitBinary();
}
