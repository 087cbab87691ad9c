/** Words for what a player would see wrong in a frame. */
import type { OwnTypes, RuleText } from "../rule.ts";

/** In the order of the core's `Region`. */
const REGIONS = ["viewport", "scissor", "render area", "blit's destination", "copy's destination", "blit's source"];

const TYPES: OwnTypes = {
  region: (value) => REGIONS[Number(value >> 32n)],
  size: (value) => `${value & 0xffffn}x${value >> 16n & 0xffffn}`,
};

const FOLLOW_SIZE = "Take the size from each new swapchain, and rebuild any pipeline or command buffer that holds it.";

export const RULES: readonly RuleText[] = [
  [
    "stale-viewport",
    "/The {v:region} of {v:size}:none",
    "{a:extent} like the image, but still has the size of an earlier swapchain, so the picture is cut off or too small",
    FOLLOW_SIZE,
    TYPES,
  ],
  [
    "partly-old-size",
    "/A {v:region} of {v:size}:none",
    "{a:extent} if it is to fill the image, but still has the size of an earlier swapchain",
    FOLLOW_SIZE,
    TYPES,
  ],
  [
    "blank-frame",
    "/The presented image:hex",
    "written first, but nothing has ever cleared it, drawn in it or copied to it, so the window flashes",
    "After making a new swapchain, draw the frame again in one of its images.",
  ],
  [
    "undefined-frame",
    "/The presented image:hex",
    "written first if the window is not to flash, since its contents are undefined",
    "Draw in it after any transition from VK_IMAGE_LAYOUT_UNDEFINED, or give it back with vkReleaseSwapchainImagesKHR.",
  ],
  [
    "undefined-frame/first",
    "/The images presented before this one:none",
    "written if the window is not to open with a flash, but nothing wrote them",
    "Clear them.",
  ],
  [
    "undefined-frame/store",
    "/The presented image:hex",
    "stored by the pass that draws in it, but VK_ATTACHMENT_STORE_OP_DONT_CARE lets the GPU drop the picture",
    "Use VK_ATTACHMENT_STORE_OP_STORE.",
  ],
  [
    "undefined-frame/source",
    "/The presented image:hex",
    "written first if the window is not to flash, but it is a copy of an image that nothing has written",
    "After making a new target, draw in it before it is shown.",
  ],
  [
    "see-through",
    "/The swapchain whose image is cleared to an alpha below 1:hex",
    "opaque unless the desktop is to show through, but its compositeAlpha blends the two",
    "Prefer VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR for a window that is not transparent.",
  ],
  [
    "unsuited-color-space",
    "/pCreateInfo->imageFormat:VkFormat",
    "one of 10 bits or more for {a:VkColorSpaceKHR}, where 8 bits show bands and an SRGB format applies the wrong curve",
    "Choose the format and the colour space as a pair.",
  ],
  [
    "unsuited-color-space/range",
    "/pCreateInfo->imageFormat:VkFormat",
    "a floating-point one to hold the values outside 0 to 1 that {a:VkColorSpaceKHR} is for",
    "Choose the format and the colour space as a pair.",
  ],
];
