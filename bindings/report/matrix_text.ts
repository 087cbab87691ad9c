/** A matrix as text. */
import { formatTable, printable } from "../core/plain_text.ts";
import { stringifyScenario } from "../scenarios/read.ts";
import type { Cell, CellFailure, Finding, Matrix } from "../check/cell.ts";
import {
  cellAt,
  describeCells,
  describeTotals,
  type FindingGroup,
  findingsOf,
  groupFindings,
  groupNotes,
  nameCell,
} from "./summary.ts";

/** Longer names, as GPUs have, go under the grid in place of heading a column. */
const MAX_HEADING_LENGTH = 16;

const indent = (text: string): string => text.replace(/^/gm, "  ");
const printableLines = (text: string): string => text.split("\n").map(printable).join("\n");

function list(title: string, lines: readonly string[] = []): string[] {
  return lines.length ? [title, ...lines.map((line) => indent(printable(line)))] : [];
}

function mark(cell: Cell | undefined): string {
  if (!cell) return "-";
  const [first, ...more] = findingsOf(cell);
  if (first) return first.kind.toUpperCase() + (more.length ? `+${more.length}` : "");
  if (cell.outcome === "inconclusive") return "INCONCLUSIVE";
  if (cell.outcome === "not-applicable") return "n/a";
  return cell.notes.length ? "ok*" : "ok";
}

function formatGrid(matrix: Matrix): string {
  const { platforms, scenarios } = matrix;
  const isNumbered = platforms.some((name) => name.length > MAX_HEADING_LENGTH);
  const grid = formatTable(
    ["", ...platforms.map((name, column) => isNumbered ? `#${column + 1}` : name)],
    scenarios.map((name) => [name, ...platforms.map((platform) => mark(cellAt(matrix, platform, name)))]),
    Infinity,
  );
  if (!isNumbered) return grid;
  return `${grid}\n\n${platforms.map((name, column) => `#${column + 1} ${printable(name)}`).join("\n")}`;
}

/** Such as "violation at 16.7 ms, after 1 frame (118 times in all)". */
export function describeWhen({ kind, timeMs, frame, count = 1 }: CellFailure & Partial<Finding>): string {
  const frames = `${frame} frame${frame === 1 ? "" : "s"}`;
  return `${kind} at ${timeMs.toFixed(1)} ms, after ${frames}${count > 1 ? ` (${count} times in all)` : ""}`;
}

/** A failure, with the events, output and calls that led to it. */
export function formatFailure(failure: CellFailure & Partial<Finding>): string {
  const { message, events, output, calls } = failure;
  const details = [
    printableLines(message),
    ...list("Events:", events),
    ...list("Last output:", output),
    ...list("Last calls:", calls),
  ];
  return `${describeWhen(failure)}\n${indent(details.join("\n"))}`;
}

/** A finding, with how to bring it about and how to accept it. */
export function formatFinding(finding: Finding, cell: Cell): string {
  const lines = [formatFailure(finding)];
  const replay = finding.replay ?? (cell.findings ? undefined : cell.replay);
  if (replay) {
    const { seed, ...scenario } = replay;
    const lead = seed === undefined ? "" : `It failed with seed ${seed}. `;
    lines.push(indent(`${lead}This scenario file fails in the same way:\n${indent(stringifyScenario(scenario))}`));
  }
  if (!finding.vuid) lines.push(`  Id: ${printable(finding.id)}`);
  return lines.join("\n");
}

function formatGroup({ finding, cell, cells }: FindingGroup, matrix: Matrix): string {
  const where = cells.length > 1 ? list(`In ${cells.length} cells:`, describeCells(cells, matrix)).map(indent) : [];
  return [`${printable(nameCell(cell))}: ${formatFinding(finding, cell)}`, ...where].join("\n");
}

/** A grid of the cells, then each distinct finding once with what led to it, then advice, notes and totals. */
export function formatMatrix(matrix: Matrix): string {
  const remark = (text: string, cells: readonly Cell[]): string =>
    list(printableLines(text), describeCells(cells, matrix)).join("\n");
  return [
    matrix.cells.length > 1 ? formatGrid(matrix) : "",
    ...groupFindings(matrix).map((group) => formatGroup(group, matrix)),
    ...groupFindings(matrix, (cell) => cell.warnings ?? [])
      .map(({ finding, cells }) => remark(`warning: ${finding.message}`, cells)),
    ...groupFindings(matrix, (cell) => cell.conditional ?? []).map(({ finding, cells }) =>
      remark(`conditional: ${finding.message}`, cells)
    ),
    ...[...groupNotes(matrix, "inconclusive")].map(([note, cells]) => remark(`inconclusive: ${note}`, cells)),
    [...groupNotes(matrix, "not-applicable")].map(([note, cells]) => remark(`not applicable: ${note}:`, cells)).join(
      "\n",
    ),
    [...groupNotes(matrix)].map(([note, cells]) => remark(`* ${note}:`, cells)).join("\n"),
    matrix.windows === "real" && "The program ran with its own window libraries, on a real window server.",
    describeTotals(matrix),
  ].filter(Boolean).join("\n\n");
}
