/** Shows images that are WebGPU textures, by a copy on the GPU. */
import type { Format } from "../core/generated/unions.ts";
import { enumName } from "../core/enums.ts";
import { VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR } from "../core/generated/constants.ts";
import type { Canvas } from "./canvas_size.ts";
import {
  BROWSER_COLOR_SPACES,
  type CanvasColorSpace,
  inColorSpaces,
  type Painter,
  type ScreenImage,
  tryContext,
} from "./painter.ts";
import { TEXTURE_FORMATS, withoutSrgb } from "./texture_pixels.ts";

export class TexturePainter implements Painter {
  readonly abilities: Painter["abilities"];
  readonly #canvas: Canvas;
  readonly #device: GPUDevice;
  readonly #locate: (image: ScreenImage) => GPUTexture | undefined;
  #context: GPUCanvasContext | undefined;
  /** What the context is configured for. */
  #settings: string | undefined;

  /** `locate` gives nothing for an image that was never drawn to. */
  constructor(
    canvas: Canvas,
    device: GPUDevice,
    colorSpace: CanvasColorSpace,
    locate: (image: ScreenImage) => GPUTexture | undefined,
  ) {
    this.#canvas = canvas;
    this.#device = device;
    this.#locate = locate;
    const isPreferred = (format: Format): number =>
      Number(TEXTURE_FORMATS.get(format) === navigator.gpu.getPreferredCanvasFormat());
    const formats = [...TEXTURE_FORMATS.keys()].sort((a, b) => isPreferred(b) - isPreferred(a));
    const side = Math.min(device.limits.maxTextureDimension2D, 16384);
    this.abilities = {
      formats: inColorSpaces(formats, colorSpace),
      transforms: ["identity"],
      compositeAlpha: ["opaque", "pre-multiplied"],
      usage: ["transfer-src", "transfer-dst", "sampled", "color-attachment"],
      maxImageExtent: { width: side, height: side },
    };
  }

  open(): boolean {
    const context = tryContext(() => (this.#canvas as OffscreenCanvas).getContext("webgpu") as GPUCanvasContext | null);
    if (!context || context.getConfiguration?.()) return false;
    this.#context = context;
    return true;
  }

  paint(image: ScreenImage): void {
    const format = withoutSrgb(enumName("VkFormat", image.format))!;
    const alphaMode = image.compositeAlpha === VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR ? "opaque" : "premultiplied";
    const device = this.#device;
    const colorSpace = BROWSER_COLOR_SPACES[image.colorSpace];
    const settings = `${format} ${alphaMode} ${colorSpace}`;
    if (settings !== this.#settings) {
      const usage = GPUTextureUsage.COPY_DST | GPUTextureUsage.RENDER_ATTACHMENT;
      this.#context!.configure({ device, format, alphaMode, colorSpace, usage });
      this.#settings = settings;
    }
    // Each of a canvas's textures starts as zeros, so damage cannot save a copy.
    const target = this.#context!.getCurrentTexture();
    const source = this.#locate(image);
    if (!source) return;
    const encoder = device.createCommandEncoder();
    const size = [Math.min(source.width, target.width), Math.min(source.height, target.height)];
    encoder.copyTextureToTexture({ texture: source }, { texture: target }, size);
    device.queue.submit([encoder.finish()]);
  }

  close(): void {
    this.#context?.unconfigure();
    this.#context = this.#settings = undefined;
  }
}
