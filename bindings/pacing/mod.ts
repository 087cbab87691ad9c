/**
 * Frame pacing tests on the virtual clock, which give the same answer in every JavaScript runtime.
 *
 * @module
 */
export { assertPacing, type BudgetFailure, type PacingBudget, PacingError } from "./budget.ts";
export type { Statistics } from "./distribution.ts";
export { formatReport, type ReportOptions } from "./report/page.ts";
export type { NamedRuns, PacingRun, PacingSummary, RecordingOptions } from "./run.ts";
export type { TimelineFrame, Wait, WaitReason } from "./timeline.ts";
export { formatTrace } from "./trace.ts";
export type { Spikes, Workload } from "./workload.ts";
