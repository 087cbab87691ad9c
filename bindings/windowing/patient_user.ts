/** The person at the window when no scenario is played: they watch some frames, and then close it. */
import type { SimulatedWindow } from "../api/window.ts";
import type { EngineClock } from "../host/clock.ts";
import { EngineCrash } from "../host/endings.ts";
import type { WindowUser } from "./user.ts";

/** How often they move the mouse, which ends a wait for events. */
const INPUT_INTERVAL_NS = 10e6;
/** How long they look at a window that gets no frame before they close it, and then before they give up. */
const PATIENCE_NS = 60e9;
/** A loop that does nothing but poll takes this long for each turn, once it has made this many in a row. */
const [IDLE_POLL_NS, IDLE_POLL_COUNT] = [1e6, 256];

/** The simulation that they look at. */
interface Scene {
  readonly windows: readonly SimulatedWindow[];
  readonly engineClock: EngineClock;
}

export class PatientUser implements WindowUser {
  readonly #scene: Scene;
  readonly #frameCount: number;
  #presentCount = 0;
  #idleCallCount = 0;
  #idleNs = 0;
  #wantsClose = false;

  /** They close the window after `frameCount` presents. With Infinity they stay for ever. */
  constructor(scene: Scene, frameCount: number) {
    this.#scene = scene;
    this.#frameCount = frameCount;
  }

  noteCall(): void {
    this.#countFrames();
    if (++this.#idleCallCount > IDLE_POLL_COUNT) this.#idle(IDLE_POLL_NS);
  }

  #countFrames(): void {
    const presentCount = this.#scene.windows.reduce((sum, window) => sum + window.rawState().presentCount, 0);
    if (presentCount !== this.#presentCount) this.#idleCallCount = this.#idleNs = 0;
    this.#presentCount = presentCount;
  }

  wantsClose(): boolean {
    this.#countFrames();
    return this.#wantsClose ||= this.#presentCount >= this.#frameCount || this.#idleNs >= PATIENCE_NS;
  }

  waitForEvent(timeoutNs: number): void {
    this.#idleCallCount = 0;
    this.#idle(Math.min(timeoutNs, INPUT_INTERVAL_NS));
  }

  #idle(durationNs: number): void {
    this.#scene.engineClock.sleep(durationNs);
    if (this.#frameCount !== Infinity) this.#idleNs += durationNs;
    if (this.#idleNs < 2 * PATIENCE_NS) return;
    throw new EngineCrash("The program draws nothing, and still waits for events long after it was asked to close.");
  }
}
