// The rules of vkQueueSubmit, with those that command buffers can only be held to once their order is known.
import { findNext } from "../base/chain";
import { find, findAny, Kind } from "../base/handles";
import { u32At } from "../base/pointers";
import { reportLimit, reportValue } from "../base/report";
import {
  VK_COMMAND_BUFFER_USAGE_SIMULTANEOUS_USE_BIT,
  VK_COMMAND_POOL_CREATE_PROTECTED_BIT,
  VK_DEVICE_QUEUE_CREATE_PROTECTED_BIT,
  VK_IMAGE_LAYOUT_UNDEFINED,
  VK_PIPELINE_STAGE_HOST_BIT,
  VK_STRUCTURE_TYPE_PROTECTED_SUBMIT_INFO,
} from "../generated/constants";
import { Rule } from "../generated/rules";
import { VkProtectedSubmitInfo, VkSubmitInfo } from "../generated/structs";
import { Queue } from "../queue/queue";
import { batchAt, commandBufferAt, semaphoreAt } from "../queue/submit";
import { Semaphore } from "../queue/sync";
import { Action, CommandBuffer, Recorded, RecordingState } from "../resources/command_buffer";
import { transition } from "../resources/execute";
import { Image } from "../resources/image";
import { visitElement, visitStruct } from "./parameters";
import { checkStages, MISSING_STAGES } from "./stages";
import { beginTrial, isWaitSubmitted, trialSerial, trySignal, tryWait } from "./trial";

/** Debug labels that will be open on the queue at this point of the trial. */
let openLabelCount: i32 = 0;



function tryCommandBuffer(commandBuffer: CommandBuffer, queue: Queue, isProtected: bool): void {
  const handle = commandBuffer.handle;
  const isRepeated = commandBuffer.trialSerial == trialSerial;
  commandBuffer.trialSerial = trialSerial;
  if (!(commandBuffer.usage & VK_COMMAND_BUFFER_USAGE_SIMULTANEOUS_USE_BIT)) {
    if (isRepeated) reportSurvivable(Rule.vkQueueSubmit_pCommandBuffers_00071_twice, handle);
    else checkUnused(commandBuffer, Rule.vkQueueSubmit_pCommandBuffers_00071);
  }
  const dead = firstDeadUse(commandBuffer);
  if (dead) reportSurvivable(Rule.vkQueueSubmit_pCommandBuffers_00070_destroyed, handle, dead);
  else if (commandBuffer.state != RecordingState.Executable) {
    reportSurvivable(Rule.vkQueueSubmit_pCommandBuffers_00070, handle);
  } else checkRecordedImages(commandBuffer, queue);
  if (commandBuffer.isSecondary) reportValue(Rule.VkSubmitInfo_pCommandBuffers_00075, handle);
  const pool = commandBuffer.pool;
  if (pool.family != queue.family) reportSurvivable(Rule.vkQueueSubmit_pCommandBuffers_00074, handle, queue.family);
  if (((pool.flags & VK_COMMAND_POOL_CREATE_PROTECTED_BIT) != 0) != isProtected) {
    reportValue(isProtected ? Rule.VkSubmitInfo_pNext_04148 : Rule.VkSubmitInfo_pNext_04120, handle);
  }
  if (openLabelCount + commandBuffer.lowestLabelBalance < 0) {
    reportSurvivable(Rule.vkCmdEndDebugUtilsLabelEXT_commandBuffer_01912, handle);
  }
  openLabelCount += commandBuffer.labelBalance;
}

function checkWaitStages(stages: u32, queue: Queue): void {
  // The usual case, told apart without a call.
  if (stages && !queue.family && !(stages & (MISSING_STAGES | VK_PIPELINE_STAGE_HOST_BIT))) return;
  if (stages & VK_PIPELINE_STAGE_HOST_BIT) reportValue(Rule.VkSubmitInfo_pWaitDstStageMask_00078, stages);
  checkStages(stages, queue.family, Rule.VkSubmitInfo_pWaitDstStageMask_03937);
}

function tryBatch(batch: VkSubmitInfo, queue: Queue): void {
  const protection = findNext<VkProtectedSubmitInfo>(batch.pNext, VK_STRUCTURE_TYPE_PROTECTED_SUBMIT_INFO);
  const isProtected = protection ? protection.protectedSubmit != 0 : false;
  if (isProtected && !(queue.flags & VK_DEVICE_QUEUE_CREATE_PROTECTED_BIT)) {
    reportValue(Rule.vkQueueSubmit_queue_06448, queue.handle);
  }
  for (let i: u32 = 0; visitElement(i, batch.waitSemaphoreCount); i++) {
    const semaphore = semaphoreAt(batch.pWaitSemaphores, i);
    tryWait(semaphore, queue, Rule.vkQueueSubmit_pWaitSemaphores_03238, Rule.vkQueueSubmit_pWaitSemaphores_00068);
    checkWaitStages(u32At(batch.pWaitDstStageMask, i), queue);
  }
  for (let i: u32 = 0; visitElement(i, batch.commandBufferCount); i++) {
    tryCommandBuffer(commandBufferAt(batch, i), queue, isProtected);
  }
  for (let i: u32 = 0; visitElement(i, batch.signalSemaphoreCount); i++) {
    trySignal(semaphoreAt(batch.pSignalSemaphores, i), Rule.vkQueueSubmit_pSignalSemaphores_00067, Rule.vkQueueSubmit_pSignalSemaphores_00067_present);
  }
}

/** Checks batches whose implicit checks left them readable. */
export function checkSubmitRules(queue: Queue, count: u32, pSubmits: usize): void {
  beginTrial();
  openLabelCount = queue.openLabelCount;
  for (let i: u32 = 0; visitStruct(i, count); i++) tryBatch(batchAt(pSubmits, i), queue);
}
