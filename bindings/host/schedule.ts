/** Any number of timed actions on the core's one alarm. */
import { NS_PER_MS, readMs } from "../api/time.ts";
import type { Core } from "../core/core.ts";
import { callable } from "../core/options.ts";

/** Returns a function that adds an action. Actions with equal times run in the order in which they were added. */
export function createSchedule(core: Core): (timeMs: number, action: () => void) => void {
  const pending: { timeNs: number; action: () => void }[] = [];
  core.onAlarm = () => {
    while (pending[0]?.timeNs <= core.exports.scGetTime()) core.guard(pending.shift()!.action);
    core.exports.scSetAlarm(pending[0]?.timeNs ?? Infinity);
  };
  return (timeMs, action) => {
    const timeNs = Math.round(readMs(timeMs, "timeMs") * NS_PER_MS);
    callable()(action, "action");
    core.check("Scheduling", core.exports.scSetAlarm(Math.min(timeNs, pending[0]?.timeNs ?? Infinity)));
    pending.splice(pending.findLastIndex((earlier) => earlier.timeNs <= timeNs) + 1, 0, { timeNs, action });
  };
}
