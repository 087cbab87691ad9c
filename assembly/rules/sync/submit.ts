// The rules of vkQueueSubmit and vkQueueSubmit2, which are the same under different numbers.
import { isReadable, isValid } from "../../base/call";
import { RuleClass } from "../../base/policy";
import { reportFatal, reportRefusable } from "../../base/report";
import { familyFlags } from "../../device/capabilities";
import { WHOLE_DEVICE } from "../../generated/build";
import {
  VK_COMMAND_BUFFER_USAGE_SIMULTANEOUS_USE_BIT,
  VK_COMMAND_POOL_CREATE_PROTECTED_BIT,
  VK_DEVICE_QUEUE_CREATE_PROTECTED_BIT,
  VK_PIPELINE_STAGE_HOST_BIT,
  VK_QUEUE_SPARSE_BINDING_BIT,
} from "../../generated/constants";
import { Feature } from "../../generated/features";
import { Rule } from "../../generated/rules";
import {
  batchAt,
  commandBufferAt,
  commandBufferCountOf,
  isProtectedBatch,
  isSecondForm,
  signalCountOf,
  signaledAt,
  signalStagesAt,
  waitCountOf,
  waitedAt,
  waitStagesAt,
  waitValueAt,
} from "../../queue/batch";
import { Queue } from "../../queue/queue";
import { Fence } from "../../queue/sync";
import { asTimeline, hangsOnMissingValue, isValueComing } from "../../queue/timeline";
import { CommandBuffer, RecordingState } from "../../resources/command_buffer";
import { firstDeadUse } from "../../resources/uses";
import { checkBatchDevices } from "../device/device_masks";
import { visitReadable, visitStruct } from "../parameters";
import { checkUnused } from "./pending";
import { checkRecordedImages } from "../recording/recorded_images";
import { checkFamilyHasStages, checkStageFeatures, checkStages, FEATURE_STAGES } from "../recording/stages";
import { checkFenceIsFree } from "./sync";
import { checkTimelineValues, tryValueSignal } from "./timeline";
import { beginTrial, trialSerial, trySignal, tryWait } from "./trial";

/** Debug labels that will be open on the queue at this point of the trial. */
let openLabelCount: i32 = 0;
/** Whether the queue waits, at this point of the trial, for a timeline value whose signal has not been submitted. */
let waitsEarly: bool = false;

function byForm(firstRule: Rule, secondRule: Rule): Rule {
  return isSecondForm() ? secondRule : firstRule;
}

function checkExecutable(commandBuffer: CommandBuffer, queue: Queue): void {
  const dead = firstDeadUse(commandBuffer);
  if (dead) {
    const rule = byForm(
      Rule.vkQueueSubmit_pCommandBuffers_00070_destroyed,
      Rule.vkQueueSubmit2_commandBuffer_03874_destroyed,
    );
    reportRefusable(rule, commandBuffer.handle, dead);
  } else if (commandBuffer.state != RecordingState.Executable) {
    reportRefusable(
      byForm(Rule.vkQueueSubmit_pCommandBuffers_00070, Rule.vkQueueSubmit2_commandBuffer_03874),
      commandBuffer.handle,
    );
  } else checkRecordedImages(commandBuffer, queue, waitsEarly && queue.device.queueCount > 1);
}

function tryCommandBuffer(commandBuffer: CommandBuffer, queue: Queue, isProtected: bool): void {
  const handle = commandBuffer.handle;
  if (!(commandBuffer.usage & VK_COMMAND_BUFFER_USAGE_SIMULTANEOUS_USE_BIT)) {
    if (commandBuffer.trialSerial == trialSerial) {
      reportRefusable(
        byForm(Rule.vkQueueSubmit_pCommandBuffers_00071_twice, Rule.vkQueueSubmit2_commandBuffer_03875_twice),
        handle,
      );
    } else {
      const rule = byForm(Rule.vkQueueSubmit_pCommandBuffers_00071, Rule.vkQueueSubmit2_commandBuffer_03875);
      checkUnused(commandBuffer, rule);
    }
  }
  commandBuffer.trialSerial = trialSerial;
  checkExecutable(commandBuffer, queue);
  if (commandBuffer.isSecondary) {
    reportFatal(
      byForm(Rule.VkSubmitInfo_pCommandBuffers_00075, Rule.VkCommandBufferSubmitInfo_commandBuffer_03890),
      handle,
    );
  }
  const pool = commandBuffer.pool;
  if (pool.family != queue.family) {
    reportRefusable(
      byForm(Rule.vkQueueSubmit_pCommandBuffers_00074, Rule.vkQueueSubmit2_commandBuffer_03878),
      handle,
      queue.family,
    );
  }
  if (((pool.flags & VK_COMMAND_POOL_CREATE_PROTECTED_BIT) != 0) != isProtected) {
    const rule = isProtected
      ? byForm(Rule.VkSubmitInfo_pNext_04148, Rule.VkSubmitInfo2_flags_03886)
      : byForm(Rule.VkSubmitInfo_pNext_04120, Rule.VkSubmitInfo2_flags_03887);
    reportFatal(rule, handle);
  }
  if (openLabelCount + commandBuffer.lowestLabelBalance < 0) {
    reportRefusable(Rule.vkCmdEndDebugUtilsLabelEXT_commandBuffer_01912, handle);
  }
  openLabelCount += commandBuffer.labelBalance;
}

function checkWaitStages(stages: u32, queue: Queue): void {
  // The usual case, told apart without a call.
  if (stages && !(queue.family | stages & (FEATURE_STAGES | VK_PIPELINE_STAGE_HOST_BIT))) return;
  if (stages & VK_PIPELINE_STAGE_HOST_BIT) reportFatal(Rule.VkSubmitInfo_pWaitDstStageMask_00078, stages);
  checkStages(stages, queue.family, Rule.VkSubmitInfo_pWaitDstStageMask_03937, RuleClass.Refusable);
}

function checkSemaphoreStages(stages: u64, queue: Queue, familyRule: Rule): void {
  if (!(queue.family | stages & FEATURE_STAGES)) return;
  checkFamilyHasStages(stages, queue.family, familyRule);
  checkStageFeatures(stages, Rule.VkSemaphoreSubmitInfo_stageMask_03929);
}

function tryWaitAt(batch: usize, index: u32, queue: Queue): void {
  if (!isSecondForm()) checkWaitStages(<u32> waitStagesAt(batch, index), queue);
  else checkSemaphoreStages(waitStagesAt(batch, index), queue, Rule.vkQueueSubmit2_stageMask_03870);
  const semaphore = waitedAt(batch, index);
  if (asTimeline(semaphore)) return;
  tryWait(
    semaphore,
    queue,
    byForm(Rule.vkQueueSubmit_pWaitSemaphores_03238, Rule.vkQueueSubmit2_semaphore_03873),
    byForm(Rule.vkQueueSubmit_pWaitSemaphores_00068, Rule.vkQueueSubmit2_semaphore_03871),
  );
}

function trySignalAt(batch: usize, index: u32, queue: Queue): void {
  if (isSecondForm()) checkSemaphoreStages(signalStagesAt(batch, index), queue, Rule.vkQueueSubmit2_stageMask_03869);
  const semaphore = signaledAt(batch, index);
  if (asTimeline(semaphore)) return tryValueSignal(batch, index, waitsEarly);
  trySignal(
    semaphore,
    byForm(Rule.vkQueueSubmit_pSignalSemaphores_00067, Rule.vkQueueSubmit2_semaphore_03868),
    byForm(Rule.vkQueueSubmit_pSignalSemaphores_00067_present, Rule.vkQueueSubmit2_semaphore_03868_present),
  );
}

function hasEarlyWait(batch: usize): bool {
  for (let i: u32 = 0; i < waitCountOf(batch); i++) {
    const timeline = asTimeline(waitedAt(batch, i));
    if (!timeline || isValueComing(timeline, waitValueAt(batch, i))) continue;
    if (timeline.trialSerial != trialSerial || timeline.trialValue < waitValueAt(batch, i)) return true;
  }
  return false;
}

function tryBatch(batch: usize, queue: Queue): void {
  const isProtected = isProtectedBatch(batch);
  if (isProtected && !(queue.flags & VK_DEVICE_QUEUE_CREATE_PROTECTED_BIT)) {
    reportFatal(byForm(Rule.vkQueueSubmit_queue_06448, Rule.vkQueueSubmit2_queue_06447), queue.handle);
  }
  if (WHOLE_DEVICE) checkBatchDevices(batch);
  const hasTimelines = queue.device.hasTimelines;
  if (hasTimelines && !isSecondForm()) {
    checkTimelineValues(batch);
    if (!isReadable()) return;
  }
  for (let i: u32 = 0, count = waitCountOf(batch); visitReadable(i, count); i++) tryWaitAt(batch, i, queue);
  if (hasTimelines && isValid() && hasEarlyWait(batch)) waitsEarly = true;
  for (let i: u32 = 0, count = commandBufferCountOf(batch); visitReadable(i, count); i++) {
    tryCommandBuffer(commandBufferAt(batch, i), queue, isProtected);
  }
  for (let i: u32 = 0, count = signalCountOf(batch); visitReadable(i, count); i++) trySignalAt(batch, i, queue);
}

/** Checks a submission whose implicit checks left it readable. The fence may be null. */
export function checkSubmitRules(queue: Queue, count: u32, pSubmits: usize, fence: Fence): void {
  if (isSecondForm() && !queue.device.has(Feature.synchronization2)) {
    reportRefusable(Rule.vkQueueSubmit2_synchronization2_03866, queue.handle);
  }
  if (fence) {
    checkFenceIsFree(
      fence,
      byForm(Rule.vkQueueSubmit_fence_00063, Rule.vkQueueSubmit2_fence_04894),
      byForm(Rule.vkQueueSubmit_fence_00064, Rule.vkQueueSubmit2_fence_04895),
    );
  }
  beginTrial();
  openLabelCount = queue.openLabelCount;
  waitsEarly = queue.device.hasTimelines && hangsOnMissingValue(queue.device, queue.progress);
  for (let i: u32 = 0; visitStruct(i, count); i++) tryBatch(batchAt(pSubmits, i), queue);
}

export function checkSparseQueue(queue: Queue): void {
  if (!(familyFlags(queue.family) & VK_QUEUE_SPARSE_BINDING_BIT)) {
    reportFatal(Rule.vkQueueBindSparse_queuetype, queue.handle);
  }
}
