// The granularity of render areas. The device has no tiles, so any area is as good as another.
import { ONE_PIXEL, writeExtent } from "../../base/extent";
import { VkExtent2D } from "../../generated/structs";
import { checkVkGetRenderAreaGranularity, checkVkGetRenderingAreaGranularity } from "../../rules/generated/implicit";

export function vkGetRenderAreaGranularity(device: u32, renderPass: u64, pGranularity: usize): void {
  if (checkVkGetRenderAreaGranularity(device, renderPass, pGranularity)) {
    writeExtent(changetype<VkExtent2D>(pGranularity), ONE_PIXEL);
  }
}

export function vkGetRenderingAreaGranularity(device: u32, pRenderingAreaInfo: usize, pGranularity: usize): void {
  if (!checkVkGetRenderingAreaGranularity(device, pRenderingAreaInfo, pGranularity)) return;
  writeExtent(changetype<VkExtent2D>(pGranularity), ONE_PIXEL);
}
