// Creating and destroying surfaces.
import { isReadable, isValid, REFUSED, target } from "../../base/call";
import { resolve } from "../../base/handles";
import { familyFlags } from "../../device/capabilities";
import { scopeInstance } from "../../device/instance";
import { canGpuPresent } from "../../device/machine";
import { firstDesktopWindow, requestWindow } from "../../display/display";
import { createSurface, destroySurface, isWindowTaken, resolveSurface, Surface } from "../../display/surface";
import { findDesktopWindow, Window } from "../../display/window";
import { WHOLE_DEVICE } from "../../generated/build";
import { VK_ERROR_NATIVE_WINDOW_IN_USE_KHR, VK_QUEUE_COMPUTE_BIT } from "../../generated/constants";
import { Rule } from "../../generated/rules";
import { VkWin32SurfaceCreateInfoKHR } from "../../generated/structs";
import {
  checkScCreateWindowSurface,
  checkScGetSurfaceWindow,
  checkVkCreateHeadlessSurfaceEXT,
  checkVkCreateWin32SurfaceKHR,
  checkVkDestroySurfaceKHR,
  checkVkGetPhysicalDeviceWin32PresentationSupportKHR,
} from "../../rules/generated/implicit";
import {
  checkCreateWin32Surface,
  checkCreateWindowSurface,
  checkDestroySurface,
  checkFamilyExists,
} from "../../rules/wsi/surface";
import { orphanSwapchains } from "../../swapchain/orphans";
import { returnHandle } from "../results";

export function vkCreateHeadlessSurfaceEXT(instance: u32, pCreateInfo: usize, pAllocator: usize, pSurface: usize): i32 {
  if (!checkVkCreateHeadlessSurfaceEXT(instance, pCreateInfo, pAllocator, pSurface)) return REFUSED;
  const window = requestWindow(0);
  return returnHandle(createSurface(scopeInstance(), window, pAllocator), pSurface);
}

/** An HWND is an ScWindow here. */
export function vkCreateWin32SurfaceKHR(instance: u32, pCreateInfo: usize, pAllocator: usize, pSurface: usize): i32 {
  checkVkCreateWin32SurfaceKHR(instance, pCreateInfo, pAllocator, pSurface);
  if (!isReadable()) return REFUSED;
  const info = changetype<VkWin32SurfaceCreateInfoKHR>(pCreateInfo);
  const window = findDesktopWindow(<u32> info.hwnd);
  checkCreateWin32Surface(info, window);
  if (!isValid()) return REFUSED;
  const surface = createSurface(scopeInstance(), window, pAllocator);
  if (surface) surface.isWin32 = true;
  return returnHandle(surface, pSurface);
}

/** A window system's presentation support, which must hold for the surface that the program goes on to create. */
export function canPresent(family: u32, rule: Rule): u32 {
  checkFamilyExists(family, rule);
  if (!isValid()) return 0;
  // The core's windows each have a platform of their own, so it answers for the default one.
  if (!WHOLE_DEVICE) return u32((familyFlags(family) & VK_QUEUE_COMPUTE_BIT) != 0);
  const window = firstDesktopWindow();
  return window && canGpuPresent() ? window.info.presentQueueFamilies >> family & 1 : 0;
}

export function vkGetPhysicalDeviceWin32PresentationSupportKHR(physicalDevice: u32, queueFamilyIndex: u32): u32 {
  if (!checkVkGetPhysicalDeviceWin32PresentationSupportKHR(physicalDevice, queueFamilyIndex)) return 0;
  return canPresent(queueFamilyIndex, Rule.vkGetPhysicalDeviceWin32PresentationSupportKHR_queueFamilyIndex_01309);
}

/** A surface on a given window, which may have others if its platform allows that. */
export function scCreateWindowSurface(instance: u32, window: u32, pAllocator: usize, pSurface: usize): i32 {
  checkScCreateWindowSurface(instance, window, pAllocator, pSurface);
  checkCreateWindowSurface(window);
  if (!isValid()) return REFUSED;
  if (isWindowTaken(resolve<Window>(window))) return VK_ERROR_NATIVE_WINDOW_IN_USE_KHR;
  return returnHandle(createSurface(scopeInstance(), resolve<Window>(window), pAllocator), pSurface);
}

export function scGetSurfaceWindow(surface: u64): u32 {
  return checkScGetSurfaceWindow(surface) ? <u32> target<Surface>().window.handle : 0;
}

export function vkDestroySurfaceKHR(instance: u32, surface: u64, pAllocator: usize): void {
  checkVkDestroySurfaceKHR(instance, surface, pAllocator);
  if (!isReadable() || !surface) return;
  const doomed = resolveSurface(surface);
  checkDestroySurface(surface, pAllocator);
  if (isValid() && orphanSwapchains(doomed)) destroySurface(doomed);
}
