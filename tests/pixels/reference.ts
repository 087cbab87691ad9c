// A slow, plain reference for the pixel path. It works from the formats' names, not from the core's tables.

/** The supported formats, with their values in the registry. */
export const FORMATS = Object.entries({
  R4G4B4A4_UNORM_PACK16: 2,
  B4G4R4A4_UNORM_PACK16: 3,
  R5G6B5_UNORM_PACK16: 4,
  B5G6R5_UNORM_PACK16: 5,
  R5G5B5A1_UNORM_PACK16: 6,
  B5G5R5A1_UNORM_PACK16: 7,
  A1R5G5B5_UNORM_PACK16: 8,
  R8G8B8A8_UNORM: 37,
  R8G8B8A8_SNORM: 38,
  R8G8B8A8_SRGB: 43,
  B8G8R8A8_UNORM: 44,
  B8G8R8A8_SNORM: 45,
  B8G8R8A8_SRGB: 50,
  A8B8G8R8_UNORM_PACK32: 51,
  A8B8G8R8_SNORM_PACK32: 52,
  A8B8G8R8_SRGB_PACK32: 57,
  A2R10G10B10_UNORM_PACK32: 58,
  A2R10G10B10_SNORM_PACK32: 59,
  A2B10G10R10_UNORM_PACK32: 64,
  A2B10G10R10_SNORM_PACK32: 65,
  R16G16B16A16_UNORM: 91,
  R16G16B16A16_SNORM: 92,
  R16G16B16A16_SFLOAT: 97,
  B10G11R11_UFLOAT_PACK32: 122,
  R10X6G10X6B10X6A10X6_UNORM_4PACK16: 1000156009,
  R12X4G12X4B12X4A12X4_UNORM_4PACK16: 1000156019,
  A4R4G4B4_UNORM_PACK16: 1000340000,
  A4B4G4R4_UNORM_PACK16: 1000340001,
}).map(([name, value]) => ({ value, ...describeFormat(name) }));

export const formatNamed = (name) => FORMATS.find((format) => format.name === name);

/** A packed format names its channels from the top bit down, any other from the first byte up. */
function describeFormat(name) {
  const [layout, numeric, packing = ""] = name.split("_");
  const parts = [...layout.matchAll(/([RGBA])(\d+)(?:X(\d+))?/g)];
  const channels = {};
  let shift = 0;
  for (const [, letter, bits, padding = 0] of packing.startsWith("PACK") ? parts.reverse() : parts) {
    channels[letter] = { shift: shift + Number(padding), bits: Number(bits) };
    shift += Number(padding) + Number(bits);
  }
  return { name, numeric, channels, bytes: shift / 8 };
}

/** The number that a channel's code stands for, with no transfer function. */
export function codeValue(code, bits, numeric) {
  if (numeric === "UNORM" || numeric === "SRGB") return code / (2 ** bits - 1);
  const half = 2 ** (bits - 1);
  if (numeric === "SNORM") return Math.max((code < half ? code : code - 2 * half) / (half - 1), -1);
  if (numeric === "SFLOAT") return (code < half ? 1 : -1) * codeValue(code % half, bits - 1, "UFLOAT");
  const steps = 2 ** (bits - 5);
  const [exponent, fraction] = [Math.floor(code / steps), code % steps / steps];
  if (exponent === 31) return fraction ? NaN : Infinity;
  return exponent ? (1 + fraction) * 2 ** (exponent - 15) : fraction * 2 ** -14;
}

export const channelCode = (word, { shift, bits }) => Number(BigInt.asUintN(bits, word >> BigInt(shift)));

function decodePixel(bytes, format) {
  const word = bytes.reduceRight((sum, byte) => sum << 8n | BigInt(byte), 0n);
  return [..."RGBA"].map((letter) => {
    const channel = format.channels[letter];
    const value = channel ? codeValue(channelCode(word, channel), channel.bits, format.numeric) : 1;
    return Math.round(Math.min(Math.max(value || 0, 0), 1) * 255);
  });
}

/** The names of the transforms and alpha modes, in the order of their bits. */
export const TRANSFORMS = [
  "identity",
  "rotate-90",
  "rotate-180",
  "rotate-270",
  "horizontal-mirror",
  "horizontal-mirror-rotate-90",
  "horizontal-mirror-rotate-180",
  "horizontal-mirror-rotate-270",
  "inherit",
];
export const ALPHA_MODES = ["opaque", "pre-multiplied", "post-multiplied", "inherit"];

function composite([red, green, blue, alpha], mode, isStraight) {
  const scaled = (scale) => [...[red, green, blue].map((code) => Math.min(Math.round(scale(code)), 255)), alpha];
  if (mode === "opaque" || mode === "inherit") return [red, green, blue, 255];
  if (isStraight === (mode === "post-multiplied")) return [red, green, blue, alpha];
  return scaled((code) => isStraight ? (alpha ? code * 255 / alpha : 0) : code * alpha / 255);
}

/** For each pixel of the image, by row: the index of the viewer's pixel that the application moved there. */
function transformedIndices(width, height, transform) {
  const turns = Number(transform.match(/\d+/) ?? 0) / 90;
  const [across, down] = turns % 2 ? [height, width] : [width, height];
  let rows = Array.from({ length: down }, (_, y) => Array.from({ length: across }, (_, x) => y * across + x));
  if (transform.includes("mirror")) rows = rows.map((row) => row.toReversed());
  // Turning clockwise makes the left column, read upwards, the top row.
  for (let turn = 0; turn < turns; turn++) rows = rows[0].map((_, x) => rows.map((row) => row[x]).reverse());
  return rows;
}

/** Writes what the viewer sees of `region` of `source` into `target`, as RGBA8. */
export function convertSlowly(source, target, { format, width, height, transform, alpha, isStraight, region }) {
  const indices = transformedIndices(width, height, transform);
  const [left, top, across, down] = region ?? [0, 0, width, height];
  for (let y = top; y < top + down; y++) {
    for (let x = left; x < left + across; x++) {
      const start = (y * width + x) * format.bytes;
      const color = decodePixel(source.subarray(start, start + format.bytes), format);
      target.set(composite(color, alpha, isStraight), indices[y][x] * 4);
    }
  }
  return target;
}

/** Bytes that look random and depend only on `seed`. */
export function noise(length, seed = 1) {
  return new Uint8Array(length).map(() => (seed = Math.imul(seed, 1664525) + 1013904223) >>> 24);
}
