/** Puts findings in order, and gives each a line that tells it from the others. */
import type { FailureKind, Finding, Matrix, Place } from "../check/cell.ts";
import { type FindingGroup, groupFindings, nameCell, outcomeOf } from "./summary.ts";
import { baseName } from "../host/places.ts";

/** One mistake in a report. */
export interface RankedFinding extends FindingGroup {
  /** Counted from 1. */
  readonly number: number;
  readonly title: string;
  /** Its cells in a few words. */
  readonly reach: string;
  /** Whether all or nearly all cells have it, so that it would only clutter the grid. */
  readonly isEverywhere: boolean;
}

/** What a player notices most goes first. */
const KINDS: readonly FailureKind[] = ["crash", "deadlock", "exit", "no-frame", "violation", "stutter", "leak"];
/** The share of the cells from which a finding counts as everywhere. */
const COMMON_SHARE = 0.85;
const MAX_TITLE_LENGTH = 150;

/** Such as "draw (src/app.c:12)". A path under `folder` is given from there. */
export function describePlace({ function: name, file, line, module, offset }: Place, folder?: string): string {
  const path = folder && file?.startsWith(`${folder}/`) ? file.slice(folder.length + 1) : file;
  const where = path
    ? `${path}${line ? `:${line}` : ""}`
    : [module && baseName(module), offset].filter(Boolean).join("+");
  return name && where ? `${name} (${where})` : name ?? where;
}

/** Where to look first. A finding that no one call brought about has only the places that bear on it. */
export const placeOf = ({ site, related }: Finding): Place | undefined => site ?? related?.[0]?.site;

/** The finding's own title, or else the first sentence of its message. */
export function titleOf({ title, message }: Pick<Finding, "title" | "message">): string {
  const text = title ?? /^.*?(?=\. [A-Z[]|\.?$)/m.exec(message)![0];
  return text.length > MAX_TITLE_LENGTH ? `${text.slice(0, MAX_TITLE_LENGTH).replace(/ \S*$/, "")} ...` : text;
}

export function rankFindings(matrix: Matrix): RankedFinding[] {
  const groups = groupFindings(matrix).sort((one, other) =>
    KINDS.indexOf(one.finding.kind) - KINDS.indexOf(other.finding.kind) || other.cells.length - one.cells.length
  );
  const lines = groups.map(({ finding }) => titleOf(finding) + (finding.site ? describePlace(finding.site) : ""));
  const judgedCount = matrix.cells.filter((cell) => outcomeOf(cell) !== "not-applicable").length;
  return groups.map((group, at) => {
    const hasTwin = lines.indexOf(lines[at]) !== lines.lastIndexOf(lines[at]);
    const title = titleOf(group.finding) + (hasTwin ? `, first in ${nameCell(group.cell)}` : "");
    const { length } = group.cells;
    const isEverywhere = length > 1 && length >= judgedCount * COMMON_SHARE;
    const everywhere = length === judgedCount ? "everywhere" : "nearly everywhere";
    const reach = isEverywhere ? everywhere : length === 1 ? nameCell(group.cell) : `${length} cells`;
    return { ...group, number: at + 1, title, reach, isEverywhere };
  });
}

/** Such as "3 findings in 40 of 200 cells". */
export function countFindings({ cells }: Matrix, ranked: readonly RankedFinding[]): string {
  const failedCount = cells.filter((cell) => outcomeOf(cell) === "failed").length;
  const findings = `${ranked.length} finding${ranked.length === 1 ? "" : "s"}`;
  return cells.length === 1 ? findings : `${findings} in ${failedCount} of ${cells.length} cells`;
}
