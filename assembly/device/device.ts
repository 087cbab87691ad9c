// A logical device.
import { BitSet } from "../base/bit_set";
import { scope } from "../base/call";
import { VkObject } from "../base/object";
import { structAt } from "../base/pointers";
import { Feature } from "../generated/features";
import { VkDeviceCreateInfo, VkDeviceQueueCreateInfo } from "../generated/structs";

/** The bits of `busyLanes` that stand for lanes of presents. */
export const PRESENT_LANES: u32 = 0xaaaaaaaa;

// Followed by its queues, and then by its sets of extensions and features.
@unmanaged
export class Device extends VkObject {
  /** One bit for each lane with operations queued: two for each queue, work first. */
  busyLanes: u32;
  isLost: bool;
  isWoken: bool;
  nextWoken: Device;
  queueCount: u32;
  /** A set of `Feature`s. */
  features: BitSet;
  physicalDeviceCount: u32;
  /** The device index of the physical device that has the presentation engine. */
  presentingIndex: u32;
  /** The `order` of its newest present, and of the newest that a wait-idle has seen through. */
  presentOrder: u64;
  provenOrder: u64;
  /** When work was last submitted, and how much since the last present. */
  submittedNs: u64;
  gpuNs: u64;

  @inline
  has(feature: Feature): bool {
    return this.features.has(feature);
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
