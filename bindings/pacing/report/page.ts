/** The report: one page, with no script and nothing to fetch. */
import { allOptional, arrayOf, object, oneOf, text } from "../../core/options.ts";
import { type BudgetVerdict, DOUBTS, judgePacing } from "../budget.ts";
import type { PictureComparison, Still } from "../comparison.ts";
import type { PacingBudget } from "../measures.ts";
import { readPrintedRuns } from "../printed_run.ts";
import { framesOf, type NamedRuns, type PacingRun, readNamedRuns } from "../run.ts";
import { FRAME_TIME_COLUMNS, knownFigures, tabulate } from "../summary_table.ts";
import { Markup, markup } from "./markup.ts";
import { drawRanges, QUANTITIES, RUN_COLOR_COUNT } from "./plots.ts";
import { drawRun, hasLanes, type SharedScales, shareScales } from "./run_section.ts";
import { STYLE } from "./style.ts";
import { drawWorstFrames } from "./worst_frames.ts";

/** What a report says besides the runs. */
export interface ReportOptions {
  /** The heading. Default "Frame pacing". */
  readonly title?: string;
  /** Plain text under the heading, such as the settings and how to repeat the runs. */
  readonly description?: string;
  /** Limits to check each run against. The report shows the verdict on each. */
  readonly budget?: PacingBudget;
  /** What `measurePage` found in a page's pictures. */
  readonly comparison?: PictureComparison;
}

const readOptions = /* @__PURE__ */ object(allOptional<Required<ReportOptions>>({
  title: text,
  description: text,
  budget: (value) => value as PacingBudget,
  comparison: (value, path) =>
    object<PictureComparison>({
      outcome: oneOf(["same", "different", "inconclusive"]),
      message: text,
      stills: arrayOf(object<Still>({ caption: text, png: text })),
    })(value, path),
}));

interface Entry {
  readonly name: string;
  readonly run: PacingRun;
  readonly verdicts: readonly BudgetVerdict[];
}

const colorOf = (at: number): string => `run${at % RUN_COLOR_COUNT}`;

function drawVerdict(verdicts: readonly BudgetVerdict[]): Markup | false {
  if (verdicts.some(({ ok }) => !ok)) return markup`<span class="verdict">over budget</span>`;
  return verdicts.length > 0 && markup`<span class="verdict kept">within budget</span>`;
}

function drawTable(entries: readonly Entry[]): Markup {
  const { columns, rows } = tabulate(entries.map(({ run }) => knownFigures(run)), FRAME_TIME_COLUMNS);
  const head = columns.map(({ title, detail }) => markup`<th>${title || "\u00a0"}<small>${detail}</small></th>`);
  const labels = columns.map(({ title, detail }) => `${title} ${detail}`);
  const body = entries.map(({ name, verdicts }, at) =>
    markup`<tr class="${colorOf(at)}"><th><a href="#run-${at}"><span class="swatch"></span>${name}</a>
      ${drawVerdict(verdicts)}</th>
      ${rows[at].map((cell, column) => markup`<td data-label="${labels[column]}">${cell}</td>`)}</tr>`
  );
  return markup`<div class="scroll"><table><tr><th></th>${head}</tr>${body}</table></div>`;
}

function drawComparison({ outcome, message, stills }: PictureComparison): Markup {
  const figures = stills.map(({ caption, png }) =>
    markup`<figure><figcaption><b>${caption}</b></figcaption><img alt="${caption}" src="data:image/png;base64,${png}"></figure>`
  );
  return markup`${
    outcome === "same" ? markup`<p><b class="kept">Kept.</b> ${message}</p>` : markup`<pre>${message}</pre>`
  }
    <div class="stills">${figures}</div>`;
}

function drawKey(): Markup {
  const item = (shape: Markup, words: string): Markup => markup`<span><svg>${shape}</svg>${words}</span>`;
  const box = (look: string): Markup => markup`<rect class="${look}" x="1" y="1" width="20" height="12" rx="2"/>`;
  return markup`<p class="key">${[
    item(box("f0"), "a frame keeps its colour and number in every lane"),
    item(box("wait"), "CPU blocked"),
    item(box("f0 unseen"), "never shown"),
    item(markup`<path class="vblank" d="M11 0v14"/>`, "vblank"),
    item(markup`<path class="alarm" d="M11 12l-5-9h10z"/>`, "missed vblank"),
    item(markup`<path class="tear" d="M11 0l-3 4l6 3l-6 3l3 4"/>`, "tear"),
  ]}</p>`;
}

function drawSection({ name, run, verdicts }: Entry, at: number, scales: SharedScales): Markup {
  return markup`<section id="run-${at}" class="${colorOf(at)}"><h2><span class="swatch"></span>${name}</h2>
    ${
    verdicts.map(({ ok, message }) =>
      ok ? markup`<p><b class="kept">Kept.</b> ${message}</p>` : markup`<pre>${message}</pre>`
    )
  }
    ${!verdicts.length && !!run.doubt && markup`<p><b>This run cannot be judged:</b> ${DOUBTS[run.doubt]}.</p>`}
    ${(run.notes ?? []).map((note) => markup`<p><b>Note:</b> ${note}</p>`)}${drawWorstFrames(run)}
    ${
    framesOf(run).length
      ? [hasLanes(run) && drawKey(), drawRun(run, scales)]
      : markup`<p class="soft">Its timeline is empty.</p>`
  }
    </section>`;
}

const GLOSSARY: readonly (readonly [string, string])[] = [
  ["Queue", "A frame that is rendered and presented, and waits for the screen."],
  ["1% low", "The displayed rate over the longest 1 % of the display intervals."],
  [
    "Judder",
    "Animation error: how far the animation's step is from the time between two pictures. Unless the loop gives its animation time, the step is that between the frames' CPU starts.",
  ],
  ["Missed vblank", "A whole refresh that showed nothing new."],
];

/**
 * One self-contained HTML page that compares `runs`: a table, frame time and latency plots, and a timeline of each.
 *
 * @example
 * ```ts
 * import { formatReport, simulate } from "swapchain-core/pacing";
 *
 * const html = formatReport({ fifo: simulate(), mailbox: simulate({ presentMode: "mailbox" }) });
 * ```
 */
export function formatReport(runs: NamedRuns, options?: ReportOptions): string;
/** The same page from what `simulate --json --timeline` printed, as text or parsed. Its budget is the default. */
export function formatReport(printed: string | readonly object[], options?: ReportOptions): string;
export function formatReport(runs: NamedRuns | string | readonly object[], options: ReportOptions = {}): string {
  const { title = "Frame pacing", description = "", budget, comparison } = readOptions(options, "options");
  const named = readPrintedRuns(runs, "runs") ??
    readNamedRuns(runs, "runs").map(([name, run]) => ({ name, run, budget: {} }));
  const entries = named.map((one) => ({ ...one, verdicts: judgePacing(one.run, budget ?? one.budget) }));
  const scales = shareScales(entries.map(({ run }) => run));
  const ranges = QUANTITIES.filter(({ key }) => entries.some(({ run }) => run.summary[key].max !== null)).map((
    quantity,
  ) => drawRanges(quantity, entries.map(({ name, run }) => [name, run.summary[quantity.key]])));
  return markup`<!doctype html><html lang="en"><meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
    <link rel="icon" href="data:,">
    <meta name="generator" content="swapchain-core">
    <title>${title}</title><style>${new Markup(STYLE)}</style>
    <h1>${title}</h1><p class="soft description">${description}</p>
    ${!!comparison && drawComparison(comparison)}${drawTable(entries)}<div class="plots">${ranges}</div>
    <p class="soft">The dot is the median, the bar reaches the 99th percentile, and the line spans every frame.</p>
    ${entries.map((entry, at) => drawSection(entry, at, scales))}
    <section><dl>${GLOSSARY.map(([term, meaning]) => markup`<dt>${term}</dt><dd>${meaning}</dd>`)}</dl></section>
    </html>`.text;
}
