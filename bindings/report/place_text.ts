/** Where a finding is, as lines of text. */
import type { Finding, Place } from "../check/cell.ts";
import { withoutFrames } from "../host/endings.ts";
import { describePlace } from "./titles.ts";

/** The JSON has more. */
const SHOWN_FRAMES = 8;

/** The line at `site` between its neighbours, with their numbers, and without the indent that they share. */
export function quoteSource({ line = 0, code, codeBefore = [], codeAfter = [] }: Place): string[] {
  if (code === undefined) return [];
  const lines = [...codeBefore, code, ...codeAfter].map((text) => text.replaceAll("\t", "    ").trimEnd());
  const margin = Math.min(...lines.filter(Boolean).map((text) => text.search(/\S/)));
  const [first, width] = [line - codeBefore.length, String(line + codeAfter.length).length];
  return lines.map((text, at) =>
    `${first + at === line ? ">" : " "} ${String(first + at).padStart(width)} | ${text.slice(margin)}`.trimEnd()
  );
}

/** Nothing if the site says it all. */
export function describeStack({ stack = [] }: Partial<Finding>, folder?: string): string[] {
  if (stack.length < 2) return [];
  const lines = stack.slice(0, SHOWN_FRAMES).map((place) => `in ${describePlace(place, folder)}`);
  return stack.length > SHOWN_FRAMES ? [...lines, "..."] : lines;
}

export function describeRelated({ related = [] }: Partial<Finding>, folder?: string): string[] {
  return related.map(({ role, site }) => `${role}: ${describePlace(site, folder)}`);
}

/** How to get the line of a site that has none. */
export function adviseOnLines({ site }: Partial<Finding>): string | undefined {
  if (!site || site.line) return undefined;
  return site.module?.endsWith(".wasm")
    ? "For the files and lines, compile and link with -g, and install llvm-symbolizer (apt-get install llvm)."
    : "For the files and lines, build with -g and do not strip. That takes addr2line or llvm-symbolizer.";
}

/** The message of a crash lists its functions, which a stack shows better. */
export const messageBesideStack = ({ kind, message, stack }: Pick<Finding, "kind" | "message" | "stack">): string =>
  kind === "crash" && stack ? withoutFrames(message) : message;
