/** A program's latest calls. They are kept as numbers, so that another thread can read those of one that hangs. */
import { toMs } from "../../api/time.ts";
import { vulkanName } from "../../core/enums.ts";
import { COMMAND_NAMES } from "../../core/generated/commands.ts";

const KEPT_CALLS = 16;
const KEPT_EVENTS = 6;

// The numbers are a header, then a ring of entries.
const [CALL_COUNT, ENTRY_COUNT, FRAME_COUNT, HEADER_LENGTH] = [0, 1, 2, 3];
const [TIME_NS, COMMAND, RESULT, REPEATS, ENTRY_LENGTH] = [0, 1, 2, 3, 4];

/** The size of a log's buffer. */
export const CALL_LOG_BYTES: number = (HEADER_LENGTH + KEPT_CALLS * ENTRY_LENGTH) * Float64Array.BYTES_PER_ELEMENT;

/** A time in the form that reports use. */
export const describeTime = (timeNs: number): string => `${toMs(timeNs).toFixed(1)} ms`;

export class CallLog {
  /** The scenario's latest events, in words. */
  readonly events: string[] = [];
  readonly #numbers: Float64Array;

  constructor(buffer: ArrayBufferLike = new ArrayBuffer(CALL_LOG_BYTES)) {
    this.#numbers = new Float64Array(buffer);
  }

  get callCount(): number {
    return this.#numbers[CALL_COUNT];
  }

  /** Presents that were accepted. */
  get frameCount(): number {
    return this.#numbers[FRAME_COUNT];
  }

  /** When the latest call began. */
  get latestNs(): number {
    return this.callCount && this.#numbers[this.#place(1) + TIME_NS];
  }

  countFrame(): void {
    this.#numbers[FRAME_COUNT]++;
  }

  /** Where the entry `age` from the end starts. */
  #place(age: number): number {
    return HEADER_LENGTH + (this.#numbers[ENTRY_COUNT] - age + KEPT_CALLS) % KEPT_CALLS * ENTRY_LENGTH;
  }

  /** Notes the start of the command numbered `command` in `COMMAND_NAMES`. */
  begin(command: number, timeNs: number): void {
    const numbers = this.#numbers;
    const at = this.#place(0);
    numbers[at + TIME_NS] = timeNs;
    numbers[at + COMMAND] = command;
    numbers[at + RESULT] = 0;
    numbers[at + REPEATS] = 1;
    numbers[ENTRY_COUNT]++;
    numbers[CALL_COUNT]++;
  }

  /** Notes the result of the latest call. A run of equal calls becomes one entry, so that it hides no others. */
  end(result: number): void {
    const numbers = this.#numbers;
    const at = this.#place(1);
    const before = this.#place(2);
    numbers[at + RESULT] = result;
    if (numbers[ENTRY_COUNT] < 2 || numbers[before + COMMAND] !== numbers[at + COMMAND]) return;
    if (numbers[before + RESULT] !== result) return;
    numbers[before + TIME_NS] = numbers[at + TIME_NS];
    numbers[before + REPEATS]++;
    numbers[ENTRY_COUNT]--;
  }

  addEvent(text: string): void {
    if (this.events.push(text) > KEPT_EVENTS) this.events.shift();
  }

  /** The calls in words, oldest first. */
  describeCalls(): string[] {
    // The oldest entry may have been written over by one that was then merged away.
    const length = Math.min(this.#numbers[ENTRY_COUNT], KEPT_CALLS - 1);
    return Array.from({ length }, (_, index) => {
      const entry = this.#numbers.subarray(this.#place(length - index));
      const result = entry[RESULT] ? ` -> ${vulkanName("VkResult", entry[RESULT])}` : "";
      const repeats = entry[REPEATS] > 1 ? ` (${entry[REPEATS]} times)` : "";
      return `${describeTime(entry[TIME_NS])}: ${COMMAND_NAMES[entry[COMMAND]]}${result}${repeats}`;
    });
  }
}
