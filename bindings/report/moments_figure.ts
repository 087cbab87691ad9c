/** Draws the stretch of a run around a failure: a lane for the scenario's events, for each command, and for the screen. */
import { vulkanName } from "../core/enums.ts";
import { makeScale, type Markup, markup } from "../pacing/report/markup.ts";
import type { Moment } from "../check/observation.ts";

const [WIDTH, LEFT, RIGHT, TOP, LANE_HEIGHT, AXIS_HEIGHT] = [1120, 250, 1100, 16, 20, 20];
/** How many moments are drawn on each side of the failure. */
const [BEFORE, AFTER] = [48, 16];
/** The event before the failure is drawn if no more moments than this lie between them. */
const MAX_REACH = 400;
/** Calls take no virtual time, so those at one instant are drawn this far apart, within this share of the width. */
const [STEP_WIDTH, STEPS_SHARE] = [9, 0.4];
/** Results are in bold capitals. */
const [LETTER_WIDTH, CAPITAL_WIDTH] = [6.4, 8.2];
const [EVENTS, SCREEN] = ["Scenario", "On screen"];

/** A moment, and where it is drawn. */
interface Mark extends Moment {
  readonly left: number;
  readonly right: number;
}

const laneOf = ({ type, name }: Moment): string => type === "frame" ? SCREEN : type === "event" ? EVENTS : name;
const resultName = (result: number): string => vulkanName("VkResult", result).replace(/^VK_(ERROR_)?|_(KHR|EXT)$/g, "");
const labelOf = ({ type, name, result }: Moment): string =>
  type === "mistake" ? "at fault" : type !== "call" ? name : result ? resultName(result) : "";

function lookOf({ type, result }: Moment): string {
  if (type === "event") return "strong";
  if (type === "mistake") return "alarm";
  return result < 0 ? "alarm" : result > 0 ? "caution" : "calm";
}

function chooseMoments(trace: readonly Moment[], timeMs: number): readonly Moment[] {
  const at = trace.findLastIndex(({ startMs }) => startMs <= timeMs) + 1;
  const eventAt = trace.slice(0, at).findLastIndex(({ type }) => type === "event");
  const start = Math.min(at - BEFORE, eventAt >= 0 && at - eventAt < MAX_REACH ? eventAt - AFTER : at);
  return trace.slice(Math.max(start, 0), at + AFTER)
    .map((moment) => resultName(moment.result) === "INCOMPLETE" ? { ...moment, result: 0 } : moment);
}

/** A label is written where it changes, if there is room beside the errors. Every mark has the whole story as its tooltip. */
function drawLane(name: string, moments: readonly Mark[], y: number): Markup {
  let written = { label: "", right: -Infinity };
  const labels: Markup[] = [];
  const marks = moments.map((moment) => {
    const { left, right } = moment;
    const label = labelOf(moment);
    const width = label.length * (moment.result ? CAPITAL_WIDTH : LETTER_WIDTH);
    const start = right + width > RIGHT ? left - width - 10 : right + 6;
    const hidesError = moments.some((other) =>
      lookOf(other) === "alarm" && other.right + 4 > start && other.left < start + width
    );
    if (label !== written.label && start > written.right && !hidesError) {
      labels.push(markup`<text class="strong halo" x="${start}" y="${y + 13}">${label}</text>`);
      written = { label, right: start + width };
    }
    return markup`<rect class="${lookOf(moment)}" x="${left - 1}" y="${y + 3}" width="${Math.max(right - left, 3)}"
      height="${LANE_HEIGHT - 8}" fill-opacity="${right - left > 3 && !moment.result ? .35 : 1}">
      <title>${moment.startMs.toFixed(1)} ms: ${moment.name} ${moment.result ? label : ""}</title></rect>`;
  });
  return markup`<text class="end" x="${LEFT - 14}" y="${y + 13}">${name.replace("PhysicalDevice", "…")}</text>
    <rect class="lane" x="${LEFT - 8}" y="${y}" width="${RIGHT - LEFT + 16}" height="${
    LANE_HEIGHT - 2
  }"/>${labels}${marks}`;
}

/** Places `moments` on an axis of time that is stretched wherever several of them share an instant. */
function layOut(
  moments: readonly Moment[],
  timeMs: number,
): { marks: Mark[]; ticks: readonly number[]; x(ms: number): number } {
  // Frames are told when they are sent to the screen, which may be before they are seen.
  const sorted = moments.toSorted((a, b) => a.startMs - b.startMs);
  const sharedTimes = sorted.map(({ startMs }) => startMs).filter((ms, at, all) => ms === all[at - 1]);
  const step = Math.min(STEP_WIDTH, (RIGHT - LEFT) * STEPS_SHARE / (sharedTimes.length || 1));
  const times = [timeMs, ...sorted.flatMap(({ startMs, endMs }) => [startMs, endMs])];
  const scale = makeScale(Math.min(...times), Math.max(...times), LEFT, RIGHT - step * sharedTimes.length, 8);
  const x = (ms: number): number => scale(ms) + step * sharedTimes.filter((shared) => shared < ms).length;
  const marks = sorted.map((moment, at) => {
    const left = x(moment.startMs) + step * (at - sorted.findIndex(({ startMs }) => startMs === moment.startMs));
    return { ...moment, left, right: Math.max(left, x(moment.endMs)) };
  });
  return { marks, ticks: scale.ticks, x };
}

export function drawMoments(trace: readonly Moment[], timeMs: number): Markup {
  const { marks, ticks, x } = layOut(chooseMoments(trace, timeMs), timeMs);
  const foundX = Math.max(x(timeMs), marks.findLast(({ startMs }) => startMs <= timeMs)?.left ?? 0) + STEP_WIDTH / 2;
  const lanes = [EVENTS, ...new Set(marks.map(laneOf).filter((lane) => lane !== EVENTS && lane !== SCREEN)), SCREEN];
  const bottom = TOP + lanes.length * LANE_HEIGHT;
  const inLane = (name: string): Mark[] => marks.filter((mark) => laneOf(mark) === name);
  return markup`<figure><div class="scroll"><svg viewBox="0 0 ${WIDTH} ${bottom + AXIS_HEIGHT}" role="img"
    aria-label="A timeline of the calls around the failure">
    ${lanes.map((name, at) => drawLane(name, inLane(name), TOP + at * LANE_HEIGHT))}
    ${ticks.map((tick) => markup`<text class="middle" x="${x(tick)}" y="${bottom + 13}">${tick} ms</text>`)}
    <path class="missed" d="M${foundX} ${TOP - 3}V${bottom}"/>
    <text class="middle alarm" x="${foundX}" y="${TOP - 6}">found</text></svg></div>
    <figcaption>A tick is a call, or a frame reaching the screen; a bar is a call that blocked. Amber marks suboptimal or
    a timeout, and red an error. Calls at one instant are spread out, in their order.</figcaption></figure>`;
}
