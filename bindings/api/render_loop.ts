/** A frame loop that survives whatever happens to its window. */
import { ValidationError, VulkanError } from "../core/errors.ts";
import { allOptional, callable, instanceOf, object } from "../core/options.ts";
import type { Device, Frame, Swapchain, SwapchainOptions } from "./device_types.ts";
import type { Frame as LoopFrame } from "./frame.ts";
import { Instance } from "./instance.ts";
import { Surface } from "./surface.ts";
import { CHOICE_READERS } from "./swapchain_options.ts";
import { SimulatedWindow } from "./window.ts";

/** Options of {@linkcode renderLoop}: those of each swapchain that it makes, and two of its own. */
export interface RenderLoopOptions extends Omit<SwapchainOptions, "surface" | "extent" | "oldSwapchain"> {
  /** Called with each new set of images, before its first frame. The device is new too if it was lost. */
  readonly onSwapchain?: (swapchain: Swapchain) => void;
  /** Ends the loop, also while it waits. */
  readonly signal?: AbortSignal;
}

/** How long it waits before it looks at the window again. */
const PAUSE_MS = 50;
/** After this many failures with no frame between them, a fault is taken to be lasting. */
const MAX_FAILURES = 100;

const { surface: _surface, extent: _extent, ...SWAPCHAIN_READERS } = CHOICE_READERS;
const readOptions = /* @__PURE__ */ object<RenderLoopOptions>({
  ...SWAPCHAIN_READERS,
  ...allOptional({ onSwapchain: callable<() => void>(), signal: instanceOf(AbortSignal, "AbortSignal") }),
});

/** The surface, device and swapchain of a loop, each made again when it is needed. */
class Presenter {
  swapchain: Swapchain | undefined;
  readonly #instance: Instance;
  readonly #window: SimulatedWindow;
  /** The caller's own surface, which is not the loop's to destroy. */
  readonly #lent: Surface | undefined;
  #surface: Surface | undefined;
  #device: Device | undefined;
  /** The window's size and transform when the swapchain was made; nothing if that must be made again. */
  #shape: string | undefined;
  #lastStatus = "success";
  #failureCount = 0;
  #isPaused = false;

  constructor(instance: Instance, target: SimulatedWindow | Surface) {
    this.#instance = instance;
    this.#surface = this.#lent = target instanceof Surface ? target : undefined;
    this.#window = this.#lent?.window ?? instanceOf(SimulatedWindow, "SimulatedWindow or a Surface")(target, "target");
  }

  get #hasWindow(): boolean {
    const { width, height, visibility } = this.#window.state;
    return visibility === "visible" && width > 0 && height > 0;
  }

  /** Whether there is a window to draw on. Some platforms report no resize, so this asks the window itself. */
  #prepare(options: Omit<SwapchainOptions, "surface">): boolean {
    if (!this.#hasWindow) return false;
    const { width, height, transform } = this.#window.state;
    const shape = `${width} ${height} ${transform}`;
    if (shape === this.#shape) return true;
    const surface = this.#surface ??= this.#instance.createSurface({ window: this.#window });
    this.#device ??= this.#instance.createDevice();
    if (!this.swapchain) this.swapchain = this.#device.createSwapchain({ ...options, surface });
    else if (!this.swapchain.recreate()) return false;
    this.#shape = shape;
    return true;
  }

  /** One try for a frame. Without one it has let some time pass, or has put right what was wrong. */
  async acquire(options: Omit<SwapchainOptions, "surface">): Promise<LoopFrame | undefined> {
    const { clock, context: { core } } = this.#instance;
    const wasPaused = this.#isPaused;
    try {
      this.#isPaused = !this.#prepare(options);
      if (!this.#isPaused) {
        const frame = await this.swapchain!.acquire({ timeoutMs: PAUSE_MS });
        return frame.ok ? frame as LoopFrame : void this.note(frame.status);
      }
    } catch (error) {
      // The window may lose its area between the look and the call.
      const isRace = error instanceof ValidationError && !this.#hasWindow;
      if (!(error instanceof VulkanError || isRace) || ++this.#failureCount > MAX_FAILURES) throw error;
      this.discard((error as VulkanError).result ?? "");
    }
    const isStill = !clock.driver && clock.turns.isAlone && core.exports.scGetNextEventTime() === Infinity;
    if (wasPaused && isStill && !this.#hasWindow) {
      throw new Error("The window is out of sight or has no area, and nothing on the virtual clock can change that.");
    }
    await clock.sleep(PAUSE_MS);
  }

  /** Acts on how a frame ended. Where a new swapchain is suboptimal too, another would do no better. */
  note(status: string): void {
    if (status === "timeout" || status === "timing-queue-full") return;
    const isKnown = status === "suboptimal" && this.#lastStatus === status;
    this.#lastStatus = status;
    if (status === "success" || status === "suboptimal") this.#failureCount = 0;
    else if (++this.#failureCount > MAX_FAILURES) throw new Error(`The swapchain was ${status} ${MAX_FAILURES} times.`);
    if (status !== "success" && !isKnown) this.discard(status);
  }

  /** Lets go of what a status, or the `VkResult` of the same name, has made useless. */
  discard(status: string): void {
    this.release(/device.lost/i.test(status), /surface.lost/i.test(status));
  }

  /** Makes the next frame build its swapchain again, and with it the device or the surface. */
  release(isDevice: boolean, isSurface: boolean): void {
    this.#shape = undefined;
    if (isDevice || isSurface) {
      this.swapchain?.[Symbol.dispose]();
      this.swapchain = undefined;
    }
    if (isDevice) {
      this.#device?.[Symbol.dispose]();
      this.#device = undefined;
    }
    if (isSurface) {
      if (this.#surface !== this.#lent) this.#surface?.[Symbol.dispose]();
      this.#surface = undefined;
    }
  }
}

/**
 * Gives frames to draw on a window, for as long as you take them. Present each one.
 *
 * It makes the surface, the device and the swapchain, and makes them again after a resize, a rotation, a loss or a
 * lack of memory. It waits while the window is out of sight, and destroys what it made when the loop ends.
 *
 * @param target A window, or a surface that you keep, such as a canvas's.
 * @throws {Error} If a fault lasts through 100 tries.
 * @example
 * ```ts
 * import { createInstance, renderLoop } from "swapchain-core";
 *
 * using instance = createInstance();
 * const window = instance.createWindow();
 * for await (const frame of renderLoop(instance, window, { presentMode: "fifo" })) {
 *   frame.present({ gpuMs: 4 });
 *   if (instance.clock.nowMs > 1000) break;
 * }
 * ```
 */
export async function* renderLoop(
  instance: Instance,
  target: SimulatedWindow | Surface,
  options: RenderLoopOptions = {},
): AsyncGenerator<Frame, void> {
  const presenter = new Presenter(instanceOf(Instance, "swapchain-core Instance")(instance, "instance"), target);
  const { onSwapchain, signal, ...choices } = readOptions(options, "options");
  let announced: Swapchain["images"] | undefined;
  try {
    while (!signal?.aborted) {
      const frame = await presenter.acquire(choices);
      if (!frame) continue;
      const swapchain = presenter.swapchain!;
      if (announced !== swapchain.images) onSwapchain?.(swapchain);
      announced = swapchain.images;
      frame.presentStatus = undefined;
      yield frame;
      const { presentStatus } = frame as LoopFrame;
      if (!presentStatus && announced === swapchain.images && frame.image.state === "acquired") frame.release();
      presenter.note(presentStatus === "success" ? frame.status : presentStatus ?? frame.status);
    }
  } finally {
    presenter.release(true, true);
  }
}
