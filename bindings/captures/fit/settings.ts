/** What a fit decides, and the simulation that it stands for. */
import type { SimulationOptions } from "../../pacing/simulate.ts";
import type { Workload } from "../../pacing/workload.ts";
import type { ReplaySettings } from "../replay.ts";

/** What a fit decided. What it leaves out keeps the default of `simulate` or of `replayCapture`. */
export interface FittedSettings extends
  ReplaySettings,
  Pick<
    SimulationOptions,
    | "presentMode"
    | "refreshHz"
    | "minRefreshHz"
    | "minImageCount"
    | "framesInFlight"
    | "acquire"
    | "limitFps"
    | "submitAheadMs"
    | "startMs"
    | "compositorLatencyMs"
    | "composedFrames"
  > {
  /** One GPU time for all frames, where the capture's own include waiting for the display. */
  readonly gpuMs?: number;
}

/** The options that simulate `settings` on the `workload` that was made with them. */
export function toSimulation(settings: FittedSettings, workload: Workload): SimulationOptions {
  const { gpuFrom: _from, replayPresentMs: _present, hiddenWaitMs: _wait, gpuMs = workload.gpuMs, ...rest } = settings;
  return { ...rest, workload: { ...workload, gpuMs } };
}

/** `value` with two decimals, which is how a setting is printed and therefore how it must be tried. */
export const rounded = (value: number): number => Math.round(value * 100) / 100;
