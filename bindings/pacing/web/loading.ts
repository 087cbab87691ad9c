/** Holds virtual time still while a game's start function awaits something real, such as an import. */
import type { Timers } from "./timers.ts";

const LONGEST_LOAD_MS = 60_000;
/** Real time is counted in ticks, so that a module that takes long to run uses up only one. */
const TICK_MS = 10;
/** How long a start that has set a timer may go on before it is taken to be waiting for that timer. */
const PATIENCE_TICKS = 200;

export class Loading {
  private hasEnded = false;
  private patienceTicks = PATIENCE_TICKS;
  private wake = (): void => {};
  /** Taken before the globals are replaced. */
  private readonly real = { setTimeout, clearTimeout };

  constructor(private readonly timers: Timers) {}

  /** The start function has returned or thrown. */
  end(): void {
    this.hasEnded = true;
    this.wake();
  }

  /** Waits until the start function has ended, or seems to need the virtual clock in order to go on. */
  async pause(): Promise<void> {
    const { timers } = this;
    for (let tick = 0, idleTicks = 0; !this.hasEnded && !timers.isAwaited;) {
      if (timers.isEmpty && this.patienceTicks === PATIENCE_TICKS) {
        if (++idleTicks * TICK_MS > LONGEST_LOAD_MS) throw tooSlow();
      } else if (++tick > this.patienceTicks) {
        // A start that is itself the game's loop never ends, and must not be waited for in every frame.
        this.patienceTicks >>= 3;
        return;
      }
      await this.within(TICK_MS, new Promise<void>((resolve) => this.wake = resolve));
    }
  }

  /** Awaits `ready`, which would never end if it waited for the virtual clock. */
  async limit(ready: Promise<unknown>): Promise<void> {
    if (!await this.within(LONGEST_LOAD_MS, ready)) throw tooSlow();
  }

  private within(realMs: number, promise: Promise<unknown>): Promise<boolean> {
    const { setTimeout, clearTimeout } = this.real;
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => resolve(false), realMs);
      promise.finally(() => clearTimeout(timer)).then(() => resolve(true), reject);
    });
  }
}

const tooSlow = (): Error =>
  new Error(
    `The game was not ready after ${LONGEST_LOAD_MS / 1000} s of real time. Virtual time stands still meanwhile, so ` +
      "options.ready must not wait for a timer or an animation frame.",
  );

export const neverReturned = (): Error =>
  new TypeError(
    "The function that starts the loop never returned, so there was no game to read. Once it has set a timer or asked " +
      `for a frame, time waits only ${PATIENCE_TICKS * TICK_MS / 1000} real seconds for it. Return the game at once ` +
      "and await its loading in options.ready, or use readers that take no argument.",
  );
