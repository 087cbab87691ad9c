/** A surface that shows its frames on a canvas. */
import type { Frame } from "../api/device_types.ts";
import { Frame as LoopFrame } from "../api/frame.ts";
import { SwapchainImage } from "../api/image.ts";
import { Instance } from "../api/instance.ts";
import { Surface } from "../api/surface.ts";
import { Swapchain } from "../api/swapchain.ts";
import type { WindowHooks } from "../api/window.ts";
import { instanceOf, object, optional, refuse } from "../core/options.ts";
import { BitmapPainter } from "./bitmap_painter.ts";
import { type BuiltIn, capable } from "./built_in.ts";
import { CanvasScreen, readCanvas } from "./canvas_screen.ts";
import type { Canvas } from "./canvas_size.ts";
import { GpuWork } from "./gpu_work.ts";
import { type CanvasColorSpace, type Painter, readCanvasColorSpace, type ScreenImage } from "./painter.ts";
import { type MemoryPixels, PixelStore } from "./pixel_memory.ts";
import { RealTimeClock } from "./real_time_clock.ts";
import { TexturePainter } from "./texture_painter.ts";
import { TexturePixels } from "./texture_pixels.ts";

/** Options of {@linkcode createCanvasSurface}. */
export interface CanvasSurfaceOptions {
  /** Makes the images textures of this WebGPU device; see {@linkcode getTexture}. By default they are bytes. */
  readonly gpuDevice?: BuiltIn<"GPUDevice">;
  /** The colour space of its first formats, if the browser has it; sRGB is offered too. Default `"srgb-nonlinear"`. */
  readonly colorSpace?: "srgb-nonlinear" | "display-p3-nonlinear";
}

const readOptions = object<CanvasSurfaceOptions>({
  gpuDevice: optional(capable("a GPUDevice", ["createTexture", "createCommandEncoder", "queue", "limits", "lost"])),
  colorSpace: optional(readCanvasColorSpace),
});

/** One kind of image: how it is kept, and how it is shown. */
interface Images {
  readonly painter: Painter;
  readonly hooks: WindowHooks;
}

/** The swapchains, oldest first, of the window that has `hooks`. */
function swapchainsWith(hooks: WindowHooks, instance: Instance): Swapchain[] {
  return [...instance.dependents]
    .flatMap((child) => child instanceof Surface && child.window.hooks === hooks ? [...child.dependents] : [])
    .filter((child) => child instanceof Swapchain);
}

function inMemory({ context: { core } }: Instance, canvas: Canvas, colorSpace: CanvasColorSpace): Images {
  const store = new PixelStore();
  const locate = ({ storage }: ScreenImage) => core.pixels.get(storage) as MemoryPixels | undefined;
  return {
    painter: new BitmapPainter(canvas, colorSpace, locate),
    hooks: { commitPixels: ({ extent, bytesPerPixel }) => store.commit(extent.width * extent.height, bytesPerPixel) },
  };
}

function onGpu(instance: Instance, canvas: Canvas, colorSpace: CanvasColorSpace, gpuDevice: GPUDevice): Images {
  const { core, clock } = instance.context;
  const locate = ({ storage }: ScreenImage) => (core.pixels.get(storage) as TexturePixels | undefined)?.texture;
  const work = new GpuWork(gpuDevice, clock.driver as RealTimeClock, () => swapchainsWith(hooks, instance));
  const hooks: WindowHooks = {
    commitPixels: () => new TexturePixels(gpuDevice, core),
    takeWork: (queue) => work.takeWork(queue),
    finishWork: () => work.finishWork(),
  };
  return { painter: new TexturePainter(canvas, gpuDevice, colorSpace, locate), hooks };
}

/**
 * Creates a surface on a canvas, after watching a few animation frames to measure the refresh rate.
 * Its size is the canvas's in device pixels. If the canvas has another context, creating a swapchain throws a
 * `VulkanError` with `VK_ERROR_NATIVE_WINDOW_IN_USE_KHR`.
 *
 * @param instance An instance made with `{ clock: realTimeClock() }`.
 * @param canvas An element, whose layout sets the size, or an `OffscreenCanvas`, whose `width` and `height` do.
 * @example
 * ```ts ignore
 * import { createInstance } from "swapchain-core";
 * import { createCanvasSurface, realTimeClock } from "swapchain-core/canvas";
 *
 * const instance = createInstance({ clock: realTimeClock() });
 * const surface = await createCanvasSurface(instance, document.querySelector("canvas")!);
 * const frame = await instance.createDevice().createSwapchain({ surface }).acquire();
 * if (frame.ok) {
 *   frame.pixels.fill(0x80);
 *   frame.present();
 * }
 * ```
 */
export async function createCanvasSurface(
  instance: Instance,
  canvas: BuiltIn<"HTMLCanvasElement"> | BuiltIn<"OffscreenCanvas">,
  options: CanvasSurfaceOptions = {},
): Promise<Surface> {
  const { driver } = instanceOf(Instance, "swapchain-core Instance")(instance, "instance").clock;
  if (!(driver instanceof RealTimeClock)) {
    throw new TypeError("instance is on the virtual clock; a canvas needs createInstance({ clock: realTimeClock() }).");
  }
  readCanvas(canvas, "canvas");
  const { gpuDevice, colorSpace = "srgb-nonlinear" } = readOptions(options, "options");
  const { painter, hooks } = gpuDevice
    ? onGpu(instance, canvas, colorSpace, gpuDevice)
    : inMemory(instance, canvas, colorSpace);
  const screen = new CanvasScreen(canvas, painter, driver);
  screen.currentColorSpace = () =>
    swapchainsWith(hooks, instance).at(-1)?.colorSpace as CanvasColorSpace | undefined ?? colorSpace;
  await screen.measured;
  Object.assign(
    hooks,
    {
      hostSignalsVblank: true,
      beforeSwapchain: () => screen.takeCanvas(),
      afterDestroy: () => screen.stop(),
    } satisfies WindowHooks,
  );
  let window;
  try {
    window = instance.openWindow(screen.windowOptions, hooks, true);
    screen.attach(window);
    return instance.createSurface({ window });
  } catch (error) {
    screen.stop();
    window?.destroy();
    throw error;
  }
}

/**
 * The texture of an acquired frame or image, on a surface that was given a `gpuDevice`. It can be rendered to, sampled
 * and copied. Submit the work on it before presenting, and do not destroy it.
 * @throws {ValidationError} Unless the image is acquired.
 */
export function getTexture(frame: Frame | SwapchainImage): BuiltIn<"GPUTexture"> {
  const image = frame instanceof LoopFrame ? frame.image : frame;
  if (!(image instanceof SwapchainImage)) refuse("frame", frame, "a Frame or a SwapchainImage");
  const pixels = image.hostPixels;
  if (pixels instanceof TexturePixels) return pixels.textureOf(image);
  throw new TypeError("This image's pixels are bytes; give createCanvasSurface a gpuDevice to get textures.");
}
