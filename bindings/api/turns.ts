/** Lets several async loops share one virtual clock, so that none holds up another while it waits. */

/** An async wait on the virtual clock. */
export interface Waiter {
  /**
   * Tries to end it. Unless `mayBlock`, no time passes.
   * @returns NaN if it has ended, or else the time at which to try again.
   */
  attempt(mayBlock: boolean): number;
  /** Ends it with an error. */
  fail(error: unknown): void;
  /** Lets its caller go on. */
  resume(): void;
}

interface Entry {
  readonly waiter: Waiter;
  readonly loop: number;
  /** NaN once it has ended. */
  untilNs: number;
}

const hasEnded = (entry: Entry): boolean => Number.isNaN(entry.untilNs);

const SETTLED = Promise.resolve();

// JavaScript cannot say when all other promises have run, short of a timer, so these count microtasks.
/** How long a loop that was resumed may take to reach its next wait. It may have ended, or await something real. */
const PATIENCE = 1000;
/** How long other code has to start a wait before time moves. */
const GRACE = 16;
/** How many turns loops that never wait may take before time moves for the others. */
const LONGEST_STANDSTILL = 1000;

/** Resumes one loop at a time, and moves the clock only when all of them wait. */
export class Turns {
  /** Names the loop that is running: the code that follows from one wait to the next. */
  loop: number = 0;
  readonly #entries: Entry[] = [];
  readonly #advanceTo: (timeNs: number) => void;
  #loopCount = 0;
  /** The waits from `addEnded` whose loops have yet to go on. */
  #endedCount = 0;
  #isDealing = false;
  #isAway = false;

  constructor(advanceTo: (timeNs: number) => void) {
    this.#advanceTo = advanceTo;
  }

  /** Whether no loop waits. */
  get isAlone(): boolean {
    return !this.#entries.length && !this.#endedCount;
  }

  /** Takes a wait that began alone and has ended. It is the first to go on, so nothing needs to be dealt. */
  addEnded<T>(resume: () => T): Promise<T> {
    const { loop } = this;
    this.loop = ++this.#loopCount;
    this.#endedCount++;
    return SETTLED.then(() => {
      this.#endedCount--;
      this.loop = loop;
      this.#isAway = true;
      return resume();
    });
  }

  add(waiter: Waiter): void {
    const untilNs = waiter.attempt(false);
    this.#entries.push({ waiter, loop: this.loop, untilNs });
    this.loop = ++this.#loopCount;
    this.#isAway = false;
    if (!this.#isDealing) this.#deal();
  }

  async #deal(): Promise<void> {
    const entries = this.#entries;
    this.#isDealing = true;
    for (let standstill = 0, idle = 0; entries.length;) {
      await 0;
      if (this.#isAway && idle++ < PATIENCE) continue;
      this.#isAway = false;
      if (!entries.some(hasEnded) && idle++ < GRACE) continue;
      if (entries.length > 1) this.#retry();
      if (!entries.some(hasEnded) || standstill++ > LONGEST_STANDSTILL) {
        this.#passTime();
        standstill = 0;
      }
      const ended = entries.findIndex(hasEnded);
      if (ended < 0) continue;
      const [{ waiter, loop }] = entries.splice(ended, 1);
      this.loop = loop;
      this.#isAway = true;
      idle = 0;
      waiter.resume();
    }
    this.#isDealing = false;
  }

  #retry(): void {
    for (const entry of this.#entries) if (!hasEnded(entry)) entry.untilNs = entry.waiter.attempt(false);
  }

  #passTime(): void {
    const blocked = this.#entries.filter((entry) => !hasEnded(entry));
    const untilNs = blocked.reduce((soonest, entry) => Math.min(soonest, entry.untilNs), Infinity);
    if (blocked.length === this.#entries.length && (blocked.length === 1 || untilNs === Infinity)) {
      // No other loop can end this wait, so the core runs it out, or reports the deadlock.
      this.loop = blocked[0].loop;
      blocked[0].untilNs = blocked[0].waiter.attempt(true);
    } else if (untilNs < Infinity) {
      try {
        this.#advanceTo(untilNs);
      } catch (error) {
        for (const entry of blocked) {
          entry.waiter.fail(error);
          entry.untilNs = NaN;
        }
      }
    }
  }
}
