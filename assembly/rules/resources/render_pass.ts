// The rules on creating render passes and framebuffers: those that the core needs, and those that recreation breaks.
import { isValid } from "../../base/call";
import { heightOf, widthOf } from "../../base/extent";
import { resolve } from "../../base/handles";
import { includes, pair, u64At } from "../../base/pointers";
import { reportFatal, reportSurvivable } from "../../base/report";
import { MAX_COLOR_ATTACHMENTS } from "../../device/capabilities";
import {
  VK_ATTACHMENT_LOAD_OP_LOAD,
  VK_IMAGE_ASPECT_STENCIL_BIT,
  VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL,
  VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL,
  VK_IMAGE_LAYOUT_PREINITIALIZED,
  VK_IMAGE_LAYOUT_PRESENT_SRC_KHR,
  VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL,
  VK_IMAGE_LAYOUT_UNDEFINED,
  VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT,
  VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT,
  VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT,
  VK_SUBPASS_EXTERNAL,
} from "../../generated/constants";
import { Kind } from "../../generated/kinds";
import { Rule } from "../../generated/rules";
import {
  VkAttachmentDescription,
  VkFramebufferCreateInfo,
  VkRenderPassCreateInfo,
  VkSubpassDescription,
} from "../../generated/structs";
import { ImageView } from "../../resources/image_view";
import { layoutAspects } from "../../resources/ordinary_image";
import { imageInfoAt, imageInfosOf, isImageless } from "../../resources/passes/framebuffer";
import {
  dependencyAt,
  descriptionAt,
  isSecondVersion,
  nthReference,
  referenceCount,
  subpassAt,
  usageOfReference,
} from "../../resources/passes/pass_info";
import { PassAttachment, RenderPass } from "../../resources/passes/render_pass";
import { checkArray, isOwnHandle, visitElement, visitStruct } from "../parameters";
import { checkOuterLayouts, checkSubpassDependency } from "./subpasses";

/** The rule for the version in hand. The bindings list the rules of both in the same order. */
function passRule(rule: Rule): Rule {
  const second = Rule.VkRenderPassCreateInfo2_attachment_03051 - Rule.VkRenderPassCreateInfo_attachment_00834;
  return isSecondVersion() ? rule + second : rule;
}

function checkDescription(description: VkAttachmentDescription): void {
  const final = description.finalLayout;
  if (final == VK_IMAGE_LAYOUT_UNDEFINED || final == VK_IMAGE_LAYOUT_PREINITIALIZED) {
    reportSurvivable(passRule(Rule.VkAttachmentDescription_finalLayout_00843), final);
  }
  checkOuterLayouts(description);
  const isLoaded = description.loadOp == VK_ATTACHMENT_LOAD_OP_LOAD &&
    layoutAspects(description.format) != VK_IMAGE_ASPECT_STENCIL_BIT;
  if (isLoaded && description.initialLayout == VK_IMAGE_LAYOUT_UNDEFINED) {
    reportSurvivable(passRule(Rule.VkAttachmentDescription_format_06699), description.initialLayout);
  }
}

/** `index` counts the subpass's references as `nthReference` does. */
function checkReferenceLayout(layout: i32, subpass: VkSubpassDescription, index: u32): void {
  const usage = usageOfReference(subpass, index);
  const isDepth = usage == VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT;
  // A stencil attachment may have its layout in a chained struct alone.
  const isMissing = layout == VK_IMAGE_LAYOUT_UNDEFINED && !(isDepth && isSecondVersion());
  if (isMissing || layout == VK_IMAGE_LAYOUT_PREINITIALIZED || layout == VK_IMAGE_LAYOUT_PRESENT_SRC_KHR) {
    reportSurvivable(passRule(Rule.VkAttachmentReference_layout_03077), layout);
  }
  const isForColor = layout == VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL;
  const isForDepth = layout == VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL;
  const isForReading = layout == VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL;
  if (usage == VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT) {
    if (isForColor || isForDepth) reportSurvivable(passRule(Rule.VkSubpassDescription_attachment_06912), layout);
  } else if (!isDepth && (isForDepth || isForReading)) {
    const isResolve = index >= subpass.inputAttachmentCount + subpass.colorAttachmentCount;
    reportSurvivable(passRule(Rule.VkSubpassDescription_attachment_06913) + i32(isResolve), layout);
  } else if (index == referenceCount(subpass) - 2 && (isForColor || isForReading)) {
    reportSurvivable(passRule(Rule.VkSubpassDescription_attachment_06915), layout);
  }
}

function checkSubpass(info: VkRenderPassCreateInfo, index: u32): void {
  const subpass = subpassAt(info, index);
  const colorCount = subpass.colorAttachmentCount;
  if (colorCount > MAX_COLOR_ATTACHMENTS) {
    reportFatal(passRule(Rule.VkSubpassDescription_colorAttachmentCount_00845), colorCount, MAX_COLOR_ATTACHMENTS);
  }
  for (let i: u32 = 0; i < referenceCount(subpass); i++) {
    const reference = nthReference(info, index, i);
    if (reference) checkReferenceLayout(reference.layout, subpass, i);
    if (!reference || reference.attachment < info.attachmentCount) continue;
    reportFatal(passRule(Rule.VkRenderPassCreateInfo_attachment_00834), reference.attachment, info.attachmentCount);
  }
  for (let i: u32 = 0; isValid() && i < colorCount; i++) {
    const color = nthReference(info, index, subpass.inputAttachmentCount + i);
    const resolved = nthReference(info, index, subpass.inputAttachmentCount + colorCount + i);
    if (!color || !resolved) continue;
    const format = descriptionAt(info, color.attachment).format;
    const resolvedFormat = descriptionAt(info, resolved.attachment).format;
    if (format != resolvedFormat) {
      reportSurvivable(
        passRule(Rule.VkSubpassDescription_pResolveAttachments_00850),
        <u32> resolvedFormat,
        <u32> format,
      );
    }
  }
}

function checkSubpassIndex(index: u32, count: u32, rule: Rule): void {
  if (index >= count && index != VK_SUBPASS_EXTERNAL) reportFatal(passRule(rule), index, count);
}

export function checkCreateRenderPass(info: VkRenderPassCreateInfo): void {
  for (let i: u32 = 0; visitStruct(i, info.attachmentCount); i++) checkDescription(descriptionAt(info, i));
  for (let i: u32 = 0; visitStruct(i, info.subpassCount); i++) checkSubpass(info, i);
  for (let i: u32 = 0; visitStruct(i, info.dependencyCount); i++) {
    checkSubpassIndex(
      dependencyAt(info, i).srcSubpass,
      info.subpassCount,
      Rule.VkRenderPassCreateInfo_pDependencies_06866,
    );
    checkSubpassIndex(
      dependencyAt(info, i).dstSubpass,
      info.subpassCount,
      Rule.VkRenderPassCreateInfo_pDependencies_06867,
    );
    if (isValid()) checkSubpassDependency(dependencyAt(info, i));
  }
}

/** The rule on the height is numbered after `rule`. */
export function checkCovers(handle: u64, extent: u64, needed: u64, rule: Rule): void {
  if (widthOf(extent) < widthOf(needed)) reportSurvivable(rule, handle, extent, needed);
  if (heightOf(extent) < heightOf(needed)) reportSurvivable(rule + 1, handle, extent, needed);
}

function checkFramebufferView(info: VkFramebufferCreateInfo, view: ImageView, described: PassAttachment): void {
  const handle = view.handle;
  const missing = described.usage & ~view.usage;
  if (missing & VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT) {
    reportSurvivable(Rule.VkFramebufferCreateInfo_pAttachments_00877, handle);
  }
  if (missing & VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT) {
    reportSurvivable(Rule.VkFramebufferCreateInfo_pAttachments_02633, handle);
  }
  if (missing & VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT) {
    reportSurvivable(Rule.VkFramebufferCreateInfo_pAttachments_00879, handle);
  }
  if (view.format != described.format) {
    reportSurvivable(
      Rule.VkFramebufferCreateInfo_pAttachments_00880,
      handle,
      <u32> described.format,
      <u32> view.format,
    );
  }
  if (view.samples != described.samples) {
    reportSurvivable(Rule.VkFramebufferCreateInfo_pAttachments_00881, handle, described.samples, view.samples);
  }
  if (!described.usage) return;
  checkCovers(handle, view.extent, pair(info.width, info.height), Rule.VkFramebufferCreateInfo_flags_04533);
  if (view.layerCount < info.layers) {
    reportSurvivable(Rule.VkFramebufferCreateInfo_flags_04535, handle, view.layerCount, info.layers);
  }
}

function checkViews(info: VkFramebufferCreateInfo, pass: RenderPass): void {
  const rule = Rule.VkFramebufferCreateInfo_flags_02778;
  checkArray(info.pAttachments, info.attachmentCount, 8, 8, rule);
  for (let i: u32 = 0; visitElement(i, info.attachmentCount); i++) {
    const handle = u64At(info.pAttachments, i);
    if (!isOwnHandle(handle, Kind.VkImageView)) reportFatal(rule, handle);
    else checkFramebufferView(info, resolve<ImageView>(handle), pass.attachmentAt(i));
  }
}

function checkImageInfos(info: VkFramebufferCreateInfo, pass: RenderPass): void {
  const infos = imageInfosOf(info);
  if (!infos) reportFatal(Rule.VkFramebufferCreateInfo_flags_03190, info.flags);
  for (let i: u32 = 0; infos && visitElement(i, min(infos.attachmentImageInfoCount, info.attachmentCount)); i++) {
    const image = imageInfoAt(infos, i);
    const described = pass.attachmentAt(i);
    if (!described.usage) continue;
    checkCovers(
      i,
      pair(image.width, image.height),
      pair(info.width, info.height),
      Rule.VkFramebufferCreateInfo_flags_04541,
    );
    if (!includes(image.pViewFormats, image.viewFormatCount, described.format)) {
      reportSurvivable(Rule.VkFramebufferCreateInfo_flags_03205, i, <u32> described.format);
    }
  }
}

export function checkCreateFramebuffer(info: VkFramebufferCreateInfo): void {
  const pass = resolve<RenderPass>(info.renderPass);
  if (!info.width) reportSurvivable(Rule.VkFramebufferCreateInfo_width_00885, 0);
  if (!info.height) reportSurvivable(Rule.VkFramebufferCreateInfo_height_00887, 0);
  if (!info.layers) reportSurvivable(Rule.VkFramebufferCreateInfo_layers_00889, 0);
  if (info.attachmentCount != pass.attachmentCount) {
    reportFatal(Rule.VkFramebufferCreateInfo_attachmentCount_00876, info.attachmentCount, pass.attachmentCount);
  } else if (isImageless(info)) checkImageInfos(info, pass);
  else checkViews(info, pass);
}
