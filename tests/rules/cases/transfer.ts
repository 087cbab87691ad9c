// Clears, and copies between buffers and images.
import { at, boundaries, calling, DEFERRED, within } from "../boundaries.ts";
import { rangeCases } from "./ranges.ts";

const CLEAR = "vkCmdClearColorImage";
const UPLOAD = "vkCmdCopyBufferToImage";
const DOWNLOAD = "vkCmdCopyImageToBuffer";
const PROTECTED_POOL = { VkCommandPoolCreateInfo: { flags: "PROTECTED" } };
const PROTECTED_IMAGE = { VkSwapchainCreateInfoKHR: { flags: "PROTECTED" } };
const imageUsage = (valid, invalid) => within("VkSwapchainCreateInfoKHR", "imageUsage", valid, invalid);
const bufferUsage = (valid, invalid) => within("VkBufferCreateInfo", "usage", valid, invalid);

boundaries(CLEAR, calling(CLEAR), [
  ["commandBuffer-cmdpool", ...within("VkCommandPoolCreateInfo", "queueFamilyIndex", 1, 2)],
  ["pColor-04961", {}, { pColor: null }],
  ["image-00003", ...at("image", "alias", "looseAlias")],
  ["image-00003", ...DEFERRED],
  ["image-00002", ...imageUsage("TRANSFER_DST", "TRANSFER_SRC")],
  ["imageLayout-01394", ...at("imageLayout", "TRANSFER_DST_OPTIMAL", "TRANSFER_SRC_OPTIMAL")],
  ["imageLayout-01394", ...at("imageLayout", "SHARED_PRESENT", "PRESENT_SRC")],
  ["commandBuffer-01805", PROTECTED_POOL, {}, PROTECTED_IMAGE],
  ["commandBuffer-01806", PROTECTED_IMAGE, {}, PROTECTED_POOL],
]);
boundaries(
  CLEAR,
  (p, range) => p[CLEAR]({ pRanges: [{}, range] }),
  rangeCases("aspectMask-02498", "baseMipLevel-01470", "pRanges-01692", "baseArrayLayer-01472", "pRanges-01693"),
);

boundaries(UPLOAD, calling(UPLOAD), [
  ["dstImage-07966", ...at("dstImage", "alias", "looseAlias")],
  ["dstImage-07966", ...DEFERRED],
  ["srcBuffer-00174", ...bufferUsage("TRANSFER_SRC", "TRANSFER_DST")],
  ["srcBuffer-00176", ...at("srcBuffer", "buffer", "looseBuffer")],
  ["dstImage-00177", ...imageUsage("TRANSFER_DST", "TRANSFER_SRC")],
  ["dstImageLayout-01396", ...at("dstImageLayout", "TRANSFER_DST_OPTIMAL", "TRANSFER_SRC_OPTIMAL")],
  ["commandBuffer-01828", { ...PROTECTED_POOL, ...PROTECTED_IMAGE }, {}, { srcBuffer: "protectedBuffer" }],
  ["commandBuffer-01829", PROTECTED_POOL, {}, PROTECTED_IMAGE],
  ["commandBuffer-01830", PROTECTED_IMAGE, {}, PROTECTED_POOL],
]);
boundaries(DOWNLOAD, calling(DOWNLOAD), [
  ["srcImage-07966", ...at("srcImage", "alias", "looseAlias")],
  ["srcImage-07966", ...DEFERRED],
  ["dstBuffer-00191", ...bufferUsage("TRANSFER_DST", "TRANSFER_SRC")],
  ["dstBuffer-00192", ...at("dstBuffer", "buffer", "looseBuffer")],
  ["srcImage-00186", ...imageUsage("TRANSFER_SRC", "TRANSFER_DST")],
  ["srcImageLayout-01397", ...at("srcImageLayout", "TRANSFER_SRC_OPTIMAL", "TRANSFER_DST_OPTIMAL")],
  ["commandBuffer-01831", { ...PROTECTED_POOL, dstBuffer: "protectedBuffer" }, {}, PROTECTED_IMAGE],
  ["commandBuffer-01832", PROTECTED_POOL, {}, { dstBuffer: "protectedBuffer" }],
  ["commandBuffer-01833", ...at("dstBuffer", "protectedBuffer", "buffer"), PROTECTED_POOL],
]);

const sized = (width, height, depth = 1) => ({ imageExtent: { width, height, depth } });
const layers = (field, valid, invalid) => at("imageSubresource", { [field]: valid }, { [field]: invalid });
const REGION = "VkBufferImageCopy";

// The image is 8 by 4 pixels of 4 bytes, and the buffer has 256 bytes.
for (const [command, image, size] of [[UPLOAD, "dstImage", "00171"], [DOWNLOAD, "srcImage", "00183"]]) {
  boundaries(command, (p, region) => p[command]({ pRegions: [region] }), [
    [`${REGION}-imageExtent-06659`, sized(1, 1), sized(0, 1)],
    [`${REGION}-imageExtent-06660`, sized(1, 1), sized(1, 0)],
    [`${REGION}-imageExtent-06661`, sized(1, 1), sized(1, 1, 0)],
    [`${REGION}-bufferRowLength-09101`, ...at("bufferRowLength", 8, 7)],
    [`${REGION}-bufferImageHeight-09102`, ...at("bufferImageHeight", 4, 3)],
    ["VkImageSubresourceLayers-layerCount-01700", ...layers("layerCount", 1, 0)],
    ["imageSubresource-09105", ...layers("aspectMask", "COLOR", "DEPTH")],
    ["imageSubresource-07967", ...layers("mipLevel", 0, 1)],
    ["imageSubresource-07968", ...layers("baseArrayLayer", 0, 1)],
    ["imageSubresource-07968", ...layers("layerCount", 1, 2)],
    ["imageSubresource-07971", ...at("imageOffset", { x: 1 }, { x: 2 }), sized(7, 4)],
    ["imageSubresource-07971", ...at("imageOffset", { x: 0 }, { x: -1 })],
    ["imageSubresource-07972", sized(8, 4), sized(8, 5)],
    ["imageOffset-09104", ...at("imageOffset", { z: 0 }, { z: 1 })],
    [`${image}-07975`, ...at("bufferOffset", 4, 2)],
    [`pRegions-${size}`, ...at("bufferOffset", 128, 132)],
    // Three whole rows of the buffer, and the 8 pixels of the last.
    [`pRegions-${size}`, ...at("bufferRowLength", 18, 19)],
  ]);
}

const square = (x, y, side, baseArrayLayer = 0) => ({
  ...sized(side, side),
  imageOffset: { x, y },
  imageSubresource: { baseArrayLayer },
});
boundaries(UPLOAD, (p, { last }) => p[UPLOAD]({ pRegions: [square(2, 1, 2), square(7, 3, 1), last] }), [
  ["imageSubresource-07971", ...at("last", square(6, 0, 2), square(7, 0, 2))],
  ["pRegions-12483", ...at("last", square(4, 1, 2), square(3, 1, 2))],
  ["pRegions-12483", ...at("last", square(0, 1, 2), square(1, 1, 2))],
  ["pRegions-12483", ...at("last", square(2, 3, 1), square(2, 2, 1))],
  ["pRegions-12483", ...at("last", square(2, 0, 1), square(1, 0, 4))],
  ["pRegions-12483", ...at("last", square(6, 3, 1), square(7, 3, 1))],
  ["pRegions-12483", ...at("last", square(2, 1, 2, 1), square(2, 1, 2)), {
    VkSwapchainCreateInfoKHR: { imageArrayLayers: 2 },
  }],
]);
boundaries(DOWNLOAD, (p, region) => p[DOWNLOAD]({ pRegions: [{}, { ...region, bufferOffset: 128 }] }), [
  ["imageSubresource-07971", square(6, 0, 2), square(7, 0, 2)],
]);
