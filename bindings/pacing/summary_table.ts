/** The figures that tables show, for terminals and pages alike. */
import type { PacingRun, PacingSummary } from "./run.ts";

/** A summary in which a source, such as a capture, may leave counts unknown. */
export type PartialSummary =
  & Omit<PacingSummary, "shownFrames" | "droppedFrames" | "tears" | "missedVblanks" | "waitMs">
  & Partial<Record<"shownFrames" | "droppedFrames" | "tears" | "missedVblanks", number | null>>;

/** Leaves out what a capture cannot tell: it has no scanlines, and may not have vblanks or follow frames to the screen. */
export function knownFigures({ display, summary }: PacingRun): PartialSummary {
  if (display?.height) return summary;
  const { tears: _tears, missedVblanks, waitMs: _waitMs, ...known } = summary;
  if (display) return { ...known, missedVblanks };
  const isTracked = known.latencyMs.mean !== null || known.droppedFrames > 0;
  return isTracked ? known : { ...known, shownFrames: null, droppedFrames: null };
}

/** A column of a table of summaries. */
export interface Column {
  readonly title: string;
  /** A second line for the title. */
  readonly detail: string;
  readonly digits: number;
  read(summary: PartialSummary): number | null | undefined;
}

const COLUMNS: readonly Column[] = [
  { title: "displayed", detail: "fps", digits: 2, read: (all) => all.displayedFps },
  { title: "rendered", detail: "fps", digits: 2, read: (all) => all.renderedFps },
  { title: "1% low", detail: "fps", digits: 2, read: (all) => all.onePercentLowFps },
  { title: "latency", detail: "mean ms", digits: 2, read: (all) => all.latencyMs.mean },
  { title: "latency", detail: "p99 ms", digits: 2, read: (all) => all.latencyMs.p99 },
  { title: "judder", detail: "mean ms", digits: 2, read: (all) => all.animationErrorMs.mean },
  { title: "speed", detail: "times", digits: 3, read: (all) => all.animationSpeed },
  { title: "step", detail: "max ms", digits: 2, read: (all) => all.animationStepMs?.max },
  { title: "missed", detail: "vblanks", digits: 0, read: (all) => all.missedVblanks },
  { title: "dropped", detail: "frames", digits: 0, read: (all) => all.droppedFrames },
  { title: "torn", detail: "frames", digits: 0, read: (all) => all.tears },
];

/** Columns for a table with room for more. */
export const FRAME_TIME_COLUMNS: readonly Column[] = [
  { title: "", detail: "frames", digits: 0, read: (all) => all.frames },
  { title: "frame", detail: "p50 ms", digits: 2, read: (all) => all.frameTimeMs.p50 },
  { title: "frame", detail: "p99 ms", digits: 2, read: (all) => all.frameTimeMs.p99 },
];

/** The columns in which some summary has a figure, `extraColumns` first, and a row of text for each summary. */
export function tabulate(
  summaries: readonly PartialSummary[],
  extraColumns: readonly Column[] = [],
): { columns: Column[]; rows: string[][] } {
  const columns = [...extraColumns, ...COLUMNS].filter(({ read }) => summaries.some((all) => read(all) !== undefined));
  const rows = summaries.map((all) => columns.map(({ read, digits }) => read(all)?.toFixed(digits) ?? "-"));
  return { columns, rows };
}
