/** Words for the rules on destroying the objects that only the whole device has. Generated commands report them. */
import { idle, sameAllocator } from "../common.ts";
import type { RuleText } from "../rule.ts";

/** The rule that an object is out of use, which has `number`, and the two on its allocator, which follow. */
function afterUse(command: string, field: string, number: number): RuleText[] {
  const prefix = `${command}-${field}`;
  return [idle(`${prefix}-${String(number).padStart(5, "0")}`, field), ...sameAllocator(prefix, number + 1)];
}

export const RULES: readonly RuleText[] = [
  ...afterUse("vkDestroyBufferView", "bufferView", 936),
  ...afterUse("vkDestroyDescriptorPool", "descriptorPool", 303),
  ...afterUse("vkDestroyEvent", "event", 1145),
  ...afterUse("vkDestroyFramebuffer", "framebuffer", 892),
  ...afterUse("vkDestroyPipeline", "pipeline", 765),
  ...afterUse("vkDestroyQueryPool", "queryPool", 793),
  ...afterUse("vkDestroyRenderPass", "renderPass", 873),
  ...afterUse("vkDestroySampler", "sampler", 1082),
  ...sameAllocator("vkDestroyDebugReportCallbackEXT-instance", 1242),
  ...sameAllocator("vkDestroyDescriptorSetLayout-descriptorSetLayout", 284),
  ...sameAllocator("vkDestroyDescriptorUpdateTemplate-descriptorSetLayout", 356),
  ...sameAllocator("vkDestroyPipelineCache-pipelineCache", 771),
  ...sameAllocator("vkDestroyPipelineLayout-pipelineLayout", 299),
  ...sameAllocator("vkDestroyPrivateDataSlot-privateDataSlot", 4062),
  ...sameAllocator("vkDestroyShaderModule-shaderModule", 1092),
];
