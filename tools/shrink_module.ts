/** Squeezes the compiled core a little further than asc does. */
import binaryen from "assemblyscript/binaryen";

const LONG_CONSTANT = /\((i32|i64)\.const (-?\d{7,})\)/g;
/** A global costs about as much as this many uses of it save. */
const MIN_USES = 3;

/** Vulkan's results and sTypes take six bytes each time that they are written out, and a global takes two. */
function shareLongConstants(text: string): string {
  const start = text.indexOf("\n (func ");
  const uses = Map.groupBy(text.slice(start).match(LONG_CONSTANT) ?? [], (constant) => constant);
  const shared = [...uses].filter(([, all]) => all.length >= MIN_USES).map(([constant]) => constant);
  const globals = shared.map((constant, index) => `\n (global $shared${index} ${constant.slice(1, 4)} ${constant})`);
  const read = (constant: string): string =>
    shared.includes(constant) ? `(global.get $shared${shared.indexOf(constant)})` : constant;
  return text.slice(0, start) + globals.join("") + text.slice(start).replace(LONG_CONSTANT, read);
}

export function shrinkModule(bytes: Uint8Array): Uint8Array {
  const { SIMD128, BulkMemory, BulkMemoryOpt, SignExt, NontrappingFPToInt, MutableGlobals } = binaryen.Features;
  const features = SIMD128 | BulkMemory | BulkMemoryOpt | SignExt | NontrappingFPToInt | MutableGlobals;
  const compiled = binaryen.readBinary(bytes);
  compiled.setFeatures(features);
  binaryen.setOptimizeLevel(2);
  binaryen.setShrinkLevel(2);
  compiled.optimize();
  const shrunk = binaryen.parseText(shareLongConstants(compiled.emitText()));
  shrunk.setFeatures(features);
  if (!shrunk.validate()) throw new Error("Shrinking made the core invalid.");
  return shrunk.emitBinary();
}
