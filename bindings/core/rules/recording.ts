/** Words for the rules on command pools, command buffers, and the commands recorded in them. */
import { idle, needsFeature, recording, sameAllocator, stageRules } from "./common.ts";
import { backed, bound, subresourceRange } from "./resources.ts";
import type { RuleText } from "./rule.ts";

const BARRIER = "VkImageMemoryBarrier";
const PIPELINE = "vkCmdPipelineBarrier";
const FAMILY = "a queue family, in an ownership transfer";
const NO_TRANSFER = "Set both families to VK_QUEUE_FAMILY_IGNORED for no transfer.";
const CLEAR = "vkCmdClearColorImage";
const UPLOAD = "vkCmdCopyBufferToImage";
const DOWNLOAD = "vkCmdCopyImageToBuffer";
const RESETTABLE = "Create the pool with the reset flag, or reset the whole pool.";
const TRANSITION = "Transition it with a barrier first.";
const FIT = "Size copies by the swapchain's extent and layers, also after a resize.";

function usage(id: string, field: string, needed: string): RuleText {
  return [id, `${field}:hex`, `created with ${needed} usage`, "Add that usage at creation."];
}

function depthLayout(number: string): RuleText {
  const allowed = "a depth-stencil attachment, to be in a depth or stencil layout";
  return [`${BARRIER}-oldLayout-${number}`, "image:hex", allowed, "Use a colour layout for a presentable image."];
}

/** The rule on the source access, and next in number that on the destination access. */
function accessRules(barriers: string, ...suffixes: [string, string]): RuleText[] {
  return ["src", "dst"].map((side, index) => [
    `${PIPELINE}-${suffixes[index]}`,
    `${barriers}[].${side}AccessMask:hex`,
    `within what ${side}StageMask can access, {a:hex}`,
    "Match the access to the stage; the top and bottom of the pipe have none.",
  ]);
}

function protection(id: string, field: string, isProtected: boolean): RuleText {
  const allowed = `${isProtected ? "" : "un"}protected, like the command buffer`;
  return [id, `${field}:hex`, allowed, "Use a protected pool exactly for protected resources."];
}

/** Found when the command buffer is submitted, since only then is the image's layout known. */
function currentLayout(id: string, field: string): RuleText {
  const allowed = "{a:VkImageLayout}, the image's layout at that point";
  return [id, `/The ${field} of a command in pSubmits[].pCommandBuffers:VkImageLayout`, allowed, TRANSITION];
}

function transferLayout(id: string, field: string): RuleText {
  return [id, `${field}:VkImageLayout`, "{a:VkImageLayout}, general or shared present", TRANSITION];
}

function copyRules(command: string, image: string, buffer: string, sizeNumber: string): RuleText[] {
  const span = (
    suffix: string,
    field: string,
  ): RuleText => [`${command}-${suffix}`, `pRegions[].${field}`, "within {a}, starting from {b:signed}", FIT];
  return [
    recording(command),
    backed(`${command}-${image}-07966`, image),
    [
      `${command}-imageSubresource-09105`,
      "pRegions[].imageSubresource.aspectMask:hex",
      "the colour aspect",
      "Presentable images have no other.",
    ],
    [
      `${command}-imageSubresource-07967`,
      "pRegions[].imageSubresource.mipLevel",
      "0",
      "Presentable images have no other.",
    ],
    span("imageSubresource-07968", "imageSubresource.layerCount"),
    span("imageSubresource-07971", "imageExtent.width"),
    span("imageSubresource-07972", "imageExtent.height"),
    span("imageOffset-09104", "imageExtent.depth"),
    [
      `${command}-${image}-07975`,
      "pRegions[].bufferOffset",
      "a multiple of {a}, the size of a pixel",
      "Align the offset.",
    ],
    [
      `${command}-pRegions-${sizeNumber}`,
      `${buffer}:hex`,
      "at least {a} bytes long, but has {b}",
      "After a resize, make the buffer again.",
    ],
  ];
}

export const RECORDING_RULES: readonly RuleText[] = [
  [
    "vkCreateCommandPool-queueFamilyIndex-01937",
    "pCreateInfo->queueFamilyIndex",
    "a family that the device has queues of",
    "Ask for the queue when creating the device.",
  ],
  needsFeature("VkCommandPoolCreateInfo-flags-02860", "flags:hex", "unprotected", "protectedMemory"),
  idle("vkDestroyCommandPool-commandPool-00041", "commandPool"),
  ...sameAllocator("vkDestroyCommandPool-commandPool", 42),
  idle("vkResetCommandPool-commandPool-00040", "commandPool"),
  [
    "vkAllocateCommandBuffers-pAllocateInfo::commandBufferCount-arraylength",
    "pAllocateInfo->commandBufferCount",
    "at least 1",
    "Set the field.",
  ],
  idle("vkFreeCommandBuffers-pCommandBuffers-00047", "pCommandBuffers"),
  [
    "vkFreeCommandBuffers-pCommandBuffers-00048",
    "pCommandBuffers:hex",
    "an array of live or null handles",
    "Free each once.",
  ],
  [
    "vkFreeCommandBuffers-pCommandBuffers-parent",
    "pCommandBuffers:hex",
    "from commandPool",
    "Pass the pool that it came from.",
  ],
  [
    "vkBeginCommandBuffer-commandBuffer-00049",
    "commandBuffer:hex",
    "neither recording nor pending",
    "End it, or wait for its submission's fence, first.",
  ],
  idle("vkBeginCommandBuffer-commandBuffer-00049/pending", "commandBuffer"),
  ["vkBeginCommandBuffer-commandBuffer-00050", "commandBuffer:hex", "in the initial state", RESETTABLE],
  [
    "vkBeginCommandBuffer-commandBuffer-02840",
    "pBeginInfo->flags:hex",
    "one-time or simultaneous, not both",
    "Choose one.",
  ],
  [
    "vkBeginCommandBuffer-commandBuffer-00051",
    "pBeginInfo->pInheritanceInfo:hex",
    "valid for a secondary command buffer",
    "Set the field.",
  ],
  recording("vkEndCommandBuffer", "00059"),
  idle("vkResetCommandBuffer-commandBuffer-00045", "commandBuffer"),
  ["vkResetCommandBuffer-commandBuffer-00046", "commandBuffer:hex", "from a pool with the reset flag", RESETTABLE],

  recording(PIPELINE),
  ...stageRules(PIPELINE, "srcStageMask", `${PIPELINE}-srcStageMask-06461`),
  ...stageRules(PIPELINE, "dstStageMask", `${PIPELINE}-dstStageMask-06462`),
  [
    `${PIPELINE}-dependencyFlags-01186`,
    "dependencyFlags:hex",
    "without view-local, outside a render pass",
    "Clear the flag.",
  ],
  ...accessRules("pMemoryBarriers", "srcAccessMask-02815", "dstAccessMask-02816"),
  ...accessRules("pBufferMemoryBarriers", "pBufferMemoryBarriers-02817", "pBufferMemoryBarriers-02818"),
  ...accessRules("pImageMemoryBarriers", "pImageMemoryBarriers-02819", "pImageMemoryBarriers-02820"),
  [`${BARRIER}-image-09117`, "srcQueueFamilyIndex", FAMILY, NO_TRANSFER],
  [`${BARRIER}-image-09118`, "dstQueueFamilyIndex", FAMILY, NO_TRANSFER],
  bound("VkBufferMemoryBarrier-buffer-01931", "buffer"),
  ["VkBufferMemoryBarrier-offset-01187", "offset", "below {a}", "Stay within the buffer."],
  ["VkBufferMemoryBarrier-size-01188", "size", "above 0", "Use VK_WHOLE_SIZE."],
  ["VkBufferMemoryBarrier-size-01189", "size", "at most {a}", "Use VK_WHOLE_SIZE."],
  backed(`${BARRIER}-image-01932`, "image"),
  currentLayout(`${BARRIER}-oldLayout-01197`, "oldLayout"),
  [
    `${BARRIER}-newLayout-01198`,
    "newLayout:VkImageLayout",
    "neither undefined nor preinitialised",
    "Name the layout of the next use.",
  ],
  // In the order of their layouts, which is how the core's `checkLayoutUsage` counts them.
  usage(`${BARRIER}-oldLayout-01208`, "image", "colour attachment"),
  ...["01209", "01210"].map(depthLayout),
  usage(`${BARRIER}-oldLayout-01211`, "image", "sampled or input attachment"),
  usage(`${BARRIER}-oldLayout-01212`, "image", "transfer source"),
  usage(`${BARRIER}-oldLayout-01213`, "image", "transfer destination"),
  ...["01658", "01659"].map(depthLayout),
  ...subresourceRange(
    ["image-09241", ...["01486", "01724", "01488", "01725"].map((number) => `subresourceRange-${number}`)].map((
      suffix,
    ) => `${BARRIER}-${suffix}`),
    "subresourceRange",
  ),

  recording(CLEAR),
  [
    `${CLEAR}-commandBuffer-cmdpool`,
    "commandBuffer:hex",
    "from a graphics or compute pool",
    "Use another queue family.",
  ],
  [`${CLEAR}-pColor-04961`, "pColor:hex", "a valid pointer to a VkClearColorValue", "Pass the colour."],
  backed(`${CLEAR}-image-00003`, "image"),
  usage(`${CLEAR}-image-00002`, "image", "transfer destination"),
  transferLayout(`${CLEAR}-imageLayout-01394`, "imageLayout"),
  currentLayout(`${CLEAR}-imageLayout-00004`, "imageLayout"),
  protection(`${CLEAR}-commandBuffer-01805`, "image", false),
  protection(`${CLEAR}-commandBuffer-01806`, "image", true),
  ...subresourceRange(
    ["aspectMask-02498", "baseMipLevel-01470", "pRanges-01692", "baseArrayLayer-01472", "pRanges-01693"].map((suffix) =>
      `${CLEAR}-${suffix}`
    ),
    "pRanges[]",
  ),

  ...[["width", "06659"], ["height", "06660"], ["depth", "06661"]].map((
    [side, number],
  ): RuleText => [
    `VkBufferImageCopy-imageExtent-${number}`,
    `imageExtent.${side}`,
    "above 0",
    "Set all three; the depth is 1.",
  ]),
  ["VkBufferImageCopy-bufferRowLength-09101", "bufferRowLength", "0, or at least {a}", "Use 0 for tight rows."],
  ["VkBufferImageCopy-bufferImageHeight-09102", "bufferImageHeight", "0, or at least {a}", "Use 0 for tight layers."],
  ["VkImageSubresourceLayers-layerCount-01700", "layerCount", "above 0", "Use 1 unless the swapchain is stereo."],
  ...copyRules(UPLOAD, "dstImage", "srcBuffer", "00171"),
  [
    `${UPLOAD}-pRegions-12483`,
    "pRegions[]:none",
    "clear of the pixels that region {a} writes",
    "Write each pixel once.",
  ],
  usage(`${UPLOAD}-srcBuffer-00174`, "srcBuffer", "transfer source"),
  bound(`${UPLOAD}-srcBuffer-00176`, "srcBuffer"),
  usage(`${UPLOAD}-dstImage-00177`, "dstImage", "transfer destination"),
  transferLayout(`${UPLOAD}-dstImageLayout-01396`, "dstImageLayout"),
  currentLayout(`${UPLOAD}-dstImageLayout-00180`, "dstImageLayout"),
  protection(`${UPLOAD}-commandBuffer-01828`, "srcBuffer", false),
  protection(`${UPLOAD}-commandBuffer-01829`, "dstImage", false),
  protection(`${UPLOAD}-commandBuffer-01830`, "dstImage", true),
  ...copyRules(DOWNLOAD, "srcImage", "dstBuffer", "00183"),
  usage(`${DOWNLOAD}-dstBuffer-00191`, "dstBuffer", "transfer destination"),
  bound(`${DOWNLOAD}-dstBuffer-00192`, "dstBuffer"),
  usage(`${DOWNLOAD}-srcImage-00186`, "srcImage", "transfer source"),
  transferLayout(`${DOWNLOAD}-srcImageLayout-01397`, "srcImageLayout"),
  currentLayout(`${DOWNLOAD}-srcImageLayout-00189`, "srcImageLayout"),
  protection(`${DOWNLOAD}-commandBuffer-01831`, "srcImage", false),
  protection(`${DOWNLOAD}-commandBuffer-01832`, "dstBuffer", false),
  protection(`${DOWNLOAD}-commandBuffer-01833`, "dstBuffer", true),
];
