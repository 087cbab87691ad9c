/** A timeline as bare numbers, which take a quarter of the memory of objects. */
import { OUTCOMES } from "../api/frame_event.ts";
import { type TimelineFrame, type Wait, WAIT_NUMBERS, WAIT_REASONS } from "./timeline.ts";

/** Frames in order, held in any form. An array is one. */
export interface Frames extends Iterable<TimelineFrame> {
  readonly length: number;
  at(position: number): TimelineFrame | undefined;
}

/** The fields that every frame has between `outcome` and `waits`. Each is a number or null. */
export const NUMBER_FIELDS = [
  "cpuStartMs",
  "acquiredMs",
  "submittedMs",
  "presentedMs",
  "gpuDoneMs",
  "endedMs",
  "cpuMs",
  "gpuMs",
  "frameTimeMs",
  "latencyMs",
  "displayIntervalMs",
  "animationErrorMs",
  "vblank",
  "missedVblanks",
  "tearLine",
  "imageIndex",
] as const;

/** The fields that only some frames have. */
const OPTIONAL_FIELDS = [
  "delayedBy",
  "makesUpFor",
  "animationTimeMs",
  "animationStepMs",
  "idleRefreshes",
  "hiddenMs",
] as const;

const CHUNK_LENGTH = 1 << 13;
/** NaN is taken: a capture leaves times that it does not know as that. */
const NULL = -Infinity;

export class PackedTimeline implements Frames {
  private readonly chunks: Float64Array[] = [];
  /** Where each frame's numbers start, and where the last one's end. */
  private readonly starts = [0];
  private readonly extras = new Map<number, Partial<TimelineFrame>>();
  private position = 0;

  get length(): number {
    return this.starts.length - 1;
  }

  push(frame: TimelineFrame): void {
    const { starts, extras } = this;
    for (const key of OPTIONAL_FIELDS) {
      if (key in frame) extras.set(this.length, { ...extras.get(this.length), [key]: frame[key] });
    }
    this.position = starts[this.length];
    this.write(frame.index);
    this.write(OUTCOMES.indexOf(frame.outcome));
    for (const key of NUMBER_FIELDS) this.write(frame[key] ?? NULL);
    for (const { reason, startMs, endMs } of frame.waits) {
      this.write(WAIT_NUMBERS[reason]);
      this.write(startMs);
      this.write(endMs);
    }
    starts.push(this.position);
  }

  /** A new object each time. `position` is not negative. */
  at(position: number): TimelineFrame | undefined {
    const { starts, extras } = this;
    if (!(position >= 0 && position < this.length)) return undefined;
    this.position = starts[position];
    const waits: Wait[] = [];
    // In the order of NUMBER_FIELDS. A literal is made several times as fast as an object that grows.
    const frame: TimelineFrame = {
      index: this.read(),
      outcome: OUTCOMES[this.read()],
      cpuStartMs: this.read(),
      acquiredMs: this.read(),
      submittedMs: this.read(),
      presentedMs: this.read(),
      gpuDoneMs: this.read(),
      endedMs: this.read(),
      cpuMs: this.read(),
      gpuMs: this.read(),
      frameTimeMs: this.readOrNull(),
      latencyMs: this.readOrNull(),
      displayIntervalMs: this.readOrNull(),
      animationErrorMs: this.readOrNull(),
      vblank: this.readOrNull(),
      missedVblanks: this.read(),
      tearLine: this.readOrNull(),
      imageIndex: this.readOrNull(),
      waits,
    };
    while (this.position < starts[position + 1]) {
      waits.push({ reason: WAIT_REASONS[this.read()], startMs: this.read(), endMs: this.read() });
    }
    return Object.assign(frame, extras.get(position));
  }

  *[Symbol.iterator](): Generator<TimelineFrame> {
    for (let position = 0; position < this.length; position++) yield this.at(position)!;
  }

  private write(value: number): void {
    const chunk = this.chunks[Math.floor(this.position / CHUNK_LENGTH)] ??= new Float64Array(CHUNK_LENGTH);
    chunk[this.position++ % CHUNK_LENGTH] = value;
  }

  private readOrNull(): number | null {
    const value = this.read();
    return value === NULL ? null : value;
  }

  private read(): number {
    return this.chunks[Math.floor(this.position / CHUNK_LENGTH)][this.position++ % CHUNK_LENGTH];
  }
}
