// Optimises a module, with the functions of a steady frame inlined into one another.
//
// A frame is hundreds of calls to helpers that cost less than the call. Binaryen inlines a function at every call or at
// none, which would double a module. So it works on a copy that holds only a frame, and that copy's functions replace
// the originals.
import binaryen from "assemblyscript/binaryen";

const words = (text) => text.trim().split(/\s+/);

const FRAME_COMMANDS = words(`
  vkWaitForFences vkResetFences vkGetFenceStatus vkAcquireNextImageKHR vkQueueSubmit vkQueueSubmit2 vkQueuePresentKHR
  vkCmdDraw vkCmdDrawIndexed scRunFrames
`);

/** Where those commands leave the path of a steady frame. Inlined, such code would take registers from the rest. */
const RARE = words(`
  report[A-Z].* warn advise .*InFull walkChain findLink applyChain checkPresentChain force[A-Z].*
  grow examine skip skipPresent switchMode latchSharedImage markContinuousStale signalEventFences releaseBarrier
  freeScreenImage nextToLeave waitOnHost append targetNs Refresh#restart vkWaitForPresentKHR
  execute clipImage commitImage dropImage emptyImage reserveImage closePool recordUses
  checkStages checkAgainstEarlier checkTimelineValues tryValueSignal hasEarlyWait hangsOnMissingValue
  reserveTimelines issueValueWait issueValueSignal resolveEarlyWaits splitParts
`).map((name) => new RegExp(`/${name}$`));

const MAX_INLINED_SIZE = 2000;

const { BulkMemory, BulkMemoryOpt, MutableGlobals, NontrappingFPToInt, SignExt, SIMD128 } = binaryen.Features;

function withFeatures(module) {
  module.setFeatures(BulkMemory | BulkMemoryOpt | MutableGlobals | NontrappingFPToInt | SignExt | SIMD128);
  return module;
}

const functionsOf = (module) =>
  Array.from({ length: module.getNumFunctions() }, (_, at) => binaryen.getFunctionInfo(module.getFunctionByIndex(at)));

const isRare = ({ name }) => RARE.some((pattern) => pattern.test(name));

/** Rare functions become imports, so that all that only they call goes too. */
function keepOnlyFrames(module) {
  const names = Array.from(
    { length: module.getNumExports() },
    (_, at) => binaryen.getExportInfo(module.getExportByIndex(at)).name,
  );
  for (const name of names) if (!FRAME_COMMANDS.includes(name)) module.removeExport(name);
  for (const { name, params, results } of functionsOf(module).filter(isRare)) {
    module.removeFunction(name);
    module.addFunctionImport(name, "rare", name, params, results);
  }
  module.runPasses(["remove-unused-module-elements"]);
}

function inline(module) {
  const usualSize = binaryen.getAlwaysInlineMaxSize();
  binaryen.setAlwaysInlineMaxSize(MAX_INLINED_SIZE);
  module.runPasses(["inlining-optimizing"]);
  binaryen.setAlwaysInlineMaxSize(usualSize);
}

/**
 * Takes a module as the compiler wrote it, with its functions' names. In a frame, it inlines each function that has
 * one caller there, or at most `MAX_INLINED_SIZE` instructions.
 */
export function inlineFrames(bytes, { keepsNames }) {
  const [module, copy] = [bytes, bytes].map((same) => withFeatures(binaryen.readBinary(same)));
  binaryen.setDebugInfo(keepsNames);
  binaryen.setGenerateStackIR(true);
  binaryen.setOptimizeStackIR(true);
  binaryen.setOptimizeLevel(3);
  binaryen.setShrinkLevel(0);
  // The core checks every pointer before it reads there, so a read whose result is unused can go.
  binaryen.setTrapsNeverHappen(true);
  const names = functionsOf(module).map(({ name }) => name);
  const stale = RARE.find((pattern) => !names.some((name) => pattern.test(name)));
  if (stale) throw new Error(`No function is called ${stale}. Rename it in RARE, or take it out.`);
  keepOnlyFrames(copy);
  inline(copy);

  const inlined = new Map(functionsOf(copy).filter(({ body }) => body).map((info) => [info.name, info]));
  for (const own of functionsOf(module).filter(({ body }) => body)) {
    const { name, params, results, vars, body } = inlined.get(own.name) ?? own;
    module.removeFunction(name);
    module.addFunction(name, params, results, vars, module.copyExpression(body));
    if (!isRare(own)) continue;
    binaryen.setPassArgument("no-inline", name);
    module.runPasses(["no-inline"]);
  }
  // The second round finds what the first has laid bare.
  module.optimize();
  module.optimize();
  if (!module.validate()) throw new Error("Optimising the frame made the module invalid.");
  return module.emitBinary();
}
