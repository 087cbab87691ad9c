/**
 * A program's latest calls, and the counts of its run. They are numbers in a buffer, so that WebAssembly can write them
 * and another thread can read those of a program that hangs.
 */
import { toMs } from "../api/time.ts";
import { vulkanName } from "../core/enums.ts";
import { OUTPUT_TAIL_BYTES, OutputTail } from "./output_tail.ts";

const SHOWN_CALLS = 15;
const KEPT_EVENTS = 6;

/** Places in the buffer, counted in doubles. */
export const Slot = {
  CallCount: 0,
  /** Presents that were accepted. */
  FrameCount: 1,
  /** How many more calls may go by without the supervisor, if they succeed. Below 0, the call under way may not. */
  Allowance: 2,
  /** When the latest acquire, present or look at the window returned, and how many more have at that same time. */
  InstantNs: 3,
  InstantCount: 4,
  /** Holds a 32-bit integer: where in the ring the next entry goes. */
  Cursor: 5,
  /** Set from outside once the run has used up its time. */
  IsOvertime: 6,
  /** For a program that is a process of its own: the CPU time that it has used, and a `ChildState`. */
  ChildCpuMs: 7,
  ChildState: 8,
  /** The program's clock, which moves without a call as it sleeps or reads it. */
  ClockNs: 9,
  /** Whether, at its latest call, it had yet to recover from an event, and nothing more was about to happen. */
  IsStruck: 10,
  /** How many of the run's scenarios have ended, if it has several. */
  LegCount: 11,
  /** When the latest present that was accepted returned. */
  FrameNs: 12,
  Ring: 13,
} as const;

/** A child is waiting while it rightly makes no call. */
export const ChildState = { None: 0, Running: 1, Waiting: 2 } as const;

/** Places in an entry of the ring. */
export const Field = { TimeNs: 0, Command: 1, Result: 2, Repeats: 3, Length: 4 } as const;
/** A power of two. */
export const RING_ENTRIES = 64;

/** The program's output follows the ring. Then come the commands' names, a line for each. */
const OUTPUT_START = (Slot.Ring + RING_ENTRIES * Field.Length) * Float64Array.BYTES_PER_ELEMENT;
const NAMES_START = OUTPUT_START + OUTPUT_TAIL_BYTES;
/** One page of WebAssembly memory, which holds the names of all commands several times over. */
const CALL_LOG_BYTES = 65536;

/** A memory for a log that WebAssembly writes and another thread reads. */
export const createLogMemory = (): WebAssembly.Memory =>
  new WebAssembly.Memory({ initial: 1, maximum: 1, shared: true });

/** A time in the form that reports use. */
export const describeTime = (timeNs: number): string => `${toMs(timeNs).toFixed(1)} ms`;

/** A call, or a run of equal ones. */
interface LoggedCall {
  readonly name: string;
  /** When the last of them began. */
  readonly timeNs: number;
  readonly result: number;
  readonly repeats: number;
}

export class CallLog {
  /** The scenario's latest events, in words. */
  readonly events: string[] = [];
  /** What the program has printed last. */
  readonly output: OutputTail;
  /** Indexed by `Slot`. */
  readonly numbers: Float64Array;
  readonly #cursor: Int32Array;
  readonly #text: Uint8Array;
  readonly #ids = new Map<string, number>();
  #names: string[] = [];
  #textLength = 0;

  constructor(buffer: ArrayBufferLike = new ArrayBuffer(CALL_LOG_BYTES)) {
    this.numbers = new Float64Array(buffer, 0, OUTPUT_START / Float64Array.BYTES_PER_ELEMENT);
    this.#cursor = new Int32Array(buffer, Slot.Cursor * Float64Array.BYTES_PER_ELEMENT, 1);
    this.output = new OutputTail(buffer, OUTPUT_START);
    this.#text = new Uint8Array(buffer, NAMES_START);
  }

  /** Empties it for another run. Commands keep their numbers. */
  clear(): void {
    this.numbers.fill(0);
    this.numbers[Slot.InstantNs] = -Infinity;
    this.events.length = 0;
    this.output.clear();
  }

  get callCount(): number {
    return this.numbers[Slot.CallCount];
  }

  get frameCount(): number {
    return this.numbers[Slot.FrameCount];
  }

  get frameNs(): number {
    return this.numbers[Slot.FrameNs];
  }

  /** When the latest call began. */
  get latestNs(): number {
    return this.numbers[this.#place(1) + Field.TimeNs];
  }

  /** The number that stands for the command called `name`. Only the thread that writes the log may ask. */
  idOf(name: string): number {
    let id = this.#ids.get(name);
    if (id === undefined) {
      this.#ids.set(name, id = this.#ids.size);
      this.#names[id] = name;
      this.#text.set(new TextEncoder().encode(`${name}\n`), this.#textLength);
      this.#textLength += name.length + 1;
    }
    return id;
  }

  #nameOf(id: number): string {
    if (id >= this.#names.length) this.#names = new TextDecoder().decode(this.#text.slice()).split("\n").slice(0, -1);
    return this.#names[id];
  }

  /** Where the entry `age` from the end starts. */
  #place(age: number): number {
    return Slot.Ring + (this.#cursor[0] - age & RING_ENTRIES - 1) * Field.Length;
  }

  /** Notes the start of a call. */
  begin(id: number, timeNs: number): void {
    const { numbers } = this;
    const at = this.#place(0);
    numbers[at + Field.TimeNs] = timeNs;
    numbers[at + Field.Command] = id;
    numbers[at + Field.Result] = 0;
    numbers[at + Field.Repeats] = 1;
    this.#cursor[0]++;
    numbers[Slot.CallCount]++;
  }

  /** Notes the result of the latest call. A run of equal calls becomes one entry, so that it hides no others. */
  end(result: number): void {
    const { numbers } = this;
    const at = this.#place(1);
    const before = this.#place(2);
    numbers[at + Field.Result] = result;
    if (numbers[before + Field.Command] !== numbers[at + Field.Command]) return;
    if (numbers[before + Field.Result] !== result) return;
    numbers[before + Field.TimeNs] = numbers[at + Field.TimeNs];
    numbers[before + Field.Repeats]++;
    this.dropLatest();
  }

  /** Takes the latest entry back. */
  dropLatest(): void {
    this.numbers[this.#place(1) + Field.Repeats] = 0;
    this.#cursor[0]--;
  }

  /** Notes that a call returned at `timeNs`, and says how many had before it, each within `gapNs` of the next. */
  countAtInstant(timeNs: number, gapNs: number): number {
    const { numbers } = this;
    const count = timeNs - numbers[Slot.InstantNs] <= gapNs ? numbers[Slot.InstantCount] + 1 : 0;
    numbers[Slot.InstantNs] = timeNs;
    return numbers[Slot.InstantCount] = count;
  }

  addEvent(text: string): void {
    if (this.events.push(text) > KEPT_EVENTS) this.events.shift();
  }

  /** The name of the latest call that matches `pattern`, looking back from the `age`th from the end. */
  findLatest(pattern: RegExp, age: number = 1): string | undefined {
    for (; age <= RING_ENTRIES && this.numbers[this.#place(age) + Field.Repeats]; age++) {
      const name = this.#nameOf(this.numbers[this.#place(age) + Field.Command]);
      if (pattern.test(name)) return name;
    }
    return undefined;
  }

  /** The calls, oldest first. */
  #latestCalls(): LoggedCall[] {
    const calls: LoggedCall[] = [];
    for (let age = RING_ENTRIES; age > 0; age--) {
      const entry = this.numbers.subarray(this.#place(age));
      if (!entry[Field.Repeats]) continue;
      const [name, result] = [this.#nameOf(entry[Field.Command]), entry[Field.Result]];
      const isRepeat = calls.at(-1)?.name === name && calls.at(-1)?.result === result;
      const repeats = entry[Field.Repeats] + (isRepeat ? calls.pop()!.repeats : 0);
      calls.push({ name, timeNs: entry[Field.TimeNs], result, repeats });
    }
    return calls;
  }

  /** The last few calls in words, oldest first. */
  describeCalls(): string[] {
    return this.#latestCalls().slice(-SHOWN_CALLS).map(({ name, timeNs, result, repeats }) => {
      const outcome = result ? ` -> ${vulkanName("VkResult", result)}` : "";
      return `${describeTime(timeNs)}: ${name}${outcome}${repeats > 1 ? ` (${repeats} times)` : ""}`;
    });
  }
}
