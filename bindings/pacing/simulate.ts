/** Runs a workload through the core. */
import { createInstanceOn } from "../api/instance.ts";
import { DEFAULT_PLATFORM, WAIT_PLACES, type WaitPlace } from "../api/platform.ts";
import type { Surface } from "../api/surface.ts";
import { WINDOW_READERS, type WindowOptions } from "../api/window_info.ts";
import { type Build, CORE_BUILD } from "../core/build.ts";
import type { PresentMode } from "../core/generated/unions.ts";
import { allOptional, arrayOf, integer, object, oneOf, real, refuse, uint32 } from "../core/options.ts";
import { Recorder } from "./recorder.ts";
import type { PacingRun, RecordingOptions } from "./run.ts";
import { ACQUIRE_POINTS, type AcquirePoint, type LoopSettings, SimulatedLoop } from "./simulated_loop.ts";
import { MAX_FRAMES, RECORDING_READERS } from "./summarizer.ts";
import { MAX_COST_MS, readWorkload, recordedLength, type Workload } from "./workload.ts";

/** Some frames in a row, counted from 0. */
export interface FrameRange {
  /** The first of them. */
  readonly first: number;
  /** The last of them. */
  readonly last: number;
}

/** A display, a swapchain, and the frame loop that runs on them. */
export interface SimulationOptions extends WindowOptions, RecordingOptions {
  /** Any mode but the two shared ones. Default `"fifo"`. */
  readonly presentMode?: PresentMode;
  /** The fewest images to create. Default 3, or the nearest count that the platform allows. */
  readonly minImageCount?: number;
  /** Frame k starts once the GPU has finished frame k − `framesInFlight`. From 1 to 16; default 2. */
  readonly framesInFlight?: number;
  /** Whether a frame acquires its image before or after its CPU work. Default `"after-cpu"`. */
  readonly acquire?: AcquirePoint;
  /** Where a full queue makes the loop wait. The default is the platform's. */
  readonly waitIn?: WaitPlace;
  /** What each frame costs. Default 7 ms of CPU and 12 ms of GPU. */
  readonly workload?: Workload;
  /** How many frames to present, the warm-up included. The default is a recorded list's length, or else 4,000. */
  readonly frames?: number;
  /** A frame limiter: frames start no faster than this. Default none. */
  readonly limitFps?: number;
  /** Present-wait pacing: frame k starts once frame k − `presentWaitFrames` has been shown. Default none. */
  readonly presentWaitFrames?: number;
  /** Each frame submits its GPU work this long before its CPU work ends, so that the two overlap. Default 0. */
  readonly submitAheadMs?: number;
  /** The first frame starts this long after a vblank. Default 0. */
  readonly startMs?: number;
  /** `compositorLatencyMs` holds only while the loop is in these frames, at most 64 ranges. The default is all. */
  readonly composedFrames?: readonly FrameRange[];
}

/** The modes that queue images, in the order in which they are compared. */
export const QUEUEING_MODES: readonly PresentMode[] = [
  "fifo",
  "fifo-relaxed",
  "fifo-latest-ready",
  "mailbox",
  "immediate",
];

export const DEFAULT_FRAMES = 4000;
export const DEFAULT_IMAGE_COUNT = 3;
export const DEFAULT_FRAMES_IN_FLIGHT = 2;
export const MAX_FRAMES_IN_FLIGHT = 16;
export const LIMIT_FPS_RANGE = [0.01, 1e6] as const;

/** Few enough frames that even the slowest cannot use up the clock before `checkSpan` has looked. */
const FRAMES_PER_STEP = 256;
const NS_PER_DAY = 86_400e9;
/** The core's clock ends after 104 days. */
const MAX_DAYS = 100;

const readOptions = /* @__PURE__ */ object<SimulationOptions>({
  ...WINDOW_READERS,
  ...RECORDING_READERS,
  ...allOptional({
    presentMode: oneOf(QUEUEING_MODES),
    minImageCount: uint32,
    framesInFlight: integer(1, MAX_FRAMES_IN_FLIGHT),
    acquire: oneOf(ACQUIRE_POINTS),
    waitIn: oneOf(WAIT_PLACES),
    workload: readWorkload,
    frames: integer(1, MAX_FRAMES),
    limitFps: real(...LIMIT_FPS_RANGE),
    presentWaitFrames: integer(1, MAX_FRAMES_IN_FLIGHT),
    submitAheadMs: real(0, MAX_COST_MS),
    startMs: real(0, MAX_COST_MS),
    composedFrames: arrayOf(object<FrameRange>({ first: integer(0, MAX_FRAMES), last: integer(0, MAX_FRAMES) }), 64),
  }),
});

function defaultImageCount(surface: Surface, presentMode: PresentMode): number {
  const mode = surface.getPresentModes().includes(presentMode) ? presentMode : undefined;
  const { minImageCount, maxImageCount } = surface.getCapabilities();
  const wanted = Math.min(DEFAULT_IMAGE_COUNT, maxImageCount || Infinity);
  return Math.max(wanted, minImageCount, surface.getCapabilities(mode).minImageCount);
}

/** Refuses a run that will outlast the clock, as soon as its pace shows that. */
function checkSpan(elapsedNs: number, framesDone: number, frames: number): void {
  const mostFrames = Math.floor(framesDone * MAX_DAYS * NS_PER_DAY / elapsedNs);
  if (frames <= mostFrames) return;
  refuse("The number of frames", frames, `at most about ${mostFrames}, which take ${MAX_DAYS} simulated days`, true);
}

/** A simulation's run, with the settings that defaults and the platform decided. */
export interface Simulation {
  readonly run: PacingRun;
  readonly imageCount: number;
  readonly waitIn: WaitPlace;
}

/** Like `simulate`, on either build of the core. `onProgress` hears the share that is done, very often. */
export function runSimulation(
  options: SimulationOptions,
  build: Build,
  onProgress?: (share: number) => void,
): Simulation {
  const checked = readOptions(options, "options");
  const { presentMode = "fifo", workload = {}, framesInFlight = DEFAULT_FRAMES_IN_FLIGHT, warmupFrames = 0 } = checked;
  const { frames = recordedLength(workload) ?? DEFAULT_FRAMES, acquire, limitFps, presentWaitFrames } = checked;
  const { submitAheadMs, startMs = 0, composedFrames, compositorLatencyMs = 0 } = checked;
  if (warmupFrames >= frames) {
    refuse("The number of warm-up frames", warmupFrames, `below the ${frames} of the run`, true);
  }
  const waitIn = checked.waitIn ?? checked.platform?.waitIn ?? DEFAULT_PLATFORM.waitIn;
  const windowOptions = Object.fromEntries(Object.entries(checked).filter(([key]) => key in WINDOW_READERS));

  // The instance has a memory of its own and no timers, so the garbage collector is all that it needs.
  const instance = createInstanceOn(build);
  // The loop has one queue. Which family presents makes no difference to its pacing.
  const platform = { ...checked.platform, waitIn, presentQueueFamilies: [0] };
  const surface = instance.createSurface({ ...windowOptions, platform });
  const minImageCount = checked.minImageCount ?? defaultImageCount(surface, presentMode);
  const swapchain = instance.createDevice().createSwapchain({ surface, presentMode, minImageCount });
  const settings: LoopSettings = { workload, framesInFlight, acquire, limitFps, presentWaitFrames, submitAheadMs };
  instance.clock.advance(startMs);
  const recorder = new Recorder(surface.window, checked, { worksBeforeAcquire: acquire !== "before-cpu" });
  const loop = new SimulatedLoop(swapchain, settings, recorder.waits);
  recorder.collectWaits = () => loop.collectWaits();
  const switches = composedFrames?.flatMap(({ first, last }) => [first, last + 1]) ?? [];
  let wasComposed = true;
  while (loop.frameCount < frames) {
    const { frameCount: frame } = loop;
    const isComposed = composedFrames?.some(({ first, last }) => frame >= first && frame <= last) ?? true;
    if (isComposed !== wasComposed) {
      surface.window.setRefresh({ compositorLatencyMs: isComposed ? compositorLatencyMs : 0 });
    }
    wasComposed = isComposed;
    loop.runTo(Math.min(frame + FRAMES_PER_STEP, frames, ...switches.filter((next) => next > frame)));
    checkSpan(loop.nowNs, loop.frameCount, frames);
    onProgress?.(loop.frameCount / frames);
  }
  recorder.drain();
  return { run: recorder.finish(), imageCount: swapchain.images.length, waitIn };
}

/**
 * Runs a frame loop on the virtual clock, through the core's own acquire, submit and present. Each frame waits for
 * the fence of an earlier one, does its CPU work, acquires, submits its GPU work and presents. With
 * `acquire: "before-cpu"` it acquires first, so that its wait for an image is no part of its latency.
 *
 * @throws {ValidationError} If the platform lacks the mode or the image count, or the refresh rates are out of range.
 * @example
 * ```ts
 * import { simulate } from "swapchain-core/pacing";
 *
 * const { summary } = simulate({ refreshHz: 144, workload: { cpuMs: 3, gpuMs: 6, jitterMs: 1, seed: 7 } });
 * console.log(summary.displayedFps, summary.latencyMs.p99);
 * ```
 */
export function simulate(options: SimulationOptions = {}): PacingRun {
  return runSimulation(options, CORE_BUILD).run;
}
