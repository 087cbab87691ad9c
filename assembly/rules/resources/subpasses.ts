// The rules on the order and masks of subpass dependencies, and on the layouts that an attachment starts and ends in.
import { command } from "../../base/call";
import { addressOf } from "../../base/pointers";
import { reportSurvivable } from "../../base/report";
import { Command } from "../../generated/commands";
import {
  VK_DEPENDENCY_BY_REGION_BIT,
  VK_IMAGE_ASPECT_COLOR_BIT,
  VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL,
  VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL,
  VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL,
  VK_STRUCTURE_TYPE_MEMORY_BARRIER_2,
  VK_SUBPASS_EXTERNAL,
} from "../../generated/constants";
import { Rule } from "../../generated/rules";
import { VkAttachmentDescription, VkMemoryBarrier2, VkSubpassDependency } from "../../generated/structs";
import { ImageView } from "../../resources/image_view";
import { isLayoutOfBothAspects } from "../../resources/layouts";
import { layoutAspects } from "../../resources/ordinary_image";
import { chainedTo, isSecondVersion } from "../../resources/passes/pass_info";
import { PassAttachment } from "../../resources/passes/render_pass";
import { usageFor } from "../recording/barrier";
import { checkChainedMasks } from "../recording/barrier_masks";
import { FRAMEBUFFER_STAGES, supportedAccess, unsupportedAccess } from "../recording/stages";

/** Reports the rule for the version in hand. The bindings list the rules of both in the same order. */
function reportOfVersion(isSecond: bool, rule: Rule, value: u64, limit: u64 = 0): void {
  const second = Rule.VkSubpassDependency2_srcSubpass_03084 - Rule.VkSubpassDependency_srcSubpass_00864;
  reportSurvivable(isSecond ? rule + second : rule, value, limit);
}

/** A render pass is for the family that has graphics. */
function checkAccess(access: u64, stages: u64, rule: Rule): void {
  if (unsupportedAccess(access, stages, 0)) {
    reportOfVersion(isSecondVersion(), rule, access, supportedAccess(stages, 0));
  }
}

export function checkSubpassDependency(given: VkSubpassDependency): void {
  const isSecond = isSecondVersion();
  const from = given.srcSubpass;
  const to = given.dstSubpass;
  const masks = chainedTo<VkMemoryBarrier2>(addressOf(given), VK_STRUCTURE_TYPE_MEMORY_BARRIER_2);
  const source = masks ? masks.srcStageMask : <u64> given.srcStageMask;
  const destination = masks ? masks.dstStageMask : <u64> given.dstStageMask;
  // Those of a chained barrier have rules of their own.
  if (!masks) {
    checkAccess(given.srcAccessMask, source, Rule.VkSubpassDependency_srcAccessMask_00868);
    checkAccess(given.dstAccessMask, destination, Rule.VkSubpassDependency_dstAccessMask_00869);
  } else checkChainedMasks(masks);
  if (from == VK_SUBPASS_EXTERNAL) {
    if (to == from) reportOfVersion(isSecond, Rule.VkSubpassDependency_srcSubpass_00865, to);
  } else if (from > to) reportOfVersion(isSecond, Rule.VkSubpassDependency_srcSubpass_00864, from, to);
  else if (from == to && source & FRAMEBUFFER_STAGES) {
    if (destination & ~FRAMEBUFFER_STAGES) {
      reportOfVersion(isSecond, Rule.VkSubpassDependency_srcSubpass_06809, destination);
    } else if (destination && !(given.dependencyFlags & VK_DEPENDENCY_BY_REGION_BIT)) {
      reportOfVersion(isSecond, Rule.VkSubpassDependency_srcSubpass_02243, given.dependencyFlags);
    }
  }
}

/** `rule` is for a colour format, and that for depth or stencil is numbered after it. */
function checkLayoutSuits(layout: i32, format: i32, rule: Rule): void {
  const isColor = layoutAspects(format) == VK_IMAGE_ASPECT_COLOR_BIT;
  const isWrong = isColor ? isLayoutOfBothAspects(layout) : layout == VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL;
  if (isWrong && format) reportOfVersion(isSecondVersion(), rule + i32(!isColor), layout, format);
}

export function checkOuterLayouts(description: VkAttachmentDescription): void {
  checkLayoutSuits(description.initialLayout, description.format, Rule.VkAttachmentDescription_format_03280);
  checkLayoutSuits(description.finalLayout, description.format, Rule.VkAttachmentDescription_format_03282);
}

/** The image of an attachment needs the usage for the layouts of reading and of transfers, which have a rule each. */
export function checkOuterUsage(described: PassAttachment, view: ImageView): void {
  const first = VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL;
  for (let layout = first; layout <= VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL; layout++) {
    if (described.initialLayout != layout && described.finalLayout != layout || view.image.usage & usageFor(layout)) {
      continue;
    }
    const rule = Rule.vkCmdBeginRenderPass_initialLayout_00897 + layout - first;
    reportOfVersion(command == Command.vkCmdBeginRenderPass2, rule, view.handle, layout);
  }
}
