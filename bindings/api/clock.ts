/** An instance's clock, and how calls wait on it. */
import type { Core } from "../core/core.ts";
import { COMMAND_NAMES } from "../core/generated/commands.ts";
import { instanceOf, object, optional, type Reader } from "../core/options.ts";
import { NS_PER_MS, readMs, readTimeoutMs } from "./time.ts";
import { Turns } from "./turns.ts";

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

/**
 * The time of one instance. Virtual time passes only in `advance`, and in calls that wait. Async waits overlap, so
 * several loops can share a clock.
 */
export class Clock {
  /** @ignore @internal */
  driver: ClockDriver | undefined;
  /** @ignore @internal */
  readonly turns: Turns = new Turns((timeNs) => this.#advanceTo(timeNs));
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

  #advanceTo(timeNs: number): void {
    const { exports } = this.#core;
    exports.scAdvance(Math.max(timeNs - exports.scGetTime(), 0));
    this.#core.finish();
  }

  /** So that a recorder does not take a wait that the core did not see for CPU work. */
  #announce(command: string, startNs: number, endNs: number = this.#core.exports.scGetTime()): void {
    if (endNs > startNs) this.#core.announceWait(COMMAND_NAMES.indexOf(command), startNs, endNs);
  }

  /** Lets time pass, on a virtual or a real clock. */
  async sleep(durationMs: number, options: Pick<WaitOptions, "signal"> = {}): Promise<void> {
    const { signal } = readWaitOptions(options, "options");
    signal?.throwIfAborted();
    const core = this.#core;
    const startNs = core.exports.scGetTime();
    const endNs = startNs + Math.round(readMs(durationMs, "durationMs") * NS_PER_MS);
    if (!this.driver) {
      return await this.#takeTurn("scAdvance", signal, (mayBlock) => {
        if (mayBlock) this.#advanceTo(endNs);
        else if (core.exports.scGetTime() < endNs) this.#blockedUntilNs = endNs;
      });
    }
    while (core.exports.scGetTime() < endNs) await this.driver.wait(endNs, signal);
    this.#announce("scAdvance", startNs);
  }

  /** Waits among the other loops. `attempt` sets `#blockedUntilNs` if it has to be made again. */
  #takeTurn<T>(command: string, signal: AbortSignal | undefined, attempt: (mayBlock: boolean) => T): Promise<T> {
    const core = this.#core;
    const isSleep = command === "scAdvance";
    let startNs = core.exports.scGetTime();
    return new Promise((resolve, reject) => {
      let end: () => void;
      const fail = (error: unknown): void => void (end = () => reject(error));
      this.turns.add({
        attempt: (mayBlock) => {
          this.#blockedUntilNs = NaN;
          // The core announces the time for which it blocks.
          const coreAnnounces = mayBlock && !isSleep;
          if (coreAnnounces) this.#announce(command, startNs);
          try {
            signal?.throwIfAborted();
            const result = attempt(mayBlock);
            end = () => resolve(result);
          } catch (error) {
            fail(error);
            this.#blockedUntilNs = NaN;
          }
          if (coreAnnounces) startNs = core.exports.scGetTime();
          return this.#blockedUntilNs;
        },
        fail,
        resume: () => {
          this.#announce(command, startNs);
          end();
        },
      });
    });
  }

  /** Makes a call while the host drives the clock, or while it does not. */
  #withHostDriving<T>(hostDrivesClock: boolean, call: () => T): T {
    this.#core.configure({ hostDrivesClock });
    try {
      return call();
    } finally {
      this.#core.configure({ hostDrivesClock: !hostDrivesClock });
    }
  }

  /** @ignore @internal Hands the clock to `driver`. */
  drive(driver: ClockDriver): void {
    this.#core.configure({ hostDrivesClock: true });
    driver.attach(this.#core);
    this.driver = driver;
  }

  /** @ignore @internal Makes the blocking call `command`. Where it may not block, it times out and is tried again. */
  wait<T>(command: string, options: WaitOptions | undefined, attempt: (timeoutMs: number) => T): Promise<T> {
    try {
      const { timeoutMs = Infinity, signal } = options === undefined ? {} : readWaitOptions(options, "options");
      signal?.throwIfAborted();
      if (!this.driver && this.turns.isAlone) return this.#waitAlone(command, timeoutMs, attempt);
      return this.#waitAmongOthers(command, timeoutMs, signal, attempt);
    } catch (error) {
      return Promise.reject(error);
    }
  }

  /** No other loop could be held up, so the call blocks at once. */
  #waitAlone<T>(command: string, timeoutMs: number, attempt: (timeoutMs: number) => T): Promise<T> {
    let result: T;
    let failure: { error: unknown } | undefined;
    try {
      result = attempt(timeoutMs);
    } catch (error) {
      failure = { error };
    }
    const endNs = this.#core.areWaitsObserved ? this.#core.exports.scGetTime() : undefined;
    return this.turns.addEnded(() => {
      if (endNs !== undefined) this.#announce(command, endNs);
      if (failure) throw failure.error;
      return result;
    });
  }

  async #waitAmongOthers<T>(
    command: string,
    timeoutMs: number,
    signal: AbortSignal | undefined,
    attempt: (timeoutMs: number) => T,
  ): Promise<T> {
    const { exports } = this.#core;
    const startNs = exports.scGetTime();
    const tryOnce = (): T => {
      const leftMs = timeoutMs - (exports.scGetTime() - startNs) / NS_PER_MS;
      const result = attempt(timeoutMs && Math.max(leftMs, Number.MIN_VALUE));
      if (leftMs < 0.5 / NS_PER_MS && exports.scGetTime() > startNs) this.#blockedUntilNs = NaN;
      return result;
    };
    if (!this.driver) {
      return this.#takeTurn(command, signal, (mayBlock) => mayBlock ? tryOnce() : this.#withHostDriving(true, tryOnce));
    }
    await this.driver.turn();
    for (;;) {
      signal?.throwIfAborted();
      this.#blockedUntilNs = NaN;
      const result = tryOnce();
      if (Number.isNaN(this.#blockedUntilNs)) return result;
      const blockedNs = exports.scGetTime();
      await this.driver.wait(this.#blockedUntilNs, signal);
      this.#announce(command, blockedNs);
    }
  }

  /** @ignore @internal Makes a blocking call that cannot be put off. A real clock then runs a little ahead. */
  waitAtOnce<T>(call: () => T): T {
    return this.driver ? this.#withHostDriving(false, call) : call();
  }
}
