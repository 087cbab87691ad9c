/** A matrix as one page, with no script and nothing to fetch. */
import type { Cell, Finding, Matrix } from "../check/cell.ts";
import type { Moment } from "../check/observation.ts";
import { Markup, markup } from "../pacing/report/markup.ts";
import { STYLE } from "../pacing/report/style.ts";
import { callsThatMatter, describeWhen } from "./finding_text.ts";
import { explainMarks, markOf, ownFindings } from "./grid.ts";
import { MATRIX_STYLE } from "./matrix_style.ts";
import { drawMoments } from "./moments_figure.ts";
import { cellAt, describeCells, describeTotals, groupRemarks, nameCell, type RemarkGroup } from "./summary.ts";
import { adviseOnLines, describeRelated, describeStack, messageBesideStack, quoteSource } from "./place_text.ts";
import { countFindings, describePlace, placeOf, type RankedFinding } from "./titles.ts";

/** A finding, and what the page shows with it. */
export interface PageEntry extends RankedFinding {
  readonly command: string;
  /** The run that the command makes, and the finding as it showed there. */
  readonly rerun?: { readonly trace: readonly Moment[]; readonly finding: Finding };
}

/** What a page is drawn from. */
export interface MatrixPage {
  readonly title: string;
  readonly matrix: Matrix;
  readonly entries: readonly PageEntry[];
  /** Paths under it are given from there. */
  readonly folder?: string;
}

const LOOKS: Readonly<Record<string, string>> = {
  "ok": "good",
  "ok*": "noted",
  "known": "known",
  "n/a": "soft",
  "-": "soft",
  "INCONCLUSIVE": "doubtful",
};

const badge = (number: number): Markup => markup`<span class="number">${number}</span>`;
const items = (lines: readonly (string | Markup)[]): Markup =>
  markup`<ul>${lines.map((one) => markup`<li>${one}</li>`)}</ul>`;

function block(title: string, lines: readonly string[] = []): Markup | false {
  return lines.length > 0 && markup`<h3>${title}</h3><pre>${lines.join("\n")}</pre>`;
}

/** `text`, with the id and the address of its rule made into one link. */
function linkRule(text: string, { id, url }: Partial<Finding> = {}): Markup {
  if (!id || !url) return markup`${text}`;
  return markup`${
    text.replace(`[${id}]`, "").replace(url, "").replace(/ +$/gm, "")
  } <a class="rule" href="${url}">${id}</a>`;
}

/** Where on the page `cell` is explained. */
function anchorOf(cell: Cell, entries: readonly PageEntry[], remarks: readonly RemarkGroup[]): string | undefined {
  const [first] = [...ownFindings(cell, entries), ...entries.filter(({ cells }) => cells.includes(cell))];
  if (first) return `#finding-${first.number}`;
  const at = remarks.flatMap(({ entries }) => entries).findIndex(({ cells }) => cells.includes(cell));
  return at < 0 ? undefined : `#remark-${at + 1}`;
}

function drawCell(cell: Cell | undefined, entries: readonly PageEntry[], remarks: readonly RemarkGroup[]): Markup {
  const mark = markOf(cell, entries);
  const own = cell ? ownFindings(cell, entries) : [];
  const content = own.length ? own.map(({ number }) => badge(number)) : mark === "INCONCLUSIVE" ? "inconclusive" : mark;
  const anchor = cell && mark !== "ok" && anchorOf(cell, entries, remarks);
  const look = LOOKS[mark] ?? (own.length ? "bad" : "same");
  if (!anchor) return markup`<td class="${look}">${content}</td>`;
  const hint = [nameCell(cell), ...cell.findings.map(({ id }) => id), ...cell.notes].join("\n");
  return markup`<td class="${look}"><a href="${anchor}" title="${hint}">${content}</a></td>`;
}

function drawGrid({ matrix, entries }: MatrixPage, remarks: readonly RemarkGroup[]): Markup {
  const { platforms, scenarios } = matrix;
  const rows = scenarios.map((name) =>
    markup`<tr><th scope="row">${name}</th>${
      platforms.map((platform) => drawCell(cellAt(matrix, platform, name), entries, remarks))
    }</tr>`
  );
  const head = platforms.map((name) => markup`<th scope="col">${name}</th>`);
  const legend = ["A number leads to a finding", ...explainMarks(matrix, entries)].join("; ");
  return markup`<div class="scroll" tabindex="0"><table class="cells"><tr><th></th>${head}</tr>${rows}</table></div>
    <p class="soft">Each cell is a run of the program on one platform, through one scenario. ${legend}.</p>`;
}

/** `trace` without the mistakes of other commands, which belong to other findings. */
const ownMoments = (trace: readonly Moment[], { subject = "" }: Finding): Moment[] =>
  trace.filter(({ type, name }) => type !== "mistake" || subject.split(" ").includes(name));

function drawFinding(entry: PageEntry, { matrix, folder }: MatrixPage): Markup {
  const { number, title, cell, cells, command, rerun } = entry;
  const finding = rerun?.finding ?? entry.finding;
  const { url, id, events, output } = finding;
  const { site } = entry.finding;
  // Only the entry's own message names objects by their places.
  const message = messageBesideStack(entry.finding.related ? entry.finding : finding);
  const run = entry.finding.replay && rerun ? `${cell.platform} / the fewest events that show it` : nameCell(cell);
  return markup`<section id="finding-${number}"><h2>${badge(number)}${title}</h2>
    ${!!site && markup`<p><code>${describePlace(site, folder)}</code> ${adviseOnLines(entry.finding) ?? ""}</p>`}
    <p class="description">${linkRule(message, finding)}</p>${!url && markup`<p class="soft">${id}</p>`}
    ${block("Source", site && quoteSource(site))}${block("Stack", describeStack(finding, folder))}
    ${block("Where", describeRelated(entry.finding, folder))}
    <h3>${cells.length === 1 ? "In one cell" : `In ${cells.length} cells`}</h3>${items(describeCells(cells, matrix))}
    <h3>${run}: ${describeWhen(finding)}</h3>${!!rerun && drawMoments(ownMoments(rerun.trace, finding), finding.timeMs)}
    <div class="columns"><div>${block("Events", events)}${block("Last calls", callsThatMatter(finding))}</div>
    <div>${block("Last output", output)}<h3><label for="command-${number}">Repeat it</label></h3>
    <input id="command-${number}" class="command" readonly value="${command}"></div></div></section>`;
}

function drawRemarks(remarks: readonly RemarkGroup[], matrix: Matrix): Markup[] {
  const all = remarks.flatMap(({ entries }) => entries);
  return remarks.map(({ heading, entries }) =>
    markup`<section><h2>${heading}</h2>${
      entries.map((entry) =>
        markup`<div id="remark-${all.indexOf(entry) + 1}"><p class="description">${
          linkRule(entry.text, entry.finding)
        }</p>
          <div class="soft cells-of">${items(describeCells(entry.cells, matrix))}</div></div>`
      )
    }</section>`
  );
}

/** The ranked findings and the grid, then each finding with what led to it, then all that fails nothing. */
export function formatMatrixPage(page: MatrixPage): string {
  const { title, matrix, entries, folder } = page;
  const remarks = groupRemarks(matrix);
  const index = entries.map(({ number, title, finding, reach }) => {
    const site = placeOf(finding);
    const details = [site && describePlace(site, folder), reach].filter(Boolean).join(", ");
    return markup`<a href="#finding-${number}">${badge(number)}${title} <span class="soft">${details}</span></a>`;
  });
  return markup`<!doctype html><html lang="en"><meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
    <meta name="generator" content="swapchain-core">
    <title>${title}</title><style>${new Markup(STYLE + MATRIX_STYLE)}</style>
    <h1>${title}</h1>${entries.length > 0 && markup`<p class="verdict">${countFindings(matrix, entries)}</p>`}
    <p class="${matrix.ok || entries.length ? "soft" : "verdict"}">${describeTotals(matrix)}</p>
    ${items(index)}${drawGrid(page, remarks)}${entries.map((entry) => drawFinding(entry, page))}
    ${drawRemarks(remarks, matrix)}
    </html>`.text;
}
