// The rules on VkImageCompressionControlEXT.
import { reportSurvivable } from "../../base/report";
import { compressionControlOf } from "../../device/compression";
import { scopeDevice } from "../../device/device";
import {
  VK_IMAGE_ASPECT_PLANE_0_BIT,
  VK_IMAGE_COMPRESSION_DISABLED_EXT,
  VK_IMAGE_COMPRESSION_FIXED_RATE_EXPLICIT_EXT,
} from "../../generated/constants";
import { formatAspects } from "../../generated/device_formats";
import { Feature } from "../../generated/features";
import { Rule } from "../../generated/rules";
import { VkImageCreateInfo } from "../../generated/structs";

export function checkCompressionControl(pNext: usize): void {
  const control = compressionControlOf(pNext);
  if (!control) return;
  const flags = control.flags;
  if (popcnt(flags) > 1 || flags > VK_IMAGE_COMPRESSION_DISABLED_EXT) {
    reportSurvivable(Rule.VkImageCompressionControlEXT_flags_06747, flags);
  }
  if (flags & VK_IMAGE_COMPRESSION_FIXED_RATE_EXPLICIT_EXT && !control.pFixedRateFlags) {
    reportSurvivable(Rule.VkImageCompressionControlEXT_flags_06748, 0);
  }
}

export function checkImageCompression(info: VkImageCreateInfo): void {
  checkCompressionControl(info.pNext);
  const control = compressionControlOf(info.pNext);
  if (!control || !(control.flags & VK_IMAGE_COMPRESSION_FIXED_RATE_EXPLICIT_EXT)) return;
  const planeCount = popcnt(formatAspects(info.format) / VK_IMAGE_ASPECT_PLANE_0_BIT);
  if (control.compressionControlPlaneCount == max(planeCount, 1)) return;
  const rule = planeCount ? Rule.VkImageCreateInfo_pNext_06743 : Rule.VkImageCreateInfo_pNext_06744;
  reportSurvivable(rule, control.compressionControlPlaneCount, planeCount);
}

export function checkSwapchainCompression(pNext: usize): void {
  checkCompressionControl(pNext);
  if (compressionControlOf(pNext) && !scopeDevice().has(Feature.imageCompressionControlSwapchain)) {
    reportSurvivable(Rule.VkSwapchainCreateInfoKHR_pNext_06752, 0);
  }
}
