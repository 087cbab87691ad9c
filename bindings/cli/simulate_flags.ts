/** The flags of `simulate`, and the options that they stand for. */
import { type Command, InvalidArgumentError, Option } from "commander";
import { WAIT_PLACES, type WaitPlace } from "../api/platform.ts";
import type { Recording } from "../captures/recording.ts";
import { GPU_SOURCES, type ReplaySettings, toWorkload } from "../captures/replay.ts";
import type { ValidationError } from "../core/errors.ts";
import type { PresentMode } from "../core/generated/unions.ts";
import type { FrameRange } from "../pacing/simulate.ts";
import * as simulation from "../pacing/simulate.ts";
import { ACQUIRE_POINTS, type AcquirePoint } from "../pacing/simulated_loop.ts";
import { MAX_FRAMES } from "../pacing/summarizer.ts";
import * as workloads from "../pacing/workload.ts";
import { REFRESH_HZ_RANGE } from "../platforms/platform_check.ts";
import { addCaptureFlags, CAPTURE_KEYS, type CaptureFlags } from "./capture_file.ts";
import { flagOf, integerFlag, listFlag, numberFlag } from "./flag_values.ts";
import { findSpelling } from "./names.ts";
import { framesToKeep, type OutputFlags } from "./pacing_output.ts";

/** The values of the flags. */
export interface SimulateFlags extends OutputFlags, CaptureFlags, ReplaySettings {
  readonly mode?: readonly PresentMode[];
  readonly images?: number;
  readonly waitIn?: WaitPlace;
  readonly platform?: readonly string[];
  readonly refreshHz: number;
  readonly minRefreshHz?: number;
  readonly lowFramerateCompensation: boolean;
  readonly compositorLatencyMs?: number;
  readonly acquire?: AcquirePoint;
  readonly framesInFlight: number;
  readonly limitFps?: number;
  readonly presentWait?: number;
  readonly cpuMs?: number;
  readonly gpuMs?: number;
  readonly presentMs?: number;
  readonly submitAheadMs?: number;
  readonly startMs?: number;
  readonly composedFrames?: readonly FrameRange[];
  readonly jitterMs?: number;
  readonly seed: number;
  readonly spikeEvery?: number;
  readonly spikeCpuMs?: number;
  readonly spikeGpuMs?: number;
  readonly workload?: string;
  readonly like?: string;
  readonly frames?: number;
  readonly warmupFrames?: number;
  readonly json?: boolean;
  readonly timeline?: boolean;
}

/** The values of the flags that always have one. */
export const DEFAULT_FLAGS = {
  refreshHz: 60,
  lowFramerateCompensation: true,
  framesInFlight: simulation.DEFAULT_FRAMES_IN_FLIGHT,
  seed: workloads.DEFAULT_SEED,
};

/** Takes a list, and Vulkan's spellings: FIFO_RELAXED, VK_PRESENT_MODE_MAILBOX_KHR. */
function modesFlag(text: string, earlier: readonly PresentMode[] = []): PresentMode[] {
  const modes = text.split(",").map((name) => {
    const mode = findSpelling(simulation.QUEUEING_MODES, name.trim().replace(/^(vk.?)?present.?mode|(khr|ext)$/gi, ""));
    if (!mode) throw new InvalidArgumentError(`It must be one of ${simulation.QUEUEING_MODES.join(", ")}.`);
    return mode;
  });
  return [...new Set([...earlier, ...modes])];
}

function rangesFlag(text: string): FrameRange[] {
  return text.split(",").map((range) => {
    const [, first, last = first] = /^\s*(\d{1,9})(?:\s*-\s*(\d{1,9}))?\s*$/.exec(range) ?? [];
    if (Number(first) <= Number(last)) return { first: Number(first), last: Number(last) };
    throw new InvalidArgumentError("It must be ranges of frames, counted from 0, as in 0-124,300-499.");
  });
}

/** The core's limit. */
const MAX_COMPOSITOR_LATENCY_MS = 10_000;

const timeFlag = numberFlag(0, workloads.MAX_COST_MS);
const rateFlag = numberFlag(...REFRESH_HZ_RANGE);
const depthFlag = integerFlag(1, simulation.MAX_FRAMES_IN_FLIGHT);

function addSwapchainFlags(command: Command): void {
  const waitIn = new Option(
    "--wait-in <place>",
    "where a full queue makes the loop wait; the platform decides otherwise",
  );
  command.optionsGroup("Swapchain and display:")
    .option(
      "--mode <modes>",
      `${simulation.QUEUEING_MODES.join(", ")} or a list; may be repeated (default: all of them)`,
      modesFlag,
    )
    .option("--images <count>", `images to ask for (default: ${simulation.DEFAULT_IMAGE_COUNT})`, integerFlag(1, 256))
    .addOption(waitIn.choices(WAIT_PLACES))
    .option("--platform <name>", "a preset, all, or a file that `platforms` reads; may be repeated", listFlag)
    .option("--refresh-hz <rate>", "the display's refresh rate", rateFlag, DEFAULT_FLAGS.refreshHz)
    .option("--min-refresh-hz <rate>", "variable refresh, from this rate up to --refresh-hz", rateFlag)
    .option("--no-low-framerate-compensation", "do not space out repeats of frames slower than that")
    .option(
      "--compositor-latency-ms <ms>",
      "time from a vblank until its frame is seen",
      numberFlag(0, MAX_COMPOSITOR_LATENCY_MS),
    )
    .option("--composed-frames <ranges>", "only these frames pass the compositor, as in 0-124,300-499", rangesFlag);
}

function addLoopFlags(command: Command): void {
  const presentWait = new Option("--present-wait [count]", "start a frame once the one this many before it is shown");
  const acquire = new Option("--acquire <when>", "when a frame acquires its image (default: after-cpu)");
  command.optionsGroup("Frame loop:")
    .addOption(acquire.choices(ACQUIRE_POINTS))
    .option(
      "--frames-in-flight <count>",
      "frames that the CPU may be ahead",
      depthFlag,
      simulation.DEFAULT_FRAMES_IN_FLIGHT,
    )
    .option("--submit-ahead-ms <ms>", "submit the GPU work this long before the CPU work ends", timeFlag)
    .option("--start-ms <ms>", "start the first frame this long after a vblank", timeFlag)
    .option("--limit-fps <rate>", "start frames no faster than this", numberFlag(...simulation.LIMIT_FPS_RANGE))
    .addOption(presentWait.preset("1").argParser(depthFlag))
    .option(
      "--frames <count>",
      `frames to run (default: ${simulation.DEFAULT_FRAMES}, or all of --workload)`,
      integerFlag(1, MAX_FRAMES),
    )
    .option("--warmup-frames <count>", "leave this many of them out of the figures", integerFlag(0, MAX_FRAMES));
}

function addWorkloadFlags(command: Command): void {
  command.optionsGroup("Workload:")
    .option("--cpu-ms <ms>", `CPU time per frame (default: ${workloads.DEFAULT_CPU_MS})`, timeFlag)
    .option("--gpu-ms <ms>", `GPU time per frame (default: ${workloads.DEFAULT_GPU_MS})`, timeFlag)
    .option("--present-ms <ms>", "time that each present call takes (default: 0)", timeFlag)
    .option("--jitter-ms <ms>", "move each time by up to this much either way", timeFlag)
    .option("--seed <number>", "seed of the jitter", integerFlag(0, 0xffffffff), workloads.DEFAULT_SEED)
    .option("--spike-every <count>", "make every such frame slow", integerFlag(1, MAX_FRAMES))
    .option("--spike-cpu-ms <ms>", "extra CPU time of a slow frame", timeFlag)
    .option("--spike-gpu-ms <ms>", "extra GPU time of a slow frame", timeFlag);
}

function addReplayFlags(command: Command): void {
  const like = new Option("--like <capture>", "find the flags that reproduce a capture; other flags add a what-if");
  const gpuFrom = new Option("--gpu-from <source>", "which of its columns give GPU times (default: busy)");
  command.optionsGroup("Replaying a capture:")
    .option("--workload <file>", "replay a capture, or a table or list of frame times")
    .addOption(like.conflicts("workload"));
  addCaptureFlags(command)
    .addOption(gpuFrom.choices(GPU_SOURCES))
    .option("--replay-present-ms <ms>", "replay each frame's time in present, up to this much", timeFlag)
    .option("--hidden-wait-ms <ms>", "leave this much out of each CPU time, as waiting", timeFlag);
}

/** Adds the flags that say what to simulate. */
export function addSimulationFlags(command: Command): Command {
  for (const add of [addSwapchainFlags, addLoopFlags, addWorkloadFlags, addReplayFlags]) add(command);
  return command;
}

const REPLAY_KEYS = [...CAPTURE_KEYS, "gpuFrom", "replayPresentMs", "hiddenWaitMs"] as const;

/** A constant that is given replaces what the capture has. */
function toCosts(flags: SimulateFlags, recording?: Recording): workloads.Workload {
  const stray = recording ? undefined : REPLAY_KEYS.find((key) => flags[key] !== undefined);
  if (stray) throw new Error(`Flags that say how to read a capture, such as ${flagOf(stray)}, need --workload.`);
  const costs = recording
    ? toWorkload(recording, flags)
    : { cpuMs: workloads.DEFAULT_CPU_MS, gpuMs: workloads.DEFAULT_GPU_MS, presentMs: 0 };
  const { cpuMs = costs.cpuMs, gpuMs = costs.gpuMs, presentMs = costs.presentMs } = flags;
  return { cpuMs, gpuMs, presentMs };
}

function toSpikes({ spikeEvery, spikeCpuMs, spikeGpuMs }: SimulateFlags): workloads.Spikes | undefined {
  if ((spikeEvery === undefined) !== ((spikeCpuMs ?? spikeGpuMs) === undefined)) {
    throw new Error("Spikes need --spike-every together with --spike-cpu-ms or --spike-gpu-ms.");
  }
  return spikeEvery === undefined ? undefined : { everyFrames: spikeEvery, cpuMs: spikeCpuMs, gpuMs: spikeGpuMs };
}

/** What every run has in common: all but the mode and the platform. */
export function toOptions(flags: SimulateFlags, recording?: Recording): simulation.SimulationOptions {
  const { waitIn, refreshHz, minRefreshHz, lowFramerateCompensation, compositorLatencyMs } = flags;
  const { acquire, framesInFlight, limitFps, warmupFrames, jitterMs, seed } = flags;
  const { submitAheadMs, startMs, composedFrames, frames = recording?.stream.sink.cpuMs.length } = flags;
  if (minRefreshHz !== undefined && minRefreshHz > refreshHz) {
    throw new Error(`--min-refresh-hz is ${minRefreshHz}; it must be at most --refresh-hz, which is ${refreshHz}.`);
  }
  return {
    ...{ waitIn, refreshHz, minRefreshHz, lowFramerateCompensation, compositorLatencyMs },
    ...{ acquire, framesInFlight, limitFps, submitAheadMs, startMs, composedFrames, frames, warmupFrames },
    minImageCount: flags.images,
    presentWaitFrames: flags.presentWait,
    workload: { spikes: toSpikes(flags), jitterMs, seed, ...toCosts(flags, recording) },
    timelineFrames: flags.timeline ? flags.timelineFrames : framesToKeep(flags),
  };
}

const FLAG_OF_FIELD: Record<string, string> = {
  "pCreateInfo->minImageCount": "--images",
  "pCreateInfo->presentMode": "--mode",
};

/** A platform's refusal of a swapchain, in terms of the flag that caused it and without the advice for programs. */
export function describeRefusal({ violations: [{ field, value, allowed, message, vuid }] }: ValidationError): string {
  const flag = FLAG_OF_FIELD[field];
  return flag ? `${flag} is ${value}; it must be ${allowed}. [${vuid}]` : message;
}
