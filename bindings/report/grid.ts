/** What the grid shows of each cell, in text and on the page. */
import type { Cell, Matrix } from "../check/cell.ts";
import { ownId } from "../check/ids.ts";
import { formatTable, printable } from "../core/plain_text.ts";
import { cellAt, outcomeOf } from "./summary.ts";
import type { RankedFinding } from "./titles.ts";

/** Longer names, as GPUs have, go under the grid in place of heading a column. */
const MAX_HEADING_LENGTH = 20;
/** A grid with more cells than this leaves out the rows that are the same on every platform, and joins equal columns. */
const MAX_WHOLE_CELLS = 40;

const LEGEND: Readonly<Record<string, string>> = {
  "ok*": "passed with a note",
  "known": "has only findings that were accepted",
  "same": "has only the findings that are everywhere",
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

/** The platforms in groups, each of which needs only one column. */
function groupColumns(platforms: readonly string[], rows: readonly (readonly string[])[], joins: boolean): number[][] {
  const groups = new Map<string, number[]>();
  for (const column of platforms.keys()) {
    const key = joins ? rows.map((row) => row[column + 1]).join("\n") : String(column);
    groups.set(key, [...groups.get(key) ?? [], column]);
  }
  return [...groups.values()];
}

export function formatGrid(matrix: Matrix, ranked: readonly RankedFinding[]): string {
  const { platforms, scenarios } = matrix;
  const rows = scenarios.map((
    name,
  ) => [name, ...platforms.map((platform) => markOf(cellAt(matrix, platform, name), ranked))]);
  const isLarge = platforms.length > 1 && platforms.length * scenarios.length > MAX_WHOLE_CELLS;
  // Where a scenario does not apply is told with the notes, unless that would spread a finding over those platforms.
  const marksOf = (row: readonly string[]): string[] => {
    const marks = [...new Set(row.slice(1))];
    return marks.every((mark) => /^(ok|n\/a)/.test(mark)) ? marks.filter((mark) => mark !== "n/a") : marks;
  };
  const uneven = rows.filter((row) => !isLarge || marksOf(row).length > 1);
  const even = rows.filter((row) => !uneven.includes(row)).map((row) => [row[0], marksOf(row)[0] ?? "n/a"]);
  const hasGaps = rows.some((row) => !uneven.includes(row) && row.includes("n/a") && marksOf(row).length > 0);
  const groups = uneven.length ? groupColumns(platforms, uneven, isLarge) : [];
  const isNumbered = platforms.some((name) => name.length > MAX_HEADING_LENGTH);
  const headings = groups.map(([first, ...rest]) =>
    (isNumbered ? `#${first + 1}` : platforms[first]) + (rest.length ? ` +${rest.length}` : "")
  );
  const table = uneven.map((row) => [row[0], ...groups.map(([first]) => row[first + 1])]);
  const legend = explainMarks(matrix, ranked).join("; ");
  return [
    ...uneven.length ? [formatTable(["", ...headings], table, Infinity)] : [],
    ...groups.flatMap((group, at) =>
      isNumbered || group.length > 1
        ? printable(`${headings[at]}: ${group.map((column) => platforms[column]).join(", ")}`)
        : []
    ),
    ...[...new Set(even.map(([, mark]) => mark))].map((mark) =>
      `${mark} on every platform${mark.startsWith("ok") && hasGaps ? " where it can happen" : ""}: ${
        even.filter((row) => row[1] === mark).map(([name]) => printable(name)).join(", ")
      }`
    ),
    ...legend ? [`(${legend})`] : [],
  ].join("\n");
}
