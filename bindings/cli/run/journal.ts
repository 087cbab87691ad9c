/**
 * What a run has found so far, in memory that two threads share. If the run's thread has to be ended, the other reads
 * it. Sending each entry as a message would cost more than a short run does.
 */
import type { Finding } from "../../platforms/matrix/cell.ts";
import { OutputTail } from "../../platforms/matrix/output_tail.ts";

const EVENTS_BYTES = 4096;
const FINDINGS_BYTES = 256 * 1024;
const OUTPUT_BYTES = 8192;
const LENGTHS_BYTES = 3 * Uint32Array.BYTES_PER_ELEMENT;
const [EVENTS, FINDINGS, OUTPUT] = [0, 1, 2];

export const createJournalBuffer = (): SharedArrayBuffer =>
  new SharedArrayBuffer(LENGTHS_BYTES + EVENTS_BYTES + FINDINGS_BYTES + OUTPUT_BYTES);

/** The end of the output, and two lists with a line of JSON for each entry. An entry that does not fit is left out. */
export class Journal {
  readonly #lengths: Uint32Array;
  readonly #lists: readonly Uint8Array[];
  readonly #encoder = new TextEncoder();

  constructor(buffer: SharedArrayBuffer) {
    this.#lengths = new Uint32Array(buffer, 0, 3);
    this.#lists = [
      new Uint8Array(buffer, LENGTHS_BYTES, EVENTS_BYTES),
      new Uint8Array(buffer, LENGTHS_BYTES + EVENTS_BYTES, FINDINGS_BYTES),
      new Uint8Array(buffer, LENGTHS_BYTES + EVENTS_BYTES + FINDINGS_BYTES),
    ];
  }

  get events(): string[] {
    return this.#read(EVENTS);
  }

  get findings(): Finding[] {
    return this.#read(FINDINGS);
  }

  get outputLines(): string[] {
    const tail = new OutputTail();
    tail.write(this.#lists[OUTPUT].subarray(0, this.#lengths[OUTPUT]), 0);
    return tail.lines;
  }

  addOutput(bytes: Uint8Array): void {
    const [list, kept] = [this.#lists[OUTPUT], bytes.subarray(-OUTPUT_BYTES / 2)];
    if (this.#lengths[OUTPUT] + kept.length > OUTPUT_BYTES) {
      list.copyWithin(0, this.#lengths[OUTPUT] - OUTPUT_BYTES / 2, this.#lengths[OUTPUT]);
      this.#lengths[OUTPUT] = OUTPUT_BYTES / 2;
    }
    list.set(kept, this.#lengths[OUTPUT]);
    this.#lengths[OUTPUT] += kept.length;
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
