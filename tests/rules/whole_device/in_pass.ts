// Barriers inside a render pass instance, and the layouts that an instance draws in.
import { without } from "../../support/vulkan_defaults.ts";
import { at, boundaries, calling, within } from "../boundaries.ts";

const COLOR = "COLOR_ATTACHMENT_OUTPUT";
const STAGES = { srcStageMask: COLOR, dstStageMask: COLOR };
const dependency = (changes = {}) => ({
  VkRenderPassCreateInfo: {
    pDependencies: [{
      ...STAGES,
      srcAccessMask: "MEMORY_WRITE",
      dstAccessMask: "COLOR_ATTACHMENT_READ",
      dependencyFlags: "BY_REGION",
      ...changes,
    }],
  },
});
const ATTACHMENT = { image: "texture", oldLayout: "GENERAL", newLayout: "GENERAL" };

/** Records one barrier with `command`. It is on the attachment, unless `array` names another kind. */
const record = (command) => (p, { commandBuffer = "passRecorder", dependencyFlags = "BY_REGION", array, ...given }) => {
  const { srcStageMask, dstStageMask, ...rest } = { ...STAGES, ...array ? {} : ATTACHMENT, ...given };
  const stages = { srcStageMask, dstStageMask };
  const flags = command.includes("Wait") ? {} : { dependencyFlags };
  array ??= "pImageMemoryBarriers";
  if (!command.endsWith("2")) return p[command]({ commandBuffer, ...stages, ...flags, [array]: [rest] });
  const info = { ...flags, [array]: [{ ...stages, ...rest }] };
  p[command]({ commandBuffer, ...command.includes("Wait") ? { pDependencyInfos: [info] } : { pDependencyInfo: info } });
};

const TRANSFER = { srcQueueFamilyIndex: 0, dstQueueFamilyIndex: 1 };
const MEMORY = { array: "pMemoryBarriers" };
const RENDERING = { commandBuffer: "renderingRecorder" };

function continuePass(p) {
  const commandBuffer = p.objects.passRecorder = p.vkAllocateCommandBuffers({ pAllocateInfo: { level: "SECONDARY" } });
  const pBeginInfo = { flags: "RENDER_PASS_CONTINUE", pInheritanceInfo: { renderPass: "renderPass" } };
  p.vkBeginCommandBuffer({ commandBuffer, pBeginInfo });
}

/** With `isSecondary`, the barrier comes into the pass through a secondary command buffer. */
const recordOrExecute = (command) => (p, { isSecondary, ...values }) => {
  if (!isSecondary) return record(command)(p, values);
  continuePass(p);
  record(command)(p, values);
  p.vkEndCommandBuffer({ commandBuffer: "passRecorder" });
  p.vkCmdBeginRenderPass({ contents: "SECONDARY_COMMAND_BUFFERS" });
  p.vkCmdExecuteCommands({ pCommandBuffers: ["passRecorder"] });
};

const views = (mask) => ({ VkRenderPassMultiviewCreateInfo: { pViewMasks: [mask] } });
const LAYERED = {
  VkImageCreateInfo: { arrayLayers: 2 },
  VkImageViewCreateInfo: { viewType: "2D_ARRAY", subresourceRange: { layerCount: 2 } },
};

for (const command of ["vkCmdPipelineBarrier", "vkCmdPipelineBarrier2"]) {
  boundaries(command, recordOrExecute(command), [
    ["None-07889", dependency(), {}],
    ["None-07889", dependency(), {}, continuePass],
    // The first scope has the earlier stages, and the second does not.
    ["None-07889", { srcStageMask: "FRAGMENT_SHADER" }, { dstStageMask: "FRAGMENT_SHADER" }, dependency()],
    ["None-07889", ...at("srcAccessMask", "COLOR_ATTACHMENT_WRITE", "COLOR_ATTACHMENT_READ"), dependency()],
    ["None-07889", ...at("dstAccessMask", "COLOR_ATTACHMENT_READ", "COLOR_ATTACHMENT_WRITE"), {
      ...dependency(),
      ...MEMORY,
    }],
    ["None-07889", ...at("dependencyFlags", "BY_REGION", 0), dependency()],
    ["bufferMemoryBarrierCount-01178", ...at("array", "pMemoryBarriers", "pBufferMemoryBarriers"), dependency()],
    [
      "None-07892",
      ...at("srcStageMask", "VERTEX_SHADER", "COMPUTE_SHADER"),
      dependency({ srcStageMask: "ALL_COMMANDS" }),
    ],
    ["None-07893", ...within("VkRenderPassCreateInfo", "pNext", ...[0b10, 0b11].map(views)), {
      ...dependency(),
      ...LAYERED,
    }],
    ["image-04073", ...at("image", "texture", "secondTexture"), dependency()],
    ["image-04073", ...at("image", "texture", "secondTexture"), { ...dependency(), isSecondary: true }],
    ["oldLayout-01181", ...at("newLayout", "GENERAL", "PRESENT_SRC"), dependency()],
    ["srcQueueFamilyIndex-01182", {}, TRANSFER, dependency()],

    ["oldLayout-01181", ...at("newLayout", "GENERAL", "PRESENT_SRC"), RENDERING],
    ["None-09553", {}, without("dynamicRenderingLocalRead"), { ...RENDERING, ...MEMORY }],
    ["None-09553 None-09554", {}, without("dynamicRenderingLocalRead"), RENDERING],
    ["image-09555", ...within("VkRenderingAttachmentInfo", "imageLayout", "GENERAL", "ATTACHMENT_OPTIMAL"), RENDERING],
    ["srcStageMask-09556", ...at("dstStageMask", "FRAGMENT_SHADER", "VERTEX_SHADER"), RENDERING],
    ["dependencyFlags-07891", ...at("dependencyFlags", "BY_REGION", 0), { ...RENDERING, ...MEMORY }],
  ]);
}
boundaries("vkCmdPipelineBarrier", record("vkCmdPipelineBarrier"), [
  [
    "oldLayout-10758",
    ...within("VkAttachmentReference", "layout", "GENERAL", "COLOR_ATTACHMENT_OPTIMAL"),
    dependency(),
  ],
  [
    "oldLayout-10759",
    ...within("VkRenderingAttachmentInfo", "imageLayout", "GENERAL", "RENDERING_LOCAL_READ"),
    RENDERING,
  ],
]);

for (
  const [command, hostRule, transferRule] of [["vkCmdWaitEvents", "srcStageMask-07308", " srcQueueFamilyIndex-02803"], [
    "vkCmdWaitEvents2",
    "dependencyFlags-03844",
    "",
  ]]
) {
  boundaries(command, record(command), [
    ["oldLayout-01181", ...at("newLayout", "GENERAL", "PRESENT_SRC")],
    [`srcQueueFamilyIndex-01182${transferRule}`, {}, TRANSFER],
    [hostRule, ...at("commandBuffer", "recorder", "passRecorder"), { srcStageMask: "HOST" }],
  ]);
}

for (const suffix of ["", "2"]) {
  const pAttachments = [{}, {}, { format: "D32_SFLOAT" }];
  const create = (p, subpass) =>
    p[`vkCreateRenderPass${suffix}`]({ pCreateInfo: { pAttachments, pSubpasses: [subpass] } });
  const layouts = (member, attachment, ...both) =>
    both.map((layout) => ({ [member]: member.endsWith("s") ? [{ attachment, layout }] : { attachment, layout } }));
  boundaries(`VkSubpassDescription${suffix}`, create, [
    ...["PRESENT_SRC", "UNDEFINED"].map((
      wrong,
    ) => [`VkAttachmentReference${suffix}-layout-03077`, ...layouts("pColorAttachments", 0, "SHARED_PRESENT", wrong)]),
    ["attachment-06912", ...layouts("pInputAttachments", 1, "SHADER_READ_ONLY_OPTIMAL", "COLOR_ATTACHMENT_OPTIMAL")],
    ["attachment-06913", ...layouts("pColorAttachments", 0, "COLOR_ATTACHMENT_OPTIMAL", "SHADER_READ_ONLY_OPTIMAL")],
    ["attachment-06914", ...layouts("pResolveAttachments", 1, "GENERAL", "DEPTH_STENCIL_ATTACHMENT_OPTIMAL")],
    [
      "attachment-06915",
      ...layouts("pDepthStencilAttachment", 2, "DEPTH_STENCIL_READ_ONLY_OPTIMAL", "COLOR_ATTACHMENT_OPTIMAL"),
    ],
  ]);
}

const RESOLVED = { resolveMode: "AVERAGE", resolveImageView: "textureView", resolveImageLayout: "GENERAL" };
["imageLayout", "resolveImageLayout"].forEach((field, index) => {
  const [valid, drawnIn] = [
    "COLOR_ATTACHMENT_OPTIMAL",
    (layout) => ({ VkRenderingAttachmentInfo: { ...RESOLVED, [field]: layout } }),
  ];
  boundaries("VkRenderingAttachmentInfo", calling("vkCmdBeginRendering"), [
    [`imageView-0${6135 + index}`, drawnIn(valid), drawnIn("TRANSFER_DST_OPTIMAL")],
    [`imageView-0${6145 + index}`, drawnIn(valid), drawnIn("PRESENT_SRC")],
    [
      `VkRenderingInfo-colorAttachmentCount-0${6090 + index}`,
      drawnIn(valid),
      drawnIn("DEPTH_STENCIL_ATTACHMENT_OPTIMAL"),
    ],
    [`VkRenderingInfo-colorAttachmentCount-0${6100 + index}`, drawnIn(valid), drawnIn("DEPTH_ATTACHMENT_OPTIMAL")],
  ]);
});
