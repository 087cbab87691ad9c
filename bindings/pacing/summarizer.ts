/** Turns a stream of frames into a `PacingRun`, in constant memory. */
import { NS_PER_MS } from "../api/time.ts";
import { SC_FRAME_OUTCOME_DROPPED, SC_FRAME_OUTCOME_SHOWN } from "../core/generated/constants.ts";
import { allOptional, integer, type Readers } from "../core/options.ts";
import { Distribution } from "./distribution.ts";
import type { PacingRun, PacingSummary, RecordingOptions } from "./run.ts";
import { type FrameSample, orNull } from "./sample.ts";
import { type TimelineFrame, WAIT_REASONS } from "./timeline.ts";

export const MAX_FRAMES = 1e9;
export const MAX_TIMELINE_FRAMES = 1e6;
export const DEFAULT_TIMELINE_FRAMES = 10_000;
export const WORST_FRAME_COUNT = 5;

export const RECORDING_READERS: Readers<RecordingOptions> = /* @__PURE__ */ allOptional<Required<RecordingOptions>>({
  warmupFrames: integer(0, MAX_FRAMES),
  timelineFrames: integer(0, MAX_TIMELINE_FRAMES),
});

/** The frames with the highest scores above zero; of equals, the earliest. */
class WorstFrames {
  readonly entries: { score: number; frame: TimelineFrame }[] = [];
  private scoreToBeat = Number.MIN_VALUE;

  offer(score: number, sample: FrameSample): void {
    if (score > this.scoreToBeat) this.keep(score, sample);
  }

  private keep(score: number, sample: FrameSample): void {
    this.entries.push({ score, frame: sample.toFrame() });
    this.entries.sort((a, b) => b.score - a.score).splice(WORST_FRAME_COUNT);
    if (this.entries.length === WORST_FRAME_COUNT) this.scoreToBeat = this.entries[WORST_FRAME_COUNT - 1].score;
  }
}

/** Collects the frames of one swapchain or window. */
export class Summarizer {
  private readonly warmupFrames: number;
  private readonly timelineFrames: number;
  private readonly timeline: TimelineFrame[] = [];
  private frames = 0;
  private shownFrames = 0;
  private droppedFrames = 0;
  private tears = 0;
  private missedVblanks = 0;
  private readonly waitNs = new Float64Array(WAIT_REASONS.length);
  private readonly latency = new Distribution();
  private readonly frameTime = new Distribution();
  private readonly displayInterval = new Distribution();
  private readonly animationError = new Distribution();
  private readonly cpu = new Distribution();
  private readonly gpu = new Distribution();
  private readonly worst = {
    latency: new WorstFrames(),
    frameTime: new WorstFrames(),
    displayInterval: new WorstFrames(),
    animationError: new WorstFrames(),
    missedVblanks: new WorstFrames(),
    dropped: new WorstFrames(),
    torn: new WorstFrames(),
  };

  constructor({ warmupFrames = 0, timelineFrames = DEFAULT_TIMELINE_FRAMES }: RecordingOptions) {
    this.warmupFrames = warmupFrames;
    this.timelineFrames = timelineFrames;
  }

  /** Counts a frame. `sample` may be reused afterwards. */
  add(sample: FrameSample): void {
    if (sample.index < this.warmupFrames) return;
    if (this.frames++ < this.timelineFrames) this.timeline.push(sample.toFrame());
    this.frameTime.add(sample.frameTimeNs);
    this.worst.frameTime.offer(sample.frameTimeNs, sample);
    this.cpu.add(sample.cpuNs);
    this.gpu.add(sample.gpuNs);
    const { waits, waitCount } = sample;
    for (let at = 0; at < waitCount; at++) this.waitNs[waits.reason(at)] += waits.endNs(at) - waits.startNs(at);
    if (sample.outcome === SC_FRAME_OUTCOME_SHOWN) this.addPicture(sample);
    else if (sample.outcome === SC_FRAME_OUTCOME_DROPPED) {
      this.droppedFrames++;
      this.worst.dropped.offer(1, sample);
    }
  }

  /** The run so far. */
  finish(display: PacingRun["display"]): PacingRun {
    const worst = Object.values(this.worst).flatMap(({ entries }) => entries.map(({ frame }) => frame));
    const worstFrames = [...new Map(worst.map((frame) => [frame.index, frame])).values()];
    return {
      display,
      summary: this.summarize(),
      timeline: this.timeline,
      worstFrames: worstFrames.sort((a, b) => a.index - b.index),
    };
  }

  private addPicture(sample: FrameSample): void {
    const { worst } = this;
    const judderNs = Math.abs(sample.animationErrorNs);
    this.shownFrames++;
    this.latency.add(sample.latencyNs);
    worst.latency.offer(sample.latencyNs, sample);
    this.displayInterval.add(sample.displayIntervalNs);
    worst.displayInterval.offer(sample.displayIntervalNs, sample);
    this.animationError.add(judderNs);
    worst.animationError.offer(judderNs, sample);
    if (sample.missedVblanks > 0) {
      this.missedVblanks += sample.missedVblanks;
      worst.missedVblanks.offer(sample.missedVblanks, sample);
    }
    if (sample.tearLine >= 0) {
      this.tears++;
      worst.torn.offer(1, sample);
    }
  }

  private summarize(): PacingSummary {
    const frameTimeMs = this.frameTime.summarize().statistics;
    const { statistics: displayIntervalMs, slowestMeanMs } = this.displayInterval.summarize();
    const waitMs = WAIT_REASONS.map((reason, at) => [reason, this.waitNs[at] / (this.frames || 1) / NS_PER_MS]);
    return {
      frames: this.frames,
      shownFrames: this.shownFrames,
      droppedFrames: this.droppedFrames,
      tears: this.tears,
      missedVblanks: this.missedVblanks,
      renderedFps: perSecond(frameTimeMs.mean),
      displayedFps: perSecond(displayIntervalMs.mean),
      onePercentLowFps: perSecond(slowestMeanMs),
      latencyMs: this.latency.summarize().statistics,
      frameTimeMs,
      displayIntervalMs,
      animationErrorMs: this.animationError.summarize().statistics,
      cpuMs: this.cpu.summarize().statistics,
      gpuMs: this.gpu.summarize().statistics,
      waitMs: Object.fromEntries(waitMs),
    };
  }
}

const perSecond = (intervalMs: number | null): number | null => orNull(1000 / (intervalMs ?? NaN));
