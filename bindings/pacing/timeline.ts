/** What a run records about each frame. Times count from the clock's zero. */

/**
 * What the CPU waited for: a `"fence"`, an image in `"acquire"`, room in the queue in `"present"`, an earlier frame to
 * be shown (`"presentWait"`), a queue or device to be `"idle"`, or the frame `"limiter"`.
 */
export type WaitReason = "fence" | "acquire" | "present" | "presentWait" | "idle" | "limiter";

/** A time during which the CPU was blocked. */
export interface Wait {
  /** What it waited for. */
  readonly reason: WaitReason;
  /** When it began to wait. */
  readonly startMs: number;
  /** When it went on. */
  readonly endMs: number;
}

/** One presented frame, from the start of its CPU work to the screen. */
export interface TimelineFrame {
  /** Counts presents from 0. */
  readonly index: number;
  /** Whether it reached the screen, was `"dropped"` for a newer frame, or was `"discarded"` with its swapchain. */
  readonly outcome: "shown" | "dropped" | "discarded";
  /** When its CPU work began. */
  readonly cpuStartMs: number;
  /** When its image was acquired. */
  readonly acquiredMs: number;
  /** When its work was submitted. */
  readonly submittedMs: number;
  /** When present was called. */
  readonly presentedMs: number;
  /** When the GPU had finished it. */
  readonly gpuDoneMs: number;
  /** When it became visible, or left the queue unseen. */
  readonly endedMs: number;
  /** CPU time from its start to its present, without waits. */
  readonly cpuMs: number;
  /** GPU time. */
  readonly gpuMs: number;
  /** Time since the previous present; null for the first frame. */
  readonly frameTimeMs: number | null;
  /** Time from the start of its CPU work to the screen; null unless shown. */
  readonly latencyMs: number | null;
  /** How long the previous picture had been on screen; null unless it replaced one. */
  readonly displayIntervalMs: number | null;
  /** The step in animation time, or else in CPU start, less `displayIntervalMs`. Negative when shown late. */
  readonly animationErrorMs: number | null;
  /** The number of the refresh in which it was shown; null unless shown. */
  readonly vblank: number | null;
  /** Whole refreshes that showed nothing new just before it. */
  readonly missedVblanks: number;
  /** The scanline at which it tore, or null. */
  readonly tearLine: number | null;
  /** Which of the swapchain's images it used. */
  readonly imageIndex: number | null;
  /** The CPU's waits, from the end of the previous present to the end of this one. */
  readonly waits: readonly Wait[];
  /** The slow frame that this one replaced before it was seen, if that is why this one came late. */
  readonly delayedBy?: FrameCost;
  /** The earlier frame whose long CPU work made the animation jump at this one. */
  readonly makesUpFor?: FrameCost;
  /** The moment of the animation that it shows, if the loop said. */
  readonly animationTimeMs?: number;
  /** How far the animation moved since the previous picture; after a hidden tab, its largest single jump. */
  readonly animationStepMs?: number;
  /** In a web loop, how many refreshes the loop let pass without drawing, just before it. */
  readonly idleRefreshes?: number;
  /** In a web loop, for how long the tab was hidden just before it. */
  readonly hiddenMs?: number;
}

/** What a frame spent its time on. */
export type FrameCost = Pick<TimelineFrame, "index" | "cpuMs" | "gpuMs" | "waits">;

/** The numbers that a `WaitLog` holds. */
export const WAIT_NUMBERS = { fence: 0, acquire: 1, present: 2, presentWait: 3, idle: 4, limiter: 5 } as const;
export const WAIT_REASONS = Object.keys(WAIT_NUMBERS) as readonly WaitReason[];

const WAIT_WORDS: Readonly<Record<WaitReason, string>> = {
  fence: "a fence",
  acquire: "an image in acquire",
  present: "present to return",
  presentWait: "an earlier frame to be shown",
  idle: "the GPU to be idle",
  limiter: "the frame limiter",
};

/** What a wait was for, to follow the words "waiting for". */
export function nameWait(reason: WaitReason, isWebLoop?: boolean): string {
  return isWebLoop && reason === "limiter" ? "the browser" : WAIT_WORDS[reason];
}
