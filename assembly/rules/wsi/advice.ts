// Warnings of what is legal but hurts. A device gets each once.
import { isSafetyCritical } from "../../base/configuration";
import { advise } from "../../base/report";
import { Device } from "../../device/device";
import { Rule } from "../../generated/rules";
import { VkSwapchainCreateInfoKHR } from "../../generated/structs";
import { Swapchain } from "../../swapchain/state";

/** Frames in a row after which a habit is no longer a passing state, such as a resize. */
const PATIENCE_FRAMES: u32 = 30;

const enum Topic {
  Suboptimal = 1,
  OldSwapchain = 2,
  IdleWait = 4,
}

function adviseOnce(device: Device, topic: Topic, rule: Rule, value: u64): void {
  if (device.advisedTopics & topic) return;
  device.advisedTopics |= topic;
  advise(rule, value, PATIENCE_FRAMES);
}

/** An acquire or a present has returned VK_SUBOPTIMAL_KHR. */
export function noteSuboptimal(swapchain: Swapchain): void {
  const frame = swapchain.device.frameCount + 1;
  if (!swapchain.suboptimalSince) swapchain.suboptimalSince = frame;
  if (frame - swapchain.suboptimalSince < PATIENCE_FRAMES) return;
  adviseOnce(swapchain.device, Topic.Suboptimal, Rule.suboptimal_ignored, swapchain.handle);
}

export function noteIdleWait(device: Device): void {
  if (device.frameCount == device.idleFrame) return;
  device.idleStreak = device.frameCount == device.idleFrame + 1 ? device.idleStreak + 1 : 1;
  device.idleFrame = device.frameCount;
  if (device.idleStreak == PATIENCE_FRAMES) adviseOnce(device, Topic.IdleWait, Rule.idle_each_frame, 0);
}

export function noteDestruction(swapchain: Swapchain): void {
  if (swapchain.hasPresented && !swapchain.isRetired) swapchain.device.droppedSurface = swapchain.surface.handle;
}

export function noteCreation(device: Device, info: VkSwapchainCreateInfoKHR): void {
  // Recreation is a good reason to wait.
  device.idleStreak = 0;
  if (info.oldSwapchain || isSafetyCritical || info.surface != device.droppedSurface) return;
  adviseOnce(device, Topic.OldSwapchain, Rule.no_old_swapchain, 0);
}
