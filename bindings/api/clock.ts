/** An instance's clock, and how calls wait on it. */
import type { Core } from "../core/core.ts";
import { COMMAND_NAMES } from "../core/generated/commands.ts";
import { instanceOf, object, optional, type Reader } from "../core/options.ts";
import { NS_PER_MS, readMs, readTimeoutMs } from "./time.ts";

/** Options of a call that may wait. */
export interface WaitOptions {
  /** How long to wait at most; 0 only looks. The default is no limit. */
  readonly timeoutMs?: number;
  /** Rejects the wait with the signal's reason. */
  readonly signal?: AbortSignal;
}

export const readWaitOptions: Reader<WaitOptions> = object<WaitOptions>({
  timeoutMs: optional(readTimeoutMs),
  signal: optional(instanceOf(AbortSignal, "AbortSignal")),
});

/** Real time for an instance, in place of the virtual clock. `swapchain-core/canvas` makes one. */
export abstract class ClockDriver {
  /** @ignore @internal Starts to drive `core`. `Core.intercept` lets it catch up before calls, and set a timer after. */
  abstract attach(core: Core): void;
  /** @ignore @internal Resolves once something may have changed, at the latest at `untilNs`, which may be infinite. */
  abstract wait(untilNs: number, signal: AbortSignal | undefined): Promise<void>;
  /** @ignore @internal Lets the event loop run, if a loop that never has to wait would otherwise starve it. */
  abstract turn(): Promise<void> | undefined;
  /** @ignore @internal The instance is destroyed. */
  abstract detach(): void;
}

/** The time of one instance. Virtual time passes only in `advance`, and in calls that wait. */
export class Clock {
  /** @ignore @internal */
  driver: ClockDriver | undefined;
  readonly #core: Core;
  /** Until when the call just made would have blocked; NaN if it did not need to. */
  #blockedUntilNs = NaN;

  /** @ignore @internal */
  constructor(core: Core) {
    this.#core = core;
    core.onWait = (untilNs) => {
      this.#blockedUntilNs = untilNs;
      return -1;
    };
  }

  /** Milliseconds since the instance was created. */
  get nowMs(): number {
    return this.#core.exports.scGetTime() / NS_PER_MS;
  }

  /**
   * Lets virtual time pass, as the application's CPU work does.
   * @throws {TypeError} On a real clock, where only `sleep` can.
   */
  advance(durationMs: number): void {
    readMs(durationMs, "durationMs");
    if (this.driver) throw new TypeError("A real clock cannot be advanced; use sleep().");
    this.#core.exports.scAdvance(durationMs * NS_PER_MS);
    this.#core.finish();
  }

  /** Lets time pass, on a virtual or a real clock. */
  async sleep(durationMs: number, options: Pick<WaitOptions, "signal"> = {}): Promise<void> {
    const { signal } = readWaitOptions(options, "options");
    signal?.throwIfAborted();
    const core = this.#core;
    const startNs = core.exports.scGetTime();
    const endNs = startNs + Math.round(readMs(durationMs, "durationMs") * NS_PER_MS);
    if (!this.driver) this.advance(durationMs);
    while (this.driver && core.exports.scGetTime() < endNs) await this.driver.wait(endNs, signal);
    // So that a recorder does not take a frame limiter for CPU work.
    core.announceWait(COMMAND_NAMES.indexOf("scAdvance"), startNs, core.exports.scGetTime());
  }

  /** @ignore @internal Hands the clock to `driver`. */
  drive(driver: ClockDriver): void {
    this.#core.configure({ hostDrivesClock: true });
    driver.attach(this.#core);
    this.driver = driver;
  }

  /** @ignore @internal Makes a blocking call. On a real clock it times out in place of blocking, and is tried again. */
  async wait<T>(options: WaitOptions, attempt: (timeoutMs: number) => T): Promise<T> {
    const { timeoutMs = Infinity, signal } = readWaitOptions(options, "options");
    signal?.throwIfAborted();
    if (!this.driver) return attempt(timeoutMs);
    const endMs = this.nowMs + timeoutMs;
    await this.driver.turn();
    for (;;) {
      signal?.throwIfAborted();
      const leftMs = endMs - this.nowMs;
      this.#blockedUntilNs = NaN;
      const result = attempt(timeoutMs && Math.max(leftMs, Number.MIN_VALUE));
      if (Number.isNaN(this.#blockedUntilNs) || leftMs <= 0) return result;
      await this.driver.wait(this.#blockedUntilNs, signal);
    }
  }

  /** @ignore @internal Makes a blocking call that cannot be put off. A real clock then runs a little ahead. */
  waitAtOnce<T>(call: () => T): T {
    if (!this.driver) return call();
    this.#core.configure({ hostDrivesClock: false });
    try {
      return call();
    } finally {
      this.#core.configure({ hostDrivesClock: true });
    }
  }
}
