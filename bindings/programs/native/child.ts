/** A running native program: the memory that it shares with the core, its turn, and its output. */
import process from "node:process";
import { OwnBackend } from "../../core/backend.ts";
import { MemoryView } from "../../core/memory.ts";
import type { EngineOptions } from "../options.ts";
import type { Addon } from "./addon.ts";
import { ErrorStream } from "./error_stream.ts";
import type { RunPlan } from "./plan.ts";
import { AREAS, CONTROL_FIELDS, TURNS } from "./protocol.ts";

/** How a program is started, and who takes its output. */
export interface ChildOptions extends Pick<EngineOptions, "batch" | "hasFaults" | "onUsage" | "onTime"> {
  readonly args?: readonly string[];
  /** Its working directory. Default: this process's. */
  readonly dir?: string;
  onStdout(bytes: Uint8Array): void;
  onStderr(bytes: Uint8Array): void;
}

type ControlField = keyof typeof CONTROL_FIELDS;

/** The address of each field of the control block. */
export const CONTROL = {} as Record<ControlField, number>;
Object.entries(CONTROL_FIELDS).reduce<number>((address, [name, length]) => {
  CONTROL[name as ControlField] = address;
  return address + length * 8;
}, AREAS.control);

/** A waiting host looks up this often, to take output and to let its thread be ended. */
const LOOK_UP_MS = 5;
const BUSY_LOOK_UP_MS = 1;
const TURNS_BETWEEN_READINGS = 256;
const OUTPUT_BYTES = 1 << 16;
/** A pipe holds this many readings. More than that at once comes from a program that never stops writing. */
const MAX_READINGS = 16;
const USAGE_INTERVAL_MS = 50;

/** A new memory of this size would set off a full garbage collection for each run. */
let threadMemory: WebAssembly.Memory | undefined;

function packStrings(strings: readonly string[]): ArrayBuffer {
  return new TextEncoder().encode(strings.map((text) => `${text}\0`).join("")).slice().buffer;
}

export class Child {
  readonly memory: WebAssembly.Memory;
  readonly view: MemoryView;
  hasEnded: boolean = false;
  readonly errors: ErrorStream = new ErrorStream();
  /** Whether the core has been refused a block since the last present. */
  hasRunOutOfRoom: boolean = false;
  /** The path of the program that was started. */
  path: string = "";
  /** Work that the host must keep doing while the program has the turn. */
  whileWaiting: (() => unknown) | undefined;

  readonly #addon: Addon;
  readonly #options: ChildOptions;
  readonly #blocks = new OwnBackend(threadMemory);
  readonly #blockSizes = new Map<number, number>();
  readonly #output = new Uint8Array(OUTPUT_BYTES);
  #usageDueMs = 0;
  #sharedBuffer: ArrayBuffer | undefined;
  #turnCount = 0;

  /** Empties the memory of this thread's previous child, whose core may have been used until now, and takes it. */
  constructor(addon: Addon, options: ChildOptions) {
    this.#addon = addon;
    this.#options = options;
    addon.release();
    this.memory = threadMemory = this.#blocks.memory;
    this.allocate(AREAS.heap);
    this.view = new MemoryView(this.memory);
  }

  /** A block for the core. The program sees it too, which is what maps device memory. */
  allocate(size: number): number {
    const block = this.#blocks.allocate(size);
    this.hasRunOutOfRoom ||= !block;
    this.#blockSizes.set(block, size);
    if (this.#sharedBuffer !== this.memory.buffer) this.#share();
    return block;
  }

  #share(): void {
    try {
      this.#addon.share(this.#sharedBuffer = this.memory.buffer);
    } catch (error) {
      throw new Error(
        `The memory that it shares with the simulated device cannot be set up: ${
          (error as Error).message
        }. That is a ` +
          "sparse file of 4 GiB, so ulimit -f and ulimit -v must allow for it.",
      );
    }
  }

  free(block: number): void {
    if (block) this.#blocks.free(block, this.#blockSizes.get(block)!);
  }

  /** The 64-bit number at `address`, which is exact up to 2^53 and so for any address or time. */
  get(address: number): number {
    const { words } = this.view;
    return words[address >>> 2] + words[(address >>> 2) + 1] * 2 ** 32;
  }

  set(address: number, value: number): void {
    const { words } = this.view;
    words[address >>> 2] = value;
    words[(address >>> 2) + 1] = Math.floor(value / 2 ** 32);
  }

  start({ toolkit: { keeperPath }, path, preloads, env }: RunPlan): void {
    const { args = [], dir = ".", batch = true, hasFaults = true } = this.#options;
    this.path = path;
    this.set(CONTROL.batches, Number(batch));
    this.set(CONTROL.presumesSuccess, Number(!hasFaults));
    const variables = Object.entries(env).flatMap(([name, value]) => value === undefined ? [] : `${name}=${value}`);
    const command = [keeperPath, String(process.pid), dir, preloads.join(" "), path, ...args];
    this.#addon.start(packStrings(command), packStrings(variables));
  }

  /** Call it when a process greets the host. */
  reach(): void {
    this.#addon.reach();
  }

  /** Copies between `address` in the program and the scratch area with no round trip. Returns whether it could. */
  copyDirectly(address: number, size: number, isWrite: boolean): boolean {
    return !this.hasEnded && !!this.#addon.copy(address, size, isWrite ? 1 : 0);
  }

  /** Lets the program run until it passes the turn back. Returns false if it has ended. */
  takeTurns(): boolean {
    this.#addon.pass();
    return this.awaitTurn();
  }

  awaitTurn(): boolean {
    let turn: number;
    while ((turn = this.#addon.wait(this.whileWaiting ? BUSY_LOOK_UP_MS : LOOK_UP_MS)) === TURNS.program) {
      this.#lookUp();
      this.whileWaiting?.();
    }
    this.hasEnded = turn === TURNS.ended;
    if (this.hasEnded || ++this.#turnCount % TURNS_BETWEEN_READINGS === 0) this.#lookUp();
    return !this.hasEnded;
  }

  #lookUp(): void {
    this.takeOutput();
    if (performance.now() < this.#usageDueMs) return;
    this.#usageDueMs = performance.now() + USAGE_INTERVAL_MS;
    const isWaiting = !!(this.get(CONTROL.isHeldUp) || this.get(CONTROL.waitsForChild));
    this.#options.onUsage?.({ cpuMs: this.get(CONTROL.cpuNs) / 1e6, isWaiting });
    this.#options.onTime?.(this.get(CONTROL.nowNs));
  }

  /** A program that draws has coped with any block that it was refused. A scenario may be waiting for its output. */
  notePresent(): void {
    this.hasRunOutOfRoom = false;
    this.takeOutput();
  }

  /** Passes on what the program has written so far. */
  takeOutput(): void {
    for (const stream of [0, 1]) {
      for (let i = 0, size; i < MAX_READINGS && (size = this.#addon.read(stream, this.#output.buffer)); i++) {
        const bytes = this.#output.slice(0, size);
        this.set(CONTROL.isPassingOutput, 1);
        if (stream) this.#noteErrors(bytes);
        else this.#options.onStdout(bytes);
      }
    }
    this.set(CONTROL.isPassingOutput, 0);
  }

  #noteErrors(bytes: Uint8Array): void {
    this.errors.write(bytes);
    this.#options.onStderr(bytes);
  }

  /** Ends the program and all that it started. The memory lasts until the next child is made. */
  stop(): void {
    this.#addon.stop();
    this.hasEnded = true;
    this.takeOutput();
  }
}
