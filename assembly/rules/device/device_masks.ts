// The rules on device masks, which name some of the physical devices of a device group.
import { target } from "../../base/call";
import { findNext } from "../../base/chain";
import { structAt, u32At } from "../../base/pointers";
import { reportSurvivable } from "../../base/report";
import { scopeDevice } from "../../device/device";
import {
  VK_MEMORY_ALLOCATE_DEVICE_MASK_BIT,
  VK_STRUCTURE_TYPE_DEVICE_GROUP_COMMAND_BUFFER_BEGIN_INFO,
  VK_STRUCTURE_TYPE_DEVICE_GROUP_SUBMIT_INFO,
  VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_FLAGS_INFO,
} from "../../generated/constants";
import { Rule } from "../../generated/rules";
import {
  VkCommandBufferSubmitInfo,
  VkDeviceGroupCommandBufferBeginInfo,
  VkDeviceGroupSubmitInfo,
  VkMemoryAllocateFlagsInfo,
  VkSemaphoreSubmitInfo,
  VkSubmitInfo,
  VkSubmitInfo2,
} from "../../generated/structs";
import { isSecondForm } from "../../queue/batch";
import { CommandBuffer } from "../../resources/command_buffer";
import { continuesInstance, instanceGroupOf } from "../../resources/passes/instance";
import { visitReadable } from "../parameters";

function checkWithin(mask: u32, allowed: u32, rule: Rule): void {
  if (mask & ~allowed) reportSurvivable(rule, mask, allowed);
}

/** The rule that the mask is not empty is numbered after `rule`. */
function checkMask(mask: u32, rule: Rule): void {
  checkWithin(mask, scopeDevice().fullMask, rule);
  if (!mask) reportSurvivable(rule + 1, 0);
}

export function checkAllocationDevices(pNext: usize): void {
  const info = findNext<VkMemoryAllocateFlagsInfo>(pNext, VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_FLAGS_INFO);
  if (info && info.flags & VK_MEMORY_ALLOCATE_DEVICE_MASK_BIT) {
    checkMask(info.deviceMask, Rule.VkMemoryAllocateFlagsInfo_deviceMask_00675);
  }
}

/** Returns the mask that a command buffer with this chain begins with. */
export function checkInitialDevices(pNext: usize): u32 {
  const info = findNext<VkDeviceGroupCommandBufferBeginInfo>(
    pNext,
    VK_STRUCTURE_TYPE_DEVICE_GROUP_COMMAND_BUFFER_BEGIN_INFO,
  );
  if (!info) return scopeDevice().fullMask;
  checkMask(info.deviceMask, Rule.VkDeviceGroupCommandBufferBeginInfo_deviceMask_00106);
  return info.deviceMask;
}

export function checkInstanceDevices(pNext: usize): void {
  const info = instanceGroupOf(pNext);
  if (!info) return;
  checkMask(info.deviceMask, Rule.VkDeviceGroupRenderPassBeginInfo_deviceMask_00905);
  checkWithin(
    info.deviceMask,
    target<CommandBuffer>().initialDevices,
    Rule.VkDeviceGroupRenderPassBeginInfo_deviceMask_00907,
  );
  const count = scopeDevice().physicalDeviceCount;
  if (info.deviceRenderAreaCount && info.deviceRenderAreaCount != count) {
    reportSurvivable(
      Rule.VkDeviceGroupRenderPassBeginInfo_deviceRenderAreaCount_00908,
      info.deviceRenderAreaCount,
      count,
    );
  }
}

export function checkSetDeviceMask(mask: u32): void {
  const recorder = target<CommandBuffer>();
  checkMask(mask, Rule.vkCmdSetDeviceMask_deviceMask_00108);
  checkWithin(mask, recorder.initialDevices, Rule.vkCmdSetDeviceMask_deviceMask_00110);
  if (recorder.isInPass && !recorder.isPassBroken && !continuesInstance(recorder)) {
    checkWithin(mask, recorder.instanceDevices, Rule.vkCmdSetDeviceMask_deviceMask_00111);
  }
}

function checkIndex(index: u32, rule: Rule): void {
  const count = scopeDevice().physicalDeviceCount;
  if (index >= count) reportSurvivable(rule, index, count);
}

function checkCount(count: u32, expected: u32, rule: Rule): void {
  if (count != expected) reportSurvivable(rule, count, expected);
}

function checkGroupSubmission(info: VkSubmitInfo): void {
  const group = findNext<VkDeviceGroupSubmitInfo>(info.pNext, VK_STRUCTURE_TYPE_DEVICE_GROUP_SUBMIT_INFO);
  if (!group) return;
  checkCount(group.waitSemaphoreCount, info.waitSemaphoreCount, Rule.VkDeviceGroupSubmitInfo_waitSemaphoreCount_00082);
  checkCount(group.commandBufferCount, info.commandBufferCount, Rule.VkDeviceGroupSubmitInfo_commandBufferCount_00083);
  checkCount(
    group.signalSemaphoreCount,
    info.signalSemaphoreCount,
    Rule.VkDeviceGroupSubmitInfo_signalSemaphoreCount_00084,
  );
  const indexRule = Rule.VkDeviceGroupSubmitInfo_pWaitSemaphoreDeviceIndices_00085;
  for (let i: u32 = 0; i < group.waitSemaphoreCount; i++) {
    checkIndex(u32At(group.pWaitSemaphoreDeviceIndices, i), indexRule);
  }
  for (let i: u32 = 0; i < group.signalSemaphoreCount; i++) {
    checkIndex(u32At(group.pSignalSemaphoreDeviceIndices, i), indexRule);
  }
  const maskRule = Rule.VkDeviceGroupSubmitInfo_pCommandBufferDeviceMasks_00086;
  for (let i: u32 = 0; visitReadable(i, group.commandBufferCount); i++) {
    checkWithin(u32At(group.pCommandBufferDeviceMasks, i), scopeDevice().fullMask, maskRule);
  }
}

function checkSemaphoreDevices(count: u32, pInfos: usize): void {
  const rule = Rule.VkSemaphoreSubmitInfo_device_03888 + i32(scopeDevice().physicalDeviceCount > 1);
  for (let i: u32 = 0; i < count; i++) {
    checkIndex(structAt<VkSemaphoreSubmitInfo>(pInfos, i, VkSemaphoreSubmitInfo.SIZE).deviceIndex, rule);
  }
}

export function checkBatchDevices(batch: usize): void {
  if (!isSecondForm()) {
    if (changetype<VkSubmitInfo>(batch).pNext) checkGroupSubmission(changetype<VkSubmitInfo>(batch));
    return;
  }
  const info = changetype<VkSubmitInfo2>(batch);
  checkSemaphoreDevices(info.waitSemaphoreInfoCount, info.pWaitSemaphoreInfos);
  checkSemaphoreDevices(info.signalSemaphoreInfoCount, info.pSignalSemaphoreInfos);
  for (let i: u32 = 0; i < info.commandBufferInfoCount; i++) {
    const commands = structAt<VkCommandBufferSubmitInfo>(info.pCommandBufferInfos, i, VkCommandBufferSubmitInfo.SIZE);
    checkWithin(commands.deviceMask, scopeDevice().fullMask, Rule.VkCommandBufferSubmitInfo_deviceMask_03891);
  }
}
