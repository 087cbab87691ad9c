// The rules on render pass instances, begun with a render pass or by dynamic rendering.
import { scope, target } from "../../base/call";
import { heightOf, widthOf } from "../../base/extent";
import { find, resolve } from "../../base/handles";
import { none, pair } from "../../base/pointers";
import { reportFatal, reportSurvivable } from "../../base/report";
import { scopeDevice } from "../../device/device";
import {
  VK_IMAGE_LAYOUT_PREINITIALIZED,
  VK_IMAGE_LAYOUT_PRESENT_SRC_KHR,
  VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL,
  VK_IMAGE_LAYOUT_UNDEFINED,
  VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT,
} from "../../generated/constants";
import { Feature } from "../../generated/features";
import { Kind } from "../../generated/kinds";
import { Rule } from "../../generated/rules";
import {
  VkClearValue,
  VkRect2D,
  VkRenderingAttachmentInfo,
  VkRenderingInfo,
  VkRenderPassBeginInfo,
} from "../../generated/structs";
import { Axis, Box, contains, endOf, withSpan } from "../../resources/box";
import { CommandBuffer } from "../../resources/command_buffer";
import { ImageView } from "../../resources/image_view";
import { isLayoutOfBothAspects, isLayoutOfOneAspect } from "../../resources/layouts";
import { attachedView, Framebuffer, FramebufferAttachment, givenViewsOf } from "../../resources/passes/framebuffer";
import { continuesInstance, instanceGroupOf } from "../../resources/passes/instance";
import { RenderPass } from "../../resources/passes/render_pass";
import { renderingAttachmentAt, resolveViewOf } from "../../resources/passes/rendering";
import { checkInstanceDevices } from "../device/device_masks";
import { checkArray } from "../parameters";
import { checkCovers } from "../resources/render_pass";
import { checkOuterUsage } from "../resources/subpasses";

/** Whether a device group gives each physical device a render area, which takes the place of the usual one. */
function hasDeviceAreas(pNext: usize): bool {
  const group = instanceGroupOf(pNext);
  return group ? group.deviceRenderAreaCount != 0 : false;
}

/** `rule` is the first of four, in the order of `areaRules` in the bindings. */
function checkArea(area: VkRect2D, rule: Rule): void {
  if (area.offset.x < 0) reportSurvivable(rule, <u32> area.offset.x);
  if (area.offset.y < 0) reportSurvivable(rule + 1, <u32> area.offset.y);
  if (!area.extent.width) reportSurvivable(rule + 2, 0);
  if (!area.extent.height) reportSurvivable(rule + 3, 0);
}

function farCorner(area: VkRect2D): u64 {
  const right = min(max(<i64> area.offset.x + area.extent.width, 0), u32.MAX_VALUE);
  return pair(<u32> right, <u32> min(max(<i64> area.offset.y + area.extent.height, 0), u32.MAX_VALUE));
}

function checkGivenView(view: ImageView, attachment: FramebufferAttachment, format: i32): void {
  if (view.format != format) {
    reportSurvivable(Rule.VkRenderPassBeginInfo_framebuffer_03216, view.handle, <u32> format, <u32> view.format);
  }
  if (!attachment.usage) return;
  if (view.usage != attachment.usage) {
    reportSurvivable(Rule.VkRenderPassBeginInfo_framebuffer_04627, view.handle, attachment.usage, view.usage);
  }
  if (widthOf(view.extent) != widthOf(attachment.extent)) {
    reportSurvivable(Rule.VkRenderPassBeginInfo_framebuffer_03211, view.handle, view.extent, attachment.extent);
  }
  if (heightOf(view.extent) != heightOf(attachment.extent)) {
    reportSurvivable(Rule.VkRenderPassBeginInfo_framebuffer_03212, view.handle, view.extent, attachment.extent);
  }
}

function checkAttachments(info: VkRenderPassBeginInfo, pass: RenderPass, framebuffer: Framebuffer): void {
  const givenCount = givenViewsOf(info) ? givenViewsOf(info).attachmentCount : 0;
  if (framebuffer.isImageless && givenCount != framebuffer.attachmentCount) {
    reportSurvivable(Rule.VkRenderPassBeginInfo_framebuffer_03208, givenCount, framebuffer.attachmentCount);
  }
  for (let i: u32 = 0; i < pass.attachmentCount; i++) {
    const handle = attachedView(info, i);
    const view = find<ImageView>(handle, Kind.VkImageView);
    if (handle && !(view && view.image)) {
      reportSurvivable(Rule.VkRenderPassBeginInfo_framebuffer_parameter_stale, info.framebuffer, i, handle);
    } else if (view) {
      checkOuterUsage(pass.attachmentAt(i), view);
      if (framebuffer.isImageless) checkGivenView(view, framebuffer.attachmentAt(i), pass.attachmentAt(i).format);
    }
  }
}

/** Of all that makes render passes compatible, this compares what a new swapchain can change. */
function checkCompatible(pass: RenderPass, framebuffer: Framebuffer): void {
  for (let i: u32 = 0; i < pass.attachmentCount; i++) {
    const described = pass.attachmentAt(i);
    const attachment = i < framebuffer.attachmentCount ? framebuffer.attachmentAt(i) : none<FramebufferAttachment>();
    if (
      !described.usage || attachment && attachment.format == described.format && attachment.samples == described.samples
    ) continue;
    reportSurvivable(Rule.VkRenderPassBeginInfo_renderPass_00904, pass.handle, i, <u32> described.format);
    return;
  }
}

export function checkPassBegin(info: VkRenderPassBeginInfo): void {
  const pass = resolve<RenderPass>(info.renderPass);
  const framebuffer = resolve<Framebuffer>(info.framebuffer);
  let clearCount = pass.attachmentCount;
  while (clearCount && !pass.attachmentAt(clearCount - 1).needsClearValue) clearCount--;
  if (info.clearValueCount < clearCount) {
    reportSurvivable(Rule.VkRenderPassBeginInfo_clearValueCount_00902, info.clearValueCount, clearCount);
  }
  const rule = Rule.VkRenderPassBeginInfo_clearValueCount_04962;
  checkArray(info.pClearValues, min(info.clearValueCount, clearCount), VkClearValue.SIZE, 4, rule);
  checkCompatible(pass, framebuffer);
  checkAttachments(info, pass, framebuffer);
  checkInstanceDevices(info.pNext);
  if (hasDeviceAreas(info.pNext)) return;
  checkArea(info.renderArea, Rule.VkRenderPassBeginInfo_pNext_02850);
  checkCovers(info.framebuffer, framebuffer.extent, farCorner(info.renderArea), Rule.VkRenderPassBeginInfo_pNext_02852);
}

/** How many subpasses follow the current one; -1 where that is not known. */
export function subpassesLeft(): i32 {
  const recorder = target<CommandBuffer>();
  if (!recorder.isInPass || recorder.isPassBroken) return -1;
  const pass = find<RenderPass>(recorder.renderPass, Kind.VkRenderPass);
  return pass ? pass.subpassCount - 1 - recorder.subpass : recorder.renderPass ? -1 : 0;
}

/** An instance ends with the command that matches its begin. */
export function checkEndsItsKind(isDynamic: bool, rule: Rule): void {
  const recorder = target<CommandBuffer>();
  if (!recorder.isInPass || recorder.isPassBroken) return;
  if (isDynamic == !recorder.renderPass && !continuesInstance(recorder)) return;
  reportFatal(rule, recorder.handle);
}

function checkRenderingView(info: VkRenderingInfo, handle: u64): void {
  const view = resolve<ImageView>(handle);
  if (!view.image) reportSurvivable(Rule.VkRenderingAttachmentInfo_imageView_parameter_stale, handle);
  else if (!hasDeviceAreas(info.pNext)) {
    checkCovers(handle, view.extent, farCorner(info.renderArea), Rule.VkRenderingInfo_pNext_06079);
  }
}

/** `side` is 0 for an attachment and 1 for its resolve attachment, which is also the order of their rules. */
function checkRenderingLayout(layout: i32, side: u32, isColor: bool): void {
  // From reading in a shader, through the two for transfers, to preinitialised.
  const isForOthers = layout >= VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL && layout <= VK_IMAGE_LAYOUT_PREINITIALIZED;
  if (layout == VK_IMAGE_LAYOUT_PRESENT_SRC_KHR) {
    reportSurvivable(Rule.VkRenderingAttachmentInfo_imageView_06145 + side, layout);
  } else if (layout == VK_IMAGE_LAYOUT_UNDEFINED || isForOthers) {
    reportSurvivable(Rule.VkRenderingAttachmentInfo_imageView_06135 + side, layout);
  } else if (isColor && isLayoutOfBothAspects(layout)) {
    reportSurvivable(Rule.VkRenderingInfo_colorAttachmentCount_06090 + side, layout);
  } else if (isColor && isLayoutOfOneAspect(layout)) {
    reportSurvivable(Rule.VkRenderingInfo_colorAttachmentCount_06100 + side, layout);
  }
}

function checkRenderingAttachment(info: VkRenderingInfo, attachment: VkRenderingAttachmentInfo, isColor: bool): void {
  const view = resolve<ImageView>(attachment.imageView);
  checkRenderingView(info, view.handle);
  if (isColor && !(view.usage & VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT)) {
    reportSurvivable(Rule.VkRenderingInfo_colorAttachmentCount_06087, view.handle);
  }
  checkRenderingLayout(attachment.imageLayout, 0, isColor);
  if (!resolveViewOf(attachment)) return;
  checkRenderingLayout(attachment.resolveImageLayout, 1, isColor);
  const resolved = resolve<ImageView>(attachment.resolveImageView);
  checkRenderingView(info, resolved.handle);
  if (resolved.format != view.format) {
    reportSurvivable(
      Rule.VkRenderingAttachmentInfo_imageView_06865,
      resolved.handle,
      <u32> view.format,
      <u32> resolved.format,
    );
  }
}

export function checkRenderingBegin(info: VkRenderingInfo): void {
  if (!scopeDevice().has(Feature.dynamicRendering)) {
    reportSurvivable(Rule.vkCmdBeginRendering_dynamicRendering_06446, scope.handle);
  }
  checkInstanceDevices(info.pNext);
  if (!hasDeviceAreas(info.pNext)) checkArea(info.renderArea, Rule.VkRenderingInfo_pNext_06077);
  for (let i: u32 = 0; i < info.colorAttachmentCount + 2; i++) {
    const attachment = renderingAttachmentAt(info, i);
    if (attachment && attachment.imageView) checkRenderingAttachment(info, attachment, i < info.colorAttachmentCount);
  }
}

/** A secondary command buffer's rectangles are checked when it is executed. */
export function checkClearRect(box: Box): void {
  const recorder = target<CommandBuffer>();
  const area = recorder.renderArea;
  if (continuesInstance(recorder) || recorder.isPassBroken || !recorder.isInPass) return;
  if (contains(area, withSpan(box, Axis.Layer, 0, 1))) return;
  const corner = pair(endOf(box, Axis.X), endOf(box, Axis.Y));
  reportSurvivable(Rule.vkCmdClearAttachments_pRects_00016, corner, pair(endOf(area, Axis.X), endOf(area, Axis.Y)));
}
