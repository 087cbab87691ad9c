/** One image of a swapchain. */
import type { Core, HostPixels } from "../core/core.ts";
import { enumName, flagNames, splitBits } from "../core/enums.ts";
import { ScImageInfo } from "../core/generated/structs.ts";
import type { ColorSpace, CompositeAlpha, Format, ImageUsage } from "../core/generated/unions.ts";
import type { Fields } from "../core/memory.ts";
import type { Extent } from "./geometry.ts";
import type { WindowHooks } from "./window.ts";

/** Where an image is. A `"rendering"` one has been presented, and its work is not done yet. */
export type ImageState = "free" | "acquired" | "rendering" | "queued" | "on-screen";

/** The `VkImageCreateInfo` that a swapchain implies. It is always 2D and optimal, with one mip level and sample. */
export interface ImageParameters {
  /** The image flags that the swapchain's flags imply. */
  readonly flags: readonly ("mutable-format" | "extended-usage" | "protected" | "split-instance-bind-regions")[];
  /** The pixel format. */
  readonly format: Format;
  /** The size of each layer. */
  readonly extent: Extent;
  /** The number of layers. */
  readonly arrayLayers: number;
  /** What it can be used for. */
  readonly usage: readonly ImageUsage[];
  /** Whether queue families share it. */
  readonly sharingMode: "exclusive" | "concurrent";
  /** The families that share it. */
  readonly queueFamilies: readonly number[];
  /** The size of one pixel. */
  readonly bytesPerPixel: number;
}

/** @ignore @internal What those who draw to an image need of its swapchain's settings. */
export interface ImageSettings {
  readonly surface: { readonly window: { readonly hooks: WindowHooks } };
  readonly format: Format;
  readonly colorSpace: ColorSpace;
  readonly extent: Extent;
  readonly compositeAlpha: CompositeAlpha;
  readonly mutableFormat?: boolean;
  readonly viewFormats?: readonly Format[];
}

const STATES: readonly ImageState[] = ["free", "acquired", "rendering", "queued", "on-screen"];

function allocatePixels({ extent, arrayLayers, bytesPerPixel }: Fields<typeof ScImageInfo>): HostPixels {
  return { bytes: new Uint8Array(extent.width * extent.height * arrayLayers * bytesPerPixel) };
}

/** Vulkan's presentable `VkImage`. */
export class SwapchainImage {
  /** Its index in the swapchain. */
  readonly index: number;
  /** @ignore @internal */
  readonly settings: ImageSettings;
  readonly #core: Core;
  readonly #handle: bigint;
  readonly #pOut: number;
  #pixels: HostPixels | undefined;

  /** @ignore @internal `pOut` is four bytes that calls may write to. */
  constructor(core: Core, handle: bigint, index: number, settings: ImageSettings, pOut: number) {
    this.#core = core;
    this.#handle = handle;
    this.index = index;
    this.settings = settings;
    this.#pOut = pOut;
  }

  #info(): Fields<typeof ScImageInfo> {
    return this.#core.query(
      "Reading an image",
      ScImageInfo,
      (out) => this.#core.exports.scGetImageInfo(this.#handle, out),
    );
  }

  /** Where it is at this moment. */
  get state(): ImageState {
    return STATES[this.#info().state];
  }

  /** The parameters that its swapchain implies. */
  get parameters(): ImageParameters {
    const { flags, format, extent, arrayLayers, usage, queueFamilies, bytesPerPixel } = this.#info();
    return {
      flags: flagNames("VkImageCreateFlagBits", flags),
      format: enumName("VkFormat", format),
      extent,
      arrayLayers,
      usage: flagNames("VkImageUsageFlagBits", usage),
      sharingMode: queueFamilies ? "concurrent" : "exclusive",
      queueFamilies: splitBits(queueFamilies).map(Math.log2),
      bytesPerPixel,
    };
  }

  /** @ignore @internal Its pixels in whatever form the window keeps them. It must be acquired. */
  get hostPixels(): HostPixels {
    const core = this.#core;
    core.check("Getting an image's pixels", core.exports.scGetImagePixels(this.#handle, this.#pOut));
    if (!this.#pixels) {
      const info = this.#info();
      const { hooks } = this.settings.surface.window;
      this.#pixels = core.pixels.get(info.storage) ?? hooks.commitPixels?.(info) ?? allocatePixels(info);
      core.pixels.set(info.storage, this.#pixels);
    }
    return this.#pixels;
  }

  /**
   * Its bytes in the swapchain's format: tight rows from the top, layer after layer. They become real on first use,
   * and the view stays valid whatever else is allocated. If the screen still shows the image, this waits for it.
   * @throws {ValidationError} Unless the image is acquired.
   */
  get pixels(): Uint8Array {
    const { bytes } = this.hostPixels;
    if (!bytes) throw new TypeError("This image's pixels are on the GPU; draw to its texture.");
    return bytes;
  }
}
