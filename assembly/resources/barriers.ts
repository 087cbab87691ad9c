// Records barriers. Those of one command come in a run: first the ones on all images, then those on one.
import { target } from "../base/call";
import { resolve } from "../base/handles";
import { addressOf, structAt, u64At } from "../base/pointers";
import { QUEUE_FAMILY_COUNT } from "../device/capabilities";
import { scopeDevice } from "../device/device";
import { WHOLE_DEVICE } from "../generated/build";
import { VK_IMAGE_LAYOUT_UNDEFINED, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT } from "../generated/constants";
import { Feature } from "../generated/features";
import { Rule } from "../generated/rules";
import {
  VkBufferMemoryBarrier,
  VkBufferMemoryBarrier2,
  VkDependencyInfo,
  VkImageMemoryBarrier,
  VkImageMemoryBarrier2,
  VkMemoryBarrier,
  VkMemoryBarrier2,
} from "../generated/structs";
import { Buffer } from "./buffer";
import { addImageRecord, addRecord, CommandBuffer, reserveRecords } from "./command_buffer";
import { Access } from "./hazards/scopes";
import { Image, presentableImage } from "./image";
import { levelCountOf, rangeBox } from "./image_view";
import { Action, Handover, Recorded } from "./records";
import { useObject } from "./uses";

/** How far back a wait looks for the command that set its event. Without it, the wait counts as a pipeline barrier. */
export const MAX_EVENT_DISTANCE: u32 = 1024;

/** Where the run began, and where its event was set; or -1. */
let firstBarrier: u32 = 0;
let signalIndex: i32 = -1;

/** Starts a run of at most `count` barriers. Returns false for lack of memory. */
export function beginBarriers(count: u32): bool {
  firstBarrier = target<CommandBuffer>().recordCount;
  signalIndex = -1;
  return reserveRecords(count);
}

export function endBarriers(): void {
  const recorder = target<CommandBuffer>();
  if (recorder.recordCount > firstBarrier) recorder.recordAt(recorder.recordCount - 1).endsBarriers = true;
  for (let i = firstBarrier; signalIndex >= 0 && i < recorder.recordCount; i++) {
    recorder.recordAt(i).eventDistance = i - signalIndex;
  }
}

export function recordEventSignal(event: u64): void {
  if (reserveRecords(1)) addRecord(Action.EventSignal).otherHandle = event;
}

function findSignal(event: u64): i32 {
  const recorder = target<CommandBuffer>();
  for (let distance: u32 = 1; distance <= min(firstBarrier, MAX_EVENT_DISTANCE); distance++) {
    const record = recorder.recordAt(firstBarrier - distance);
    if (record.action == Action.EventSignal && record.otherHandle == event) return firstBarrier - distance;
  }
  return -1;
}

/** The run's first scopes end where the last of these events was set. */
export function limitToEvents(count: u32, pEvents: usize): void {
  for (let i: u32 = 0; i < count; i++) {
    const index = findSignal(u64At(pEvents, i));
    signalIndex = index < 0 ? -1 : max(index, signalIndex);
    if (index < 0) return;
  }
}

export function addMemoryBarrier(sourceStages: u64, sourceAccess: u64, targetStages: u64, targetAccess: u64): void {
  const dependency = addRecord(Action.Barrier).dependency;
  dependency.addSource(sourceStages, sourceAccess);
  dependency.addTarget(targetStages, targetAccess);
}

/** With synchronization2, a barrier whose layouts are equal says nothing of the layout. */
export function namesLayouts(barrier: VkImageMemoryBarrier): bool {
  return barrier.oldLayout != barrier.newLayout || !scopeDevice().has(Feature.synchronization2);
}

/** Which half of a transfer between two of the device's families the command buffer has, if any. */
function handoverOf(source: u32, destination: u32): Handover {
  const family = target<CommandBuffer>().pool.family;
  if (source == destination || max(source, destination) >= QUEUE_FAMILY_COUNT) return Handover.None;
  return family == source ? Handover.Release : family == destination ? Handover.Acquire : Handover.None;
}

function setHandover(record: Recorded, source: u32, destination: u32): void {
  record.handover = <u8> handoverOf(source, destination);
  record.otherFamily = <u8> (record.handover == Handover.Release ? destination : source);
}

/** Its record comes after the command's run of barriers. Only the members after the masks are read. */
function addBufferBarrier(barrier: VkBufferMemoryBarrier): void {
  useObject(barrier.buffer);
  if (!WHOLE_DEVICE || resolve<Buffer>(barrier.buffer).isConcurrent) return;
  if (!handoverOf(barrier.srcQueueFamilyIndex, barrier.dstQueueFamilyIndex) || !reserveRecords(1)) return;
  const record = addRecord(Action.BufferHandover);
  record.otherHandle = barrier.buffer;
  setHandover(record, barrier.srcQueueFamilyIndex, barrier.dstQueueFamilyIndex);
}

/** Only the members of `barrier` from oldLayout on are read, which a VkImageMemoryBarrier2 shares. */
export function addImageBarrier(barrier: VkImageMemoryBarrier, layoutRule: Rule): Recorded {
  const image = presentableImage(resolve<Image>(barrier.image));
  const range = barrier.subresourceRange;
  const areJoined = !scopeDevice().has(Feature.separateDepthStencilLayouts);
  const aspects = areJoined ? image.aspects : range.aspectMask;
  const levelCount = levelCountOf(range, image);
  const record = addImageRecord(
    Action.Barrier,
    barrier.image,
    aspects,
    range.baseMipLevel,
    levelCount,
    rangeBox(range, image),
  );
  if (!image.queueFamilies) setHandover(record, barrier.srcQueueFamilyIndex, barrier.dstQueueFamilyIndex);
  if (!namesLayouts(barrier)) return record;
  // Both halves of an ownership transfer state the one transition, which the releasing half has made.
  const isMade = record.handover == Handover.Acquire && barrier.oldLayout != VK_IMAGE_LAYOUT_UNDEFINED;
  record.expectLayout(isMade ? barrier.newLayout : barrier.oldLayout, layoutRule);
  record.newLayout = barrier.newLayout;
  if (barrier.oldLayout != barrier.newLayout) record.access = Access.Transition;
  return record;
}

/** The half of an ownership transfer that acquires has no first scopes of its own: it follows the release. */
export function setScopes(
  record: Recorded,
  sourceStages: u64,
  sourceAccess: u64,
  targetStages: u64,
  targetAccess: u64,
): void {
  if (record.handover == Handover.Acquire) sourceStages = VK_PIPELINE_STAGE_ALL_COMMANDS_BIT;
  record.dependency.addSource(sourceStages, sourceAccess);
  record.dependency.addTarget(targetStages, targetAccess);
}

/** The barriers of vkCmdPipelineBarrier or vkCmdWaitEvents, for which there is room with one to spare. */
export function addBarriers(
  sourceStages: u32,
  targetStages: u32,
  memoryCount: u32,
  pMemoryBarriers: usize,
  bufferCount: u32,
  pBufferBarriers: usize,
  imageCount: u32,
  pImageBarriers: usize,
): void {
  if (WHOLE_DEVICE && !memoryCount) addMemoryBarrier(sourceStages, 0, targetStages, 0);
  for (let i: u32 = 0; WHOLE_DEVICE && i < memoryCount; i++) {
    const barrier = structAt<VkMemoryBarrier>(pMemoryBarriers, i, VkMemoryBarrier.SIZE);
    addMemoryBarrier(sourceStages, barrier.srcAccessMask, targetStages, barrier.dstAccessMask);
  }
  for (let i: u32 = 0; i < imageCount; i++) {
    const barrier = structAt<VkImageMemoryBarrier>(pImageBarriers, i, VkImageMemoryBarrier.SIZE);
    const record = addImageBarrier(barrier, Rule.VkImageMemoryBarrier_oldLayout_01197);
    if (WHOLE_DEVICE) setScopes(record, sourceStages, barrier.srcAccessMask, targetStages, barrier.dstAccessMask);
  }
  endBarriers();
  for (let i: u32 = 0; i < bufferCount; i++) {
    addBufferBarrier(structAt<VkBufferMemoryBarrier>(pBufferBarriers, i, VkBufferMemoryBarrier.SIZE));
  }
}

export function imageBarrierAt(info: VkDependencyInfo, index: u32): VkImageMemoryBarrier2 {
  return structAt<VkImageMemoryBarrier2>(info.pImageMemoryBarriers, index, VkImageMemoryBarrier2.SIZE);
}

export function bufferBarrierAt(info: VkDependencyInfo, index: u32): VkBufferMemoryBarrier2 {
  return structAt<VkBufferMemoryBarrier2>(info.pBufferMemoryBarriers, index, VkBufferMemoryBarrier2.SIZE);
}

/** After its masks, a synchronization2 barrier has the members of the older kind. This views it as one. */
export function olderView<T>(barrier: usize): T {
  return changetype<T>(barrier + VkMemoryBarrier2.SIZE - VkMemoryBarrier.SIZE);
}

/** A barrier on one resource orders the execution of all. A repeat of the one before adds nothing. */
function addExecutionBarrier(pBarrier: usize, previous: usize): void {
  const barrier = changetype<VkMemoryBarrier2>(pBarrier);
  const other = changetype<VkMemoryBarrier2>(previous);
  if (other && other.srcStageMask == barrier.srcStageMask && other.dstStageMask == barrier.dstStageMask) return;
  addMemoryBarrier(barrier.srcStageMask, 0, barrier.dstStageMask, 0);
}

/** Records a valid VkDependencyInfo. `pEvent` is the address of the event that it waits for, or 0. */
export function recordDependencyInfo(info: VkDependencyInfo, pEvent: usize): void {
  if (!beginBarriers(info.memoryBarrierCount + info.bufferMemoryBarrierCount + 2 * info.imageMemoryBarrierCount)) {
    return;
  }
  if (pEvent) limitToEvents(1, pEvent);
  for (let i: u32 = 0; i < info.memoryBarrierCount; i++) {
    const barrier = structAt<VkMemoryBarrier2>(info.pMemoryBarriers, i, VkMemoryBarrier2.SIZE);
    addMemoryBarrier(barrier.srcStageMask, barrier.srcAccessMask, barrier.dstStageMask, barrier.dstAccessMask);
  }
  for (let i: u32 = 0; i < info.bufferMemoryBarrierCount; i++) {
    addExecutionBarrier(addressOf(bufferBarrierAt(info, i)), i ? addressOf(bufferBarrierAt(info, i - 1)) : 0);
  }
  for (let i: u32 = 0; i < info.imageMemoryBarrierCount; i++) {
    addExecutionBarrier(addressOf(imageBarrierAt(info, i)), i ? addressOf(imageBarrierAt(info, i - 1)) : 0);
  }
  for (let i: u32 = 0; i < info.imageMemoryBarrierCount; i++) {
    const barrier = imageBarrierAt(info, i);
    const older = olderView<VkImageMemoryBarrier>(addressOf(barrier));
    const record = addImageBarrier(older, Rule.VkImageMemoryBarrier2_oldLayout_01197);
    setScopes(record, barrier.srcStageMask, barrier.srcAccessMask, barrier.dstStageMask, barrier.dstAccessMask);
  }
  endBarriers();
  for (let i: u32 = 0; i < info.bufferMemoryBarrierCount; i++) {
    addBufferBarrier(olderView<VkBufferMemoryBarrier>(addressOf(bufferBarrierAt(info, i))));
  }
}
