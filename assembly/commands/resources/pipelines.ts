// Shaders, pipelines, and binding them. No shader runs: only their storage images are followed.
import { REFUSED, scope } from "../../base/call";
import { findNext } from "../../base/chain";
import { find, resolve } from "../../base/handles";
import { MAX_ARRAY_LENGTH } from "../../base/limits";
import { createObject } from "../../base/objects";
import { addressOf, isAccessible, structAt, u64At } from "../../base/pointers";
import {
  VK_PIPELINE_BIND_POINT_COMPUTE,
  VK_SHADER_STAGE_ALL_GRAPHICS,
  VK_SHADER_STAGE_COMPUTE_BIT,
  VK_SHADER_STAGE_FRAGMENT_BIT,
  VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO,
  VK_SUCCESS,
} from "../../generated/constants";
import { Kind } from "../../generated/kinds";
import {
  VkBindDescriptorSetsInfo,
  VkComputePipelineCreateInfo,
  VkGraphicsPipelineCreateInfo,
  VkPipelineShaderStageCreateInfo,
  VkShaderModuleCreateInfo,
} from "../../generated/structs";
import { bindFixedLimits, Pipeline, readFixedLimits } from "../../resources/picture/pipeline";
import { readShader, Shaders } from "../../resources/spirv";
import { bindPipeline, bindSets } from "../../resources/storage";
import { useObject } from "../../resources/uses";
import {
  checkVkCmdBindDescriptorSets,
  checkVkCmdBindDescriptorSets2,
  checkVkCmdBindPipeline,
  checkVkCreateComputePipelines,
  checkVkCreateGraphicsPipelines,
  checkVkCreateShaderModule,
} from "../../rules/generated/implicit";
import { createPlainObjects, returnHandle } from "../results";

export function vkCreateShaderModule(device: u32, pCreateInfo: usize, pAllocator: usize, pShaderModule: usize): i32 {
  if (!checkVkCreateShaderModule(device, pCreateInfo, pAllocator, pShaderModule)) return REFUSED;
  const shaders = changetype<Shaders>(createObject(Kind.VkShaderModule, offsetof<Shaders>(), scope, pAllocator));
  if (shaders) readShader(shaders, changetype<VkShaderModuleCreateInfo>(pCreateInfo));
  return returnHandle(shaders, pShaderModule);
}

/** A stage has a module, or else its code in the chain. Neither need have been checked. */
function addStage(pipeline: Shaders, stage: VkPipelineShaderStageCreateInfo): void {
  const shaders = find<Shaders>(stage.module, Kind.VkShaderModule);
  for (let i: u32 = 0; shaders && shaders.useAt(i); i++) pipeline.addUse(shaders.useAt(i));
  const code = findNext<VkShaderModuleCreateInfo>(stage.pNext, VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO);
  if (!stage.module && isAccessible(addressOf(code), VkShaderModuleCreateInfo.SIZE, 4)) readShader(pipeline, code);
}

function addFragmentStage(pipeline: Shaders, info: VkGraphicsPipelineCreateInfo): void {
  const size = VkPipelineShaderStageCreateInfo.SIZE;
  const isReadable = info.stageCount <= MAX_ARRAY_LENGTH && isAccessible(info.pStages, info.stageCount * size, 8);
  for (let i: u32 = 0; isReadable && i < info.stageCount; i++) {
    const stage = structAt<VkPipelineShaderStageCreateInfo>(info.pStages, i, size);
    if (stage.stage == VK_SHADER_STAGE_FRAGMENT_BIT) addStage(pipeline, stage);
  }
}

export function vkCreateComputePipelines(
  device: u32,
  pipelineCache: u64,
  createInfoCount: u32,
  pCreateInfos: usize,
  pAllocator: usize,
  pPipelines: usize,
): i32 {
  if (!checkVkCreateComputePipelines(device, pipelineCache, createInfoCount, pCreateInfos, pAllocator, pPipelines)) {
    return REFUSED;
  }
  const result = createPlainObjects(Kind.VkPipeline, createInfoCount, pAllocator, pPipelines, offsetof<Pipeline>());
  for (let i: u32 = 0; result == VK_SUCCESS && i < createInfoCount; i++) {
    const pipeline = find<Shaders>(u64At(pPipelines, i), Kind.VkPipeline);
    const info = structAt<VkComputePipelineCreateInfo>(pCreateInfos, i, VkComputePipelineCreateInfo.SIZE);
    if (pipeline) addStage(pipeline, info.stage);
  }
  return result;
}

export function vkCreateGraphicsPipelines(
  device: u32,
  pipelineCache: u64,
  createInfoCount: u32,
  pCreateInfos: usize,
  pAllocator: usize,
  pPipelines: usize,
): i32 {
  if (!checkVkCreateGraphicsPipelines(device, pipelineCache, createInfoCount, pCreateInfos, pAllocator, pPipelines)) {
    return REFUSED;
  }
  const result = createPlainObjects(Kind.VkPipeline, createInfoCount, pAllocator, pPipelines, offsetof<Pipeline>());
  for (let i: u32 = 0; result == VK_SUCCESS && i < createInfoCount; i++) {
    const pipeline = find<Pipeline>(u64At(pPipelines, i), Kind.VkPipeline);
    const info = structAt<VkGraphicsPipelineCreateInfo>(pCreateInfos, i, VkGraphicsPipelineCreateInfo.SIZE);
    if (!pipeline) continue;
    addFragmentStage(pipeline, info);
    readFixedLimits(pipeline, info);
  }
  return result;
}

export function vkCmdBindPipeline(commandBuffer: u32, pipelineBindPoint: i32, pipeline: u64): void {
  if (!checkVkCmdBindPipeline(commandBuffer, pipelineBindPoint, pipeline)) return;
  useObject(pipeline);
  bindPipeline(pipelineBindPoint == VK_PIPELINE_BIND_POINT_COMPUTE, resolve<Shaders>(pipeline));
  bindFixedLimits(resolve<Pipeline>(pipeline));
}

export function vkCmdBindDescriptorSets(
  commandBuffer: u32,
  pipelineBindPoint: i32,
  layout: u64,
  firstSet: u32,
  descriptorSetCount: u32,
  pDescriptorSets: usize,
  dynamicOffsetCount: u32,
  pDynamicOffsets: usize,
): void {
  if (
    !checkVkCmdBindDescriptorSets(
      commandBuffer,
      pipelineBindPoint,
      layout,
      firstSet,
      descriptorSetCount,
      pDescriptorSets,
      dynamicOffsetCount,
      pDynamicOffsets,
    )
  ) return;
  bindSets(pipelineBindPoint == VK_PIPELINE_BIND_POINT_COMPUTE, firstSet, descriptorSetCount, pDescriptorSets);
}

export function vkCmdBindDescriptorSets2(commandBuffer: u32, pBindDescriptorSetsInfo: usize): void {
  if (!checkVkCmdBindDescriptorSets2(commandBuffer, pBindDescriptorSetsInfo)) return;
  const info = changetype<VkBindDescriptorSetsInfo>(pBindDescriptorSetsInfo);
  if (info.stageFlags & VK_SHADER_STAGE_COMPUTE_BIT) {
    bindSets(true, info.firstSet, info.descriptorSetCount, info.pDescriptorSets);
  }
  if (info.stageFlags & VK_SHADER_STAGE_ALL_GRAPHICS) {
    bindSets(false, info.firstSet, info.descriptorSetCount, info.pDescriptorSets);
  }
}
