/** Says in words why a frame was slow, late, dropped or torn. */
import type { PacingRun } from "./run.ts";
import { type FrameCost, nameWait, type TimelineFrame, WAIT_REASONS } from "./timeline.ts";

type Part = readonly [durationMs: number, what: string];

/** A number with at most `digits` decimals and no trailing zeros. */
export const rounded = (value: number, digits: number = 2): string => String(Number(value.toFixed(digits)));

/** The parts that took time, longest first. */
function listParts(parts: readonly Part[]): string {
  const notable = parts.filter(([durationMs]) => durationMs >= 0.005).sort((a, b) => b[0] - a[0]);
  return notable.map(([durationMs, what]) => `${rounded(durationMs)} ms ${what}`).join(", ") || "no work or wait";
}

/** The frame's waits that began from `fromMs` to before `untilMs`, added up by reason. */
function waitParts(frame: FrameCost, fromMs: number, untilMs: number, isWebLoop?: boolean): Part[] {
  return WAIT_REASONS.map((reason) => [
    frame.waits.filter((wait) => wait.reason === reason && wait.startMs >= fromMs && wait.startMs < untilMs)
      .reduce((sum, wait) => sum + wait.endMs - wait.startMs, 0),
    `waiting for ${nameWait(reason, isWebLoop)}`,
  ]);
}

const cpuPart = (frame: FrameCost): Part => [frame.cpuMs, "of CPU work"];
const gpuPart = (frame: FrameCost): Part => [frame.gpuMs, "of GPU work"];

/** When the GPU began the frame, taking its work to be one piece. A capture may have only its end. */
export const gpuStartMs = (frame: TimelineFrame): number =>
  isCaptured(frame) && !frame.gpuMs ? Math.min(frame.presentedMs, frame.gpuDoneMs) : frame.gpuDoneMs - frame.gpuMs;

/** When the frame was both presented and rendered. */
export const queuedMs = (frame: TimelineFrame): number => Math.max(frame.gpuDoneMs, frame.presentedMs);

/** Whether the frame was read from a file. Only those that went through the core have an image. */
const isCaptured = (frame: TimelineFrame): boolean => frame.imageIndex === null;

/** Whether all that a file says of the frame's work is the time since the present before. */
export const hasTimeAlone = (frame: TimelineFrame): boolean =>
  isCaptured(frame) && frame.cpuMs === frame.frameTimeMs && !frame.gpuMs && !frame.waits.length;

/** A capture tool sees only the calls to present, and so cannot tell a sleep between them from work. */
const IN_THE_PROGRAM = "in the program (the file cannot tell work from sleep)";

/** The stages of a captured frame, as far as they lie after `fromMs`. They add up to the time from then to its end. */
function capturedStages(frame: TimelineFrame, fromMs: number): Part[] {
  const after = (startMs: number, endMs: number): number => Math.max(endMs - Math.max(startMs, fromMs), 0);
  const doneMs = Math.min(queuedMs(frame), frame.endedMs);
  const hasGpuEnd = frame.gpuDoneMs !== frame.presentedMs;
  return [
    [after(fromMs, frame.cpuStartMs), "before the frame began"],
    [after(frame.cpuStartMs, frame.presentedMs), IN_THE_PROGRAM],
    [after(frame.presentedMs, doneMs), "until the GPU finished"],
    [after(doneMs, frame.endedMs), hasGpuEnd ? "queued for the screen" : "from present to the screen"],
  ];
}

/** What a captured frame was doing while the picture before it stayed. */
const stagesInInterval = (frame: TimelineFrame): Part[] =>
  capturedStages(frame, frame.endedMs - (frame.displayIntervalMs ?? 0));

/** The dropped frame that made `frame` late. A captured one must account for the largest part of the delay. */
function delayerOf(frame: TimelineFrame): FrameCost | undefined {
  if (frame.idleRefreshes) return undefined;
  if (!isCaptured(frame)) return frame.delayedBy;
  const [[beforeMs], ...others] = stagesInInterval(frame);
  return others.every(([durationMs]) => durationMs < beforeMs) ? frame.delayedBy : undefined;
}

/** Where the time went between the start of the frame's CPU work and the screen. */
export function explainLatency(frame: TimelineFrame): string {
  if (isCaptured(frame)) return listParts(capturedStages(frame, frame.cpuStartMs));
  return listParts([
    cpuPart(frame),
    ...waitParts(frame, frame.cpuStartMs, frame.presentedMs),
    [gpuStartMs(frame) - frame.presentedMs, "until the GPU could start"],
    gpuPart(frame),
    [frame.endedMs - queuedMs(frame), "queued for the screen"],
  ]);
}

function explainCapturedFrameTime(frame: TimelineFrame): string {
  const { frameTimeMs, cpuMs, gpuMs, waits } = frame;
  if (hasTimeAlone(frame)) return "the file cannot tell why";
  const restMs = (frameTimeMs ?? 0) - cpuMs;
  if (waits.length) return listParts([[cpuMs, IN_THE_PROGRAM], [restMs, "in the previous present"]]);
  // The two processors work side by side.
  const unknownMs = Math.min(restMs, (frameTimeMs ?? 0) - gpuMs);
  return listParts([[cpuMs, "on the CPU"], gpuPart(frame), [unknownMs, "that the file does not explain"]]);
}

/** Where the time went between the previous present and this one. */
export function explainFrameTime(frame: TimelineFrame, { isWebLoop }: PacingRun): string {
  if (isCaptured(frame)) return explainCapturedFrameTime(frame);
  const parts = [cpuPart(frame), ...waitParts(frame, -Infinity, frame.presentedMs, isWebLoop)];
  const restMs = parts.reduce((rest, [durationMs]) => rest - durationMs, frame.frameTimeMs ?? 0);
  return listParts([...parts, [restMs, "in the previous present"]]);
}

function explainCost(frame: FrameCost, untilMs: number, { display, isWebLoop }: PacingRun): string {
  const work = [cpuPart(frame), gpuPart(frame)];
  const tooLong = work.filter(([durationMs]) => display && durationMs > 1000 / display.refreshHz);
  const isLimited = !isWebLoop && frame.waits.some((wait) => wait.reason === "limiter");
  if (tooLong.length && !isLimited) return `${listParts(tooLong)}, more than a refresh`;
  return listParts([...waitParts(frame, -Infinity, untilMs, isWebLoop), ...work]);
}

/** Why the frame came as late as it did after the previous picture. */
export function explainLateness(frame: TimelineFrame, run: PacingRun): string {
  const { idleRefreshes } = frame;
  const delayedBy = delayerOf(frame);
  if (idleRefreshes) return `the loop drew nothing for ${idleRefreshes} refresh${idleRefreshes > 1 ? "es" : ""}`;
  if (delayedBy) {
    const cost = isCaptured(frame)
      ? listParts([[delayedBy.cpuMs, IN_THE_PROGRAM], gpuPart(delayedBy)])
      : explainCost(delayedBy, Infinity, run);
    return `frame ${delayedBy.index} was dropped after ${cost}`;
  }
  if (!isCaptured(frame)) return explainCost(frame, frame.presentedMs, run);
  return frame.latencyMs === null ? "the file cannot tell why" : listParts(stagesInInterval(frame));
}

/** The frame whose work made `frame` late. */
export const culpritOf = (frame: TimelineFrame): number => (delayerOf(frame) ?? frame).index;

/** A sentence, with no full stop, that starts with the frame at fault. `effect` is what `frame` did. */
export function blameLateness(frame: TimelineFrame, effect: string, run: PacingRun): string {
  const reason = explainLateness(frame, run);
  if (culpritOf(frame) === frame.index) return `Frame ${frame.index} ${effect}: ${reason}`;
  return `F${reason.slice(1)}, so frame ${frame.index} ${effect}`;
}

/** Why motion was uneven at the frame. */
export function explainJudder(frame: TimelineFrame, run: PacingRun): string {
  const intervalMs = frame.displayIntervalMs ?? 0;
  const errorMs = frame.animationErrorMs ?? 0;
  const stepMs = frame.animationStepMs ?? intervalMs + errorMs;
  if (Math.abs(stepMs - intervalMs - errorMs) > 0.001) {
    return `the previous picture stayed for ${rounded(intervalMs)} ms, and the one before for ${
      rounded(intervalMs + errorMs)
    } ms`;
  }
  const step = `the animation moved ${rounded(stepMs)} ms and the screen ${rounded(intervalMs)} ms`;
  const slow = frame.makesUpFor;
  const work = isCaptured(frame) ? "that the program spent on" : "of CPU work in";
  if (slow) return `${step}, to make up for ${rounded(slow.cpuMs)} ms ${work} frame ${slow.index}`;
  const isLate = errorMs < 0 && (frame.animationStepMs === undefined || frame.missedVblanks > 0);
  return isLate && frame.latencyMs !== null
    ? `${step}, ${delayerOf(frame) || frame.idleRefreshes ? "since" : "after"} ${explainLateness(frame, run)}`
    : step;
}
