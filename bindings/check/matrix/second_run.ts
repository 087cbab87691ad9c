/** Runs a cell again, with a history, for the other places that bear on its findings. It changes no verdict. */
import { SWEEP } from "../../scenarios/named.ts";
import type { Cell, Finding, Matrix } from "../cell.ts";
import type { DoneCell } from "../judge/whole_matrix.ts";
import { findingsIn, type Testimony } from "../observation.ts";
import type { PlannedCell } from "./cell_order.ts";
import { requestFor } from "./cell_runs.ts";
import type { Runner, RunRequest } from "./runner_pool.ts";

/** What second runs have shown, by `wordsOf` the findings. */
export type Details = Readonly<Record<string, Pick<Finding, "message" | "site" | "related">>>;

/** Cells that show one mistake in other words may have met it with other objects. */
export const wordsOf = ({ signature, message }: Finding): string => `${signature}\n${message}`;

/** For each mistake, the first cell that shows it. One that needs no scenario file goes before one that does. */
export function chooseShowcases({ cells }: Matrix): { cell: Cell; finding: Finding }[] {
  const chosen = new Map<string, { cell: Cell; finding: Finding }>();
  for (const cell of cells) {
    for (const finding of cell.findings) {
      const first = chosen.get(finding.signature);
      if (!first || (first.finding.replay && !finding.replay)) chosen.set(finding.signature, { cell, finding });
    }
  }
  return [...chosen.values()];
}

/** The run that shows `finding` of a cell. What a sweep finds without a scenario file, it finds without any event. */
export function requestToShow({ platform, scenario }: PlannedCell, { replay }: Finding): RunRequest {
  if (replay || scenario.events === SWEEP.events) return { platform, events: replay?.events ?? [], isTrial: true };
  return { platform, ...requestFor(scenario, platform), isTrial: true };
}

/** Makes the run of `request` again for `findings`, if any of them could gain from that. */
export async function runAgain(findings: readonly Finding[], request: RunRequest, run: Runner): Promise<Details> {
  // A crash has its stack, and may take as long again to come.
  const wanted = findings.filter(({ kind }) => kind !== "crash");
  if (!wanted.length) return {};
  const frames = wanted.map(({ kind, frame, replay }) => kind === "violation" && !replay ? frame : Infinity);
  const seen = findingsIn(await run({ ...request, historyUntilFrame: Math.max(...frames) }));
  return Object.fromEntries(wanted.flatMap((finding) => {
    const { message, site, related } = seen.find(({ signature }) => signature === finding.signature) ?? {};
    return message && related ? [[wordsOf(finding), { message, ...site && { site }, related }]] : [];
  }));
}

/** Makes each showcase's run once. */
export async function findDetails(matrix: Matrix, planOf: (cell: Cell) => PlannedCell, run: Runner): Promise<Details> {
  const details = {};
  const showcases = chooseShowcases(matrix).map((one) => ({ ...one, run: one.finding.replay ?? one.cell }));
  for (const key of new Set(showcases.map((one) => one.run))) {
    const shown = showcases.filter((one) => one.run === key);
    const request = requestToShow(planOf(shown[0].cell), shown[0].finding);
    Object.assign(details, await runAgain(shown.map(({ finding }) => finding), request, run));
  }
  return details;
}

export const addDetails = <T extends Testimony>(testimony: T, details: Details): T => ({
  ...testimony,
  findings: testimony.findings.map((one) => ({ ...one, ...details[wordsOf(one)] })),
});

export const withDetails = (done: readonly DoneCell[], details: Details): DoneCell[] =>
  done.map((cell) => ({ ...cell, testimony: addDetails(cell.testimony, details) }));
