/** The pacing figures of a capture. */
import { object } from "../core/options.ts";
import type { PacingRun, PacingSummary, RecordingOptions } from "../pacing/run.ts";
import { RECORDING_READERS, Summarizer } from "../pacing/summarizer.ts";
import { knownFigures } from "../pacing/summary_table.ts";
import type { FrameStream, SwapchainIdentity } from "./frames.ts";
import { CAPTURE_READERS, type CaptureOptions, type CaptureReading, readCapture } from "./read.ts";
import type { CaptureContent } from "./source.ts";

/** The figures that a capture can tell. It records no scanline, and some formats no display at all. */
export interface CapturedFigures
  extends Omit<PacingSummary, "shownFrames" | "droppedFrames" | "tears" | "missedVblanks" | "waitMs"> {
  /** Frames that reached the screen; null if the file does not say. */
  readonly shownFrames: number | null;
  /** Frames that a newer one replaced; null if the file does not list them. */
  readonly droppedFrames: number | null;
  /** Refreshes that showed nothing new. Only Chrome's trace has them. */
  readonly missedVblanks?: number;
}

/** One swapchain of one process. */
export interface CapturedSwapchain extends SwapchainIdentity {
  /** How Windows showed its frames, in order of appearance. */
  readonly presentModes: readonly string[];
  /** How many of its frames a driver generated. They count as displayed, but not as rendered. */
  readonly generatedFrames: number;
  /** What the capture tells. */
  readonly figures: CapturedFigures;
  /** The same as a run, for `assertPacing`, `formatReport` and `formatTrace`. Counts that it cannot tell are 0. */
  readonly run: PacingRun;
}

/** What a capture holds. */
export interface CaptureAnalysis extends CaptureReading {
  /** The swapchains that were asked for, the one with the most frames first. Never empty. */
  readonly swapchains: readonly CapturedSwapchain[];
}

/** How to read a capture, and which of its frames to count and keep. */
export interface AnalysisOptions extends CaptureOptions, RecordingOptions {}

const readOptions = /* @__PURE__ */ object<AnalysisOptions>({ ...CAPTURE_READERS, ...RECORDING_READERS });

function toSwapchain(stream: FrameStream<Summarizer>): CapturedSwapchain {
  const { notes, sink } = stream;
  const display = stream.hasVblanks ? { refreshHz: stream.refreshHz!, height: 0 } : null;
  if (display) sink.addGap("end", stream.endGapNs, display.refreshHz);
  const run = sink.finish(display, notes.length ? { notes } : {});
  const figures = { ...knownFigures(run), ...stream.omitsDrops && { droppedFrames: null } } as CapturedFigures;
  return {
    ...stream.identity,
    presentModes: stream.presentModes,
    generatedFrames: stream.generatedCount,
    figures,
    run,
  };
}

/** Like `analyzeCapture`. `onSwapchain` hears of each swapchain before memory is spent on it. */
export function runAnalysis(
  content: CaptureContent,
  options: AnalysisOptions,
  onSwapchain?: () => void,
): CaptureAnalysis {
  const checked = readOptions(options, "options");
  const { streams, ...reading } = readCapture(content, checked, () => (onSwapchain?.(), new Summarizer(checked)));
  const swapchains = streams.map(toSwapchain);
  return { ...reading, swapchains: swapchains.sort((a, b) => b.figures.frames - a.figures.frames) };
}

/**
 * Summarises a capture of PresentMon, OCAT, FrameView, CapFrameX, MangoHud, Fraps or Android's SurfaceFlinger,
 * Chrome's performance trace, or a table or list of frame times.
 *
 * @throws {CaptureError} If the file is none of those, or is faulty or ambiguous. The message says where and why.
 * @example
 * ```ts
 * import { analyzeCapture } from "swapchain-core/captures";
 *
 * const { format, swapchains } = analyzeCapture("Frame, Time (ms)\n1, 0\n2, 20\n3, 40\n");
 * console.log(format, swapchains[0].figures.renderedFps); // fraps 50
 * ```
 */
export function analyzeCapture(content: CaptureContent, options: AnalysisOptions = {}): CaptureAnalysis {
  return runAnalysis(content, options);
}
