/** The display and the swapchain under a page, which behave as a browser's compositor does. */
import type { Swapchain } from "../../api/device_types.ts";
import { createInstance } from "../../api/instance.ts";
import { NS_PER_MS } from "../../api/time.ts";
import type { SimulatedWindow } from "../../api/window.ts";
import type { FrameNote } from "../batch.ts";
import { Recorder } from "../recorder.ts";
import type { PacingRun, RecordingOptions } from "../run.ts";
import { WAIT_NUMBERS } from "../timeline.ts";

/** A browser starts no frame while this many are on their way to the screen. */
const MAX_PENDING_FRAMES = 2;

const MAX_DRIFT_NS = 1e6;

export class Screen {
  nowNs = 0;
  private readonly window: SimulatedWindow;
  private readonly swapchain: Swapchain;
  private readonly recorder: Recorder;
  private originNs = 0;
  private periodNs: number;
  /** Since the last present. */
  private hiddenNs = 0;
  private hiddenAtStartNs: number | undefined;

  constructor(refreshHz: number, options: RecordingOptions) {
    const instance = createInstance();
    const surface = instance.createSurface({ refreshHz });
    // Each vblank shows the newest frame that is ready, and there is an image to spare, so that no call blocks.
    const minImageCount = MAX_PENDING_FRAMES + 2;
    this.swapchain = instance.createDevice().createSwapchain({
      surface,
      presentMode: "fifo-latest-ready",
      minImageCount,
    });
    this.window = surface.window;
    this.recorder = new Recorder(surface.window, options);
    this.periodNs = 1e9 / refreshHz;
  }

  get isBehind(): boolean {
    return this.window.rawState().queuedCount >= MAX_PENDING_FRAMES;
  }

  /**
   * How far a frame's timestamp is behind its vblank. Chromium counts a refresh in whole microseconds, so its
   * timestamps slide off the boundary of a fixed step, across which their jitter would otherwise flip for ever. Here
   * the display keeps its rate, so the drift turns round before it is large.
   */
  get driftNs(): number {
    const totalNs = Math.floor((this.nowNs - this.originNs) / this.periodNs) * (this.periodNs % 1000);
    return Math.round(MAX_DRIFT_NS - Math.abs(totalNs % (2 * MAX_DRIFT_NS) - MAX_DRIFT_NS));
  }

  /** The time of the last vblank at or before `timeNs`, or of the one `later` refreshes after that. */
  vblankNs(timeNs: number, later: number = 0): number {
    const at = (index: number): number => this.originNs + Math.ceil(index * this.periodNs);
    const guess = Math.round((timeNs - this.originNs) / this.periodNs);
    return at((at(guess) > timeNs ? guess - 1 : guess) + later);
  }

  setRefresh(refreshHz: number): void {
    this.window.setRefresh({ refreshHz });
    this.originNs = this.nowNs;
    this.periodNs = 1e9 / refreshHz;
  }

  work(durationNs: number): void {
    const { core } = this.window;
    core.check("Letting time pass", core.exports.scAdvance(durationNs));
    this.nowNs += durationNs;
  }

  idleUntil(timeNs: number): void {
    const startNs = this.nowNs;
    if (timeNs <= startNs) return;
    this.work(timeNs - startNs);
    this.recorder.waits.add(WAIT_NUMBERS.limiter, startNs, timeNs);
  }

  /** The tab was out of sight for this long. */
  noteHidden(durationNs: number): void {
    this.hiddenNs += durationNs;
  }

  present(gpuNs: number, note: Omit<FrameNote, "hiddenMs">): void {
    this.recorder.note({ ...note, hiddenMs: this.hiddenNs / NS_PER_MS });
    this.hiddenAtStartNs ??= this.hiddenNs;
    this.hiddenNs = 0;
    const frame = this.swapchain.acquireSync();
    if (frame.ok) frame.present({ gpuMs: gpuNs / NS_PER_MS });
  }

  finish(): PacingRun {
    const hiddenNs = { start: this.hiddenAtStartNs, end: this.hiddenNs };
    this.recorder.drain();
    return { ...this.recorder.finish({ countsStart: true, hiddenNs, marks: { isWebLoop: true } }) };
  }
}
