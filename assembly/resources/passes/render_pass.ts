// A render pass, in one form for both versions of its create-info.
import { scope } from "../../base/call";
import { createObject } from "../../base/objects";
import { addressOf, paddedSize, structAt, u32At } from "../../base/pointers";
import { MAX_COLOR_ATTACHMENTS } from "../../device/capabilities";
import { DeviceChild } from "../../device/device";
import {
  VK_ATTACHMENT_LOAD_OP_CLEAR,
  VK_ATTACHMENT_UNUSED,
  VK_IMAGE_ASPECT_STENCIL_BIT,
  VK_STRUCTURE_TYPE_ATTACHMENT_DESCRIPTION_STENCIL_LAYOUT,
  VK_STRUCTURE_TYPE_MEMORY_BARRIER_2,
  VK_SUBPASS_EXTERNAL,
} from "../../generated/constants";
import { Kind } from "../../generated/kinds";
import {
  VkAttachmentDescription,
  VkAttachmentDescriptionStencilLayout,
  VkMemoryBarrier2,
  VkRenderPassCreateInfo,
  VkSubpassDependency,
} from "../../generated/structs";
import { Dependency } from "../hazards/scopes";
import { ANY_LAYOUT } from "../layouts";
import { layoutAspects } from "../ordinary_image";
import {
  chainedTo,
  dependencyAt,
  descriptionAt,
  nthReference,
  referenceCount,
  subpassAt,
  usageOfReference,
  viewMaskAt,
} from "./pass_info";

@unmanaged
export class PassAttachment {
  format: i32;
  samples: u32;
  loadOp: i32;
  storeOp: i32;
  initialLayout: i32;
  finalLayout: i32;
  stencilInitialLayout: i32;
  stencilFinalLayout: i32;
  /** What the subpasses use it as, and the first and last that do; VK_SUBPASS_EXTERNAL if none does. */
  usage: u32;
  firstSubpass: u32;
  lastSubpass: u32;
  needsClearValue: bool;
}

// Followed by its colour attachments, by their resolve attachments, and by a layout for each attachment of the pass,
// which is undefined for one that it does not use.
@unmanaged
export class Subpass {
  colorCount: u32;
  viewMask: u32;

  colorAt(index: u32): u32 {
    return u32At(addressOf(this), 2 + index);
  }

  resolveAt(index: u32): u32 {
    return this.colorAt(MAX_COLOR_ATTACHMENTS + index);
  }

  get layouts(): usize {
    return addressOf(this) + subpassSize(0);
  }

  layoutOf(attachment: u32): i32 {
    return u32At(this.layouts, attachment);
  }
}

@unmanaged
export class PassDependency extends Dependency {
  from: u32;
  to: u32;
  flags: u32;
  /** As given, since barriers inside the subpass are held to them. */
  sourceAccessMask: u64;
  targetAccessMask: u64;
}

function subpassSize(attachmentCount: u32): u32 {
  return 2 + 2 * MAX_COLOR_ATTACHMENTS + attachmentCount << 2;
}

// Followed by its attachments, its dependencies and its subpasses.
@unmanaged
export class RenderPass extends DeviceChild {
  attachmentCount: u32;
  dependencyCount: u32;
  subpassCount: u32;
  /** The views of all its subpasses; 0 without multiview. */
  viewMask: u32;

  attachmentAt(index: u32): PassAttachment {
    return structAt<PassAttachment>(addressOf(this) + paddedSize<RenderPass>(), index, paddedSize<PassAttachment>());
  }

  dependencyAt(index: u32): PassDependency {
    return structAt<PassDependency>(
      addressOf(this.attachmentAt(this.attachmentCount)),
      index,
      paddedSize<PassDependency>(),
    );
  }

  subpassAt(index: u32): Subpass {
    return structAt<Subpass>(
      addressOf(this.dependencyAt(this.dependencyCount)),
      index,
      subpassSize(this.attachmentCount),
    );
  }
}

function readAttachment(attachment: PassAttachment, description: VkAttachmentDescription): void {
  const aspects = layoutAspects(description.format);
  const stencil = chainedTo<VkAttachmentDescriptionStencilLayout>(
    addressOf(description),
    VK_STRUCTURE_TYPE_ATTACHMENT_DESCRIPTION_STENCIL_LAYOUT,
  );
  attachment.format = description.format;
  attachment.samples = description.samples;
  attachment.loadOp = description.loadOp;
  attachment.storeOp = description.storeOp;
  attachment.initialLayout = description.initialLayout;
  attachment.finalLayout = description.finalLayout;
  attachment.stencilInitialLayout = stencil ? stencil.stencilInitialLayout : description.initialLayout;
  attachment.stencilFinalLayout = stencil ? stencil.stencilFinalLayout : description.finalLayout;
  attachment.firstSubpass = attachment.lastSubpass = VK_SUBPASS_EXTERNAL;
  attachment.needsClearValue =
    aspects != VK_IMAGE_ASPECT_STENCIL_BIT && description.loadOp == VK_ATTACHMENT_LOAD_OP_CLEAR ||
    (aspects & VK_IMAGE_ASPECT_STENCIL_BIT) != 0 && description.stencilLoadOp == VK_ATTACHMENT_LOAD_OP_CLEAR;
}

function readDependency(dependency: PassDependency, given: VkSubpassDependency): void {
  const masks = chainedTo<VkMemoryBarrier2>(addressOf(given), VK_STRUCTURE_TYPE_MEMORY_BARRIER_2);
  dependency.from = given.srcSubpass;
  dependency.to = given.dstSubpass;
  dependency.flags = given.dependencyFlags;
  dependency.sourceAccessMask = masks ? masks.srcAccessMask : <u64> given.srcAccessMask;
  dependency.targetAccessMask = masks ? masks.dstAccessMask : <u64> given.dstAccessMask;
  dependency.addSource(masks ? masks.srcStageMask : <u64> given.srcStageMask, dependency.sourceAccessMask);
  dependency.addTarget(masks ? masks.dstStageMask : <u64> given.dstStageMask, dependency.targetAccessMask);
}

function readSubpass(pass: RenderPass, info: VkRenderPassCreateInfo, index: u32): void {
  const given = subpassAt(info, index);
  const subpass = pass.subpassAt(index);
  const colorCount = given.colorAttachmentCount;
  subpass.colorCount = colorCount;
  subpass.viewMask = viewMaskAt(info, index);
  pass.viewMask |= subpass.viewMask;
  for (let i: u32 = 0; i < 2 * colorCount; i++) {
    const reference = nthReference(info, index, given.inputAttachmentCount + i);
    const place = i < colorCount ? i : MAX_COLOR_ATTACHMENTS + i - colorCount;
    store<u32>(addressOf(subpass) + (2 + place << 2), reference ? reference.attachment : VK_ATTACHMENT_UNUSED);
  }
  for (let i: u32 = 0; i < referenceCount(given); i++) {
    const reference = nthReference(info, index, i);
    if (!reference) continue;
    const attachment = pass.attachmentAt(reference.attachment);
    attachment.usage |= usageOfReference(given, i);
    attachment.firstSubpass = min(attachment.firstSubpass, index);
    attachment.lastSubpass = index;
    // A stencil attachment may have its layout in a chained struct alone.
    store<i32>(subpass.layouts + (reference.attachment << 2), reference.layout ? reference.layout : ANY_LAYOUT);
  }
}

/** Null if there is no memory. */
export function createRenderPass(info: VkRenderPassCreateInfo, pAllocator: usize): RenderPass {
  const size = paddedSize<RenderPass>() + info.attachmentCount * paddedSize<PassAttachment>() +
    info.dependencyCount * paddedSize<PassDependency>() + info.subpassCount * subpassSize(info.attachmentCount);
  const pass = changetype<RenderPass>(createObject(Kind.VkRenderPass, size, scope, pAllocator));
  if (!pass) return pass;
  pass.attachmentCount = info.attachmentCount;
  pass.dependencyCount = info.dependencyCount;
  pass.subpassCount = info.subpassCount;
  for (let i: u32 = 0; i < info.attachmentCount; i++) readAttachment(pass.attachmentAt(i), descriptionAt(info, i));
  for (let i: u32 = 0; i < info.dependencyCount; i++) readDependency(pass.dependencyAt(i), dependencyAt(info, i));
  for (let i: u32 = 0; i < info.subpassCount; i++) readSubpass(pass, info, i);
  return pass;
}
