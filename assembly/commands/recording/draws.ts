// Draws and dispatches. They change no pixel, but may use a presentable image as a storage image.
import { target } from "../../base/call";
import { CommandBuffer } from "../../resources/command_buffer";
import { coverDraw } from "../../resources/picture/coverage";
import { recordDispatch, recordDraw } from "../../resources/storage";
import { useObject } from "../../resources/uses";
import {
  checkVkCmdDispatch,
  checkVkCmdDispatchBase,
  checkVkCmdDispatchIndirect,
  checkVkCmdDraw,
  checkVkCmdDrawIndexed,
  checkVkCmdDrawIndexedIndirect,
  checkVkCmdDrawIndexedIndirectCount,
  checkVkCmdDrawIndirect,
  checkVkCmdDrawIndirectCount,
} from "../../rules/generated/implicit";

function draw(): void {
  if (target<CommandBuffer>().hasNewLimits) coverDraw();
  recordDraw();
}

export function vkCmdDispatch(commandBuffer: u32, groupCountX: u32, groupCountY: u32, groupCountZ: u32): void {
  if (!checkVkCmdDispatch(commandBuffer, groupCountX, groupCountY, groupCountZ)) return;
  recordDispatch();
}

export function vkCmdDispatchBase(
  commandBuffer: u32,
  baseGroupX: u32,
  baseGroupY: u32,
  baseGroupZ: u32,
  groupCountX: u32,
  groupCountY: u32,
  groupCountZ: u32,
): void {
  if (
    !checkVkCmdDispatchBase(commandBuffer, baseGroupX, baseGroupY, baseGroupZ, groupCountX, groupCountY, groupCountZ)
  ) return;
  recordDispatch();
}

export function vkCmdDispatchIndirect(commandBuffer: u32, buffer: u64, offset: u64): void {
  if (!checkVkCmdDispatchIndirect(commandBuffer, buffer, offset)) return;
  useObject(buffer);
  recordDispatch();
}

export function vkCmdDraw(
  commandBuffer: u32,
  vertexCount: u32,
  instanceCount: u32,
  firstVertex: u32,
  firstInstance: u32,
): void {
  if (!checkVkCmdDraw(commandBuffer, vertexCount, instanceCount, firstVertex, firstInstance)) return;
  draw();
}

export function vkCmdDrawIndexed(
  commandBuffer: u32,
  indexCount: u32,
  instanceCount: u32,
  firstIndex: u32,
  vertexOffset: i32,
  firstInstance: u32,
): void {
  if (!checkVkCmdDrawIndexed(commandBuffer, indexCount, instanceCount, firstIndex, vertexOffset, firstInstance)) return;
  draw();
}

export function vkCmdDrawIndexedIndirect(
  commandBuffer: u32,
  buffer: u64,
  offset: u64,
  drawCount: u32,
  stride: u32,
): void {
  if (!checkVkCmdDrawIndexedIndirect(commandBuffer, buffer, offset, drawCount, stride)) return;
  useObject(buffer);
  draw();
}

export function vkCmdDrawIndexedIndirectCount(
  commandBuffer: u32,
  buffer: u64,
  offset: u64,
  countBuffer: u64,
  countBufferOffset: u64,
  maxDrawCount: u32,
  stride: u32,
): void {
  if (
    !checkVkCmdDrawIndexedIndirectCount(
      commandBuffer,
      buffer,
      offset,
      countBuffer,
      countBufferOffset,
      maxDrawCount,
      stride,
    )
  ) return;
  useObject(buffer);
  useObject(countBuffer);
  draw();
}

export function vkCmdDrawIndirect(commandBuffer: u32, buffer: u64, offset: u64, drawCount: u32, stride: u32): void {
  if (!checkVkCmdDrawIndirect(commandBuffer, buffer, offset, drawCount, stride)) return;
  useObject(buffer);
  draw();
}

export function vkCmdDrawIndirectCount(
  commandBuffer: u32,
  buffer: u64,
  offset: u64,
  countBuffer: u64,
  countBufferOffset: u64,
  maxDrawCount: u32,
  stride: u32,
): void {
  if (
    !checkVkCmdDrawIndirectCount(commandBuffer, buffer, offset, countBuffer, countBufferOffset, maxDrawCount, stride)
  ) return;
  useObject(buffer);
  useObject(countBuffer);
  draw();
}
