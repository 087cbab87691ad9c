/** Puts findings in order, and gives each a line that tells it from the others. */
import type { FailureKind, Finding, Matrix, Place } from "../check/cell.ts";
import { type FindingGroup, groupFindings, nameCell, outcomeOf } from "./summary.ts";
import { baseName } from "../host/places.ts";

/** One mistake in a report. */
export interface RankedFinding extends FindingGroup {
  /** Counted from 1. */
  readonly number: number;
  readonly title: string;
  /** Whether every cell that could show anything has it, so that it tells none from another. */
  readonly isEverywhere: boolean;
}

/** What a player notices most goes first. */
const KINDS: readonly FailureKind[] = ["crash", "deadlock", "exit", "no-frame", "violation", "stutter", "leak"];
const MAX_TITLE_LENGTH = 150;

/** Such as "draw (src/app.c:12)". A path under `folder` is given from there. */
export function describePlace({ function: name, file, line, module, offset }: Place, folder?: string): string {
  const path = folder && file?.startsWith(`${folder}/`) ? file.slice(folder.length + 1) : file;
  const where = path
    ? `${path}${line ? `:${line}` : ""}`
    : [module && baseName(module), offset].filter(Boolean).join("+");
  return name && where ? `${name} (${where})` : name ?? where;
}

/** The finding's own title, or else the first sentence of its message. */
export function titleOf({ title, message }: Pick<Finding, "title" | "message">): string {
  const text = title ?? /^.*?(?=\. [A-Z[]|\.?$)/m.exec(message)![0];
  return text.length > MAX_TITLE_LENGTH ? `${text.slice(0, MAX_TITLE_LENGTH)}...` : text;
}

export function rankFindings(matrix: Matrix): RankedFinding[] {
  const groups = groupFindings(matrix).sort((one, other) =>
    KINDS.indexOf(one.finding.kind) - KINDS.indexOf(other.finding.kind) || other.cells.length - one.cells.length
  );
  const lines = groups.map(({ finding }) => titleOf(finding) + (finding.site ? describePlace(finding.site) : ""));
  const failedCount = matrix.cells.filter((cell) => outcomeOf(cell) === "failed").length;
  // A run that something else ended first had no chance to show it.
  const hasAll = ({ finding, cells }: FindingGroup): boolean =>
    matrix.cells.every((cell) =>
      cells.includes(cell) ||
      (!finding.endsRun && cell.frames <= finding.frame && cell.findings?.some(({ endsRun }) => endsRun))
    );
  return groups.map((group, at) => {
    const hasTwin = lines.indexOf(lines[at]) !== lines.lastIndexOf(lines[at]);
    const title = titleOf(group.finding) + (hasTwin ? `, first in ${nameCell(group.cell)}` : "");
    return {
      ...group,
      number: at + 1,
      title,
      isEverywhere: failedCount > 1 && group.cells.length > failedCount / 2 && hasAll(group),
    };
  });
}

/** Such as "3 findings in 40 of 200 cells". */
export function countFindings({ cells }: Matrix, ranked: readonly RankedFinding[]): string {
  const failedCount = cells.filter((cell) => outcomeOf(cell) === "failed").length;
  const findings = `${ranked.length} finding${ranked.length === 1 ? "" : "s"}`;
  return cells.length === 1 ? findings : `${findings} in ${failedCount} of ${cells.length} cells`;
}
