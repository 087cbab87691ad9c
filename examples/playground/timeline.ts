/** The last few refreshes, with a lane for each stage of a frame's life. */
import { cssColor, frameColor } from "./palette.ts";
import type { Settings } from "./settings.ts";
import type { FrameRecord } from "./simulation.ts";

/** A narrow screen shows less time, so that the labels still fit. */
const PIXELS_PER_MS = 10;
const SHORTEST_SPAN_MS = 55;
const LABEL_WIDTH = 54;
const VBLANK_LABEL_WIDTH = 52;
const LANES = { CPU: 22, GPU: 54, Queue: 86, Screen: 136 };
const BAR_HEIGHT = 24;
const QUEUE_HEIGHT = 42;
const LATENCY_Y = 178;
const [INK, MUTED, LINE, ALERT] = ["#0d111a", "#93a0b8", "#46536e", "#ff6b6b"];

class Chart {
  readonly spanMs: number;

  constructor(readonly context: CanvasRenderingContext2D, readonly width: number, readonly nowMs: number) {
    this.spanMs = Math.max(width / PIXELS_PER_MS, SHORTEST_SPAN_MS);
  }

  x(timeMs: number): number {
    return Math.max(
      this.width - Math.max(this.nowMs - timeMs, 0) / this.spanMs * (this.width - LABEL_WIDTH),
      LABEL_WIDTH,
    );
  }

  isInView(timeMs: number): boolean {
    return timeMs <= this.nowMs && timeMs > this.nowMs - this.spanMs;
  }

  text(text: string, x: number, y: number, color: string, align: CanvasTextAlign = "center"): void {
    Object.assign(this.context, { fillStyle: color, textAlign: align, textBaseline: "middle" });
    this.context.fillText(text, x, y);
  }

  box(x: number, y: number, width: number, height: number, color: string): void {
    this.context.fillStyle = color;
    this.context.fillRect(x, y, width, height);
  }

  /** A stretch of time, with its label where that fits. */
  bar(fromMs: number, toMs: number, y: number, height: number, color: string, label: string, ink: string = INK): void {
    const [left, width] = [this.x(fromMs), this.x(toMs) - this.x(fromMs) - 1];
    if (width <= 0) return;
    this.box(left, y, width, height, color);
    const fits = height > 11 && this.context.measureText(label).width < width - 2;
    if (fits) this.text(label, left + width / 2, y + height / 2 + 1, ink);
  }
}

function drawWork(chart: Chart, frame: FrameRecord, nextStartMs: number, imageCount: number): void {
  const [color, label] = [frameColor(frame.number), String(frame.number % 100)];
  chart.bar(frame.startMs, frame.presentedMs, LANES.CPU, BAR_HEIGHT, cssColor(color), label);
  chart.bar(frame.presentedMs, nextStartMs, LANES.CPU, BAR_HEIGHT, "#ffffff0d", "waiting", MUTED);
  chart.bar(frame.gpuStartMs, frame.readyMs, LANES.GPU, BAR_HEIGHT, cssColor(color), label);
  const rowHeight = QUEUE_HEIGHT / imageCount;
  const y = LANES.Queue + frame.imageIndex * rowHeight;
  chart.bar(frame.readyMs, frame.endedMs, y, rowHeight - 1, cssColor(color, 0.7), label);
  if (frame.outcome !== "shown" && chart.isInView(frame.endedMs)) {
    chart.text("× drop", chart.x(frame.endedMs) + 2, y + rowHeight / 2, ALERT, "left");
  }
}

function drawShown(chart: Chart, frame: FrameRecord, replacedMs: number): void {
  const color = cssColor(frameColor(frame.number));
  chart.bar(frame.endedMs, replacedMs, LANES.Screen, BAR_HEIGHT, color, String(frame.number % 100));
  if (!frame.isTorn || !chart.isInView(frame.endedMs)) return;
  chart.box(chart.x(frame.endedMs) - 2, LANES.Screen - 4, 3, BAR_HEIGHT + 8, ALERT);
  chart.text("tear", chart.x(frame.endedMs), LANES.Screen - 11, ALERT);
}

function drawLatency(chart: Chart, { number, startMs, endedMs }: FrameRecord): void {
  const [left, right, color] = [chart.x(startMs), chart.x(endedMs), cssColor(frameColor(number))];
  if (!chart.isInView(endedMs)) return;
  chart.box(left, LATENCY_Y, right - left, 2, color);
  for (const x of [left, right - 2]) chart.box(x, LATENCY_Y - 5, 2, 12, color);
  const label = `frame ${number % 100} took ${(endedMs - startMs).toFixed(1)} ms to reach the screen`;
  chart.text(label, Math.max(right, chart.context.measureText(label).width), LATENCY_Y + 16, color, "right");
}

/** The times in view, latest first. With variable refresh, each frame that does not tear starts a refresh. */
function findVblanks(chart: Chart, shown: readonly FrameRecord[], { refreshHz, variableRefresh }: Settings): number[] {
  const last = Math.floor(chart.nowMs * refreshHz / 1000);
  const times = variableRefresh
    ? shown.filter(({ isTorn }) => !isTorn).map(({ endedMs }) => endedMs).reverse()
    : Array.from({ length: Math.ceil(chart.spanMs * refreshHz / 1000) }, (_, back) => (last - back) * 1000 / refreshHz);
  return times.filter((timeMs) => chart.isInView(timeMs));
}

export function drawTimeline(
  canvas: HTMLCanvasElement,
  frames: readonly FrameRecord[],
  imageCount: number,
  nowMs: number,
  settings: Settings,
): void {
  canvas.width = canvas.clientWidth * devicePixelRatio;
  canvas.height = canvas.clientHeight * devicePixelRatio;
  const context = canvas.getContext("2d")!;
  context.scale(devicePixelRatio, devicePixelRatio);
  context.font = "600 12px system-ui, sans-serif";
  const chart = new Chart(context, canvas.clientWidth, nowMs);

  for (const [name, y] of Object.entries(LANES)) {
    chart.text(name, 0, y + (name === "Queue" ? QUEUE_HEIGHT : BAR_HEIGHT) / 2, MUTED, "left");
  }
  const shown = frames.filter(({ outcome, endedMs }) => outcome === "shown" && endedMs <= nowMs);
  let labelX = chart.width + VBLANK_LABEL_WIDTH / 2;
  for (const x of findVblanks(chart, shown, settings).map((timeMs) => chart.x(timeMs))) {
    chart.box(x - 1, 15, 1, LANES.Screen + BAR_HEIGHT - 10, LINE);
    if (labelX - x >= VBLANK_LABEL_WIDTH) chart.text("vblank", labelX = x, 7, MUTED);
  }
  frames.forEach((frame, index) => drawWork(chart, frame, frames[index + 1]?.startMs ?? Infinity, imageCount));
  shown.forEach((frame, index) => drawShown(chart, frame, shown[index + 1]?.endedMs ?? Infinity));
  if (shown.length) drawLatency(chart, shown.at(-1)!);
}
