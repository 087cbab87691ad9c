// From a pixel of one format to a pixel of another, as a blit converts it.
import { allocateDeviceBlock } from "../base/blocks";
import { pair, u64At } from "../base/pointers";
import { formatChannels, formatNumeric, Numeric } from "../generated/formats";
import { ALPHA, channelBits, channelShift, EXPONENT_BIAS, EXPONENT_BITS, lowBits, powerOfTwo } from "./channels";
import { encodeColor } from "./encode";

const TABLE_BITS: u32 = 8;

/** For each channel and each code of it, the bits that it becomes. It is kept for the formats last asked for. */
let table: usize = 0;
let tableFormats: u64 = 0;

function srgbToLinear(encoded: f64): f64 {
  if (encoded <= 0.04045) return encoded / 12.92;
  // Math.pow needs a table. The power 2.4 is 2 + 2/5, and each step takes four bits off the fifth root's error.
  const square = (encoded + 0.055) / 1.055 * ((encoded + 0.055) / 1.055);
  const cube = square * square * square;
  let fifthRoot: f64 = 1;
  for (let step = 0; step < 14; step++) fifthRoot = sqrt(sqrt(sqrt(sqrt(cube * fifthRoot))));
  return square * fifthRoot;
}

function decodeMagnitude(code: u32, mantissaBits: u32): f64 {
  const exponent = <i32> (code >> mantissaBits);
  const mantissa = code & lowBits(mantissaBits);
  if (exponent == lowBits(EXPONENT_BITS)) return mantissa ? NaN : Infinity;
  const significand = exponent ? mantissa | 1 << mantissaBits : mantissa;
  return <f64> significand * powerOfTwo(max(exponent, 1) - EXPONENT_BIAS - <i32> mantissaBits);
}

/** The linear value of one channel. A format that lacks it has 0 for a colour and 1 for alpha. */
function channelValue(pixel: u64, format: i32, channel: u32): f32 {
  const channels = formatChannels(format);
  const numeric = formatNumeric(format);
  const bits = channelBits(channels, channel);
  if (!bits) return channel == ALPHA ? 1 : 0;
  const code = <u32> (pixel >> <u64> channelShift(channels, channel)) & lowBits(bits);
  if (numeric == Numeric.UFLOAT) return <f32> decodeMagnitude(code, bits - EXPONENT_BITS);
  if (numeric == Numeric.SFLOAT) {
    const magnitude = <f32> decodeMagnitude(code & lowBits(bits - 1), bits - 1 - EXPONENT_BITS);
    return code >> bits - 1 ? -magnitude : magnitude;
  }
  if (numeric == Numeric.SNORM) return <f32> (<i32> (code << 32 - bits) >> 32 - bits) / <f32> lowBits(bits - 1);
  const value = <f64> code / lowBits(bits);
  return <f32> (numeric == Numeric.SRGB && channel != ALPHA ? srgbToLinear(value) : value);
}

export function recodePixel(pixel: u64, from: i32, to: i32): u64 {
  if (from == to) return pixel;
  const red = channelValue(pixel, from, 0);
  return encodeColor(
    to,
    red,
    channelValue(pixel, from, 1),
    channelValue(pixel, from, 2),
    channelValue(pixel, from, ALPHA),
  );
}

/** Prepares `recodeByTable`, which is far quicker. Returns false for wide channels, or for lack of memory. */
export function prepareTable(from: i32, to: i32): bool {
  if (tableFormats == pair(from, to)) return true;
  const source = formatChannels(from);
  const target = formatChannels(to);
  for (let channel: u32 = 0; channel <= ALPHA; channel++) if (channelBits(source, channel) > TABLE_BITS) return false;
  if (!table) table = allocateDeviceBlock(ALPHA + 1 << TABLE_BITS + 3);
  if (!table) return false;
  for (let channel: u32 = 0; channel <= ALPHA; channel++) {
    const mask = <u64> lowBits(channelBits(target, channel)) << <u64> channelShift(target, channel);
    for (let code: u32 = 0; code <= lowBits(channelBits(source, channel)); code++) {
      const recoded = recodePixel(<u64> code << <u64> channelShift(source, channel), from, to);
      store<u64>(table + ((channel << TABLE_BITS) + code << 3), recoded & mask);
    }
  }
  tableFormats = pair(from, to);
  return true;
}

/** `channels` are those of the format that the table converts from. */
export function recodeByTable(pixel: u64, channels: u64): u64 {
  let recoded: u64 = 0;
  for (let channel: u32 = 0; channel <= ALPHA; channel++) {
    const code = <u32> (pixel >> <u64> channelShift(channels, channel)) & lowBits(channelBits(channels, channel));
    recoded |= u64At(table, (channel << TABLE_BITS) + code);
  }
  return recoded;
}
