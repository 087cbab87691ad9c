/** Shows images that lie in linear memory, through a 2D context. */
import type { Rect } from "../api/geometry.ts";
import { DEFAULT_PLATFORM } from "../api/platform.ts";
import { VulkanError } from "../core/errors.ts";
import {
  VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR,
  VK_COMPOSITE_ALPHA_POST_MULTIPLIED_BIT_KHR,
  VK_FORMAT_R8G8B8A8_SRGB,
  VK_FORMAT_R8G8B8A8_UNORM,
  VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR,
} from "../core/generated/constants.ts";
import { bitmapContext, type PixelContext } from "./bitmap_context.ts";
import type { Canvas } from "./canvas_size.ts";
import {
  BROWSER_COLOR_SPACES,
  type CanvasColorSpace,
  inColorSpaces,
  type Painter,
  type ScreenImage,
  tryContext,
  viewedExtent,
} from "./painter.ts";
import type { PixelPlace } from "./pixel_memory.ts";

const OPAQUE_BLACK = 0xff000000;

function offeredColorSpace(wanted: CanvasColorSpace): CanvasColorSpace {
  // A browser that lacks wide gamut ignores the option here. Firefox throws if it follows a mere width and height.
  const colorSpace = BROWSER_COLOR_SPACES[wanted];
  return new ImageData(new Uint8ClampedArray(4), 1, 1, { colorSpace }).colorSpace === colorSpace
    ? wanted
    : "srgb-nonlinear";
}

/** Whether the canvas can take `region` from the image's own bytes. It wants RGBA8 with straight alpha. */
function fitsAsItIs(image: ScreenImage, { commands, source }: PixelPlace, region: Rect): boolean {
  const { format, preTransform, compositeAlpha, imageExtent: { width } } = image;
  if (format !== VK_FORMAT_R8G8B8A8_UNORM && format !== VK_FORMAT_R8G8B8A8_SRGB) return false;
  if (preTransform !== VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR) return false;
  if (compositeAlpha === VK_COMPOSITE_ALPHA_POST_MULTIPLIED_BIT_KHR) return true;
  return region.width === width &&
    commands.scArePixelsOpaque(source + region.y * width * 4, region.height * width) !== 0;
}

export class BitmapPainter implements Painter {
  readonly abilities: Painter["abilities"];
  readonly #canvas: Canvas;
  readonly #colorSpace: PredefinedColorSpace;
  readonly #locate: (image: ScreenImage) => PixelPlace | undefined;
  #context: PixelContext | undefined;
  #putsAll = false;

  /** `locate` gives nothing for an image that was never drawn to. */
  constructor(canvas: Canvas, wanted: CanvasColorSpace, locate: (image: ScreenImage) => PixelPlace | undefined) {
    const colorSpace = offeredColorSpace(wanted);
    this.#canvas = canvas;
    this.#colorSpace = BROWSER_COLOR_SPACES[colorSpace];
    this.#locate = locate;
    this.abilities = {
      formats: inColorSpaces(DEFAULT_PLATFORM.formats.map(({ format }) => format), colorSpace),
      transforms: DEFAULT_PLATFORM.transforms,
      compositeAlpha: ["opaque", "pre-multiplied", "post-multiplied"],
      usage: DEFAULT_PLATFORM.usage,
      maxImageExtent: DEFAULT_PLATFORM.maxImageExtent,
    };
  }

  open(): boolean {
    // A bitmap in CPU memory makes putImageData a plain copy. The setting also marks the context as this class's,
    // since getContext hands back one that exists, with the settings that it was made with.
    const settings = { willReadFrequently: true, colorSpace: this.#colorSpace, alpha: true };
    const context = tryContext(() => this.#canvas.getContext("2d", settings) as CanvasRenderingContext2D | null);
    this.#context = context ?? bitmapContext(this.#canvas);
    this.#putsAll = !context;
    if (!context) return !!this.#context;
    const found: Record<string, unknown> = { ...settings, ...context.getContextAttributes?.() };
    return Object.entries(settings).every(([key, value]) => found[key] === value);
  }

  paint(image: ScreenImage, damage: readonly Rect[]): void {
    const place = this.#locate(image);
    if (!place) return this.#paintZeros(image);
    // The rectangles are the image's, and are the viewer's too only if it is not transformed.
    if (damage.length && !this.#putsAll && image.preTransform === VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR) {
      for (const rect of damage) this.#put(image, place, this.#prepare(image, place, rect), rect);
      return;
    }
    const address = this.#prepare(image, place, { x: 0, y: 0, ...image.imageExtent });
    this.#put(image, place, address, { x: 0, y: 0, ...viewedExtent(image) });
  }

  /** The address of an RGBA8 image in which `region` is right. */
  #prepare(image: ScreenImage, place: PixelPlace, region: Rect): number {
    if (fitsAsItIs(image, place, region)) return place.source;
    const { format, imageExtent, preTransform, compositeAlpha } = image;
    const isStraight = 1;
    const result = place.commands.scConvertPixels(
      place.source,
      format,
      imageExtent.width,
      imageExtent.height,
      place.target,
      preTransform,
      compositeAlpha,
      isStraight,
      region.x,
      region.y,
      region.width,
      region.height,
    );
    if (result < 0) throw new VulkanError("Converting an image for the canvas", result);
    return place.target;
  }

  #put(image: ScreenImage, { buffer }: PixelPlace, address: number, rect: Rect): void {
    const { width, height } = viewedExtent(image);
    const bytes = new Uint8ClampedArray(buffer, address, width * height * 4);
    const data = new ImageData(bytes, width, height, { colorSpace: BROWSER_COLOR_SPACES[image.colorSpace] });
    this.#context!.putImageData(data, 0, 0, rect.x, rect.y, rect.width, rect.height);
  }

  #paintZeros({ compositeAlpha }: ScreenImage): void {
    const { width, height } = this.#canvas;
    const zeros = new ImageData(width, height);
    if (compositeAlpha === VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR) new Uint32Array(zeros.data.buffer).fill(OPAQUE_BLACK);
    this.#context!.putImageData(zeros, 0, 0, 0, 0, width, height);
  }

  close(): void {}
}
