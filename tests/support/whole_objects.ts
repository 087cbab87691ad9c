// The objects and defaults that a test program has on the whole device, beyond the core's.

/** A SPIR-V header, with nothing after it. */
const SPIRV = [0x07230203, 0x10000, 0, 1, 0];
const COLOR = {
  format: "B8G8R8A8_UNORM",
  samples: "1",
  loadOp: "DONT_CARE",
  stencilLoadOp: "DONT_CARE",
  finalLayout: "GENERAL",
};
const SIZE = { width: 8, height: 4 };
const BOX = { ...SIZE, depth: 1 };
const BOTH = { srcImage: "texture", dstImage: "secondTexture", srcImageLayout: "GENERAL", dstImageLayout: "GENERAL" };
const BUFFERS = { srcBuffer: "buffer", dstBuffer: "secondBuffer" };
const QUERY = { queryPool: "queryPool", queryCount: 1 };
const WRITE = { descriptorType: "STORAGE_BUFFER", pBufferInfo: [{ buffer: "buffer" }] };

/** An ordinary image of the swapchain's size and format, with memory. */
function texture(p) {
  const usage = "COLOR_ATTACHMENT SAMPLED STORAGE INPUT_ATTACHMENT TRANSFER_SRC TRANSFER_DST";
  const image = p.vkCreateImage({ pCreateInfo: { pNext: 0, usage } });
  p.vkBindImageMemory({ image, memory: p.vkAllocateMemory({ pAllocateInfo: { allocationSize: 1 << 16 } }) });
  return image;
}

function boundBuffer(p, usage) {
  const buffer = p.vkCreateBuffer({ pCreateInfo: { usage } });
  p.vkBindBufferMemory({ buffer, memory: p.vkAllocateMemory() });
  return buffer;
}

/** Bindings 0 to 4 of the usual set layout. Each has two descriptors. */
const BINDINGS = ["STORAGE_BUFFER", "COMBINED_IMAGE_SAMPLER", "UNIFORM_TEXEL_BUFFER", "INPUT_ATTACHMENT", "SAMPLER"]
  .map((descriptorType, binding) => ({ binding, descriptorType, descriptorCount: 2, stageFlags: "ALL" }));

const RECIPES = {
  reportCallback: (p) => p.vkCreateDebugReportCallbackEXT(),
  looseDisplaySurface: (p) => p.vkCreateDisplayPlaneSurfaceKHR(),
  secondBuffer: (p) => boundBuffer(p, "TRANSFER_SRC TRANSFER_DST"),
  addressedBuffer: (p) => boundBuffer(p, "SHADER_DEVICE_ADDRESS"),
  bufferView: (p) => p.vkCreateBufferView(),
  texture,
  secondTexture: texture,
  looseTexture: (p) => p.vkCreateImage({ pCreateInfo: { pNext: 0 } }),
  textureView: (p) => p.vkCreateImageView({ pCreateInfo: { image: "texture" } }),
  sampler: (p) => p.vkCreateSampler(),
  conversion: (p) => p.vkCreateSamplerYcbcrConversion(),
  event: (p) => p.vkCreateEvent(),
  timeline: (p) =>
    p.vkCreateSemaphore({ pCreateInfo: { pNext: { VkSemaphoreTypeCreateInfo: { semaphoreType: "TIMELINE" } } } }),
  queryPool: (p) => p.vkCreateQueryPool(),
  renderPass: (p) => p.vkCreateRenderPass(),
  framebuffer: (p) => p.vkCreateFramebuffer(),
  shaderModule: (p) => p.vkCreateShaderModule(),
  pipelineCache: (p) => p.vkCreatePipelineCache(),
  pipeline: (p) => p.vkCreateComputePipelines(),
  setLayout: (p) => p.vkCreateDescriptorSetLayout(),
  pushLayout: (p) => p.vkCreateDescriptorSetLayout({ pCreateInfo: { flags: "PUSH_DESCRIPTOR" } }),
  pipelineLayout: (p) => p.vkCreatePipelineLayout(),
  descriptorPool: (p) => p.vkCreateDescriptorPool(),
  secondPool: (p) => p.vkCreateDescriptorPool(),
  descriptorSet: (p) => p.vkAllocateDescriptorSets(),
  template: (p) => p.vkCreateDescriptorUpdateTemplate(),
  privateDataSlot: (p) => p.vkCreatePrivateDataSlot(),
  passRecorder(p) {
    const commandBuffer = p.begin();
    p.vkCmdBeginRenderPass({ commandBuffer });
    return commandBuffer;
  },
  renderingRecorder(p) {
    const commandBuffer = p.begin();
    p.vkCmdBeginRendering({ commandBuffer });
    return commandBuffer;
  },
  secondary(p) {
    const commandBuffer = p.vkAllocateCommandBuffers({ pAllocateInfo: { level: "SECONDARY" } });
    p.vkBeginCommandBuffer({ commandBuffer, pBeginInfo: { pInheritanceInfo: {} } });
    p.vkEndCommandBuffer({ commandBuffer });
    return commandBuffer;
  },
  /** What the usual template reads: one VkDescriptorBufferInfo. */
  templateData(p) {
    const address = p.backend.allocate(24);
    [p.buffer, 0n, 4n].forEach((value, index) => p.core.memory.data.setBigUint64(address + index * 8, value, true));
    return address;
  },
};

const USUAL_HANDLES = {
  VkBufferView: "bufferView",
  VkDebugReportCallbackEXT: "reportCallback",
  VkDescriptorPool: "descriptorPool",
  VkDescriptorSet: "descriptorSet",
  VkDescriptorSetLayout: "setLayout",
  VkDescriptorUpdateTemplate: "template",
  VkEvent: "event",
  VkFramebuffer: "framebuffer",
  VkPipeline: "pipeline",
  VkPipelineCache: "pipelineCache",
  VkPipelineLayout: "pipelineLayout",
  VkPrivateDataSlot: "privateDataSlot",
  VkQueryPool: "queryPool",
  VkRenderPass: "renderPass",
  VkSampler: "sampler",
  VkSamplerYcbcrConversion: "conversion",
  VkShaderModule: "shaderModule",
};

/** The same defaults for a command or struct and for its second form. */
const twice = (first, second, values) => ({ [first]: values, [second]: values });

const DEFAULTS = {
  VkDebugReportCallbackCreateInfoEXT: { flags: "INFORMATION", pfnCallback: () => 0 },
  vkDebugReportMessageEXT: { flags: "INFORMATION" },
  VkXcbSurfaceCreateInfoKHR: { connection: 1, window: 1 },
  VkXlibSurfaceCreateInfoKHR: { dpy: 1, window: 1 },
  VkWaylandSurfaceCreateInfoKHR: { display: 1, surface: 1 },
  VkAndroidSurfaceCreateInfoKHR: { window: 1 },
  ...twice("vkSetPrivateData", "vkGetPrivateData", { objectType: "FENCE", objectHandle: "fence" }),

  VkMemoryMapInfo: { size: 2n ** 64n - 1n },
  VkBindBufferMemoryInfo: { buffer: "looseBuffer" },
  VkBufferDeviceAddressInfo: { buffer: "addressedBuffer" },
  vkBindImageMemory: { image: "looseTexture" },
  vkCmdFillBuffer: { size: 8, data: 7 },
  vkCmdUpdateBuffer: { pData: [1, 2, 3, 4] },
  ...twice("vkCmdCopyBuffer", "VkCopyBufferInfo2", BUFFERS),
  ...twice("VkBufferCopy", "VkBufferCopy2", { size: 8 }),
  ...twice("vkCmdCopyImage", "VkCopyImageInfo2", BOTH),
  ...twice("vkCmdBlitImage", "VkBlitImageInfo2", BOTH),
  ...twice("vkCmdResolveImage", "VkResolveImageInfo2", BOTH),
  ...twice("VkImageCopy", "VkImageCopy2", { extent: BOX }),
  ...twice("VkImageResolve", "VkImageResolve2", { extent: BOX }),
  VkCopyBufferToImageInfo2: { dstImage: "texture", dstImageLayout: "GENERAL" },
  VkCopyImageToBufferInfo2: { srcImage: "texture", srcImageLayout: "GENERAL" },
  VkBufferImageCopy2: { imageExtent: BOX },
  VkImageMemoryBarrier2: { image: "texture", newLayout: "GENERAL" },
  VkBufferMemoryBarrier2: { size: 8 },
  vkCmdSetDeviceMask: { deviceMask: 1 },
  VkImageSubresource: { aspectMask: "COLOR" },

  VkQueryPoolCreateInfo: { queryType: "TIMESTAMP", queryCount: 2 },
  ...twice("vkResetQueryPool", "vkCmdResetQueryPool", QUERY),
  vkGetQueryPoolResults: { ...QUERY, pData: Array(8).fill(0) },
  vkCmdCopyQueryPoolResults: QUERY,
  vkCmdWriteTimestamp: { pipelineStage: "BOTTOM_OF_PIPE" },
  vkGetSemaphoreCounterValue: { semaphore: "timeline" },
  VkSemaphoreWaitInfo: { pSemaphores: ["timeline"] },
  VkSemaphoreSignalInfo: { semaphore: "timeline", value: 1 },

  ...twice("VkAttachmentDescription", "VkAttachmentDescription2", COLOR),
  ...twice("VkAttachmentReference", "VkAttachmentReference2", { layout: "GENERAL" }),
  ...twice("VkSubpassDescription", "VkSubpassDescription2", { pColorAttachments: [{}] }),
  ...twice("VkRenderPassCreateInfo", "VkRenderPassCreateInfo2", { pAttachments: [{}] }),
  VkFramebufferCreateInfo: { ...SIZE, layers: 1, pAttachments: ["textureView"] },
  VkRenderPassBeginInfo: { renderArea: { extent: SIZE } },
  VkRenderingAttachmentInfo: { imageView: "textureView", imageLayout: "GENERAL" },
  VkRenderingInfo: { renderArea: { extent: SIZE }, layerCount: 1, pColorAttachments: [{}] },
  VkClearAttachment: { aspectMask: "COLOR" },
  VkClearRect: { rect: { extent: SIZE }, layerCount: 1 },
  vkCmdExecuteCommands: { pCommandBuffers: ["secondary"] },

  VkShaderModuleCreateInfo: { codeSize: SPIRV.length * 4, pCode: SPIRV },
  VkPipelineShaderStageCreateInfo: { stage: "COMPUTE", module: "shaderModule" },
  VkComputePipelineCreateInfo: { layout: "pipelineLayout" },
  VkGraphicsPipelineCreateInfo: { layout: "pipelineLayout", renderPass: "renderPass" },
  vkCmdBindPipeline: { pipelineBindPoint: "COMPUTE" },
  vkCmdSetSampleMaskEXT: { samples: "1", pSampleMask: [1] },
  VkDescriptorSetLayoutCreateInfo: { pBindings: BINDINGS },
  VkPipelineLayoutCreateInfo: { pSetLayouts: ["setLayout", "pushLayout"] },
  VkDescriptorPoolCreateInfo: { flags: "FREE_DESCRIPTOR_SET", maxSets: 1 },
  VkDescriptorSetAllocateInfo: { descriptorSetCount: 1 },
  vkFreeDescriptorSets: { pDescriptorSets: ["descriptorSet"] },
  VkWriteDescriptorSet: { dstSet: "descriptorSet", ...WRITE },
  VkCopyDescriptorSet: { descriptorCount: 1 },
  vkUpdateDescriptorSets: { pDescriptorWrites: [{}] },
  VkDescriptorUpdateTemplateEntry: { descriptorType: WRITE.descriptorType, descriptorCount: 1 },
  vkUpdateDescriptorSetWithTemplate: { pData: "templateData" },
  vkCmdBindDescriptorSets: { pDescriptorSets: ["descriptorSet"] },
  VkBindDescriptorSetsInfo: { stageFlags: "ALL", layout: "pipelineLayout" },
  vkCmdPushDescriptorSet: { set: 1 },
  VkPushDescriptorSetInfo: { stageFlags: "ALL", layout: "pipelineLayout", set: 1 },
  vkCmdPushDescriptorSetWithTemplate: { set: 1, pData: "templateData" },
  VkPushDescriptorSetWithTemplateInfo: { layout: "pipelineLayout", set: 1, pData: "templateData" },
};

/** The command buffer that a command is recorded into, where a test names none. */
export function recorderOf(command) {
  if (command === "vkCmdEndRendering") return "renderingRecorder";
  const isInside = /^vkCmd(Draw|NextSubpass|EndRenderPass|ClearAttachments|SetRendering)/.test(command);
  return isInside ? "passRecorder" : "recorder";
}

export const WHOLE_EXTRAS = { RECIPES, USUAL_HANDLES, DEFAULTS };
