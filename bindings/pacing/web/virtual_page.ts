/** Makes the `Page` that a loop is given. */
import { NS_PER_MS, readMs } from "../../api/time.ts";
import type { Listeners } from "./events.ts";
import type { Page } from "./page.ts";
import type { Timers } from "./timers.ts";

/** What a page is a face of. */
export interface PageHost {
  readonly timers: Timers;
  readonly documentListeners: Listeners;
  readonly isHidden: boolean;
  /** The time as a script reads it. */
  readClockMs(): number;
  work(durationNs: number): void;
}

/** Noon, so that the day is the same in most time zones. */
export const TIME_ORIGIN_MS = /* @__PURE__ */ Date.UTC(2025, 0, 1, 12);

/** `Date`, but with the time that `now` gives. Its dates are ordinary ones. */
export function dateWith(now: () => number): DateConstructor {
  return new Proxy(Date, {
    construct: (real, args, target) => Reflect.construct(real, args.length ? args : [now()], target),
    apply: (real) => new real(now()).toString(),
    get: (real, key) => key === "now" ? now : Reflect.get(real, key),
  });
}

export function createPage(host: PageHost): Page {
  const { timers, documentListeners: { addEventListener, removeEventListener } } = host;
  const clear = (id: unknown): void => timers.clear(id);
  return {
    requestAnimationFrame: (callback) => timers.requestFrame(callback),
    cancelAnimationFrame: (id) => timers.cancelFrame(id),
    setTimeout: (callback, delayMs, ...args) => timers.set(callback, delayMs, args, false),
    setInterval: (callback, delayMs, ...args) => timers.set(callback, delayMs, args, true),
    clearTimeout: clear,
    clearInterval: clear,
    performance: { now: () => host.readClockMs(), timeOrigin: TIME_ORIGIN_MS },
    Date: dateWith(() => TIME_ORIGIN_MS + Math.floor(host.readClockMs())),
    document: {
      get visibilityState(): "visible" | "hidden" {
        return host.isHidden ? "hidden" : "visible";
      },
      get hidden(): boolean {
        return host.isHidden;
      },
      addEventListener,
      removeEventListener,
    },
    work: (durationMs) => host.work(Math.round(readMs(durationMs, "durationMs") * NS_PER_MS)),
  };
}
