/** `simulate --like`: turns the fit of a capture into ordinary flags, and says how good it is. */
import type { Command } from "commander";
import { type CaptureFit, type FigureCheck, fitRecording, isWithin } from "../captures/fit/fit.ts";
import { RATE_TOLERANCE } from "../captures/fit/track.ts";
import type { Recording } from "../captures/recording.ts";
import { formatTable, printable } from "../core/plain_text.ts";
import { CAPTURE_KEYS, loadRecording } from "./capture_file.ts";
import { flagOf, quoteForShell } from "./flag_values.ts";
import { DEFAULT_FLAGS, type SimulateFlags } from "./simulate_flags.ts";

/** The flags that a fit may set, in the order in which they are printed. */
const MODEL_KEYS = [
  ...["mode", "refreshHz", "minRefreshHz", "images", "framesInFlight", "acquire"],
  ...["limitFps", "compositorLatencyMs", "composedFrames", "startMs"],
  ...["gpuFrom", "gpuMs", "submitAheadMs", "replayPresentMs", "hiddenWaitMs"],
] as readonly (keyof SimulateFlags)[];

/** Flags that change the run, other than those that a fit may set. */
const OTHER_RUN_KEYS = [
  ...["waitIn", "platform", "lowFramerateCompensation", "presentWait", "frames", "warmupFrames", "cpuMs", "presentMs"],
  ...["jitterMs", "seed", "spikeEvery", "spikeCpuMs", "spikeGpuMs"],
] as readonly (keyof SimulateFlags)[];

export const POOR_FIT = "the fit is poor: the model does not reproduce the second half, so do not trust a what-if.";

/** A capture, its model, and the flags of the runs to make. */
export interface FittedFlags {
  readonly recording: Recording;
  readonly fit: CaptureFit;
  readonly modelFlags: SimulateFlags;
  /** Undefined unless the user changed something. */
  readonly whatIfFlags?: SimulateFlags;
}

/** Fits the model to the capture at `path`. What the user gave on `command` goes into the what-if alone. */
export function fitFlags(path: string, flags: SimulateFlags, command: Command): FittedFlags {
  const recording = loadRecording(path, flags);
  const fit = fitRecording(recording);
  const { presentMode, minImageCount: images, ...settings } = fit.settings;
  const changedKeys = [...MODEL_KEYS, ...OTHER_RUN_KEYS]
    .filter((key) => command.getOptionValueSource(key) === "cli");
  const changes = Object.fromEntries(changedKeys.map((key) => [key, flags[key]]));
  const unchanged = { ...flags, ...Object.fromEntries(changedKeys.map((key) => [key, undefined])), ...DEFAULT_FLAGS };
  const modelFlags = { ...unchanged, ...settings, mode: [presentMode!], images, workload: path };
  if (!changedKeys.length) return { recording, fit, modelFlags };

  // What was fitted gives way where it would contradict what the user asks for.
  const overruled = {
    ...flags.platform && { images: undefined },
    ...flags.gpuFrom && { gpuMs: undefined },
    ...changes.refreshHz && flags.refreshHz < modelFlags.minRefreshHz! && { minRefreshHz: undefined },
  };
  return { recording, fit, modelFlags, whatIfFlags: { ...modelFlags, ...overruled, ...changes } };
}

/** The arguments that make `simulate --workload` run the model. */
function toArguments(flags: SimulateFlags, { settings }: CaptureFit): string[] {
  const isDefault = (key: string): boolean => key in DEFAULT_FLAGS && !(key in settings);
  const composedFrames = flags.composedFrames?.map(({ first, last }) => `${first}-${last}`);
  const values = { ...flags, composedFrames };
  return [...CAPTURE_KEYS, ...MODEL_KEYS].flatMap((key) =>
    values[key] === undefined || isDefault(key) ? [] : [flagOf(key), `${values[key]}`]
  );
}

/** What `--json` says of the fit. */
export function toJson(fit: CaptureFit, flags: SimulateFlags): object {
  const { isGood, secondHalf, whole, caveats } = fit;
  return { flags: toArguments(flags, fit), isGood, secondHalf, whole, caveats };
}

const FIGURES = [
  ["renderedFps", "rendered fps"],
  ["displayedFps", "displayed fps"],
  ["meanLatencyMs", "mean latency ms"],
] as const;

function toCells(check: FigureCheck, isRate: boolean): string[] {
  const { capture, model, difference } = check;
  const shown = difference === null ? null : isRate ? 100 * difference / capture! : difference;
  const change = shown === null ? "-" : `${shown < 0 ? "" : "+"}${shown.toFixed(2)} ${isRate ? "%" : "ms"}`;
  return [capture?.toFixed(2) ?? "-", model?.toFixed(2) ?? "-", change + (isWithin(check) ? "" : " (!)")];
}

/** The flags of the model, its figures beside the capture's, and a verdict. */
export function describeFit(fit: CaptureFit, flags: SimulateFlags): string {
  const words = ["swapchain-core", "simulate", "--workload", flags.workload!, ...toArguments(flags, fit)];
  const titles = ["capture", "model", "difference"];
  const table = formatTable(["", "second half:", "", "", "all frames:", "", ""], [
    ["", ...titles, ...titles],
    ...FIGURES.map(([key, title]) => [
      title,
      ...[fit.secondHalf, fit.whole].flatMap((check) => toCells(check[key], key !== "meanLatencyMs")),
    ]),
  ]);
  const { tolerance } = fit.secondHalf.meanLatencyMs;
  const share = `${100 * RATE_TOLERANCE} %`;
  const limits = tolerance === null
    ? `${share} of the rate`
    : `${share} of each rate and ${tolerance.toFixed(2)} ms of latency`;
  const verdict = fit.isGood
    ? `The fit is good: the second half is within ${limits}.`
    : `The fit is poor: the second half is not within ${limits}.`;
  return [
    `Fitted to the first half of the capture:\n  ${printable(words.map(quoteForShell).join(" "))}`,
    table,
    [verdict, ...fit.caveats].join("\n"),
  ].join("\n\n");
}
