// Surfaces for X11, Wayland, Android and Metal. No such window system is here, so their handles are never followed.
import { isValid, REFUSED } from "../../base/call";
import { scopeInstance } from "../../device/instance";
import { requestWindow } from "../../display/display";
import { createSurface } from "../../display/surface";
import { Rule } from "../../generated/rules";
import {
  VkAndroidSurfaceCreateInfoKHR,
  VkWaylandSurfaceCreateInfoKHR,
  VkXcbSurfaceCreateInfoKHR,
  VkXlibSurfaceCreateInfoKHR,
} from "../../generated/structs";
import {
  checkVkCreateAndroidSurfaceKHR,
  checkVkCreateMetalSurfaceEXT,
  checkVkCreateWaylandSurfaceKHR,
  checkVkCreateXcbSurfaceKHR,
  checkVkCreateXlibSurfaceKHR,
  checkVkGetPhysicalDeviceWaylandPresentationSupportKHR,
  checkVkGetPhysicalDeviceXcbPresentationSupportKHR,
  checkVkGetPhysicalDeviceXlibPresentationSupportKHR,
} from "../../rules/generated/implicit";
import { checkNativeHandle } from "../../rules/wsi/surface";
import { returnHandle } from "../results";
import { canPresent } from "./surface";

/** Like a headless surface, it goes on the first window that has none. */
function createOnNextWindow(pAllocator: usize, pSurface: usize): i32 {
  return isValid() ? returnHandle(createSurface(scopeInstance(), requestWindow(0), pAllocator), pSurface) : REFUSED;
}

export function vkCreateXcbSurfaceKHR(instance: u32, pCreateInfo: usize, pAllocator: usize, pSurface: usize): i32 {
  if (!checkVkCreateXcbSurfaceKHR(instance, pCreateInfo, pAllocator, pSurface)) return REFUSED;
  const info = changetype<VkXcbSurfaceCreateInfoKHR>(pCreateInfo);
  checkNativeHandle(info.connection, Rule.VkXcbSurfaceCreateInfoKHR_connection_01310);
  checkNativeHandle(info.window, Rule.VkXcbSurfaceCreateInfoKHR_window_01311);
  return createOnNextWindow(pAllocator, pSurface);
}

export function vkCreateXlibSurfaceKHR(instance: u32, pCreateInfo: usize, pAllocator: usize, pSurface: usize): i32 {
  if (!checkVkCreateXlibSurfaceKHR(instance, pCreateInfo, pAllocator, pSurface)) return REFUSED;
  const info = changetype<VkXlibSurfaceCreateInfoKHR>(pCreateInfo);
  checkNativeHandle(info.dpy, Rule.VkXlibSurfaceCreateInfoKHR_dpy_01313);
  checkNativeHandle(info.window, Rule.VkXlibSurfaceCreateInfoKHR_window_01314);
  return createOnNextWindow(pAllocator, pSurface);
}

export function vkCreateWaylandSurfaceKHR(instance: u32, pCreateInfo: usize, pAllocator: usize, pSurface: usize): i32 {
  if (!checkVkCreateWaylandSurfaceKHR(instance, pCreateInfo, pAllocator, pSurface)) return REFUSED;
  const info = changetype<VkWaylandSurfaceCreateInfoKHR>(pCreateInfo);
  checkNativeHandle(info.display, Rule.VkWaylandSurfaceCreateInfoKHR_display_01304);
  checkNativeHandle(info.surface, Rule.VkWaylandSurfaceCreateInfoKHR_surface_01305);
  return createOnNextWindow(pAllocator, pSurface);
}

export function vkCreateAndroidSurfaceKHR(instance: u32, pCreateInfo: usize, pAllocator: usize, pSurface: usize): i32 {
  if (!checkVkCreateAndroidSurfaceKHR(instance, pCreateInfo, pAllocator, pSurface)) return REFUSED;
  const info = changetype<VkAndroidSurfaceCreateInfoKHR>(pCreateInfo);
  checkNativeHandle(info.window, Rule.VkAndroidSurfaceCreateInfoKHR_window_01248);
  return createOnNextWindow(pAllocator, pSurface);
}

export function vkCreateMetalSurfaceEXT(instance: u32, pCreateInfo: usize, pAllocator: usize, pSurface: usize): i32 {
  if (!checkVkCreateMetalSurfaceEXT(instance, pCreateInfo, pAllocator, pSurface)) return REFUSED;
  return createOnNextWindow(pAllocator, pSurface);
}

export function vkGetPhysicalDeviceXcbPresentationSupportKHR(
  physicalDevice: u32,
  queueFamilyIndex: u32,
  connection: usize,
  visualId: u32,
): u32 {
  checkVkGetPhysicalDeviceXcbPresentationSupportKHR(physicalDevice, queueFamilyIndex, connection, visualId);
  return canPresent(queueFamilyIndex, Rule.vkGetPhysicalDeviceXcbPresentationSupportKHR_queueFamilyIndex_01312);
}

export function vkGetPhysicalDeviceXlibPresentationSupportKHR(
  physicalDevice: u32,
  queueFamilyIndex: u32,
  dpy: usize,
  visualId: usize,
): u32 {
  checkVkGetPhysicalDeviceXlibPresentationSupportKHR(physicalDevice, queueFamilyIndex, dpy, visualId);
  return canPresent(queueFamilyIndex, Rule.vkGetPhysicalDeviceXlibPresentationSupportKHR_queueFamilyIndex_01315);
}

export function vkGetPhysicalDeviceWaylandPresentationSupportKHR(
  physicalDevice: u32,
  queueFamilyIndex: u32,
  display: usize,
): u32 {
  checkVkGetPhysicalDeviceWaylandPresentationSupportKHR(physicalDevice, queueFamilyIndex, display);
  return canPresent(queueFamilyIndex, Rule.vkGetPhysicalDeviceWaylandPresentationSupportKHR_queueFamilyIndex_01306);
}
