/** Ties one of the core's windows to a canvas: vblanks, size and visibility go in, and images come out. */
import type { Rect } from "../api/geometry.ts";
import type { SimulatedWindow } from "../api/window.ts";
import type { WindowOptions } from "../api/window_info.ts";
import { SC_FRAME_OUTCOME_SHOWN, SC_VISIBILITY_VISIBLE, VK_SUCCESS } from "../core/generated/constants.ts";
import { ScDamage, ScFrameEvent, ScScreenInfo, VkRect2D } from "../core/generated/structs.ts";
import { requestFrame } from "./animation_frames.ts";
import { capable } from "./built_in.ts";
import { type Canvas, CanvasSize } from "./canvas_size.ts";
import { type CanvasColorSpace, type Painter, viewedExtent } from "./painter.ts";
import type { RealTimeClock } from "./real_time_clock.ts";
import { RefreshMeter } from "./refresh_meter.ts";
import type { Reader } from "../core/options.ts";

/** A hidden page has no animation frames to measure. It starts at the default rate, which is corrected later. */
const LONGEST_MEASUREMENT_MS = 1000;

export const readCanvas: Reader<Canvas> = capable("an HTMLCanvasElement or an OffscreenCanvas", [
  "getContext",
  "width",
  "height",
]);

const owners = new WeakMap<Canvas, CanvasScreen>();

export class CanvasScreen {
  /** Resolves once the refresh rate and the size are known. */
  readonly measured: Promise<void>;
  /** The core does not keep an image's colour space, so whoever makes the swapchains supplies it. */
  currentColorSpace: () => CanvasColorSpace = () => "srgb-nonlinear";
  readonly #canvas: Canvas;
  readonly #painter: Painter;
  readonly #clock: RealTimeClock;
  readonly #size: CanvasSize;
  readonly #meter = new RefreshMeter();
  readonly #stopping = new AbortController();
  #endMeasurement!: () => void;
  #cancelFrame: () => void;
  #window: SimulatedWindow | undefined;
  #reportedSize = { width: -1, height: -1 };
  #isLockedOut = false;
  #hasNewImage = false;
  #isBlank = true;

  constructor(canvas: Canvas, painter: Painter, clock: RealTimeClock) {
    this.#canvas = canvas;
    this.#painter = painter;
    this.#clock = clock;
    this.#cancelFrame = requestFrame(this.#onAnimationFrame);
    this.#size = new CanvasSize(canvas, () => this.#tell(() => this.#reportSize()));
    const timer = setTimeout(() => this.#endMeasurement(), globalThis.document?.hidden ? 0 : LONGEST_MEASUREMENT_MS);
    this.measured = new Promise<void>((resolve) => this.#endMeasurement = resolve).then(() => clearTimeout(timer));
  }

  /** The options of a window that is like the canvas. */
  get windowOptions(): WindowOptions {
    return {
      refreshHz: this.#meter.refreshHz || undefined,
      platform: {
        name: "canvas",
        description: "A canvas, composited by the browser at each animation frame.",
        // A browser never tears, and takes nothing from an image between frames.
        presentModes: ["fifo", "mailbox", "fifo-latest-ready"],
        maxImageArrayLayers: 1,
        features: [],
        onHide: "block",
        ...this.#painter.abilities,
      },
    };
  }

  /** Starts to drive `window`, which has `windowOptions` and takes its vblanks from the host. */
  attach(window: SimulatedWindow): void {
    const { core } = this.#window = window;
    core.observeFrames(window.handle, (event) => {
      if (core.memory.u32(event + ScFrameEvent.fields.outcome[0]) === SC_FRAME_OUTCOME_SHOWN) this.#hasNewImage = true;
    });
    this.#reportSize();
    const { document } = globalThis;
    if (document?.hidden) window.hide();
    const reportVisibility = (): void => this.#tell(() => document.hidden ? window.hide() : window.restore());
    document?.addEventListener("visibilitychange", reportVisibility, { signal: this.#stopping.signal });
  }

  /** Takes the canvas for a swapchain. If another has it, the core is told that the window is in use. */
  takeCanvas(): void {
    const owner = owners.get(this.#canvas);
    if (owner === this) return;
    const isTaken = (!owner || owner.#giveUpCanvas()) && this.#painter.open();
    if (isTaken) owners.set(this.#canvas, this);
    if (isTaken === this.#isLockedOut) this.#lockOut(!isTaken);
  }

  /** The core refuses while the window has a swapchain. */
  #lockOut(isLockedOut: boolean): boolean {
    const { core, handle } = this.#window!;
    const isDone = core.exports.scClaimWindow(handle, Number(isLockedOut)) === VK_SUCCESS;
    if (isDone) this.#isLockedOut = isLockedOut;
    return isDone;
  }

  #giveUpCanvas(): boolean {
    if (!this.#lockOut(true)) return false;
    this.#release();
    return true;
  }

  #release(): void {
    if (owners.get(this.#canvas) !== this) return;
    owners.delete(this.#canvas);
    this.#painter.close();
    this.#isBlank = true;
  }

  stop(): void {
    this.#cancelFrame();
    this.#stopping.abort();
    this.#size.stop();
    this.#release();
    this.#window = undefined;
  }

  #tell(change: () => void): void {
    if (this.#window) this.#clock.run(change);
  }

  readonly #onAnimationFrame = (timeMs: number): void => {
    this.#cancelFrame = requestFrame(this.#onAnimationFrame);
    const isNewRate = this.#meter.add(timeMs);
    if (isNewRate) this.#endMeasurement();
    if (this.#size.update()) this.#isBlank = true;
    this.#tell(() => {
      const window = this.#window!;
      if (isNewRate) window.setRefresh({ refreshHz: this.#meter.refreshHz });
      this.#reportSize();
      if (window.rawState().visibility === SC_VISIBILITY_VISIBLE) window.core.exports.scSignalVblank(window.handle);
      if ((this.#hasNewImage || this.#isBlank) && owners.get(this.#canvas) === this) this.#paint(window);
    });
  };

  #reportSize(): void {
    const { width, height } = this.#size;
    if (width === this.#reportedSize.width && height === this.#reportedSize.height) return;
    this.#reportedSize = { width, height };
    const limit = this.#painter.abilities.maxImageExtent;
    this.#window!.resize(Math.min(width, limit.width), Math.min(height, limit.height));
  }

  #paint({ core, handle }: SimulatedWindow): void {
    // Not through core.query, which would throw a listener's error before the frame is painted.
    const { image, damage } = core.withArena((arena) => {
      const [pImage, pDamage] = [arena.struct(ScScreenInfo), arena.struct(ScDamage)];
      core.exports.scGetScreenInfo(handle, pImage);
      const damage = Array.from({ length: core.exports.scTakeDamage(handle, pDamage) }, (_, index): Rect => {
        const { offset, extent } = core.memory.read(VkRect2D, pDamage + index * VkRect2D.size);
        return { ...offset, ...extent };
      });
      return { image: { ...core.memory.read(ScScreenInfo, pImage), colorSpace: this.currentColorSpace() }, damage };
    });
    const { width, height } = viewedExtent(image);
    if (!image.storage) return;
    // Where the application sets the canvas's size, a frame from before a resize must not set it back.
    const isStale = ![{ width, height }, image.imageExtent]
      .some((extent) => extent.width === image.screenExtent.width && extent.height === image.screenExtent.height);
    if ((this.#size.followsLayout || !isStale) && this.#size.fitBitmap(width, height)) this.#isBlank = true;
    if (!this.#canvas.width || !this.#canvas.height) return;
    const changed = this.#isBlank ? [] : damage;
    this.#hasNewImage = this.#isBlank = false;
    this.#painter.paint(image, changed);
  }
}
