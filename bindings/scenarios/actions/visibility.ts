/** The actions that take a window out of sight, and bring it back. */
import { type ActionDescriptor, DURATION_FIELDS, type EventOf, sameWindowAs } from "./descriptor.ts";

/** Both `minimize` and `hide`. */
export const putOutOfSight: ActionDescriptor<EventOf<"minimize" | "hide">> = {
  version: 1,
  fields: DURATION_FIELDS,
  *split(event) {
    yield event;
    const { durationMs: afterMs, maxDurationFrames: maxDelayFrames } = event;
    if (afterMs !== undefined) yield { afterMs, maxDelayFrames, action: "restore", ...sameWindowAs(event) };
  },
  traits: () => ({ isHidden: true }),
  apply: ({ action }, window) => window[action](),
};

export const restore: ActionDescriptor<EventOf<"restore">> = {
  version: 1,
  fields: {},
  traits: () => ({ isHidden: false }),
  apply: (_step, window) => window.restore(),
};
