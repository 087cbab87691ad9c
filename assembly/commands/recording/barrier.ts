// vkCmdPipelineBarrier.
import { isReadable, isValid } from "../../base/call";
import { pair } from "../../base/pointers";
import { WHOLE_DEVICE } from "../../generated/build";
import { addBarriers, beginBarriers } from "../../resources/barriers";
import { checkCmdPipelineBarrier, checkResourceBarriers } from "../../rules/recording/barrier";
import { checkVkCmdPipelineBarrier } from "../../rules/generated/implicit";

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
  const stages = pair(srcStageMask, dstStageMask);
  checkCmdPipelineBarrier(stages, dependencyFlags, memoryBarrierCount, pMemoryBarriers);
  checkResourceBarriers(
    stages,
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
