// Turns valid submissions into queue operations.
import { resolve } from "../base/handles";
import { addressOf, structAt, u32At, u64At } from "../base/pointers";
import { NEVER, nowNs, workStallEndNs } from "../base/time";
import { VkSubmitInfo } from "../generated/structs";
import { CommandBuffer } from "../resources/command_buffer";
import { commitPixels, startCommandBuffer } from "../resources/execute";
import { issue } from "./lane";
import { Lane, Queue, Step } from "./queue";
import { Fence, Semaphore } from "./sync";

/** How long the work of each vkQueueSubmit takes; NEVER if the host says when it is done. */
let gpuTimeNs: u64 = 0;

export function setGpuTime(durationNs: u64): void {
  gpuTimeNs = durationNs;
}

export function batchAt(pSubmits: usize, index: u32): VkSubmitInfo {
  return structAt<VkSubmitInfo>(pSubmits, index, VkSubmitInfo.SIZE);
}

export function commandBufferAt(batch: VkSubmitInfo, index: u32): CommandBuffer {
  return resolve<CommandBuffer>(u32At(batch.pCommandBuffers, index));
}

export function semaphoreAt(array: usize, index: u32): Semaphore {
  return resolve<Semaphore>(u64At(array, index));
}

export function issueWait(lane: Lane, semaphore: Semaphore): void {
  semaphore.lastWaiter = lane.queue;
  lane.expectedNs = max(lane.expectedNs, semaphore.expectedNs);
  issue(lane, Step.Wait, addressOf(semaphore), ++semaphore.waitsIssued);
}

export function issueFence(lane: Lane, fence: Fence): void {
  fence.isPending = true;
  issue(lane, Step.SignalFence, addressOf(fence), 0);
}

export function operationCount(batch: VkSubmitInfo): u32 {
  return batch.waitSemaphoreCount + 1 + batch.commandBufferCount + batch.signalSemaphoreCount;
}

/** Commits the pixels that the batch will touch, so that it cannot run out of memory later. */
export function commitBatch(batch: VkSubmitInfo): bool {
  for (let i: u32 = 0; i < batch.commandBufferCount; i++) if (!commitPixels(commandBufferAt(batch, i))) return false;
  return true;
}

/** The GPU time of a submission falls to its last batch. */
export function submitBatch(queue: Queue, batch: VkSubmitInfo, isLast: bool): void {
  const lane = queue.work;
  let swapchainId: u32 = 0;
  for (let i: u32 = 0; i < batch.waitSemaphoreCount; i++) {
    const semaphore = semaphoreAt(batch.pWaitSemaphores, i);
    if (semaphore.acquiredFrom) swapchainId = semaphore.acquiredFrom;
    issueWait(lane, semaphore);
  }
  queue.device.submittedNs = nowNs;
  if (isLast && (gpuTimeNs || nowNs < workStallEndNs)) {
    const knownNs: u64 = gpuTimeNs == NEVER ? 0 : gpuTimeNs;
    lane.expectedNs = max(lane.expectedNs, nowNs) + knownNs;
    queue.device.gpuNs += knownNs;
    issue(lane, Step.Run, swapchainId, gpuTimeNs);
  }
  for (let i: u32 = 0; i < batch.commandBufferCount; i++) {
    const commandBuffer = commandBufferAt(batch, i);
    startCommandBuffer(commandBuffer);
    queue.openLabelCount += commandBuffer.labelBalance;
    issue(lane, Step.Execute, addressOf(commandBuffer), 0);
  }
  for (let i: u32 = 0; i < batch.signalSemaphoreCount; i++) {
    const semaphore = semaphoreAt(batch.pSignalSemaphores, i);
    semaphore.signalsIssued++;
    semaphore.acquiredFrom = 0;
    semaphore.presentOrder = 0;
    semaphore.expectedNs = lane.expectedNs;
    issue(lane, Step.Signal, addressOf(semaphore), 0);
  }
}
