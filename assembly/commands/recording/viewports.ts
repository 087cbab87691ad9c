// Dynamic viewports and scissors.
import { readLimits, setLimit } from "../../resources/picture/coverage";
import { Region } from "../../resources/picture/picture";
import {
  checkVkCmdSetScissor,
  checkVkCmdSetScissorWithCount,
  checkVkCmdSetViewport,
  checkVkCmdSetViewportWithCount,
} from "../../rules/generated/implicit";

export function vkCmdSetViewport(commandBuffer: u32, firstViewport: u32, viewportCount: u32, pViewports: usize): void {
  if (!checkVkCmdSetViewport(commandBuffer, firstViewport, viewportCount, pViewports)) return;
  setLimit(Region.Viewport, firstViewport, readLimits(Region.Viewport, viewportCount, pViewports));
}

export function vkCmdSetViewportWithCount(commandBuffer: u32, viewportCount: u32, pViewports: usize): void {
  if (!checkVkCmdSetViewportWithCount(commandBuffer, viewportCount, pViewports)) return;
  setLimit(Region.Viewport, 0, readLimits(Region.Viewport, viewportCount, pViewports));
}

export function vkCmdSetScissor(commandBuffer: u32, firstScissor: u32, scissorCount: u32, pScissors: usize): void {
  if (!checkVkCmdSetScissor(commandBuffer, firstScissor, scissorCount, pScissors)) return;
  setLimit(Region.Scissor, firstScissor, readLimits(Region.Scissor, scissorCount, pScissors));
}

export function vkCmdSetScissorWithCount(commandBuffer: u32, scissorCount: u32, pScissors: usize): void {
  if (!checkVkCmdSetScissorWithCount(commandBuffer, scissorCount, pScissors)) return;
  setLimit(Region.Scissor, 0, readLimits(Region.Scissor, scissorCount, pScissors));
}
