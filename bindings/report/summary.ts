/** Gathers what the cells of a matrix have in common, for every kind of report. */
import type { Cell, Finding, Matrix, Outcome, Remark } from "../check/cell.ts";

/** One mistake, wherever it showed. */
export interface FindingGroup {
  /** Its plainest showing, and the cell of that. */
  readonly finding: Finding;
  readonly cell: Cell;
  /** That cell first. */
  readonly cells: readonly Cell[];
}

/** A matrix that an earlier version stored has only each cell's first failure. */
export function findingsOf({ findings, failure }: Cell): readonly Finding[] {
  if (findings) return findings;
  const id = failure?.vuid ?? failure?.kind ?? "";
  return failure ? [{ ...failure, id, signature: id, count: 1 }] : [];
}

/** Each distinct one of the findings that `choose` gives, in the order of their first appearance. */
export function groupFindings(
  { cells }: Pick<Matrix, "cells">,
  choose: (cell: Cell) => readonly Finding[] = findingsOf,
): FindingGroup[] {
  const groups = new Map<string, { finding: Finding; cell: Cell; cells: Cell[] }>();
  for (const cell of cells) {
    for (const finding of choose(cell)) {
      const group = groups.get(finding.signature);
      if (!group) groups.set(finding.signature, { finding, cell, cells: [cell] });
      else if (group.finding.replay && !finding.replay) {
        // A named scenario is easier to repeat than a file.
        Object.assign(group, { finding, cell }).cells.unshift(cell);
      } else group.cells.push(cell);
    }
  }
  return [...groups.values()];
}

/** A matrix that an earlier version stored has no outcomes. */
export const outcomeOf = ({ outcome, failure }: Cell): Outcome => outcome ?? (failure ? "failed" : "passed");

/** The cells that have each note with this effect on the outcome. */
export function groupNotes({ cells }: Matrix, wanted?: Remark["effect"]): Map<string, Cell[]> {
  const groups = new Map<string, Cell[]>();
  for (const cell of cells) {
    for (const { message, effect } of cell.remarks ?? cell.notes.map((message) => ({ message }))) {
      if (effect === wanted) groups.get(message)?.push(cell) ?? groups.set(message, [cell]);
    }
  }
  return groups;
}

/** All that is said of one sort beside the findings. */
export interface RemarkGroup {
  readonly heading: string;
  /** What starts each of them in text. */
  readonly label: string;
  readonly entries: readonly { readonly text: string; readonly cells: readonly Cell[]; readonly finding?: Finding }[];
}

/** Those groups that are not empty, the weightiest first. */
export function groupRemarks(matrix: Matrix): RemarkGroup[] {
  const notes = (effect?: Remark["effect"]): RemarkGroup["entries"] =>
    [...groupNotes(matrix, effect)].map(([text, cells]) => ({ text, cells }));
  const findings = (choose: (cell: Cell) => readonly Finding[] | undefined): RemarkGroup["entries"] =>
    groupFindings(matrix, (cell) => choose(cell) ?? []).map(({ finding, cells }) => ({
      text: finding.message,
      cells,
      finding,
    }));
  return [
    { heading: "Inconclusive", label: "inconclusive", entries: notes("inconclusive") },
    { heading: "Conditional on a port", label: "conditional", entries: findings(({ conditional }) => conditional) },
    { heading: "Advice", label: "warning", entries: findings(({ warnings }) => warnings) },
    { heading: "Notes", label: "note", entries: notes() },
    { heading: "Not applicable", label: "not applicable", entries: notes("not-applicable") },
  ].filter(({ entries }) => entries.length);
}

/** The cell of a platform and a scenario, unless it was not run. */
export function cellAt({ cells }: Matrix, platform: string, scenario: string): Cell | undefined {
  return cells.find((cell) => cell.platform === platform && cell.scenario === scenario);
}

export const nameCell = ({ platform, scenario }: Pick<Cell, "platform" | "scenario">): string =>
  `${platform} / ${scenario}`;

/** `cells` in few words: platforms that have the same scenarios are named together, and a whole row or column as one. */
export function describeCells(cells: readonly Cell[], matrix: Matrix): string[] {
  const byPlatform = new Map<string, string[]>(matrix.platforms.map((name) => [name, []]));
  for (const { platform, scenario } of cells) byPlatform.get(platform)?.push(scenario);
  const list = (some: readonly string[], all: readonly string[], noun: string): string => {
    const rest = all.filter((name) => !some.includes(name));
    if (all.length < 4 || rest.length > some.length / 2) return all.filter((name) => some.includes(name)).join(", ");
    return `every ${noun}${rest.length ? ` but ${rest.join(", ")}` : ""}`;
  };
  const byRows = new Map<string, string[]>();
  for (const [platform, scenarios] of byPlatform) {
    if (!scenarios.length) continue;
    const rows = list(scenarios, matrix.scenarios, "scenario");
    byRows.get(rows)?.push(platform) ?? byRows.set(rows, [platform]);
  }
  return [...byRows].map(([rows, platforms]) => `${list(platforms, matrix.platforms, "platform")} / ${rows}`);
}

export const UNRUN_REASONS: Readonly<Record<NonNullable<Matrix["cutShort"]>, string>> = {
  stopped: "the program had to be stopped again and again",
  failed: "one had failed",
  interrupted: "the run was interrupted, and so cut short",
};

export function describeTotals({ platforms, scenarios, cells, cutShort }: Matrix): string {
  const count = (outcome: Outcome): number => cells.filter((cell) => outcomeOf(cell) === outcome).length;
  const unrunCount = platforms.length * scenarios.length - cells.length;
  return [
    `Cells: ${count("passed")} passed, ${count("failed")} failed`,
    count("inconclusive") && `${count("inconclusive")} inconclusive`,
    count("not-applicable") && `${count("not-applicable")} not applicable`,
    unrunCount && `${unrunCount} not run${cutShort ? ` because ${UNRUN_REASONS[cutShort]}` : ""}`,
  ].filter(Boolean).join(", ");
}
