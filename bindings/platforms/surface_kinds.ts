/** What becomes of a window once a program makes a certain kind of surface for it. */
import type { Platform } from "../api/platform.ts";
import type { SimulatedWindow } from "../api/window.ts";
import { encodeWindowInfo } from "../api/window_info.ts";
import { VK_SUCCESS } from "../core/generated/constants.ts";
import { presets } from "./presets.ts";

const X11_FIELDS = [
  "extent",
  "onResize",
  "raceActsAsResize",
  "seesEveryResize",
  "staysSuboptimal",
  "retiredIsOutOfDate",
  "zeroExtentWhenMinimized",
  "onHide",
  "waitIn",
  "maxQueuedPresents",
  "acquireOrder",
  "usesBufferScale",
] as const;

/** Mesa has one code for X11 and Xwayland, so a program may count on its modes and on its least number of images. */
function offerOfXwayland({ name, minImageCount, presentModes }: SimulatedWindow["platform"]): Partial<Platform> {
  // A driver takes these from an X11 window's visual, whatever the compositor shows. A user's platform keeps its own.
  const visualOf = ({ formats, compositeAlpha }: Platform): Partial<Platform> =>
    Object.hasOwn(presets, name) ? { formats, compositeAlpha } : {};
  const x11 = presets["x11-mesa"];
  // One that needs fewer images is not Mesa.
  if (minImageCount < x11.minImageCount) return visualOf(presets["x11-nvidia"]);
  return {
    ...visualOf(x11),
    minImageCount: x11.minImageCount,
    minImageCountByMode: x11.minImageCountByMode,
    presentModes: [...new Set([...x11.presentModes, ...presentModes])],
  };
}

/**
 * An X11 surface always has its window's size, says the specification. So where the swapchain would set the size, as on
 * Wayland, the window is taken to be one of Xwayland's, and behaves as on `x11-mesa`. On a platform that stands for no window
 * system, it keeps its size when minimised, as X11's windows do.
 */
export function putUnderX11(window: SimulatedWindow): void {
  const { platform } = window;
  const isSizedBySwapchain = platform.extent === "swapchain";
  if (!isSizedBySwapchain && platform.windowSystem !== "none") return;
  const fields = isSizedBySwapchain ? X11_FIELDS : ["zeroExtentWhenMinimized"] as const;
  const changes = Object.fromEntries(fields.map((field) => [field, presets["x11-mesa"][field]]));
  if (isSizedBySwapchain && platform.windowSystem === "wayland") Object.assign(changes, offerOfXwayland(platform));
  changeBehaviour(window, changes);
}

/** No command asks which families can present to a headless surface before there is one, so programs expect all to. */
export function makeHeadless(window: SimulatedWindow): void {
  if (window.platform.name === "headless") changeBehaviour(window, { presentQueueFamilies: [0, 1, 2] });
}

function changeBehaviour({ core, handle, platform }: SimulatedWindow, changes: Partial<Platform>): void {
  const result = core.withArena((arena) =>
    core.ownExports.scSetWindowBehavior(handle, encodeWindowInfo(arena, {}, { ...platform, ...changes }, false))
  );
  // Each window has its own copy of its platform, which those who judge it read.
  if (result === VK_SUCCESS) Object.assign(platform, changes);
}
