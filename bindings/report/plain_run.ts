/** The result of a plain run, as text and as data. Most of its reports were printed as they came. */
import type { Cell, CellFailure } from "../check/cell.ts";
import { describeLeaks } from "../check/judge/judge.ts";
import type { JobResult } from "../check/program/engine_cell.ts";
import { printable } from "../core/plain_text.ts";
import { formatAdvice, formatFailure, formatPlaces, indent } from "./finding_text.ts";
import { titleOf } from "./titles.ts";

/** What ended the run early, unless that was the program's own exit. */
function findCut({ findings }: Cell, { observation: { stop } }: JobResult): CellFailure | undefined {
  return findings.find(({ endsRun, kind }) => endsRun && kind !== "exit") ?? stop;
}

/** How many of its violations a messenger took, and how many none did. */
function countViolations({ findings }: Cell, { unheardCounts }: JobResult): { heard: number; unheard: number } {
  const violations = findings.filter(({ kind }) => kind === "violation");
  const ids = new Set(violations.map(({ id }) => id));
  const unheard = [...ids].reduce((sum, id) => sum + (unheardCounts?.get(id) ?? 0), 0);
  return { heard: violations.reduce((sum, { count }) => sum + count, 0) - unheard, unheard };
}

export function formatPlainRun(cell: Cell, result: JobResult, folder: string): string[] {
  const cut = findCut(cell, result);
  const { stop } = result.observation;
  const { heard, unheard } = countViolations(cell, result);
  const leaks = describeLeaks(result.ending?.leaks, result.observation.findings);
  // A messenger need not print what it is given.
  const untold = cell.findings.filter((one) =>
    one.kind === "violation" && one !== cut && !result.unheardCounts?.has(one.id)
  );
  const told = cell.findings.filter((one) =>
    one.kind === "violation" && one.site && one !== cut && !untold.includes(one)
  );
  return [
    ...told.map((finding) =>
      `note: ${printable(titleOf(finding))}.\n${indent(formatPlaces(finding, folder).join("\n"))}`
    ),
    ...untold.map((finding) => `error: ${formatFailure({ ...finding, calls: [] }, folder)}`),
    cut && `${cut === stop ? "inconclusive" : "error"}: ${formatFailure({ ...cut, output: undefined }, folder)}`,
    ...cell.remarks.filter(({ id }) => id !== stop?.id)
      .map(({ effect, message }) => `${effect === "inconclusive" ? effect : "note"}: ${printable(message)}`),
    ...formatAdvice(cell.findings),
    leaks && `warning: ${leaks}`,
    heard > 0 && `error: ${heard} of the violations went to the program's messenger.`,
    unheard > 0 && `error: ${unheard} of the violations had no messenger to take them.`,
  ].filter((line) => typeof line === "string");
}

/** The fields that `--json` has for a plain run, beside its pacing. */
export function describePlainRun(cell: Cell, result: JobResult): object {
  const { outcome, frames, findings, remarks, accepted } = cell;
  return {
    outcome,
    exitCode: result.ending?.exitCode ?? null,
    frames,
    failure: findCut(cell, result),
    violationCount: countViolations(cell, result).unheard,
    findings,
    accepted,
    remarks,
    leaks: result.ending?.leaks ?? {},
  };
}
