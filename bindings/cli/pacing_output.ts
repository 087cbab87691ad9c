/** What the commands that measure pacing share: the table, budgets, the report and the trace. */
import type { Command } from "commander";
import { existsSync, realpathSync } from "node:fs";
import { resolve } from "node:path";
import process from "node:process";
import manifest from "../../package.json" with { type: "json" };
import { judgePacing, MAX_LIMIT, MIN_TARGET_FPS } from "../pacing/budget.ts";
import type { PictureComparison } from "../pacing/comparison.ts";
import { MEASURES, type PacingBudget } from "../pacing/measures.ts";
import { type PrintedExtras, printedExtras } from "../pacing/printed_run.ts";
import { formatReport } from "../pacing/report/page.ts";
import { framesOf, type NamedRuns, type PacingRun, type RecordingOptions } from "../pacing/run.ts";
import { DEFAULT_TIMELINE_FRAMES } from "../pacing/summarizer.ts";
import { type Column, type PartialSummary, tabulate } from "../pacing/summary_table.ts";
import { tracePieces } from "../pacing/trace.ts";
import { flagOf, integerFlag, numberFlag, quoteForShell, showVariable } from "./flag_values.ts";
import { formatJUnit, type JUnitCase, type JUnitSuite } from "../report/junit.ts";
import { formatTable, printable } from "../core/plain_text.ts";
import { checkOutputPath, writePieces } from "./user_files.ts";

/** Over all runs. Each takes about 200 bytes of memory, and a kilobyte of a trace. */
const MAX_PICTURED_FRAMES = 320_000;

/** The values of the flags that `addOutputFlags` adds. */
export interface OutputFlags extends PacingBudget {
  readonly report?: string;
  readonly trace?: string;
  readonly junit?: string;
  readonly timelineFrames: number;
}

/** Adds a flag for each key of a budget but those in `except`, and the flags for pictures. */
export function addOutputFlags(
  command: Command,
  except: readonly (keyof PacingBudget)[] = [],
  readsAnimation: boolean = false,
): Command {
  command.optionsGroup("Reports and traces:")
    .option("--report <file>", "write an HTML page with timelines and plots")
    .option("--trace <file>", "write Chrome trace events, which Perfetto opens")
    .option(
      "--timeline-frames <count>",
      "how many frames of each run they show",
      integerFlag(1, MAX_PICTURED_FRAMES),
      DEFAULT_TIMELINE_FRAMES,
    ).optionsGroup("Budgets (exit code 1 if a run breaks one):");
  for (const [key, { title, unit, needsAnimation }] of Object.entries(MEASURES)) {
    if ((needsAnimation && !readsAnimation) || except.includes(key as keyof PacingBudget)) continue;
    const [help, least] = key === "targetFps"
      ? ["the rate to keep within 2 %; the refreshes that it leaves out are not missed", MIN_TARGET_FPS]
      : [`${key.startsWith("min") ? "floor" : "ceiling"} for the ${title}`, 0];
    if (key === "maxSpeedError") {
      command.option(
        "--max-speed-error <share>",
        "how far the speed may be from right: 0.02 is 2 %",
        numberFlag(0, MAX_LIMIT),
      );
    } else command.option(`${flagOf(key)} <${unit || "count"}>`, help, numberFlag(least, MAX_LIMIT, !unit));
  }
  return command.option("--junit <file>", "write the verdicts as JUnit XML");
}

/** How many frames a run must keep for the pictures that were asked for. */
export function framesToKeep({ report, trace, timelineFrames }: OutputFlags): number {
  return report === undefined && trace === undefined ? 0 : timelineFrames;
}

/** Refuses timelines of `runCount` runs that could not be written. */
export function checkTimelineSize(runCount: number, { timelineFrames = 0 }: RecordingOptions): void {
  if (runCount * timelineFrames <= MAX_PICTURED_FRAMES) return;
  const most = Math.floor(MAX_PICTURED_FRAMES / runCount);
  throw new Error(`With ${runCount} timelines, --timeline-frames must be at most ${most}; lower it, or choose fewer.`);
}

/** Refuses to write a file where it cannot go, over one of `inputPaths`, or over another output. */
export function checkOutputPaths(
  { report, trace, junit, sarif }: Partial<Record<"report" | "trace" | "junit" | "sarif", string>>,
  ...inputPaths: (string | undefined)[]
): void {
  const outputs = [report, trace, junit, sarif].filter((path) => path !== undefined);
  const locate = (path: string): string => existsSync(path) ? realpathSync(path) : resolve(path);
  outputs.forEach(checkOutputPath);
  for (const [at, output] of outputs.entries()) {
    const other = [...outputs.slice(at + 1), ...inputPaths].find((path) => path && locate(path) === locate(output));
    if (other) throw new Error(`${other} would be overwritten; give each output a file of its own.`);
  }
}

/** A table with a row for each summary, after the columns of text that name it. */
export function formatSummaries(
  labelTitles: readonly string[],
  rows: readonly (readonly [labels: readonly string[], summary: PartialSummary])[],
  extraColumns: readonly Column[] = [],
): string {
  const { columns, rows: figures } = tabulate(rows.map(([, summary]) => summary), extraColumns);
  return formatTable([...labelTitles.map(() => ""), ...columns.map((column) => column.title)], [
    [...labelTitles, ...columns.map((column) => column.detail)],
    ...rows.map(([labels], at) => [...labels, ...figures[at]]),
  ], labelTitles.length);
}

function budgetOf(flags: OutputFlags): PacingBudget {
  return Object.fromEntries(Object.keys(MEASURES).map((key) => [key, flags[key as keyof PacingBudget]]));
}

/** What repeats this run. A page may be uploaded, so it does not have the values of variables. */
function describeCommand(): string {
  const words = process.argv.slice(2).map((word, at, all) => {
    const [, flag = "", name] = /^(--env=)?([^=]+)=/.exec(word) ?? [];
    return flag || (name && all[at - 1] === "--env") ? flag + showVariable(name) : quoteForShell(word);
  });
  return `Made by version ${manifest.version}: swapchain-core ${words.join(" ")}`;
}

/** Writes the report and the trace, if they were asked for. `description` goes under the report's title. */
export function writePictures(
  runs: NamedRuns,
  flags: OutputFlags,
  title: string,
  description: string,
  comparison?: PictureComparison,
): void {
  const write = (path: string | undefined, format: () => Iterable<string>): void => {
    if (path === undefined) return;
    writePieces(path, format());
    const isPartial = Object.values(runs).some((run) => framesOf(run).length < run.summary.frames);
    const extent = isPartial
      ? `, with the first ${flags.timelineFrames} frames of each run (see --timeline-frames)`
      : "";
    console.error(`Wrote ${printable(path)}${extent}.`);
  };
  write(
    flags.report,
    () => [
      formatReport(runs, {
        title,
        description: `${description}\n${describeCommand()}`,
        budget: budgetOf(flags),
        comparison,
      }),
    ],
  );
  write(flags.trace, () => tracePieces(runs));
}

/** What `--json` prints of a run beside its summary: `budgets`, and with `withTimeline` all that a report needs. */
export function jsonExtras(run: PacingRun, flags: OutputFlags, withTimeline?: boolean): PrintedExtras {
  return printedExtras(run, budgetOf(flags), withTimeline);
}

/** A test for each limit of the budget. */
export function budgetCases(run: PacingRun, flags: OutputFlags): JUnitCase[] {
  return judgePacing(run, budgetOf(flags)).map(({ budget, limit, ok, message }) => ({
    name: `${flagOf(budget)} ${limit}`,
    ...ok ? { output: message } : { failure: { type: "budget", message: message.split("\n")[0], details: message } },
  }));
}

/** Prints each broken budget, and sets the exit code if there is one. */
export function reportBrokenBudgets(runs: NamedRuns, flags: OutputFlags): void {
  for (const [name, run] of Object.entries(runs)) {
    for (const { message } of judgePacing(run, budgetOf(flags)).filter(({ ok }) => !ok)) {
      console.error(`\n${printable(name)}: ${message}`);
      process.exitCode = 1;
    }
  }
}

/** The same, for a command whose `--junit` file holds budgets and `otherSuites`, which this writes. */
export function enforceBudget(runs: NamedRuns, flags: OutputFlags, otherSuites: readonly JUnitSuite[] = []): void {
  reportBrokenBudgets(runs, flags);
  if (flags.junit === undefined) return;
  const suites = Object.entries(runs).map(([name, run]) => {
    const cases = budgetCases(run, flags);
    return { name, cases: cases.length ? cases : [{ name: "budget", skipped: "No limit was given." }] };
  });
  writePieces(flags.junit, [formatJUnit("Frame pacing", [...suites, ...otherSuites])]);
}

/** Prints a remark about a user's file, apart from the results. */
export function warnAbout(path: string): (message: string) => void {
  return (message) => console.error(printable(`note: ${path}: ${message}`));
}
