/**
 * What a run has found so far, in memory that two threads share. If the run's thread has to be ended, the other reads
 * it. Sending each entry as a message would cost more than a short run does.
 */
import type { Finding } from "../cell.ts";

const EVENTS_BYTES = 4096;
const FINDINGS_BYTES = 256 * 1024;
const LENGTHS_BYTES = 2 * Uint32Array.BYTES_PER_ELEMENT;
const [EVENTS, FINDINGS] = [0, 1];

export const createJournalBuffer = (): SharedArrayBuffer =>
  new SharedArrayBuffer(LENGTHS_BYTES + EVENTS_BYTES + FINDINGS_BYTES);

/** Two lists, with a line of JSON for each entry. An entry that does not fit is left out. */
export class Journal {
  readonly #lengths: Uint32Array;
  readonly #lists: readonly Uint8Array[];
  readonly #encoder = new TextEncoder();

  constructor(buffer: SharedArrayBuffer) {
    this.#lengths = new Uint32Array(buffer, 0, 2);
    this.#lists = [
      new Uint8Array(buffer, LENGTHS_BYTES, EVENTS_BYTES),
      new Uint8Array(buffer, LENGTHS_BYTES + EVENTS_BYTES),
    ];
  }

  get events(): string[] {
    return this.#read(EVENTS);
  }

  get findings(): Finding[] {
    return this.#read(FINDINGS);
  }

  clear(): void {
    this.#lengths.fill(0);
  }

  setEvents(events: readonly string[]): void {
    this.#lengths[EVENTS] = 0;
    for (const event of events) this.#append(EVENTS, event);
  }

  addFinding(finding: Finding): void {
    this.#append(FINDINGS, finding);
  }

  #append(list: number, entry: unknown): void {
    const line = `${JSON.stringify(entry)}\n`;
    const { read, written } = this.#encoder.encodeInto(line, this.#lists[list].subarray(this.#lengths[list]));
    if (read === line.length) this.#lengths[list] += written;
  }

  #read<T>(list: number): T[] {
    const text = new TextDecoder().decode(this.#lists[list].slice(0, this.#lengths[list]));
    return text.split("\n").slice(0, -1).map((line) => JSON.parse(line));
  }
}
