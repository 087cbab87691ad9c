// Fences and binary semaphores.
import { find, Kind, objectInSlot, slotCount } from "../base/handles";
import { VkObject } from "../base/object";
import { none } from "../base/pointers";
import { DeviceChild } from "../device/device";
import { wakeDevice } from "./notices";
import { Queue } from "./queue";

@unmanaged
export class Fence extends DeviceChild {
  isSignaled: bool;
  /** An operation that will signal it has not finished. */
  isPending: bool;
  /** For an event fence, the window whose vblank or the instance whose hotplug signals it. */
  eventSource: VkObject;

  @inline
  signal(): void {
    this.isSignaled = true;
    this.isPending = false;
  }
}

/**
 * Several signal and wait pairs of one semaphore can be in flight, so it counts them: wait n passes once signal n is
 * done. The counters wrap, and are only ever subtracted.
 */
@unmanaged
export class Semaphore extends DeviceChild {
  signalsIssued: u32;
  signalsDone: u32;
  waitsIssued: u32;
  waitsDone: u32;
  /** When the newest signal is expected. */
  expectedNs: u64;
  /** If its newest wait is a present's: that present's `order`, and the swapchain whose acquires can vouch for it. */
  presentOrder: u64;
  presentSwapchain: u64;
  needsAcquireProof: bool;
  /** The submission that `trialWaits` and `isTrialSignaled` belong to. */
  trialSerial: u64;
  trialWaits: u32;
  isTrialSignaled: bool;
  /** The `id` of the swapchain whose acquire gave the newest signal; 0 if a submission did. */
  acquiredFrom: u32;
  lastWaiter: Queue;

  /** Whether it is signalled once all that was submitted has run. */
  @inline
  get willBeSignaled(): bool {
    return this.signalsIssued != this.waitsIssued;
  }

  @inline
  get hasPendingWait(): bool {
    return this.waitsIssued != this.waitsDone;
  }

  signal(): void {
    this.signalsDone++;
    if (this.hasPendingWait) wakeDevice(this.device);
  }
}

/** An acquired image has come free. The application may have destroyed either object meanwhile. */
export function signalAcquire(semaphoreHandle: u64, fenceHandle: u64): void {
  const semaphore = find<Semaphore>(semaphoreHandle, Kind.VkSemaphore);
  const fence = find<Fence>(fenceHandle, Kind.VkFence);
  if (semaphore) semaphore.signal();
  if (fence) fence.signal();
}

export function signalEventFences(source: VkObject): void {
  for (let index: u32 = 1; index < slotCount; index++) {
    const fence = changetype<Fence>(objectInSlot(index));
    if (!fence || fence.kind != Kind.VkFence || fence.eventSource != source) continue;
    fence.eventSource = none<VkObject>();
    fence.signal();
  }
}
