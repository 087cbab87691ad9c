/** Fits the model to the first half of a capture, and checks it on the second. */
import type { PresentMode } from "../../core/generated/unions.ts";
import { object } from "../../core/options.ts";
import { orNull } from "../../pacing/batch.ts";
import type { PacingSummary } from "../../pacing/run.ts";
import { type FrameRange, simulate, type SimulationOptions } from "../../pacing/simulate.ts";
import { MAX_COMPOSITION_SWITCHES } from "../presentmon_rows.ts";
import { CAPTURE_READERS, type CaptureOptions, type CaptureReading } from "../read.ts";
import { readRecording, type RecordedStream, type Recording } from "../recording.ts";
import { toWorkload } from "../replay.ts";
import { type CaptureContent, CaptureError } from "../source.ts";
import { mean } from "../statistics.ts";
import { search } from "./search.ts";
import { type FittedSettings, toSimulation } from "./settings.ts";
import { cut, type KeyFigures, keyFiguresOf, tolerancesOf, type Track, trackOfCapture } from "./track.ts";
import { Trials } from "./trial.ts";

const MIN_FRAMES = 16;

/** The search tries some hundred simulations, so of a long first half it takes the end. */
const MAX_SEARCHED_FRAMES = 1000;

/** The compositor's delay needs only one. */
const MAX_FITTED_FRAMES = 100_000;

/** One figure of a capture beside the model's. All are null if the capture does not tell it. */
export interface FigureCheck {
  /** As measured. */
  readonly capture: number | null;
  /** As simulated. */
  readonly model: number | null;
  /** The model's less the capture's. */
  readonly difference: number | null;
  /** The largest difference of a good fit: 2 % of a rate, or a quarter of the mean time between pictures. */
  readonly tolerance: number | null;
}

/** Some frames of a capture beside the same frames of the model. */
export interface FitCheck {
  /** Presents per second. */
  readonly renderedFps: FigureCheck;
  /** New pictures per second. */
  readonly displayedFps: FigureCheck;
  /** From the start of a frame's CPU work to the screen. */
  readonly meanLatencyMs: FigureCheck;
}

/** A model of a capture, and how well it does. */
export interface CaptureFit extends CaptureReading {
  /** What the fit decided. */
  readonly settings: FittedSettings;
  /** The same with the capture's workload, for `simulate`. Change some to ask what if. */
  readonly options: SimulationOptions;
  /** The frames that the fit did not see. */
  readonly secondHalf: FitCheck;
  /** All frames. */
  readonly whole: FitCheck;
  /** Whether each figure of the second half is within its tolerance. */
  readonly isGood: boolean;
  /** What the capture could not show, and what follows from that for a what-if. */
  readonly caveats: readonly string[];
}

/** The frames that Windows composed. A capture that goes back and forth often counts as composed throughout. */
function composedRanges({ compositionSwitches: switches, frameCount }: RecordedStream): FrameRange[] {
  if (switches.length > MAX_COMPOSITION_SWITCHES) return [{ first: 0, last: frameCount - 1 }];
  return switches.flatMap((first, at) => at % 2 ? [] : { first, last: (switches[at + 1] ?? frameCount) - 1 })
    .filter(({ first, last }) => first <= last);
}

/** The modes that the application's own settings allow. */
function askedModesOf({ syncedCount, tearingCount, frameCount }: RecordedStream, isComposed: boolean): PresentMode[] {
  if (syncedCount > frameCount / 2) return ["fifo"];
  if (isComposed) return ["mailbox"];
  return tearingCount > frameCount / 2 ? ["immediate"] : ["mailbox", "immediate"];
}

function compare(captured: Track, { renderedFps, displayedFps, latencyMs }: PacingSummary): FitCheck {
  const wanted = keyFiguresOf(captured);
  const got = { renderedFps, displayedFps, meanLatencyMs: latencyMs.mean };
  const check = (key: keyof KeyFigures): FigureCheck => {
    const capture = orNull(wanted[key]);
    const model = capture === null ? null : got[key];
    const difference = model === null ? null : model - wanted[key];
    return { capture, model, difference, tolerance: orNull(tolerancesOf(wanted)[key]) };
  };
  return {
    renderedFps: check("renderedFps"),
    displayedFps: check("displayedFps"),
    meanLatencyMs: check("meanLatencyMs"),
  };
}

/** Whether a figure is within its tolerance, or is one that the capture does not tell. */
export const isWithin = ({ capture, difference, tolerance }: FigureCheck): boolean =>
  capture === null || tolerance === null || (difference !== null && Math.abs(difference) <= tolerance);

function listCaveats({ stream }: Recording, settings: FittedSettings, limiterFps?: number): string[] {
  const { sink, generatedCount, omitsDrops, refreshHz } = stream;
  const hasDisplay = sink.latencyMs.some(Number.isFinite);
  const cpuFps = 1000 / (mean(sink.cpuMs) - (settings.hiddenWaitMs ?? 0));
  const hidesSleep = limiterFps !== undefined && cpuFps < 1.25 * limiterFps;
  const ceiling = `No what-if can exceed ${cpuFps.toFixed(0)} fps unless --cpu-ms gives the real work.`;
  const followsDisplay = settings.presentMode === "fifo" && cpuFps < 1.5 * settings.refreshHz!;
  return [
    !hasDisplay && "The file has no display times, so only the rendered rate is reproduced.",
    hasDisplay && !settings.refreshHz &&
    "Frames did not wait for the display, so its refresh rate is unknown. Give --refresh-hz in a what-if.",
    settings.minRefreshHz && "The display seems to have had a variable refresh rate. Its range is a guess.",
    hidesSleep && `A limiter seems to hold ${limiterFps} fps, and its sleep is recorded as CPU time. ${ceiling}`,
    !hidesSleep && (settings.hiddenWaitMs || followsDisplay) &&
    `The recorded CPU times may include waiting for the display. ${ceiling}`,
    settings.gpuMs && "The GPU seems to have waited for the display, so its real work may be less than --gpu-ms.",
    generatedCount && "The model has no frame generation. Only the application's own frames are replayed.",
    omitsDrops && !refreshHz && "Dropped frames are missing from the file, so they are not replayed.",
  ].filter((caveat) => typeof caveat === "string");
}

/** Like `fitCapture`, for a file that has been read. */
export function fitRecording(recording: Recording): CaptureFit {
  const { fileName, format, columns, notes, stream } = recording;
  const frames = stream.sink.cpuMs.length;
  if (frames < MIN_FRAMES) {
    throw new CaptureError(`${fileName} has ${frames} frames; a fit needs at least ${MIN_FRAMES}.`);
  }
  const half = Math.floor(frames / 2);
  // Like the workload, the path that Windows chose for each frame is replayed, and not predicted.
  const composed = composedRanges(stream);
  const isComposed = composed.some(({ first, last }) => first === 0 && last === stream.frameCount - 1);
  const composition = { ranges: composed, isPartial: composed.length > 0 && !isComposed };
  const trialsOn = (count: number): Trials => new Trials(recording, composition, Math.max(half - count, 0), half);
  const found = search(trialsOn(MAX_SEARCHED_FRAMES), askedModesOf(stream, isComposed));
  const fitted = trialsOn(MAX_FITTED_FRAMES).score(found.settings).settings;
  const settings = composition.isPartial && fitted.compositorLatencyMs
    ? { ...fitted, composedFrames: composed }
    : fitted;

  const options = toSimulation(settings, toWorkload(recording, settings));
  const captured = trackOfCapture(stream.sink);
  const [whole, secondHalf] = [0, half].map((warmupFrames) =>
    compare(cut(captured, warmupFrames), simulate({ ...options, warmupFrames, timelineFrames: 0 }).summary)
  );
  const isGood = Object.values(secondHalf).every(isWithin);
  const caveats = listCaveats(recording, settings, found.limiterFps);
  return { format, columns, notes, settings, options, secondHalf, whole, isGood, caveats };
}

const readOptions = /* @__PURE__ */ object<CaptureOptions>(CAPTURE_READERS);

/**
 * Finds the present mode, refresh rate, queue depth, limiter and compositor delay under which the model, given a
 * capture's CPU and GPU times, behaves as the capture did. It fits them to the first half, and checks on the second.
 *
 * @throws {CaptureError} If the file is faulty or ambiguous, or has fewer than 16 frames.
 * @example
 * ```ts
 * import { fitCapture } from "swapchain-core/captures";
 * import { simulate } from "swapchain-core/pacing";
 *
 * const header = "Application,MsBetweenPresents,MsInPresentAPI,MsUntilDisplayed\n";
 * const { settings, options, isGood } = fitCapture(header + "game.exe,20,16,36\n".repeat(200));
 * console.log(settings.presentMode, settings.refreshHz, isGood); // fifo 50 true
 * console.log(simulate({ ...options, refreshHz: 144 }).summary.latencyMs.mean);
 * ```
 */
export function fitCapture(content: CaptureContent, options: CaptureOptions = {}): CaptureFit {
  return fitRecording(readRecording(content, readOptions(options, "options")));
}
