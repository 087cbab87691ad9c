// Vulkan 1.4's copies by the host, which need a feature that the device lacks. They exist, and refuse every call.
import { isReadable, REFUSED, scope } from "../../base/call";
import { reportFatal } from "../../base/report";
import { Rule } from "../../generated/rules";
import {
  checkVkCopyImageToImage,
  checkVkCopyImageToMemory,
  checkVkCopyMemoryToImage,
  checkVkTransitionImageLayout,
} from "../../rules/generated/implicit";

function refuse(): i32 {
  if (isReadable()) reportFatal(Rule.host_image_copy, scope.handle);
  return REFUSED;
}

export function vkCopyMemoryToImage(device: u32, pInfo: usize): i32 {
  checkVkCopyMemoryToImage(device, pInfo);
  return refuse();
}

export function vkCopyImageToMemory(device: u32, pInfo: usize): i32 {
  checkVkCopyImageToMemory(device, pInfo);
  return refuse();
}

export function vkCopyImageToImage(device: u32, pInfo: usize): i32 {
  checkVkCopyImageToImage(device, pInfo);
  return refuse();
}

export function vkTransitionImageLayout(device: u32, transitionCount: u32, pTransitions: usize): i32 {
  checkVkTransitionImageLayout(device, transitionCount, pTransitions);
  return refuse();
}
