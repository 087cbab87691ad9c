// What acquires, presents and present waits let the program know of earlier presents.
import { command } from "../base/call";
import { find } from "../base/handles";
import { addressOf, none, pair } from "../base/pointers";
import { Device } from "../device/device";
import { Kind } from "../generated/kinds";
import { VkPresentInfoKHR } from "../generated/structs";
import { semaphoreAt } from "../queue/batch";
import { beginOperation, markUsed } from "../queue/knowledge";
import { enqueue } from "../queue/lane";
import { entryAt, isInLedger, progressOfPresent, provePresent } from "../queue/ledger";
import { announceReady } from "../queue/notices";
import { learn } from "../queue/observe";
import { Queue, Step } from "../queue/queue";
import { issueFence, issueWait } from "../queue/submit";
import { Fence, Semaphore } from "../queue/sync";
import { enterBatch, noteAcquire, notePresentWait } from "../resources/hazards/queue_order";
import { Present, Slot, Swapchain } from "./state";

/** Makes an acquire's semaphore and fence, either of which may be null, vouch for the image's last present. */
export function armAcquire(slot: Slot, semaphore: Semaphore, fence: Fence, expectedNs: u64, isFree: bool): void {
  const swapchain = slot.swapchain;
  const image = slot.image;
  const progress = progressOfPresent(swapchain.device, slot.lastOrder);
  swapchain.provenOrder = max(swapchain.provenOrder, slot.lastOrder);
  image.acquireSemaphore = semaphore ? semaphore.handle : 0;
  image.hasAcquireFence = fence != none<Fence>();
  const accessScope = noteAcquire(image);
  if (semaphore) {
    semaphore.issueSignal(progress, isFree ? 0 : expectedNs);
    semaphore.accessScope = accessScope;
    semaphore.provenOrder = slot.lastOrder;
    semaphore.acquiredImage = image.handle;
    semaphore.acquiredFrom = swapchain.handle;
    if (isFree) semaphore.signalsDone++;
  }
  if (!fence) return;
  fence.reset();
  fence.progress = progress;
  fence.accessScope = accessScope;
  fence.provenOrder = slot.lastOrder;
  fence.acquiredImage = image.handle;
  fence.lastUse = pair(swapchain.device.frameCount + 1, command);
  fence.isBusy = !isFree;
  fence.isSignaled = isFree;
}

/** Starts a present on its queue: it waits for its semaphores, and follows the work before it. */
export function issuePresentWaits(queue: Queue, info: VkPresentInfoKHR): void {
  beginOperation(queue);
  enterBatch(queue.device, queue.position, queue.progress);
  for (let i: u32 = 0; i < info.waitSemaphoreCount; i++) {
    const semaphore = semaphoreAt(info.pWaitSemaphores, i);
    semaphore.presentOrder = queue.device.presentOrder + 1;
    semaphore.presentCount = info.swapchainCount;
    if (semaphore.willBeSignaled) notePresentWait(semaphore.accessScope);
    issueWait(queue.presents, semaphore);
  }
  if (!queue.work.isIdle) enqueue(queue.presents, Step.FollowWork, 0, queue.work.tail);
}

/** Enters one image's present in the ledger, and queues it with its fence, which may be null. */
export function issuePresent(queue: Queue, present: Present, fence: Fence, result: i32): void {
  const slot = present.slot;
  const swapchain = slot.swapchain;
  const order = present.order = slot.lastOrder = ++queue.device.presentOrder;
  const entry = entryAt(queue.device, order);
  entry.progress = queue.progress;
  entry.swapchain = swapchain.handle;
  entry.presentId = present.presentId;
  entry.imageIndex = slot.image.index;
  // A shared image is not acquired again, so a program has no way to prove its presents and is not held to it.
  entry.isProven = swapchain.isShared;
  entry.hasOtherProof = result < 0 || fence != none<Fence>();
  markUsed(swapchain, queue);
  if (queue.presents.isIdle) announceReady(present, queue.device.isLost);
  else enqueue(queue.presents, Step.Present, addressOf(present), 0);
  if (!fence) return;
  issueFence(queue.presents, fence);
  fence.provenOrder = order;
}

/** A present that takes no image: its waits and its fence count, and nothing is shown. */
export function skipPresent(queue: Queue, swapchain: Swapchain, fence: Fence, result: i32): void {
  const entry = entryAt(queue.device, ++queue.device.presentOrder);
  entry.progress = queue.progress;
  entry.swapchain = 0;
  entry.isProven = true;
  swapchain.resultInCall = result;
  if (fence) issueFence(queue.presents, fence);
}

/** A wait for `presentId` has ended, which proves the first present with at least that id, and no later one. */
export function observePresent(swapchain: Swapchain, presentId: u64): void {
  const device = swapchain.device;
  let found: u64 = 0;
  for (let order = device.presentOrder; order > swapchain.waitedOrder && isInLedger(device, order); order--) {
    const entry = entryAt(device, order);
    if (entry.swapchain != swapchain.handle || !entry.presentId) continue;
    if (entry.presentId >= presentId) found = order;
    if (entry.presentId <= presentId) break;
  }
  if (!found || presentId <= swapchain.waitedPresentId) return;
  swapchain.waitedOrder = found;
  swapchain.waitedPresentId = entryAt(device, found).presentId;
  learn(device, progressOfPresent(device, found));
}

/** The program has read the present's timing, which it gets only once the present is over. */
export function observeTiming(device: Device, order: u64): void {
  provePresent(device, order);
  learn(device, progressOfPresent(device, order));
}

/** Whether the program knows that the present of `order` is done with its wait semaphores. */
export function isPresentProven(device: Device, order: u64): bool {
  if (!isInLedger(device, order) || entryAt(device, order).isProven) return true;
  const swapchain = find<Swapchain>(entryAt(device, order).swapchain, Kind.VkSwapchainKHR);
  if (!swapchain || order <= swapchain.waitedOrder) return true;
  // A retired swapchain's images never come back. One that comes back from its successor stands in for them.
  const successor = changetype<Swapchain>(swapchain.window.swapchain);
  return swapchain.isRetired && successor != none<Swapchain>() && successor.provenOrder > order;
}
