// One channel of a pixel, as formatChannels describes it. Channels are numbered R, G, B, A from 0.

export const ALPHA: u32 = 3;
/** Half floats and the unsigned 11- and 10-bit floats all have five exponent bits. */
export const EXPONENT_BITS: u32 = 5;
export const EXPONENT_BIAS: i32 = 15;

export function channelShift(channels: u64, channel: u32): u32 {
  return <u32> (channels >> <u64> (channel * 16)) & 0xff;
}

/** 0 if the format lacks the channel. */
export function channelBits(channels: u64, channel: u32): u32 {
  return <u32> (channels >> <u64> (channel * 16 + 8)) & 0xff;
}

export function lowBits(count: u32): u32 {
  return (1 << count) - 1;
}

export function powerOfTwo(exponent: i32): f64 {
  return reinterpret<f64>(<u64> (exponent + 1023) << 52);
}

/** `value` limited to `lowest`..1, with NaN as 0. */
export function clampToOne(value: f64, lowest: f64): f64 {
  return value == value ? min(max(value, lowest), 1) : 0;
}
