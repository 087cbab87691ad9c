// Compiles both builds in one process, which starts the compiler only once. Its options are in asconfig.json.
import asc from "assemblyscript/asc";
import binaryen from "assemblyscript/binaryen";
import { mkdirSync, writeFileSync } from "node:fs";
import process from "node:process";

const isQuick = process.argv.includes("--quick");
const keepsNames = process.argv.includes("--names");

/** What the core inlines beyond its limits: the helpers that a profile of tests/bench/frame.bench.ts shows most. */
const IN_EVERY_FRAME = `
  enterQuickly holds isHandleOf insertTimer removeTimer setVblankTimer nextEventNs isShortArray
  Fence#get:isInFlight Fence#reset Semaphore#issueSignal issueFence observeFence noteAwaited
  beginOperation reserveOperations issueWait awaitSignal takeSignal join isAcquireAwaited
  provePresent progressOfPresent swapchainStatus unacquire setRejected returnImage releasePresent
  isDue dequeue noteSharedImageWrites Scanout#nextSlotNs Refresh#nextSlotNs
`.trim().split(/\s+/);

/**
 * A frame is hundreds of calls to small helpers, so its speed depends on what is inlined: any function of up to `always`
 * instructions, and one of up to `leaf` that calls no other. Pages download the core, so its limits are low. Higher ones
 * for the whole device gain little, and make a short run wait for the engine's optimising compiler.
 */
const BUILDS = {
  core: { args: ["assembly/index.ts"], inlining: { always: 2, leaf: 16, loops: false, named: IN_EVERY_FRAME } },
  whole_device: {
    args: ["assembly/whole_device.ts", "--use", "ASC_WHOLE_DEVICE=1"],
    inlining: { always: 60, leaf: 400, loops: true },
  },
};

async function compile(args) {
  let bytes;
  const writeFile = (name, contents) => void (name.endsWith(".wasm") && (bytes = contents));
  const { stdout, stderr } = process;
  const output = [...keepsNames || !isQuick ? ["--debug"] : [], "--outFile", "module.wasm"];
  const { error } = await asc.main([...args, ...output], { stdout, stderr, writeFile });
  if (error) process.exit(1);
  return bytes;
}

function readModule(bytes) {
  const { BulkMemory, BulkMemoryOpt, MutableGlobals, NontrappingFPToInt, SignExt, SIMD128 } = binaryen.Features;
  const module = binaryen.readBinary(bytes);
  module.setFeatures(BulkMemory | BulkMemoryOpt | MutableGlobals | NontrappingFPToInt | SignExt | SIMD128);
  return module;
}

/** Inlines the functions with these names, and no others. */
function inlineNamed(bytes, names) {
  const module = readModule(bytes);
  const missing = new Set(names);
  for (let index = 0; index < module.getNumFunctions(); index++) {
    const { name } = binaryen.getFunctionInfo(module.getFunctionByIndex(index));
    const shortName = name.split("/").at(-1);
    missing.delete(shortName);
    if (names.includes(shortName)) continue;
    binaryen.setPassArgument("no-inline", name);
    module.runPasses(["no-inline"]);
  }
  if (missing.size) throw new Error(`tools/compile.js names functions that do not exist: ${[...missing].join(", ")}.`);
  binaryen.setDebugInfo(true);
  binaryen.setAlwaysInlineMaxSize(-1);
  module.runPasses(["inlining"]);
  // The binary does not keep the marks of `no-inline`.
  return module.emitBinary();
}

/** Binaryen's `-O3`. The compiler could run that too, but has no flags for the limits of inlining. */
function optimize(bytes, { always, leaf, loops, named }) {
  const module = readModule(named ? inlineNamed(bytes, named) : bytes);
  binaryen.setDebugInfo(keepsNames);
  binaryen.setOptimizeLevel(3);
  binaryen.setShrinkLevel(0);
  binaryen.setGenerateStackIR(true);
  binaryen.setOptimizeStackIR(true);
  binaryen.setAlwaysInlineMaxSize(always);
  binaryen.setFlexibleInlineMaxSize(leaf);
  binaryen.setAllowInliningFunctionsWithLoops(loops);
  // Binaryen's default, which is no limit. The compiler has just set another.
  binaryen.setOneCallerInlineMaxSize(-1);
  // The core checks every pointer before it reads there, so a read whose result is unused can go.
  binaryen.setTrapsNeverHappen(true);
  // The second round finds what the first has laid bare.
  module.optimize();
  module.optimize();
  // The functions that are called most get the shortest numbers.
  module.runPasses(["reorder-functions"]);
  return module.emitBinary();
}

mkdirSync("build", { recursive: true });
for (const [name, { args, inlining }] of Object.entries(BUILDS)) {
  const bytes = await compile(args);
  writeFileSync(`build/${name}.wasm`, isQuick ? bytes : optimize(bytes, inlining));
}
