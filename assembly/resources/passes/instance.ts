// What render passes and dynamic rendering share: an instance's attachments, and what is done to their pixels.
import { isStopped, target } from "../../base/call";
import { findNext } from "../../base/chain";
import { find } from "../../base/handles";
import { MAX_ARRAY_LAYERS } from "../../base/limits";
import { none } from "../../base/pointers";
import { MAX_COLOR_ATTACHMENTS } from "../../device/capabilities";
import { Command } from "../../generated/commands";
import {
  VK_ATTACHMENT_LOAD_OP_CLEAR,
  VK_ATTACHMENT_LOAD_OP_LOAD,
  VK_ATTACHMENT_LOAD_OP_NONE,
  VK_ATTACHMENT_UNUSED,
  VK_COMMAND_BUFFER_USAGE_RENDER_PASS_CONTINUE_BIT,
  VK_IMAGE_ASPECT_COLOR_BIT,
  VK_STRUCTURE_TYPE_DEVICE_GROUP_RENDER_PASS_BEGIN_INFO,
} from "../../generated/constants";
import { Kind } from "../../generated/kinds";
import { VkDeviceGroupRenderPassBeginInfo, VkRect2D } from "../../generated/structs";
import { Axis, Box, boxAt, endOf, intersection, startOf, withSpan } from "../box";
import { addImageRecord, addRecord, addRecordOn, CommandBuffer, RecordingState } from "../command_buffer";
import { Access } from "../hazards/scopes";
import { ImageView, viewBox } from "../image_view";
import { Action, Recorded } from "../records";
import { useObject } from "../uses";
import { RenderPass } from "./render_pass";

export function instanceGroupOf(pNext: usize): VkDeviceGroupRenderPassBeginInfo {
  return findNext<VkDeviceGroupRenderPassBeginInfo>(pNext, VK_STRUCTURE_TYPE_DEVICE_GROUP_RENDER_PASS_BEGIN_INFO);
}

/** Starts an instance, whose attachments are the next records. */
export function beginInstance(pNext: usize, area: VkRect2D, attachmentCount: u32): void {
  const recorder = target<CommandBuffer>();
  const group = instanceGroupOf(pNext);
  recorder.instanceDevices = group ? group.deviceMask : recorder.initialDevices;
  recorder.isInPass = true;
  recorder.isPassBroken = false;
  recorder.renderPass = recorder.framebuffer = 0;
  recorder.subpass = 0;
  recorder.firstAttachment = recorder.recordCount;
  recorder.attachmentCount = attachmentCount;
  recorder.renderArea = boxAt(area.offset.x, area.offset.y, area.extent.width, area.extent.height, 0, MAX_ARRAY_LAYERS);
}

/** After a begin that was refused or had no memory, the commands of the instance do nothing. A stopped one begins none. */
export function beginBrokenInstance(): void {
  const recorder = target<CommandBuffer>();
  if (!recorder || isStopped() || recorder.isInPass || recorder.state != RecordingState.Recording) return;
  recorder.isInPass = recorder.isPassBroken = true;
  recorder.attachmentCount = 0;
}

export function attachmentAt(index: u32): Recorded {
  return target<CommandBuffer>().recordAt(target<CommandBuffer>().firstAttachment + index);
}

/** Its box has all the pixels of the layers that are drawn. A view that is gone gives a record with no image. */
export function addAttachment(viewHandle: u64, layerCount: u32, viewMask: u32): Recorded {
  const view = find<ImageView>(viewHandle, Kind.VkImageView);
  if (!view || !view.image) return addRecord(Action.Attachment);
  const first = viewMask ? ctz(viewMask) : 0;
  const box = viewBox(view, first, viewMask ? 32 - clz(viewMask) - first : layerCount);
  const record = addImageRecord(Action.Attachment, view.dependsOn, view.image.aspects, view.firstLevel, 1, box);
  record.format = view.format;
  useObject(viewHandle);
  return record;
}

function isColor(attachment: Recorded): bool {
  return attachment.aspects == VK_IMAGE_ASPECT_COLOR_BIT;
}

/** An access to the render area of a colour attachment. */
function addAttachmentAccess(action: Action, attachment: Recorded, access: Access): Recorded {
  const record = addRecordOn(action, attachment);
  record.box = intersection(attachment.box, target<CommandBuffer>().renderArea);
  record.access = access;
  return record;
}

/** Adds one record at most. "Don't care" may write anything, so it counts as a write. */
export function addLoad(attachment: Recorded, loadOp: i32): void {
  if (!isColor(attachment) || loadOp == VK_ATTACHMENT_LOAD_OP_NONE) return;
  if (loadOp == VK_ATTACHMENT_LOAD_OP_CLEAR) {
    addAttachmentAccess(Action.Clear, attachment, Access.ColorWrite).setColor(attachment.format, attachment.color);
  } else {
    addAttachmentAccess(
      Action.Use,
      attachment,
      loadOp == VK_ATTACHMENT_LOAD_OP_LOAD ? Access.ColorRead : Access.ColorWrite,
    );
  }
}

/** Null for depth and stencil, whose accesses are not followed. */
export function addStore(attachment: Recorded, isDropped: bool): Recorded {
  if (!isColor(attachment)) return none<Recorded>();
  const record = addAttachmentAccess(Action.Use, attachment, Access.ColorWrite);
  record.isDropped = isDropped;
  return record;
}

/** Adds two records at most. */
export function addResolve(source: Recorded, resolved: Recorded): void {
  if (!isColor(source) || !isColor(resolved)) return;
  const reading = addAttachmentAccess(Action.Use, source, Access.None);
  const record = addAttachmentAccess(Action.Copy, resolved, Access.ColorWrite);
  // A resolve never scales, also where a mistake has left one image smaller than the render area.
  for (let axis = Axis.X; axis <= Axis.Y; axis++) {
    const end = min(endOf(reading.box, axis), endOf(record.box, axis));
    reading.box = withSpan(reading.box, axis, startOf(reading.box, axis), end);
    record.box = withSpan(record.box, axis, startOf(record.box, axis), end);
  }
}

/** The record of a colour attachment of the current subpass, or null. */
function colorAttachmentAt(index: u32): Recorded {
  const recorder = target<CommandBuffer>();
  if (!recorder.isInPass || recorder.isPassBroken) return none<Recorded>();
  let place: u32 = 2 * index;
  if (recorder.renderPass) {
    const pass = find<RenderPass>(recorder.renderPass, Kind.VkRenderPass);
    const isKnown: bool = pass && index < pass.subpassAt(recorder.subpass).colorCount;
    place = isKnown ? pass.subpassAt(recorder.subpass).colorAt(index) : VK_ATTACHMENT_UNUSED;
  }
  return place < recorder.attachmentCount ? attachmentAt(place) : none<Recorded>();
}

/** Whether the command buffer is a secondary one inside an instance that a primary one begins. */
export function continuesInstance(recorder: CommandBuffer): bool {
  return recorder.isSecondary && (recorder.usage & VK_COMMAND_BUFFER_USAGE_RENDER_PASS_CONTINUE_BIT) != 0;
}

/** Adds one record at most. The layers of `box` count from the attachment's first. */
export function addAttachmentClear(index: u32, box: Box, color: v128): void {
  if (index >= MAX_COLOR_ATTACHMENTS) return;
  if (continuesInstance(target<CommandBuffer>())) {
    const deferred = addRecord(Action.AttachmentClear);
    deferred.colorIndex = <u8> index;
    deferred.box = box;
    deferred.color = color;
    return;
  }
  const attachment = colorAttachmentAt(index);
  if (!attachment || !isColor(attachment)) return;
  const first = startOf(attachment.box, Axis.Layer);
  const layers = target<CommandBuffer>().viewCount
    ? withSpan(box, Axis.Layer, 0, MAX_ARRAY_LAYERS)
    : withSpan(box, Axis.Layer, first + startOf(box, Axis.Layer), first + endOf(box, Axis.Layer));
  const record = addAttachmentAccess(Action.Clear, attachment, Access.ColorWrite);
  record.command = Command.vkCmdClearAttachments;
  record.box = intersection(record.box, layers);
  record.setColor(attachment.format, color);
}
