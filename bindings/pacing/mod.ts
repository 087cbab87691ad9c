/**
 * Frame pacing tests on the virtual clock, which give the same answer in every JavaScript runtime.
 *
 * @example
 * ```ts
 * import { assertPacing, simulate } from "swapchain-core/pacing";
 *
 * const run = simulate({ presentWaitFrames: 1, workload: { cpuMs: 4, gpuMs: 6, jitterMs: 2 } });
 * assertPacing(run, { maxP99LatencyMs: 35, maxMissedVblanks: 0 });
 * ```
 *
 * @module
 */
export { assertPacing, type BudgetFailure, type BudgetVerdict, judgePacing, PacingError } from "./budget.ts";
export type { PictureComparison, Still } from "./comparison.ts";
export type { PacingBug } from "./diagnosis.ts";
export type { DurationStatistics } from "./distribution.ts";
export { measurePacing } from "./measure.ts";
export type { PacingBudget } from "./measures.ts";
export { formatReport, type ReportOptions } from "./report/page.ts";
export type { Doubt, Freeze, NamedRuns, PacingRun, PacingSummary, RecordingOptions, Repeat } from "./run.ts";
export { type FrameRange, simulate, type SimulationOptions } from "./simulate.ts";
export type { AcquirePoint } from "./simulated_loop.ts";
export type { FrameCost, TimelineFrame, Wait, WaitReason } from "./timeline.ts";
export { formatTrace } from "./trace.ts";
export type { Spikes, Workload } from "./workload.ts";
export { measureWebLoop } from "./web/measure.ts";
export {
  COMMON_REFRESH_RATES,
  type DisplayMove,
  type HiddenTab,
  type WebLoopOptions,
  type WebScenario,
} from "./web/options.ts";
export type { Page, PageDocument } from "./web/page.ts";
