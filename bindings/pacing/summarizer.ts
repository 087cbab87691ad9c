/** Turns a stream of frames into a `PacingRun`, in constant memory. */
import { NS_PER_MS } from "../api/time.ts";
import { SC_FRAME_OUTCOME_DROPPED, SC_FRAME_OUTCOME_SHOWN } from "../core/generated/constants.ts";
import { allOptional, integer, type Readers } from "../core/options.ts";
import { type FrameBatch, orNull } from "./batch.ts";
import { Distribution } from "./distribution.ts";
import { PackedTimeline } from "./packed_timeline.ts";
import { RepeatCounter } from "./repeats.ts";
import {
  type Freeze,
  type PacingRun,
  type PacingSummary,
  type RecordingOptions,
  type RunMarks,
  withTimeline,
} from "./run.ts";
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
  scoreToBeat = 0;

  offer(score: number, batch: FrameBatch, row: number): void {
    if (!(score > this.scoreToBeat)) return;
    this.entries.push({ score, frame: batch.toFrame(row) });
    this.entries.sort((a, b) => b.score - a.score).splice(WORST_FRAME_COUNT);
    if (this.entries.length === WORST_FRAME_COUNT) this.scoreToBeat = this.entries[WORST_FRAME_COUNT - 1].score;
  }
}

/** A loop may take a moment to start, and may let its queue run empty before it returns. */
const ALLOWED_GAP_MS = { start: 250, end: 100 };

const DURATIONS = ["latencyNs", "frameTimeNs", "displayIntervalNs", "animationErrorNs", "cpuNs", "gpuNs"] as const;

/** Collects the frames of one swapchain or window. */
export class Summarizer {
  private readonly warmupFrames: number;
  private readonly timelineFrames: number;
  private readonly timeline = new PackedTimeline();
  private frames = 0;
  private shownFrames = 0;
  private droppedFrames = 0;
  private tears = 0;
  private missedVblanks = 0;
  private readonly waitNs = new Float64Array(WAIT_REASONS.length);
  private readonly durations = DURATIONS.map((key) => ({ key, all: new Distribution(), worst: new WorstFrames() }));
  private readonly worstMisses = new WorstFrames();
  private readonly firstDrops = new WorstFrames();
  private readonly firstTears = new WorstFrames();
  private readonly repeats = new RepeatCounter();
  private readonly freezes: Freeze[] = [];
  private readonly steps = new Distribution();
  private readonly worstSteps = new WorstFrames();
  /** How far the animation and the screen have moved, over the pictures that know both. */
  private animatedNs = 0;
  private screenNs = 0;

  constructor({ warmupFrames = 0, timelineFrames = DEFAULT_TIMELINE_FRAMES }: RecordingOptions) {
    this.warmupFrames = warmupFrames;
    this.timelineFrames = timelineFrames;
  }

  /** Counts the first `count` rows of `batch`. */
  add(batch: FrameBatch, count: number): void {
    const from = Math.max(this.warmupFrames - batch.firstIndex, 0);
    if (from >= count) return;
    this.frames += count - from;
    for (let row = from; row < count && this.timeline.length < this.timelineFrames; row++) {
      this.timeline.push(batch.toFrame(row));
    }
    for (const { key, all, worst } of this.durations) {
      if (all.add(batch[key], from, count) <= worst.scoreToBeat) continue;
      for (let row = from; row < count; row++) worst.offer(Math.abs(batch[key][row]), batch, row);
    }
    this.countOutcomes(batch, from, count);
    if (batch.notes.length) this.countSteps(batch, from, count);
    const { reason, startNs, endNs } = batch.waits;
    for (let at = batch.firstWait[from], end = batch.firstWait[count]; at < end; at++) {
      this.waitNs[reason[at]] += endNs[at] - startNs[at];
    }
  }

  /** Counts a time with no new picture at one end of the run, if it is much longer than those between pictures. */
  addGap(at: Freeze["at"], gapNs: number, refreshHz: number): void {
    const [frameTimes, intervals] = ["frameTimeNs", "displayIntervalNs"]
      .map((name) => this.durations.find(({ key }) => key === name)!.all);
    if (at === "start" && this.warmupFrames || !(gapNs > intervals.meanNs + ALLOWED_GAP_MS[at] * NS_PER_MS)) return;
    for (const all of [frameTimes, intervals]) all.add(Float64Array.of(gapNs), 0, 1);
    const missedVblanks = Math.floor(gapNs * refreshHz / 1e9);
    this.missedVblanks += missedVblanks;
    this.repeats.add(missedVblanks, refreshHz);
    if (at === "end") this.screenNs += gapNs;
    this.freezes.push({ at, durationMs: gapNs / NS_PER_MS });
  }

  /** The run so far. */
  finish(display: PacingRun["display"], marks: RunMarks = {}): PacingRun {
    const lists = [
      ...this.durations.map(({ worst }) => worst),
      this.worstMisses,
      this.firstDrops,
      this.firstTears,
      this.worstSteps,
    ];
    const worst = new Map(lists.flatMap(({ entries }) => entries.map(({ frame }) => [frame.index, frame] as const)));
    return withTimeline({
      display,
      summary: this.summarize(),
      worstFrames: [...worst.values()].sort((a, b) => a.index - b.index),
      ...this.freezes.length && { freezes: this.freezes },
      ...display && { repeats: this.repeats.list(display.refreshHz) },
      ...marks,
    }, this.timeline);
  }

  private countSteps(batch: FrameBatch, from: number, until: number): void {
    const { animationStepNs, displayIntervalNs, notes } = batch;
    this.steps.add(animationStepNs, from, until);
    for (let row = from; row < until; row++) {
      this.worstSteps.offer(Math.abs(animationStepNs[row]), batch, row);
      if (Number.isNaN(animationStepNs[row] + displayIntervalNs[row]) || notes[row]?.hiddenMs) continue;
      this.animatedNs += animationStepNs[row];
      this.screenNs += displayIntervalNs[row];
    }
  }

  private countOutcomes(batch: FrameBatch, from: number, until: number): void {
    const { outcome, missedVblanks, tearLine, displayIntervalNs } = batch;
    for (let row = from; row < until; row++) {
      if (outcome[row] === SC_FRAME_OUTCOME_SHOWN) this.shownFrames++;
      if (outcome[row] === SC_FRAME_OUTCOME_DROPPED) {
        this.droppedFrames++;
        this.firstDrops.offer(1, batch, row);
      }
      if (missedVblanks[row] > 0) {
        this.missedVblanks += missedVblanks[row];
        this.repeats.add(
          missedVblanks[row],
          tearLine[row] < 0 ? 1e9 * (missedVblanks[row] + 1) / displayIntervalNs[row] : 0,
        );
        this.worstMisses.offer(missedVblanks[row], batch, row);
      }
      if (tearLine[row] >= 0) {
        this.tears++;
        this.firstTears.offer(1, batch, row);
      }
    }
  }

  private summarize(): PacingSummary {
    const [latency, frameTime, displayInterval, animationError, cpu, gpu] = this.durations.map(({ all }) =>
      all.summarize()
    );
    const waitMs = WAIT_REASONS.map((reason, at) => [reason, this.waitNs[at] / (this.frames || 1) / NS_PER_MS]);
    return {
      frames: this.frames,
      shownFrames: this.shownFrames,
      droppedFrames: this.droppedFrames,
      tears: this.tears,
      missedVblanks: this.missedVblanks,
      renderedFps: perSecond(frameTime.statistics.mean),
      displayedFps: perSecond(displayInterval.statistics.mean),
      onePercentLowFps: perSecond(displayInterval.slowestMeanMs),
      latencyMs: latency.statistics,
      frameTimeMs: frameTime.statistics,
      displayIntervalMs: displayInterval.statistics,
      animationErrorMs: animationError.statistics,
      cpuMs: cpu.statistics,
      gpuMs: gpu.statistics,
      waitMs: Object.fromEntries(waitMs),
      ...this.steps.meanNs >= 0 && this.screenNs > 0 &&
        { animationSpeed: this.animatedNs / this.screenNs, animationStepMs: this.steps.summarize().statistics },
    };
  }
}

const perSecond = (intervalMs: number | null): number | null => orNull(1000 / (intervalMs ?? NaN));
