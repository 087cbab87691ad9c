/** A matrix as one page, with no script and nothing to fetch. */
import { Markup, markup } from "../pacing/report/markup.ts";
import { STYLE } from "../pacing/report/style.ts";
import type { Cell, Matrix } from "../check/cell.ts";
import type { Moment } from "../check/observation.ts";
import { describeWhen } from "./matrix_text.ts";
import {
  cellAt,
  describeCells,
  describeTotals,
  type FindingGroup,
  groupFindings,
  groupNotes,
  nameCell,
} from "./summary.ts";
import { drawMoments } from "./moments_figure.ts";

/** A finding, and what the page shows with it. */
export interface PageEntry extends FindingGroup {
  readonly command: string;
  /** A run in which it happened, at `timeMs`. */
  readonly trace: readonly Moment[];
  readonly timeMs: number;
}

const MATRIX_STYLE = `
:root { --good: #d9f0e1; --noted: #fdf1cf; --bad: #fbdcdc; --calm: #0072b2; --caution: #c98a00 }
@media screen and (prefers-color-scheme: dark) { :root { --good: #1c3a29; --noted: #423814; --bad: #4b2224 } }
.cells { table-layout: fixed; min-width: 900px }
.cells th, .cells td { text-align: center; padding: 2px 4px; border: 2px solid var(--paper); white-space: normal }
.cells th { font-size: 12px }
.cells th:first-child { text-align: left; width: 120px; min-width: 0 }
.good { background: var(--good) } .noted { background: var(--noted) } .bad { background: var(--bad) }
.number { display: inline-block; min-width: 20px; margin: 0 1px; border-radius: 10px; background: #c4262d; color: #fff;
  font-size: 13px; font-weight: 600; line-height: 20px; text-align: center }
h2 .number, li .number { margin-right: 8px; vertical-align: 1px }
h3 { font-size: 13px; margin: 12px 0 2px; color: var(--soft) }
ul { margin: 4px 0; padding: 0; list-style: none } li { margin: 3px 0 } li ul { margin: 0 0 8px 20px }
pre { margin: 0; border-left-color: var(--line) } pre.command { user-select: all }
.columns { display: grid; grid-template-columns: repeat(auto-fit, minmax(380px, 1fr)); gap: 0 20px }
.rule { text-decoration: underline }
.calm { fill: var(--calm) } .caution { fill: var(--caution) }
.key i { display: inline-block; width: 10px; height: 10px; margin-right: 5px }
`;

const RULE_LINK = /\s*\[([\w:.-]+)\]\s*(https:\/\/\S+)?/;

/** A finding's first sentence. */
const titleOf = ({ finding }: PageEntry): string => /^.*?(?=\. [A-Z[]|\.?$)/m.exec(finding.message)![0];
const badge = (at: number): Markup => markup`<a class="number" href="#finding-${at + 1}">${at + 1}</a>`;
const items = (lines: readonly (string | Markup)[]): Markup =>
  markup`<ul>${lines.map((one) => markup`<li>${one}</li>`)}</ul>`;

function block(title: string, lines: readonly string[] = []): Markup | false {
  return lines.length > 0 && markup`<h3>${title}</h3><pre>${lines.join("\n")}</pre>`;
}

function drawCell(cell: Cell | undefined, entries: readonly PageEntry[]): Markup {
  if (!cell) return markup`<td class="soft">not run</td>`;
  const notes = cell.notes.join("\n");
  if (cell.outcome === "inconclusive") return markup`<td class="bad" title="${notes}">inconclusive</td>`;
  if (cell.outcome === "not-applicable") return markup`<td class="soft" title="${notes}">n/a</td>`;
  if (!cell.failure) {
    return markup`<td class="${notes ? "noted" : "good"}" title="${notes}">${notes ? "ok*" : "ok"}</td>`;
  }
  const badges = entries.map(({ cells }, at) => cells.includes(cell) && badge(at));
  return markup`<td class="bad" title="${cell.findings.map(({ id }) => id).join("\n")}">${badges}</td>`;
}

function drawGrid(matrix: Matrix, entries: readonly PageEntry[]): Markup {
  const rows = matrix.scenarios.map((name) =>
    markup`<tr><th>${name}</th>${
      matrix.platforms.map((platform) => drawCell(cellAt(matrix, platform, name), entries))
    }</tr>`
  );
  const head = matrix.platforms.map((name) => markup`<th>${name}</th>`);
  return markup`<div class="scroll"><table class="cells"><tr><th></th>${head}</tr>${rows}</table></div>`;
}

function drawFinding(entry: PageEntry, at: number, matrix: Matrix): Markup {
  const { finding, cell, cells, command, trace, timeMs } = entry;
  const url = finding.vuid && RULE_LINK.exec(finding.message)?.[2];
  const rest = finding.message.slice(titleOf(entry).length).replace(/^\.?\s*/, "");
  return markup`<section id="finding-${at + 1}"><h2>${badge(at)}${titleOf(entry)}</h2>
    <p class="description">${finding.vuid ? rest.replace(RULE_LINK, "") : rest}</p>
    <p class="soft">${url ? markup`<a class="rule" href="${url}">${finding.id}</a>` : finding.id}</p>
    <h3>${cells.length === 1 ? "In one cell" : `In ${cells.length} cells`}</h3>${items(describeCells(cells, matrix))}
    <h3>${nameCell(cell)}: ${describeWhen(finding)}</h3>${trace.length > 0 && drawMoments(trace, timeMs)}
    <div class="columns"><div>${block("Last calls", finding.calls)}</div>
    <div>${block("Events", finding.events)}${block("Last output", finding.output)}
    <h3>Repeat it</h3><pre class="command">${command}</pre></div></div></section>`;
}

function drawRemarks(title: string, remarks: readonly (readonly [string, readonly Cell[]])[], matrix: Matrix): Markup {
  const lines = remarks.map(([text, cells]) =>
    markup`${text}<div class="soft">${items(describeCells(cells, matrix))}</div>`
  );
  return markup`${lines.length > 0 && markup`<section><h2>${title}</h2>${items(lines)}</section>`}`;
}

/** The grid, then each of `entries` with what led to it, then advice and notes. */
export function formatMatrixPage(title: string, matrix: Matrix, entries: readonly PageEntry[]): string {
  const warnings = groupFindings(matrix, (cell) => cell.warnings)
    .map(({ finding, cells }) => [finding.message, cells] as const);
  const index = entries.map((entry, at) => markup`${badge(at)}<a href="#finding-${at + 1}">${titleOf(entry)}</a>`);
  return markup`<!doctype html><html lang="en"><meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
    <meta name="generator" content="swapchain-core">
    <title>${title}</title><style>${new Markup(STYLE + MATRIX_STYLE)}</style>
    <h1>${title}</h1><p class="${matrix.ok ? "soft" : "verdict"}">${describeTotals(matrix)}</p>
    ${items(index)}${drawGrid(matrix, entries)}
    <p class="soft">Each cell is a run of the program on one platform, through one scenario. A number leads to a finding,
    and ok* is a pass with a note.</p>
    ${entries.map((entry, at) => drawFinding(entry, at, matrix))}
    ${drawRemarks("Advice", warnings, matrix)}${drawRemarks("Notes", [...groupNotes(matrix)], matrix)}
    </html>`.text;
}
