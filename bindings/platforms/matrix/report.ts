/** A matrix as text. */
import { formatTable, printable } from "../../core/plain_text.ts";
import { stringifyScenario } from "../scenario/read.ts";
import type { Cell, CellFailure, Matrix } from "./cell.ts";

/** Longer names, as GPUs have, go under the grid in place of heading a column. */
const MAX_HEADING_LENGTH = 16;
const MAX_NAMED_CELLS = 12;

const indent = (text: string): string => text.replace(/^/gm, "  ");

/** Cells in the groups that `keysOf` names, in the order of their first appearance. */
function groupCells(cells: readonly Cell[], keysOf: (cell: Cell) => readonly string[]): Map<string, Cell[]> {
  const groups = new Map<string, Cell[]>();
  for (const cell of cells) {
    for (const key of keysOf(cell)) groups.get(key)?.push(cell) ?? groups.set(key, [cell]);
  }
  return groups;
}

const nameCell = ({ platform, scenario }: Cell): string => printable(`${platform} / ${scenario}`);

function nameCells(cells: readonly Cell[]): string {
  const rest = cells.length - MAX_NAMED_CELLS;
  return cells.slice(0, MAX_NAMED_CELLS).map(nameCell).join(", ") + (rest > 0 ? ` and ${rest} more` : "");
}

function formatGrid({ platforms, scenarios, cells }: Matrix): string {
  const isNumbered = platforms.some((name) => name.length > MAX_HEADING_LENGTH);
  const mark = (cell?: Cell): string =>
    cell ? cell.failure?.kind.toUpperCase() ?? (cell.notes.length ? "ok*" : "ok") : "-";
  const grid = formatTable(
    ["", ...platforms.map((name, column) => isNumbered ? `#${column + 1}` : name)],
    scenarios.map((name, row) => [name, ...platforms.map((_, column) => mark(cells[column * scenarios.length + row]))]),
    Infinity,
  );
  if (!isNumbered) return grid;
  return `${grid}\n\n${platforms.map((name, column) => `#${column + 1} ${printable(name)}`).join("\n")}`;
}

/** A failure, with the events and calls that led to it. */
export function formatFailure({ kind, message, timeMs, frame, events, calls }: CellFailure): string {
  const list = (title: string, lines: readonly string[]): string[] => lines.length ? [title, ...lines.map(indent)] : [];
  const details = [
    message.split("\n").map(printable).join("\n"),
    ...list("Events:", events),
    ...list("Last calls:", calls),
  ];
  return `${kind} at ${timeMs.toFixed(1)} ms, after ${frame} frames\n${indent(details.join("\n"))}`;
}

function formatReplay(cell: Cell): string[] {
  if (!cell.replay) return [];
  const { seed, ...scenario } = cell.replay;
  const title = `${nameCell(cell)} failed with seed ${seed}. This scenario file fails in the same way:`;
  return [`${title}\n${indent(stringifyScenario(scenario))}`];
}

function formatTotals({ platforms, scenarios, cells }: Matrix): string {
  const failedCount = cells.filter((cell) => cell.failure).length;
  const unrunCount = platforms.length * scenarios.length - cells.length;
  const totals = `Cells: ${cells.length - failedCount} passed, ${failedCount} failed`;
  return unrunCount ? `${totals}, ${unrunCount} not run because the program had to be stopped again and again` : totals;
}

/** A grid of the cells, then each distinct failure once with what led to it, then notes and totals. */
export function formatMatrix(matrix: Matrix): string {
  const failures = groupCells(matrix.cells, ({ failure }) => failure ? [failure.vuid ?? failure.kind] : []);
  const details = [...failures.values()].map(([first, ...others]) =>
    `${nameCell(first)}: ${formatFailure(first.failure!)}${others.length ? `\n  Likewise: ${nameCells(others)}` : ""}`
  );
  const notes = [...groupCells(matrix.cells, (cell) => cell.notes)]
    .map(([note, cells]) => `* ${note}: ${nameCells(cells)}`);
  const replays = matrix.cells.flatMap(formatReplay);
  const grid = matrix.cells.length > 1 ? formatGrid(matrix) : "";
  return [grid, ...details, ...replays, notes.join("\n"), formatTotals(matrix)].filter(Boolean).join("\n\n");
}
