/** Empties a window's queue, so that the last frames of a loop are counted too. */
import type { SimulatedWindow } from "../api/window.ts";
import { ValidationError } from "../core/errors.ts";

/** Far more events than a full queue needs; another window's may never stop. */
const MAX_DRAIN_STEPS = 100_000;

export function hasQueuedFrames(window: SimulatedWindow): boolean {
  try {
    return window.rawState().queuedCount > 0;
  } catch (error) {
    // The loop has closed its window.
    if (error instanceof ValidationError) return false;
    throw error;
  }
}

/** Lets virtual time pass until the window's queue is empty, or can get no further. */
export function drainQueue(window: SimulatedWindow): void {
  const { core } = window;
  for (let step = 0; step < MAX_DRAIN_STEPS && hasQueuedFrames(window); step++) {
    const nextNs = core.exports.scGetNextEventTime();
    if (nextNs === Infinity) return;
    core.check("Letting time pass", core.exports.scAdvance(nextNs - core.exports.scGetTime()));
  }
}
