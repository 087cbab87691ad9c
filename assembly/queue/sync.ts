// Fences and semaphores.
import { find, findAny, objectInSlot, slotCount } from "../base/handles";
import { VkObject } from "../base/object";
import { none } from "../base/pointers";
import { DeviceChild } from "../device/device";
import { Kind } from "../generated/kinds";
import { noteAcquireSeen } from "../resources/hazards/queue_order";
import { Image } from "../resources/image";
import { isPending } from "./knowledge";
import { provePresent } from "./ledger";
import { wakeDevice } from "./notices";
import { Queue } from "./queue";

/** What fences and semaphores share: what their newest signal proves to one who waits for it. */
@unmanaged
export class Signaller extends DeviceChild {
  progress: v128;
  /** The present whose waits it shows to be over, or 0. */
  provenOrder: u64;
  /** The image whose acquire gave the signal, until that is waited for; or 0. */
  acquiredImage: u64;
  /** What it orders of the accesses to presentable images; see resources/hazards/queue_order.ts. */
  accessScope: u64;
}

@unmanaged
export class Fence extends Signaller {
  isSignaled: bool;
  /** The simulated GPU has yet to signal it. */
  isBusy: bool;
  /** Counts its uses, so that a signal from before a reset is ignored. */
  ticket: u32;
  /** For an event fence, the window whose vblank or the instance whose hotplug signals it. */
  eventSource: VkObject;

  /** Whether the program cannot know that its last signal has come. */
  get isInFlight(): bool {
    return isPending(this) || (this.acquiredImage != 0 && !this.device.isLost);
  }

  @inline
  signal(): void {
    this.isSignaled = true;
    this.isBusy = false;
  }

  reset(): void {
    this.isSignaled = false;
    this.isBusy = false;
    this.ticket++;
    this.usedUntil = i32x4.splat(0);
    this.progress = i32x4.splat(0);
    this.provenOrder = 0;
    this.acquiredImage = 0;
  }
}

/**
 * Several signal and wait pairs of one binary semaphore can be in flight, so it counts them: wait n passes once signal
 * n is done. The counters wrap, and are only ever subtracted.
 */
@unmanaged
export class Semaphore extends Signaller {
  signalsIssued: u32;
  signalsDone: u32;
  waitsIssued: u32;
  waitsDone: u32;
  /** When the newest signal is expected. */
  expectedNs: u64;
  /** If its newest wait is a present's: the order of that call's first image, and how many it had. Otherwise 0. */
  presentOrder: u64;
  presentCount: u32;
  /** The call that `trialWaits` and `isTrialSignaled` belong to. */
  trialSerial: u64;
  trialWaits: u32;
  isTrialSignaled: bool;
  /** The swapchain whose acquire gave the newest signal; 0 if a submission did. */
  acquiredFrom: u64;
  lastWaiter: Queue;
  /** It is a `Timeline`, which uses none of the counters above. */
  isTimeline: bool;

  /** Whether it is signalled once all that was submitted has run. */
  @inline
  get willBeSignaled(): bool {
    return this.signalsIssued != this.waitsIssued;
  }

  @inline
  get hasQueuedWait(): bool {
    return this.waitsIssued != this.waitsDone;
  }

  /** Starts a signal. One that is there already, which is a mistake, is absorbed. */
  issueSignal(progress: v128, expectedNs: u64): void {
    if (this.willBeSignaled) {
      this.waitsIssued++;
      this.waitsDone++;
    }
    this.signalsIssued++;
    this.progress = progress;
    this.expectedNs = expectedNs;
    this.provenOrder = 0;
    this.acquiredImage = 0;
    this.acquiredFrom = 0;
    this.presentCount = 0;
  }

  signal(): void {
    this.signalsDone++;
    if (this.hasQueuedWait) wakeDevice(this.device);
  }
}

/** The program has waited for the newest signal, on the host or on a queue. */
export function noteAwaited(signaller: Signaller): void {
  if (signaller.provenOrder) provePresent(signaller.device, signaller.provenOrder);
  signaller.provenOrder = 0;
  if (signaller.acquiredImage) noteAcquireAwaited(signaller);
}

function noteAcquireAwaited(signaller: Signaller): void {
  const image = changetype<Image>(findAny(signaller.acquiredImage));
  signaller.acquiredImage = 0;
  if (!image) return;
  if (signaller.kind == Kind.VkFence) noteAcquireSeen(image, signaller.accessScope);
  if (signaller.kind == Kind.VkFence ? !image.hasAcquireFence : image.acquireSemaphore != signaller.handle) return;
  image.acquireSemaphore = 0;
  image.hasAcquireFence = false;
}

/** An acquired image has come free. The application may have destroyed either object meanwhile. */
export function signalAcquire(semaphoreHandle: u64, fenceHandle: u64): void {
  const semaphore = find<Semaphore>(semaphoreHandle, Kind.VkSemaphore);
  const fence = find<Fence>(fenceHandle, Kind.VkFence);
  if (semaphore) semaphore.signal();
  if (fence && fence.isBusy && fence.acquiredImage) fence.signal();
}

export function signalEventFences(source: VkObject): void {
  for (let index: u32 = 1; index < slotCount; index++) {
    const fence = changetype<Fence>(objectInSlot(index));
    if (!fence || fence.kind != Kind.VkFence || fence.eventSource != source) continue;
    fence.eventSource = none<VkObject>();
    fence.signal();
  }
}
