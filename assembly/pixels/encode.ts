// From a clear colour to the bits of a pixel.
import { formatChannels, formatNumeric, Numeric } from "../generated/formats";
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

/** The pixel that vkCmdClearColorImage writes for a linear colour. */
export function encodeColor(format: i32, red: f32, green: f32, blue: f32, alpha: f32): u64 {
  const channels = formatChannels(format);
  const numeric = formatNumeric(format);
  let pixel: u64 = 0;
  for (let channel: u32 = 0; channel <= ALPHA; channel++) {
    let value: f64 = channel == 0 ? red : channel == 1 ? green : channel == 2 ? blue : alpha;
    if (numeric == Numeric.SRGB && channel != ALPHA) value = linearToSrgb(clampToOne(value, 0));
    const bits = channelBits(channels, channel);
    if (bits) pixel |= <u64> encodeChannel(value, bits, numeric) << <u64> channelShift(channels, channel);
  }
  return pixel;
}

function encodeChannel(value: f64, bits: u32, numeric: Numeric): u32 {
  const isSigned = numeric == Numeric.SNORM || numeric == Numeric.SFLOAT;
  const magnitudeBits = bits - <u32> isSigned;
  if (numeric != Numeric.SFLOAT && numeric != Numeric.UFLOAT) {
    return <i32> nearest(clampToOne(value, isSigned ? -1 : 0) * lowBits(magnitudeBits)) & lowBits(bits);
  }
  const mantissaBits = magnitudeBits - EXPONENT_BITS;
  const infinity = lowBits(EXPONENT_BITS) << mantissaBits;
  if (value != value) return infinity | 1 << (mantissaBits - 1);
  const sign = <u32> (reinterpret<u64>(value) >> 63);
  if (sign && !isSigned) return 0;
  // A half overflows to infinity, while the unsigned floats stop at their largest finite value.
  const limit = infinity - <u32> (!isSigned && value < Infinity);
  return min(encodeMagnitude(abs(value), mantissaBits), limit) | sign << magnitudeBits;
}

/** Rounds to nearest even. A carry out of the mantissa raises the exponent, as it should. */
function encodeMagnitude(magnitude: f64, mantissaBits: u32): u32 {
  const bounded = min(magnitude, powerOfTwo(EXPONENT_BIAS + 1));
  const exponent = max(<i32> (reinterpret<u64>(bounded) >> 52) - 1023, 1 - EXPONENT_BIAS);
  const significand = <u32> nearest(bounded * powerOfTwo(<i32> mantissaBits - exponent));
  return significand + (<u32> (exponent + EXPONENT_BIAS - 1) << mantissaBits);
}

function linearToSrgb(linear: f64): f64 {
  if (linear <= 0.0031308) return linear * 12.92;
  // Math.pow needs a table. The power 1/2.4 is 1/3 + 1/12, and each step takes two bits off the cube root's error.
  let cubeRoot: f64 = 1;
  for (let step = 0; step < 28; step++) cubeRoot = sqrt(sqrt(linear * cubeRoot));
  return 1.055 * cubeRoot * sqrt(sqrt(cubeRoot)) - 0.055;
}
