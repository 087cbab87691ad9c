// Framebuffers. One keeps what it needs of its render pass, which may be destroyed first.
import { scope } from "../../base/call";
import { findNext } from "../../base/chain";
import { resolve } from "../../base/handles";
import { createObject } from "../../base/objects";
import { addressOf, paddedSize, pair, structAt, u64At } from "../../base/pointers";
import { DeviceChild } from "../../device/device";
import {
  VK_FRAMEBUFFER_CREATE_IMAGELESS_BIT,
  VK_STRUCTURE_TYPE_FRAMEBUFFER_ATTACHMENTS_CREATE_INFO,
  VK_STRUCTURE_TYPE_RENDER_PASS_ATTACHMENT_BEGIN_INFO,
} from "../../generated/constants";
import { Kind } from "../../generated/kinds";
import {
  VkFramebufferAttachmentImageInfo,
  VkFramebufferAttachmentsCreateInfo,
  VkFramebufferCreateInfo,
  VkRenderPassAttachmentBeginInfo,
  VkRenderPassBeginInfo,
} from "../../generated/structs";
import { RenderPass } from "./render_pass";

@unmanaged
export class FramebufferAttachment {
  /** 0 in an imageless framebuffer, which has the size and usage that a view must have. */
  view: u64;
  extent: u64;
  usage: u32;
  format: i32;
  samples: u32;
}

// Followed by its attachments.
@unmanaged
export class Framebuffer extends DeviceChild {
  extent: u64;
  layerCount: u32;
  attachmentCount: u32;
  isImageless: bool;

  attachmentAt(index: u32): FramebufferAttachment {
    return structAt<FramebufferAttachment>(
      addressOf(this) + paddedSize<Framebuffer>(),
      index,
      paddedSize<FramebufferAttachment>(),
    );
  }
}

export function isImageless(info: VkFramebufferCreateInfo): bool {
  return (info.flags & VK_FRAMEBUFFER_CREATE_IMAGELESS_BIT) != 0;
}

export function imageInfosOf(info: VkFramebufferCreateInfo): VkFramebufferAttachmentsCreateInfo {
  return findNext<VkFramebufferAttachmentsCreateInfo>(
    info.pNext,
    VK_STRUCTURE_TYPE_FRAMEBUFFER_ATTACHMENTS_CREATE_INFO,
  );
}

export function imageInfoAt(infos: VkFramebufferAttachmentsCreateInfo, index: u32): VkFramebufferAttachmentImageInfo {
  return structAt<VkFramebufferAttachmentImageInfo>(
    infos.pAttachmentImageInfos,
    index,
    VkFramebufferAttachmentImageInfo.SIZE,
  );
}

/** Null if there is no memory. */
export function createFramebuffer(info: VkFramebufferCreateInfo, pAllocator: usize): Framebuffer {
  const pass = resolve<RenderPass>(info.renderPass);
  const size = paddedSize<Framebuffer>() + info.attachmentCount * paddedSize<FramebufferAttachment>();
  const framebuffer = changetype<Framebuffer>(createObject(Kind.VkFramebuffer, size, scope, pAllocator));
  if (!framebuffer) return framebuffer;
  framebuffer.extent = pair(info.width, info.height);
  framebuffer.layerCount = info.layers;
  framebuffer.attachmentCount = info.attachmentCount;
  framebuffer.isImageless = isImageless(info);
  for (let i: u32 = 0; i < info.attachmentCount; i++) {
    const attachment = framebuffer.attachmentAt(i);
    attachment.format = pass.attachmentAt(i).format;
    attachment.samples = pass.attachmentAt(i).samples;
    if (!framebuffer.isImageless) attachment.view = u64At(info.pAttachments, i);
    else if (i < imageInfosOf(info).attachmentImageInfoCount) {
      const image = imageInfoAt(imageInfosOf(info), i);
      attachment.extent = pair(image.width, image.height);
      attachment.usage = image.usage;
    }
  }
  return framebuffer;
}

export function givenViewsOf(info: VkRenderPassBeginInfo): VkRenderPassAttachmentBeginInfo {
  return findNext<VkRenderPassAttachmentBeginInfo>(info.pNext, VK_STRUCTURE_TYPE_RENDER_PASS_ATTACHMENT_BEGIN_INFO);
}

/** The handle of an attachment's view in a render pass instance; 0 if a mistake has left it without one. */
export function attachedView(info: VkRenderPassBeginInfo, index: u32): u64 {
  const framebuffer = resolve<Framebuffer>(info.framebuffer);
  if (index >= framebuffer.attachmentCount) return 0;
  if (!framebuffer.isImageless) return framebuffer.attachmentAt(index).view;
  const given = givenViewsOf(info);
  return given && index < given.attachmentCount ? u64At(given.pAttachments, index) : 0;
}
