/** Looks for the simplest settings under which the model behaves as some frames of a capture did. */
import type { PresentMode } from "../../core/generated/unions.ts";
import { DEFAULT_FRAMES_IN_FLIGHT, DEFAULT_IMAGE_COUNT } from "../../pacing/simulate.ts";
import { MAX_COST_MS } from "../../pacing/workload.ts";
import { toWorkload } from "../replay.ts";
import { mean, median, quantile } from "../statistics.ts";
import { findRefreshHz, findSteadyFps, findTopRateHz } from "./clues.ts";
import { type FittedSettings, rounded } from "./settings.ts";
import type { Scored, Trials } from "./trial.ts";

/** The bottom of a variable range. A capture rarely shows the real one. */
const MIN_REFRESH_HZ = 30;

/** The price of a mode other than the one that the application asked for. Drivers do override it. */
const COST_OF_ODD_MODE = 0.4;

/** The changes to try for one aspect of the settings. Each replaces what an earlier choice of that aspect set. */
type Choices = readonly FittedSettings[];

const timeSetting = (timeMs: number): number | undefined => Math.min(rounded(timeMs), MAX_COST_MS) || undefined;

/** The kinds of display that are worth a search of their own. */
function displayGuesses(trials: Trials): Choices {
  const { stream } = trials.recording;
  const captured = trials.telling(trials.captured);
  const refreshHz = stream.refreshHz ? rounded(stream.refreshHz) : findRefreshHz(captured.displayIntervalMs);
  const topHz = findTopRateHz(captured.displayIntervalMs);
  // Where a program waits in a fence or in acquire, a capture counts that as work. It then never seems to be early.
  const hiddenWaitMs = timeSetting(median(stream.sink.cpuMs) / 4);
  const synced: PresentMode[] = ["fifo", "mailbox"];
  return [
    { presentMode: "immediate" },
    ...refreshHz ? synced.map((presentMode) => ({ presentMode, refreshHz })) : [],
    ...refreshHz ? [{ presentMode: "fifo" as const, refreshHz, hiddenWaitMs }] : [],
    ...[refreshHz, topHz].filter((rateHz) => rateHz! > MIN_REFRESH_HZ).map((rateHz) => ({
      presentMode: stream.syncedCount ? "fifo" as const : "mailbox" as const,
      refreshHz: rateHz,
      minRefreshHz: MIN_REFRESH_HZ,
    })),
  ];
}

function gpuChoices({ recording }: Trials): Choices {
  const { hasGpuEnds, sink: { gpuMs, cpuMs } } = recording.stream;
  const none = { gpuFrom: undefined, gpuMs: undefined, submitAheadMs: undefined };
  if (!hasGpuEnds) return [none];
  const completion = { ...none, gpuFrom: "completion" as const };
  const completionMs = toWorkload(recording, completion).gpuMs || [];
  // A frame that has to wait for its image seems slow. The quickest frames show what the work takes.
  const constants = [1, 0.5].map((part) => ({ ...none, gpuMs: timeSetting(part * quantile(completionMs, 0.05)) }));
  if (!gpuMs.some(Number.isFinite)) return [completion, ...constants];
  const aheadMs = [mean(gpuMs) - mean(completionMs), ...[0.25, 0.5, 0.75, 1].map((part) => part * median(cpuMs))];
  return [none, ...aheadMs.map((timeMs) => ({ ...none, submitAheadMs: timeSetting(Math.max(timeMs, 0)) })), completion];
}

const unlessDefault = (value: number, usual: number): number | undefined => value === usual ? undefined : value;

const QUEUE_CHOICES: Choices = /* @__PURE__ */ [3, 2, 4, 5].flatMap((images) =>
  [2, 1, 3, 4].filter((inFlight) => inFlight <= images).flatMap((inFlight) =>
    [undefined, "before-cpu" as const].map((acquire) => ({
      minImageCount: unlessDefault(images, DEFAULT_IMAGE_COUNT),
      framesInFlight: unlessDefault(inFlight, DEFAULT_FRAMES_IN_FLIGHT),
      acquire,
    }))
  )
);

/** What else holds the loop back: the cost of present calls, or a limiter that sleeps in them. */
function paceChoices({ recording: { stream: { sink } } }: Trials, steadyFps?: number): Choices {
  const limitsMs = [0.1, 0.5, 0.9, 0.99].map((share) => timeSetting(quantile(sink.presentMs, share) * 1.25));
  return [undefined, ...limitsMs].flatMap((replayPresentMs) =>
    [undefined, steadyFps].map((limitFps) => ({ replayPresentMs, limitFps }))
  );
}

/** A loop that keeps step with the display without waiting for it has whatever latency its start gives it. */
function startChoices({ refreshHz, minRefreshHz }: FittedSettings): Choices {
  if (!refreshHz || minRefreshHz) return [];
  return Array.from({ length: 8 }, (_, eighths) => ({ startMs: timeSetting(eighths * 1000 / refreshHz / 8) }));
}

/** Takes the best choice of each aspect in turn, until none is left that helps. */
function descend(trials: Trials, start: FittedSettings, aspects: readonly Choices[]): Scored {
  let best = start;
  let previous: FittedSettings;
  do {
    previous = best;
    for (const choices of aspects) {
      const guesses = choices.map((choice) => ({ ...best, ...choice }));
      best = guesses.reduce((one, other) => trials.score(other).cost < trials.score(one).cost ? other : one, best);
    }
  } while (best !== previous);
  return trials.score(best);
}

/** The best settings, and the rate of a limiter that the frame times show, whether or not the settings have it. */
export function search(
  trials: Trials,
  askedModes: readonly PresentMode[],
): { settings: FittedSettings; limiterFps?: number } {
  const { captured, recording } = trials;
  const { cpuMs, presentMs } = recording.stream.sink;
  // A limiter evens out either the presents or the starts of frames.
  const steadyFps = findSteadyFps(cpuMs.map((workMs, at) => workMs + presentMs[at])) ??
    findSteadyFps(captured.frameTimeMs);
  const [gpu, pace] = [gpuChoices(trials), paceChoices(trials, steadyFps)];
  const costOf = ({ cost, settings }: Scored): number =>
    cost + (askedModes.includes(settings.presentMode!) ? 0 : COST_OF_ODD_MODE);
  const hasDisplay = captured.latencyMs.some(Number.isFinite);
  const best = (hasDisplay ? displayGuesses(trials) : [{ presentMode: "immediate" as const }])
    .flatMap((display) => {
      const aspects = [QUEUE_CHOICES, pace, gpu, trials.isFromStart ? startChoices(display) : []];
      // From the plainest loop, and from one that nothing but its recorded times holds back.
      return [{}, { ...QUEUE_CHOICES.at(-2), ...pace.at(-2) }]
        .map((start) => descend(trials, { ...display, ...gpu[0], ...start }, aspects));
    })
    .reduce((one, other) => costOf(other) < costOf(one) ? other : one);

  const guess = best.settings;
  if (guess.limitFps || !steadyFps) return { settings: best.settings, limiterFps: guess.limitFps };
  const gpuMs = guess.gpuMs ?? mean(toWorkload(recording, guess).gpuMs || [0]);
  const isPacedByDisplay = guess.presentMode === "fifo" && Math.abs(steadyFps / guess.refreshHz! - 1) < 0.01;
  const mayHideSleep = median(cpuMs) * steadyFps > 850;
  if (isPacedByDisplay || !mayHideSleep || gpuMs * steadyFps > 950) return { settings: best.settings };
  // The limiter's sleep is in the CPU times, so the model runs as well without it. A what-if with less work does not.
  const limited = trials.score({ ...guess, limitFps: steadyFps });
  return { settings: limited.error < best.error + 0.7 ? limited.settings : best.settings, limiterFps: steadyFps };
}
