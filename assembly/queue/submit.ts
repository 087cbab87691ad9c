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

/** A wait that no signal answers, which is a mistake, is left out. */
export function issueWait(lane: Lane, semaphore: Semaphore): void {
  const queue = lane.queue;
  markUsed(semaphore, queue);
  semaphore.lastWaiter = queue;
  if (!semaphore.willBeSignaled) return;
  queue.progress = mergeProgress(queue.progress, semaphore.progress);
  noteAwaited(semaphore);
  lane.expectedNs = max(lane.expectedNs, semaphore.expectedNs);
  issue(lane, Step.Wait, semaphore.handle, ++semaphore.waitsIssued);
}

function issueSignal(lane: Lane, semaphore: Semaphore): void {
  markUsed(semaphore, lane.queue);
  semaphore.issueSignal(lane.queue.progress, lane.expectedNs);
  issue(lane, Step.Signal, semaphore.handle, 0);
}

export function issueFence(lane: Lane, fence: Fence): void {
  fence.reset();
  fence.isBusy = true;
  fence.progress = lane.queue.progress;
  markUsed(fence, lane.queue);
  issue(lane, Step.SignalFence, fence.handle, fence.ticket);
}

function issueCommands(queue: Queue, commandBuffer: CommandBuffer): void {
  markUsed(commandBuffer, queue);
  markUsed(commandBuffer.pool, queue);
  for (let i: u32 = 0; i < commandBuffer.useCount; i++) {
    const object = changetype<DeviceChild>(findAny(u64At(commandBuffer.uses, i)));
    if (object) markUsed(object, queue);
  }
  startCommandBuffer(commandBuffer);
  queue.openLabelCount += commandBuffer.labelBalance;
  issue(queue.work, Step.Execute, commandBuffer.handle, commandBuffer.recordingId);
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
  let swapchain: u64 = 0;
  beginOperation(queue);
  for (let i: u32 = 0; i < batch.waitSemaphoreCount; i++) {
    const semaphore = semaphoreAt(batch.pWaitSemaphores, i);
    if (semaphore.acquiredFrom) swapchain = semaphore.acquiredFrom;
    issueWait(lane, semaphore);
  }
  // A host that owns the pixels has no command buffers: to wait for an acquire is to draw to its image.
  if (hostOwnsPixels && findAny(swapchain)) markUsed(resolve<DeviceChild>(swapchain), queue);
  queue.device.submittedNs = nowNs;
  if (isLast && (gpuTimeNs || nowNs < workStallEndNs)) {
    const knownNs: u64 = gpuTimeNs == NEVER ? 0 : gpuTimeNs;
    lane.expectedNs = max(lane.expectedNs, nowNs) + knownNs;
    queue.device.gpuNs += knownNs;
    issue(lane, Step.Run, swapchain, gpuTimeNs);
  }
  for (let i: u32 = 0; i < batch.commandBufferCount; i++) issueCommands(queue, commandBufferAt(batch, i));
  for (let i: u32 = 0; i < batch.signalSemaphoreCount; i++) issueSignal(lane, semaphoreAt(batch.pSignalSemaphores, i));
}
