/** Keeps the core's clock and a native program's together. The program moves its own as it reads it or sleeps. */
import type { EngineHost } from "../host.ts";
import { type Child, CONTROL } from "./child.ts";
import { CONSTANTS, REPLIES } from "./protocol.ts";

/** Readings of the clock move it too. Less than this between two calls is taken for those. */
const LEAST_SLEEP_NS = 100_000;

export class SharedClock {
  readonly #child: Child;
  readonly #host: EngineHost;

  constructor(child: Child, host: EngineHost) {
    this.#child = child;
    this.#host = host;
  }

  get nowNs(): number {
    return this.#host.core.ownExports.scGetTime();
  }

  /** Whether time may pass only when the program's own scheduler, in `c/watcher.c`, lets it. */
  get hasThreads(): boolean {
    return this.#child.get(CONTROL.hasThreads) !== 0;
  }

  /** How far the clock may move before a thread that waits for events must look again. */
  get horizonNs(): number {
    return Math.min(this.nowNs + CONSTANTS.longestWaitNs, this.#host.core.ownExports.scGetNextEventTime());
  }

  /** Moves the core's clock on to the program's, or to what that showed at a call. */
  catchUp(timeNs: number = this.#child.get(CONTROL.nowNs)): void {
    const behindNs = timeNs - this.nowNs;
    // Among threads, one may sleep while another works or is blocked.
    if (behindNs > 0) this.#host.engineClock.sleep(behindNs, this.hasThreads || behindNs < LEAST_SLEEP_NS);
  }

  /** Tells the program the core's time. */
  publish(): void {
    this.#child.set(CONTROL.coreNs, this.nowNs);
  }

  /** The reply that has the calling thread wait until `untilNs`, which may be Infinity. */
  wait(reply: "blocked" | "sleep" | "linger", untilNs: number): number {
    this.#child.set(CONTROL.untilNs, Math.min(Math.ceil(untilNs), CONSTANTS.never));
    return REPLIES[reply];
  }
}
