/**
 * Gives a program's threads their turns, one at a time and always in the same order, and moves the clock when all wait.
 *
 * The main thread shares the host's stack, so the others run while it is inside `block`. What the host does for another
 * thread is a generator, which yields where that thread waits.
 */
import { NS_PER_MS } from "../../../api/time.ts";
import { EngineCrash } from "../../../host/endings.ts";

/** What a thread waits for. */
export interface Wait {
  /** When it ends at the latest. */
  readonly untilNs: number;
  /** Whether it can end sooner. */
  isOver?(): boolean;
  /** The time is that of a timeout, which the C library also gives to waits that have none. */
  readonly isTimeout?: boolean;
  /** Ends a wait in a Vulkan command that nothing else can end, so that the core reports it. */
  giveUp?(): void;
}

/** The host's work for one thread. */
export type Turns<Result = void> = Generator<Wait, Result, void>;

/** What the scheduler needs of the run. */
export interface Stage {
  nowNs(): number;
  sleep(durationNs: number): void;
  /** Has the main thread take a message from another, if there is one. */
  deliver(): boolean;
  throwIfOver(): void;
}

interface Entrant<Thread> {
  readonly thread: Thread;
  readonly turns: Turns;
  /** Absent while it is on the host's stack. */
  wait?: Wait;
}

/** After so long with nothing but timeouts, these end up to 1% late, so that a day takes few steps. */
const LONG_QUIET_NS = 10e9;
/** After so long, a wait in a Vulkan command, or else that of all threads, is taken to be endless. */
const [COMMAND_PATIENCE_NS, THREAD_PATIENCE_NS] = [60e9, 25 * 3600e9];

export class Scheduler<Thread> {
  /** The thread whose turn it is, unless that is the main thread. */
  current: Thread | undefined;
  readonly #stage: Stage;
  /** In the order in which they started. */
  readonly #entrants: Entrant<Thread>[] = [];
  /** When a thread last did anything but wait. */
  #activeNs = 0;
  /** The core's clock stands still in a callback, and is given this time afterwards. */
  #reachedNs = 0;

  constructor(stage: Stage) {
    this.#stage = stage;
  }

  get nowNs(): number {
    return Math.max(this.#stage.nowNs(), this.#reachedNs);
  }

  get hasThreads(): boolean {
    return this.#entrants.length > 0;
  }

  add(thread: Thread, turns: Turns): void {
    this.#entrants.push({ thread, turns, wait: { untilNs: 0 } });
  }

  remove(thread: Thread): void {
    const index = this.#entrants.findIndex((entrant) => entrant.thread === thread);
    if (index >= 0) this.#entrants.splice(index, 1);
  }

  noteActivity(): void {
    this.#activeNs = this.nowNs;
  }

  sleepFor(durationNs: number): Wait {
    return { untilNs: this.nowNs + Math.ceil(durationNs) };
  }

  /** A wait for `isOver`, with a timeout that may be Infinity. */
  timeOutAfter(durationNs: number, isOver: () => boolean): Wait {
    const quietNs = this.nowNs - this.#activeNs;
    const leastNs = quietNs > LONG_QUIET_NS ? quietNs / 100 : 0;
    return { ...this.sleepFor(Math.max(durationNs, leastNs)), isOver, isTimeout: true };
  }

  /** Runs `turns` for the current thread, on the host's stack. */
  finish<Result>(turns: Turns<Result>): Result {
    let step = turns.next();
    for (; !step.done; step = turns.next()) this.block(step.value);
    return step.value;
  }

  /** Runs the other threads until the current one's `wait` has ended. Those that are ready go first in any case. */
  block(wait: Wait): void {
    const { current } = this;
    try {
      for (;;) {
        this.#deliverAll();
        let hasRun = false;
        for (const entrant of [...this.#entrants]) {
          if (!entrant.wait || !this.#hasEnded(entrant.wait) || !this.#entrants.includes(entrant)) continue;
          this.#giveTurn(entrant);
          this.#deliverAll();
          hasRun = true;
        }
        if (this.#hasEnded(wait)) return;
        if (!hasRun) this.#passTime(wait);
      }
    } finally {
      this.current = current;
    }
  }

  #hasEnded({ untilNs, isOver }: Wait): boolean {
    return isOver?.() || untilNs <= this.nowNs;
  }

  #deliverAll(): void {
    this.current = undefined;
    do this.#stage.throwIfOver(); while (this.#stage.deliver());
  }

  #giveTurn(entrant: Entrant<Thread>): void {
    this.current = entrant.thread;
    entrant.wait = undefined;
    entrant.wait = entrant.turns.next().value ?? undefined;
  }

  #passTime(own: Wait): void {
    // The main thread's stack lies under that of another thread's callback.
    const isMainHeld = this.#entrants.some(({ wait }) => !wait);
    const waits = [own, ...this.#entrants.flatMap(({ wait }) => wait ?? [])];
    const untilNs = Math.min(...waits.map((wait) => wait.untilNs));
    if (waits.some((wait) => !wait.isTimeout && wait.untilNs < Infinity)) this.noteActivity();
    const quietNs = untilNs === Infinity ? Infinity : this.nowNs - this.#activeNs;
    const command = waits.find(({ giveUp }) => giveUp);
    if (quietNs > COMMAND_PATIENCE_NS && isMainHeld) {
      throw new EngineCrash(
        "A thread waits for the main thread inside a callback from Vulkan, which swapchain-core cannot serve for " +
          "WebAssembly. Run the program's Linux binary.",
        "gap",
      );
    }
    if (quietNs > COMMAND_PATIENCE_NS && command) return command.giveUp!();
    if (quietNs > THREAD_PATIENCE_NS) {
      throw new EngineCrash(
        `The program's threads are deadlocked: since ${(this.#activeNs / NS_PER_MS).toFixed(1)} ms, each has waited ` +
          "for a lock, a condition or another thread. The clock then ran on, in case one of them had a timeout.",
      );
    }
    this.#stage.sleep(untilNs - this.nowNs);
    this.#reachedNs = untilNs;
  }
}
