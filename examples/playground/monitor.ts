/** A display that reads the image on screen line by line, which is what makes a change in mid-refresh a tear. */
import type { Screen } from "../../mod.ts";
import { SCENE_HEIGHT, SCENE_WIDTH } from "./scene.ts";
import type { Settings } from "./settings.ts";

const ROW_BYTES = SCENE_WIDTH * 4;

export class Monitor {
  /** The panel at this moment: the new refresh above the scan line, and the one before below it. */
  readonly panel = new Uint8Array(ROW_BYTES * SCENE_HEIGHT);
  /** The panel at the end of the last refresh. */
  readonly lastRefresh = this.panel.slice();
  readonly #upcoming: { atMs: number; screen: Screen }[] = [];
  readonly #lineMs: number;
  readonly #isVariable: boolean;
  #screen: Screen | undefined;
  #refreshStartMs = 0;
  #line = 0;

  constructor({ refreshHz, variableRefresh }: Settings) {
    this.#lineMs = 1000 / refreshHz / SCENE_HEIGHT;
    this.#isVariable = variableRefresh;
  }

  /** How far down the panel the scan line is, from 0 to 1. At 1 a variable-refresh panel waits for a frame. */
  get scanPosition(): number {
    return this.#line / SCENE_HEIGHT;
  }

  show(atMs: number, screen: Screen): void {
    this.#upcoming.push({ atMs, screen });
  }

  scanUntil(timeMs: number, isWindowVisible: boolean): void {
    while (this.#line < SCENE_HEIGHT || this.#startRefresh(timeMs)) {
      const middleMs = this.#refreshStartMs + (this.#line + 0.5) * this.#lineMs;
      if (middleMs > timeMs) return;
      while (this.#upcoming[0]?.atMs < middleMs) this.#screen = this.#upcoming.shift()!.screen;
      const y = this.#line++;
      // Not through a subarray: once Firefox has optimised the loop, it loses writes to one that `fill` returned.
      this.panel.fill(0, y * ROW_BYTES, (y + 1) * ROW_BYTES);
      const screen = isWindowVisible ? this.#screen : undefined;
      if (screen) {
        this.panel.set(screen.pixels.subarray(y * screen.width * 4, (y + 1) * screen.width * 4), y * ROW_BYTES);
      }
      if (this.#line === SCENE_HEIGHT) this.lastRefresh.set(this.panel);
    }
  }

  /** A variable-refresh panel also repeats old images, which changes nothing that can be seen. */
  #startRefresh(timeMs: number): boolean {
    const earliestMs = this.#refreshStartMs + SCENE_HEIGHT * this.#lineMs;
    const startMs = this.#isVariable ? Math.max(earliestMs, this.#upcoming[0]?.atMs ?? Infinity) : earliestMs;
    if (this.#isVariable && startMs > timeMs) return false;
    this.#refreshStartMs = startMs;
    this.#line = 0;
    return true;
  }
}
