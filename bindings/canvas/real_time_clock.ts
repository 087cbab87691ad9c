/** Drives a core's clock from `performance.now()`, with one timer for whatever is due next. */
import { ClockDriver } from "../api/clock.ts";
import { NS_PER_MS } from "../api/time.ts";
import type { Core, CoreFunction } from "../core/core.ts";
import type { CoreExports } from "../core/generated/exports.ts";

/** How long a loop that never has to wait may keep timers and animation frames from running. */
const LONGEST_TURN_MS = 4;
const LONGEST_TIMER_MS = 2 ** 31 - 1;
/** Calls that cannot end another's wait. If they woke waiters, two waiters would wake each other for ever. */
const ONLY_LOOKS = /^(vk|sc)(Get|Is|Are|Read|Take|Enumerate|Wait|AcquireNext)|WaitIdle$/;

interface Waiter {
  readonly untilNs: number;
  resolve(): void;
  reject(reason: unknown): void;
}

/** Resolves in a later task. Timers are too slow for this, except in a hidden tab, where being throttled is the point. */
function nextTask(): Promise<void> {
  return new Promise((resolve) => {
    if (globalThis.document?.hidden) return void setTimeout(resolve);
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(0);
  });
}

export class RealTimeClock extends ClockDriver {
  #core: Core | undefined;
  /** The core's own exports, which do not come back through this clock. */
  #exports!: CoreExports;
  #originMs = 0;
  #turnStartMs = 0;
  /** Calls in progress. Time must not move under a call that a listener makes. */
  #depth = 0;
  #isDetached = false;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #timerNs = Infinity;
  readonly #waiters = new Set<Waiter>();

  attach(core: Core): void {
    this.follow(core);
    core.intercept((name, call) => this.#surround(call, !ONLY_LOOKS.test(name)));
  }

  /** Starts to drive `core` without seeing its calls, for a caller that uses `run` or `wait` between them. */
  follow(core: Core): void {
    if (this.#core) throw new TypeError("This clock already drives an instance; call realTimeClock() for each one.");
    this.#core = core;
    this.#exports = core.exports;
    this.#turnStartMs = performance.now();
    this.#originMs = this.#turnStartMs - core.exports.scGetTime() / NS_PER_MS;
  }

  /** Real time on the core's scale. */
  get nowNs(): number {
    return Math.floor((performance.now() - this.#originMs) * NS_PER_MS);
  }

  /** Brings the core up to real time. It may be ahead, after a wait that could not be put off. */
  catchUp(): void {
    const behindNs = this.nowNs - this.#exports.scGetTime();
    if (behindNs > 0) this.#exports.scAdvance(behindNs);
  }

  #surround(call: CoreFunction, canEndWaits: boolean): CoreFunction {
    return (...args) => {
      if (this.#depth || this.#isDetached) return call(...args);
      this.#depth++;
      try {
        this.catchUp();
        return call(...args);
      } finally {
        this.#depth--;
        if (canEndWaits) this.#wake();
        this.#setTimer();
      }
    };
  }

  /**
   * Runs `handle`, for an event that comes from the runtime and not from the application, and then wakes all waits.
   * What it or a frame listener throws goes to those who wait, and is left uncaught if nobody does.
   */
  run(handle: () => void): void {
    this.#turnStartMs = performance.now();
    this.#surround(() => {
      try {
        handle();
        this.#core!.finish();
      } catch (error) {
        if (!this.#waiters.size) throw error;
        for (const waiter of this.#waiters) waiter.reject(error);
      }
    }, true)();
  }

  wait(untilNs: number, signal: AbortSignal | undefined): Promise<void> {
    if (this.#isDetached) return Promise.reject(new Error("The instance was destroyed during the wait."));
    if (signal?.aborted) return Promise.reject(signal.reason);
    const abort = (): void => waiter.reject(signal!.reason);
    let waiter: Waiter;
    const ended = new Promise<void>((resolve, reject) => waiter = { untilNs, resolve, reject });
    this.#waiters.add(waiter!);
    signal?.addEventListener("abort", abort);
    this.#setTimer();
    return ended.finally(() => {
      signal?.removeEventListener("abort", abort);
      this.#waiters.delete(waiter);
      this.#setTimer();
    });
  }

  turn(): Promise<void> | undefined {
    if (performance.now() - this.#turnStartMs < LONGEST_TURN_MS) return undefined;
    return nextTask().then(() => void (this.#turnStartMs = performance.now()));
  }

  detach(): void {
    this.#isDetached = true;
    this.#wake();
    this.#setTimer();
  }

  #wake(): void {
    for (const waiter of this.#waiters) waiter.resolve();
  }

  #setTimer(): void {
    let dueNs = Infinity;
    if (!this.#isDetached) {
      dueNs = this.#exports.scGetNextEventTime();
      for (const waiter of this.#waiters) dueNs = Math.min(dueNs, waiter.untilNs);
    }
    if (dueNs === this.#timerNs) return;
    clearTimeout(this.#timer);
    this.#timerNs = dueNs;
    if (dueNs === Infinity) return;
    this.#timer = setTimeout(() => {
      this.#timerNs = Infinity;
      this.run(() => {});
    }, Math.min(Math.max(Math.ceil((dueNs - this.nowNs) / NS_PER_MS), 0), LONGEST_TIMER_MS));
  }
}

/**
 * Real time for one instance, in any runtime. Waits then sleep on a timer, and a canvas surface needs it.
 * Vblank times are computed and not counted, so a late timer causes no drift.
 *
 * @example
 * ```ts
 * import { createInstance } from "swapchain-core";
 * import { realTimeClock } from "swapchain-core/canvas";
 *
 * using instance = createInstance({ clock: realTimeClock() });
 * using surface = instance.createSurface({ width: 64, height: 64, refreshHz: 50 });
 * using device = instance.createDevice();
 * using swapchain = device.createSwapchain({ surface });
 * surface.window.onFrame((event) => console.log(`frame ${event.serial} ${event.outcome} at ${event.endedMs} ms`));
 *
 * for (let count = 0; count < 10; count++) {
 *   const frame = await swapchain.acquire();
 *   if (frame.ok) frame.present();
 * }
 * ```
 */
export function realTimeClock(): ClockDriver {
  return new RealTimeClock();
}
