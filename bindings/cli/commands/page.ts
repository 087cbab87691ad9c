/** `swapchain-core page`: the pacing of a whole web page. */
import { type Command, InvalidArgumentError, Option } from "commander";
import { writeFileSync } from "node:fs";
import process from "node:process";
import { printable } from "../../core/plain_text.ts";
import { DOUBTS } from "../../pacing/budget.ts";
import type { PictureComparison } from "../../pacing/comparison.ts";
import { knownFigures } from "../../pacing/summary_table.ts";
import { MAX_FRAMES } from "../../pacing/summarizer.ts";
import { COMMON_REFRESH_RATES, DEFAULT_DURATION_MS, MAX_DURATION_MS, SCENARIOS } from "../../pacing/web/options.ts";
import { MAX_COST_MS } from "../../pacing/workload.ts";
import { measurePage, type PageMeasurement } from "../../programs/page/measure.ts";
import { DEFAULT_RATES, type PageOptions } from "../../programs/page/options.ts";
import { PageError } from "../../programs/page/page_error.ts";
import { formatJUnit, type JUnitCase } from "../../report/junit.ts";
import { flagOf, integerFlag, numberFlag } from "../flag_values.ts";
import * as output from "../pacing_output.ts";
import { writePieces } from "../user_files.ts";

interface Flags extends output.OutputFlags, Omit<PageOptions, "workload" | "timelineFrames"> {
  readonly cpuMs?: number;
  readonly gpuMs?: number;
  readonly saveChromeTrace?: string;
  readonly json?: boolean;
  readonly timeline?: boolean;
}

const PASSED_KEYS = [
  ...["refreshHz", "scenario", "durationMs", "timerResolutionMs", "timerJitterMs", "seed"],
  ...["warmupFrames", "timelineFrames"],
  ...["animationTimeMs", "position", "unitsPerSecond", "drawCount", "ready", "browser", "root", "headed", "realTime"],
] as const;

function ratesFlag(text: string, earlier: readonly number[] = []): number[] {
  return [...earlier, ...text === "common" ? COMMON_REFRESH_RATES : [numberFlag(1, 1000)(text)]];
}

function speedFlag(text: string): number {
  const speed = numberFlag(-1e12, 1e12)(text);
  if (!speed) throw new InvalidArgumentError("It must not be 0.");
  return speed;
}

function toOptions(flags: Flags): PageOptions {
  const { cpuMs, gpuMs, position, unitsPerSecond, animationTimeMs } = flags;
  if ((position === undefined) !== (unitsPerSecond === undefined)) {
    throw new Error("--position and --units-per-second go together: where something is, and how fast it should move.");
  }
  const needy = (["maxSpeedError", "maxAnimationStepMs"] as const).find((key) => flags[key] !== undefined);
  if (needy && (position ?? animationTimeMs) === undefined) {
    throw new Error(`${flagOf(needy)} needs --position or --animation-time-ms.`);
  }
  if (flags.saveChromeTrace !== undefined && !flags.realTime) throw new Error("--save-chrome-trace needs --real-time.");
  return {
    ...Object.fromEntries(PASSED_KEYS.map((key) => [key, flags[key]])),
    ...(cpuMs ?? gpuMs) !== undefined && { workload: { cpuMs: cpuMs ?? 1, gpuMs: gpuMs ?? 1 } },
  };
}

const toFailure = (name: string, type: string, details: string): JUnitCase => (
  { name, [type === "inconclusive" ? "error" : "failure"]: { type, message: details.split("\n")[0], details } }
);

/** What is judged besides the budget: whether each run drew, and whether the pictures agree. */
function listChecks({ runs, comparison }: PageMeasurement): JUnitCase[] {
  const checks = Object.entries(runs).flatMap(([name, { doubt }]) =>
    doubt ? toFailure(name, "inconclusive", `${name} cannot be judged: ${DOUBTS[doubt]}.`) : []
  );
  if (!comparison) return checks;
  const { outcome, message } = comparison;
  return [
    ...checks,
    outcome === "same" ? { name: "pictures", output: message } : toFailure("pictures", outcome, message),
  ];
}

function toJson({ runs, comparison }: PageMeasurement, flags: Flags): object[] {
  const verdict: Omit<PictureComparison, "stills"> | undefined = comparison &&
    { outcome: comparison.outcome, message: comparison.message };
  return Object.entries(runs).map(([name, run]) => ({
    name,
    refreshHz: run.display?.refreshHz ?? null,
    ...knownFigures(run),
    doubt: run.doubt,
    comparison: verdict,
    ...output.jsonExtras(run, flags, flags.timeline),
  }));
}

const printLines = (text: string): void => console.error(text.split("\n").map(printable).join("\n"));

async function testPage(page: string, flags: Flags): Promise<void> {
  const options = toOptions(flags);
  output.checkOutputPaths(flags, page, flags.saveChromeTrace);
  if (flags.saveChromeTrace !== undefined) output.checkOutputPaths({ ...flags, trace: flags.saveChromeTrace }, page);
  output.checkTimelineSize([flags.refreshHz ?? DEFAULT_RATES].flat().length, options);
  let measurement: PageMeasurement;
  try {
    measurement = await measurePage(page, options);
  } catch (error) {
    if (!(error instanceof PageError)) throw error;
    printLines(error.message);
    const suite = { name: "page", cases: [toFailure("scripts", "page-error", error.message)] };
    if (flags.junit !== undefined) writePieces(flags.junit, [formatJUnit("Frame pacing", [suite])]);
    if (flags.json) console.log(JSON.stringify([{ name: "page", error: error.message }], null, 2));
    process.exitCode = 1;
    return;
  }
  const { runs, comparison, chromeTrace } = measurement;
  new Set(Object.values(runs).flatMap(({ notes = [] }) => notes)).forEach((note) => output.warnAbout(page)(note));
  if (flags.saveChromeTrace !== undefined) writeFileSync(flags.saveChromeTrace, chromeTrace!);
  const description = flags.realTime
    ? "Measured from Chrome's trace."
    : "Run in Chrome, on a virtual clock and display.";
  output.writePictures(runs, flags, `Frame pacing of ${page}`, description, comparison);
  const rows = Object.entries(runs).map(([name, run]) => [[name], knownFigures(run)] as const);
  console.log(
    flags.json ? JSON.stringify(toJson(measurement, flags), null, 2) : output.formatSummaries(["display"], rows),
  );
  const checks = listChecks(measurement);
  for (const { failure, error, output: words } of checks) printLines(`\n${(failure ?? error)?.details ?? words}`);
  if (checks.some(({ failure, error }) => failure ?? error)) process.exitCode = 1;
  output.enforceBudget(runs, flags, checks.length ? [{ name: "page", cases: checks }] : []);
}

function addPageFlags(command: Command): Command {
  const virtual = (flags: string, help: string): Option => new Option(flags, help).conflicts("realTime");
  const timeFlag = numberFlag(0, MAX_COST_MS);
  return command.optionsGroup("Reading the page (JavaScript expressions; with none, its pictures are compared):")
    .option("--position <expression>", "where something is that should move steadily")
    .option("--units-per-second <speed>", "how fast it should move", speedFlag)
    .addOption(
      new Option("--animation-time-ms <expression>", "the page's own time, in place of a position").conflicts(
        "position",
      ),
    )
    .addOption(virtual("--draw-count <expression>", "how many times the page has drawn"))
    .option("--ready <expression>", "evaluate and await this before time starts, as to press a start button")
    .optionsGroup("Display and tab:")
    .addOption(
      virtual("--refresh-hz <rate>", "a refresh rate, or common; may be repeated (default: 60 and 144)").argParser(
        ratesFlag,
      ),
    )
    .addOption(virtual("--scenario <name>", "what happens 2 s into the run").choices(Object.keys(SCENARIOS)))
    .option("--duration-ms <ms>", `how long to run (default: ${DEFAULT_DURATION_MS})`, numberFlag(1, MAX_DURATION_MS))
    .addOption(virtual("--cpu-ms <ms>", "CPU time of each frame (default: 1)").argParser(timeFlag))
    .addOption(virtual("--gpu-ms <ms>", "GPU time of each frame (default: 1)").argParser(timeFlag))
    .addOption(
      virtual("--timer-resolution-ms <ms>", "clocks are rounded down to this (default: 0.1)").argParser(
        numberFlag(0, 1000),
      ),
    )
    .addOption(
      virtual("--timer-jitter-ms <ms>", "callbacks come up to this late (default: 0.1)").argParser(numberFlag(0, 100)),
    )
    .addOption(
      virtual("--seed <number>", "seed of that jitter and of Math.random (default: 1)").argParser(
        integerFlag(0, 0xffffffff),
      ),
    )
    .option("--warmup-frames <count>", "leave this many frames out of the figures", integerFlag(0, MAX_FRAMES))
    .optionsGroup("Browser:")
    .option("--browser <path>", "Chrome or Chromium (default: CHROME_PATH, or the one that is installed)")
    .option("--root <folder>", "the folder to serve a file from (default: the current one, or the file's)")
    .option("--headed", "show the browser's window")
    .option("--real-time", "use the browser's own clock and display, and measure its trace")
    .option("--save-chrome-trace <file>", "keep that trace, which DevTools and analyze open");
}

/** Adds the command to `program`. */
export function register(program: Command): void {
  const command = program.command("page")
    .summary("test the frame pacing of a web page")
    .description("Open a web page in Chrome or Chromium on a virtual clock and display, afresh at each refresh rate.")
    .argument("<page>", "an HTML file, or an address")
    .option("--json", "print an array with an object for each run")
    .addOption(new Option("--timeline", "print JSON with each run's frames").implies({ json: true }));
  output.addOutputFlags(addPageFlags(command), ["maxTears"], true).action(testPage).addHelpText(
    "after",
    `
Examples:
  swapchain-core page index.html
  swapchain-core page index.html --refresh-hz 60 --refresh-hz 144 --position ball.x --units-per-second 300 --max-speed-error 0.02
  swapchain-core page http://localhost:5173 --scenario hidden-tab --animation-time-ms game.timeMs --max-animation-step-ms 100
  swapchain-core page index.html --real-time --max-dropped-frames 5 --report page.html`,
  );
}
