/** One finding as text. */
import type { Cell, CellFailure, Finding } from "../check/cell.ts";
import { printable } from "../core/plain_text.ts";
import { stringifyScenario } from "../scenarios/read.ts";
import { adviseOnLines, describeRelated, describeStack, messageBesideStack, quoteSource } from "./place_text.ts";
import { describePlace } from "./titles.ts";

/** How many of the last calls, and of the last events, are shown. The JSON has more. */
const [SHOWN_CALLS, SHOWN_EVENTS] = [5, 3];

export const indent = (text: string): string => text.replace(/^/gm, "  ");
export const printableLines = (text: string): string => text.split("\n").map(printable).join("\n");

export function list(title: string, lines: readonly string[] = []): string[] {
  return lines.length ? [title, ...lines.map((line) => indent(printable(line)))] : [];
}

/** Such as "violation at 16.7 ms, after 1 frame (118 times in all)". */
export function describeWhen({ kind, timeMs, frame, count = 1 }: CellFailure & Partial<Finding>): string {
  const frames = `${frame} frame${frame === 1 ? "" : "s"}`;
  return `${kind} at ${timeMs.toFixed(1)} ms, after ${frames}${count > 1 ? ` (${count} times in all)` : ""}`;
}

/** The last calls, where they help. A leak speaks for itself, and so does a violation that no event led to. */
export function callsThatMatter({ kind, events, calls }: CellFailure): readonly string[] {
  return kind === "leak" || (kind === "violation" && !events.length) ? [] : calls.slice(-SHOWN_CALLS);
}

/** The site with its source, the stack, and the other places that matter. */
export function formatPlaces(finding: Partial<Finding>, folder?: string): string[] {
  const { site } = finding;
  const beneath = site ? quoteSource(site) : [];
  return [
    ...site ? [`At ${printable(describePlace(site, folder))}`, ...beneath.map((line) => indent(printable(line)))] : [],
    // Bare addresses tell a reader little, and the JSON has them.
    ...list(
      "Stack:",
      finding.stack?.some((place) => place.function ?? place.file) ? describeStack(finding, folder) : [],
    ),
    ...list("Where:", describeRelated(finding, folder)),
  ];
}

/** A failure, with its place and the events, output and calls that led to it. Paths are given from `folder`. */
export function formatFailure(failure: CellFailure & Partial<Finding>, folder?: string): string {
  const { message, events, output } = failure;
  const details = [
    printableLines(messageBesideStack(failure)),
    ...formatPlaces(failure, folder),
    ...list("Events:", events.slice(-SHOWN_EVENTS)),
    ...list("Last output:", output?.filter((line) => !message.includes(line.trim()))),
    ...list("Last calls:", callsThatMatter(failure)),
  ];
  return `${describeWhen(failure)}\n${indent(details.join("\n"))}`;
}

/** A finding, with how to bring it about and how to accept it. */
export function formatFinding(finding: Finding, cell: Cell, folder?: string): string {
  const lines = [formatFailure(finding, folder)];
  const replay = finding.replay ?? (cell.findings ? undefined : cell.replay);
  if (replay) {
    const { seed, ...scenario } = replay;
    const lead = seed === undefined ? "" : `It failed with seed ${seed}. `;
    lines.push(indent(`${lead}This scenario file fails in the same way:\n${indent(stringifyScenario(scenario))}`));
  }
  if (!finding.vuid) lines.push(`  Id: ${printable(finding.id)}`);
  return lines.join("\n");
}

/** What is said once for all of `findings`: how to get the lines that they lack. */
export function formatAdvice(findings: readonly Partial<Finding>[]): string[] {
  return [...new Set(findings.flatMap((finding) => adviseOnLines(finding) ?? []))].map((text) =>
    `note: ${printable(text)}`
  );
}
