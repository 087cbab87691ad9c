/**
 * Reads the frame-time captures that people have, to summarise them, replay them, or fit a simulation to them. It uses
 * no API of any one runtime.
 *
 * @module
 */
export {
  type AnalysisOptions,
  analyzeCapture,
  type CaptureAnalysis,
  type CapturedFigures,
  type CapturedSwapchain,
} from "./analyze.ts";
export { type CaptureFit, type FigureCheck, fitCapture, type FitCheck } from "./fit/fit.ts";
export type { FittedSettings } from "./fit/settings.ts";
export type { CaptureFormat, SwapchainIdentity } from "./frames.ts";
export type { CaptureOptions, CaptureReading } from "./read.ts";
export {
  type CaptureReplay,
  type GpuSource,
  type RecordedWorkload,
  replayCapture,
  type ReplayOptions,
  type ReplaySettings,
} from "./replay.ts";
export { type CaptureContent, CaptureError } from "./source.ts";
