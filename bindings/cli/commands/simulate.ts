/** `swapchain-core simulate`: a frame loop through the core, in each present mode. */
import { type Command, Option } from "commander";
import { DEFAULT_PLATFORM, type Platform } from "../../api/platform.ts";
import type { Recording } from "../../captures/recording.ts";
import { ValidationError } from "../../core/errors.ts";
import { printable } from "../../core/plain_text.ts";
import type { PresentMode } from "../../core/generated/unions.ts";
import { WHOLE_BUILD } from "../../core/whole_build.ts";
import { QUEUEING_MODES, runSimulation, type Simulation, type SimulationOptions } from "../../pacing/simulate.ts";
import type { Column } from "../../pacing/summary_table.ts";
import { loadRecording } from "../capture_file.ts";
import * as output from "../pacing_output.ts";
import { platformPaths, resolvePlatformList } from "../platform_flag.ts";
import { Progress } from "../progress.ts";
import { addSimulationFlags, describeRefusal, type SimulateFlags, toOptions } from "../simulate_flags.ts";
import { describeSettings } from "../simulate_words.ts";

interface Plan {
  readonly platform: Required<Platform>;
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
      const settings = { ...options, platform: one.platform, presentMode: one.mode };
      // The whole device is the faster build, and a command need not mind its size.
      return { ...one, ...runSimulation(settings, WHOLE_BUILD, onProgress) };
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

function formatResults(results: readonly Result[]): string {
  const imageCounts = new Map<unknown, number>(results.map(({ run, imageCount }) => [run.summary, imageCount]));
  const images: Column = { title: "", detail: "images", digits: 0, read: (summary) => imageCounts.get(summary) };
  const rows = results.map(({ name, run }) => [[name], run.summary] as const);
  return output.formatSummaries(["mode"], rows, new Set(imageCounts.values()).size > 1 ? [images] : []);
}

function toJson({ mode, platform, imageCount, waitIn, run }: Result, flags: SimulateFlags): object {
  const extras = output.jsonExtras(run, flags, flags.timeline);
  return { mode, platform: platform.name, imageCount, waitIn, ...run.summary, ...extras };
}

/** Runs, and what is said about them. */
interface Outcome {
  readonly results: readonly Result[];
  /** The settings in words. */
  readonly description: string;
  /** More fields for the JSON of the first run. */
  readonly extras?: object;
}

/** One run for each mode and platform of `flags`. `otherRuns` count towards the limit on timelines. */
function runFlags(flags: SimulateFlags, recording?: Recording, otherRuns: number = 0): Outcome {
  const plans = plan(flags);
  const options = toOptions(flags, recording);
  output.checkTimelineSize(plans.length + otherRuns, options);
  const results = runAll(plans, options);
  return { results, description: describeSettings(flags, options, results) };
}

/** The model of a capture, and beside it the what-if that other flags ask for. */
async function runLike(path: string, flags: SimulateFlags, command: Command): Promise<Outcome> {
  const like = await import("../simulate_like.ts");
  const { recording, fit, modelFlags, whatIfFlags } = like.fitFlags(path, flags, command);
  const model = runFlags(modelFlags, recording);
  const whatIf = whatIfFlags && runFlags(whatIfFlags, recording, 1);
  const named = (prefix: string, outcome?: Outcome): Result[] =>
    outcome?.results.map((result) => ({ ...result, name: `${prefix}: ${result.name}` })) ?? [];
  if (!fit.isGood) output.warnAbout(path)(like.POOR_FIT);
  return {
    results: [...named("as captured", model), ...named("what if", whatIf)],
    description: like.describeFit(fit, modelFlags) + (whatIf ? `\n\nWhat if: ${whatIf.description}` : ""),
    extras: { like: like.toJson(fit, modelFlags) },
  };
}

async function simulate(flags: SimulateFlags, command: Command): Promise<void> {
  const { workload, like } = flags;
  output.checkOutputPaths(flags, workload, like, ...platformPaths(flags.platform));
  const { results, description, extras } = like === undefined
    ? runFlags(flags, workload === undefined ? undefined : loadRecording(workload, flags))
    : await runLike(like, flags, command);
  const runs = Object.fromEntries(results.map(({ name, run }) => [name, run]));
  output.writePictures(runs, flags, "Simulated frame pacing", description);
  if (flags.json) {
    const printed = results.map((result, at) => ({ ...toJson(result, flags), ...at ? {} : extras }));
    console.log(JSON.stringify(printed, null, 2));
  } else console.log(`${description}\n\n${formatResults(results)}`);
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
  swapchain-core simulate --like capture.csv --mode fifo --refresh-hz 144
  swapchain-core simulate --mode fifo --gpu-ms 6 --present-wait --max-p99-latency-ms 35 --max-missed-vblanks 0`,
  );
}
