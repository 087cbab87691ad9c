// vkCmdPipelineBarrier.
import { isReadable, isValid, target } from "../../base/call";
import { pair } from "../../base/pointers";
import { WHOLE_DEVICE } from "../../generated/build";
import { Rule } from "../../generated/rules";
import { addBarriers, beginBarriers } from "../../resources/barriers";
import { CommandBuffer } from "../../resources/command_buffer";
import { checkBarriers } from "../../rules/recording/barrier";
import { checkVkCmdPipelineBarrier } from "../../rules/generated/implicit";
import { checkRecording } from "../../rules/recording/image_use";

export function vkCmdPipelineBarrier(
  commandBuffer: u32,
  srcStageMask: u32,
  dstStageMask: u32,
  dependencyFlags: u32,
  memoryBarrierCount: u32,
  pMemoryBarriers: usize,
  bufferMemoryBarrierCount: u32,
  pBufferMemoryBarriers: usize,
  imageMemoryBarrierCount: u32,
  pImageMemoryBarriers: usize,
): void {
  checkVkCmdPipelineBarrier(
    commandBuffer,
    srcStageMask,
    dstStageMask,
    dependencyFlags,
    memoryBarrierCount,
    pMemoryBarriers,
    bufferMemoryBarrierCount,
    pBufferMemoryBarriers,
    imageMemoryBarrierCount,
    pImageMemoryBarriers,
  );
  if (!isReadable()) return;
  checkRecording(target<CommandBuffer>(), Rule.vkCmdPipelineBarrier_commandBuffer_recording);
  checkBarriers(
    pair(srcStageMask, dstStageMask),
    dependencyFlags,
    memoryBarrierCount,
    pMemoryBarriers,
    bufferMemoryBarrierCount,
    pBufferMemoryBarriers,
    imageMemoryBarrierCount,
    pImageMemoryBarriers,
  );
  if (!isValid() || !beginBarriers((WHOLE_DEVICE ? 1 + memoryBarrierCount : 0) + imageMemoryBarrierCount)) return;
  addBarriers(
    srcStageMask,
    dstStageMask,
    memoryBarrierCount,
    pMemoryBarriers,
    bufferMemoryBarrierCount,
    pBufferMemoryBarriers,
    imageMemoryBarrierCount,
    pImageMemoryBarriers,
  );
}
