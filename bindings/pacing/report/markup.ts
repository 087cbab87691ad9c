/** Builds HTML and SVG in which every interpolated text stays text. */
import { rounded } from "../causes.ts";

/** Text that is known to be safe markup. */
export class Markup {
  constructor(readonly text: string) {}
}

type Content = Markup | string | number | false | readonly Content[];

function render(content: Content): string {
  if (content instanceof Markup) return content.text;
  if (content === false) return "";
  if (typeof content === "number") return rounded(content);
  if (typeof content !== "string") return content.map(render).join("");
  return content.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** A template tag that escapes strings, rounds numbers, joins arrays and leaves out `false`. */
export function markup(parts: TemplateStringsArray, ...contents: Content[]): Markup {
  return new Markup(parts.map((part, at) => part.replace(/\n */g, " ") + render(contents[at] ?? false)).join(""));
}

/** Maps values to pixels. */
export interface Scale {
  (value: number): number;
  /** Round values to label. */
  readonly ticks: readonly number[];
}

/** A linear scale from `least` at pixel `from` to `most` at pixel `to`, with about `tickCount` ticks. */
export function makeScale(least: number, most: number, from: number, to: number, tickCount: number): Scale {
  const range = most - least || 1;
  const magnitude = Number(`1e${(range / tickCount).toExponential().split("e")[1]}`);
  const step = [1, 2, 5, 10].map((factor) => factor * magnitude).find((size) => size * tickCount >= range)!;
  const first = Math.ceil(least / step);
  const ticks = Array.from({ length: Math.floor(most / step) - first + 1 }, (_, at) => (first + at) * step);
  return Object.assign((value: number) => from + (value - least) / range * (to - from), { ticks });
}
