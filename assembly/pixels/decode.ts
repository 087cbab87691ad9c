// From any supported format to RGBA8. There is no stack to hold a decoder, so selectDecoder sets one up in globals.
import { formatBytes, formatChannels, formatNumeric, Numeric } from "../abi/formats";
import {
  ALPHA,
  channelBits,
  channelShift,
  clampToOne,
  EXPONENT_BIAS,
  EXPONENT_BITS,
  lowBits,
  powerOfTwo,
} from "./channels";

/** What happens to alpha on the way. */
export const enum AlphaStep {
  KEEP,
  DISCARD,
  MULTIPLY,
  DIVIDE,
}

const enum Layout {
  BYTES,
  PACKED,
  HALVES,
  OTHER,
}

/** Added to a float below 2^23, this leaves the nearest integer in the low bits. */
const ROUNDING_BIAS: f32 = 8388608;

export let pixelBytes: u32 = 0;
/** Whether `byteOrder` and `forcedBits` are the whole conversion. */
export let isShuffleOnly: bool = false;
/** For four pixels of one byte a channel: where each byte of RGBA8 comes from. */
export let byteOrder: v128 = i32x4.splat(0);
/** The alpha bytes, if the result is opaque. */
export let forcedBits: v128 = i32x4.splat(0);

let channels: u64 = 0;
let numeric: Numeric = Numeric.UNORM;
let layout: Layout = Layout.OTHER;
let alphaStep: AlphaStep = AlphaStep.KEEP;
/** For each of R, G, B and A: the channel's largest code, and the factor that takes it to 255. */
let channelMasks: v128 = i32x4.splat(0);
let channelScales: v128 = i32x4.splat(0);

export function selectDecoder(format: i32, step: AlphaStep): void {
  pixelBytes = formatBytes(format);
  channels = formatChannels(format);
  numeric = formatNumeric(format);
  alphaStep = channelBits(channels, ALPHA) ? step : AlphaStep.DISCARD;
  if (numeric == Numeric.SFLOAT) layout = Layout.HALVES;
  else if (pixelBytes == 8 || numeric == Numeric.SNORM || numeric == Numeric.UFLOAT) layout = Layout.OTHER;
  else layout = channelBits(channels, 0) == 8 ? Layout.BYTES : Layout.PACKED;
  isShuffleOnly = layout == Layout.BYTES && alphaStep <= AlphaStep.DISCARD;
  forcedBits = i32x4.splat(alphaStep == AlphaStep.DISCARD ? 0xff000000 : 0);

  let order: u32 = 0;
  for (let channel: u32 = 0; channel <= ALPHA; channel++) {
    order |= channelShift(channels, channel) >> 3 << channel * 8;
    channelMasks = i32x4.shuffle(channelMasks, i32x4.splat(lowBits(channelBits(channels, channel))), 1, 2, 3, 4);
  }
  byteOrder = i32x4.add(i32x4.splat(order), i32x4(0, 0x04040404, 0x08080808, 0x0c0c0c0c));
  channelScales = f32x4.div(f32x4.splat(255), f32x4.convert_i32x4_s(i32x4.max_s(channelMasks, i32x4.splat(1))));
}

/** Four adjacent pixels as RGBA8. */
export function decodeFour(pixels: usize): v128 {
  let colors = i32x4.splat(0);
  if (layout == Layout.BYTES) colors = v128.swizzle(v128.load(pixels), byteOrder);
  else if (layout == Layout.HALVES) colors = decodeHalves(pixels);
  else if (layout == Layout.PACKED) {
    colors = decodePacked(pixelBytes == 2 ? v128.load16x4_u(pixels) : v128.load(pixels));
  } else {
    for (let lane: u32 = 0; lane < 4; lane++) {
      colors = i32x4.shuffle(colors, i32x4.splat(decodeAny(pixels + lane * pixelBytes)), 1, 2, 3, 4);
    }
  }
  return applyAlpha(colors);
}

/** One pixel as RGBA8, the same as decodeFour gives. */
export function decodeOne(pixel: usize): u32 {
  return i32x4.extract_lane(applyAlpha(i32x4.splat(decodeAny(pixel))), 0);
}

function decodeAny(pixel: usize): u32 {
  const word: u64 = pixelBytes == 2
    ? <u64> load<u16>(pixel)
    : pixelBytes == 4
    ? <u64> load<u32>(pixel)
    : load<u64>(pixel);
  let color: u32 = 0;
  for (let channel: u32 = 0; channel <= ALPHA; channel++) {
    const bits = channelBits(channels, channel);
    const code = <u32> (word >> <u64> channelShift(channels, channel)) & lowBits(bits);
    if (bits) color |= <u32> nearest(clampToOne(decodeChannel(code, bits), 0) * 255) << channel * 8;
  }
  return color;
}

/** The value of a code, or 0 if it is negative or NaN. */
function decodeChannel(code: u32, bits: u32): f64 {
  const magnitudeBits = bits - <u32> (numeric == Numeric.SNORM || numeric == Numeric.SFLOAT);
  if (code >> magnitudeBits) return 0;
  if (numeric != Numeric.SFLOAT && numeric != Numeric.UFLOAT) return <f64> code / lowBits(magnitudeBits);
  const mantissaBits = magnitudeBits - EXPONENT_BITS;
  if (code > lowBits(EXPONENT_BITS) << mantissaBits) return 0;
  // Subnormals come out a little large, and still far below one step of 255.
  return reinterpret<f64>(<u64> code << <u64> (52 - mantissaBits)) * powerOfTwo(1023 - EXPONENT_BIAS);
}

/** Four UNORM pixels, one in each lane. */
function decodePacked(words: v128): v128 {
  const red = scaleCodes(
    words,
    channelShift(channels, 0),
    i32x4.extract_lane(channelMasks, 0),
    f32x4.extract_lane(channelScales, 0),
  );
  const green = scaleCodes(
    words,
    channelShift(channels, 1),
    i32x4.extract_lane(channelMasks, 1),
    f32x4.extract_lane(channelScales, 1),
  );
  const blue = scaleCodes(
    words,
    channelShift(channels, 2),
    i32x4.extract_lane(channelMasks, 2),
    f32x4.extract_lane(channelScales, 2),
  );
  const alpha = scaleCodes(
    words,
    channelShift(channels, 3),
    i32x4.extract_lane(channelMasks, 3),
    f32x4.extract_lane(channelScales, 3),
  );
  return v128.or(v128.or(red, i32x4.shl(green, 8)), v128.or(i32x4.shl(blue, 16), i32x4.shl(alpha, 24)));
}

function scaleCodes(words: v128, shift: u32, mask: u32, scale: f32): v128 {
  const codes = v128.and(i32x4.shr_u(words, shift), i32x4.splat(mask));
  return roundToBytes(f32x4.mul(f32x4.convert_i32x4_s(codes), f32x4.splat(scale)));
}

function roundToBytes(values: v128): v128 {
  return v128.and(f32x4.add(values, f32x4.splat(ROUNDING_BIAS)), i32x4.splat(0xff));
}

function decodeHalves(pixels: usize): v128 {
  return i8x16.narrow_i16x8_u(scaleHalves(v128.load(pixels)), scaleHalves(v128.load(pixels, 16)));
}

/** Eight halves as 0..255. */
function scaleHalves(halves: v128): v128 {
  // As unsigned numbers, negative values and NaNs are the codes above infinity.
  const positive = v128.and(halves, i16x8.le_u(halves, i16x8.splat(0x7c00)));
  const clamped = i16x8.min_s(positive, i16x8.splat(0x3c00));
  return i16x8.narrow_i32x4_u(
    scaleWidenedHalves(i32x4.extend_low_i16x8_u(clamped)),
    scaleWidenedHalves(i32x4.extend_high_i16x8_u(clamped)),
  );
}

function scaleWidenedHalves(halves: v128): v128 {
  const values = i32x4.add(i32x4.shl(halves, 13), i32x4.splat((127 - EXPONENT_BIAS) << 23));
  return roundToBytes(f32x4.mul(values, f32x4.splat(255)));
}

function applyAlpha(colors: v128): v128 {
  if (alphaStep <= AlphaStep.DISCARD) return v128.or(colors, forcedBits);
  const alphas = f32x4.convert_i32x4_s(i32x4.shr_u(colors, 24));
  const factors = alphaStep == AlphaStep.MULTIPLY
    ? f32x4.mul(alphas, f32x4.splat(1.0 / 255))
    : v128.and(f32x4.div(f32x4.splat(255), alphas), f32x4.ne(alphas, f32x4.splat(0)));
  let result = v128.and(colors, i32x4.splat(0xff000000));
  for (let shift = 0; shift < 24; shift += 8) {
    const codes = f32x4.convert_i32x4_s(v128.and(i32x4.shr_u(colors, shift), i32x4.splat(0xff)));
    // The nudge rounds ties up. Any other quotient is at least 1/510 from a tie.
    const scaled = f32x4.add(f32x4.mul(codes, factors), f32x4.splat(1.0 / 1024));
    result = v128.or(result, i32x4.shl(roundToBytes(f32x4.pmin(scaled, f32x4.splat(255))), shift));
  }
  return result;
}
