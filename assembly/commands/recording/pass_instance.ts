// Render pass instances, and the commands that only make sense with them.
import { isReadable, isValid, scope } from "../../base/call";
import { resolve } from "../../base/handles";
import { addressOf, structAt, u32At } from "../../base/pointers";
import { reportFatal, reportSurvivable } from "../../base/report";
import { VK_IMAGE_ASPECT_COLOR_BIT } from "../../generated/constants";
import { Rule } from "../../generated/rules";
import { VkClearAttachment, VkClearRect, VkRenderingInfo, VkRenderPassBeginInfo } from "../../generated/structs";
import { Box, boxAt } from "../../resources/box";
import { CommandBuffer, reserveRecords } from "../../resources/command_buffer";
import { addAttachmentClear, beginBrokenInstance } from "../../resources/passes/instance";
import { recordRenderingBegin, recordRenderingEnd } from "../../resources/passes/rendering";
import { recordNextSubpass, recordPassBegin, recordPassEnd } from "../../resources/passes/subpasses";
import { beginCoverage } from "../../resources/picture/coverage";
import { recordExecution } from "../../resources/secondaries";
import { checkSetDeviceMask } from "../../rules/device/device_masks";
import {
  checkVkCmdBeginRendering,
  checkVkCmdBeginRenderPass,
  checkVkCmdBeginRenderPass2,
  checkVkCmdClearAttachments,
  checkVkCmdEndRendering,
  checkVkCmdEndRenderPass,
  checkVkCmdEndRenderPass2,
  checkVkCmdExecuteCommands,
  checkVkCmdNextSubpass,
  checkVkCmdNextSubpass2,
  checkVkCmdSetDeviceMask,
} from "../../rules/generated/implicit";
import { visitStruct } from "../../rules/parameters";
import {
  checkClearRect,
  checkEndsItsKind,
  checkPassBegin,
  checkRenderingBegin,
  subpassesLeft,
} from "../../rules/recording/pass_instance";
import { checkExecuteCommands } from "../../rules/recording/secondaries";

function beginPass(pRenderPassBegin: usize, layoutRule: Rule): void {
  const info = changetype<VkRenderPassBeginInfo>(pRenderPassBegin);
  if (isReadable()) checkPassBegin(info);
  if (isValid()) beginCoverage(info.renderArea);
  if (isValid()) recordPassBegin(info, layoutRule);
  else beginBrokenInstance();
}

function nextSubpass(rule: Rule): void {
  if (isValid() && !subpassesLeft()) reportFatal(rule, scope.handle);
  if (isValid()) recordNextSubpass();
}

/** The rule on the kind of instance is numbered after `rule`. */
function endPass(rule: Rule): void {
  if (isValid()) checkEndsItsKind(false, rule + 1);
  if (!isValid()) return;
  if (subpassesLeft() > 0) reportSurvivable(rule, scope.handle, subpassesLeft());
  if (isValid()) recordPassEnd();
}

export function vkCmdBeginRenderPass(commandBuffer: u32, pRenderPassBegin: usize, contents: i32): void {
  checkVkCmdBeginRenderPass(commandBuffer, pRenderPassBegin, contents);
  beginPass(pRenderPassBegin, Rule.vkCmdBeginRenderPass_initialLayout_00900);
}

export function vkCmdBeginRenderPass2(commandBuffer: u32, pRenderPassBegin: usize, pSubpassBeginInfo: usize): void {
  checkVkCmdBeginRenderPass2(commandBuffer, pRenderPassBegin, pSubpassBeginInfo);
  beginPass(pRenderPassBegin, Rule.vkCmdBeginRenderPass2_initialLayout_03100);
}

export function vkCmdNextSubpass(commandBuffer: u32, contents: i32): void {
  checkVkCmdNextSubpass(commandBuffer, contents);
  nextSubpass(Rule.vkCmdNextSubpass_None_00909);
}

export function vkCmdNextSubpass2(commandBuffer: u32, pSubpassBeginInfo: usize, pSubpassEndInfo: usize): void {
  checkVkCmdNextSubpass2(commandBuffer, pSubpassBeginInfo, pSubpassEndInfo);
  nextSubpass(Rule.vkCmdNextSubpass2_None_03102);
}

export function vkCmdEndRenderPass(commandBuffer: u32): void {
  checkVkCmdEndRenderPass(commandBuffer);
  endPass(Rule.vkCmdEndRenderPass_None_00910);
}

export function vkCmdEndRenderPass2(commandBuffer: u32, pSubpassEndInfo: usize): void {
  checkVkCmdEndRenderPass2(commandBuffer, pSubpassEndInfo);
  endPass(Rule.vkCmdEndRenderPass2_None_03103);
}

export function vkCmdBeginRendering(commandBuffer: u32, pRenderingInfo: usize): void {
  checkVkCmdBeginRendering(commandBuffer, pRenderingInfo);
  if (isReadable()) checkRenderingBegin(changetype<VkRenderingInfo>(pRenderingInfo));
  if (isValid()) beginCoverage(changetype<VkRenderingInfo>(pRenderingInfo).renderArea);
  if (isValid()) recordRenderingBegin(changetype<VkRenderingInfo>(pRenderingInfo));
  else beginBrokenInstance();
}

export function vkCmdEndRendering(commandBuffer: u32): void {
  if (checkVkCmdEndRendering(commandBuffer)) checkEndsItsKind(true, Rule.vkCmdEndRendering_None_06161);
  if (isValid()) recordRenderingEnd();
}

function clearBoxAt(pRects: usize, index: u32): Box {
  const given = structAt<VkClearRect>(pRects, index, VkClearRect.SIZE);
  const rect = given.rect;
  return boxAt(
    rect.offset.x,
    rect.offset.y,
    rect.extent.width,
    rect.extent.height,
    given.baseArrayLayer,
    given.layerCount,
  );
}

export function vkCmdClearAttachments(
  commandBuffer: u32,
  attachmentCount: u32,
  pAttachments: usize,
  rectCount: u32,
  pRects: usize,
): void {
  checkVkCmdClearAttachments(commandBuffer, attachmentCount, pAttachments, rectCount, pRects);
  for (let i: u32 = 0; visitStruct(i, rectCount); i++) checkClearRect(clearBoxAt(pRects, i));
  for (let i: u32 = 0; isValid() && i < attachmentCount && reserveRecords(rectCount); i++) {
    const cleared = structAt<VkClearAttachment>(pAttachments, i, VkClearAttachment.SIZE);
    for (let index: u32 = 0; cleared.aspectMask & VK_IMAGE_ASPECT_COLOR_BIT && index < rectCount; index++) {
      addAttachmentClear(cleared.colorAttachment, clearBoxAt(pRects, index), v128.load(addressOf(cleared.clearValue)));
    }
  }
}

export function vkCmdExecuteCommands(commandBuffer: u32, commandBufferCount: u32, pCommandBuffers: usize): void {
  checkVkCmdExecuteCommands(commandBuffer, commandBufferCount, pCommandBuffers);
  checkExecuteCommands(commandBufferCount, pCommandBuffers);
  for (let i: u32 = 0; isValid() && i < commandBufferCount; i++) {
    recordExecution(resolve<CommandBuffer>(u32At(pCommandBuffers, i)));
  }
}

export function vkCmdSetDeviceMask(commandBuffer: u32, deviceMask: u32): void {
  if (checkVkCmdSetDeviceMask(commandBuffer, deviceMask)) checkSetDeviceMask(deviceMask);
}
