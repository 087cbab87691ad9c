/** Tells the window system of a platform file that names none. */
import type { Platform, WindowSystem } from "../api/platform.ts";

/** The window system whose drivers are alone in behaving as `platform` does, or "none" if nothing gives one away. */
export function inferWindowSystem(platform: Required<Platform>): WindowSystem {
  const { extent, features, onHide, zeroExtentWhenMinimized } = platform;
  if (extent === "swapchain") return "wayland";
  if (onHide === "lose-surface" || platform.onRotate.present === "suboptimal") return "android";
  if (extent === "range") return platform.waitIn === "gpu" || onHide === "uncap" ? "macos" : "none";
  if (!zeroExtentWhenMinimized) return "x11";
  // The generic platform has exclusive full screen too, but also transforms, which Windows drivers do not list.
  return features.includes("full-screen-exclusive") && platform.transforms.length === 1 ? "win32" : "none";
}
