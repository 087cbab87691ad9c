// Makes and destroys a device together with the queues in its block.
import { Kind } from "../base/handles";
import { abandonObject, adoptObject, createObject, destroyObject } from "../base/objects";
import { none, paddedSize } from "../base/pointers";
import { Device, queueInfoAt } from "../device/device";
import { Instance } from "../device/instance";
import { VkDeviceCreateInfo, VkDeviceQueueCreateInfo } from "../generated/structs";
import { freeRing, laneAt, queueAt, queueSize, reserveOperations } from "./queue";

function addQueue(device: Device, info: VkDeviceQueueCreateInfo, index: u32): bool {
  const position = device.queueCount++;
  const queue = queueAt(device, position);
  adoptObject(queue, Kind.VkQueue, device);
  queue.family = info.queueFamilyIndex;
  queue.flags = info.flags;
  queue.index = index;
  for (let i = 2 * position; i < 2 * position + 2; i++) {
    laneAt(device, i).queue = queue;
    laneAt(device, i).bit = 1 << i;
    if (!reserveOperations(laneAt(device, i), 1)) return false;
  }
  return true;
}

export function createDevice(instance: Instance, info: VkDeviceCreateInfo, extensions: u64, pAllocator: usize): Device {
  let queueCount: u32 = 0;
  for (let i: u32 = 0; i < info.queueCreateInfoCount; i++) queueCount += queueInfoAt(info, i).queueCount;
  const size = paddedSize<Device>() + queueCount * queueSize();
  const device = changetype<Device>(createObject(Kind.VkDevice, size, instance, pAllocator, queueCount));
  if (!device) return device;
  device.homeDevice = device;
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
    freeRing(queueAt(device, i).work);
    freeRing(queueAt(device, i).presents);
    abandonObject(queueAt(device, i));
  }
  destroyObject(device);
}
