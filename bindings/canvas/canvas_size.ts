/** Follows the size of a canvas in device pixels, and keeps its bitmap in step with what is shown. */
import type { Extent } from "../api/geometry.ts";

export type Canvas = HTMLCanvasElement | OffscreenCanvas;

export function isElement(canvas: Canvas): canvas is HTMLCanvasElement {
  return "style" in canvas && "ResizeObserver" in globalThis;
}

/** The size that a swapchain should have: an element's layout box, or else the canvas's own width and height. */
export class CanvasSize implements Extent {
  width: number = 0;
  height: number = 0;
  readonly #canvas: Canvas;
  readonly #element?: HTMLCanvasElement;
  readonly #observer?: ResizeObserver;
  #layout?: ResizeObserverEntry;
  #pixelRatio = 0;
  /** The bitmap's size as this class last saw or set it, which tells the application's changes from its own. */
  #bitmap: Extent;

  /** `onLayout` is called when an element's box changes; other changes are found by `update`. */
  constructor(canvas: Canvas, onLayout: () => void) {
    this.#canvas = canvas;
    this.#bitmap = { width: canvas.width, height: canvas.height };
    this.#measure();
    if (!isElement(canvas)) return;
    this.#element = canvas;
    this.#observer = new ResizeObserver((entries) => {
      this.#layout = entries.at(-1);
      this.#measure();
      onLayout();
    });
    const hasDeviceBox = "devicePixelContentBoxSize" in ResizeObserverEntry.prototype;
    this.#observer.observe(canvas, { box: hasDeviceBox ? "device-pixel-content-box" : "content-box" });
  }

  /** Looks for changes that raise no event. Returns true if the application resized the bitmap, which clears it. */
  update(): boolean {
    const { width, height } = this.#canvas;
    const isCleared = width !== this.#bitmap.width || height !== this.#bitmap.height;
    if (isCleared) {
      this.#bitmap = { width, height };
      if (this.#element && pinned.has(this.#element)) pinLayout(this.#element);
    }
    if (isCleared || (this.#element && this.#pixelRatio !== devicePixelRatio)) this.#measure();
    return isCleared;
  }

  /** Gives the bitmap the size of an image that is about to be shown. Returns true if that cleared it. */
  fitBitmap(width: number, height: number): boolean {
    const canvas = this.#canvas;
    if (canvas.width === width && canvas.height === height) return false;
    if (this.#element?.isConnected && !pinned.has(this.#element)) pinLayout(this.#element);
    canvas.width = width;
    canvas.height = height;
    this.#bitmap = { width, height };
    return true;
  }

  /** Whether the size comes from the page's layout, so that the bitmap is free to follow the images. */
  get followsLayout(): boolean {
    return this.#layout !== undefined && this.#element!.isConnected;
  }

  stop(): void {
    this.#observer?.disconnect();
  }

  #measure(): void {
    this.#pixelRatio = globalThis.devicePixelRatio;
    const { width, height } = this.followsLayout ? devicePixels(this.#layout!) : this.#canvas;
    const isCollapsed = width === 0 || height === 0;
    this.width = isCollapsed ? 0 : width;
    this.height = isCollapsed ? 0 : height;
  }
}

function devicePixels({ contentRect, devicePixelContentBoxSize }: ResizeObserverEntry): Extent {
  const width = contentRect.width * devicePixelRatio;
  const height = contentRect.height * devicePixelRatio;
  // The device box knows how edges snap to pixels, but it ignores an emulated ratio and turns with vertical text.
  const box = devicePixelContentBoxSize?.[0];
  return box && Math.abs(box.inlineSize - width) <= 1 && Math.abs(box.blockSize - height) <= 1
    ? { width: box.inlineSize, height: box.blockSize }
    : { width: Math.round(width), height: Math.round(height) };
}

/** For each pinned element, whether its aspect ratio comes from its bitmap and not from the page's style. */
const pinned = new WeakMap<HTMLCanvasElement, boolean>();

/**
 * An element with no CSS size takes its size from its bitmap, so a bitmap in device pixels would make it grow without
 * end. This fixes its natural size at the bitmap's present one, and leaves any CSS size in charge.
 */
function pinLayout(element: HTMLCanvasElement): void {
  const { width, height, style } = element;
  if (!pinned.has(element)) pinned.set(element, getComputedStyle(element).aspectRatio.startsWith("auto"));
  style.contain = "size";
  style.containIntrinsicSize = `${width}px ${height}px`;
  if (pinned.get(element)) style.aspectRatio = `${width} / ${height}`;
}
