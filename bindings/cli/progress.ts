/** A progress line for long work. */
import { writeSync } from "node:fs";
import process from "node:process";
import { printable } from "../core/plain_text.ts";

const FIRST_DELAY_MS = 500;
const INTERVAL_MS = 100;
const BAR_LENGTH = 20;
const CLEAR_LINE = "\r\x1b[K";

/** Draws on standard error, and only if that is a terminal and the work has taken a while. */
export class Progress {
  readonly #isEnabled = process.stderr.isTTY && process.env.TERM !== "dumb";
  readonly #startMs = performance.now();
  #dueMs = this.#startMs + FIRST_DELAY_MS;
  #isDrawn = false;

  /** Shows that `share` of all the work is done. It is cheap to call often. */
  update(label: string, share: number): void {
    if (!this.#isEnabled) return;
    const nowMs = performance.now();
    if (nowMs < this.#dueMs) return;
    this.#dueMs = nowMs + INTERVAL_MS;
    this.#isDrawn = true;
    const bar = "#".repeat(Math.floor(share * BAR_LENGTH)).padEnd(BAR_LENGTH, ".");
    const secondsLeft = Math.ceil((nowMs - this.#startMs) * (1 - share) / share / 1000);
    const line = `[${bar}] ${Math.floor(share * 100)} %, ${secondsLeft} s left: ${printable(label)}`;
    writeSync(process.stderr.fd, CLEAR_LINE + line.slice(0, (process.stderr.columns || 80) - 1));
  }

  /** Takes the line away. */
  clear(): void {
    if (this.#isDrawn) writeSync(process.stderr.fd, CLEAR_LINE);
    this.#isDrawn = false;
  }
}
