// Render passes and framebuffers. Their destroy commands are generated.
import { isReadable, isValid, REFUSED } from "../../base/call";
import { VkFramebufferCreateInfo, VkRenderPassCreateInfo } from "../../generated/structs";
import { createFramebuffer } from "../../resources/passes/framebuffer";
import { createRenderPass } from "../../resources/passes/render_pass";
import {
  checkVkCreateFramebuffer,
  checkVkCreateRenderPass,
  checkVkCreateRenderPass2,
} from "../../rules/generated/implicit";
import { checkCreateFramebuffer, checkCreateRenderPass } from "../../rules/resources/render_pass";
import { returnHandle } from "../results";

function makeRenderPass(pCreateInfo: usize, pAllocator: usize, pRenderPass: usize): i32 {
  // Both create-infos start alike.
  const info = changetype<VkRenderPassCreateInfo>(pCreateInfo);
  if (isReadable()) checkCreateRenderPass(info);
  return isValid() ? returnHandle(createRenderPass(info, pAllocator), pRenderPass) : REFUSED;
}

export function vkCreateRenderPass(device: u32, pCreateInfo: usize, pAllocator: usize, pRenderPass: usize): i32 {
  checkVkCreateRenderPass(device, pCreateInfo, pAllocator, pRenderPass);
  return makeRenderPass(pCreateInfo, pAllocator, pRenderPass);
}

export function vkCreateRenderPass2(device: u32, pCreateInfo: usize, pAllocator: usize, pRenderPass: usize): i32 {
  checkVkCreateRenderPass2(device, pCreateInfo, pAllocator, pRenderPass);
  return makeRenderPass(pCreateInfo, pAllocator, pRenderPass);
}

export function vkCreateFramebuffer(device: u32, pCreateInfo: usize, pAllocator: usize, pFramebuffer: usize): i32 {
  checkVkCreateFramebuffer(device, pCreateInfo, pAllocator, pFramebuffer);
  const info = changetype<VkFramebufferCreateInfo>(pCreateInfo);
  if (isReadable()) checkCreateFramebuffer(info);
  return isValid() ? returnHandle(createFramebuffer(info, pAllocator), pFramebuffer) : REFUSED;
}
