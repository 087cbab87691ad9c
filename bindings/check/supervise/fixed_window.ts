/** Spares a window that the program made unresizable the events that cannot happen to it. */
import type { Platform } from "../../api/platform.ts";
import type { WindowTraits } from "../../windowing/user.ts";
import type { Step } from "../../scenarios/step.ts";

export const FIXED_WINDOW_NOTE = "made its window unresizable, so it was not resized";

/** Whether `step` would change the size of a window with `traits` in a way that its window system does not. */
export function isRuledOut(step: Step, traits: WindowTraits | undefined, platform: Required<Platform>): boolean {
  if (!traits || traits.isResizable || (step.window ?? 1) > 1) return false;
  if (step.action === "change-scale") return !traits.followsScale;
  // A phone turns its windows whatever they say. A desktop's turned monitor leaves them as they are.
  return step.action === "resize" || (step.action === "rotate" && platform.transforms.length === 1);
}
