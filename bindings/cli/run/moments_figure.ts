/** Draws the stretch of a run around a failure: a lane for the scenario's events, for each command, and for the screen. */
import { vulkanName } from "../../core/enums.ts";
import { makeScale, type Markup, markup, type Scale } from "../../pacing/report/markup.ts";
import type { Moment } from "../../platforms/matrix/cell.ts";

const [WIDTH, LEFT, RIGHT, TOP, LANE_HEIGHT, AXIS_HEIGHT] = [1120, 250, 1100, 16, 20, 20];
/** How many moments are drawn on each side of the failure. */
const [BEFORE, AFTER] = [48, 16];
/** The event before the failure is drawn if no more moments than this lie between them. */
const MAX_REACH = 400;
const LETTER_WIDTH = 6.2;
const [EVENTS, SCREEN] = ["Scenario", "On screen"];

const laneOf = ({ type, name }: Moment): string => type === "call" ? name : type === "event" ? EVENTS : SCREEN;
const resultName = (result: number): string => vulkanName("VkResult", result).replace(/^VK_(ERROR_)?|_(KHR|EXT)$/g, "");
const labelOf = ({ type, name, result }: Moment): string => type !== "call" ? name : result ? resultName(result) : "";

function lookOf({ type, result }: Moment): string {
  if (type === "event") return "strong";
  return result < 0 ? "alarm" : result > 0 ? "caution" : "calm";
}

function chooseMoments(trace: readonly Moment[], timeMs: number): readonly Moment[] {
  const at = trace.findLastIndex(({ startMs }) => startMs <= timeMs) + 1;
  const eventAt = trace.slice(0, at).findLastIndex(({ type }) => type === "event");
  const start = Math.min(at - BEFORE, eventAt >= 0 && at - eventAt < MAX_REACH ? eventAt - AFTER : at);
  return trace.slice(Math.max(start, 0), at + AFTER);
}

/** A label is written where it changes, if there is room. Every mark has the whole story as its tooltip. */
function drawLane(name: string, moments: readonly Moment[], y: number, x: Scale): Markup {
  let written = { label: "", right: -Infinity };
  const labels: Markup[] = [];
  const marks = moments.map((moment) => {
    const [left, right, label] = [x(moment.startMs), x(moment.endMs), labelOf(moment)];
    const width = label.length * LETTER_WIDTH;
    const start = right + width > RIGHT ? right - width - 4 : right + 6;
    if (label !== written.label && start > written.right) {
      labels.push(markup`<text class="strong halo" x="${start}" y="${y + 13}">${label}</text>`);
      written = { label, right: start + width };
    }
    return markup`<rect class="${lookOf(moment)}" x="${left - 1}" y="${y + 3}" width="${Math.max(right - left, 3)}"
      height="${LANE_HEIGHT - 8}" fill-opacity="${right - left > 3 ? .35 : 1}">
      <title>${moment.startMs.toFixed(1)} ms: ${moment.name} ${moment.result ? label : ""}</title></rect>`;
  });
  return markup`<text class="end" x="${LEFT - 14}" y="${y + 13}">${name.replace("PhysicalDevice", "…")}</text>
    <rect class="lane" x="${LEFT - 8}" y="${y}" width="${RIGHT - LEFT + 16}" height="${
    LANE_HEIGHT - 2
  }"/>${marks}${labels}`;
}

export function drawMoments(trace: readonly Moment[], timeMs: number): Markup {
  const moments = chooseMoments(trace, timeMs);
  const times = [timeMs, ...moments.flatMap(({ startMs, endMs }) => [startMs, endMs])];
  const x = makeScale(Math.min(...times), Math.max(...times), LEFT, RIGHT, 10);
  const lanes = [EVENTS, ...new Set(moments.filter(({ type }) => type === "call").map(laneOf)), SCREEN];
  const bottom = TOP + lanes.length * LANE_HEIGHT;
  const inLane = (name: string): Moment[] => moments.filter((moment) => laneOf(moment) === name);
  return markup`<figure><div class="scroll"><svg viewBox="0 0 ${WIDTH} ${bottom + AXIS_HEIGHT}" role="img"
    aria-label="A timeline of the calls around the failure">
    ${lanes.map((name, at) => drawLane(name, inLane(name), TOP + at * LANE_HEIGHT, x))}
    ${x.ticks.map((tick) => markup`<text class="middle" x="${x(tick)}" y="${bottom + 13}">${tick} ms</text>`)}
    <path class="missed" d="M${x(timeMs)} ${TOP - 3}V${bottom}"/>
    <text class="middle alarm" x="${x(timeMs)}" y="${TOP - 6}">found</text></svg></div>
    <figcaption>A tick is a call, or a frame reaching the screen. A bar is a call that blocked. Amber marks suboptimal or
    a timeout, and red an error.</figcaption></figure>`;
}
