// Command pools, the life cycle of command buffers, and barriers.
import { without } from "../../support/vulkan_defaults.ts";
import { at, boundaries, calling, DEFERRED, within } from "../boundaries.ts";
import { rangeCases } from "./ranges.ts";

const QUEUE_FAMILY_EXTERNAL = 2 ** 32 - 2;
const RESETTABLE = within("VkCommandPoolCreateInfo", "flags", "RESET_COMMAND_BUFFER", 0);
const buffers = (valid, invalid) => at("commandBuffer", valid, invalid);

boundaries("VkCommandPoolCreateInfo", calling("vkCreateCommandPool", "pCreateInfo"), [
  ["vkCreateCommandPool-queueFamilyIndex-01937", ...at("queueFamilyIndex", 0, 1), {
    VkDeviceCreateInfo: { pQueueCreateInfos: [{}] },
  }],
  ["flags-02860", {}, without("protectedMemory"), { flags: "PROTECTED" }],
]);
boundaries("vkAllocateCommandBuffers", calling("vkAllocateCommandBuffers", "pAllocateInfo"), [
  ["pAllocateInfo::commandBufferCount-arraylength", ...at("commandBufferCount", 1, 0)],
]);
boundaries("vkFreeCommandBuffers", calling("vkFreeCommandBuffers"), [
  ["pCommandBuffers-00048", ...at("pCommandBuffers", ["commandBuffer", 0], ["commandBuffer", "commandBuffer"])],
  ["pCommandBuffers-00048", {}, (p) => p.vkFreeCommandBuffers()],
  ["pCommandBuffers-00048", {}, { pCommandBuffers: null }],
  ["pCommandBuffers-parent", {}, (p) => (p.commandBuffer, p.objects.commandPool = p.vkCreateCommandPool())],
]);
boundaries("vkBeginCommandBuffer", calling("vkBeginCommandBuffer"), [
  ["commandBuffer-00049", ...buffers("executable", "recorder")],
  ["commandBuffer-00051", ...at("pBeginInfo", { pInheritanceInfo: {} }, {}), {
    VkCommandBufferAllocateInfo: { level: "SECONDARY" },
  }],
  ["commandBuffer-00050", ...RESETTABLE, { commandBuffer: "executable" }],
  [
    "commandBuffer-02840",
    ...at("pBeginInfo", { flags: "SIMULTANEOUS_USE" }, { flags: "SIMULTANEOUS_USE ONE_TIME_SUBMIT" }),
  ],
]);
boundaries("vkResetCommandBuffer", calling("vkResetCommandBuffer"), [["commandBuffer-00046", ...RESETTABLE]]);
boundaries("vkEndCommandBuffer", calling("vkEndCommandBuffer"), [
  ["commandBuffer-00059", ...buffers("recorder", "executable")],
]);

for (
  const command of [
    ...["Begin", "End", "Insert"].map((verb) => `vkCmd${verb}DebugUtilsLabelEXT`),
    "vkCmdPipelineBarrier",
    "vkCmdClearColorImage",
    "vkCmdCopyBufferToImage",
    "vkCmdCopyImageToBuffer",
  ]
) boundaries(command, calling(command), [["commandBuffer-recording", ...buffers("recorder", "commandBuffer")]]);

const COMPUTE_POOL = { VkCommandPoolCreateInfo: { queueFamilyIndex: 1 } };
boundaries("vkCmdPipelineBarrier", calling("vkCmdPipelineBarrier"), [
  ["srcStageMask-03937", ...at("srcStageMask", "TOP_OF_PIPE", 0)],
  ["dstStageMask-03937", ...at("dstStageMask", "BOTTOM_OF_PIPE", 0)],
  ["srcStageMask-06461", ...at("srcStageMask", "COMPUTE_SHADER", "VERTEX_SHADER"), COMPUTE_POOL],
  ["dstStageMask-06462", ...at("dstStageMask", "COMPUTE_SHADER", "VERTEX_SHADER"), COMPUTE_POOL],
  ...["srcStageMask", "dstStageMask"].flatMap((field) => [
    [`${field}-04090`, ...at(field, "ALL_GRAPHICS", "GEOMETRY_SHADER")],
    [`${field}-04091`, ...at(field, "VERTEX_SHADER", "TESSELLATION_EVALUATION_SHADER")],
  ]),
  ["dependencyFlags-01186", ...at("dependencyFlags", "BY_REGION", "VIEW_LOCAL")],
]);

const families = (srcQueueFamilyIndex, dstQueueFamilyIndex) => ({ srcQueueFamilyIndex, dstQueueFamilyIndex });

for (
  const [array, side, rule] of [
    ["pMemoryBarriers", "src", "srcAccessMask-02815"],
    ["pMemoryBarriers", "dst", "dstAccessMask-02816"],
    ["pBufferMemoryBarriers", "src", "pBufferMemoryBarriers-02817"],
    ["pBufferMemoryBarriers", "dst", "pBufferMemoryBarriers-02818"],
    ["pImageMemoryBarriers", "src", "pImageMemoryBarriers-02819"],
    ["pImageMemoryBarriers", "dst", "pImageMemoryBarriers-02820"],
  ]
) {
  const record = (p, { stage, access, ...barrier }) =>
    p.vkCmdPipelineBarrier({ [`${side}StageMask`]: stage, [array]: [{ ...barrier, [`${side}AccessMask`]: access }] });
  // In a transfer of ownership, the other queue's half is ignored.
  const halves = [families(1, 0), families(0, 1)];
  boundaries("vkCmdPipelineBarrier", record, [
    [rule, ...at("stage", "TRANSFER", "TOP_OF_PIPE"), { access: "TRANSFER_WRITE" }],
    [rule, ...at("access", "MEMORY_READ COLOR_ATTACHMENT_WRITE", "HOST_READ"), { stage: "COLOR_ATTACHMENT_OUTPUT" }],
    [rule, ...at("stage", "HOST", "ALL_COMMANDS"), { access: "HOST_READ" }],
    [rule, {}, COMPUTE_POOL, { stage: "ALL_COMMANDS", access: "COLOR_ATTACHMENT_WRITE" }],
    ...array === "pMemoryBarriers" ? [] : [
      [rule, ...side === "src" ? halves : halves.reverse(), { stage: "TRANSFER", access: "SHADER_READ" }],
    ],
  ]);
}

boundaries("VkBufferMemoryBarrier", (p, barrier) => p.vkCmdPipelineBarrier({ pBufferMemoryBarriers: [barrier] }), [
  ["buffer-01931", ...at("buffer", "buffer", "looseBuffer")],
  ["buffer-01931", {}, (p) => (p.buffer, p.vkFreeMemory({ memory: "memory" }))],
  ["buffer-09095", families(2, 0), families(3, 0)],
  ["buffer-09096", families(0, 2), families(0, 3)],
  ["vkCmdPipelineBarrier-srcQueueFamilyIndex-10388", families(2, 0), families(2, 1)],
  ["offset-01187", ...at("offset", 255, 256)],
  ["size-01188", ...at("size", 1, 0)],
  ["size-01189", ...at("size", 250, 251), { offset: 6 }],
]);

const imageBarrier = (p, barrier) => p.vkCmdPipelineBarrier({ pImageMemoryBarriers: [{}, barrier] });
const usages = (valid, invalid) => within("VkSwapchainCreateInfoKHR", "imageUsage", valid, invalid);

boundaries("VkImageMemoryBarrier", imageBarrier, [
  ["image-01932", ...at("image", "alias", "looseAlias")],
  ["image-01932", ...DEFERRED],
  ["image-09117", families(2, 0), families(3, 0)],
  ["vkCmdPipelineBarrier-srcQueueFamilyIndex-10388", families(2, 0), families(2, 1)],
  ["image-09118", families(0, QUEUE_FAMILY_EXTERNAL), families(0, 3)],
  ["newLayout-01198", ...at("newLayout", "GENERAL", "UNDEFINED")],
  ["newLayout-01198", ...at("newLayout", "GENERAL", "PREINITIALIZED")],
  ...["oldLayout", "newLayout"].flatMap((side) => [
    ["oldLayout-01208", ...usages("COLOR_ATTACHMENT", "SAMPLED"), { [side]: "COLOR_ATTACHMENT_OPTIMAL" }],
    ["oldLayout-01209", ...at(side, "GENERAL", "DEPTH_STENCIL_ATTACHMENT_OPTIMAL")],
    ["oldLayout-01210", ...at(side, "GENERAL", "DEPTH_STENCIL_READ_ONLY_OPTIMAL")],
    ["oldLayout-01658", ...at(side, "GENERAL", "DEPTH_READ_ONLY_STENCIL_ATTACHMENT_OPTIMAL")],
    ["oldLayout-01659", ...at(side, "GENERAL", "DEPTH_ATTACHMENT_STENCIL_READ_ONLY_OPTIMAL")],
    ["oldLayout-01211", ...usages("SAMPLED", "STORAGE"), { [side]: "SHADER_READ_ONLY_OPTIMAL" }],
    ["oldLayout-01212", ...usages("TRANSFER_SRC", "TRANSFER_DST"), { [side]: "TRANSFER_SRC_OPTIMAL" }],
    ["oldLayout-01213", ...usages("TRANSFER_DST", "TRANSFER_SRC"), { [side]: "TRANSFER_DST_OPTIMAL" }],
  ]),
]);
boundaries(
  "VkImageMemoryBarrier",
  (p, subresourceRange) => imageBarrier(p, { subresourceRange }),
  rangeCases("image-09241", ...["01486", "01724", "01488", "01725"].map((number) => `subresourceRange-${number}`)),
);
