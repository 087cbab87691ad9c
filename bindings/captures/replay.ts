/** Makes a workload of a capture. */
import { allOptional, object, oneOf, real } from "../core/options.ts";
import { MAX_COST_MS } from "../pacing/workload.ts";
import { CAPTURE_READERS, type CaptureOptions, type CaptureReading } from "./read.ts";
import { readRecording, type RecordedFrames, type Recording } from "./recording.ts";
import { type CaptureContent, CaptureError } from "./source.ts";

/** Where GPU times come from: the time that the GPU was `"busy"`, or the moments of `"completion"` of its work. */
export type GpuSource = "busy" | "completion";
export const GPU_SOURCES: readonly GpuSource[] = ["busy", "completion"];

/** How the times of a capture become the costs of its frames. */
export interface ReplaySettings {
  /** Default `"busy"`, which gives 0 where the capture has no such column. */
  readonly gpuFrom?: GpuSource;
  /** Each frame's time in present is replayed up to this much. The rest was waiting. Default 0. */
  readonly replayPresentMs?: number;
  /** This much of each recorded CPU time was waiting, and is left out. Default 0. */
  readonly hiddenWaitMs?: number;
}

/** How to read a capture, and how to replay it. */
export interface ReplayOptions extends CaptureOptions, ReplaySettings {}

/** The costs of a capture's frames, which `simulate` takes as its `workload`. */
export interface RecordedWorkload {
  /** The CPU time of each frame. */
  readonly cpuMs: readonly number[];
  /** The GPU time of each frame, or 0 if the capture has none. */
  readonly gpuMs: readonly number[] | 0;
  /** The time that each present call takes, or 0. */
  readonly presentMs: readonly number[] | 0;
}

/** A capture as a workload. */
export interface CaptureReplay extends CaptureReading {
  /** What each frame costs. */
  readonly workload: RecordedWorkload;
}

const toCost = (timeMs: number): number => Math.min(Math.max(timeMs || 0, 0), MAX_COST_MS);

/** The GPU is taken to start a frame once it is presented and the frame before is done. */
function timesFromCompletion({ presentedMs, gpuDoneMs }: RecordedFrames): number[] {
  // The frame before the first is outside the capture. Had the GPU been busy with it, it would be with the first too.
  let freeMs = Math.min(gpuDoneMs[0], 2 * gpuDoneMs[0] - (gpuDoneMs[1] ?? Infinity));
  return gpuDoneMs.map((doneMs, at) => {
    const startMs = Math.max(presentedMs[at], freeMs);
    freeMs = Math.max(freeMs, doneMs);
    return toCost(doneMs - startMs);
  });
}

/** The workload of `recording`. */
export function toWorkload({ fileName, stream }: Recording, settings: ReplaySettings): RecordedWorkload {
  const { gpuFrom = "busy", replayPresentMs = 0, hiddenWaitMs = 0 } = settings;
  const frames = stream.sink;
  if (gpuFrom === "completion" && !stream.hasGpuEnds) {
    throw new CaptureError(`${fileName} does not say when GPU work ended, so --gpu-from completion does not apply.`);
  }
  const busyMs = (): number[] | 0 => frames.gpuMs.some(Number.isFinite) ? frames.gpuMs.map(toCost) : 0;
  return {
    cpuMs: frames.cpuMs.map((timeMs) => toCost(timeMs - hiddenWaitMs)),
    gpuMs: gpuFrom === "completion" ? timesFromCompletion(frames) : busyMs(),
    presentMs: replayPresentMs ? frames.presentMs.map((timeMs) => Math.min(timeMs, replayPresentMs)) : 0,
  };
}

const readOptions = /* @__PURE__ */ object<ReplayOptions>({
  ...CAPTURE_READERS,
  ...allOptional({
    gpuFrom: oneOf(GPU_SOURCES),
    replayPresentMs: real(0, MAX_COST_MS),
    hiddenWaitMs: real(0, MAX_COST_MS),
  }),
});

/**
 * Reads what each frame of a capture cost. Of several swapchains it takes the one with the most frames, other than
 * the compositor's.
 *
 * @throws {CaptureError} If the file is faulty or ambiguous. The message says where and why.
 * @example
 * ```ts
 * import { replayCapture } from "swapchain-core/captures";
 * import { simulate } from "swapchain-core/pacing";
 *
 * const { workload } = replayCapture("cpuMs,gpuMs\n4,20\n4,21\n");
 * console.log(simulate({ workload, frames: 600, refreshHz: 144 }).summary.displayedFps);
 * ```
 */
export function replayCapture(content: CaptureContent, options: ReplayOptions = {}): CaptureReplay {
  const checked = readOptions(options, "options");
  const recording = readRecording(content, checked);
  const { format, columns, notes } = recording;
  return { format, columns, notes, workload: toWorkload(recording, checked) };
}
