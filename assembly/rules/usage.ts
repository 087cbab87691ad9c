// Whether queued operations still refer to an object. Only destruction asks, so nothing is tracked per frame.
import { Kind } from "../base/handles";
import { VkObject } from "../base/object";
import { addressOf } from "../base/pointers";
import { Device } from "../device/device";
import { laneAt, Operation, Step } from "../queue/queue";
import { CommandBuffer, refersTo } from "../resources/command_buffer";
import { Present, Swapchain } from "../swapchain/state";

function usesSwapchain(operation: Operation, swapchain: Swapchain): bool {
  if (operation.step == Step.Run) return operation.object == swapchain.id;
  if (operation.step == Step.Present) return changetype<Present>(operation.object).pool == swapchain.pool;
  for (let i: u32 = 0; i < swapchain.imageCount; i++) {
    // Images that another swapchain shares live on.
    if (swapchain.slotAt(i).image.swapchainCount == 1 && uses(operation, swapchain.slotAt(i).image)) return true;
  }
  return false;
}

function uses(operation: Operation, object: VkObject): bool {
  if (object.kind == Kind.VkSwapchainKHR) return usesSwapchain(operation, changetype<Swapchain>(object));
  if (operation.step == Step.Execute) return refersTo(changetype<CommandBuffer>(operation.object), object);
  return operation.step != Step.Run && operation.object == addressOf(object);
}

export function isInUse(device: Device, object: VkObject): bool {
  for (let busy = device.busyLanes; busy; busy &= busy - 1) {
    const lane = laneAt(device, ctz(busy));
    for (let position = lane.head; position != lane.tail; position++) if (uses(lane.at(position), object)) return true;
  }
  return false;
}
