/** The limits that a program sets on its window's size through X11 or Wayland. */
import type { Extent } from "../api/geometry.ts";
import type { WindowTraits } from "./user.ts";

/** In `WM_NORMAL_HINTS`, the flag and the first word of the least and greatest size, and then of the two aspects. */
const HINTS = [[0x10, 5], [0x20, 7], [0x80, 11], [0x80, 13]];

/** Neither system has another way to forbid resizing than limits that meet. A side of 0 is no limit. */
export const isFixedBy = (minSize?: Extent, maxSize?: Extent): boolean =>
  !!maxSize?.width && maxSize.width === minSize?.width && maxSize.height === minSize.height;

/** Reads the 32-bit words of `WM_NORMAL_HINTS`. */
export function readSizeHints(
  words: readonly number[],
): Pick<WindowTraits, "isResizable" | "minSize" | "maxSize" | "aspect"> {
  const sideAt = (at: number): number => Math.max(words[at] | 0, 0);
  const [minSize, maxSize, least, most] = HINTS.map(([flag, at]) =>
    words[0] & flag ? { width: sideAt(at), height: sideAt(at + 1) } : undefined
  );
  const ratioOf = (sides?: Extent): number => sides?.height ? sides.width / sides.height : 0;
  const aspect = least && { min: ratioOf(least), max: ratioOf(most) };
  return { isResizable: !isFixedBy(minSize, maxSize), minSize, maxSize, aspect };
}
