/** Writes the format facts of the registry as functions, since the core has no data segment to hold a table. */
import { hex } from "./core_abi.ts";
import type { Format, Registry } from "./registry.ts";
import { isImplemented, type Selection } from "./selection.ts";

const NUMERIC_KINDS = ["UNORM", "SRGB", "SNORM", "SFLOAT", "UFLOAT"];

/** A test that `variable` is one of `values`, with runs folded into range checks. */
export function membershipTest(variable: string, values: number[]): string {
  const runs: [first: number, last: number][] = [];
  for (const value of [...new Set(values)].sort((a, b) => a - b)) {
    if (runs.at(-1)?.[1] === value - 1) runs.at(-1)![1] = value;
    else runs.push([value, value]);
  }
  const test = ([first, last]: [number, number]): string =>
    first === last ? `${variable} == ${first}` : `u32(${variable} - ${first}) <= ${last - first}`;
  return runs.map(test).join(" || ") || "false";
}

/** A function of `format` that returns what `entries` give for it, or else 0. */
export function lookupFunction(registry: Registry, signature: string, entries: [Format, string][]): string {
  const branches = [...Map.groupBy(entries, ([, result]) => result)].map(([result, group]) => {
    const values = group.map(([format]) => Number(registry.values.get(format.name)));
    return `if (${membershipTest("format", values)}) return ${result};`;
  });
  return `export function ${signature} {\n${branches.join("\n")}\nreturn 0;\n}`;
}

/** Whether the pixel code can read and write the format: colour, normalised or floating, at most 8 bytes. */
function isRenderable(core: Selection, format: Format): boolean {
  const isListed = isImplemented(core, format.name) || /_A4[RB]4G4[RB]4_/.test(format.name);
  return isListed && format.components.length >= 3 && [2, 4, 8].includes(format.blockSize) &&
    !format.name.includes("E5B9") && format.components.every(({ numeric }) => NUMERIC_KINDS.includes(numeric));
}

/** Each channel's place, R first: 8 bits of shift, then 8 bits of width. */
function channelCode({ name, components, packedBits, blockSize }: Format): string {
  // Names list the components from the top bit of a packed word, and from the first byte otherwise.
  const wordBits = packedBits || components[0].bits;
  let position = 0;
  let code = 0n;
  for (const [, channel, width] of name.split("_")[2].matchAll(/([RGBAX])(\d+)/g)) {
    const bits = Number(width);
    const shift = position - position % wordBits + wordBits - position % wordBits - bits;
    if (channel !== "X") code |= BigInt(shift | bits << 8) << BigInt("RGBA".indexOf(channel) * 16);
    position += bits;
  }
  if (position !== blockSize * 8) throw new Error(`The name of ${name} does not fill its ${blockSize} bytes.`);
  return hex(code);
}

/** `assembly/generated/formats.ts` */
export function coreFormats(core: Selection): string {
  const { registry } = core;
  const colour = registry.formats.filter((format) =>
    !format.isCompressedOrPlanar && format.components.every(({ name }) => "RGBA".includes(name))
  );
  const renderable = colour.filter((format) => isRenderable(core, format));
  const classes = [...new Set(renderable.map((format) => format.compatibilityClass))];
  const twinOf = ({ name }: Format): Format | undefined => {
    const twin = name.replace(/UNORM|SRGB/, (kind) => kind === "SRGB" ? "UNORM" : "SRGB");
    return renderable.find((other) => other.name === twin && twin !== name);
  };
  const lookup = (signature: string, formats: Format[], result: (format: Format) => unknown): string =>
    lookupFunction(registry, signature, formats.map((format) => [format, String(result(format))]));
  return `/** How a format's channels encode numbers. */
export const enum Numeric { ${NUMERIC_KINDS.join(", ")} }

/** Bytes per pixel, or 0 for a format that the device does not support. */
${lookup("formatBytes(format: i32): u32", renderable, (format) => format.blockSize)}

/** 16 bits for each of R, G, B and A, lowest first: the shift within the pixel, then the width (0 if absent). */
${lookup("formatChannels(format: i32): u64", renderable, channelCode)}

/** The encoding of a supported format's colour channels. */
${
    lookup(
      "formatNumeric(format: i32): Numeric",
      renderable.filter((format) => format.components.some(({ numeric }) => numeric !== "UNORM")),
      (format) => `Numeric.${format.components.find(({ name }) => name === "R")!.numeric}`,
    )
  }

/** The compatibility class, numbered from 1; 0 for a class that holds no supported format. */
${
    lookup(
      "formatClass(format: i32): u32",
      colour.filter((format) => classes.includes(format.compatibilityClass)),
      (format) => classes.indexOf(format.compatibilityClass) + 1,
    )
  }

/** The SRGB form of a UNORM format and the reverse, or 0. */
${
    lookup("formatTwin(format: i32): i32", renderable.filter(twinOf), (format) =>
      registry.values.get(twinOf(format)!.name))
  }`;
}
