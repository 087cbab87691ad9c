/**
 * Reads Android's `dumpsys SurfaceFlinger --latency LAYER`: the refresh period, and then for each of the last 127 frames
 * the time at which it was to be shown (by default, when it was queued), when it was shown, and when its GPU work
 * ended. All are nanoseconds. Scripts poll it, so dumps follow each other and overlap.
 */
import { describe } from "../core/options.ts";
import { isBlank } from "./cells.ts";
import { type Found, type FrameSink, type FrameStream, type LineReader, MAX_CAPTURED_MS } from "./frames.ts";
import { type CaptureRequest, openOnlyStream, Reading } from "./frames.ts";
import type { Line } from "./lines.ts";
import { CaptureError } from "./source.ts";
import { NS_PER_UNIT } from "./units.ts";

const PERIOD = /^\s*([2-9]\d{6}|[1-9]\d{7,8}|1000000000)[\s,;]*$/;
const TIMES = /^\s*(-?\d{1,19})[\s,;]+(-?\d{1,19})[\s,;]+(-?\d{1,19})[\s,;]*$/;

/** INT64_MAX stands for a fence that has not signalled yet. */
const PENDING = 2n ** 63n - 1n;
const MAX_STEP_NS = MAX_CAPTURED_MS * NS_PER_UNIT.ms;
const FRAMES_IN_FULL_DUMP = 120;

const isKnown = (timeNs: bigint): boolean => timeNs > 0n && timeNs < PENDING;

interface Times {
  readonly queued: bigint;
  readonly shown: bigint;
  readonly ready: bigint;
}

/** Takes the lines of one or more dumps of one layer. */
export class SurfaceFlingerReader<Sink extends FrameSink> implements LineReader<Sink> {
  private readonly reading = new Reading();
  private stream: FrameStream<Sink> | undefined;
  private periodNs = 0;
  private previous: Times | undefined;
  /** The frames of the current dump. */
  private dump: Times[] = [];
  /** Whether `dump` starts where the dump does. */
  private isNewDump = true;
  private gapCount = 0;

  private constructor(private readonly request: CaptureRequest<Sink>) {}

  /** A reader, if `line` is the first of a dump. */
  static from<Sink extends FrameSink>(
    line: string,
    request: CaptureRequest<Sink>,
  ): SurfaceFlingerReader<Sink> | undefined {
    const isFirst = PERIOD.test(line) || TIMES.exec(line)?.slice(1).every((digits) => digits.length > 9);
    return isFirst ? new SurfaceFlingerReader(request) : undefined;
  }

  take({ text, number, isCut }: Line): void {
    const [, periodNs] = PERIOD.exec(text) ?? [];
    if (periodNs) {
      this.periodNs = Number(periodNs);
      return this.endDump();
    }
    const [desired, shown, ready] = TIMES.exec(text)?.slice(1).map(BigInt) ?? [];
    if (shown === undefined) {
      if (isBlank(text)) return;
      if (!isCut && /^[\d\s.,;E+]*$/.test(text)) {
        throw new CaptureError(`it is ${describe(text)}; a SurfaceFlinger dump has three whole numbers on a line.`);
      }
      return this.request.warn(`line ${number} is no row of three times, and was left out.`);
    }
    if (!isKnown(shown)) return;
    // An application that sets its own presentation times may ask for one that has nothing to do with its present.
    const queued = [desired, ready].find((timeNs) => isKnown(timeNs) && timeNs < shown) ?? shown - 1n;
    if (this.dump.push({ queued, shown, ready }) > 2 * FRAMES_IN_FULL_DUMP) this.addFrames();
  }

  finish(): Found<Sink> {
    const { fileName, warn } = this.request;
    this.endDump();
    const { stream } = this;
    if (!stream?.frameCount) {
      throw new CaptureError(
        `${fileName} starts like dumpsys SurfaceFlinger --latency, but has fewer than two frames. Pass it the ` +
          'exact name of a layer from dumpsys SurfaceFlinger --list. If this is a list of frame times, head it "ns".',
      );
    }
    if (this.gapCount) {
      warn(`${this.gapCount} of its dumps do not overlap the one before; the time between is left out.`);
    }
    stream.omitsDrops = true;
    stream.syncedCount = stream.frameCount;
    stream.refreshHz = this.periodNs ? NS_PER_UNIT.s / this.periodNs : undefined;
    return {
      format: "surfaceflinger",
      columns: ["desired present", "actual present", "frame ready"],
      streams: [stream],
    };
  }

  private endDump(): void {
    const { dump, previous } = this;
    // A dump that was cleared just before, and has not filled up since, has lost no frame.
    if (previous && dump.length >= FRAMES_IN_FULL_DUMP && this.isNewDump && dump[0].shown > previous.shown) {
      const stepNs = Number(dump[0].shown - previous.shown);
      const usualNs = Number(dump.at(-1)!.shown - dump[0].shown) / (dump.length - 1);
      if (stepNs > 1.5 * usualNs) [this.previous, this.gapCount] = [undefined, this.gapCount + 1];
    }
    this.addFrames();
    this.isNewDump = true;
  }

  private addFrames(): void {
    const { reading } = this;
    this.isNewDump = false;
    for (const times of this.dump.splice(0)) {
      const { previous } = this;
      if (previous && times.shown <= previous.shown) continue;
      this.previous = times;
      if (!previous) continue;
      reading.intervalNs = Number(times.shown - previous.shown);
      reading.untilDisplayedNs = Number(times.shown - times.queued);
      reading.stepNs = reading.frameTimeNs = reading.cpuNs = Math.max(Number(times.queued - previous.queued), 0);
      if (Math.max(reading.intervalNs, reading.untilDisplayedNs, reading.stepNs) > MAX_STEP_NS) {
        this.request.warn("a frame is more than a day from the one before, and was left out.");
        continue;
      }
      const isReady = isKnown(times.ready) && times.ready <= times.shown && times.ready >= times.queued;
      reading.untilRenderedNs = isReady ? Number(times.ready - times.queued) : NaN;
      this.stream ??= Object.assign(openOnlyStream(this.request), { hasFirstInterval: true });
      this.stream.add(reading);
    }
  }
}
