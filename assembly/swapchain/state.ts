// The records of swapchains, presents and scan-out. They point at each other, so they stand together.
import { addressOf, paddedSize, structAt } from "../base/pointers";
import { Timer } from "../base/timer";
import { DeviceChild } from "../device/device";
import { Damage, DAMAGE_SIZE } from "../display/damage";
import { DisplayMode } from "../display/display";
import { Surface } from "../display/surface";
import { Window } from "../display/window";
import { ScFrameEvent } from "../generated/structs";
import { LatencyLog } from "../queue/latency";
import { ReadyNotice } from "../queue/notices";
import { Image } from "../resources/image";
import { TimingLog } from "./timing_log";

// Followed by its Damage.
@unmanaged
export class Present extends ReadyNotice {
  /** The next in the window's queue, or in the pool's free list. */
  next: Present;
  pool: PresentPool;
  /** Null once the swapchain no longer counts on getting the image back through this present. */
  slot: Slot;
  image: Image;
  mode: i32;
  /** Its semaphores have signalled. */
  isReady: bool;
  /** It is in the window's queue. A rejected present never is. */
  isQueued: bool;
  /** The present barrier holds it back. */
  isHeld: bool;
  /** Its image is acquired again already; the two handles are signalled on release. */
  isClaimed: bool;
  /** The timing fields below are in use. */
  isTimed: bool;
  /** The rectangles of a VkDisplayPresentInfoKHR are in use. */
  hasRects: bool;
  claimSemaphore: u64;
  claimFence: u64;
  /** Counts the window's presents. */
  serial: u64;
  presentId: u64;
  acquiredNs: u64;
  submittedNs: u64;
  gpuNs: u64;
  presentedNs: u64;
  /** When it became ready; until then, when it is expected to. */
  readyNs: u64;

  /** The time asked for, and its VkPresentTimingInfoFlagsEXT. */
  requestedNs: u64;
  timingFlags: u32;
  stageQueries: u32;
  timeDomainId: u32;
  googleId: u32;
  googleDesiredNs: u64;
  logsForGoogle: bool;
  /** Its number among the device's presents. */
  order: u64;
  /** The vblank that it could have had without a target time; 0 until it is first in the queue. */
  earliestNs: u64;

  sourceOffset: u64;
  sourceExtent: u64;
  targetOffset: u64;
  targetExtent: u64;

  @inline
  get damage(): Damage {
    return changetype<Damage>(addressOf(this) + paddedSize<Present>());
  }
}

/** A swapchain's presents, and how their images are shown. It outlives the swapchain until the last is released. */
@unmanaged
export class PresentPool {
  scanout: Scanout;
  firstFree: Present;
  usedCount: u32;
  capacity: u32;
  /** The image extent as the viewer sees it. */
  viewedExtent: u64;
  preTransform: u32;
  compositeAlpha: u32;
  scaling: u32;
  gravityX: u32;
  gravityY: u32;
  /** For a display surface, the mode that its images need; otherwise null. */
  displayMode: DisplayMode;
  isClosed: bool;
}

/**
 * One image's place in one swapchain. It is free when it is neither acquired nor in any present. It can be both
 * where acquire does not wait, and in the shared modes.
 */
@unmanaged
export class Slot {
  swapchain: Swapchain;
  image: Image;
  nextFree: Slot;
  /** Presents of it that are not released yet, and the newest of them. */
  presentCount: u32;
  lastPresent: Present;
  deviceMask: u32;
  acquiredNs: u64;
  /** The number of its last present among the device's; 0 before the first. */
  lastOrder: u64;
  isAcquired: bool;
  wasEverAcquired: bool;
  /** It was presented, and not acquired since. */
  isUnreturned: bool;
  /** It is still acquired because its present found the timing queue full. */
  isRejected: bool;
}

// Followed by its slots.
@unmanaged
export class Swapchain extends DeviceChild {
  window: Window;
  pool: PresentPool;
  surface: Surface;
  /** The window revision at which it was last found to suit the window, plus one; 0 if it does not. */
  healthyRevision: u32;
  imageCount: u32;
  acquiredCount: u32;
  /** How many of those are `isRejected`. */
  rejectedCount: u32;
  /** Acquire is sure to make progress while no more than this many images are acquired. */
  safeAcquireCount: u32;
  firstFree: Slot;
  lastFree: Slot;
  mode: i32;
  waitIn: i32;
  /** Scratch for the vkQueuePresentKHR in progress: its list of swapchains, and this one's result. */
  nextInCall: Swapchain;
  resultInCall: i32;
  /** The order of the newest present whose image has been acquired again. */
  provenOrder: u64;
  /** The newest present that a present wait has proven: its order and its id. */
  waitedOrder: u64;
  waitedPresentId: u64;
  /** The device's frame in which it was first called suboptimal; 0 before that. */
  suboptimalSince: u32;
  lastVisibleNs: u64;
  /** The highest present id given, the highest that was accepted, and the highest whose present has ended. */
  lastPresentId: u64;
  acceptedPresentId: u64;
  endedPresentId: u64;
  /** VK_ERROR_OUT_OF_DATE_KHR or VK_SUBOPTIMAL_KHR, once that is final. */
  lastingResult: i32;
  flags: u32;
  /** The `modeBit`s of VkSwapchainPresentModesCreateInfoKHR; 0 without it. */
  switchableModes: u32;
  groupModes: u32;
  counters: u32;
  /** The window's transform at creation. */
  createdTransform: u32;
  /** The surface's size at creation, and the window's counts of changes then. */
  createdExtent: u64;
  resizeCount: u32;
  formatChangeCount: u32;
  colorSpace: i32;
  acquireOrder: i32;
  /** What the vkQueuePresentKHR in progress was made to return. */
  forcedStatus: i32;
  /** The highest present id that ended while the window was not covered. */
  seenPresentId: u64;
  googleLog: TimingLog;
  timingLog: TimingLog;
  /** Null without VK_NV_low_latency2. */
  latencyLog: LatencyLog;
  nextInBarrier: Swapchain;
  isShared: bool;
  /** Acquire takes the image that was freed last. */
  takesNewest: bool;
  /** The platform may make a present wait. */
  throttlesPresent: bool;
  isRetired: bool;
  usesBarrier: bool;
  /** Exclusive full screen is under the application's control. */
  controlsExclusive: bool;
  /** It had exclusive access when it was retired, which its successor inherits. */
  wasExclusive: bool;
  isLocalDimmingEnabled: bool;
  hasPresented: bool;
  hasProcessedPresent: bool;

  @inline
  slotAt(index: u32): Slot {
    return structAt<Slot>(addressOf(this) + paddedSize<Swapchain>(), index, paddedSize<Slot>());
  }

  /** Whether `index` names an image that the application holds. */
  isAcquired(index: u32): bool {
    return index < this.imageCount && this.slotAt(index).isAcquired;
  }
}

export const SCANOUT_TAIL_SIZE: u32 = ScFrameEvent.SIZE + DAMAGE_SIZE;

@unmanaged
export class Scanout extends Timer {
  window: Window;
  first: Present;
  last: Present;
  onScreen: Present;
  /** When the screen last changed. One vblank takes one image. */
  lastFlipNs: u64;
  /** How long the compositor holds a frame before it is seen. */
  latencyNs: u64;
  presentCount: u64;
  timingRevision: u64;
  /** Until then the driver is stalled, and the queue stands still. */
  stallEndNs: u64;
  /** The screen's own copy of an image that the application may write meanwhile; shown while `showsCopy`. */
  copy: Image;
  showsCopy: bool;
  /** A continuously refreshed shared image may have changed since the last vblank. */
  isStale: bool;
  /** A display event fence waits for the next vblank. */
  hasEventFence: bool;
  isObserved: bool;
  /** The next scanout that shows a continuously refreshed shared image. */
  nextContinuous: Scanout;

  @inline
  get event(): ScFrameEvent {
    return changetype<ScFrameEvent>(addressOf(this) + paddedSize<Scanout>());
  }

  /** What changed on screen since the host last asked. */
  @inline
  get damage(): Damage {
    return changetype<Damage>(addressOf(this.event) + ScFrameEvent.SIZE);
  }

  /** The first unused vblank from `timeNs` on. */
  nextSlotNs(timeNs: u64): u64 {
    return this.window.refresh.nextSlotNs(max(timeNs, this.lastFlipNs + 1));
  }
}

export function scanoutOf(window: Window): Scanout {
  return changetype<Scanout>(window.scanoutAddress);
}
