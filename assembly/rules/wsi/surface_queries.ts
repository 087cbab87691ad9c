// The rules that the surface queries share.
import { isEnabled, isReadable } from "../../base/call";
import { findLink, findNext } from "../../base/chain";
import { find } from "../../base/handles";
import { none } from "../../base/pointers";
import { reportFatal, reportRefusable, reportSurvivable, reportUnreadable } from "../../base/report";
import { canGpuPresent } from "../../device/machine";
import { resolveSurface, Surface } from "../../display/surface";
import { compatibilityOf, scalingCapabilitiesOf } from "../../display/surface_capabilities";
import { WHOLE_DEVICE } from "../../generated/build";
import {
  VK_STRUCTURE_TYPE_SURFACE_CAPABILITIES_FULL_SCREEN_EXCLUSIVE_EXT,
  VK_STRUCTURE_TYPE_SURFACE_PRESENT_MODE_KHR,
} from "../../generated/constants";
import { GOOGLE_surfaceless_query } from "../../generated/extensions";
import { Kind } from "../../generated/kinds";
import { Rule } from "../../generated/rules";
import { VkPhysicalDeviceSurfaceInfo2KHR, VkSurfacePresentModeKHR } from "../../generated/structs";
import { isOwnHandle } from "../parameters";
import { checkExclusiveChain, checkModeIsOffered, win32InfoOf } from "./swapchain_chain";

export function checkSurfaceIsSupported(surface: Surface, rule: Rule): void {
  if (!surface.info.presentQueueFamilies) reportFatal(rule, surface.handle);
  else if (!canGpuPresent()) reportSurvivable(rule, surface.handle);
}

/** Whether a query asks about every surface of the platform, as VK_GOOGLE_surfaceless_query lets it. */
export function isSurfaceless(handle: u64): bool {
  return WHOLE_DEVICE && !handle && isReadable() && isEnabled(GOOGLE_surfaceless_query);
}

/** The same for a VkPhysicalDeviceSurfaceInfo2KHR, which may be unreadable. */
export function isSurfacelessInfo(pSurfaceInfo: usize): bool {
  return isReadable() && isSurfaceless(changetype<VkPhysicalDeviceSurfaceInfo2KHR>(pSurfaceInfo).surface);
}

export function checkSurfacelessCapabilities(pOutNext: usize): void {
  if (compatibilityOf(pOutNext)) reportFatal(Rule.vkGetPhysicalDeviceSurfaceCapabilities2KHR_pNext_07778, 0);
  if (scalingCapabilitiesOf(pOutNext)) reportFatal(Rule.vkGetPhysicalDeviceSurfaceCapabilities2KHR_pNext_07779, 0);
}

/** For a surface parameter that may be null only in a surfaceless query. */
export function checkQueriedSurface(handle: u64, nullRule: Rule, supportRule: Rule): void {
  if (!isReadable()) return;
  if (handle) checkSurfaceIsSupported(resolveSurface(handle), supportRule);
  else reportUnreadable(nullRule, 0);
}

export function queriedModeOf(info: VkPhysicalDeviceSurfaceInfo2KHR): VkSurfacePresentModeKHR {
  return findNext<VkSurfacePresentModeKHR>(info.pNext, VK_STRUCTURE_TYPE_SURFACE_PRESENT_MODE_KHR);
}

/** Checks a VkPhysicalDeviceSurfaceInfo2KHR, and returns its surface if that can be read. */
export function checkSurfaceInfo(pSurfaceInfo: usize, nullRule: Rule, supportRule: Rule): Surface {
  const info = changetype<VkPhysicalDeviceSurfaceInfo2KHR>(pSurfaceInfo);
  if (!isReadable()) return none<Surface>();
  const handleRule = Rule.VkPhysicalDeviceSurfaceInfo2KHR_surface_07919;
  if (info.surface && !isOwnHandle(info.surface, Kind.VkSurfaceKHR)) {
    reportUnreadable(find<Surface>(info.surface, Kind.VkSurfaceKHR) ? Rule.foreign_object : handleRule, info.surface);
  }
  checkQueriedSurface(info.surface, nullRule, supportRule);
  if (!isReadable()) return none<Surface>();
  const surface = resolveSurface(info.surface);
  checkExclusiveChain(info.pNext, surface, Rule.VkPhysicalDeviceSurfaceInfo2KHR_pNext_02672);
  const mode = queriedModeOf(info);
  if (mode) checkModeIsOffered(mode.presentMode, surface, Rule.VkSurfacePresentModeKHR_presentMode_07780);
  return surface;
}

/** Some of the structs that a capabilities query fills need a partner among its inputs. */
export function checkCapabilityChains(info: VkPhysicalDeviceSurfaceInfo2KHR, pOutNext: usize): void {
  if (!queriedModeOf(info)) {
    if (compatibilityOf(pOutNext)) reportRefusable(Rule.vkGetPhysicalDeviceSurfaceCapabilities2KHR_pNext_07776, 0);
    if (scalingCapabilitiesOf(pOutNext)) {
      reportRefusable(Rule.vkGetPhysicalDeviceSurfaceCapabilities2KHR_pNext_07777, 0);
    }
  }
  // The Win32 struct exists only where Win32 surfaces do.
  const asksExclusive = findLink(pOutNext, VK_STRUCTURE_TYPE_SURFACE_CAPABILITIES_FULL_SCREEN_EXCLUSIVE_EXT);
  if (asksExclusive && resolveSurface(info.surface).isWin32 && !win32InfoOf(info.pNext)) {
    reportFatal(Rule.vkGetPhysicalDeviceSurfaceCapabilities2KHR_pNext_02671, 0);
  }
}
