/** What the page says about each present mode, and the figures that it measures for them. */
import type { PresentMode } from "../../mod.ts";
import { HITCH_EVERY, type Settings } from "./settings.ts";
import { type FrameRecord, Simulation } from "./simulation.ts";

export interface Lesson {
  readonly mode: PresentMode;
  readonly title: string;
  readonly rule: string;
  readonly explanation: string;
}

export const LESSONS: readonly Lesson[] = [{
  mode: "fifo",
  title: "FIFO",
  rule: "Queue up; one frame per vblank.",
  explanation: "Every frame is shown, whole and in order. A fast app fills the queue and then waits in acquire, " +
    "so each frame is old by the time it is seen. Add images and watch the ball fall further behind its ring.",
}, {
  mode: "mailbox",
  title: "MAILBOX",
  rule: "A new frame replaces the last.",
  explanation: "The queue has one place, and a finished frame pushes out the one in it. Nothing tears and what you " +
    "see is fresh, but the GPU works on frames that nobody sees. With two images there is none to spare.",
}, {
  mode: "immediate",
  title: "IMMEDIATE",
  rule: "Show it now, even in mid-refresh.",
  explanation: "A frame goes on screen the moment it is done, wherever the scan line is. That is the lowest " +
    "latency there is, and one picture then holds strips of several frames: the stripes tear.",
}, {
  mode: "fifo-relaxed",
  title: "FIFO_RELAXED",
  rule: "Like FIFO, but a late frame tears.",
  explanation: "While the app keeps up, this is FIFO. A frame that has missed its vblank is shown at once, " +
    "and does not wait a whole refresh for the next. Choose the load “Too slow” to see it.",
}, {
  mode: "fifo-latest-ready",
  title: "FIFO_LATEST_READY",
  rule: "Each vblank takes the newest.",
  explanation: "Frames queue as in FIFO, but each vblank takes the newest finished one and drops the rest. " +
    "Images come back only then, so the app still waits, and wastes less work than in MAILBOX.",
}];

export interface Figures {
  readonly shownFps: number;
  /** From the start of a frame to its first line on screen. */
  readonly latencyMs: number;
  readonly droppedPerSecond: number;
  readonly tearsPerSecond: number;
}

const WARM_UP_MS = 400;
const MEASURED_MS = 3000;
/** The simulation forgets old frames, so they are collected this often. */
const STEP_MS = 200;

/** Runs the same loop unseen for a few seconds. Gives nothing if the platform lacks the mode. */
export function measure(settings: Settings): Figures | undefined {
  const simulation = new Simulation(settings);
  const isOffered = simulation.swapchain.presentMode === settings.mode;
  const seen = new Set<FrameRecord>();
  for (let timeMs = WARM_UP_MS; isOffered && timeMs <= WARM_UP_MS + MEASURED_MS; timeMs += STEP_MS) {
    simulation.runUntil(timeMs);
    for (const frame of simulation.frames) if (frame.startMs > WARM_UP_MS && frame.outcome) seen.add(frame);
  }
  simulation.destroy();
  if (!isOffered) return undefined;
  // Whole rounds from one hitch to another: a fixed second can hold one picture more than the display has refreshes.
  const hitches = [...seen].filter(({ number }) => number % HITCH_EVERY === 0);
  const [first, last] = [hitches[0], hitches.at(-1)!];
  const ended = [...seen].filter(({ number }) => number > first.number && number <= last.number);
  const shown = ended.filter(({ outcome }) => outcome === "shown");
  const perSecond = (count: number): number => count * 1000 / (last.endedMs - first.endedMs);
  return {
    shownFps: perSecond(shown.length),
    latencyMs: shown.reduce((sum, { startMs, endedMs }) => sum + endedMs - startMs, 0) / shown.length,
    droppedPerSecond: perSecond(ended.length - shown.length),
    tearsPerSecond: perSecond(shown.filter(({ isTorn }) => isTorn).length),
  };
}
