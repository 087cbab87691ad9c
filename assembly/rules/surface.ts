// The rules on creating and destroying surfaces.
import { isReadable } from "../base/call";
import { reportLimit, reportValue } from "../base/report";
import { QUEUE_FAMILY_COUNT } from "../device/capabilities";
import { resolveSurface } from "../display/surface";
import { findDesktopWindow } from "../display/window";
import { Rule } from "../generated/rules";
import { VkWin32SurfaceCreateInfoKHR } from "../generated/structs";
import { checkSameAllocator } from "./allocator";
import { reportIfSafe } from "./offers";

export function checkCreateWin32Surface(pCreateInfo: usize): void {
  const info = changetype<VkWin32SurfaceCreateInfoKHR>(pCreateInfo);
  const window = findDesktopWindow(<u32> info.hwnd);
  if (!info.hinstance) reportValue(Rule.VkWin32SurfaceCreateInfoKHR_hinstance_01307, 0);
  if (!window) reportValue(Rule.VkWin32SurfaceCreateInfoKHR_hwnd_01308, info.hwnd);
}

export function checkGetPhysicalDeviceWin32PresentationSupport(queueFamilyIndex: u32): void {
  reportLimit(
    Rule.vkGetPhysicalDeviceWin32PresentationSupportKHR_queueFamilyIndex_01309,
    queueFamilyIndex,
    QUEUE_FAMILY_COUNT,
  );
}

export function checkCreateWindowSurface(window: u32): void {
  if (isReadable() && !findDesktopWindow(window)) reportValue(Rule.desktop_window, window);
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
