// Records dynamic rendering. Each attachment has two records: its own, and that of its resolve attachment.
import { target } from "../../base/call";
import { addressOf, structAt } from "../../base/pointers";
import {
  VK_ATTACHMENT_STORE_OP_DONT_CARE,
  VK_ATTACHMENT_STORE_OP_NONE,
  VK_IMAGE_ASPECT_COLOR_BIT,
  VK_IMAGE_ASPECT_DEPTH_BIT,
  VK_RENDERING_RESUMING_BIT,
  VK_RENDERING_SUSPENDING_BIT,
} from "../../generated/constants";
import { Rule } from "../../generated/rules";
import { VkRenderingAttachmentInfo, VkRenderingInfo } from "../../generated/structs";
import { CommandBuffer, reserveRecords } from "../command_buffer";
import { Recorded } from "../records";
import {
  addAttachment,
  addLoad,
  addResolve,
  addStore,
  attachmentAt,
  beginBrokenInstance,
  beginInstance,
} from "./instance";

/** The colour attachments, then depth, then stencil. Null for either of the last two that is absent. */
export function renderingAttachmentAt(info: VkRenderingInfo, index: u32): VkRenderingAttachmentInfo {
  if (index == info.colorAttachmentCount) return info.pDepthAttachment;
  if (index > info.colorAttachmentCount) return info.pStencilAttachment;
  return structAt<VkRenderingAttachmentInfo>(info.pColorAttachments, index, VkRenderingAttachmentInfo.SIZE);
}

/** 0 if it has none, or one that is ignored. */
export function resolveViewOf(attachment: VkRenderingAttachmentInfo): u64 {
  return attachment.imageView && attachment.resolveMode ? attachment.resolveImageView : 0;
}

/** `kind` is 0 for depth, 1 for stencil and 2 for colour, which is also the order of their rules. */
function addRenderingView(info: VkRenderingInfo, view: u64, layout: i32, kind: u32, isResolve: bool): Recorded {
  const record = addAttachment(view, info.layerCount, info.viewMask);
  record.aspects &= <u8> (kind == 2 ? VK_IMAGE_ASPECT_COLOR_BIT : VK_IMAGE_ASPECT_DEPTH_BIT << kind);
  record.expectLayout(layout, Rule.vkCmdBeginRendering_pRenderingInfo_09588 + 2 * kind + i32(isResolve));
  return record;
}

export function recordRenderingBegin(info: VkRenderingInfo): void {
  const colorCount = info.colorAttachmentCount;
  if (!reserveRecords(3 * (colorCount + 2))) {
    beginBrokenInstance();
    return;
  }
  beginInstance(info.pNext, info.renderArea, 2 * colorCount);
  target<CommandBuffer>().viewCount = popcnt(info.viewMask);
  target<CommandBuffer>().isSuspending = (info.flags & VK_RENDERING_SUSPENDING_BIT) != 0;
  for (let i: u32 = 0; i < colorCount + 2; i++) {
    const given = renderingAttachmentAt(info, i);
    if (!given) continue;
    const kind: u32 = i < colorCount ? 2 : i - colorCount;
    const record = addRenderingView(info, given.imageView, given.imageLayout, kind, false);
    record.color = v128.load(addressOf(given.clearValue));
    record.isStored = given.storeOp != VK_ATTACHMENT_STORE_OP_NONE;
    record.isDropped = given.storeOp == VK_ATTACHMENT_STORE_OP_DONT_CARE;
    addRenderingView(info, resolveViewOf(given), given.resolveImageLayout, kind, true);
  }
  for (let i: u32 = 0; !(info.flags & VK_RENDERING_RESUMING_BIT) && i < colorCount; i++) {
    addLoad(attachmentAt(2 * i), renderingAttachmentAt(info, i).loadOp);
  }
}

export function recordRenderingEnd(): void {
  const recorder = target<CommandBuffer>();
  if (!recorder.isInPass) return;
  recorder.isInPass = false;
  if (recorder.isSuspending || !reserveRecords(2 * recorder.attachmentCount)) return;
  for (let i: u32 = 0; i < recorder.attachmentCount; i += 2) {
    addResolve(attachmentAt(i), attachmentAt(i + 1));
    if (attachmentAt(i).isStored) addStore(attachmentAt(i), attachmentAt(i).isDropped);
  }
}
