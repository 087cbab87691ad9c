/** An application's frame loop on a real swapchain and the virtual clock, which can stop at any moment. */
import {
  createInstance,
  type Device,
  type Frame,
  type FrameEvent,
  type Instance,
  type Screen,
  type SimulatedWindow,
  type Swapchain,
  type SwapchainOptions,
  ValidationError,
} from "../../mod.ts";
import { drawScene, SCENE_HEIGHT, SCENE_WIDTH } from "./scene.ts";
import { HITCH_EVERY, MIN_REFRESH_HZ, platformOf, type Settings } from "./settings.ts";

/** Frames older than this are off the timeline, so they are forgotten. */
const HISTORY_MS = 1500;

/** The life of one frame. Times that have not come yet are infinite. */
export interface FrameRecord {
  readonly number: number;
  readonly imageIndex: number;
  readonly startMs: number;
  presentedMs: number;
  gpuStartMs: number;
  readyMs: number;
  endedMs: number;
  outcome?: FrameEvent["outcome"];
  isTorn?: boolean;
}

export interface Observer {
  onMessage(kind: "result" | "validation", text: string): void;
  onScreen(atMs: number, screen: Screen): void;
}

export class Simulation {
  readonly window: SimulatedWindow;
  readonly swapchain: Swapchain;
  /** How many images it asked for. */
  readonly minImageCount: number;
  /** Oldest first. */
  readonly frames: FrameRecord[] = [];
  readonly #instance: Instance;
  readonly #device: Device;
  readonly #settings: Settings;
  readonly #observer: Observer | undefined;
  readonly #steps = this.#loop();
  /** Accepted presents, by the window's serial number. */
  readonly #presents = new Map<number, FrameRecord>();
  #presentCount = 0;
  #gpuFreeMs = 0;
  #untilMs = 0;
  #lastStatus = "success";

  /** The load in `settings` is read anew for each frame. With no `observer` nothing is drawn. */
  constructor(settings: Settings, observer?: Observer) {
    this.#settings = settings;
    this.#observer = observer;
    this.#instance = createInstance({ platform: platformOf(settings) });
    this.window = this.#instance.createWindow({
      width: SCENE_WIDTH,
      height: SCENE_HEIGHT,
      refreshHz: settings.refreshHz,
      minRefreshHz: settings.variableRefresh ? MIN_REFRESH_HZ : 0,
    });
    this.#device = this.#instance.createDevice();
    const options = this.#nearestValidOptions();
    this.minImageCount = options.minImageCount!;
    this.swapchain = this.#device.createSwapchain(options);
    this.window.onFrame((event) => this.#onFrameEnded(event));
  }

  get nowMs(): number {
    return this.#instance.clock.nowMs;
  }

  /** Runs the application until `timeMs`. A call that blocks with no timeout, as present may, runs past it. */
  runUntil(timeMs: number): void {
    this.#untilMs = timeMs;
    while (this.#leftMs > 1e-5) this.#steps.next();
    while (this.frames[1]?.endedMs < timeMs - HISTORY_MS) this.frames.shift();
  }

  /** Asks for a second swapchain with options that no surface allows. */
  breakRules(): void {
    const options = {
      surface: this.swapchain.surface,
      minImageCount: 0,
      arrayLayers: 99,
      extent: this.swapchain.extent,
    };
    try {
      this.#device.createSwapchain(options);
    } catch (error) {
      const messages = error instanceof ValidationError ? error.violations : [error as Error];
      for (const { message } of messages) this.#observer?.onMessage("validation", message);
    }
  }

  destroy(): void {
    this.#instance[Symbol.dispose]();
  }

  get #leftMs(): number {
    return Math.max(this.#untilMs - this.nowMs, 0);
  }

  /** Reports what is wrong with the settings on this platform, and takes the nearest that are right. */
  #nearestValidOptions(): SwapchainOptions {
    const { mode, imageCount } = this.#settings;
    const surface = this.#instance.createSurface({ window: this.window });
    const { format } = surface.getFormats().find(({ format }) => /^[rb]8g8[rb]8a8-(unorm|srgb)$/.test(format))!;
    for (
      const { message } of this.#device.checkSwapchain({
        surface,
        format,
        presentMode: mode,
        minImageCount: imageCount,
      })
    ) {
      this.#observer?.onMessage("validation", message);
    }
    const { minImageCount, maxImageCount } = surface.getCapabilities();
    return {
      surface,
      format,
      presentMode: surface.getPresentModes().includes(mode) ? mode : "fifo",
      minImageCount: Math.min(Math.max(imageCount, minImageCount), maxImageCount || Infinity),
    };
  }

  *#loop(): Generator<void, never> {
    for (let number = 1;; yield) {
      // A platform that hands out the newest image holds back an acquire with no timeout, which most programs make.
      const mayBlock = this.window.platform.acquireOrder === "newest" && this.window.state.visibility === "visible";
      const frame = this.swapchain.acquireSync(mayBlock ? {} : { timeoutMs: this.#leftMs });
      if (frame.status === "timeout" || frame.status === "not-ready") continue;
      let status = this.#note("acquire", frame.status);
      if (frame.ok) {
        const presented = yield* this.#render(frame, number++);
        if (presented !== "success") status = this.#note("present", presented);
      }
      // Some platforms report no resize, so an application must watch its window too.
      const { width } = this.window.state;
      if (status === "success" && (width === this.swapchain.extent.width || !width)) this.#lastStatus = status;
      else if (!this.#recover(status)) yield* this.#spend(1);
    }
  }

  *#render(frame: Frame, number: number): Generator<void, string> {
    const { cpuMs, gpuMs, hitchMs } = this.#settings;
    yield* this.#sitOutHiding();
    // Where acquire hands out an image that is still on screen, this waits for it.
    const { pixels } = frame;
    const unknown = { presentedMs: Infinity, gpuStartMs: Infinity, readyMs: Infinity, endedMs: Infinity };
    const record: FrameRecord = { number, imageIndex: frame.image.index, startMs: this.nowMs, ...unknown };
    this.frames.push(record);
    if (this.#observer) drawScene(pixels, frame, this.swapchain.format.startsWith("b"), number, record.startMs);
    yield* this.#spend(cpuMs + (number % HITCH_EVERY ? 0 : hitchMs));
    yield* this.#sitOutHiding();

    record.presentedMs = this.nowMs;
    record.gpuStartMs = Math.max(this.nowMs, this.#gpuFreeMs);
    record.readyMs = this.#gpuFreeMs = record.gpuStartMs + gpuMs;
    this.#presents.set(this.#presentCount, record);
    const status = frame.present({ gpuMs, presentId: number });
    const isAccepted = status === "success" || status === "suboptimal";
    if (isAccepted) this.#presentCount++;
    else Object.assign(record, { outcome: "discarded", endedMs: record.readyMs });
    if (isAccepted && this.#settings.presentWait) {
      while (this.swapchain.timing.waitForPresentSync(number, { timeoutMs: this.#leftMs }) === "timeout") yield;
    }
    return status;
  }

  *#spend(durationMs: number): Generator<void, void> {
    const endMs = this.nowMs + durationMs;
    for (; this.#untilMs < endMs; yield) this.#instance.clock.advance(this.#leftMs);
    this.#instance.clock.advance(Math.max(endMs - this.nowMs, 0));
  }

  /** Only acquire has a timeout. Where the wait falls elsewhere, a hidden window could block the page for good. */
  *#sitOutHiding(): Generator<void, void> {
    const { window } = this;
    while (window.platform.waitIn !== "acquire" && window.state.visibility !== "visible") yield* this.#spend(1);
  }

  /** Returns false while there is no window to draw on. */
  #recover(status: string): boolean {
    if (this.window.state.visibility !== "visible") return false;
    const old = this.swapchain.surface;
    const surface = status === "surface-lost" ? this.#instance.createSurface({ window: this.window }) : old;
    try {
      this.swapchain.recreate({ surface });
    } catch (error) {
      // The surface may have been lost since the call that gave `status`.
      if (status === "surface-lost") throw error;
      return this.#recover("surface-lost");
    }
    if (surface !== old) old.destroy();
    const { extent, images } = this.swapchain;
    const made = surface === old ? "swapchain" : "surface and swapchain";
    this.#observer?.onMessage("result", `New ${made}: ${images.length} images of ${extent.width}×${extent.height}.`);
    this.#lastStatus = "success";
    return true;
  }

  #note(call: string, status: string): string {
    if (status === "success" || status === this.#lastStatus) return status;
    this.#observer?.onMessage("result", `${call}() returned ${status}.`);
    return this.#lastStatus = status;
  }

  #onFrameEnded({ serial, outcome, endedMs, tearLine }: FrameEvent): void {
    Object.assign(this.#presents.get(serial)!, { outcome, endedMs, isTorn: tearLine !== undefined });
    this.#presents.delete(serial);
    if (outcome === "shown") this.#observer?.onScreen(endedMs, this.window.readScreen()!);
  }
}
