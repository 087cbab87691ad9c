/** A matrix as text. */
import type { Cell, Matrix } from "../check/cell.ts";
import { printable } from "../core/plain_text.ts";
import { formatAdvice, formatFinding, indent, list, printableLines } from "./finding_text.ts";
import { formatGrid } from "./grid.ts";
import { describeCells, describeTotals, groupRemarks, nameCell } from "./summary.ts";
import { countFindings, describePlace, placeOf, type RankedFinding, rankFindings } from "./titles.ts";

function formatIndex(matrix: Matrix, ranked: readonly RankedFinding[], folder: string | undefined): string {
  const lines = ranked.map(({ number, title, finding, reach }) => {
    const site = placeOf(finding);
    return `${String(number).padStart(3)}. ${
      printable(`${site ? `${describePlace(site, folder)}: ` : ""}${title} [${reach}]`)
    }`;
  });
  return [`${countFindings(matrix, ranked)}:`, ...lines].join("\n");
}

function formatDetails(
  { number, finding, cell, cells }: RankedFinding,
  matrix: Matrix,
  folder: string | undefined,
): string {
  const where = cells.length > 1 ? list(`In ${cells.length} cells:`, describeCells(cells, matrix)).map(indent) : [];
  return [`${number}. ${printable(nameCell(cell))}: ${formatFinding(finding, cell, folder)}`, ...where].join("\n");
}

/** `formatMatrix`, with the paths under `folder` given from there. */
export function formatMatrixIn(matrix: Matrix, folder: string | undefined): string {
  const ranked = rankFindings(matrix);
  const isSingle = matrix.platforms.length * matrix.scenarios.length === 1;
  const format = (label: string, text: string, cells: readonly Cell[]): string => {
    const where = isSingle ? [] : describeCells(cells, matrix).map(printable);
    return [`${label}: ${printableLines(text)}`, ...where].join("\n").replaceAll("\n", "\n  ");
  };
  return [
    ranked.length > (isSingle ? 1 : 0) ? formatIndex(matrix, ranked, folder) : "",
    isSingle ? "" : formatGrid(matrix, ranked),
    ...ranked.map((one) => formatDetails(one, matrix, folder)),
    ...groupRemarks(matrix).map(({ label, entries }) =>
      entries.map(({ text, cells }) => format(label, text, cells)).join("\n")
    ),
    formatAdvice(ranked.map(({ finding }) => finding)).join("\n"),
    matrix.windows === "real" && "The program ran with its own window libraries, on a real window server.",
    describeTotals(matrix),
  ].filter(Boolean).join("\n\n");
}

/** The distinct findings in a ranked list, a grid of the cells, each finding with what led to it, notes and totals. */
export function formatMatrix(matrix: Matrix): string {
  return formatMatrixIn(matrix, undefined);
}
