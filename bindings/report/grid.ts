/** What the grid shows of each cell, in text and on the page. */
import type { Cell, Matrix } from "../check/cell.ts";
import { ownId } from "../check/ids.ts";
import { formatTable, printable } from "../core/plain_text.ts";
import { cellAt, outcomeOf } from "./summary.ts";
import type { RankedFinding } from "./titles.ts";

/** Longer names, as GPUs have, go under the grid in place of heading a column. */
const MAX_HEADING_LENGTH = 20;
/** A grid with more cells than this leaves out the rows that are the same on every platform. */
const MAX_WHOLE_CELLS = 40;

const LEGEND: Readonly<Record<string, string>> = {
  "ok*": "passed with a note",
  "known": "has only findings that were accepted",
  "same": "has only the findings that every cell has",
  "n/a": "cannot happen to this program",
  "-": "was not run",
};

/** The findings that tell `cell` from the others. */
export const ownFindings = (cell: Cell, ranked: readonly RankedFinding[]): RankedFinding[] =>
  ranked.filter(({ cells, isEverywhere }) => !isEverywhere && cells.includes(cell));

export function markOf(cell: Cell | undefined, ranked: readonly RankedFinding[]): string {
  if (!cell) return "-";
  const outcome = outcomeOf(cell);
  const numbers = ownFindings(cell, ranked).map(({ number }) => number);
  if (outcome === "failed") return numbers.length ? `FAIL ${numbers.join(",")}` : "same";
  if (outcome !== "passed") return outcome === "inconclusive" ? "INCONCLUSIVE" : "n/a";
  const noteCount = cell.notes.length - (cell.remarks ?? []).filter(({ id }) => id === ownId("accepted")).length;
  return noteCount ? "ok*" : cell.accepted ? "known" : "ok";
}

/** Explains those of the marks that are in use. */
export function explainMarks(matrix: Matrix, ranked: readonly RankedFinding[]): string[] {
  const { platforms, scenarios } = matrix;
  const marks = new Set(
    platforms.flatMap((platform) => scenarios.map((name) => markOf(cellAt(matrix, platform, name), ranked))),
  );
  return Object.entries(LEGEND).filter(([mark]) => marks.has(mark)).map(([mark, meaning]) => `${mark}: ${meaning}`);
}

export function formatGrid(matrix: Matrix, ranked: readonly RankedFinding[]): string {
  const { platforms, scenarios } = matrix;
  const rows = scenarios.map((
    name,
  ) => [name, ...platforms.map((platform) => markOf(cellAt(matrix, platform, name), ranked))]);
  const isLarge = platforms.length > 1 && platforms.length * scenarios.length > MAX_WHOLE_CELLS;
  const even = rows.filter(([, first, ...rest]) => isLarge && rest.every((mark) => mark === first));
  const uneven = rows.filter((row) => !even.includes(row));
  const isNumbered = platforms.some((name) => name.length > MAX_HEADING_LENGTH);
  const headings = platforms.map((name, column) => isNumbered ? `#${column + 1}` : name);
  const evenLines = [...new Set(even.map(([, mark]) => mark))].map((mark) =>
    `${mark} on every platform: ${even.filter((row) => row[1] === mark).map(([name]) => printable(name)).join(", ")}`
  );
  const legend = explainMarks(matrix, ranked).join("; ");
  return [
    ...uneven.length ? [formatTable(["", ...headings], uneven, Infinity)] : [],
    ...evenLines,
    ...isNumbered && uneven.length ? platforms.map((name, column) => `#${column + 1} ${printable(name)}`) : [],
    ...legend ? [`(${legend})`] : [],
  ].join("\n");
}
