/** `swapchain-core run`: runs an engine on the virtual clock, once or through a matrix. */
import { type Command, InvalidArgumentError } from "commander";
import { readFileSync, realpathSync, statSync } from "node:fs";
import { availableParallelism } from "node:os";
import process from "node:process";
import type { Platform } from "../../api/platform.ts";
import { HEADLESS_PLATFORM } from "../../embed/options.ts";
import { MAX_COST_MS } from "../../pacing/workload.ts";
import { runCells, type Runner } from "../../platforms/matrix/cells.ts";
import { DEFAULT_TIMEOUT_MS, MAX_CELL_FRAMES } from "../../platforms/matrix/limits.ts";
import { formatMatrix, presets, type ScenarioEvent, scenarios } from "../../platforms/mod.ts";
import { MAX_SIDE, REFRESH_HZ_RANGE } from "../../platforms/platform_check.ts";
import { DEFAULT_SEED } from "../../platforms/scenario/named.ts";
import { integerFlag, listFlag, numberFlag } from "../flag_values.ts";
import { addOutputFlags, checkOutputPaths, framesToKeep, type OutputFlags } from "../pacing_output.ts";
import { platformPaths, resolvePlatformList } from "../platform_flag.ts";
import type { Job, JobResult } from "../run/engine_cell.ts";
import { EngineWorker } from "../run/engine_worker.ts";
import { resolveScenarios } from "../run/scenario_flag.ts";
import { formatPlainJson, LiveOutput, ownExitCode, reportPacing, reportPlainRun } from "../run/single_run.ts";
import { fileError } from "../user_files.ts";

interface RunFlags extends OutputFlags, Pick<Job["link"], "width" | "height" | "refreshHz" | "gpuMs" | "env" | "dir"> {
  readonly platform?: readonly string[];
  readonly scenario?: readonly string[];
  readonly seed: number;
  readonly json?: boolean;
  readonly frames?: number;
  readonly timeoutMs: number;
  readonly spinTimeoutMs: number;
}

interface Request {
  readonly path: string;
  readonly bytes: Uint8Array;
  readonly args: readonly string[];
  readonly flags: RunFlags;
}

/** A single run may be a long measurement, so it gets far more than a cell. */
const MAX_PLAIN_FRAMES = 1_000_000;
const MAX_WORKERS = 8;
const DAY_MS = 86_400_000;

function addVariable(text: string, earlier: RunFlags["env"]): RunFlags["env"] {
  const [, name, value] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  if (!name) throw new InvalidArgumentError("It must be NAME=VALUE.");
  return { ...earlier, [name]: value };
}

function readFolder(path: string): string {
  if (!statSync(path, { throwIfNoEntry: false })?.isDirectory()) throw new InvalidArgumentError("It must be a folder.");
  return realpathSync(path);
}

function toJob({ args, flags }: Request, platform: Platform, events: readonly ScenarioEvent[], isShown: boolean): Job {
  const { width, height, refreshHz, gpuMs, env, dir, frames, timeoutMs } = flags;
  return {
    link: { platform, width, height, refreshHz, gpuMs, env, dir, args },
    supervision: { events, frames, maxFrames: MAX_CELL_FRAMES, timeoutMs },
    recording: isShown ? { timelineFrames: framesToKeep(flags) } : undefined,
  };
}

/** Calls `use` with `count` workers, and ends them afterwards. */
async function withWorkers<T>(
  { path, bytes, flags }: Request,
  count: number,
  output: LiveOutput,
  use: (workers: readonly EngineWorker[]) => Promise<T>,
): Promise<T> {
  const workers = Array.from({ length: count }, () => new EngineWorker({ path, bytes }, flags.spinTimeoutMs, output));
  try {
    return await use(workers);
  } catch (error) {
    throw fileError(path, error);
  } finally {
    await Promise.all(workers.map((worker) => worker.close()));
  }
}

async function runPlain(request: Request): Promise<void> {
  const { json } = request.flags;
  const output = new LiveOutput(true, json ? "stderr" : "stdout");
  const job = toJob(request, HEADLESS_PLATFORM, [], true);
  const supervision = { ...job.supervision, maxFrames: MAX_PLAIN_FRAMES, isLenient: true };
  const result = await withWorkers(request, 1, output, ([worker]) => worker.run({ ...job, supervision }));
  reportPacing(result, request.path, request.flags);
  process.exitCode = reportPlainRun(result, output.errorCount) || process.exitCode;
  if (json) console.log(formatPlainJson(result, output.errorCount, !process.exitCode));
}

async function runMatrix(request: Request, pacingFlag: string | undefined): Promise<void> {
  const { flags } = request;
  const platforms = resolvePlatformList(flags.platform ?? ["generic"]);
  const chosen = resolveScenarios(flags.scenario ?? ["steady"], flags.seed);
  const cellCount = platforms.length * chosen.length;
  const isShown = cellCount === 1 && !flags.json;
  if (pacingFlag && !isShown) throw new Error(`${pacingFlag} needs one platform and one scenario, and no --json.`);

  let shown: JobResult | undefined;
  const toRunner = (worker: EngineWorker): Runner => async (platform, events, isTrial) => {
    const result = await worker.run(toJob(request, platform, events, isShown && !isTrial));
    if (isShown && !isTrial) shown = result;
    return result.observation;
  };
  const workerCount = Math.min(cellCount, availableParallelism(), MAX_WORKERS);
  const matrix = await withWorkers(
    request,
    workerCount,
    new LiveOutput(false),
    (workers) => runCells(workers.map(toRunner), platforms, chosen),
  );
  if (shown) reportPacing(shown, request.path, flags);
  // One cell's standard output is the engine's own.
  if (isShown) console.error(`\n${formatMatrix(matrix)}`);
  else console.log(flags.json ? JSON.stringify({ version: 1, ...matrix }, null, 2) : formatMatrix(matrix));
  if (!matrix.ok) process.exitCode = ownExitCode(shown?.ending) || 1;
}

function readEngine(path: string): Uint8Array {
  try {
    return readFileSync(path);
  } catch (error) {
    throw fileError(path, error);
  }
}

const HELP = `
Platforms: ${Object.keys(presets).join(", ")}
Scenarios: ${Object.keys(scenarios).join(", ")}, random

Alone, it runs once on a headless surface, passes on the program's output and exit code, and fails on a violation that
no messenger took, a deadlock or a crash. --json makes the same run, with the program's output on standard error.

With --platform (default: generic) or --scenario (default: steady), it runs a matrix. A cell also fails on any other
violation, a leak, or a window that never gets a right-sized frame again.

Examples:
  swapchain-core run app.wasm -- --level 3
  swapchain-core run app.wasm --platform wayland --scenario resize
  swapchain-core run app.wasm --platform all --scenario all
  swapchain-core run app.wasm --platform vulkaninfo.txt --scenario random --seed 7`;

/** Adds the command to `program`. */
export function register(program: Command): void {
  const command = program.command("run")
    .summary("run an engine, once or on many platforms and scenarios")
    .description("Run a WebAssembly engine on the virtual clock, once or on many platforms through many scenarios.")
    .argument("<app.wasm>", "a program built with the output of `swapchain-core flags`")
    .argument("[args...]", "its arguments, after --")
    .option("--env <name=value>", "set an environment variable; may be repeated", addVariable)
    .option("--dir <folder>", "the program's working directory", readFolder)
    .option("--width <pixels>", "the window's first width (default: 1280)", integerFlag(1, MAX_SIDE))
    .option("--height <pixels>", "the window's first height (default: 720)", integerFlag(1, MAX_SIDE))
    .option("--refresh-hz <rate>", "the display's first refresh rate (default: 60)", numberFlag(...REFRESH_HZ_RANGE))
    .option("--gpu-ms <ms>", "how long each submission takes (default: 1)", numberFlag(0, MAX_COST_MS))
    .option("--json", "print the result, or the matrix's cells, as JSON")
    .optionsGroup("The matrix:")
    .option("--platform <name|file>", "a preset, all, a vulkaninfo dump or a platform file; may be repeated", listFlag)
    .option("--scenario <name|file>", "a scenario's name, all, or a scenario file; may be repeated", listFlag)
    .option("--seed <number>", "the seed of the random scenario", integerFlag(0, 0xffffffff), DEFAULT_SEED)
    .optionsGroup("Limits of each run:")
    .option("--frames <count>", "end it after this many presents, which is no failure", integerFlag(1, 0xffffffff))
    .option("--timeout-ms <ms>", "real time in all", numberFlag(100, DAY_MS), DEFAULT_TIMEOUT_MS)
    .option("--spin-timeout-ms <ms>", "real time without a Vulkan call", numberFlag(100, DAY_MS), 5000);
  const ownCount = command.options.length;
  addOutputFlags(command).addHelpText("after", HELP).action((path: string, args: string[], flags: RunFlags) => {
    checkOutputPaths(flags, path, ...platformPaths(flags.platform), ...flags.scenario ?? []);
    const request = { path, bytes: readEngine(path), args, flags };
    const pacingOption = command.options.slice(ownCount)
      .find((option) => command.getOptionValueSource(option.attributeName()) === "cli");
    return flags.platform || flags.scenario ? runMatrix(request, pacingOption?.long) : runPlain(request);
  });
}
