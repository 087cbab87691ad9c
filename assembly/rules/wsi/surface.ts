// The rules on creating and destroying surfaces, and on asking which queues can present.
import { isReadable } from "../../base/call";
import { reportFatal } from "../../base/report";
import { QUEUE_FAMILY_COUNT } from "../../device/capabilities";
import { resolveSurface } from "../../display/surface";
import { findDesktopWindow, Window } from "../../display/window";
import { Rule } from "../../generated/rules";
import { VkWin32SurfaceCreateInfoKHR } from "../../generated/structs";
import { checkSameAllocator } from "../allocator";
import { reportIfSafe } from "./offers";

export function checkCreateWin32Surface(info: VkWin32SurfaceCreateInfoKHR, window: Window): void {
  if (!info.hinstance) reportFatal(Rule.VkWin32SurfaceCreateInfoKHR_hinstance_01307, 0);
  if (!window) reportFatal(Rule.VkWin32SurfaceCreateInfoKHR_hwnd_01308, info.hwnd);
}

/** Only null is sure to be wrong. */
export function checkNativeHandle(handle: usize, rule: Rule): void {
  if (!handle) reportFatal(rule, 0);
}

export function checkFamilyExists(family: u32, rule: Rule): void {
  if (isReadable() && family >= QUEUE_FAMILY_COUNT) reportFatal(rule, family, QUEUE_FAMILY_COUNT);
}

export function checkCreateWindowSurface(window: u32): void {
  if (isReadable() && !findDesktopWindow(window)) reportFatal(Rule.desktop_window, window);
}

export function checkDestroySurface(surface: u64, pAllocator: usize): void {
  const doomed = resolveSurface(surface);
  // A display's window goes with its instance, so nothing may outlive a surface on it.
  if (doomed.swapchainCount) {
    reportIfSafe(!doomed.mode, Rule.vkDestroySurfaceKHR_surface_01266, surface, doomed.swapchainCount);
  }
  checkSameAllocator(
    doomed,
    pAllocator,
    Rule.vkDestroySurfaceKHR_surface_01267,
    Rule.vkDestroySurfaceKHR_surface_01268,
  );
}
