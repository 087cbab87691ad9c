/** Writes the facts about all formats, and what the whole device can do with each. */
import { hex } from "./core_abi.ts";
import { lookupFunction } from "./core_formats.ts";
import { bufferFeatures, linearFeatures, optimalFeatures } from "./gpu/formats.ts";
import type { Format } from "./registry.ts";
import { isImplemented, type Selection } from "./selection.ts";

function aspectsOf({ components, planeCount }: Format): string[] {
  const has = (letter: string): boolean => components.some(({ name }) => name === letter);
  const others = [...has("D") ? ["DEPTH"] : [], ...has("S") ? ["STENCIL"] : []];
  return others.length ? others : ["COLOR", ...Array.from({ length: planeCount }, (_, plane) => `PLANE_${plane}`)];
}

/** `assembly/generated/device_formats.ts` */
export function coreDeviceFormats(whole: Selection): string {
  const { registry } = whole;
  const formats = registry.formats.filter(({ name }) => isImplemented(whole, name));
  const classes = [...new Set(formats.map((format) => format.compatibilityClass))];
  const mask = (prefix: string, names: string[]): string =>
    hex(names.reduce((sum, name) => sum | registry.values.get(`${prefix}_${name}_BIT`)!, 0n));
  const lookup = (signature: string, result: (format: Format) => unknown): string => {
    const entries = formats.map((format): [Format, string] => [format, String(result(format))]);
    return lookupFunction(registry, signature, entries.filter(([, text]) => Number(text) !== 0));
  };
  const features = (name: string, list: (format: Format) => string[]): string =>
    lookup(`${name}(format: i32): u64`, (format) => mask("VK_FORMAT_FEATURE_2", list(format)));
  return `// Each function gives 0 for a format that none of the device's versions or extensions has.

/** A block is one texel, unless the format is compressed or has less colour than brightness. */
${lookup("texelBlockBytes(format: i32): u32", (format) => format.blockSize)}

${lookup("texelBlockWidth(format: i32): u32", (format) => format.blockExtent[0])}

${lookup("texelBlockHeight(format: i32): u32", (format) => format.blockExtent[1])}

/** VkImageAspectFlags. A format with several planes has the colour aspect and one for each plane. */
${lookup("formatAspects(format: i32): u32", (format) => mask("VK_IMAGE_ASPECT", aspectsOf(format)))}

/** Formats of one class have the same number. */
${lookup("compatibilityClass(format: i32): u32", (format) => classes.indexOf(format.compatibilityClass) + 1)}

/** This and the next two give VkFormatFeatureFlags2. */
${features("optimalFeatures", optimalFeatures)}

${features("linearFeatures", linearFeatures)}

${features("bufferFeatures", bufferFeatures)}`;
}
