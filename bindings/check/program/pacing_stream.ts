/**
 * Takes a run's frames and waits from the engine's thread to the main one, which would otherwise be idle, and counts
 * them there. Doing that between the engine's calls would take as long as all else that `run` adds to a frame.
 */
import type { SimulatedWindow } from "../../api/window.ts";
import { PAGE_BYTES } from "../../core/backend.ts";
import type { WaitListener } from "../../core/core.ts";
import { WHOLE_COMMAND_NAMES } from "../../core/generated/whole_device/commands.ts";
import { op, sharedMemory, writeModule } from "../../host/wasm_writer.ts";
import { drainQueue } from "../../pacing/drain.ts";
import type { PacingRun, RecordingOptions } from "../../pacing/run.ts";
import { type Outset, readOutset, Tally, waitReasons } from "../../pacing/tally.ts";

/** A stretch of a recording, in memory that the two threads share. It is used again once it has been read. */
export interface PacingPiece {
  readonly outset: Outset;
  /** In order of time. A wait is a command's number, a start and an end. A frame is `FRAME` and an `ScFrameEvent`. */
  readonly records: Float64Array;
  /** When the loop ended. Only the last piece has this. */
  readonly endNs?: number;
}

const FRAME = -Infinity;
const BYTES = Float64Array.BYTES_PER_ELEMENT;
/** Of an event, a tally reads the eight doubles that it starts with, and the three words after those. */
const [WAIT_LENGTH, FRAME_LENGTH] = [3, 11];
/**
 * The memory starts with these words: the address of the next record, the last at which any still fits the piece, and
 * how many pieces have been sent and not read.
 */
const [NEXT, LAST, UNREAD] = [0, 1, 2];
/** The pieces follow the first page. Sending one costs as much as 20 frames do. */
const [PIECE_COUNT, PIECE_BYTES] = [4, 8 * PAGE_BYTES];
const PAGES = 1 + PIECE_COUNT * PIECE_BYTES / PAGE_BYTES;

/** The core's import `waited`. In JavaScript, each call would box its two times. */
function compileWaited(): WebAssembly.Module {
  const [command, startNs, endNs, at] = [0, 1, 2, 3];
  const body = [
    op.set(at, op.loadI32(4 * NEXT)),
    op.storeF64(0, op.toF64(op.get(command)), op.get(at)),
    op.storeF64(BYTES, op.get(startNs), op.get(at)),
    op.storeF64(2 * BYTES, op.get(endNs), op.get(at)),
    op.storeI32(4 * NEXT, op.addI32(op.get(at), op.i32(WAIT_LENGTH * BYTES))),
    op.returnIf(op.isLessI32(op.loadI32(4 * LAST), op.loadI32(4 * NEXT)), op.call(0)),
  ];
  return new WebAssembly.Module(writeModule({
    from: "",
    imports: [{ name: "flush", signature: "v" }],
    otherImports: { memory: sharedMemory(PAGES) },
    functions: [{ name: "waited", signature: "vidd", locals: "i", body }],
  }));
}

/** The engine's side. */
export class PacingWriter {
  /** To be given to the core in place of its import of this name. */
  readonly waited: WaitListener;
  readonly #send: (piece: PacingPiece) => void;
  readonly #doubles: Float64Array;
  readonly #words: Uint32Array;
  #sentCount = 0;
  #subject: { window: SimulatedWindow; outset: Outset } | undefined;

  constructor(send: (piece: PacingPiece) => void) {
    const memory = new WebAssembly.Memory({ initial: PAGES, maximum: PAGES, shared: true });
    this.#send = send;
    this.#doubles = new Float64Array(memory.buffer);
    this.#words = new Uint32Array(memory.buffer);
    this.#startPiece();
    const { exports } = new WebAssembly.Instance(compileWaited(), { "": { memory, flush: () => this.#flush() } });
    this.waited = exports.waited as WaitListener;
  }

  /** Starts recording `window`. */
  attach(window: SimulatedWindow): void {
    const { core, core: { memory } } = window;
    this.#subject = { window, outset: readOutset(window) };
    core.observeFrames(window.handle, (event) => this.#addFrame(memory.doubles, memory.words, event >>> 3));
    // The host announces some waits of native threads itself.
    core.observeWaits(this.waited);
  }

  /** Sends the last piece. With `drains`, the frames that are still queued are shown first. */
  finish(drains: boolean): void {
    if (!this.#subject) return;
    const { window } = this.#subject;
    const endNs = window.core.exports.scGetTime();
    if (drains) drainQueue(window);
    this.#flush(endNs);
  }

  #addFrame(fromDoubles: Float64Array, fromWords: Uint32Array, from: number): void {
    const doubles = this.#doubles, words = this.#words;
    const to = (words[NEXT] >>> 3) + 1;
    doubles[to - 1] = FRAME;
    // A loop takes twice as long.
    doubles[to] = fromDoubles[from];
    doubles[to + 1] = fromDoubles[from + 1];
    doubles[to + 2] = fromDoubles[from + 2];
    doubles[to + 3] = fromDoubles[from + 3];
    doubles[to + 4] = fromDoubles[from + 4];
    doubles[to + 5] = fromDoubles[from + 5];
    doubles[to + 6] = fromDoubles[from + 6];
    doubles[to + 7] = fromDoubles[from + 7];
    words[2 * to + 16] = fromWords[2 * from + 16];
    words[2 * to + 17] = fromWords[2 * from + 17];
    words[2 * to + 18] = fromWords[2 * from + 18];
    if ((words[NEXT] += FRAME_LENGTH * BYTES) > words[LAST]) this.#flush();
  }

  get #pieceStart(): number {
    return PAGE_BYTES + this.#sentCount % PIECE_COUNT * PIECE_BYTES;
  }

  #startPiece(): void {
    const counts = new Int32Array(this.#words.buffer);
    while (Atomics.load(counts, UNREAD) === PIECE_COUNT) Atomics.wait(counts, UNREAD, PIECE_COUNT);
    counts[NEXT] = this.#pieceStart;
    counts[LAST] = this.#pieceStart + PIECE_BYTES - FRAME_LENGTH * BYTES;
  }

  #flush(endNs?: number): void {
    const records = this.#doubles.subarray(this.#pieceStart / BYTES, this.#words[NEXT] / BYTES);
    this.#sentCount++;
    Atomics.add(this.#words, UNREAD, 1);
    this.#send({ outset: this.#subject!.outset, records, endNs });
    this.#startPiece();
  }
}

/** The main thread's side. */
export class PacingReader {
  /** Exists once the last piece has been read. */
  run: PacingRun | undefined;
  readonly #options: RecordingOptions;
  readonly #reasons = waitReasons(WHOLE_COMMAND_NAMES);
  #tally: Tally | undefined;

  constructor(options: RecordingOptions) {
    this.#options = options;
  }

  read({ outset, records, endNs }: PacingPiece): void {
    const tally = this.#tally ??= new Tally(outset, this.#options, { loadsFirst: true });
    const words = new Uint32Array(records.buffer, records.byteOffset);
    for (let at = 0; at < records.length;) {
      const isFrame = records[at] === FRAME;
      if (isFrame) tally.addFrame(records, words, at + 1);
      else tally.waits.add(this.#reasons[records[at]], records[at + 1], records[at + 2]);
      at += isFrame ? FRAME_LENGTH : WAIT_LENGTH;
    }
    const counts = new Int32Array(records.buffer);
    Atomics.sub(counts, UNREAD, 1);
    Atomics.notify(counts, UNREAD);
    if (endNs !== undefined) this.run = tally.finish(endNs);
  }
}
