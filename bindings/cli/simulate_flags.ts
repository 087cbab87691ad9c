/** The flags of `simulate`, and the options that they stand for. */
import { type Command, InvalidArgumentError, Option } from "commander";
import { WAIT_PLACES, type WaitPlace } from "../api/platform.ts";
import type { ValidationError } from "../core/errors.ts";
import type { PresentMode } from "../core/generated/unions.ts";
import * as simulation from "../pacing/simulate.ts";
import { ACQUIRE_POINTS, type AcquirePoint } from "../pacing/simulated_loop.ts";
import { MAX_FRAMES } from "../pacing/summarizer.ts";
import * as workloads from "../pacing/workload.ts";
import { REFRESH_HZ_RANGE } from "../platforms/platform_check.ts";
import { openSource } from "./captures/lines.ts";
import { readWorkloadFile } from "./captures/workload_file.ts";
import { integerFlag, listFlag, numberFlag } from "./flag_values.ts";
import { findSpelling } from "./names.ts";
import { framesToKeep, type OutputFlags, warnAbout } from "./pacing_output.ts";

/** The values of the flags. */
export interface SimulateFlags extends OutputFlags {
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
  readonly jitterMs?: number;
  readonly seed: number;
  readonly spikeEvery?: number;
  readonly spikeCpuMs?: number;
  readonly spikeGpuMs?: number;
  readonly workload?: string;
  readonly app?: string;
  readonly swapchain?: string;
  readonly frames?: number;
  readonly warmupFrames?: number;
  readonly json?: boolean;
  readonly timeline?: boolean;
}

/** Takes a list, and Vulkan's spellings: FIFO_RELAXED, VK_PRESENT_MODE_MAILBOX_KHR. */
function modesFlag(text: string, earlier: readonly PresentMode[] = []): PresentMode[] {
  const modes = text.split(",").map((name) => {
    const mode = findSpelling(simulation.QUEUEING_MODES, name.trim().replace(/^(vk.?)?present.?mode|(khr|ext)$/gi, ""));
    if (!mode) throw new InvalidArgumentError(`It must be one of ${simulation.QUEUEING_MODES.join(", ")}.`);
    return mode;
  });
  return [...new Set([...earlier, ...modes])];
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
    .option("--platform <name>", "a preset, all, a platform file or a vulkaninfo dump; may be repeated", listFlag)
    .option("--refresh-hz <rate>", "the display's refresh rate", rateFlag, 60)
    .option("--min-refresh-hz <rate>", "variable refresh, from this rate up to --refresh-hz", rateFlag)
    .option("--no-low-framerate-compensation", "do not space out repeats of frames slower than that")
    .option(
      "--compositor-latency-ms <ms>",
      "time from a vblank until its frame is seen",
      numberFlag(0, MAX_COMPOSITOR_LATENCY_MS),
    );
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
  const file = new Option("--workload <file>", "replay a PresentMon capture or a list of frame times");
  command.optionsGroup("Workload:")
    .option("--cpu-ms <ms>", `CPU time per frame (default: ${workloads.DEFAULT_CPU_MS})`, timeFlag)
    .option("--gpu-ms <ms>", `GPU time per frame (default: ${workloads.DEFAULT_GPU_MS})`, timeFlag)
    .option("--jitter-ms <ms>", "move each time by up to this much either way", timeFlag)
    .option("--seed <number>", "seed of the jitter", integerFlag(0, 0xffffffff), workloads.DEFAULT_SEED)
    .option("--spike-every <count>", "make every such frame slow", integerFlag(1, MAX_FRAMES))
    .option("--spike-cpu-ms <ms>", "extra CPU time of a slow frame", timeFlag)
    .option("--spike-gpu-ms <ms>", "extra GPU time of a slow frame", timeFlag)
    .addOption(file.conflicts("cpuMs"))
    .option("--app <name>", "the capture's application, or its process id")
    .option("--swapchain <address>", "the capture's swapchain");
}

/** Adds the flags that say what to simulate. */
export function addSimulationFlags(command: Command): Command {
  for (const add of [addSwapchainFlags, addLoopFlags, addWorkloadFlags]) add(command);
  return command;
}

function toCosts({ workload: path, app, swapchain, cpuMs, gpuMs }: SimulateFlags): workloads.Workload {
  if (path === undefined) {
    if (app !== undefined || swapchain !== undefined) throw new Error("--app and --swapchain need --workload.");
    return { cpuMs: cpuMs ?? workloads.DEFAULT_CPU_MS, gpuMs: gpuMs ?? workloads.DEFAULT_GPU_MS };
  }
  const costs = readWorkloadFile(openSource(path), { app, swapchain, warn: warnAbout(path) });
  return { cpuMs: costs.cpuMs, gpuMs: gpuMs ?? (costs.gpuMs.length ? costs.gpuMs : 0) };
}

function toSpikes({ spikeEvery, spikeCpuMs, spikeGpuMs }: SimulateFlags): workloads.Spikes | undefined {
  if ((spikeEvery === undefined) !== ((spikeCpuMs ?? spikeGpuMs) === undefined)) {
    throw new Error("Spikes need --spike-every together with --spike-cpu-ms or --spike-gpu-ms.");
  }
  return spikeEvery === undefined ? undefined : { everyFrames: spikeEvery, cpuMs: spikeCpuMs, gpuMs: spikeGpuMs };
}

/** What every run has in common: all but the mode and the platform. */
export function toOptions(flags: SimulateFlags): simulation.SimulationOptions {
  const { waitIn, refreshHz, minRefreshHz, lowFramerateCompensation, compositorLatencyMs } = flags;
  const { acquire, framesInFlight, limitFps, frames, warmupFrames, jitterMs, seed } = flags;
  if (minRefreshHz !== undefined && minRefreshHz > refreshHz) {
    throw new Error(`--min-refresh-hz is ${minRefreshHz}; it must be at most --refresh-hz, which is ${refreshHz}.`);
  }
  return {
    ...{ waitIn, refreshHz, minRefreshHz, lowFramerateCompensation, compositorLatencyMs },
    ...{ acquire, framesInFlight, limitFps, frames, warmupFrames },
    minImageCount: flags.images,
    presentWaitFrames: flags.presentWait,
    workload: { spikes: toSpikes(flags), jitterMs, seed, ...toCosts(flags) },
    timelineFrames: flags.timeline ? flags.timelineFrames : framesToKeep(flags),
  };
}

/** A platform's refusal of a swapchain, in terms of the flag that caused it and without the advice for programs. */
export function describeRefusal({ violations: [{ message, vuid }] }: ValidationError): string {
  const [, member, fault] = /pCreateInfo->(minImageCount|presentMode) (is .*?\.) /.exec(message) ?? [];
  return member ? `${member === "presentMode" ? "--mode" : "--images"} ${fault} [${vuid}]` : message;
}
