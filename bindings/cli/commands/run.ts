/** `swapchain-core run`: runs an engine on the virtual clock, once or through a matrix. */
import { type Command, InvalidArgumentError, Option } from "commander";
import { readFileSync, realpathSync, statSync } from "node:fs";
import process from "node:process";
import { DAY_MS } from "../../api/time.ts";
import { MAX_COST_MS } from "../../pacing/workload.ts";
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
import { Interruption } from "../run/interruption.ts";
import type { RunFlags } from "../run/order.ts";
import { refuseStrayValues } from "../run/stray_values.ts";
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
swapchain rebuilt for every frame, or a window that never gets a right-sized frame again. For more than one cell, --report writes a page
with the grid and each finding.

Examples:
  swapchain-core run app.wasm -- --level 3
  swapchain-core run app.wasm --platform wayland --scenario resize
  swapchain-core run app.wasm --platform all --scenario all --report matrix.html --junit matrix.xml
  swapchain-core run app.wasm --platform vulkaninfo.txt --scenario random --seed 7`;

/** Adds the command to `program`. */
export function register(program: Command): void {
  const command = program.command("run")
    .summary("run an engine, once or on many platforms and scenarios")
    .description("Run a Vulkan program on the virtual clock, once or on many platforms through many scenarios.")
    .argument("<program>", "a .wasm or .js file built with the output of `swapchain-core flags`, or a Linux executable")
    .argument("[args...]", "its arguments, after --")
    .option("--env <name=value>", "set an environment variable; may be repeated", addVariable)
    .option("--dir <folder>", "the program's working directory", readFolder)
    .addOption(
      new Option("--windows <kind>", "put a Linux program's windows on a real server, or with the stand-ins")
        .choices(WINDOWS_CHOICES),
    )
    .option("--width <pixels>", "the window's first width (default: 1280)", integerFlag(1, MAX_SIDE))
    .option("--height <pixels>", "the window's first height (default: 720)", integerFlag(1, MAX_SIDE))
    .option("--refresh-hz <rate>", "the display's first refresh rate (default: 60)", numberFlag(...REFRESH_HZ_RANGE))
    .option("--gpu-ms <ms>", "how long each submission takes (default: 1)", numberFlag(0, MAX_COST_MS))
    .option("--json", "print the result, or the matrix's cells, as JSON")
    .option("--allow <id>", "accept a known finding, by its VUID or other id; may be repeated", addId)
    .optionsGroup("The matrix:")
    .option("--platform <name|file>", "a preset, all, a vulkaninfo dump or a platform file; may be repeated", listFlag)
    .option("--scenario <name|file>", "a scenario's name, all, or a scenario file; may be repeated", listFlag)
    .option("--seed <number>", "the seed of the random scenario", integerFlag(0, 0xffffffff), DEFAULT_SEED)
    .option("--require-recovery", "fail a program that gives up at a lost device or a failed allocation")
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
    .option("--spin-timeout-ms <ms>", "the same, without a Vulkan call", numberFlag(100, DAY_MS), 5000);
  const ownCount = command.options.length;
  addOutputFlags(command).addHelpText("after", HELP).action((path: string, args: string[], flags: RunFlags) => {
    checkOutputPaths(flags, path, ...platformPaths(flags.platform), ...flags.scenario ?? []);
    refuseStrayValues(process.argv, args);
    const order = { path, bytes: readEngine(path), args, flags, interruption: new Interruption() };
    const pacingOption = command.options.slice(ownCount).filter(({ long }) => !MATRIX_OUTPUTS.includes(long!))
      .find((option) => command.getOptionValueSource(option.attributeName()) === "cli");
    return flags.platform || flags.scenario ? runMatrix(order, pacingOption?.long) : runPlain(order);
  });
}
