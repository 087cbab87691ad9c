// A logical device.
import { BitSet } from "../base/bit_set";
import { scope } from "../base/call";
import { List } from "../base/list";
import { VkObject } from "../base/object";
import { structAt } from "../base/pointers";
import { WHOLE_DEVICE } from "../generated/build";
import { Feature } from "../generated/features";
import { VkDeviceCreateInfo, VkDeviceQueueCreateInfo } from "../generated/structs";

// Followed by its queues, its ledger of presents, and its sets of extensions and features.
@unmanaged
export class Device extends VkObject {
  /** One bit for each lane with operations queued: two for each queue, work first. */
  busyLanes: u32;
  isLost: bool;
  isWoken: bool;
  timelineWasCreated: bool;
  nextWoken: Device;
  queueCount: u32;
  /** A set of `Feature`s. */
  features: BitSet;
  /** The `index` of the physical device that it was created on. */
  physicalIndex: u32;
  /** It was destroyed before its children, which still need its block. */
  isAbandoned: bool;
  physicalDeviceCount: u32;
  /** The device index of the physical device that has the presentation engine. */
  presentingIndex: u32;
  /** Counts the images that it has presented, and its calls of vkQueuePresentKHR. */
  presentOrder: u64;
  frameCount: u32;
  /** The progress of its queues as far as the program has seen it; queue/knowledge.ts explains. */
  seen: v128;
  ledger: usize;
  /** Waits for timeline values whose signals were not submitted yet. */
  earlyWaits: List;
  /** For rules/advice.ts: the last frame with a wait for idleness, and how many in a row have had one. */
  idleFrame: u32;
  idleStreak: u32;
  /** The surface of the last swapchain that was destroyed in use, with no successor. */
  droppedSurface: u64;
  advisedTopics: u32;
  /** When work was last submitted, and how much since the last present. */
  submittedNs: u64;
  gpuNs: u64;
  /** When the work of the last present is expected to be done. */
  renderedNs: u64;
  /** When anti-lag last let the program read its input, or is about to. */
  inputNs: u64;
  hasUsedAntiLag: bool;
  isInAntiLag: bool;

  @inline
  has(feature: Feature): bool {
    return this.features.has(feature);
  }

  /** Until a device has had a timeline semaphore, no submission need be searched for one. */
  @inline
  get hasTimelines(): bool {
    return WHOLE_DEVICE && this.timelineWasCreated;
  }

  /** The device mask that names every physical device. */
  @inline
  get fullMask(): u32 {
    return (1 << this.physicalDeviceCount) - 1;
  }
}

/** An object that is made from a device. */
@unmanaged
export class DeviceChild extends VkObject {
  /** The handle of an object that is in use whenever this one is, such as a view's image or a buffer's memory; or 0. */
  dependsOn: u64;
  /** The `recordingId` of the last command buffer that listed it. */
  listedIn: u32;
  /** The progress at which its queues are done with it, and the frame and command that last used it as a `pair`. */
  usedUntil: v128;
  lastUse: u64;

  @inline
  get device(): Device {
    return changetype<Device>(this.homeDevice);
  }
}

/** The device of the call in progress. */
export function scopeDevice(): Device {
  return changetype<Device>(scope.homeDevice);
}

export function queueInfoAt(info: VkDeviceCreateInfo, index: u32): VkDeviceQueueCreateInfo {
  return structAt<VkDeviceQueueCreateInfo>(info.pQueueCreateInfos, index, VkDeviceQueueCreateInfo.SIZE);
}
