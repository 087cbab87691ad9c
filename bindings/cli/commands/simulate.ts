/** `swapchain-core simulate`: a frame loop through the core, in each present mode. */
import { type Command, Option } from "commander";
import { basename } from "node:path";
import { DEFAULT_PLATFORM, type Platform } from "../../api/platform.ts";
import { ValidationError } from "../../core/errors.ts";
import type { PresentMode } from "../../core/generated/unions.ts";
import { QUEUEING_MODES, runSimulation, type Simulation, type SimulationOptions } from "../../pacing/simulate.ts";
import type { Column } from "../../pacing/summary_table.ts";
import { loadRecording } from "../capture_file.ts";
import * as output from "../pacing_output.ts";
import { platformPaths, resolvePlatformList } from "../platform_flag.ts";
import { Progress } from "../progress.ts";
import { addSimulationFlags, describeRefusal, type SimulateFlags, toOptions } from "../simulate_flags.ts";
import { printable } from "../../core/plain_text.ts";

interface Plan {
  readonly platform: Platform;
  readonly mode: PresentMode;
  /** Unique among the plans. */
  readonly name: string;
}

type Result = Plan & Simulation;

function plan(flags: SimulateFlags): Plan[] {
  const platforms = flags.platform === undefined ? [DEFAULT_PLATFORM] : resolvePlatformList(flags.platform);
  return platforms.flatMap((platform) => {
    const prefix = platforms.length > 1 ? `${platform.name} ` : "";
    const modes = flags.mode ?? QUEUEING_MODES.filter((mode) => platform.presentModes.includes(mode));
    return modes.map((mode) => ({ platform, mode, name: prefix + mode }));
  });
}

/** Runs each plan. One that its platform refuses is left out with a note, unless none is left. */
function runAll(plans: readonly Plan[], options: SimulationOptions): Result[] {
  const progress = new Progress();
  const refusals: [name: string, reason: string][] = [];
  const results = plans.flatMap((one, at) => {
    try {
      const onProgress = (share: number): void => progress.update(one.name, (at + share) / plans.length);
      return { ...one, ...runSimulation({ ...options, platform: one.platform, presentMode: one.mode }, onProgress) };
    } catch (error) {
      if (!(error instanceof ValidationError)) throw error;
      refusals.push([one.name, describeRefusal(error)]);
      return [];
    } finally {
      progress.clear();
    }
  });
  if (!results.length) throw new Error(refusals[0]?.[1] ?? "The platform has no present mode that queues images.");
  for (const [name, reason] of refusals) {
    console.error(printable(`note: ${name} is left out: ${reason}`));
  }
  return results;
}

const countFrames = (count: number): string => `${count} frame${count === 1 ? "" : "s"}`;

/** The settings in words, in two lines. */
function describeSettings(
  flags: SimulateFlags,
  { workload = {} }: SimulationOptions,
  results: readonly Result[],
): string {
  const { refreshHz, minRefreshHz, framesInFlight, limitFps, presentWait, jitterMs, warmupFrames } = flags;
  const shared = (
    read: (result: Result) => string | number,
    words: (value: string | number) => string,
  ): string | false => results.every((result) => read(result) === read(results[0])) && words(read(results[0]));
  const { spikes } = workload;
  const display = [
    flags.platform !== undefined && shared((result) => result.platform.name, String),
    minRefreshHz ? `${minRefreshHz} to ${refreshHz} Hz` : `${refreshHz} Hz`,
    !!minRefreshHz && !flags.lowFramerateCompensation && "no low-frame-rate compensation",
    flags.compositorLatencyMs && `${flags.compositorLatencyMs} ms in the compositor`,
    shared((result) => result.imageCount, (count) => `${count} images`),
    `${countFrames(framesInFlight)} in flight`,
    shared((result) => result.waitIn, (place) => place === "gpu" ? "waiting on the GPU" : `waiting in ${place}`),
    `acquiring ${flags.acquire === "before-cpu" ? "before" : "after"} the CPU work`,
    limitFps && `limited to ${limitFps} fps`,
    presentWait && `present wait ${presentWait} back`,
  ];
  const work = [
    `${countFrames(results[0].run.summary.frames)}${warmupFrames ? ` after ${warmupFrames} of warm-up` : ""}`,
    flags.workload === undefined ? `${workload.cpuMs} ms CPU` : `replayed from ${basename(flags.workload)}`,
    typeof workload.gpuMs === "number" && `${workload.gpuMs} ms GPU`,
    jitterMs && `jitter ${jitterMs} ms (seed ${flags.seed})`,
    spikes?.cpuMs && `${spikes.cpuMs} ms more CPU every ${spikes.everyFrames} frames`,
    spikes?.gpuMs && `${spikes.gpuMs} ms more GPU every ${spikes.everyFrames} frames`,
  ];
  return [display, work].map((parts) => printable(parts.filter(Boolean).join(", "))).join("\n");
}

function formatResults(results: readonly Result[]): string {
  const imageCounts = new Map<unknown, number>(results.map(({ run, imageCount }) => [run.summary, imageCount]));
  const images: Column = { title: "", detail: "images", digits: 0, read: (summary) => imageCounts.get(summary) };
  const rows = results.map(({ name, run }) => [[name], run.summary] as const);
  return output.formatSummaries(["mode"], rows, new Set(imageCounts.values()).size > 1 ? [images] : []);
}

function toJson({ mode, platform, imageCount, waitIn, run }: Result, flags: SimulateFlags): object {
  const timeline = flags.timeline ? run.timeline : undefined;
  return { mode, platform: platform.name, imageCount, waitIn, ...run.summary, timeline };
}

function simulate(flags: SimulateFlags): void {
  output.checkOutputPaths(flags, flags.workload, ...platformPaths(flags.platform));
  const plans = plan(flags);
  const options = toOptions(flags, flags.workload === undefined ? undefined : loadRecording(flags.workload, flags));
  output.checkTimelineSize(plans.length, options);
  const results = runAll(plans, options);
  const runs = Object.fromEntries(results.map(({ name, run }) => [name, run]));
  const settings = describeSettings(flags, options, results);
  output.writePictures(runs, flags, "Simulated frame pacing", settings);
  if (flags.json) console.log(JSON.stringify(results.map((result) => toJson(result, flags)), null, 2));
  else console.log(`${settings}\n\n${formatResults(results)}`);
  output.enforceBudget(runs, flags);
}

/** Adds the command to `program`. */
export function register(program: Command): void {
  const command = program.command("simulate")
    .summary("compare present modes on a simulated display")
    .description("Run a frame loop through the core on a virtual clock, and compare rate, latency, drops and tears.")
    .option("--json", "print an array with an object for each run")
    .addOption(new Option("--timeline", "print JSON with each run's frames").implies({ json: true }));
  output.addOutputFlags(addSimulationFlags(command)).action(simulate).addHelpText(
    "after",
    `
Examples:
  swapchain-core simulate
  swapchain-core simulate --mode fifo --images 2 --cpu-ms 4 --gpu-ms 6 --json
  swapchain-core simulate --gpu-ms 22 --refresh-hz 144 --min-refresh-hz 48
  swapchain-core simulate --jitter-ms 5 --seed 7 --report pacing.html
  swapchain-core simulate --workload capture.csv --app game.exe --platform android
  swapchain-core simulate --mode fifo --gpu-ms 6 --present-wait --max-p99-latency-ms 35 --max-missed-vblanks 0`,
  );
}
