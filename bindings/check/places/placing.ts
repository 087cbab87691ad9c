/** Gives the findings of a run that has ended their places. Naming addresses is slow, so it is done once, afterwards. */
import { baseName, type Place, type Symbols } from "../../host/places.ts";
import type { Finding, RelatedPlace } from "../cell.ts";
import { Findings, keyOf } from "../findings.ts";
import type { Clue, Observation } from "../observation.ts";
import { ownFrameOf } from "./own_frame.ts";

const MAX_FRAMES = 16;
const CONTEXT_LINES = 2;
/** A generated file may have its whole text on one line. */
const MAX_CODE_LENGTH = 200;

/** For stacks that have their lines already. */
export const NO_SYMBOLS: Symbols = { resolve: (stacks) => stacks.map((stack) => [...stack]), linesOf: () => undefined };

/** Such as "app.c:12". It is the same in every checkout. */
function abbreviate({ file, line, module = "", offset }: Place): string {
  return file ? `${baseName(file)}:${line}` : `${baseName(module)}+${offset}`;
}

function withCode(place: Place, symbols: Symbols, contextLines: number): Place {
  const { file, line = 0 } = place;
  const lines = file === undefined ? undefined : symbols.linesOf(file);
  if (lines?.[line - 1] === undefined) return place;
  const cut = (start: number, end: number): string[] =>
    lines.slice(Math.max(start, 0), end).map((text) => text.slice(0, MAX_CODE_LENGTH));
  const context = { codeBefore: cut(line - 1 - contextLines, line - 1), codeAfter: cut(line, line + contextLines) };
  return { ...place, code: cut(line - 1, line)[0], ...contextLines > 0 && context };
}

/** Where in a recursion the stack overflows is chance. */
function isOverflow({ kind }: Finding, stack: readonly Place[]): boolean {
  return kind === "crash" && new Set(stack.map(abbreviate)).size <= stack.length / 3;
}

function withSite(finding: Finding, stack: readonly Place[], symbols: Symbols): Finding {
  const site = ownFrameOf(stack);
  if (!site) return finding;
  const signature = isOverflow(finding, stack) ? finding.signature : `${finding.signature} ${abbreviate(site)}`;
  return { ...finding, signature, site: withCode(site, symbols, CONTEXT_LINES), stack: stack.slice(0, MAX_FRAMES) };
}

/** Whether no one call is at fault. Such a finding takes its first other place as its site, if a second run shows one. */
export const hasBorrowedSite = ({ kind }: Finding): boolean =>
  kind === "exit" || kind === "leak" || kind === "no-frame";

/** Adds the other places, and names each object by where it was made. */
function withClues(finding: Finding, clues: readonly Clue[], symbols: Symbols): Finding {
  const stacks = symbols.resolve(clues.map(({ stack }) => stack));
  const related = new Map<string, RelatedPlace>();
  let { message } = finding;
  for (const [at, { role, made }] of clues.entries()) {
    const site = ownFrameOf(stacks[at]);
    if (!site) continue;
    related.set(`${role} ${abbreviate(site)}`, { role, site: withCode(site, symbols, 0) });
    const origin = site.file || !site.function ? `at ${abbreviate(site)}` : `in ${site.function}`;
    if (made) message = message.split(made.shownAs).join(`${made.name} (made ${origin})`);
  }
  const [first] = related.values();
  if (!first) return finding;
  const borrowed = hasBorrowedSite(finding) && { site: withCode(first.site, symbols, CONTEXT_LINES) };
  return { ...finding, message, related: [...related.values()], ...borrowed };
}

export const hasStacks = ({ clues, findings }: Observation): boolean => !!clues || findings.some(({ stack }) => stack);

/** `observation` with a site for each finding that has a stack. Those whose stacks differ only further out become one. */
export function placeFindings({ clues, ...observation }: Observation, symbols: Symbols): Observation {
  const { findings, suspicion } = observation;
  const all = [...findings, ...suspicion ? [suspicion.finding] : []];
  // One call for all, so that the tool is started once.
  const clueStacks = [...clues?.values() ?? []].flat().map(({ stack }) => stack);
  const stacks = symbols.resolve([...all.map(({ stack = [] }) => stack), ...clueStacks]);
  const placed = all.map((finding, at) =>
    withClues(withSite(finding, stacks[at], symbols), clues?.get(keyOf(finding)) ?? [], symbols)
  );
  const merged = new Findings();
  for (const finding of placed.slice(0, findings.length)) merged.add(finding);
  const last = placed.find(({ endsRun }) => endsRun)?.signature;
  return {
    ...observation,
    findings: merged.list().map((one) => one.signature === last ? { ...one, endsRun: true } : one),
    legEnds: observation.legEnds?.map((state) => placeFindings(state, symbols)),
    ...suspicion && { suspicion: { ...suspicion, finding: placed.at(-1)! } },
  };
}
