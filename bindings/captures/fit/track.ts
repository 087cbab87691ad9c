/** The frames of a capture or of a model in one shape, and the figures by which the two are compared. */
import type { TimelineFrame } from "../../pacing/timeline.ts";
import type { RecordedFrames } from "../recording.ts";
import { mean } from "../statistics.ts";

/** A value in milliseconds for each frame, or NaN. */
export interface Track {
  readonly frameTimeMs: readonly number[];
  readonly displayIntervalMs: readonly number[];
  readonly latencyMs: readonly number[];
  /** From the start of CPU work to the end of GPU work. */
  readonly renderMs: readonly number[];
}

/** The track of a capture. */
export function trackOfCapture(frames: RecordedFrames): Track {
  const { frameTimeMs, displayIntervalMs, latencyMs, gpuDoneMs, presentedMs, cpuMs } = frames;
  const renderMs = cpuMs.map((workMs, at) => workMs + Math.max(gpuDoneMs[at] - presentedMs[at], 0));
  return { frameTimeMs, displayIntervalMs, latencyMs, renderMs };
}

/** The track of a simulation. */
export function trackOfModel(timeline: readonly TimelineFrame[]): Track {
  return {
    frameTimeMs: timeline.map((frame) => frame.frameTimeMs ?? NaN),
    displayIntervalMs: timeline.map((frame) => frame.displayIntervalMs ?? NaN),
    latencyMs: timeline.map((frame) => frame.latencyMs ?? NaN),
    renderMs: timeline.map((frame) => frame.gpuDoneMs - frame.cpuStartMs),
  };
}

/** The frames at the positions that `isWanted` accepts. */
export function select(track: Track, isWanted: (position: number) => boolean): Track {
  const [frameTimeMs, displayIntervalMs, latencyMs, renderMs] = [
    track.frameTimeMs,
    track.displayIntervalMs,
    track.latencyMs,
    track.renderMs,
  ]
    .map((values) => values.filter((_, position) => isWanted(position)));
  return { frameTimeMs, displayIntervalMs, latencyMs, renderMs };
}

/** The frames from `first` on. */
export const cut = (track: Track, first: number): Track => select(track, (position) => position >= first);

/** A model is good if its rates are within this share of the capture's. */
export const RATE_TOLERANCE = 0.02;

/** And if its mean latency is within this share of the time between two pictures. */
export const LATENCY_TOLERANCE = 0.25;

/** The figures that a model must reproduce. NaN where the capture does not tell. */
export interface KeyFigures {
  readonly renderedFps: number;
  readonly displayedFps: number;
  readonly meanLatencyMs: number;
}

/** The key figures of a track. */
export function keyFiguresOf({ frameTimeMs, displayIntervalMs, latencyMs }: Track): KeyFigures {
  return {
    renderedFps: 1000 / mean(frameTimeMs),
    displayedFps: 1000 / mean(displayIntervalMs),
    meanLatencyMs: mean(latencyMs),
  };
}

/** How far a model may be from each of a capture's figures. */
export function tolerancesOf({ renderedFps, displayedFps }: KeyFigures): KeyFigures {
  return {
    renderedFps: renderedFps * RATE_TOLERANCE,
    displayedFps: displayedFps * RATE_TOLERANCE,
    meanLatencyMs: 1000 / displayedFps * LATENCY_TOLERANCE,
  };
}
