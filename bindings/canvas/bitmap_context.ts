/** What stands in for a 2D context in a runtime that has only "bitmaprenderer", such as Deno. */
import type { Canvas } from "./canvas_size.ts";

/** What putting pixels on a canvas takes. */
export interface PixelContext {
  /** May put all of `data`, where only the rectangle has changed. */
  putImageData(data: ImageData, dx: 0, dy: 0, x: number, y: number, width: number, height: number): void;
}

/** Nothing in a runtime with 2D contexts, where a canvas that gives none belongs to someone else. */
export function bitmapContext(canvas: Canvas): PixelContext | undefined {
  if ("OffscreenCanvasRenderingContext2D" in globalThis || "CanvasRenderingContext2D" in globalThis) return undefined;
  const context = (canvas as OffscreenCanvas).getContext("bitmaprenderer");
  if (!context) return undefined;
  return {
    putImageData({ data, width, height, colorSpace }): void {
      // The bytes are the swapchain's, and may change before the bitmap is made.
      const copy = new ImageData(data.slice(), width, height, { colorSpace });
      createImageBitmap(copy).then((bitmap) => context.transferFromImageBitmap(bitmap));
    },
  };
}
