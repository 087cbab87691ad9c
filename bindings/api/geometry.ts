/** Sizes and rectangles, in pixels. */
import { integer, object, type Reader, type Readers, uint32 } from "../core/options.ts";

/** A size in pixels. */
export interface Extent {
  /** Width in pixels. */
  readonly width: number;
  /** Height in pixels. */
  readonly height: number;
}

/** A rectangle in pixels, measured from the top left corner. */
export interface Rect extends Extent {
  /** Left edge. */
  readonly x: number;
  /** Top edge. */
  readonly y: number;
}

const int32 = integer(-0x80000000, 0x7fffffff);

export const RECT_READERS: Readers<Rect> = { x: int32, y: int32, width: uint32, height: uint32 };
export const readExtent: Reader<Extent> = object<Extent>({ width: uint32, height: uint32 });
export const readRect: Reader<Rect> = object(RECT_READERS);

/** A rectangle as the fields of a `VkRect2D`. */
export function toVkRect({ x, y, width, height }: Rect): { offset: { x: number; y: number }; extent: Extent } {
  return { offset: { x, y }, extent: { width, height } };
}

export function isSameExtent(one: Extent, other: Extent): boolean {
  return one.width === other.width && one.height === other.height;
}

/** Such as "800x600". */
export function formatExtent({ width, height }: Extent): string {
  return `${width}x${height}`;
}
