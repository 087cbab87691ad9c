/** Words for the rules on ordinary images, their memory and their views. */
import { idle, MINIMISED, sharing } from "../common.ts";
import type { RuleText } from "../rule.ts";

const IMAGE = "VkImageCreateInfo";

const QUERY = "Ask vkGetPhysicalDeviceImageFormatProperties first.";
const REQUIREMENTS = "Follow the image's memory requirements.";

/** The rules that a count is neither 0 nor too large. */
function counted(field: string, zeroId: string, limitId: string, hint: string): RuleText[] {
  return [[`${IMAGE}-${zeroId}`, field, "above 0", hint], [`${IMAGE}-${limitId}`, field, "at most {a}", QUERY]];
}

function bindingRules(owner: string, [type, alignment, size]: string[]): RuleText[] {
  return [
    [`${owner}-${type}`, "memory:hex", "of a type in {a:hex}", REQUIREMENTS],
    [`${owner}-${alignment}`, "memoryOffset", "a multiple of {a}", REQUIREMENTS],
    [`${owner}-memoryOffset-01046`, "memoryOffset", "below {a}", REQUIREMENTS],
    [
      `${owner}-${size}`,
      "memory:hex",
      "able to hold {a} bytes from memoryOffset, but has {b}",
      "An image of a new size needs its requirements asked again, and new memory if they have grown.",
    ],
  ];
}

function subresourceRules(owner: string): RuleText[] {
  return [
    [`${owner}-mipLevel-01716`, "/The subresource's mipLevel", "below {a}", "Stay within the image."],
    [`${owner}-arrayLayer-01717`, "/The subresource's arrayLayer", "below {a}", "Stay within the image."],
  ];
}

export const RULES: readonly RuleText[] = [
  ...counted("extent.width", "extent-00944", "extent-02252", MINIMISED),
  ...counted("extent.height", "extent-00945", "extent-02253", MINIMISED),
  ...counted("extent.depth", "extent-00946", "extent-02254", "Use 1 for a 2D image."),
  ...counted("mipLevels", "mipLevels-00947", "mipLevels-00958", "Use 1 for no mipmaps."),
  ...counted("arrayLayers", "arrayLayers-00948", "arrayLayers-02256", "Use 1 for no array."),
  ...sharing(`${IMAGE}-sharingMode-00941`, `${IMAGE}-sharingMode-00942`, `${IMAGE}-sharingMode-01420`),
  [
    `${IMAGE}-initialLayout-00993`,
    "initialLayout:VkImageLayout",
    "that of an image with no contents, or with preinitialised ones",
    "Transition the image with a barrier after creating it.",
  ],
  [
    `${IMAGE}-imageCreateMaxMipLevels-02251`,
    "format:VkFormat",
    "one that supports this type, tiling and flags, and {a:VkImageUsageFlagBits}",
    QUERY,
  ],
  [`${IMAGE}-samples-02258`, "samples:VkSampleCountFlagBits", "one of {a:VkSampleCountFlagBits}", QUERY],

  ["vkBindImageMemory-image-07460", "image:hex", "an unbound image of the application's own", "Bind it once."],
  ...bindingRules("vkBindImageMemory", ["memory-01047", "None-10735", "None-10737"]),
  ["VkBindImageMemoryInfo-pNext-01632", "memory:hex", "a live VkDeviceMemory of this device", "Allocate it first."],
  ...bindingRules("VkBindImageMemoryInfo", ["pNext-01615", "pNext-01616", "pNext-01617"]),

  [
    "vkGetImageSubresourceLayout-image-07790",
    "image:hex",
    "of linear tiling",
    "Copy the image to a buffer to read it.",
  ],
  ...["vkGetImageSubresourceLayout", "vkGetImageSubresourceLayout2", "VkDeviceImageSubresourceInfo"]
    .flatMap(subresourceRules),

  ...["6", "a multiple of 6", "6, counting the remaining layers", "a multiple of 6, counting the remaining layers"]
    .map((allowed, index): RuleText => [
      `VkImageViewCreateInfo-viewType-0${2960 + index}`,
      "subresourceRange.layerCount",
      allowed,
      "A cube has six layers.",
    ]),
  idle("vkDestroyImageView-imageView-01026", "imageView"),
];
