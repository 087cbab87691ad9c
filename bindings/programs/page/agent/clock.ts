/**
 * The virtual clock inside a frame of the page. It decides nothing: it tells of each timer that is set, and runs the
 * callbacks that it is told to. Like the other functions in this folder it is sent as text, and so uses no import.
 */

/** What a frame's script has asked of the clock. */
export type ClockRequest =
  | readonly [kind: "frame" | "cancel", id: number]
  | readonly [kind: "timeout" | "interval", id: number, delayMs: number];

/** What a frame is to do. */
export interface ClockStep {
  readonly nowMs: number;
  /** The callback to run, with the timestamp if it is an animation frame's. */
  readonly call?: readonly [id: number, timestampMs?: number];
  readonly event?: "blur" | "focus" | "visibilitychange";
  readonly isHidden: boolean;
  /** Starts `Math.random` afresh. */
  readonly seed?: number;
}

/** What came of a step. */
export interface ClockReport {
  /** Differs for each document. */
  readonly documentId: number;
  readonly requests: readonly ClockRequest[];
  /** Time that the script spent reading the clock again and again. */
  readonly spunMs: number;
}

export interface ClockSettings {
  readonly originMs: number;
  readonly seed: number;
  readonly freeReads: number;
  readonly spinMs: number;
}

export interface FrameClock {
  step(step: ClockStep): void;
  report(): ClockReport;
}

export function installClock({ originMs, seed, freeReads, spinMs }: ClockSettings): FrameClock {
  type Callback = (...args: unknown[]) => unknown;
  const documentId = Math.random();
  const callbacks = new Map<number, { readonly run: Callback; readonly repeats: boolean }>();
  const requests: ClockRequest[] = [];
  const RealDate = Date;
  let [nowMs, spunMs, readCount, lastId, isHidden] = [0, 0, 0, 0, false];

  const now = (): number => nowMs + (++readCount > freeReads ? spunMs += spinMs : 0);
  const dateNow = (): number => originMs + Math.floor(now());
  const cancel = (id: unknown): void => void (callbacks.delete(Number(id)) && requests.push(["cancel", Number(id)]));
  const timer = (kind: "timeout" | "interval") => (code: unknown, delayMs?: unknown, ...args: unknown[]): number => {
    const run = (): unknown => typeof code === "function" ? code.apply(globalThis, args) : (0, eval)(String(code));
    callbacks.set(++lastId, { run, repeats: kind === "interval" });
    requests.push([kind, lastId, Number(delayMs) | 0]);
    return lastId;
  };
  Object.assign(globalThis, {
    setTimeout: timer("timeout"),
    setInterval: timer("interval"),
    requestAnimationFrame(run: Callback): number {
      if (typeof run !== "function") throw new TypeError("requestAnimationFrame's callback is not a function.");
      callbacks.set(++lastId, { run, repeats: false });
      requests.push(["frame", lastId]);
      return lastId;
    },
    requestIdleCallback: (run: Callback) => timer("timeout")(run, 1, { didTimeout: false, timeRemaining: () => 5 }),
    clearTimeout: cancel,
    clearInterval: cancel,
    cancelAnimationFrame: cancel,
    cancelIdleCallback: cancel,
    Date: new Proxy(RealDate, {
      construct: (real, args, target) => Reflect.construct(real, args.length ? args : [dateNow()], target),
      apply: () => new RealDate(dateNow()).toString(),
    }),
  });
  for (const name of ["RequestAnimationFrame", "CancelAnimationFrame"]) {
    Reflect.deleteProperty(globalThis, `webkit${name}`);
  }
  RealDate.now = dateNow;
  performance.now = now;
  const provide = (owner: object, key: string, get: () => unknown): void =>
    void Object.defineProperty(owner, key, { get, configurable: true });
  provide(performance, "timeOrigin", () => originMs);
  provide(document.timeline, "currentTime", () => nowMs);
  provide(document, "hidden", () => isHidden);
  provide(document, "visibilityState", () => isHidden ? "hidden" : "visible");
  document.hasFocus = () => !isHidden;
  // Mulberry32, so that each rate gets the same numbers.
  Math.random = () => {
    seed = seed + 0x6d2b79f5 | 0;
    let bits = Math.imul(seed ^ seed >>> 15, seed | 1);
    bits ^= bits + Math.imul(bits ^ bits >>> 7, bits | 61);
    return ((bits ^ bits >>> 14) >>> 0) / 2 ** 32;
  };

  /** The browser's own timeline is stopped, so CSS animations and those of `animate` move only here. */
  function moveAnimations(stepMs: number): void {
    for (const animation of stepMs > 0 ? document.getAnimations() : []) {
      if (animation.playState !== "running" || !(animation.timeline instanceof DocumentTimeline)) continue;
      animation.currentTime = Number(animation.currentTime) + stepMs * animation.playbackRate;
    }
  }

  let hasStepped = false;
  return {
    step({ call, event, ...state }): void {
      moveAnimations(hasStepped ? state.nowMs - nowMs : 0);
      [nowMs, isHidden, seed, readCount, hasStepped] = [state.nowMs, state.isHidden, state.seed ?? seed, 0, true];
      if (event === "visibilitychange") document.dispatchEvent(new Event(event, { bubbles: true }));
      else if (event) dispatchEvent(new Event(event));
      const callback = call && callbacks.get(call[0]);
      if (!callback) return;
      if (!callback.repeats) callbacks.delete(call[0]);
      try {
        callback.run.call(globalThis, call[1]);
      } catch (error) {
        reportError(error);
      }
    },
    report(): ClockReport {
      const report = { documentId, requests: requests.splice(0), spunMs };
      nowMs += spunMs;
      spunMs = 0;
      return report;
    },
  };
}
