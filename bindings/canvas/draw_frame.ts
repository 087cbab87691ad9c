/** Fills a frame from a 2D or WebGL2 context. */
import type { Frame } from "../api/device_types.ts";
import { Frame as LoopFrame } from "../api/frame.ts";
import type { SwapchainImage } from "../api/image.ts";
import { callable, instanceOf, oneOf, optional } from "../core/options.ts";
import { type BuiltIn, capable } from "./built_in.ts";
import type { Canvas } from "./canvas_size.ts";
import { BROWSER_COLOR_SPACES, type CanvasColorSpace } from "./painter.ts";
import { TexturePixels } from "./texture_pixels.ts";

type Context = CanvasRenderingContext2D | OffscreenCanvasRenderingContext2D | WebGL2RenderingContext;

const BYTE_FORMATS = ["r8g8b8a8-unorm", "r8g8b8a8-srgb", "b8g8r8a8-unorm", "b8g8r8a8-srgb"];

const readContext = /* @__PURE__ */ capable<Context>(
  "a 2D or a WebGL2 context",
  ["canvas", "getImageData"],
  ["canvas", "texStorage2D"],
);

/** By surface, so that a context and what was made in it outlive each swapchain. */
const keptContexts = /* @__PURE__ */ new WeakMap<object, Map<string, Context>>();

const colorSpaceOf = (image: SwapchainImage): PredefinedColorSpace =>
  BROWSER_COLOR_SPACES[image.settings.colorSpace as CanvasColorSpace] ?? "srgb";

/** `role` keeps the context that the user draws with apart from the one that copies. */
function keptContext(image: SwapchainImage, kind: "2d" | "webgl2", role: "draw" | "copy"): Context {
  const { surface } = image.settings;
  const colorSpace = colorSpaceOf(image);
  const contexts = keptContexts.get(surface) ?? keptContexts.set(surface, new Map()).get(surface)!;
  const key = kind === "2d" ? `${role} ${colorSpace}` : kind;
  if (!contexts.has(key)) {
    const context = globalThis.OffscreenCanvas &&
      new OffscreenCanvas(1, 1).getContext(kind as "2d", { colorSpace, willReadFrequently: true });
    if (!context) throw new TypeError(`This runtime has no OffscreenCanvas with a "${kind}" context.`);
    contexts.set(key, context);
  }
  return contexts.get(key)!;
}

/** Setting a size clears a canvas, even if it is the same. */
function fit(canvas: Canvas, { width, height }: Frame): void {
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
}

/** A 2D context with the frame's size that holds the picture of `source`. */
function asBitmap(source: Context, frame: Frame): OffscreenCanvasRenderingContext2D {
  const { width, height } = source.canvas;
  if ("getImageData" in source && width === frame.width && height === frame.height) {
    return source as OffscreenCanvasRenderingContext2D;
  }
  const copy = keptContext(frame.image, "2d", "copy") as OffscreenCanvasRenderingContext2D;
  fit(copy.canvas, frame);
  copy.globalCompositeOperation = "copy";
  copy.drawImage(source.canvas, 0, 0, frame.width, frame.height);
  return copy;
}

/** A canvas gives RGBA with straight alpha. */
function writeBytes(pixels: Uint8Array, rgba: Uint8ClampedArray, isBgra: boolean, premultiplies: boolean): void {
  if (!isBgra && !premultiplies) return pixels.set(rgba);
  const [red, blue] = isBgra ? [2, 0] : [0, 2];
  for (let at = 0; at < rgba.length; at += 4) {
    const alpha = pixels[at + 3] = rgba[at + 3];
    const scale = premultiplies ? alpha / 255 : 1;
    pixels[at + red] = rgba[at] * scale + 0.5;
    pixels[at + 1] = rgba[at + 1] * scale + 0.5;
    pixels[at + blue] = rgba[at + 2] * scale + 0.5;
  }
}

/**
 * Draws a frame with a 2D or a WebGL2 context, and copies the picture into the frame's image. Present it afterwards.
 *
 * The context is kept for the surface, so shaders and buffers last from frame to frame. It has the frame's size when
 * `draw` is called, and still holds the previous picture.
 *
 * @throws {ValidationError} Unless the frame is acquired.
 * @throws {RangeError} If the frame's pixels are bytes in any format but 8-bit RGBA or BGRA.
 */
export function drawFrame(
  frame: Frame,
  kind: "2d",
  draw: (context: BuiltIn<"OffscreenCanvasRenderingContext2D">) => void,
): void;
/** The same with WebGL2. The viewport covers the frame. */
export function drawFrame(frame: Frame, kind: "webgl2", draw: (gl: BuiltIn<"WebGL2RenderingContext">) => void): void;
/** Copies what a context of your own shows, stretched to the frame's size. Call it in the task that drew. */
export function drawFrame(
  frame: Frame,
  context:
    | BuiltIn<"CanvasRenderingContext2D">
    | BuiltIn<"OffscreenCanvasRenderingContext2D">
    | BuiltIn<"WebGL2RenderingContext">,
): void;
export function drawFrame(frame: Frame, source: string | Context, draw?: (context: never) => void): void {
  const { image } = instanceOf(LoopFrame, "Frame")(frame, "frame");
  const { hostPixels, settings: { format, compositeAlpha } } = image;
  if (hostPixels.bytes) oneOf(BYTE_FORMATS)(format, "The frame's format");
  const isKept = typeof source === "string";
  const context = isKept
    ? keptContext(image, oneOf(["2d", "webgl2"])(source, "kind"), "draw")
    : readContext(source, "context");
  const paint = (isKept ? callable<(context: Context) => void>() : optional(callable<(context: Context) => void>()))(
    draw,
    "draw",
  );
  if (isKept) fit(context.canvas, frame);
  if (isKept && "viewport" in context) context.viewport(0, 0, frame.width, frame.height);
  paint?.(context);

  // What is opaque shows the picture over black, which is the same as premultiplying it.
  const premultiplies = compositeAlpha !== "post-multiplied";
  const colorSpace = colorSpaceOf(image);
  if (hostPixels instanceof TexturePixels) {
    const isFitting = context.canvas.width === frame.width && context.canvas.height === frame.height;
    return hostPixels.copyFrom((isFitting ? context : asBitmap(context, frame)).canvas, image, colorSpace);
  }
  const { data } = asBitmap(context, frame).getImageData(0, 0, frame.width, frame.height, { colorSpace });
  writeBytes(image.pixels, data, format.startsWith("b"), premultiplies);
}
