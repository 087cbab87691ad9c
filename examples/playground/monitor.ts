/** A display that reads the image on screen line by line, which is what makes a change in mid-refresh a tear. */
import type { Screen } from "../../mod.ts";
import { SCENE_HEIGHT, SCENE_WIDTH } from "./scene.ts";
import { REFRESH_MS } from "./simulation.ts";

const ROW_BYTES = SCENE_WIDTH * 4;
const LINE_MS = REFRESH_MS / SCENE_HEIGHT;

export class Monitor {
  /** The panel at this moment: the new refresh above the scan line, and the one before below it. */
  readonly #panel = new Uint8Array(ROW_BYTES * SCENE_HEIGHT);
  /** The panel at the last vblank. */
  readonly lastRefresh = this.#panel.slice();
  readonly #upcoming: { atMs: number; screen: Screen }[] = [];
  #screen: Screen | undefined;
  #linesScanned = 0;

  /** How far down the panel the scan line is, from 0 to 1. */
  get scanPosition(): number {
    return this.#linesScanned % SCENE_HEIGHT / SCENE_HEIGHT;
  }

  /** Draws the panel with the part still to be scanned dimmed, since the scan line would otherwise look like a tear. */
  drawScanning(pixels: Uint8Array): void {
    const start = this.#linesScanned % SCENE_HEIGHT * ROW_BYTES;
    pixels.set(this.#panel);
    for (let at = start; at < pixels.length; at++) pixels[at] >>= 2;
    pixels.fill(0xb0, start, start + 2 * ROW_BYTES);
  }

  show(atMs: number, screen: Screen): void {
    this.#upcoming.push({ atMs, screen });
  }

  scanUntil(timeMs: number, isWindowVisible: boolean): void {
    for (; (this.#linesScanned + 1) * LINE_MS <= timeMs; this.#linesScanned++) {
      while (this.#upcoming[0]?.atMs < (this.#linesScanned + 0.5) * LINE_MS) {
        this.#screen = this.#upcoming.shift()!.screen;
      }
      const y = this.#linesScanned % SCENE_HEIGHT;
      const row = this.#panel.subarray(y * ROW_BYTES, (y + 1) * ROW_BYTES).fill(0);
      const screen = isWindowVisible ? this.#screen : undefined;
      if (screen) row.set(screen.pixels.subarray(y * screen.width * 4, (y + 1) * screen.width * 4));
      if (y === SCENE_HEIGHT - 1) this.lastRefresh.set(this.#panel);
    }
  }
}
