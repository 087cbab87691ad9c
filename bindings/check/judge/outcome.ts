/** Turns what was seen of a program into one of the four outcomes. */
import type { Cell, Finding, Outcome, Remark } from "../cell.ts";
import { remark } from "../ids.ts";
import type { Testimony } from "../observation.ts";

/** The names of a cell. */
export type CellName = Pick<Cell, "platform" | "scenario">;

/** Says how a known finding was accepted, such as "allowed", or nothing if it was not. `siblings` are all the cell's. */
export type Acceptance = (cell: CellName, finding: Finding, siblings: readonly Finding[]) => string | undefined;

export const allowing = (ids: readonly string[] = []): Acceptance => (_, { id }) =>
  ids.includes(id) ? "allowed" : undefined;

/** Only findings can be accepted, so nothing turns an inconclusive run green. */
function outcomeOf(findings: readonly Finding[], remarks: readonly Remark[]): Outcome {
  if (findings.length) return "failed";
  const effects = remarks.map(({ effect }) => effect);
  return (["inconclusive", "not-applicable"] as const).find((effect) => effects.includes(effect)) ?? "passed";
}

export const isGreen = ({ outcome }: Cell): boolean => outcome === "passed" || outcome === "not-applicable";

export function conclude(name: CellName, testimony: Testimony, accept: Acceptance): Cell {
  const { frames, stop } = testimony;
  const findings = testimony.findings.filter((finding) => !accept(name, finding, testimony.findings));
  const accepted = testimony.findings.filter((finding) => !findings.includes(finding));
  const all: Remark[] = [
    ...accepted.map((finding) => {
      const rest = finding.endsRun ? " (the run ended there, so the rest was not judged)" : "";
      return remark("accepted", `${accept(name, finding, testimony.findings)} ${finding.id}${rest}`);
    }),
    ...stop ? [{ id: stop.id, message: stop.message, effect: "inconclusive" } as const] : [],
    // What a finding has kept from being tested matters only once that finding is accepted.
    ...testimony.remarks.filter(({ effect }) => !effect || !findings.some(({ endsRun }) => endsRun)),
  ];
  const remarks = all.filter((one, at) => at === all.findIndex(({ message }) => message === one.message));
  const failure = findings[0] ?? stop;
  const replay = findings.find((finding) => finding.replay)?.replay;
  return {
    platform: name.platform,
    scenario: name.scenario,
    outcome: outcomeOf(findings, remarks),
    frames,
    ...failure && { failure },
    findings,
    warnings: testimony.warnings.filter((warning) => !accept(name, warning, testimony.findings)),
    notes: remarks.map(({ message }) => message),
    remarks,
    ...accepted.length > 0 && { accepted },
    ...replay && { replay },
  };
}
