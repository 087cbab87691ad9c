// Makes and destroys a device together with the queues in its block.
import { BitSet } from "../base/bit_set";
import { freeList } from "../base/list";
import { abandonObject, adoptObject, createObject, destroyObject } from "../base/objects";
import { addressOf, none, paddedSize } from "../base/pointers";
import { Device, queueInfoAt } from "../device/device";
import { saveDraft } from "../device/extension_draft";
import { saveFeatures } from "../device/features";
import { Instance } from "../device/instance";
import { WHOLE_DEVICE } from "../generated/build";
import { Kind } from "../generated/kinds";
import { VkDeviceCreateInfo, VkDeviceQueueCreateInfo } from "../generated/structs";
import { ledgerSize } from "./ledger";
import { freeRing, laneAt, queueAt, queueSize, reserveOperations } from "./queue";
import { EarlyWait } from "./timeline";

function addQueue(device: Device, info: VkDeviceQueueCreateInfo, index: u32): bool {
  const position = device.queueCount++;
  const queue = queueAt(device, position);
  adoptObject(queue, Kind.VkQueue, device);
  queue.family = info.queueFamilyIndex;
  queue.flags = info.flags;
  queue.index = index;
  queue.position = position;
  queue.ownLane = i32x4.eq(i32x4(0, 1, 2, 3), i32x4.splat(position));
  for (let i = 2 * position; i < 2 * position + 2; i++) {
    laneAt(device, i).queue = queue;
    laneAt(device, i).bit = 1 << i;
    if (!reserveOperations(laneAt(device, i), 1)) return false;
  }
  return true;
}

/** It gets the extensions that are drafted. */
export function createDevice(instance: Instance, info: VkDeviceCreateInfo, pAllocator: usize): Device {
  let queueCount: u32 = 0;
  for (let i: u32 = 0; i < info.queueCreateInfoCount; i++) queueCount += queueInfoAt(info, i).queueCount;
  const size = paddedSize<Device>() + queueCount * queueSize() + ledgerSize();
  const device = changetype<Device>(
    createObject(Kind.VkDevice, size + 2 * BitSet.SIZE, instance, pAllocator, queueCount),
  );
  if (!device) return device;
  device.homeDevice = device;
  device.extensions = saveDraft(addressOf(device) + size);
  device.features = saveFeatures(info, addressOf(device) + size + BitSet.SIZE);
  device.ledger = addressOf(queueAt(device, queueCount));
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
  if (WHOLE_DEVICE) freeList<EarlyWait>(device.earlyWaits);
  destroyObject(device);
}
