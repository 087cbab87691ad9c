// From any supported format to RGBA8. There is no stack to hold a decoder, so selectDecoder sets one up in globals.
import { formatBytes, formatChannels, formatNumeric, Numeric } from "../generated/formats";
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
export let byteOrder: v128 = i32x4(0, 0, 0, 0);
/** The alpha bytes, if the result is opaque. */
export let forcedBits: v128 = i32x4(0, 0, 0, 0);

let channels: u64 = 0;
let numeric: Numeric = Numeric.UNORM;
let layout: Layout = Layout.OTHER;
let alphaStep: AlphaStep = AlphaStep.KEEP;
// For packed pixels, in every lane: each channel's bits, and the factor that takes them to 0..255.
let redMask: v128 = i32x4(0, 0, 0, 0);
let greenMask: v128 = i32x4(0, 0, 0, 0);
let blueMask: v128 = i32x4(0, 0, 0, 0);
let alphaMask: v128 = i32x4(0, 0, 0, 0);
let redScale: v128 = i32x4(0, 0, 0, 0);
let greenScale: v128 = i32x4(0, 0, 0, 0);
let blueScale: v128 = i32x4(0, 0, 0, 0);
let alphaScale: v128 = i32x4(0, 0, 0, 0);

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
    const shift = channelShift(channels, channel);
    order |= shift >> 3 << channel * 8;
    // With no arrays, each channel enters at alpha and moves along to its place.
    redMask = greenMask;
    greenMask = blueMask;
    blueMask = alphaMask;
    alphaMask = i32x4.splat(lowBits(channelBits(channels, channel)) << shift);
    redScale = greenScale;
    greenScale = blueScale;
    blueScale = alphaScale;
    alphaScale = f32x4.div(f32x4.splat(255), f32x4.convert_i32x4_u(i32x4.max_u(alphaMask, i32x4.splat(1))));
  }
  byteOrder = i32x4.add(i32x4.splat(order), i32x4(0, 0x04040404, 0x08080808, 0x0c0c0c0c));
}

/** The shapes in which decodeGroups can write. */
export const enum Group {
  FOUR,
  FOUR_REVERSED,
  ONE,
}

/** Decodes `count` groups of adjacent pixels. A call costs more than a step, so the SIMD ones are inlined. */
export function decodeGroups(
  group: Group,
  source: usize,
  sourceStep: i32,
  target: usize,
  targetStep: i32,
  count: u32,
): void {
  const path = group == Group.ONE ? Layout.OTHER : layout;
  for (; count; count--) {
    let colors = i32x4.splat(0);
    if (path == Layout.PACKED) colors = decodePacked(pixelBytes == 2 ? v128.load16x4_u(source) : v128.load(source));
    else if (path == Layout.HALVES) colors = decodeHalves(source);
    else if (path == Layout.BYTES) colors = v128.swizzle(v128.load(source), byteOrder);
    else {
      for (let lane: u32 = 0; lane < (group == Group.ONE ? 1 : 4); lane++) {
        colors = i32x4.shuffle(colors, i32x4.splat(decodeAny(source + lane * pixelBytes)), 1, 2, 3, 4);
      }
    }
    colors = inline.always(applyAlpha(colors));
    if (group == Group.FOUR) v128.store(target, colors);
    else if (group == Group.FOUR_REVERSED) v128.store(target, i32x4.shuffle(colors, colors, 3, 2, 1, 0));
    else store<u32>(target, i32x4.extract_lane(colors, 3));
    source += sourceStep;
    target += targetStep;
  }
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
  // Only alpha can reach the sign bit, so only it pays for the slower unsigned conversion.
  return inline.always(joinChannels(
    f32x4.mul(f32x4.convert_i32x4_s(v128.and(words, redMask)), redScale),
    f32x4.mul(f32x4.convert_i32x4_s(v128.and(words, greenMask)), greenScale),
    f32x4.mul(f32x4.convert_i32x4_s(v128.and(words, blueMask)), blueScale),
    f32x4.mul(f32x4.convert_i32x4_u(v128.and(words, alphaMask)), alphaScale),
  ));
}

/** Rounds four channels of 0..255 and packs them. Shifting left drops the bias; red has it cancelled. */
function joinChannels(red: v128, green: v128, blue: v128, alpha: v128): v128 {
  const bias = f32x4.splat(ROUNDING_BIAS);
  return v128.or(
    v128.or(v128.xor(f32x4.add(red, bias), bias), i32x4.shl(f32x4.add(green, bias), 8)),
    v128.or(i32x4.shl(f32x4.add(blue, bias), 16), i32x4.shl(f32x4.add(alpha, bias), 24)),
  );
}

function decodeHalves(pixels: usize): v128 {
  return i8x16.narrow_i16x8_u(
    inline.always(scaleHalves(v128.load(pixels))),
    inline.always(scaleHalves(v128.load(pixels, 16))),
  );
}

/** Eight halves as 0..255. */
function scaleHalves(halves: v128): v128 {
  // As unsigned numbers, negative values and NaNs are the codes above infinity.
  const positive = v128.and(halves, i16x8.le_u(halves, i16x8.splat(0x7c00)));
  const clamped = i16x8.min_s(positive, i16x8.splat(0x3c00));
  return i16x8.narrow_i32x4_u(
    inline.always(scaleWidenedHalves(i32x4.extend_low_i16x8_u(clamped))),
    inline.always(scaleWidenedHalves(i32x4.extend_high_i16x8_u(clamped))),
  );
}

function scaleWidenedHalves(halves: v128): v128 {
  const values = i32x4.add(i32x4.shl(halves, 13), i32x4.splat((127 - EXPONENT_BIAS) << 23));
  const bias = f32x4.splat(ROUNDING_BIAS);
  return v128.xor(f32x4.add(f32x4.mul(values, f32x4.splat(255)), bias), bias);
}

function applyAlpha(colors: v128): v128 {
  if (alphaStep <= AlphaStep.DISCARD) return v128.or(colors, forcedBits);
  const alphas = f32x4.convert_i32x4_s(i32x4.shr_u(colors, 24));
  const factors = alphaStep == AlphaStep.MULTIPLY
    ? f32x4.mul(alphas, f32x4.splat(1.0 / 255))
    : v128.and(f32x4.div(f32x4.splat(255), alphas), f32x4.ne(alphas, f32x4.splat(0)));
  const red = inline.always(scaleLowBytes(colors, factors));
  const green = inline.always(scaleLowBytes(i32x4.shr_u(colors, 8), factors));
  const blue = inline.always(scaleLowBytes(i32x4.shr_u(colors, 16), factors));
  return inline.always(joinChannels(red, green, blue, alphas));
}

function scaleLowBytes(words: v128, factors: v128): v128 {
  const codes = f32x4.convert_i32x4_s(v128.and(words, i32x4.splat(0xff)));
  // The nudge rounds ties up. Any other quotient is at least 1/510 from a tie.
  return f32x4.pmin(f32x4.add(f32x4.mul(codes, factors), f32x4.splat(1.0 / 1024)), f32x4.splat(255));
}
