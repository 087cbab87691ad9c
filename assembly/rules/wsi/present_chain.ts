// The rules on the structs that extend VkPresentInfoKHR.
import { isStopped } from "../../base/call";
import { findLink, findNext } from "../../base/chain";
import { isRectWithin, readExtent, readOffset } from "../../base/extent";
import { addressOf, u32At } from "../../base/pointers";
import { RuleClass } from "../../base/policy";
import { reportAs, reportFatal, reportRefusable } from "../../base/report";
import { Device } from "../../device/device";
import { Feature } from "../../device/features";
import { scopeInstance } from "../../device/instance";
import { isFifoMode, modeBit } from "../../display/modes";
import { hasPresentWait2 } from "../../display/surface_capabilities";
import { WHOLE_DEVICE } from "../../generated/build";
import {
  VK_DEVICE_GROUP_PRESENT_MODE_LOCAL_BIT_KHR,
  VK_DEVICE_GROUP_PRESENT_MODE_LOCAL_MULTI_DEVICE_BIT_KHR,
  VK_DEVICE_GROUP_PRESENT_MODE_REMOTE_BIT_KHR,
  VK_DEVICE_GROUP_PRESENT_MODE_SUM_BIT_KHR,
  VK_PRESENT_TIMING_INFO_PRESENT_AT_RELATIVE_TIME_BIT_EXT,
  VK_STRUCTURE_TYPE_DEVICE_GROUP_PRESENT_INFO_KHR,
  VK_STRUCTURE_TYPE_DISPLAY_PRESENT_INFO_KHR,
  VK_STRUCTURE_TYPE_PRESENT_ID_2_KHR,
  VK_STRUCTURE_TYPE_PRESENT_ID_KHR,
  VK_STRUCTURE_TYPE_PRESENT_REGIONS_KHR,
  VK_STRUCTURE_TYPE_PRESENT_TIMES_INFO_GOOGLE,
  VK_STRUCTURE_TYPE_PRESENT_TIMINGS_INFO_EXT,
  VK_STRUCTURE_TYPE_SWAPCHAIN_PRESENT_FENCE_INFO_KHR,
  VK_STRUCTURE_TYPE_SWAPCHAIN_PRESENT_MODE_INFO_KHR,
  VK_SWAPCHAIN_CREATE_PRESENT_ID_2_BIT_KHR,
  VK_SWAPCHAIN_CREATE_PRESENT_TIMING_BIT_EXT,
} from "../../generated/constants";
import { Rule } from "../../generated/rules";
import {
  VkDeviceGroupPresentInfoKHR,
  VkDisplayPresentInfoKHR,
  VkPresentIdKHR,
  VkPresentInfoKHR,
  VkRect2D,
} from "../../generated/structs";
import {
  fenceAt,
  modeAt,
  modeSwitchAt,
  presentId2At,
  presentIdAt,
  rectangleAt,
  rectangleCount,
  regionAt,
  swapchainAt,
  timingAt,
} from "../../swapchain/present_info";
import { Swapchain } from "../../swapchain/state";
import { TimeDomain } from "../../swapchain/timing";
import { checkEqual, isOneOf, visitElement, visitStruct } from "../parameters";
import { checkFenceIsFree } from "../sync/sync";

/** All of these structs have their swapchainCount in the same place. */
function checkCount(info: VkPresentInfoKHR, sType: i32, rule: Rule): void {
  const link = findNext<VkPresentIdKHR>(info.pNext, sType);
  if (link) checkEqual(link.swapchainCount, info.swapchainCount, rule);
}

function checkRect(rect: VkRect2D, outer: u64, rule: Rule, ruleClass: RuleClass): void {
  if (!isRectWithin(rect, outer)) reportAs(ruleClass, rule, readExtent(rect.extent), outer, readOffset(rect));
}

function checkRectangles(info: VkPresentInfoKHR, index: u32): void {
  const swapchain = swapchainAt(info, index);
  const image = swapchain.slotAt(0).image;
  const region = regionAt(info, index);
  for (let i: u32 = 0; visitElement(i, rectangleCount(region)); i++) {
    const rect = rectangleAt(region, i);
    // A VkRectLayerKHR starts like a VkRect2D.
    checkRect(
      changetype<VkRect2D>(addressOf(rect)),
      swapchain.pool.viewedExtent,
      Rule.VkRectLayerKHR_offset_04864,
      RuleClass.Refusable,
    );
    if (rect.layer >= image.layerCount) reportRefusable(Rule.VkRectLayerKHR_layer_01262, rect.layer, image.layerCount);
  }
  const rects = findNext<VkDisplayPresentInfoKHR>(info.pNext, VK_STRUCTURE_TYPE_DISPLAY_PRESENT_INFO_KHR);
  if (!rects) return;
  // A window ignores the rectangles.
  const ruleClass = swapchain.surface.mode ? RuleClass.Fatal : RuleClass.Survivable;
  checkRect(rects.srcRect, swapchain.pool.viewedExtent, Rule.VkDisplayPresentInfoKHR_srcRect_01257, ruleClass);
  if (!swapchain.surface.mode) return;
  checkRect(rects.dstRect, swapchain.surface.mode.extent, Rule.VkDisplayPresentInfoKHR_dstRect_01258, ruleClass);
  if (rects.persistent) reportFatal(Rule.VkDisplayPresentInfoKHR_persistentContent_01259, rects.persistent);
}

function checkIds(device: Device, info: VkPresentInfoKHR, index: u32): void {
  const swapchain = swapchainAt(info, index);
  const last = swapchain.lastPresentId;
  const id = presentIdAt(info, index);
  if (id && !device.has(Feature.presentId)) reportFatal(Rule.VkPresentInfoKHR_pNext_06235, id);
  if (id && id <= last) reportFatal(Rule.VkPresentIdKHR_presentIds_04999, id, last);
  if (!findLink(info.pNext, VK_STRUCTURE_TYPE_PRESENT_ID_2_KHR)) return;
  const id2 = presentId2At(info, index);
  if (id2 && !device.has(Feature.presentId2)) reportFatal(Rule.VkPresentInfoKHR_pNext_10821, id2);
  if (id2 && !hasPresentWait2(swapchain.window.info)) {
    reportFatal(Rule.VkPresentInfoKHR_presentId2Supported_10822, id2);
  }
  if (id2 && id2 <= last) reportFatal(Rule.VkPresentId2KHR_presentIds_10819, id2, last);
  if (!(swapchain.flags & VK_SWAPCHAIN_CREATE_PRESENT_ID_2_BIT_KHR)) {
    reportFatal(Rule.VkPresentId2KHR_None_10820, swapchain.handle);
  }
}

/** Such a present is legal, but can only fail. A program that asked for the layer hears what the layer would say. */
function checkHasTimingQueue(swapchain: Swapchain, stages: u32): void {
  if (!scopeInstance().hasLayer || swapchain.timingLog && swapchain.timingLog.capacity) return;
  reportAs(RuleClass.LayerError, Rule.UNASSIGNED_VkPresentTimingInfoEXT_presentStageQueries, stages);
}

function checkTiming(device: Device, info: VkPresentInfoKHR, index: u32): void {
  const swapchain = swapchainAt(info, index);
  if (!findLink(info.pNext, VK_STRUCTURE_TYPE_PRESENT_TIMINGS_INFO_EXT)) return;
  if (!(swapchain.flags & VK_SWAPCHAIN_CREATE_PRESENT_TIMING_BIT_EXT)) {
    reportFatal(Rule.VkPresentTimingsInfoEXT_pSwapchains_12234, swapchain.handle);
  }
  const timing = timingAt(info, index);
  if (!timing) return;
  if (WHOLE_DEVICE && timing.presentStageQueries) checkHasTimingQueue(swapchain, timing.presentStageQueries);
  const domain = timing.timeDomainId;
  if (domain != TimeDomain.StageLocal && domain != TimeDomain.Monotonic) {
    reportFatal(Rule.VkPresentTimingInfoEXT_timeDomainId_12400, domain);
  }
  const target = timing.targetTime;
  if (!target) return;
  if (!isFifoMode(modeAt(info, index))) {
    reportFatal(Rule.VkPresentTimingsInfoEXT_pSwapchains_12235, target, <u32> modeAt(info, index));
    if (isStopped()) return;
  }
  const isRelative = timing.flags & VK_PRESENT_TIMING_INFO_PRESENT_AT_RELATIVE_TIME_BIT_EXT;
  const feature = isRelative ? Feature.presentAtRelativeTime : Feature.presentAtAbsoluteTime;
  if (!device.has(feature) || !swapchain.window.info.supportsPresentTiming) {
    reportFatal(
      isRelative ? Rule.VkPresentTimingInfoEXT_targetTime_12237 : Rule.VkPresentTimingInfoEXT_targetTime_12236,
      target,
    );
  }
  if (domain == TimeDomain.StageLocal && popcnt(timing.targetTimeDomainPresentStage) != 1) {
    reportFatal(Rule.VkPresentTimingInfoEXT_timeDomainId_12238, timing.targetTimeDomainPresentStage);
  }
}

function checkMaintenance(info: VkPresentInfoKHR, index: u32): void {
  const modes = swapchainAt(info, index).switchableModes;
  if (modeSwitchAt(info, index) && !(modes & modeBit(modeAt(info, index)))) {
    reportFatal(Rule.VkSwapchainPresentModeInfoKHR_pPresentModes_07761, <u32> modeAt(info, index));
  }
  const fence = fenceAt(info, index);
  if (!fence) return;
  const pendingRule = Rule.VkSwapchainPresentFenceInfoKHR_pFences_07759;
  checkFenceIsFree(fence, Rule.VkSwapchainPresentFenceInfoKHR_pFences_07758, pendingRule);
  for (let i: u32 = 0; i < index; i++) {
    if (fenceAt(info, i) != fence) continue;
    reportFatal(pendingRule, fence.handle);
    break;
  }
}

/** One physical device has a presentation engine, and it can show the images of all. */
function checkDeviceMask(device: Device, mode: u32, mask: u32): void {
  const local: u32 = 1 << device.presentingIndex;
  const shown = device.fullMask;
  if (mode == VK_DEVICE_GROUP_PRESENT_MODE_LOCAL_BIT_KHR && !isOneOf(mask, local)) {
    reportFatal(Rule.VkDeviceGroupPresentInfoKHR_mode_01298, mask, local);
  } else if (mode == VK_DEVICE_GROUP_PRESENT_MODE_REMOTE_BIT_KHR && !isOneOf(mask, shown)) {
    reportFatal(Rule.VkDeviceGroupPresentInfoKHR_mode_01299, mask, shown);
  } else if (mode == VK_DEVICE_GROUP_PRESENT_MODE_SUM_BIT_KHR && mask & ~shown) {
    reportFatal(Rule.VkDeviceGroupPresentInfoKHR_mode_01300, mask, shown);
  } else if (mode == VK_DEVICE_GROUP_PRESENT_MODE_LOCAL_MULTI_DEVICE_BIT_KHR && mask & ~local) {
    reportFatal(Rule.VkDeviceGroupPresentInfoKHR_mode_01301, mask, local);
  }
}

function checkGroup(device: Device, info: VkPresentInfoKHR, index: u32): void {
  const group = findNext<VkDeviceGroupPresentInfoKHR>(info.pNext, VK_STRUCTURE_TYPE_DEVICE_GROUP_PRESENT_INFO_KHR);
  if (!group) return;
  const swapchain = swapchainAt(info, index);
  if (!index && group.swapchainCount) {
    checkEqual(group.swapchainCount, info.swapchainCount, Rule.VkDeviceGroupPresentInfoKHR_swapchainCount_01297);
  }
  if (!isOneOf(group.mode, swapchain.groupModes)) {
    reportFatal(Rule.VkDeviceGroupPresentInfoKHR_mode_01303, group.mode, swapchain.groupModes);
  }
  if (index >= group.swapchainCount) return;
  const mask = u32At(group.pDeviceMasks, index);
  const imageIndex = u32At(info.pImageIndices, index);
  checkDeviceMask(device, group.mode, mask);
  if (!swapchain.isAcquired(imageIndex)) return;
  checkEqual(mask, swapchain.slotAt(imageIndex).deviceMask, Rule.VkDeviceGroupPresentInfoKHR_pDeviceMasks_01302);
}

export function checkPresentChain(device: Device, info: VkPresentInfoKHR): void {
  const fenceType = VK_STRUCTURE_TYPE_SWAPCHAIN_PRESENT_FENCE_INFO_KHR;
  checkCount(info, VK_STRUCTURE_TYPE_PRESENT_REGIONS_KHR, Rule.VkPresentRegionsKHR_swapchainCount_01260);
  checkCount(info, VK_STRUCTURE_TYPE_PRESENT_TIMES_INFO_GOOGLE, Rule.VkPresentTimesInfoGOOGLE_swapchainCount_01247);
  checkCount(info, VK_STRUCTURE_TYPE_PRESENT_TIMINGS_INFO_EXT, Rule.VkPresentTimingsInfoEXT_swapchainCount_12233);
  checkCount(info, VK_STRUCTURE_TYPE_PRESENT_ID_KHR, Rule.VkPresentIdKHR_swapchainCount_04998);
  checkCount(info, VK_STRUCTURE_TYPE_PRESENT_ID_2_KHR, Rule.VkPresentId2KHR_swapchainCount_10818);
  checkCount(info, fenceType, Rule.VkSwapchainPresentFenceInfoKHR_swapchainCount_07757);
  const modeType = VK_STRUCTURE_TYPE_SWAPCHAIN_PRESENT_MODE_INFO_KHR;
  checkCount(info, modeType, Rule.VkSwapchainPresentModeInfoKHR_swapchainCount_07760);
  if (findLink(info.pNext, fenceType) && !device.has(Feature.swapchainMaintenance1)) {
    reportFatal(Rule.VkPresentInfoKHR_swapchainMaintenance1_10158, 0);
  }
  if (isStopped()) return;
  for (let i: u32 = 0; visitStruct(i, info.swapchainCount); i++) {
    checkRectangles(info, i);
    checkIds(device, info, i);
    checkTiming(device, info, i);
    checkMaintenance(info, i);
    checkGroup(device, info, i);
  }
}
