/** Draws a stretch of a run as CPU, GPU, queue and screen lanes against the vblanks. */
import { explainLatency, rounded } from "../causes.ts";
import { LANES, nameSpan, type Span, type Vblank } from "../spans.ts";
import type { WaitReason } from "../timeline.ts";
import { makeScale, type Markup, markup, type Scale } from "./markup.ts";

export const LANES_WIDTH = 1120;
const LABEL_WIDTH = 56;
const TOP = 18;
const ROW_HEIGHT = 22;
const LANE_GAP = 8;
const CHARACTER_WIDTH = 6.3;
const FRAME_COLOR_COUNT = 6;

const WAIT_LABELS: Readonly<Record<WaitReason, string>> = {
  fence: "fence",
  acquire: "acquire",
  present: "present",
  presentWait: "present wait",
  idle: "idle",
  limiter: "limiter",
};

/** What to draw. */
export interface LaneView {
  readonly spans: readonly Span[];
  readonly vblanks: Iterable<Vblank>;
  readonly fromMs: number;
  readonly untilMs: number;
  readonly width: number;
  /** The index of a frame to outline. */
  readonly focus?: number;
  readonly isWebLoop?: boolean;
}

function describeSpan(span: Span, isWebLoop?: boolean): string {
  const { frame } = span;
  const head = `${nameSpan(span, isWebLoop)}, ${span.lane}: ${rounded(span.endMs - span.startMs)} ms`;
  if (span.lane === "Screen") return `${head}. Latency ${rounded(frame.latencyMs ?? 0)} ms: ${explainLatency(frame)}`;
  return frame.outcome === "shown" || span.wait ? head : `${head}, ${frame.outcome}`;
}

function drawSpan(span: Span, x: Scale, y: number, { fromMs, untilMs, focus, isWebLoop }: LaneView): Markup {
  const { frame, wait } = span;
  const left = x(Math.max(span.startMs, fromMs));
  const width = Math.max(x(Math.min(span.endMs, untilMs)) - left - 1, 0.6);
  const label = wait ? WAIT_LABELS[isWebLoop ? "idle" : wait] : String(frame.index);
  const look = wait ? "wait" : `f${frame.index % FRAME_COLOR_COUNT}${frame.outcome === "shown" ? "" : " unseen"}`;
  const isFaint = wait || frame.outcome !== "shown";
  const isTorn = span.lane === "Screen" && frame.tearLine !== null && span.startMs >= fromMs;
  return markup`<rect class="${look}${frame.index === focus && !wait && " focus"}" x="${left}" y="${y}"
    width="${width}" height="${ROW_HEIGHT - 2}" rx="2"><title>${describeSpan(span, isWebLoop)}</title></rect>${
    label.length * CHARACTER_WIDTH < width &&
    markup`<text class="${isFaint ? "middle" : "middle ink"}" x="${left + width / 2}" y="${y + 14}">${label}</text>`
  }${isTorn && markup`<path class="tear" d="M${left} ${y - 3}l-3 7l6 6l-6 6l3 7"/>`}`;
}

function drawVblank({ timeMs, isMissed }: Vblank, x: Scale, bottom: number): Markup {
  const line = markup`<path class="${isMissed ? "missed" : "vblank"}" d="M${x(timeMs)} ${TOP - 6}V${bottom}"/>`;
  return markup`${line}${isMissed && markup`<path class="alarm" d="M${x(timeMs)} ${TOP - 4}l-5-9h10z"/>`}`;
}

/** An SVG picture of `view`. */
export function drawLanes(view: LaneView): Markup {
  const { fromMs, untilMs, width } = view;
  const x = makeScale(fromMs, untilMs, LABEL_WIDTH, width - 4, width / 90);
  const spans = view.spans.filter((span) => span.endMs > fromMs && span.startMs < untilMs);
  let bottom = TOP;
  const lanes = LANES.map((lane) => {
    const own = spans.filter((span) => span.lane === lane);
    const top = bottom;
    const height = (own.reduce((last, span) => Math.max(last, span.row), 0) + 1) * ROW_HEIGHT;
    bottom += height + LANE_GAP;
    return {
      back: markup`<rect class="lane" x="${LABEL_WIDTH}" y="${top - 2}" width="${width - LABEL_WIDTH - 4}"
        height="${height + 2}"/><text class="strong" y="${top + 14}">${lane}</text>`,
      front: own.map((span) => drawSpan(span, x, top + span.row * ROW_HEIGHT, view)),
    };
  });
  const vblanks: Vblank[] = [];
  for (const vblank of view.vblanks) if (vblank.timeMs >= fromMs && vblank.timeMs <= untilMs) vblanks.push(vblank);
  const ticks = x.ticks.filter((timeMs) => x(timeMs) < width - 30).map((timeMs) =>
    markup`<path class="axis" d="M${x(timeMs)} ${bottom - 2}v5"/>
      <text class="middle" x="${x(timeMs)}" y="${bottom + 15}">${timeMs} ms</text>`
  );
  const size = width > LANES_WIDTH && markup`style="width:${width}px"`;
  return markup`<svg viewBox="0 0 ${width} ${bottom + 20}" ${size} role="img" aria-label="Timeline">${[
    lanes.map((lane) => lane.back),
    vblanks.map((vblank) => drawVblank(vblank, x, bottom - 2)),
    lanes.map((lane) => lane.front),
    ticks,
  ]}</svg>`;
}
