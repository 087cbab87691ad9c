/** Words for the rules on command pools, command buffers, and the commands recorded in them. */
import { barrierMaskRules, idle, needsFeature, recording, sameAllocator } from "./common.ts";
import {
  barrierRules,
  bufferRegionRules,
  currentLayout,
  downloadRules,
  ownFamily,
  transferLayout,
  uploadRules,
  usage,
} from "./image_use.ts";
import { backed, subresourceRange } from "./resources.ts";
import type { RuleText } from "./rule.ts";

const PIPELINE = "vkCmdPipelineBarrier";
const CLEAR = "vkCmdClearColorImage";
const UPLOAD = "vkCmdCopyBufferToImage";
const DOWNLOAD = "vkCmdCopyImageToBuffer";
const RESETTABLE = "Create the pool with the reset flag, or reset the whole pool.";

function protection(id: string, field: string, isProtected: boolean): RuleText {
  const allowed = `${isProtected ? "" : "un"}protected, like the command buffer`;
  return [id, `${field}:hex`, allowed, "Use a protected pool exactly for protected resources."];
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
  ...barrierMaskRules(PIPELINE, 6461),
  [
    `${PIPELINE}-dependencyFlags-01186`,
    "dependencyFlags:hex",
    "without view-local, outside a render pass",
    "Clear the flag.",
  ],
  ...barrierRules(""),
  ownFamily(`${PIPELINE}-srcQueueFamilyIndex-10388`),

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

  ...bufferRegionRules("VkBufferImageCopy"),
  ["VkImageSubresourceLayers-layerCount-01700", "layerCount", "above 0", "Use 1 unless the swapchain is stereo."],
  recording(UPLOAD),
  [
    `${UPLOAD}-pRegions-12483`,
    "pRegions[]:none",
    "clear of the pixels that region {a} writes",
    "Write each pixel once.",
  ],
  ...uploadRules(UPLOAD, "imageSubresource-07971", "imageSubresource-07972"),
  protection(`${UPLOAD}-commandBuffer-01828`, "srcBuffer", false),
  protection(`${UPLOAD}-commandBuffer-01829`, "dstImage", false),
  protection(`${UPLOAD}-commandBuffer-01830`, "dstImage", true),
  recording(DOWNLOAD),
  ...downloadRules(DOWNLOAD, "imageSubresource-07971", "imageSubresource-07972"),
  protection(`${DOWNLOAD}-commandBuffer-01831`, "srcImage", false),
  protection(`${DOWNLOAD}-commandBuffer-01832`, "dstBuffer", false),
  protection(`${DOWNLOAD}-commandBuffer-01833`, "dstBuffer", true),
];
