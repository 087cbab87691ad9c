// Whether the simulated GPU is still at work on an object. That decides only whether a race is also refused.
import { find } from "../../base/handles";
import { DeviceChild } from "../../device/device";
import { Kind } from "../../generated/kinds";
import { laneAt, Operation, Step } from "../../queue/queue";
import { CommandBuffer } from "../../resources/command_buffer";
import { listsObject } from "../../resources/uses";
import { Present, Swapchain } from "../../swapchain/state";

function usesSwapchain(operation: Operation, swapchain: Swapchain): bool {
  if (operation.step == Step.Run) return operation.subject == swapchain.handle;
  if (operation.step == Step.Present) return changetype<Present>(<usize> operation.subject).pool == swapchain.pool;
  for (let i: u32 = 0; i < swapchain.imageCount; i++) {
    // Images that another swapchain shares live on.
    if (swapchain.slotAt(i).image.swapchainCount == 1 && uses(operation, swapchain.slotAt(i).image)) return true;
  }
  return false;
}

function uses(operation: Operation, object: DeviceChild): bool {
  if (object.kind == Kind.VkSwapchainKHR) return usesSwapchain(operation, changetype<Swapchain>(object));
  if (operation.step != Step.Present && operation.subject == object.handle) return true;
  const commands = find<CommandBuffer>(operation.step == Step.Execute ? operation.subject : 0, Kind.VkCommandBuffer);
  return commands ? commands.pool.handle == object.handle || listsObject(commands, object.handle) : false;
}

export function isBusyWith(object: DeviceChild): bool {
  for (let busy = object.device.busyLanes; busy; busy &= busy - 1) {
    const lane = laneAt(object.device, ctz(busy));
    for (let position = lane.head; position != lane.tail; position++) if (uses(lane.at(position), object)) return true;
  }
  return false;
}
