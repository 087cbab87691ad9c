// A logical device and its queues.
import { VkDeviceCreateInfo, VkDeviceQueueCreateInfo } from "../abi/structs";
import { Kind } from "../memory/handles";
import { abandonObject, adoptObject, createObject, destroyObject, VkObject } from "../memory/objects";
import { addressOf, none, paddedSize, structAt } from "../memory/pointers";
import { freeRing, Lane, Queue, queueSize, reserveOperations } from "../queue/lane";
import { Feature } from "./features";
import { Instance } from "./instance";

/** The bits of `busyLanes` that stand for lanes of presents. */
export const PRESENT_LANES: u32 = 0xaaaaaaaa;

// Followed by its queues.
@unmanaged
export class Device extends VkObject {
  /** One bit for each lane with operations queued: two for each queue, work first. */
  busyLanes: u32;
  isLost: bool;
  isWoken: bool;
  nextWoken: Device;
  queueCount: u32;
  /** A set of `Feature`s. */
  features: u32;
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
    return (this.features & feature) != 0;
  }

  /** The device mask that names every physical device. */
  @inline
  get fullMask(): u32 {
    return (1 << this.physicalDeviceCount) - 1;
  }

  @inline
  queueAt(index: u32): Queue {
    return structAt<Queue>(addressOf(this) + paddedSize<Device>(), index, queueSize());
  }

  @inline
  laneAt(index: u32): Lane {
    return index & 1 ? this.queueAt(index >> 1).presents : this.queueAt(index >> 1).work;
  }

  /** The queue with these properties, or null. An `index` or `flags` of -1 matches any. */
  findQueue(family: u32, flags: i64, index: i64): Queue {
    for (let i: u32 = 0; i < this.queueCount; i++) {
      const queue = this.queueAt(i);
      const isMatch = (flags < 0 || queue.flags == flags) && (index < 0 || queue.index == index);
      if (queue.family == family && isMatch) return queue;
    }
    return none<Queue>();
  }
}

export function queueInfoAt(info: VkDeviceCreateInfo, index: u32): VkDeviceQueueCreateInfo {
  return structAt<VkDeviceQueueCreateInfo>(info.pQueueCreateInfos, index, VkDeviceQueueCreateInfo.SIZE);
}

function addQueue(device: Device, info: VkDeviceQueueCreateInfo, index: u32): bool {
  const position = device.queueCount++;
  const queue = device.queueAt(position);
  adoptObject(queue, Kind.VkQueue, device);
  queue.family = info.queueFamilyIndex;
  queue.flags = info.flags;
  queue.index = index;
  for (let i = 2 * position; i < 2 * position + 2; i++) {
    device.laneAt(i).queue = queue;
    device.laneAt(i).bit = 1 << i;
    if (!reserveOperations(device.laneAt(i), 1)) return false;
  }
  return true;
}

export function createDevice(instance: Instance, info: VkDeviceCreateInfo, extensions: u64, pAllocator: usize): Device {
  let queueCount: u32 = 0;
  for (let i: u32 = 0; i < info.queueCreateInfoCount; i++) queueCount += queueInfoAt(info, i).queueCount;
  const size = paddedSize<Device>() + queueCount * queueSize();
  const device = changetype<Device>(createObject(Kind.VkDevice, size, instance, pAllocator, queueCount));
  if (!device) return device;
  device.device = device;
  device.extensions = extensions;
  for (let i: u32 = 0; i < info.queueCreateInfoCount; i++) {
    for (let index: u32 = 0; index < queueInfoAt(info, i).queueCount; index++) {
      if (addQueue(device, queueInfoAt(info, i), index)) continue;
      destroyDevice(device);
      return none<Device>();
    }
  }
  return device;
}

export function destroyDevice(device: Device): void {
  for (let i: u32 = 0; i < device.queueCount; i++) {
    freeRing(device.queueAt(i).work);
    freeRing(device.queueAt(i).presents);
    abandonObject(device.queueAt(i));
  }
  destroyObject(device);
}
