/** Runs one guess at the settings on some frames of a capture, and scores it. */
import { type FrameRange, simulate } from "../../pacing/simulate.ts";
import { type Recording, sliceRecording } from "../recording.ts";
import { toWorkload } from "../replay.ts";
import { mean } from "../statistics.ts";
import { holdJitterMs } from "./clues.ts";
import { type FittedSettings, rounded, toSimulation } from "./settings.ts";
import { cut, keyFiguresOf, select, tolerancesOf, type Track, trackOfCapture, trackOfModel } from "./track.ts";

/** The model starts with empty queues, and the capture does not. */
const MAX_WARMUP_FRAMES = 16;
const MIN_TELLING_FRAMES = 12;
const MAX_COMPOSITOR_LATENCY_MS = 1000;

/** Each setting must earn its place by this much of a tolerance. */
const COST_OF_A_SETTING = 0.04;

/** Those that could be bent to fit noise must earn more. */
const DEARER_SETTINGS: Readonly<Record<string, number>> = {
  acquire: 0.1,
  startMs: 0.25,
  gpuMs: 0.3,
  limitFps: 0.5,
  minRefreshHz: 0.3,
};

/** A guess, with the compositor's delay that suits it best. */
export interface Scored {
  readonly settings: FittedSettings;
  /** How far its figures are from the capture's, as a sum of shares of their tolerances. */
  readonly error: number;
  /** The error, and a price for what is complicated or unlikely. */
  readonly cost: number;
}

/** The frames of a capture that passed the compositor. */
export interface Composition {
  readonly ranges: readonly FrameRange[];
  /** Some did and some did not. */
  readonly isPartial: boolean;
}

/** Scores guesses against some frames of a capture. */
export class Trials {
  readonly recording: Recording;
  readonly isFromStart: boolean;
  readonly captured: Track;
  private readonly warmupFrames: number;
  private readonly known = new Map<string, Scored>();

  /** Tries guesses on the frames of `whole` from `from` to before `until`. */
  constructor(
    whole: Recording,
    private readonly composition: Composition,
    private readonly from: number,
    until: number,
  ) {
    const recording = this.recording = sliceRecording(whole, from, until);
    this.isFromStart = from === 0;
    const track = trackOfCapture(recording.stream.sink);
    this.warmupFrames = Math.min(MAX_WARMUP_FRAMES, Math.floor(track.latencyMs.length / 4));
    this.captured = cut(track, this.warmupFrames);
  }

  /** The score of `guess`, whose compositor delay is fitted anew. */
  score({ compositorLatencyMs: _delay, ...guess }: FittedSettings): Scored {
    const given = Object.entries(guess).filter(([, value]) => value !== undefined).sort();
    const key = JSON.stringify(given);
    if (!this.known.has(key)) this.known.set(key, this.run(Object.fromEntries(given)));
    return this.known.get(key)!;
  }

  private run(guess: FittedSettings): Scored {
    const { captured, recording } = this;
    const workload = toWorkload(recording, guess);
    const run = simulate({ ...toSimulation(guess, workload), timelineFrames: workload.cpuMs.length });
    const model = cut(trackOfModel(run.timeline), this.warmupFrames);
    const [wanted, got] = [keyFiguresOf(captured), keyFiguresOf(model)];
    const tolerances = tolerancesOf(wanted);
    const share = (differenceMs: number): number => Math.abs(differenceMs) / tolerances.meanLatencyMs;

    // The delay only adds to the times at which frames are seen, so it needs no search.
    const [delayedMs, directMs] = [true, false].map((isDelayed) =>
      mean(this.part(captured, isDelayed).latencyMs) - mean(this.part(model, isDelayed).latencyMs)
    );
    const fittedMs = rounded(Math.min(Math.max(delayedMs || 0, 0), MAX_COMPOSITOR_LATENCY_MS));
    const delayMs = share(fittedMs) > COST_OF_A_SETTING ? fittedMs : 0;
    const { hasGpuEnds } = recording.stream;
    const error = [
      Math.abs(got.renderedFps - wanted.renderedFps) / tolerances.renderedFps,
      Math.abs(got.displayedFps - wanted.displayedFps) / tolerances.displayedFps,
      share(delayedMs - delayMs),
      share(directMs),
      // These tell a deep queue from a slow compositor, and vsync from a steady pace without it.
      hasGpuEnds ? share(mean(model.renderMs) - mean(captured.renderMs)) / 2 : 0,
      hasGpuEnds ? 4 * share(holdJitterMs(this.telling(model)) - holdJitterMs(this.telling(captured))) : 0,
    ].reduce((sum, part) => sum + (part || 0), 0);

    // A compositor holds a frame for about one refresh, and without one there is no reason for a delay.
    const periodMs = guess.minRefreshHz || !guess.refreshHz ? 1000 / wanted.displayedFps : 1000 / guess.refreshHz;
    const oddDelay = (this.composition.ranges.length ? 0.3 * Math.abs(delayMs - periodMs) : delayMs) / periodMs;
    // Time in present that is replayed stays the same in a what-if, so waits are better explained than replayed.
    const replayed = workload.presentMs ? mean(workload.presentMs) * wanted.renderedFps / 1000 : 0;
    const complexity = Object.keys(guess).reduce((sum, key) => sum + (DEARER_SETTINGS[key] ?? COST_OF_A_SETTING), 0);
    const cost = error + (oddDelay || 0) + 3 * (replayed || 0) + complexity;
    return { settings: delayMs ? { ...guess, compositorLatencyMs: delayMs } : guess, error, cost };
  }

  /** The frames of `track` to which the compositor's delay applies, or the others. */
  private part(track: Track, isDelayed: boolean): Track {
    const { isPartial, ranges } = this.composition;
    const isComposed = (frame: number): boolean =>
      !isPartial || ranges.some(({ first, last }) => frame >= first && frame <= last);
    return select(track, (at) => isComposed(this.from + this.warmupFrames + at) === isDelayed);
  }

  /** The frames that show the application's own mode. Under a compositor, every mode waits for the display. */
  telling(track: Track): Track {
    const direct = this.part(track, false);
    return direct.latencyMs.length >= MIN_TELLING_FRAMES ? direct : track;
  }
}
