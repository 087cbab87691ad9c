/** Shows how far a matrix has got: as a bar on a terminal, and as a line now and then in a log. */
import process from "node:process";
import type { Cell } from "../../check/cell.ts";
import { Progress } from "../progress.ts";

const LOG_INTERVAL_MS = 10_000;

export class MatrixProgress {
  readonly #bar = new Progress();
  readonly #cellCount: number;
  #doneCount = 0;
  #failedCount = 0;
  #loggedMs = performance.now();

  constructor(cellCount: number) {
    this.#cellCount = cellCount;
  }

  noteCell({ outcome }: Cell): void {
    this.#doneCount++;
    if (outcome === "failed") this.#failedCount++;
    const label = `${this.#doneCount} of ${this.#cellCount} cells, ${this.#failedCount} failed`;
    if (this.#doneCount === this.#cellCount) return;
    if (process.stderr.isTTY) this.#bar.update(label, this.#doneCount / this.#cellCount);
    else if (performance.now() - this.#loggedMs >= LOG_INTERVAL_MS) {
      this.#loggedMs = performance.now();
      console.error(`progress: ${label}`);
    }
  }

  clear(): void {
    this.#bar.clear();
  }
}
