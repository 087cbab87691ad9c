// Reads the create-info of either vkCreateRenderPass or vkCreateRenderPass2. Most structs of the second are a header
// and then the struct of the first.
import { command } from "../../base/call";
import { findNext } from "../../base/chain";
import { addressOf, none, structAt, u32At } from "../../base/pointers";
import { Command } from "../../generated/commands";
import {
  VK_ATTACHMENT_UNUSED,
  VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT,
  VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT,
  VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT,
  VK_STRUCTURE_TYPE_RENDER_PASS_MULTIVIEW_CREATE_INFO,
  VK_STRUCTURE_TYPE_SUBPASS_DESCRIPTION_DEPTH_STENCIL_RESOLVE,
} from "../../generated/constants";
import {
  VkAttachmentDescription,
  VkAttachmentDescription2,
  VkAttachmentReference,
  VkAttachmentReference2,
  VkBaseInStructure,
  VkRenderPassCreateInfo,
  VkRenderPassMultiviewCreateInfo,
  VkSubpassDependency,
  VkSubpassDependency2,
  VkSubpassDescription,
  VkSubpassDescription2,
  VkSubpassDescriptionDepthStencilResolve,
} from "../../generated/structs";

const HEADER: u32 = VkBaseInStructure.SIZE;

export function isSecondVersion(): bool {
  return command == Command.vkCreateRenderPass2;
}

function elementAt<T>(array: usize, index: u32, firstSize: u32, secondSize: u32, secondOffset: u32): T {
  return isSecondVersion()
    ? structAt<T>(array + secondOffset, index, secondSize)
    : structAt<T>(array, index, firstSize);
}

export function descriptionAt(info: VkRenderPassCreateInfo, index: u32): VkAttachmentDescription {
  return elementAt<VkAttachmentDescription>(
    info.pAttachments,
    index,
    VkAttachmentDescription.SIZE,
    VkAttachmentDescription2.SIZE,
    HEADER,
  );
}

export function dependencyAt(info: VkRenderPassCreateInfo, index: u32): VkSubpassDependency {
  return elementAt<VkSubpassDependency>(
    info.pDependencies,
    index,
    VkSubpassDependency.SIZE,
    VkSubpassDependency2.SIZE,
    HEADER,
  );
}

/** Only the members from inputAttachmentCount on may be read. */
export function subpassAt(info: VkRenderPassCreateInfo, index: u32): VkSubpassDescription {
  const size = VkSubpassDescription2.SIZE;
  return elementAt<VkSubpassDescription>(
    info.pSubpasses,
    index,
    VkSubpassDescription.SIZE,
    size,
    size - VkSubpassDescription.SIZE,
  );
}

/** Null if the array is. */
export function referenceAt(array: usize, index: u32): VkAttachmentReference {
  if (!array) return none<VkAttachmentReference>();
  return elementAt<VkAttachmentReference>(
    array,
    index,
    VkAttachmentReference.SIZE,
    VkAttachmentReference2.SIZE,
    HEADER,
  );
}

/** A struct in the chain of what `descriptionAt` or `dependencyAt` gave, or null. */
export function chainedTo<T>(view: usize, sType: i32): T {
  return isSecondVersion()
    ? findNext<T>(addressOf(changetype<VkBaseInStructure>(view - HEADER).pNext), sType)
    : none<T>();
}

function secondSubpassAt(info: VkRenderPassCreateInfo, index: u32): VkSubpassDescription2 {
  return structAt<VkSubpassDescription2>(info.pSubpasses, index, VkSubpassDescription2.SIZE);
}

export function viewMaskAt(info: VkRenderPassCreateInfo, index: u32): u32 {
  if (isSecondVersion()) return secondSubpassAt(info, index).viewMask;
  const views = findNext<VkRenderPassMultiviewCreateInfo>(
    info.pNext,
    VK_STRUCTURE_TYPE_RENDER_PASS_MULTIVIEW_CREATE_INFO,
  );
  return views && index < views.subpassCount ? u32At(views.pViewMasks, index) : 0;
}

/** A subpass's references, in a row: inputs, colours, resolves, depth, and the resolve of depth. */
export function referenceCount(subpass: VkSubpassDescription): u32 {
  return subpass.inputAttachmentCount + 2 * subpass.colorAttachmentCount + 2;
}

/** Null for one that is absent or unused. */
export function nthReference(info: VkRenderPassCreateInfo, subpassIndex: u32, index: u32): VkAttachmentReference {
  const subpass = subpassAt(info, subpassIndex);
  const colorCount = subpass.colorAttachmentCount;
  const rest = index - subpass.inputAttachmentCount;
  let reference = none<VkAttachmentReference>();
  if (index < subpass.inputAttachmentCount) reference = referenceAt(subpass.pInputAttachments, index);
  else if (rest < colorCount) reference = referenceAt(subpass.pColorAttachments, rest);
  else if (rest < 2 * colorCount) reference = referenceAt(subpass.pResolveAttachments, rest - colorCount);
  else if (rest == 2 * colorCount) reference = referenceAt(addressOf(subpass.pDepthStencilAttachment), 0);
  else if (isSecondVersion()) {
    const resolve = findNext<VkSubpassDescriptionDepthStencilResolve>(
      secondSubpassAt(info, subpassIndex).pNext,
      VK_STRUCTURE_TYPE_SUBPASS_DESCRIPTION_DEPTH_STENCIL_RESOLVE,
    );
    if (resolve) reference = referenceAt(addressOf(resolve.pDepthStencilResolveAttachment), 0);
  }
  return reference && reference.attachment != VK_ATTACHMENT_UNUSED ? reference : none<VkAttachmentReference>();
}

/** The usage that an image needs to be a subpass's reference number `index`. */
export function usageOfReference(subpass: VkSubpassDescription, index: u32): u32 {
  if (index < subpass.inputAttachmentCount) return VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT;
  return index < referenceCount(subpass) - 2
    ? VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT
    : VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT;
}
