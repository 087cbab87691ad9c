/** Squeezes the compiled core a little further than asc does. */
import binaryen from "assemblyscript/binaryen";

const CONSTANT = /\((i32|i64|f64|v128)\.const [^)]+\)/g;
const GLOBAL_GET_BYTES = 2;
const GLOBAL_OVERHEAD_BYTES = 3;

/** The bytes of a constant instruction: an opcode, then a vector, a float or a signed LEB128. */
function sizeOf(constant: string): number {
  if (constant.startsWith("(v128")) return 18;
  if (constant.startsWith("(f64")) return 9;
  const value = BigInt(constant.slice("(i32.const ".length, -1));
  return 1 + Math.ceil(((value < 0n ? ~value : value).toString(2).length + 1) / 7);
}

function isWorthSharing(constant: string, useCount: number): boolean {
  const size = sizeOf(constant);
  return size > 4 && useCount * (size - GLOBAL_GET_BYTES) > size + GLOBAL_OVERHEAD_BYTES;
}

/** Vulkan's results and sTypes take six bytes each time that they are written out, and a global takes two. */
function shareLongConstants(text: string): string {
  const start = text.indexOf("\n (func ");
  const uses = Map.groupBy(text.slice(start).match(CONSTANT) ?? [], (constant) => constant);
  const shared = [...uses].filter(([constant, all]) => isWorthSharing(constant, all.length)).map(([constant]) =>
    constant
  );
  const globals = shared.map((constant, index) =>
    `\n (global $shared${index} ${constant.slice(1, constant.indexOf("."))} ${constant})`
  );
  const read = (constant: string): string =>
    shared.includes(constant) ? `(global.get $shared${shared.indexOf(constant)})` : constant;
  return text.slice(0, start) + globals.join("") + text.slice(start).replace(CONSTANT, read);
}

export function shrinkModule(bytes: Uint8Array): Uint8Array {
  const { SIMD128, BulkMemory, BulkMemoryOpt, SignExt, NontrappingFPToInt, MutableGlobals } = binaryen.Features;
  const features = SIMD128 | BulkMemory | BulkMemoryOpt | SignExt | NontrappingFPToInt | MutableGlobals;
  const compiled = binaryen.readBinary(bytes);
  compiled.setFeatures(features);
  binaryen.setOptimizeLevel(2);
  binaryen.setShrinkLevel(2);
  binaryen.setTrapsNeverHappen(true);
  compiled.optimize();
  compiled.optimize();
  const shrunk = binaryen.parseText(shareLongConstants(compiled.emitText()));
  shrunk.setFeatures(features);
  // The most used globals and functions get the one-byte indices.
  shrunk.runPasses(["reorder-globals", "reorder-functions"]);
  if (!shrunk.validate()) throw new Error("Shrinking made the core invalid.");
  return shrunk.emitBinary();
}
