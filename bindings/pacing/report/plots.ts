/** Draws durations: their range in each run, and their course over time. */
import { rounded } from "../causes.ts";
import type { DurationStatistics } from "../distribution.ts";
import type { Frames } from "../packed_timeline.ts";
import { makeScale, type Markup, markup } from "./markup.ts";

const WIDTH = 364;
const HEADROOM = 1.08;

/** A duration that frames and summaries both have. */
export interface Quantity {
  readonly key: "latencyMs" | "frameTimeMs" | "displayIntervalMs";
  readonly title: string;
  readonly meaning: string;
}

export const QUANTITIES: readonly Quantity[] = [
  { key: "latencyMs", title: "Latency", meaning: "CPU start to screen" },
  { key: "frameTimeMs", title: "Frame time", meaning: "present to present" },
  { key: "displayIntervalMs", title: "Display interval", meaning: "picture to picture" },
];

function figure({ title, meaning }: Quantity, height: number, content: readonly (readonly Markup[])[]): Markup {
  return markup`<figure><figcaption><b>${title}</b> ${meaning}, ms</figcaption>
    <svg viewBox="0 0 ${WIDTH} ${height}" role="img" aria-label="${title}">${content}</svg></figure>`;
}

/** For each run a line from least to most, a bar from the median to the 99th percentile, and a dot at the median. */
export function drawRanges(quantity: Quantity, runs: readonly (readonly [string, DurationStatistics])[]): Markup {
  const rowHeight = 34;
  const bottom = runs.length * rowHeight + 4;
  const x = makeScale(0, Math.max(...runs.map(([, all]) => all.max ?? 0)) * HEADROOM, 8, WIDTH - 12, 7);
  const grid = x.ticks.map((tick) =>
    markup`<path class="grid" d="M${x(tick)} 0V${bottom}"/>
      <text class="middle" x="${x(tick)}" y="${bottom + 13}">${tick}</text>`
  );
  const rows = runs.map(([name, { min, p50, p99, max }], at) => {
    const y = at * rowHeight + 24;
    const isKnown = min !== null && p50 !== null && p99 !== null && max !== null;
    const figures = isKnown ? `p50 ${rounded(p50, 1)} · p99 ${rounded(p99, 1)}` : "unknown";
    return markup`<text class="strong halo" x="8" y="${y - 10}">${
      name.length > 30 ? `${name.slice(0, 29)}…` : name
    }</text>
      <text class="end halo" x="${WIDTH - 12}" y="${y - 10}">${figures}</text>${
      isKnown && markup`<g class="run${at % RUN_COLOR_COUNT}">
        <path class="range" d="M${x(min)} ${y - 3}v6m0-3H${x(max)}m0-3v6"/>
        <path class="tail" d="M${x(p50)} ${y}H${x(p99)}"/><circle cx="${x(p50)}" cy="${y}" r="4.5"/></g>`
    }`;
  });
  return figure(quantity, bottom + 18, [grid, rows]);
}

export const RUN_COLOR_COUNT = 6;

/** A dot for each frame. Dots that fall on one pixel are drawn once, which bounds the page's size. */
export function drawCourse(quantity: Quantity, timeline: Frames, mostMs: number): Markup {
  const bottom = 116;
  const [fromS, untilS] = [0, timeline.length - 1].map((at) => timeline.at(at)!.presentedMs / 1000);
  const x = makeScale(fromS, untilS, 34, WIDTH - 14, 6);
  const y = makeScale(0, mostMs * HEADROOM, bottom, 6, 5);
  const dots = new Set<string>();
  for (const frame of timeline) {
    const valueMs = frame[quantity.key];
    if (valueMs !== null) dots.add(`M${Math.round(x(frame.presentedMs / 1000))} ${Math.round(y(valueMs))}h0`);
  }
  const grid = y.ticks.map((tick) =>
    markup`<path class="grid" d="M30 ${y(tick)}H${WIDTH - 10}"/><text class="end" x="26" y="${
      y(tick) + 4
    }">${tick}</text>`
  );
  const times = x.ticks.map((tick) =>
    markup`<text class="middle" x="${x(tick)}" y="${bottom + 15}">${rounded(tick, 4)} s</text>`
  );
  return figure(quantity, bottom + 20, [grid, times, [markup`<path class="dots" d="${[...dots].join("")}"/>`]]);
}
