/** Words for the rules on creating, controlling and destroying swapchains. */
import { FROM_CAPABILITIES, idle, MINIMISED, needsFeature, sameAllocator, sharing } from "./common.ts";
import type { RuleText } from "./rule.ts";

const INFO = "VkSwapchainCreateInfoKHR";
const MODES = "VkSwapchainPresentModesCreateInfoKHR";
const SCALING = "VkSwapchainPresentScalingCreateInfoKHR";
const MODE = "VkPresentModeKHR";
const USAGE = "VkImageUsageFlagBits";
const TRANSFORM = "VkSurfaceTransformFlagBitsKHR";
const ALPHA = "VkCompositeAlphaFlagBitsKHR";
const GRAVITY = "VkPresentGravityFlagBitsKHR";
const FLAGS = "flags:VkSwapchainCreateFlagBitsKHR";
const MAINTENANCE = "swapchainMaintenance1";
const LATEST_READY = "presentModeFifoLatestReady";
const OFFERED = "one that the surface offers: {a:modes}";
const FALL_BACK = "Fall back to FIFO, which every surface offers.";
const WITHIN = "from {a:extent} to {b:extent}";
const CLAMP = "Query the capabilities again. If currentExtent is 0xFFFFFFFF, clamp the window's size to this range; " +
  "if it is 0x0, wait until the window has an area.";
const EXCLUSIVE = "created with exclusive full screen under the application's control";
const CHAIN_EXCLUSIVE = "Chain VkSurfaceFullScreenExclusiveInfoEXT at creation.";

/** A rule that a command needs the window's current swapchain. */
export function notRetired(id: string): RuleText {
  return [id, "swapchain:hex", "not retired", "Use the swapchain that replaced it."];
}

/** A rule that a Win32 surface needs the Win32 struct for exclusive full screen. */
export function needsWin32Info(id: string, field: string = "pNext"): RuleText {
  const allowed = "a chain with VkSurfaceFullScreenExclusiveWin32InfoEXT, for exclusive full screen on Win32";
  return [id, `${field}:none`, allowed, "Chain it, with the window's monitor."];
}

function scalingRules(field: string, type: string, oneBit: string, supported: string, listed: string): RuleText[] {
  const id = (number: string): string => `${SCALING}-${field}-${number}`;
  const hint = "Query VkSurfacePresentScalingCapabilitiesKHR first.";
  const allowed = `within what the surface supports: {a:${type}}`;
  return [
    [id(oneBit), `${field}:${type}`, "at most one bit", "Choose one."],
    [id(supported), `${field}:${type}`, allowed, hint],
    [id(listed), `${field}:${type}`, allowed, hint],
  ];
}

export const SWAPCHAIN_RULES: readonly RuleText[] = [
  [
    `${INFO}-surface-01270`,
    "surface:hex",
    "one that the device can present to",
    "Create the device with a queue of a family that supports the surface.",
  ],
  [
    `${INFO}-minImageCount-01272`,
    "minImageCount",
    "at most {a}, the surface's maxImageCount",
    "Clamp the count to maxImageCount unless that is 0.",
  ],
  [
    `${INFO}-presentMode-02839`,
    "minImageCount",
    "at least {a}, the minImageCount of the surface or of the listed modes",
    FROM_CAPABILITIES,
  ],
  [`${INFO}-minImageCount-01383`, "minImageCount", "1 in a shared present mode", "Ask for one image."],
  [
    `${INFO}-imageFormat-01273`,
    "imageFormat:format",
    "one of the surface's pairs: {a:formats}",
    "Choose from the surface's formats: no one format is on every platform.",
  ],
  [`${INFO}-pNext-07781`, "imageExtent:extent", WITHIN, CLAMP],
  [`${INFO}-pNext-07782`, "imageExtent:extent", `${WITHIN}, the surface's scaled range`, CLAMP],
  [
    `${INFO}-imageExtent-01689`,
    "imageExtent:extent",
    "non-zero both ways",
    MINIMISED,
  ],
  [`${INFO}-imageArrayLayers-01275`, "imageArrayLayers", "from {a} to {b}", "Use 1, unless the surface is stereo."],
  [`${INFO}-presentMode-01427`, `imageUsage:${USAGE}`, `within the surface's usage: {a:${USAGE}}`, FROM_CAPABILITIES],
  [
    `${INFO}-imageUsage-01384`,
    `imageUsage:${USAGE}`,
    `within the surface's usage for shared modes: {a:${USAGE}}`,
    FROM_CAPABILITIES,
  ],
  ...sharing(`${INFO}-imageSharingMode-01277`, `${INFO}-imageSharingMode-01278`, `${INFO}-imageSharingMode-01428`),
  [
    `${INFO}-preTransform-01279`,
    `preTransform:${TRANSFORM}`,
    `one of {a:${TRANSFORM}}`,
    "Use the surface's currentTransform.",
  ],
  [
    `${INFO}-compositeAlpha-01280`,
    `compositeAlpha:${ALPHA}`,
    `one of {a:${ALPHA}}`,
    "Choose from supportedCompositeAlpha; Android has no OPAQUE.",
  ],
  [`${INFO}-presentMode-01281`, `presentMode:${MODE}`, OFFERED, FALL_BACK],
  [
    `${INFO}-physicalDeviceCount-01429`,
    FLAGS,
    "without split instance on a device of one physical device",
    "Create the device from a group.",
  ],
  [
    `${INFO}-oldSwapchain-01933`,
    "oldSwapchain:hex",
    "the window's swapchain, and not retired",
    "Pass null for another window, and after a failed create, which retires it too.",
  ],
  [`${INFO}-oldSwapchain-05073`, "oldSwapchain:hex", "null in Vulkan SC", "Do not replace swapchains in Vulkan SC."],
  [
    `${INFO}-pNext-pNext/sc`,
    "pNext:link",
    "a device group, format list or counter struct in Vulkan SC",
    "Remove the struct.",
  ],
  [
    `${INFO}-imageFormat-01778`,
    `imageUsage:${USAGE}`,
    `within what the device supports for the format: {a:${USAGE}}`,
    "Drop the usage or change the format. For storage, that is UNORM or a mutable format in place of SRGB.",
  ],
  [
    `${INFO}-imageFormat-01778/format`,
    "imageFormat:VkFormat",
    "a format that the device supports",
    "Query the image format properties first.",
  ],
  [
    `${INFO}-flags-03168`,
    FLAGS,
    "without mutable format, unless a chained format list has {a:VkFormat}",
    "List the view formats, the image's own among them.",
  ],
  [
    `${INFO}-pNext-04099`,
    "pNext<VkImageFormatListCreateInfo>.pViewFormats:VkFormat",
    "in the compatibility class of {a:VkFormat}",
    "List only formats of the same size.",
  ],
  [
    `${INFO}-flags-04100`,
    "pNext<VkImageFormatListCreateInfo>.viewFormatCount",
    "0 or 1 without the mutable format flag",
    "Set the flag.",
  ],
  [
    `${INFO}-flags-03187`,
    FLAGS,
    "without the protected flag, which the surface does not support",
    "Query VkSurfaceProtectedCapabilitiesKHR first.",
  ],
  needsWin32Info(`${INFO}-pNext-02679`),
  needsFeature(`${INFO}-${MAINTENANCE}-10155`, "pNext:none", "without a list of present modes", MAINTENANCE),
  needsFeature(`${INFO}-${MAINTENANCE}-10157`, FLAGS, "without deferred allocation", MAINTENANCE),
  needsFeature(`${INFO}-${LATEST_READY}-10161`, `presentMode:${MODE}`, "another mode", LATEST_READY),
  needsFeature(`${INFO}-presentTiming-12232`, FLAGS, "without present timing", "presentTiming"),
  [
    "VkSwapchainCounterCreateInfoEXT-surfaceCounters-01244",
    "surfaceCounters:hex",
    "within the surface's counters, {a:hex}",
    "Query VkSurfaceCapabilities2EXT first.",
  ],
  [
    "VkSwapchainDisplayNativeHdrCreateInfoAMD-localDimmingEnable-04449",
    "localDimmingEnable",
    "false on a surface without local dimming",
    FROM_CAPABILITIES,
  ],
  [
    "VkSurfaceFullScreenExclusiveWin32InfoEXT-hmonitor-02673",
    "hmonitor",
    "a monitor's handle",
    "Any non-null value names the simulated monitor.",
  ],
  [`${MODES}-None-07762`, `pPresentModes:${MODE}`, OFFERED, FALL_BACK],
  [
    `${MODES}-pPresentModes-07763`,
    `pPresentModes:${MODE}`,
    `compatible with {a:${MODE}}`,
    "Query VkSurfacePresentModeCompatibilityKHR first.",
  ],
  [
    `${MODES}-presentMode-07764`,
    "pPresentModes:none",
    `a list that has {a:${MODE}}`,
    "List the swapchain's first mode too.",
  ],
  needsFeature(`${MODES}-${LATEST_READY}-10160`, `pPresentModes:${MODE}`, "another mode", LATEST_READY),
  [
    `${SCALING}-presentGravityX-07765`,
    `presentGravityY:${GRAVITY}`,
    "0, since presentGravityX is",
    "Set both gravities or neither.",
  ],
  [
    `${SCALING}-presentGravityX-07766`,
    `presentGravityY:${GRAVITY}`,
    "non-zero, since presentGravityX is",
    "Set both gravities or neither.",
  ],
  ...scalingRules("scalingBehavior", "VkPresentScalingFlagBitsKHR", "07767", "07770", "07771"),
  ...scalingRules("presentGravityX", GRAVITY, "07768", "07772", "07773"),
  ...scalingRules("presentGravityY", GRAVITY, "07769", "07774", "07775"),
  needsFeature(`${SCALING}-${MAINTENANCE}-10154`, "scalingBehavior:none", "0, like both gravities", MAINTENANCE),
  idle("vkDestroySwapchainKHR-swapchain-01282", "swapchain", "hex", "An old swapchain may be kept for a few frames. "),
  ...sameAllocator("vkDestroySwapchainKHR-swapchain", 1283),
  notRetired("vkAcquireFullScreenExclusiveModeEXT-swapchain-02674"),
  ["vkAcquireFullScreenExclusiveModeEXT-swapchain-02675", "swapchain:hex", EXCLUSIVE, CHAIN_EXCLUSIVE],
  [
    "vkAcquireFullScreenExclusiveModeEXT-swapchain-02676",
    "swapchain:hex",
    "without exclusive access",
    "A new swapchain inherits it from oldSwapchain.",
  ],
  notRetired("vkReleaseFullScreenExclusiveModeEXT-swapchain-02677"),
  ["vkReleaseFullScreenExclusiveModeEXT-swapchain-02678", "swapchain:hex", EXCLUSIVE, CHAIN_EXCLUSIVE],
  [
    "vkSetLocalDimmingAMD-localDimmingSupport-04618",
    "swapChain:hex",
    "on a surface with local dimming",
    FROM_CAPABILITIES,
  ],
  [
    "vkGetSwapchainCounterEXT-swapchain-01245",
    "swapchain:hex",
    "one that has had a present processed",
    "Present, and let a vblank pass, first.",
  ],
];
