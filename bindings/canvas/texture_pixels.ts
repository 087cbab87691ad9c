/** An image's pixels as a WebGPU texture. */
import type { SwapchainImage } from "../api/image.ts";
import type { Core, HostPixels } from "../core/core.ts";
import type { Format } from "../core/generated/unions.ts";
import type { Canvas } from "./canvas_size.ts";

/** The formats that every WebGPU canvas takes, and the sRGB ones that can be copied to those. */
export const TEXTURE_FORMATS: ReadonlyMap<Format, GPUTextureFormat> = new Map([
  ["b8g8r8a8-unorm", "bgra8unorm"],
  ["b8g8r8a8-srgb", "bgra8unorm-srgb"],
  ["r8g8b8a8-unorm", "rgba8unorm"],
  ["r8g8b8a8-srgb", "rgba8unorm-srgb"],
  ["r16g16b16a16-sfloat", "rgba16float"],
]);

/** WebGPU lets a view differ from its texture only in being sRGB or not. */
export const withoutSrgb = (format: Format): GPUTextureFormat | undefined =>
  TEXTURE_FORMATS.get(format)?.replace("-srgb", "") as GPUTextureFormat | undefined;

export class TexturePixels implements HostPixels {
  /** Nothing until someone draws to it. */
  texture: GPUTexture | undefined;
  readonly #device: GPUDevice;
  readonly #core: Core;

  constructor(device: GPUDevice, core: Core) {
    this.#device = device;
    this.#core = core;
  }

  /** The texture of `image`, whose pixels these are. */
  textureOf({ settings, index }: SwapchainImage): GPUTexture {
    if (this.texture) return this.texture;
    const { format, extent, mutableFormat, viewFormats = [] } = settings;
    const wanted = mutableFormat ? viewFormats : [];
    const possible = wanted.filter((view) => withoutSrgb(view) === withoutSrgb(format));
    for (const view of wanted) if (index === 0 && !possible.includes(view)) this.#warn(format, view);
    const { RENDER_ATTACHMENT, TEXTURE_BINDING, COPY_SRC, COPY_DST } = GPUTextureUsage;
    return this.texture = this.#device.createTexture({
      label: "swapchain image",
      size: extent,
      format: TEXTURE_FORMATS.get(format)!,
      usage: RENDER_ATTACHMENT | TEXTURE_BINDING | COPY_SRC | COPY_DST,
      viewFormats: possible.map((view) => TEXTURE_FORMATS.get(view)!),
    });
  }

  #warn(format: Format, view: Format): void {
    const allowed = `"${format}", or the same with or without sRGB, since WebGPU has no other views`;
    this.#core.onWarning({
      vuid: "SWAPCHAIN-CORE-webgpu-view-format",
      severity: "warning",
      command: "vkCreateSwapchainKHR",
      field: "viewFormats",
      value: view,
      allowed,
      hint: "Copy the texture to one of the other format.",
      url: "",
      message: `viewFormats has "${view}", which the textures cannot be viewed as; it must be ${allowed}.`,
    });
  }

  /** Fills it from a canvas of the same size. */
  copyFrom(source: Canvas, image: SwapchainImage, colorSpace: PredefinedColorSpace): void {
    const destination = { texture: this.textureOf(image), colorSpace, premultipliedAlpha: true };
    this.#device.queue.copyExternalImageToTexture({ source }, destination, image.settings.extent);
  }

  release(): void {
    this.texture?.destroy();
  }
}
