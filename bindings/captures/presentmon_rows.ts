/** PresentMon's column layouts, and how a row of each becomes a frame. */
import { type FrameStream, MAX_CAPTURED_MS, orElse, Reading } from "./frames.ts";
import type { Table } from "./table.ts";

/** Each quantity's names in the current, 2.x and 1.x layouts. */
const COLUMN_NAMES = {
  application: ["Application"],
  processId: ["ProcessID"],
  swapchain: ["SwapChainAddress"],
  syncInterval: ["SyncInterval"],
  allowsTearing: ["AllowsTearing"],
  presentMode: ["PresentMode"],
  frameType: ["FrameType"],
  multiplier: ["FrameGenMultiplier"],
  presentClock: ["Time", "TimeInQPC", "TimeInDateTime"],
  startClock: ["CPUStartTime", "CPUStartQPC", "CPUStartQPCTime", "CPUStartDateTime"],
  betweenPresents: ["MsBetweenPresents"],
  betweenCpuStarts: ["MsBetweenAppStart", "FrameTime"],
  cpuBusy: ["MsCPUBusy", "CPUBusy"],
  cpuWait: ["MsCPUWait", "CPUWait", "MsInPresentAPI"],
  gpuBusy: ["MsGPUBusy", "GPUBusy", "MsGPUActive"],
  gpuLatency: ["MsGPULatency", "GPULatency"],
  gpuTime: ["MsGPUTime", "GPUTime"],
  gpuWait: ["MsGPUWait", "GPUWait"],
  untilRendered: ["MsRenderPresentLatency", "MsUntilRenderComplete"],
  untilDisplayed: ["MsUntilDisplayed"],
  displayLatency: ["DisplayLatency", "MsDisplayLatency"],
  betweenDisplayChanges: ["MsBetweenDisplayChange"],
  displayedTime: ["DisplayedTime", "MsDisplayedTime"],
  animationError: ["MsAnimationError", "AnimationError"],
  dropped: ["Dropped"],
} as const;

type Quantity = keyof typeof COLUMN_NAMES;

/** Quantities that are not needed where the file has a more direct one. */
const REPLACED_BY: Readonly<Partial<Record<Quantity, Quantity>>> = {
  startClock: "presentClock",
  betweenCpuStarts: "betweenPresents",
  gpuLatency: "untilRendered",
  gpuTime: "untilRendered",
  gpuWait: "gpuTime",
  displayLatency: "untilDisplayed",
};

/** Where a file has each quantity, or -1. */
export type Columns = Readonly<Record<Quantity, number>>;

/** The positions of the quantities in `table`. */
export function findColumns(table: Table): Columns {
  return Object.fromEntries(
    Object.entries(COLUMN_NAMES).map(([key, names]) => {
      const better = REPLACED_BY[key as Quantity];
      return [key, better && table.has(...COLUMN_NAMES[better]) ? -1 : table.use(...names)];
    }),
  ) as Columns;
}

const MAX_PRESENT_MODES = 16;
const MAX_MODE_LENGTH = 100;
export const MAX_COMPOSITION_SWITCHES = 8;

/** Less than this between two rows is rounding, and no missing frame. */
const LEAST_GAP_NS = 200_000;

/** A clock may count seconds, milliseconds or the 10 MHz performance counter, and some releases label it wrongly. */
const CLOCK_UNITS_NS = [1e9, 1e6, 100];

/** The steps that two cells of a clock column may stand for. Of a date and time, the seconds are enough. */
function clockSteps(earlier: string, later: string): number[] {
  const [from, to] = [earlier, later].map((cell) => Number(cell.replace(/^.*:/, "").replace(",", ".")));
  return CLOCK_UNITS_NS.map((unitNs) => (to - from + (later.includes(":") && to < from ? 60 : 0)) * unitNs);
}

/** Turns the rows of one swapchain into frames. What a layout lacks is worked out from the row before. */
export class RowDecoder {
  /** How many times frames were missing between two rows. */
  gapCount = 0;
  private reading = new Reading();
  private previous = new Reading();
  private previousClock = "";
  private previousBetweenPresentsNs = NaN;
  private previousWaitNs = NaN;
  private pictureDisplayedNs = NaN;
  private sinceOwnFrameNs = 0;
  private mode = "";
  /** Whether a `FrameType` has named a generated frame. */
  private hasTypedFrames = false;
  /** How much of a rendered frame the rows since the last one stand for. */
  private renderedShare = 0;

  constructor(private readonly table: Table, private readonly columns: Columns, readonly stream: FrameStream) {}

  /** Reads the table's current row. */
  decode(): void {
    const { table, columns, reading } = this;
    const clock = table.text(Math.max(columns.presentClock, columns.startClock));
    reading.isGenerated = this.isGenerated();
    this.decodeSettings();
    this.decodeCpu(clock);
    this.decodeGpu();
    this.decodeDisplay();
    this.bridgeGap(clock);
    this.stream.add(reading);
    [this.reading, this.previous, this.previousClock] = [this.previous, reading, clock];
  }

  /**
   * FrameView does not mark generated rows, but says how many rows each rendered frame has. The rendered one is the
   * last of them, since those that are interpolated towards it must be shown first.
   */
  private isGenerated(): boolean {
    const { table, columns } = this;
    const isTyped = /xess|xefg|afmf|dlss|fsr|generated/i.test(table.text(columns.frameType));
    this.hasTypedFrames ||= isTyped;
    if (this.hasTypedFrames || columns.multiplier < 0) return isTyped;
    const multiplier = parseFloat(table.text(columns.multiplier).replace(",", ".").replace(/^\D+/, ""));
    this.renderedShare = multiplier > 1 ? this.renderedShare + 1 / multiplier : 1;
    if (this.renderedShare < 1 - 1e-6) return true;
    this.renderedShare--;
    return false;
  }

  private decodeSettings(): void {
    const { table, columns, stream } = this;
    if (parseInt(table.text(columns.syncInterval)) > 0) stream.syncedCount++;
    if (/^(1|true)/i.test(table.text(columns.allowsTearing))) stream.tearingCount++;
    const mode = table.text(columns.presentMode);
    if (!mode || mode === this.mode) return;
    this.mode = mode;
    const { presentModes, compositionSwitches: switches } = stream;
    const name = mode.slice(0, MAX_MODE_LENGTH);
    if (!presentModes.includes(name) && presentModes.length < MAX_PRESENT_MODES) presentModes.push(name);
    const wasComposed = switches.length % 2 === 1;
    const hasSwitched = wasComposed ? /^hardware/i.test(mode) : /^composed/i.test(mode);
    if (hasSwitched && switches.length <= MAX_COMPOSITION_SWITCHES) switches.push(stream.frameCount);
  }

  private decodeCpu(clock: string): void {
    const { table, columns, reading, previous } = this;
    const wrappedCount = table.wrappedCount;
    const busyNs = this.positive(columns.cpuBusy);
    const waitNs = this.positive(columns.cpuWait);
    const betweenPresentsNs = this.positive(columns.betweenPresents);
    // Each picture that a driver makes from one present has a row, which repeats that present's times.
    const isSamePresent = this.hasTypedFrames && betweenPresentsNs === this.previousBetweenPresentsNs &&
      clock === this.previousClock &&
      (previous.isGenerated || (reading.isGenerated && clock !== ""));
    this.previousBetweenPresentsNs = betweenPresentsNs;
    if (columns.betweenPresents >= 0) reading.stepNs = isSamePresent ? 0 : betweenPresentsNs;
    else if (reading.isGenerated) reading.stepNs = 0;
    else {
      const betweenStartsNs = columns.betweenCpuStarts < 0 ? busyNs + waitNs : this.positive(columns.betweenCpuStarts);
      reading.stepNs = orElse(this.previousWaitNs + busyNs, betweenStartsNs);
    }
    const stepColumn = [columns.betweenPresents, columns.betweenCpuStarts, columns.cpuBusy].find((at) => at >= 0)!;
    if (Number.isNaN(reading.stepNs) && table.wrappedCount === wrappedCount) table.refuse(stepColumn, "a number");
    const frameTimeNs = this.sinceOwnFrameNs + reading.stepNs;
    reading.stepNs ||= 0;
    this.sinceOwnFrameNs = reading.isGenerated ? frameTimeNs || 0 : 0;
    reading.frameTimeNs = reading.cpuNs = reading.waitNs = NaN;
    if (reading.isGenerated) return;
    reading.frameTimeNs = frameTimeNs;
    // PresentMon starts a frame where the previous present returned. The first row's own wait stands in for that one.
    reading.cpuNs = orElse(busyNs, Math.max(0, frameTimeNs - orElse(this.previousWaitNs, waitNs || 0)));
    reading.waitNs = this.previousWaitNs = waitNs;
  }

  private decodeGpu(): void {
    const { columns, reading } = this;
    reading.gpuNs = reading.untilRenderedNs = NaN;
    if (reading.isGenerated) return;
    reading.gpuNs = this.positive(columns.gpuBusy);
    if (columns.untilRendered >= 0) reading.untilRenderedNs = this.signed(columns.untilRendered);
    else {
      const spanNs = orElse(this.positive(columns.gpuTime), reading.gpuNs + this.positive(columns.gpuWait));
      reading.untilRenderedNs = this.signed(columns.gpuLatency) + spanNs - reading.cpuNs;
    }
  }

  private decodeDisplay(): void {
    const { table, columns, reading } = this;
    const wrappedCount = table.wrappedCount;
    const statedNs = this.signed(Math.max(columns.untilDisplayed, columns.displayLatency));
    // A generated frame's latency counts from the return of the application's last present.
    const leadNs = reading.isGenerated ? -(this.previousWaitNs || 0) : reading.cpuNs || 0;
    reading.untilDisplayedNs = columns.untilDisplayed >= 0 ? statedNs : statedNs - leadNs;
    const isTracked = columns.untilDisplayed >= 0 || columns.displayLatency >= 0;
    const hasTime = statedNs !== 0 && reading.untilDisplayedNs + Math.max(leadNs, 0) > 0;
    reading.isShown = columns.dropped >= 0
      ? !this.isDropped()
      : hasTime || !isTracked || table.wrappedCount > wrappedCount;
    if (!reading.isShown) return;
    reading.intervalNs = this.signed(columns.betweenDisplayChanges) || this.pictureDisplayedNs;
    reading.animationErrorNs = columns.animationError >= 0 ? this.signed(columns.animationError) : undefined;
    this.pictureDisplayedNs = this.positive(columns.displayedTime);
  }

  /**
   * With `--exclude_dropped`, a frame time counts from a present that has no row. The display times show how long the
   * gap is. The clock, which spreadsheets round, only has to confirm it.
   */
  private bridgeGap(clock: string): void {
    const { reading, previous } = this;
    if (!reading.isShown || !previous.isShown || !clock || !reading.stepNs) return;
    const stepNs = reading.intervalNs + previous.untilDisplayedNs - reading.untilDisplayedNs;
    const gapNs = stepNs - reading.stepNs;
    if (!(gapNs > LEAST_GAP_NS)) return;
    const clockStepNs = this.columns.presentClock >= 0 ? stepNs : stepNs + previous.cpuNs - reading.cpuNs;
    if (!clockSteps(this.previousClock, clock).some((seenNs) => Math.abs(seenNs - clockStepNs) < gapNs / 4)) return;
    reading.stepNs = stepNs;
    this.gapCount++;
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
