// The cases on a VkImageSubresourceRange, whose rules each user numbers differently.
import { REMAINING } from "../../support/vulkan_defaults.ts";
import { at } from "../boundaries.ts";

const STEREO = { VkSwapchainCreateInfoKHR: { imageArrayLayers: 2 } };

export const rangeCases = (aspect, baseLevel, levels, baseLayer, layers) => [
  [aspect, ...at("aspectMask", "COLOR", "COLOR DEPTH")],
  [baseLevel, ...at("baseMipLevel", 0, 1), { levelCount: REMAINING }],
  [levels, ...at("levelCount", 1, 2)],
  [baseLayer, ...at("baseArrayLayer", 1, 2), { ...STEREO, layerCount: REMAINING }],
  [layers, ...at("layerCount", 1, 2), { ...STEREO, baseArrayLayer: 1 }],
  [layers, ...at("layerCount", REMAINING, REMAINING - 1), { ...STEREO, baseArrayLayer: 1 }],
  ["VkImageSubresourceRange-levelCount-01720", ...at("levelCount", 1, 0)],
  ["VkImageSubresourceRange-layerCount-01721", ...at("layerCount", 1, 0)],
];
