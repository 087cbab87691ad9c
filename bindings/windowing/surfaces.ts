/** The way from a portable library's window to a surface. */
import type { Platform } from "../api/platform.ts";
import { VK_ERROR_EXTENSION_NOT_PRESENT } from "../core/generated/constants.ts";
import type { Desktop } from "./desktop.ts";
import type { DesktopWindow } from "./desktop_window.ts";

/** X11 has two kinds of surface. GLFW makes those of xcb, and SDL those of Xlib. */
export type X11Interface = "xcb" | "xlib";

/** For each kind of surface: its extension, its command and its window system. */
const KINDS = {
  xcb: ["VK_KHR_xcb_surface", "vkCreateXcbSurfaceKHR", "x11"],
  xlib: ["VK_KHR_xlib_surface", "vkCreateXlibSurfaceKHR", "x11"],
  wayland: ["VK_KHR_wayland_surface", "vkCreateWaylandSurfaceKHR", "wayland"],
  win32: ["VK_KHR_win32_surface", "vkCreateWin32SurfaceKHR", "win32"],
  android: ["VK_KHR_android_surface", "vkCreateAndroidSurfaceKHR", "android"],
  macos: ["VK_EXT_metal_surface", "vkCreateMetalSurfaceEXT", "macos"],
} as const satisfies Record<string, readonly [string, string, Platform["windowSystem"]]>;

const kindOf = ({ system }: Desktop, x11: X11Interface) => KINDS[system === "x11" ? x11 : system];

/** The instance extension that the library's surfaces need, besides `VK_KHR_surface`. */
export const surfaceExtension = (desktop: Desktop, x11: X11Interface): string => kindOf(desktop, x11)[0];

/** The names of both, as C strings. */
export function surfaceExtensions(desktop: Desktop, x11: X11Interface): number[] {
  return ["VK_KHR_surface", surfaceExtension(desktop, x11)].map((name) => desktop.memory.constantText(name));
}

/** Makes a surface, as `vkCreateXcbSurfaceKHR` and its like do, if the instance has the extension for it. */
export function createWindowSurface(
  desktop: Desktop,
  window: DesktopWindow,
  x11: X11Interface,
  ...[instance, pAllocator, pSurface]: number[]
): number {
  const { guest, memory } = desktop;
  const isEnabled = ([, command]: readonly string[]): boolean =>
    !!guest.getInstanceProcAddr(instance, memory.constantText(command));
  if (!isEnabled(kindOf(desktop, x11))) {
    // A program that names a Linux extension itself may name another in its builds for other systems.
    const { windowSystem } = window.simulated.platform;
    const isLinux = windowSystem === "x11" || windowSystem === "wayland";
    const own = isLinux ? undefined : [KINDS.xcb, KINDS.xlib, KINDS.wayland].find(isEnabled);
    if (!own) return VK_ERROR_EXTENSION_NOT_PRESENT;
    desktop.setTraits(window, { windowSystem: own[2] });
  }
  return guest.createSurface(instance, window.simulated.handle, pAllocator, pSurface);
}
