// The rules on destroying the objects that only the whole device has.
import { boundaries, PENDING } from "../boundaries.ts";
import { sameAllocatorCases } from "../same_allocator.ts";

const named = (type, field, ...numbers) => [`vkCreate${type}`, `vkDestroy${type}`, field, ...numbers];

[
  named("BufferView", "bufferView", "00937", "00938"),
  named("DebugReportCallbackEXT", "callback", "01242", "01243", "instance"),
  named("DescriptorPool", "descriptorPool", "00304", "00305"),
  named("DescriptorSetLayout", "descriptorSetLayout", "00284", "00285"),
  named("DescriptorUpdateTemplate", "descriptorUpdateTemplate", "00356", "00357", "descriptorSetLayout"),
  named("Event", "event", "01146", "01147"),
  named("Framebuffer", "framebuffer", "00893", "00894"),
  named("PipelineCache", "pipelineCache", "00771", "00772"),
  named("PipelineLayout", "pipelineLayout", "00299", "00300"),
  named("PrivateDataSlot", "privateDataSlot", "04062", "04063"),
  named("QueryPool", "queryPool", "00794", "00795"),
  named("RenderPass", "renderPass", "00874", "00875"),
  named("Sampler", "sampler", "01083", "01084"),
  named("ShaderModule", "shaderModule", "01092", "01093"),
  ["vkCreateComputePipelines", "vkDestroyPipeline", "pipeline", "00766", "00767"],
].forEach(sameAllocatorCases);

function bindSetWith(p, commandBuffer, write) {
  p.vkUpdateDescriptorSets({ pDescriptorWrites: [write] });
  p.vkCmdBindDescriptorSets({ commandBuffer });
}

function drawNothing(p, commandBuffer) {
  p.vkCmdBeginRenderPass({ commandBuffer });
  p.vkCmdEndRenderPass({ commandBuffer });
}

const TEXELS = { dstBinding: 2, descriptorType: "UNIFORM_TEXEL_BUFFER", pTexelBufferView: ["bufferView"] };
const SAMPLER = { dstBinding: 4, descriptorType: "SAMPLER", pImageInfo: [{ sampler: "sampler" }] };

for (
  const [type, field, number, use] of [
    ["BufferView", "bufferView", "00936", (p, commandBuffer) => bindSetWith(p, commandBuffer, TEXELS)],
    ["Sampler", "sampler", "01082", (p, commandBuffer) => bindSetWith(p, commandBuffer, SAMPLER)],
    ["DescriptorPool", "descriptorPool", "00303", (p, commandBuffer) => p.vkCmdBindDescriptorSets({ commandBuffer })],
    ["Event", "event", "01145", (p, commandBuffer) => p.vkCmdSetEvent({ commandBuffer, stageMask: "TRANSFER" })],
    ["Framebuffer", "framebuffer", "00892", drawNothing],
    ["RenderPass", "renderPass", "00873", drawNothing],
    ["Pipeline", "pipeline", "00765", (p, commandBuffer) => p.vkCmdBindPipeline({ commandBuffer })],
    ["QueryPool", "queryPool", "00793", (p, commandBuffer) => p.vkCmdResetQueryPool({ commandBuffer })],
  ]
) {
  const useAndDestroy = (p) => {
    p.submit({ pCommandBuffers: [p.record((commandBuffer) => use(p, commandBuffer))] });
    p[`vkDestroy${type}`]({ [field]: field });
  };
  boundaries(`vkDestroy${type}`, useAndDestroy, [[`${field}-${number}`, ...PENDING]]);
}
