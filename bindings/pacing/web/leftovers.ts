/**
 * The requests for a frame that were pending when earlier runs ended. Most belong to a loop that is over. But a library
 * with one scheduler for the whole program remembers that it has asked, and asks no more until it is answered.
 */
import type { FrameCallback } from "./timers.ts";

/** A request that was never answered. */
export interface Leftover {
  readonly id: number;
  readonly callback: FrameCallback;
  /** The function that started its run. */
  readonly start: unknown;
  /** What that run's clock showed last. */
  readonly endMs: number;
}

const MAX_LEFTOVERS = 100;

/** By the callback's code, which tells a loop that a run starts afresh from one that it does not. */
const leftovers = new Map<string, Leftover>();

const codeOf = (callback: FrameCallback): string => Function.prototype.toString.call(callback);

export function keepLeftovers(pending: readonly Leftover[]): void {
  for (const leftover of pending) leftovers.set(codeOf(leftover.callback), leftover);
  for (const code of [...leftovers.keys()].slice(0, -MAX_LEFTOVERS)) leftovers.delete(code);
}

export function cancelLeftover(id: unknown): void {
  for (const [code, leftover] of leftovers) if (leftover.id === id) leftovers.delete(code);
}

/** Takes those that `isWanted`, but for loops like the ones in `own`. */
export function takeLeftovers(own: readonly Leftover[], isWanted: (leftover: Leftover) => boolean): Leftover[] {
  for (const { callback } of own) leftovers.delete(codeOf(callback));
  return [...leftovers].filter(([code, leftover]) => isWanted(leftover) && leftovers.delete(code)).map(([, one]) =>
    one
  );
}
