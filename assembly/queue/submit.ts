// Turns valid submissions into queue operations.
import { findNext } from "../base/chain";
import { hostOwnsPixels } from "../base/configuration";
import { findAny, resolve } from "../base/handles";
import { countOf } from "../base/list";
import { addressOf, none, u64At } from "../base/pointers";
import { NEVER, nowNs, workStallEndNs } from "../base/time";
import { DeviceChild } from "../device/device";
import { WHOLE_DEVICE } from "../generated/build";
import {
  VK_ERROR_OUT_OF_DEVICE_MEMORY,
  VK_ERROR_OUT_OF_HOST_MEMORY,
  VK_STRUCTURE_TYPE_LATENCY_SUBMISSION_PRESENT_ID_NV,
  VK_SUCCESS,
} from "../generated/constants";
import { VkBaseInStructure, VkLatencySubmissionPresentIdNV } from "../generated/structs";
import { CommandBuffer } from "../resources/command_buffer";
import { commitPixels, startCommandBuffer } from "../resources/execute";
import { enterBatch, noteWait, signalScope } from "../resources/hazards/queue_order";
import {
  batchAt,
  commandBufferAt,
  commandBufferCountOf,
  signalCountOf,
  signaledAt,
  signalStagesAt,
  signalValueAt,
  waitCountOf,
  waitedAt,
  waitStagesAt,
  waitValueAt,
} from "./batch";
import { beginOperation, covers, markUsed, mergeProgress } from "./knowledge";
import { enqueue, execute, takeSignal, tryRun } from "./lane";
import { hasLatencyLogs, notePassage, Passage } from "./latency";
import { Lane, Queue, reserveOperations, Step } from "./queue";
import { Fence, noteAwaited, Semaphore } from "./sync";
import {
  addPoint,
  asTimeline,
  followValue,
  pointFor,
  reachValue,
  reserveEarlyWaits,
  reservePoints,
  Timeline,
  TimelinePoint,
} from "./timeline";

/** How long the work of each vkQueueSubmit takes; NEVER if the host says when it is done. */
let gpuTimeNs: u64 = 0;

export function setGpuTime(durationNs: u64): void {
  gpuTimeNs = durationNs;
}

function awaitSignal(lane: Lane, semaphore: Semaphore, value: u64): void {
  if (!lane.isIdle || !takeSignal(semaphore, value)) enqueue(lane, Step.Wait, semaphore.handle, value);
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
  awaitSignal(lane, semaphore, ++semaphore.waitsIssued);
}

function issueSignal(lane: Lane, semaphore: Semaphore): void {
  markUsed(semaphore, lane.queue);
  semaphore.issueSignal(lane.queue.progress, lane.expectedNs);
  if (lane.isIdle) semaphore.signal();
  else enqueue(lane, Step.Signal, semaphore.handle, 0);
}

export function issueFence(lane: Lane, fence: Fence): void {
  const queue = lane.queue;
  fence.reset();
  fence.isBusy = true;
  fence.progress = queue.progress;
  markUsed(fence, queue);
  if (lane.isIdle) fence.signal();
  else enqueue(lane, Step.SignalFence, fence.handle, fence.ticket);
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
  // The small build looks in its lanes for what the GPU is busy with.
  if (WHOLE_DEVICE && !commandBuffer.touchesPixels && !countOf(commandBuffer.effects)) return;
  if (queue.work.isIdle) execute(queue.work, commandBuffer);
  else enqueue(queue.work, Step.Execute, commandBuffer.handle, commandBuffer.recordingId);
}

function issueValueWait(lane: Lane, timeline: Timeline, value: u64): void {
  markUsed(timeline, lane.queue);
  followValue(timeline, value, lane);
  awaitSignal(lane, timeline, value);
}

function issueValueSignal(lane: Lane, timeline: Timeline, value: u64, accessScope: u64): void {
  markUsed(timeline, lane.queue);
  addPoint(timeline, value, lane, accessScope);
  if (lane.isIdle) reachValue(timeline, value);
  else enqueue(lane, Step.Signal, timeline.handle, value);
}

/** `count` is no less than the waits and signals of the call up to the end of this batch. */
function reserveTimelines(batch: usize, count: u32): bool {
  for (let i: u32 = 0; i < waitCountOf(batch); i++) {
    const timeline = asTimeline(waitedAt(batch, i));
    if (timeline && !reserveEarlyWaits(timeline.device, count)) return false;
  }
  for (let i: u32 = 0; i < signalCountOf(batch); i++) {
    const timeline = asTimeline(signaledAt(batch, i));
    if (timeline && !reservePoints(timeline, count)) return false;
  }
  return true;
}

/** What says to which frame the batch belongs, if its latency is to be logged; otherwise null. */
function frameOf(queue: Queue, batch: usize): VkLatencySubmissionPresentIdNV {
  if (!WHOLE_DEVICE || !hasLatencyLogs() || queue.isOutOfBand) return none<VkLatencySubmissionPresentIdNV>();
  const pNext = addressOf(changetype<VkBaseInStructure>(batch).pNext);
  return findNext<VkLatencySubmissionPresentIdNV>(pNext, VK_STRUCTURE_TYPE_LATENCY_SUBMISSION_PRESENT_ID_NV);
}

function issuePassage(lane: Lane, presentId: u64, passage: Passage): void {
  if (lane.isIdle) notePassage(lane.queue.device, presentId, passage);
  else enqueue(lane, Step.Pass, presentId, passage);
}

/** Takes all the memory that the batches need, so that they cannot run out later. Returns a VkResult. */
export function reserveSubmission(queue: Queue, batchCount: u32, pSubmits: usize): i32 {
  let operationCount: u32 = 1;
  for (let i: u32 = 0; i < batchCount; i++) {
    const batch = batchAt(pSubmits, i);
    const commandBufferCount = commandBufferCountOf(batch);
    operationCount += waitCountOf(batch) + 1 + commandBufferCount + signalCountOf(batch);
    if (frameOf(queue, batch)) operationCount += 2;
    if (queue.device.hasTimelines) {
      if (!reserveTimelines(batch, operationCount)) return VK_ERROR_OUT_OF_HOST_MEMORY;
    }
    for (let index: u32 = 0; index < commandBufferCount; index++) {
      if (!commitPixels(commandBufferAt(batch, index))) return VK_ERROR_OUT_OF_DEVICE_MEMORY;
    }
  }
  return reserveOperations(queue.work, operationCount) ? VK_SUCCESS : VK_ERROR_OUT_OF_HOST_MEMORY;
}

/** The `accessScope` of the signal that answers a wait for `value`; 0 if none has been submitted. */
function scopeOfValue(timeline: Timeline, value: u64): u64 {
  const point = value > timeline.knownValue ? pointFor(timeline, value) : none<TimelinePoint>();
  return point ? point.accessScope : 0;
}

/** Returns the swapchain whose acquire the batch waits for last, or 0. */
function issueWaits(lane: Lane, batch: usize): u64 {
  let swapchain: u64 = 0;
  for (let i: u32 = 0, count = waitCountOf(batch); i < count; i++) {
    const semaphore = waitedAt(batch, i);
    const timeline = asTimeline(semaphore);
    if (timeline) {
      noteWait(scopeOfValue(timeline, waitValueAt(batch, i)), waitStagesAt(batch, i));
      issueValueWait(lane, timeline, waitValueAt(batch, i));
      continue;
    }
    if (WHOLE_DEVICE && semaphore.willBeSignaled) noteWait(semaphore.accessScope, waitStagesAt(batch, i));
    if (semaphore.acquiredFrom) swapchain = semaphore.acquiredFrom;
    issueWait(lane, semaphore);
  }
  return swapchain;
}

function issueRun(lane: Lane, swapchain: u64): void {
  const knownNs: u64 = gpuTimeNs == NEVER ? 0 : gpuTimeNs;
  lane.expectedNs = max(lane.expectedNs, nowNs) + knownNs;
  lane.queue.device.gpuNs += knownNs;
  if (!lane.isIdle || !tryRun(lane, gpuTimeNs)) enqueue(lane, Step.Run, swapchain, gpuTimeNs);
}

/**
 * Whether a submission is a further link in a chain of empty ones, which takes the GPU time of one. It then waits for a
 * binary semaphore that the one before it signals. A host that owns the pixels, or ends work itself, has no empty ones.
 */
export function continuesEmptyChain(queue: Queue, batchCount: u32, pSubmits: usize): bool {
  const wasEmpty = queue.wasEmpty;
  queue.wasEmpty = batchCount == 1 && !commandBufferCountOf(pSubmits);
  if (!wasEmpty || !queue.wasEmpty || hostOwnsPixels || gpuTimeNs == NEVER || waitCountOf(pSubmits) != 1) return false;
  const semaphore = waitedAt(pSubmits, 0);
  return !asTimeline(semaphore) && semaphore.willBeSignaled && !semaphore.acquiredFrom &&
    covers(semaphore.progress, queue.ownProgress);
}

/** The GPU time of a submission falls to the one batch that `takesTime`. The device must not be lost. */
export function submitBatch(queue: Queue, batch: usize, takesTime: bool): void {
  const lane = queue.work;
  beginOperation(queue);
  enterBatch(queue.device, queue.position, queue.progress);
  const swapchain = issueWaits(lane, batch);
  // A host that owns the pixels has no command buffers: to wait for an acquire is to draw to its image.
  if (hostOwnsPixels && findAny(swapchain)) markUsed(resolve<DeviceChild>(swapchain), queue);
  queue.device.submittedNs = nowNs;
  const frame = frameOf(queue, batch);
  if (frame) {
    notePassage(queue.device, frame.presentID, Passage.Submitted);
    issuePassage(lane, frame.presentID, Passage.Started);
  }
  if (takesTime && (gpuTimeNs || nowNs < workStallEndNs)) issueRun(lane, swapchain);
  if (frame) issuePassage(lane, frame.presentID, Passage.Finished);
  for (let i: u32 = 0, count = commandBufferCountOf(batch); i < count; i++) {
    issueCommands(queue, commandBufferAt(batch, i));
  }
  for (let i: u32 = 0, count = signalCountOf(batch); i < count; i++) {
    const semaphore = signaledAt(batch, i);
    if (WHOLE_DEVICE) semaphore.accessScope = signalScope(signalStagesAt(batch, i));
    if (asTimeline(semaphore)) {
      issueValueSignal(lane, asTimeline(semaphore), signalValueAt(batch, i), semaphore.accessScope);
    } else issueSignal(lane, semaphore);
  }
}
