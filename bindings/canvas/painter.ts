/** What the two ways of putting an image on a canvas have in common. */
import type { Extent, Rect } from "../api/geometry.ts";
import type { Platform, SurfaceFormat } from "../api/platform.ts";
import type { ScScreenInfo } from "../core/generated/structs.ts";
import type { Format } from "../core/generated/unions.ts";
import type { Fields } from "../core/memory.ts";
import { oneOf, type Reader } from "../core/options.ts";
import {
  VK_SURFACE_TRANSFORM_HORIZONTAL_MIRROR_ROTATE_270_BIT_KHR,
  VK_SURFACE_TRANSFORM_HORIZONTAL_MIRROR_ROTATE_90_BIT_KHR,
  VK_SURFACE_TRANSFORM_ROTATE_270_BIT_KHR,
  VK_SURFACE_TRANSFORM_ROTATE_90_BIT_KHR,
} from "../core/generated/constants.ts";

/** The colour spaces that a canvas can have. */
export type CanvasColorSpace = "srgb-nonlinear" | "display-p3-nonlinear";

export const BROWSER_COLOR_SPACES: Readonly<Record<CanvasColorSpace, PredefinedColorSpace>> = {
  "srgb-nonlinear": "srgb",
  "display-p3-nonlinear": "display-p3",
};

export const readCanvasColorSpace: Reader<CanvasColorSpace> = oneOf(["srgb-nonlinear", "display-p3-nonlinear"]);

/** The image on screen. */
export type ScreenImage = Fields<typeof ScScreenInfo> & { readonly colorSpace: CanvasColorSpace };

/** Each format in `widest`, and in sRGB, which every surface has. */
export function inColorSpaces(formats: readonly Format[], widest: CanvasColorSpace): SurfaceFormat[] {
  const colorSpaces = [...new Set([widest, "srgb-nonlinear"] as const)];
  return colorSpaces.flatMap((colorSpace) => formats.map((format) => ({ format, colorSpace })));
}

export interface Painter {
  /** What it can show. */
  readonly abilities: Pick<Platform, "formats" | "transforms" | "compositeAlpha" | "usage" | "maxImageExtent">;
  /** Takes the canvas's context. Returns false if the application has one of its own. */
  open(): boolean;
  /** Shows `image`, of which only `damage` has changed if that is not empty. */
  paint(image: ScreenImage, damage: readonly Rect[]): void;
  close(): void;
}

const QUARTER_TURNS = VK_SURFACE_TRANSFORM_ROTATE_90_BIT_KHR | VK_SURFACE_TRANSFORM_ROTATE_270_BIT_KHR |
  VK_SURFACE_TRANSFORM_HORIZONTAL_MIRROR_ROTATE_90_BIT_KHR | VK_SURFACE_TRANSFORM_HORIZONTAL_MIRROR_ROTATE_270_BIT_KHR;

/** The size of the image once its transform is undone. */
export function viewedExtent({ imageExtent, preTransform }: ScreenImage): Extent {
  return preTransform & QUARTER_TURNS ? { width: imageExtent.height, height: imageExtent.width } : imageExtent;
}

/** What `getContext` gives, or null also if the canvas was handed to a worker. */
export function tryContext<T>(getContext: () => T | null): T | null {
  try {
    return getContext();
  } catch (error) {
    if ((error as Error).name !== "InvalidStateError") throw error;
    return null;
  }
}
