/** Times in the API are milliseconds; the core counts nanoseconds. */
import { type Reader, real } from "../core/options.ts";

export const NS_PER_MS = 1e6;
export const DAY_MS = 86_400_000;
/** Vulkan's endless timeout, UINT64_MAX, as WebAssembly takes it. */
export const ENDLESS = -1n;

/** A time or a duration within the span of the core's clock. */
export const readMs: Reader<number> = real(0, Math.floor(2 ** 53 / NS_PER_MS));

/** A duration, or `Infinity`. */
export const readTimeoutMs: Reader<number> = (value, path) => value === Infinity ? value : readMs(value, path);

export const toNs = (ms: number): bigint => BigInt(Math.round(ms * NS_PER_MS));
export const toMs = (ns: bigint | number): number => Number(ns) / NS_PER_MS;

/** A timeout for the core. A positive one stays positive, since 0 means a poll. */
export function toTimeoutNs(ms: number): bigint {
  return ms === Infinity ? ENDLESS : ms === 0 ? 0n : toNs(ms) || 1n;
}
