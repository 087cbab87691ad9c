/** The person at the window, as the stand-ins of window libraries see them. */
import type { Extent } from "../api/geometry.ts";
import type { SimulatedWindow } from "../api/window.ts";

/** What a program has asked of one of its windows. Sizes are in the window system's units. */
export interface WindowTraits {
  readonly isResizable: boolean;
  /** Whether its units are points, so that the scale factor changes its size in pixels even if it cannot be resized. */
  readonly followsScale: boolean;
  readonly isFullScreen?: boolean;
  /** A side of 0 has no limit. */
  readonly minSize?: Extent;
  readonly maxSize?: Extent;
  /** The least and the greatest width for each unit of height. One that is 0 is no limit. */
  readonly aspect?: { readonly min: number; readonly max: number };
  /** Whether it asked for its alpha to be blended with the desktop. */
  readonly isTransparent?: boolean;
  /** The window system whose own calls opened it. Absent for a portable library, such as GLFW or SDL. */
  readonly windowSystem?: "x11" | "wayland";
}

/** The size nearest to `wanted` within the limits of `traits`, both in the window system's units. */
export function limitSize(wanted: Extent, { minSize, maxSize, aspect }: WindowTraits): Extent {
  const limit = (side: keyof Extent, value: number): number =>
    Math.max(Math.min(Math.round(value), maxSize?.[side] || Infinity), minSize?.[side] || 1);
  const [width, height] = [limit("width", wanted.width), limit("height", wanted.height)];
  const ratio = Math.max(Math.min(width / height, aspect?.max || Infinity), aspect?.min ?? 0);
  if (ratio === width / height) return { width, height };
  // The height gives way, and the width only where the height then meets a limit.
  const fitted = limit("height", width / ratio);
  return { width: fitted === Math.round(width / ratio) ? width : limit("width", fitted * ratio), height: fitted };
}

/**
 * The size in pixels that a window gets when its user tries to give it `wanted` pixels.
 * @returns Nothing if the user cannot resize it at all.
 */
export function fitSize(wanted: Extent, traits: WindowTraits, scaleFactor: number): Extent | undefined {
  if (!traits.isResizable || traits.isFullScreen) return undefined;
  const density = traits.followsScale ? scaleFactor : 1;
  const inPixels = (size?: Extent): Extent | undefined =>
    size && { width: Math.round(size.width * density), height: Math.round(size.height * density) };
  const hasLimits = [traits.minSize, traits.maxSize, traits.aspect].some((one) =>
    Object.values(one ?? {}).some(Boolean)
  );
  if (!hasLimits) return wanted;
  return limitSize(wanted, { ...traits, minSize: inPixels(traits.minSize), maxSize: inPixels(traits.maxSize) });
}

/** Whoever plays a scenario. Any of these may throw to end the run. */
export interface WindowUser {
  /**
   * Call it before each call of a window library that pumps events or reads the window's size or state. Due events
   * happen, the call is logged, and time passes for a loop that does nothing else.
   */
  noteCall(name: string): void;
  /** Whether the window's close button has been pressed. It stays pressed. */
  wantsClose(): boolean;
  /**
   * Blocks as `glfwWaitEvents` does when no event is queued: lets virtual time pass until the window may have changed,
   * or for `timeoutNs`, which may be Infinity. It may return early, as it would for a moved mouse.
   */
  waitForEvent(timeoutNs: number): void;
  /** Call it when the program opens `window`, and whenever its traits change. */
  noteWindow?(traits: WindowTraits, window: SimulatedWindow): void;
  /** Call it when the program, and not its user, has changed the size that the frames of `window` should have. */
  noteOwnResize?(window: SimulatedWindow): void;
  /** Call it if the program has no way to hear of the close button. A desktop would then cut its connection. */
  noteUnclosable?(): void;
  /** Call it as the program destroys `window`. The simulated window lives on, with any surface that it still has. */
  noteWindowDestroyed?(window: SimulatedWindow): void;
  /** Call it as the program takes an input event: `unreadCount` more wait, and this one has waited for `waitedNs`. */
  noteInputRead?(window: SimulatedWindow, unreadCount: number, waitedNs: number): void;
}
