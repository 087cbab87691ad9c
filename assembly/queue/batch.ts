// Reads one batch of a submission whose pointers are known to be good: a VkSubmitInfo, or a VkSubmitInfo2.
import { command } from "../base/call";
import { findNext } from "../base/chain";
import { resolve } from "../base/handles";
import { structAt, u32At, u64At } from "../base/pointers";
import { WHOLE_DEVICE } from "../generated/build";
import { Command } from "../generated/commands";
import {
  VK_PIPELINE_STAGE_ALL_COMMANDS_BIT,
  VK_STRUCTURE_TYPE_PROTECTED_SUBMIT_INFO,
  VK_STRUCTURE_TYPE_TIMELINE_SEMAPHORE_SUBMIT_INFO,
  VK_SUBMIT_PROTECTED_BIT,
} from "../generated/constants";
import {
  VkCommandBufferSubmitInfo,
  VkProtectedSubmitInfo,
  VkSemaphoreSubmitInfo,
  VkSubmitInfo,
  VkSubmitInfo2,
  VkTimelineSemaphoreSubmitInfo,
} from "../generated/structs";
import { CommandBuffer } from "../resources/command_buffer";
import { Semaphore } from "./sync";

/** Whether the call in progress is vkQueueSubmit2. */
export function isSecondForm(): bool {
  return WHOLE_DEVICE && command == Command.vkQueueSubmit2;
}

export function batchAt(pSubmits: usize, index: u32): usize {
  return pSubmits + index * (isSecondForm() ? VkSubmitInfo2.SIZE : VkSubmitInfo.SIZE);
}

function firstForm(batch: usize): VkSubmitInfo {
  return changetype<VkSubmitInfo>(batch);
}

function secondForm(batch: usize): VkSubmitInfo2 {
  return changetype<VkSubmitInfo2>(batch);
}

function waitInfoAt(batch: usize, index: u32): VkSemaphoreSubmitInfo {
  return structAt<VkSemaphoreSubmitInfo>(secondForm(batch).pWaitSemaphoreInfos, index, VkSemaphoreSubmitInfo.SIZE);
}

function signalInfoAt(batch: usize, index: u32): VkSemaphoreSubmitInfo {
  return structAt<VkSemaphoreSubmitInfo>(secondForm(batch).pSignalSemaphoreInfos, index, VkSemaphoreSubmitInfo.SIZE);
}

export function semaphoreAt(array: usize, index: u32): Semaphore {
  return resolve<Semaphore>(u64At(array, index));
}

/** The timeline values of a VkSubmitInfo, or null. */
export function valuesOf(batch: usize): VkTimelineSemaphoreSubmitInfo {
  return findNext<VkTimelineSemaphoreSubmitInfo>(
    firstForm(batch).pNext,
    VK_STRUCTURE_TYPE_TIMELINE_SEMAPHORE_SUBMIT_INFO,
  );
}

export function waitCountOf(batch: usize): u32 {
  return isSecondForm() ? secondForm(batch).waitSemaphoreInfoCount : firstForm(batch).waitSemaphoreCount;
}

export function waitedAt(batch: usize, index: u32): Semaphore {
  if (isSecondForm()) return resolve<Semaphore>(waitInfoAt(batch, index).semaphore);
  return semaphoreAt(firstForm(batch).pWaitSemaphores, index);
}

/** Only for a timeline. */
export function waitValueAt(batch: usize, index: u32): u64 {
  return isSecondForm() ? waitInfoAt(batch, index).value : u64At(valuesOf(batch).pWaitSemaphoreValues, index);
}

export function waitStagesAt(batch: usize, index: u32): u64 {
  return isSecondForm() ? waitInfoAt(batch, index).stageMask : <u64> u32At(firstForm(batch).pWaitDstStageMask, index);
}

export function commandBufferCountOf(batch: usize): u32 {
  return isSecondForm() ? secondForm(batch).commandBufferInfoCount : firstForm(batch).commandBufferCount;
}

export function commandBufferAt(batch: usize, index: u32): CommandBuffer {
  if (!isSecondForm()) return resolve<CommandBuffer>(u32At(firstForm(batch).pCommandBuffers, index));
  const infos = secondForm(batch).pCommandBufferInfos;
  return resolve<CommandBuffer>(
    structAt<VkCommandBufferSubmitInfo>(infos, index, VkCommandBufferSubmitInfo.SIZE).commandBuffer,
  );
}

export function signalCountOf(batch: usize): u32 {
  return isSecondForm() ? secondForm(batch).signalSemaphoreInfoCount : firstForm(batch).signalSemaphoreCount;
}

export function signaledAt(batch: usize, index: u32): Semaphore {
  if (isSecondForm()) return resolve<Semaphore>(signalInfoAt(batch, index).semaphore);
  return semaphoreAt(firstForm(batch).pSignalSemaphores, index);
}

/** Only for a timeline. */
export function signalValueAt(batch: usize, index: u32): u64 {
  return isSecondForm() ? signalInfoAt(batch, index).value : u64At(valuesOf(batch).pSignalSemaphoreValues, index);
}

export function signalStagesAt(batch: usize, index: u32): u64 {
  return isSecondForm() ? signalInfoAt(batch, index).stageMask : <u64> VK_PIPELINE_STAGE_ALL_COMMANDS_BIT;
}

export function isProtectedBatch(batch: usize): bool {
  if (isSecondForm()) return (secondForm(batch).flags & VK_SUBMIT_PROTECTED_BIT) != 0;
  const info = findNext<VkProtectedSubmitInfo>(firstForm(batch).pNext, VK_STRUCTURE_TYPE_PROTECTED_SUBMIT_INFO);
  return info ? info.protectedSubmit != 0 : false;
}
