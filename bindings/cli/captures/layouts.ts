/** PresentMon's column layouts, and how a row of each becomes a frame. */
import { SC_FRAME_OUTCOME_DROPPED, SC_FRAME_OUTCOME_SHOWN } from "../../core/generated/constants.ts";
import { FrameSample } from "../../pacing/sample.ts";
import { WAIT_REASONS } from "../../pacing/timeline.ts";
import type { Table } from "./table.ts";

/** A window may sit idle for hours between two frames. */
export const MAX_CAPTURED_MS = 86_400_000;
const PRESENT_WAIT = WAIT_REASONS.indexOf("present");

/** Each quantity's names in the current, 2.x and 1.x layouts. Clock columns go unused: spreadsheets round them. */
const COLUMN_NAMES = {
  application: ["Application"],
  processId: ["ProcessID"],
  swapchain: ["SwapChainAddress"],
  presentMode: ["PresentMode"],
  betweenPresents: ["MsBetweenPresents"],
  betweenCpuStarts: ["MsBetweenAppStart", "FrameTime"],
  cpuBusy: ["MsCPUBusy", "CPUBusy"],
  cpuWait: ["MsCPUWait", "CPUWait", "MsInPresentAPI"],
  gpuBusy: ["MsGPUBusy", "GPUBusy", "MsGPUActive"],
  gpuLatency: ["MsGPULatency", "GPULatency"],
  gpuTime: ["MsGPUTime", "GPUTime"],
  untilRendered: ["MsRenderPresentLatency", "MsUntilRenderComplete"],
  untilDisplayed: ["MsUntilDisplayed"],
  displayLatency: ["DisplayLatency", "MsDisplayLatency"],
  betweenDisplayChanges: ["MsBetweenDisplayChange"],
  displayedTime: ["DisplayedTime", "MsDisplayedTime"],
  animationError: ["MsAnimationError", "AnimationError"],
  dropped: ["Dropped"],
} as const;

/** Where a file has each quantity, or -1. */
export type Columns = Readonly<Record<keyof typeof COLUMN_NAMES, number>>;

/** The positions of the quantities in `table`. */
export function findColumns(table: Table): Columns {
  return Object.fromEntries(Object.entries(COLUMN_NAMES).map(([key, names]) => [key, table.find(...names)])) as Columns;
}

const orElse = (value: number, fallback: number): number => Number.isNaN(value) ? fallback : value;

/** Turns the rows of one swapchain into frames. What a layout lacks is worked out from the row before. */
export class FrameDecoder {
  private readonly sample = new FrameSample();
  private frameCount = 0;
  private previousWaitNs = NaN;
  private pictureCpuStartNs = NaN;
  private pictureShownNs = NaN;
  private pictureDisplayedNs = NaN;

  constructor(private readonly table: Table, private readonly columns: Columns) {}

  /** The frame in the table's current row, valid until the next call. */
  decode(): FrameSample {
    const { sample, columns } = this;
    sample.index = this.frameCount++;
    this.decodeCpu();
    sample.gpuNs = this.positive(columns.gpuBusy);
    const gpuDoneNs = columns.untilRendered >= 0
      ? sample.presentedNs + this.signed(columns.untilRendered)
      : sample.cpuStartNs + this.signed(columns.gpuLatency) + this.positive(columns.gpuTime);
    sample.gpuDoneNs = orElse(gpuDoneNs, sample.presentedNs);
    this.decodeDisplay();
    return sample;
  }

  private decodeCpu(): void {
    const { sample, columns } = this;
    const busyNs = this.positive(columns.cpuBusy);
    const waitNs = this.positive(columns.cpuWait);
    const frameTimeNs = columns.betweenPresents >= 0
      ? this.positive(columns.betweenPresents)
      : orElse(this.previousWaitNs + busyNs, this.positive(columns.betweenCpuStarts));
    if (Number.isNaN(frameTimeNs)) {
      this.table.refuse(columns.betweenPresents >= 0 ? columns.betweenPresents : columns.betweenCpuStarts, "a number");
    }
    sample.frameTimeNs = frameTimeNs;
    // PresentMon starts a frame where the previous present returned. The first row's own wait stands in for that one.
    sample.cpuNs = orElse(busyNs, Math.max(0, frameTimeNs - orElse(this.previousWaitNs, waitNs || 0)));
    sample.presentedNs = sample.index ? sample.presentedNs + frameTimeNs : sample.cpuNs;
    sample.acquiredNs = sample.submittedNs = sample.presentedNs;
    sample.cpuStartNs = sample.presentedNs - sample.cpuNs;
    sample.waits.forget(sample.waitCount);
    sample.waitCount = Number(waitNs > 0);
    if (waitNs > 0) sample.waits.add(PRESENT_WAIT, sample.presentedNs, sample.presentedNs + waitNs);
    this.previousWaitNs = waitNs;
  }

  private decodeDisplay(): void {
    const { sample, columns } = this;
    const untilDisplayedNs = this.signed(columns.untilDisplayed);
    const latencyNs = columns.untilDisplayed >= 0
      ? sample.cpuNs + untilDisplayedNs
      : this.signed(columns.displayLatency);
    const isShown = columns.dropped >= 0 ? !this.isDropped() : untilDisplayedNs !== 0 && latencyNs > 0;
    const isTracked = columns.untilDisplayed >= 0 || columns.displayLatency >= 0 || columns.dropped >= 0;
    sample.outcome = isShown || !isTracked ? SC_FRAME_OUTCOME_SHOWN : SC_FRAME_OUTCOME_DROPPED;
    sample.latencyNs = sample.displayIntervalNs = sample.animationErrorNs = NaN;
    sample.endedNs = Math.max(sample.gpuDoneNs, sample.presentedNs);
    if (!isShown || Number.isNaN(latencyNs)) return;

    sample.latencyNs = latencyNs;
    sample.endedNs = sample.cpuStartNs + latencyNs;
    // The first picture's predecessor is outside the capture, and only some layouts speak of it.
    if (!Number.isNaN(this.pictureShownNs)) {
      sample.displayIntervalNs = this.positive(columns.betweenDisplayChanges) || this.pictureDisplayedNs ||
        sample.endedNs - this.pictureShownNs;
      sample.animationErrorNs = columns.animationError >= 0
        ? this.signed(columns.animationError)
        : sample.cpuStartNs - this.pictureCpuStartNs - sample.displayIntervalNs;
    }
    this.pictureCpuStartNs = sample.cpuStartNs;
    this.pictureShownNs = sample.endedNs;
    this.pictureDisplayedNs = this.positive(columns.displayedTime);
  }

  private isDropped(): boolean {
    const cell = this.table.text(this.columns.dropped);
    if (/^(0([.,]0*)?|false|no)$/i.test(cell)) return false;
    // Early versions write "Error" for a present that they lost track of.
    return /^(1([.,]0*)?|true|yes|error)$/i.test(cell) || this.table.refuse(this.columns.dropped, "0 or 1");
  }

  private positive(column: number): number {
    return this.table.durationNs(column, 0, MAX_CAPTURED_MS);
  }

  private signed(column: number): number {
    return this.table.durationNs(column, -MAX_CAPTURED_MS, MAX_CAPTURED_MS);
  }
}
