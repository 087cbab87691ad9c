/** `swapchain-core run`: runs an engine on the virtual clock, once or through a matrix. */
import { type Command, InvalidArgumentError, Option } from "commander";
import { existsSync, readFileSync, realpathSync, statSync } from "node:fs";
import process from "node:process";
import { DAY_MS } from "../../api/time.ts";
import { MAX_COST_MS } from "../../pacing/workload.ts";
import { isInside } from "../../programs/paths.ts";
import { ID_FORM, ID_PATTERN } from "../../check/findings.ts";
import { DEFAULT_TIMEOUT_MS } from "../../check/supervise/limits.ts";
import { MAX_SIDE, REFRESH_HZ_RANGE } from "../../platforms/platform_check.ts";
import { presets } from "../../platforms/presets.ts";
import { WINDOWS_CHOICES } from "../../programs/program.ts";
import { allScenarios, DEFAULT_SEED } from "../../scenarios/named.ts";
import { integerFlag, listFlag, numberFlag } from "../flag_values.ts";
import { addOutputFlags, checkOutputPaths } from "../pacing_output.ts";
import { platformPaths } from "../platform_flag.ts";
import { runMatrix } from "../run/matrix_run.ts";
import { runPlain } from "../run/plain_run.ts";
import { Debugger } from "../run/debugger.ts";
import type { RunFlags } from "../run/order.ts";
import { refuseStrayValues } from "../run/stray_values.ts";
import { KnownFindings } from "../run/known_findings.ts";
import { addCiFlags } from "../run/result_files.ts";
import { applySettingsFile, SETTINGS_FILE } from "../run/settings_file.ts";
import type { Shard } from "../../check/matrix/cell_order.ts";
import { fileError } from "../user_files.ts";

/** Of the flags for pacing, those that a whole matrix takes too. */
const MATRIX_OUTPUTS = ["--report", "--junit"];

function addId(text: string, earlier: RunFlags["allow"]): RunFlags["allow"] {
  // A report has the id in brackets.
  const id = text.trim().replace(/^\[(.*)\]$/, "$1");
  if (!ID_PATTERN.test(id)) throw new InvalidArgumentError(`It must be ${ID_FORM}.`);
  return listFlag(id, earlier);
}

function addVariable(text: string, earlier: RunFlags["env"]): RunFlags["env"] {
  const [, name, value] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  if (!name) throw new InvalidArgumentError("It must be NAME=VALUE.");
  return { ...earlier, [name]: value };
}

function readFolder(path: string): string {
  if (!statSync(path, { throwIfNoEntry: false })?.isDirectory()) throw new InvalidArgumentError("It must be a folder.");
  return realpathSync(path);
}

function readShard(text: string): Shard {
  const [index, count] = /^(\d{1,4})\/(\d{1,4})$/.exec(text.trim())?.slice(1).map(Number) ?? [];
  if (index >= 1 && index <= count) return { index, count };
  throw new InvalidArgumentError("It must be I/N, such as 2/4, with I from 1 to N.");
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
Scenarios: ${allScenarios(DEFAULT_SEED).map(({ name }) => name).join(", ")}

Alone, it runs once on a headless surface, passes on the program's output and exit code, and fails on a violation, a
deadlock or a crash. --json makes the same run, with the program's output on standard error.

With --platform (default: generic) or --scenario (default: steady), it runs a matrix. A cell also fails on a leak, a
swapchain rebuilt for every frame, or a window that never gets a right-sized frame again. A cell that tested nothing is
inconclusive, and the exit code is then 1 too. For more than one cell, --report writes a page with the grid and each
finding.

Examples:
  swapchain-core run app.wasm -- --level 3
  swapchain-core run app.wasm --platform wayland --scenario resize
  swapchain-core run app.wasm --platform all --scenario all --report matrix.html --junit matrix.xml
  swapchain-core run app.wasm --platform vulkaninfo.txt --scenario random --seed 7`;

/** `pacingOptions` are those that only a single run can serve. */
function run(
  command: Command,
  pacingOptions: readonly Option[],
  program: string | undefined,
  words: string[],
): Promise<void> {
  refuseStrayValues(
    process.argv,
    program === undefined || existsSync(program) && !program.endsWith(".json") ? words : [program, ...words],
  );
  // In `run -- --level 3`, all that follows the dashes is for the settings file's program.
  const dashesAt = process.argv.indexOf("--");
  const settingsFile = command.opts().settings ?? (existsSync(SETTINGS_FILE) ? SETTINGS_FILE : undefined);
  const isFirstArgument = settingsFile !== undefined && dashesAt >= 0 &&
    process.argv.length - dashesAt - 1 > words.length;
  const [named, ownArgs] = isFirstArgument ? [undefined, [program!, ...words]] : [program, words];
  const settingsPath = named === undefined ? settingsFile : command.opts().settings;
  const settings = settingsPath === undefined ? {} : applySettingsFile(command, settingsPath);
  const path = named ?? settings.program;
  if (path === undefined) throw new Error(`Name the program to run, or give it as "program" in ${SETTINGS_FILE}.`);
  const flags = command.opts<RunFlags>();
  const isMatrix = !!(flags.platform || flags.scenario);
  const matrixFlag = flags.shard ? "--shard" : flags.quick && "--quick";
  if (matrixFlag && !isMatrix) throw new Error(`${matrixFlag} needs a matrix: give --platform or --scenario.`);
  if (flags.shard && flags.updateBaseline) throw new Error("Give --update-baseline to `merge`, and not to each shard.");
  if (flags.root && !(flags.dir && isInside(flags.root, flags.dir))) {
    throw new Error("--root needs a --dir that lies inside it.");
  }
  checkOutputPaths(
    flags,
    path,
    settingsPath,
    flags.baseline,
    ...platformPaths(flags.platform),
    ...flags.scenario ?? [],
  );
  const given = command.options.filter((option) => {
    const name = option.attributeName();
    return /cli|config/.test(command.getOptionValueSource(name) ?? "") &&
      (command.getOptionValue(name) === false) === option.negate;
  });
  const debug = flags.debug || flags.debugger !== undefined ? new Debugger(flags.debugger) : undefined;
  const order = {
    path,
    bytes: readEngine(path),
    args: ownArgs.length ? ownArgs : settings.args ?? [],
    flags,
    given: new Map(given.map((option) => [option.long!, command.getOptionValue(option.attributeName())])),
    known: new KnownFindings(flags),
    debug,
  };
  return isMatrix ? runMatrix(order, pacingOptions.find((option) => given.includes(option))?.long) : runPlain(order);
}

/** Adds the command to `program`. */
export function register(program: Command): void {
  const command = program.command("run")
    .summary("run a program, once or on many platforms and scenarios")
    .description("Run a Vulkan program on the virtual clock, once or on many platforms through many scenarios.")
    .argument("[program]", "a .wasm or .js file built with the output of `swapchain-core flags`, or a Linux executable")
    .argument("[args...]", "its arguments, after --")
    .option("--settings <file>", `take the program and flags from a file (default with no program: ${SETTINGS_FILE})`)
    .option("--env <name=value>", "set an environment variable; may be repeated", addVariable)
    .option("--dir <folder>", "the program's working directory", readFolder)
    .option("--root <folder>", "a folder around --dir, all of which a WebAssembly program may read", readFolder)
    .addOption(
      new Option("--windows <kind>", "put a Linux program's windows on a real server, or with the stand-ins")
        .choices(WINDOWS_CHOICES),
    )
    .option("--width <pixels>", "the window's first width (default: 1280)", integerFlag(1, MAX_SIDE))
    .option("--height <pixels>", "the window's first height (default: 720)", integerFlag(1, MAX_SIDE))
    .option("--refresh-hz <rate>", "the display's first refresh rate (default: 60)", numberFlag(...REFRESH_HZ_RANGE))
    .option("--gpu-ms <ms>", "how long each submission takes (default: 1)", numberFlag(0, MAX_COST_MS))
    .option("--no-batch", "check each call of a Linux program as it is made, so that a messenger hears of it then")
    .option("--json", "print the result, or the matrix's cells, as JSON")
    .optionsGroup("The matrix:")
    .option("--platform <name|file>", "a preset, all, a vulkaninfo dump or a platform file; may be repeated", listFlag)
    .option("--scenario <name|file>", "a scenario's name, all, or a scenario file; may be repeated", listFlag)
    .option("--seed <number>", "the seed of the random scenario", integerFlag(0, 0xffffffff), DEFAULT_SEED)
    .option("--require-recovery", "fail a program that gives up at a lost device or a failed allocation")
    .option("--quick", "put many scenarios in each run, and run apart only those that show something")
    .option("--jobs <count>", "how many runs to make at a time (default: one for each core)", integerFlag(1, 256))
    .option("--fail-fast", "start no further cell once one has failed")
    .option("--shard <i/n>", "run one of n parts of the matrix, for `merge`", readShard)
    .optionsGroup("Programs that load first:")
    .option(
      "--start-at-frame <count>",
      "hold the built-in scenarios and the close back until this frame",
      integerFlag(0, 0xffffffff),
    )
    .option("--start-at-ms <ms>", "or until this virtual time", numberFlag(0, DAY_MS))
    .option("--start-at-output <text>", "or until the program has printed this")
    .optionsGroup("Limits of each run:")
    .option("--frames <count>", "end it after this many presents, which is no failure", integerFlag(1, 0xffffffff))
    .option(
      "--timeout-ms <ms>",
      "time in all, of the CPU where it is busy",
      numberFlag(100, DAY_MS),
      DEFAULT_TIMEOUT_MS,
    )
    .option("--spin-timeout-ms <ms>", "the same, without a Vulkan call", numberFlag(100, DAY_MS), 5000)
    .optionsGroup("Debugging a Linux program:")
    .option("--debug", "run one cell under gdb or lldb, and stop in each faulty call")
    .option("--debugger <command>", "the same with this gdb or lldb, and its arguments")
    .optionsGroup("Known findings and CI:")
    .option("--allow <id>", "accept a known finding, by its VUID or other id; may be repeated", addId);
  const ownCount = addCiFlags(command).options.length;
  const pacingOptions = addOutputFlags(command).options.slice(ownCount).filter(({ long }) =>
    !MATRIX_OUTPUTS.includes(long!)
  );
  command.addHelpText("after", HELP).action((path: string | undefined, args: string[]) =>
    run(command, pacingOptions, path, args)
  );
}
