/** Runs a cell again, with a history, for the other places that bear on its findings. It changes no verdict. */
import type { Finding } from "../cell.ts";
import { findingsIn } from "../observation.ts";
import type { Runner, RunRequest } from "./runner_pool.ts";

/** A finding, and the run that shows it. */
export interface Showcase {
  readonly finding: Finding;
  readonly request: RunRequest;
}

/** Cells that show one mistake in other words may have met it with other objects. */
const wordsOf = ({ signature, message }: Finding): string => `${signature}\n${message}`;

/** Runs each request once. Returns a function that adds to a finding what that has shown of it. */
export async function findRelated(showcases: readonly Showcase[], run: Runner): Promise<(finding: Finding) => Finding> {
  const details = new Map<string, Pick<Finding, "message" | "site" | "related">>();
  // A crash has its stack, and may take as long again to come.
  const wanted = showcases.filter(({ finding }) => finding.kind !== "crash");
  for (const request of new Set(wanted.map(({ request }) => request))) {
    const findings = wanted.filter((one) => one.request === request).map(({ finding }) => finding);
    const frames = findings.map(({ kind, frame, replay }) => kind === "violation" && !replay ? frame : Infinity);
    const seen = findingsIn(await run({ ...request, isTrial: true, historyUntilFrame: Math.max(...frames) }));
    for (const finding of findings) {
      const { message, site, related } = seen.find(({ signature }) => signature === finding.signature) ?? {};
      if (message && related) details.set(wordsOf(finding), { message, ...site && { site }, related });
    }
  }
  return (finding) => ({ ...finding, ...details.get(wordsOf(finding)) });
}
