// The viewports and scissors that are built into a pipeline.
import { MAX_ARRAY_LENGTH } from "../../base/limits";
import { addressOf, isAccessible, u32At } from "../../base/pointers";
import {
  VK_DYNAMIC_STATE_SCISSOR,
  VK_DYNAMIC_STATE_SCISSOR_WITH_COUNT,
  VK_DYNAMIC_STATE_VIEWPORT,
  VK_DYNAMIC_STATE_VIEWPORT_WITH_COUNT,
} from "../../generated/constants";
import { VkGraphicsPipelineCreateInfo, VkPipelineViewportStateCreateInfo } from "../../generated/structs";
import { Box } from "../box";
import { Shaders } from "../spirv";
import { limitSize, readLimits, setLimit } from "./coverage";
import { Region } from "./picture";

@unmanaged
export class Pipeline extends Shaders {
  viewport: Box;
  scissor: Box;
  hasViewport: bool;
  hasScissor: bool;
}

function isDynamic(info: VkGraphicsPipelineCreateInfo, state: u32, stateWithCount: u32): bool {
  const dynamic = info.pDynamicState;
  for (let i: u32 = 0; dynamic && i < dynamic.dynamicStateCount; i++) {
    const listed = u32At(dynamic.pDynamicStates, i);
    if (listed == state || listed == stateWithCount) return true;
  }
  return false;
}

function isReadableArray(region: Region, count: u32, array: usize): bool {
  return count <= MAX_ARRAY_LENGTH && isAccessible(array, count * limitSize(region), 4);
}

/** The viewport state is ignored in some pipelines, so nothing has checked its pointers. */
export function readFixedLimits(pipeline: Pipeline, info: VkGraphicsPipelineCreateInfo): void {
  const state = changetype<VkPipelineViewportStateCreateInfo>(info.pViewportState);
  if (!isAccessible(addressOf(state), VkPipelineViewportStateCreateInfo.SIZE, 4)) return;
  pipeline.hasViewport = !isDynamic(info, VK_DYNAMIC_STATE_VIEWPORT, VK_DYNAMIC_STATE_VIEWPORT_WITH_COUNT) &&
    isReadableArray(Region.Viewport, state.viewportCount, state.pViewports);
  pipeline.hasScissor = !isDynamic(info, VK_DYNAMIC_STATE_SCISSOR, VK_DYNAMIC_STATE_SCISSOR_WITH_COUNT) &&
    isReadableArray(Region.Scissor, state.scissorCount, state.pScissors);
  if (pipeline.hasViewport) pipeline.viewport = readLimits(Region.Viewport, state.viewportCount, state.pViewports);
  if (pipeline.hasScissor) pipeline.scissor = readLimits(Region.Scissor, state.scissorCount, state.pScissors);
}

export function bindFixedLimits(pipeline: Pipeline): void {
  if (pipeline.hasViewport) setLimit(Region.Viewport, 0, pipeline.viewport);
  if (pipeline.hasScissor) setLimit(Region.Scissor, 0, pipeline.scissor);
}
