// VK_GOOGLE_surfaceless_query: what holds for every surface of the platform.
import { isValid, REFUSED } from "../../base/call";
import { findOutput } from "../../base/chain";
import { ONE_PIXEL, readExtent, UNDEFINED_EXTENT, writeExtent } from "../../base/extent";
import { firstDesktopWindow } from "../../display/display";
import { isSharedMode } from "../../display/modes";
import { modeOfferedAt } from "../../display/surface_capabilities";
import {
  VK_ERROR_OUT_OF_HOST_MEMORY,
  VK_PRESENT_MODE_FIFO_KHR,
  VK_STRUCTURE_TYPE_SURFACE_CAPABILITIES_2_KHR,
  VK_STRUCTURE_TYPE_SURFACE_PROTECTED_CAPABILITIES_KHR,
  VK_SUCCESS,
  VK_SURFACE_TRANSFORM_INHERIT_BIT_KHR,
} from "../../generated/constants";
import { VkSurfaceCapabilities2KHR, VkSurfaceProtectedCapabilitiesKHR } from "../../generated/structs";
import { checkSurfacelessCapabilities } from "../../rules/wsi/surface_queries";
import { finishList } from "../enumerate";

/** The specification has only FIFO and the shared modes listed. */
export function listSurfacelessModes(pCount: usize, pModes: usize): i32 {
  if (!isValid()) return REFUSED;
  const window = firstDesktopWindow();
  if (!window) return VK_ERROR_OUT_OF_HOST_MEMORY;
  const room = pModes ? load<u32>(pCount) : 0;
  let total: u32 = 0;
  for (let i: u32 = 0; i < window.info.presentModeCount; i++) {
    const mode = modeOfferedAt(window.info, i);
    if (mode != VK_PRESENT_MODE_FIFO_KHR && !isSharedMode(mode)) continue;
    if (total < room) store<i32>(pModes + (total << 2), mode);
    total++;
  }
  return finishList(pCount, pModes, room, total);
}

export function querySurfacelessCapabilities(pSurfaceCapabilities: usize): i32 {
  const out = changetype<VkSurfaceCapabilities2KHR>(pSurfaceCapabilities);
  checkSurfacelessCapabilities(out.pNext);
  if (!isValid()) return REFUSED;
  const window = firstDesktopWindow();
  if (!window) return VK_ERROR_OUT_OF_HOST_MEMORY;
  const platform = window.info;
  const protection = findOutput<VkSurfaceProtectedCapabilitiesKHR>(
    out.pNext,
    VK_STRUCTURE_TYPE_SURFACE_PROTECTED_CAPABILITIES_KHR,
    VK_STRUCTURE_TYPE_SURFACE_CAPABILITIES_2_KHR,
  );
  if (protection) protection.supportsProtected = platform.supportsProtected;
  const capabilities = out.surfaceCapabilities;
  capabilities.minImageCount = capabilities.maxImageCount = u32.MAX_VALUE;
  writeExtent(capabilities.currentExtent, UNDEFINED_EXTENT);
  writeExtent(capabilities.minImageExtent, ONE_PIXEL);
  writeExtent(capabilities.maxImageExtent, readExtent(platform.maxImageExtent));
  capabilities.maxImageArrayLayers = platform.maxImageArrayLayers;
  capabilities.supportedTransforms = platform.supportedTransforms;
  capabilities.currentTransform = VK_SURFACE_TRANSFORM_INHERIT_BIT_KHR;
  capabilities.supportedCompositeAlpha = platform.supportedCompositeAlpha;
  capabilities.supportedUsageFlags = platform.supportedUsageFlags;
  return VK_SUCCESS;
}
