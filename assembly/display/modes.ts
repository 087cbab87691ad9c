// Families of present modes.
import {
  VK_PRESENT_MODE_FIFO_LATEST_READY_KHR,
  VK_PRESENT_MODE_IMMEDIATE_KHR,
  VK_PRESENT_MODE_MAILBOX_KHR,
  VK_PRESENT_MODE_SHARED_CONTINUOUS_REFRESH_KHR,
  VK_PRESENT_MODE_SHARED_DEMAND_REFRESH_KHR,
} from "../generated/constants";

export function isSharedMode(mode: i32): bool {
  return mode == VK_PRESENT_MODE_SHARED_DEMAND_REFRESH_KHR || mode == VK_PRESENT_MODE_SHARED_CONTINUOUS_REFRESH_KHR;
}

export function waitsForVblank(mode: i32): bool {
  return mode != VK_PRESENT_MODE_IMMEDIATE_KHR && mode != VK_PRESENT_MODE_SHARED_DEMAND_REFRESH_KHR;
}

/** Whether a later present takes the place of a waiting one as soon as it is ready. */
export function isReplaceable(mode: i32): bool {
  return mode == VK_PRESENT_MODE_MAILBOX_KHR || mode == VK_PRESENT_MODE_SHARED_CONTINUOUS_REFRESH_KHR;
}

/** Whether a later present can push an earlier one out of the queue. */
export function dropsFrames(mode: i32): bool {
  return mode == VK_PRESENT_MODE_MAILBOX_KHR || mode == VK_PRESENT_MODE_FIFO_LATEST_READY_KHR;
}

/** Whether a present in `laterMode` can push out one in `mode`. A switch away from FIFO lets its queue run out. */
export function canDrop(mode: i32, laterMode: i32): bool {
  return mode == VK_PRESENT_MODE_MAILBOX_KHR || (dropsFrames(mode) && isFifoMode(laterMode));
}

export function isFifoMode(mode: i32): bool {
  return !isSharedMode(mode) && mode != VK_PRESENT_MODE_IMMEDIATE_KHR && mode != VK_PRESENT_MODE_MAILBOX_KHR;
}

/** A swapchain can switch between any two shared modes, and between any two of the others. */
export function areCompatibleModes(one: i32, other: i32): bool {
  return isSharedMode(one) == isSharedMode(other);
}

/** The mode as one bit of a set, in the order of the modes' values. */
export function modeBit(mode: i32): u32 {
  if (isSharedMode(mode)) return 16 << mode - VK_PRESENT_MODE_SHARED_DEMAND_REFRESH_KHR;
  return mode == VK_PRESENT_MODE_FIFO_LATEST_READY_KHR ? 64 : <u32> mode < 4 ? 1 << mode : 0;
}
