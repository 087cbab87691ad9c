/** Words for the rules that have no VUID: what the specification says in prose, and the core's own limits. */
import type { RuleText } from "./rule.ts";

const RANGE = "from {a} to {b}";
const REAL_RANGE = "from {a:real} to {b:real}";
const EXTENT_RANGE = "from {a:extent} to {b:extent}";
const PLATFORM = "Correct the platform.";
const OPTION = "Correct the value.";
const RECORDED_IMAGE = "An image of pSubmits[].pCommandBuffers:hex";
const ACQUIRE_FIRST = "Use an image only between its acquire and its present.";
const LAYER_NAME = "The Khronos layer calls this UNASSIGNED-non-acquired-swapchain-image-used.";

export const OWN_RULES: readonly RuleText[] = [
  [
    "deadlock",
    "At {v:time} the wait:none",
    "one that something can end",
    "Look for a fence that was reset and never submitted, a hidden window, or a present barrier that is not full.",
  ],
  [
    "reentry",
    "The call:none",
    "made outside the core's callbacks",
    "Note what to do, and do it after the outer call returns.",
  ],
  [
    "buffer-scale",
    "/pPresentInfo->pSwapchains:none",
    "of a size that {a}, the window's scale factor, divides, and not {v:extent}, or the Wayland compositor ends the connection",
    "After a change of size or scale, recreate the swapchain before the next present, and not after it.",
  ],
  [
    "resize-race",
    "pCreateInfo->imageExtent:extent",
    "{a:extent} now: the window changed after the capabilities were queried, so the swapchain does not fit it from the start",
    "When acquire says so, query the capabilities again and recreate it.",
  ],
  [
    "suboptimal-ignored",
    "The swapchain:hex",
    "recreated to suit its window: it was first called suboptimal {a} frames ago",
    "Ignoring that is legal, but the window system may stretch or rotate every frame.",
  ],
  [
    "no-old-swapchain",
    "pCreateInfo->oldSwapchain",
    "the surface's last swapchain for a smooth handover, but that was destroyed first",
    "This is legal, but the window may flicker. Destroy the old one after creating the new.",
  ],
  [
    "idle-each-frame",
    "A wait for idleness:none",
    "rare for the CPU and the GPU to overlap, but each of the last {a} frames had one",
    "This is legal, but slow. Wait for one fence for each frame in flight.",
  ],
  ["command-not-enabled", "The command:none", "enabled by {v:extensions}", "Enable it on the instance or the device."],
  [
    "foreign-object",
    "pSurfaceInfo->surface:hex",
    "from the same device or instance as the call",
    "Do not mix objects of two parents.",
  ],
  ["array-length", "A count", "at most {a}", "Look for an uninitialised count, or split the call."],
  ["text-length", "The string in {v:field}:none", "at most {a} bytes long, with its terminator", "Shorten it."],
  ["chain-length", "The {v:field} chain:none", "at most {a} structs long", "Leave some out."],
  [
    "output-array",
    "An output array:hex",
    "valid for a count of {a}",
    "Look for a null, misaligned or dangling pointer.",
  ],
  ["image-not-acquired", RECORDED_IMAGE, "acquired", `${ACQUIRE_FIRST} ${LAYER_NAME}`],
  ["image-not-acquired/pixels", "image:hex", "acquired", ACQUIRE_FIRST],
  [
    "missing-acquire-wait",
    RECORDED_IMAGE,
    "used only after its acquire's semaphore or fence",
    `Wait on the semaphore in this submission, or for the fence before it. ${LAYER_NAME}`,
  ],
  ["image-not-bound", "image:hex", "bound to a swapchain that still exists", "Bind it first."],
  [
    "protected-pixels",
    "image:hex",
    "unprotected for the CPU to see its pixels",
    "Draw to it with a protected command buffer.",
  ],
  [
    "ordinary-image",
    "pCreateInfo->pNext:none",
    "a chain that names a swapchain, since the core has only presentable images",
    "Render into a buffer, and copy that.",
  ],
  [
    "shared-swapchains-differ",
    "pCreateInfos[]:none",
    "like the first in all that shapes the images",
    "Vary only the surface and how it is shown.",
  ],
  ["counter-not-enabled", "swapchain:hex", "created with the counter", "Chain VkSwapchainCounterCreateInfoEXT."],

  ["surface-formats/empty", "formats:none", "a list of at least one format in the sRGB colour space", PLATFORM],
  ["surface-formats/undefined", "formats:VkFormat", "a defined format", PLATFORM],
  [
    "surface-formats/pair",
    "formats:VkFormat",
    "listed together with {a:VkFormat}, in the sRGB colour space",
    "List both the UNORM and the SRGB form.",
  ],
  ["surface-present-modes", "presentModes:none", "a list with FIFO, which every surface offers", PLATFORM],
  ["surface-present-modes/entry", "presentModes:VkPresentModeKHR", "a present mode, listed once", PLATFORM],
  ["surface-image-count", "minImageCount", RANGE, PLATFORM],
  ["surface-image-count/most", "maxImageCount", "0, or at least {a}", PLATFORM],
  ["surface-image-count/mode", "minImageCountByMode", RANGE, PLATFORM],
  ["surface-image-count/created", "createdImageCountByMode", RANGE, PLATFORM],
  ["surface-image-count/extra", "extraImages", RANGE, PLATFORM],
  ["surface-max-extent", "maxImageExtent:extent", EXTENT_RANGE, PLATFORM],
  ["surface-array-layers", "maxImageArrayLayers", RANGE, PLATFORM],
  ["surface-transforms", "transforms:none", "a list of at least one transform", PLATFORM],
  ["surface-composite-alpha", "compositeAlpha:none", "a list of at least one alpha mode", PLATFORM],
  [
    "surface-usage",
    "usage:VkImageUsageFlagBits",
    "a set with colour attachment, which every surface supports",
    PLATFORM,
  ],

  ["window-extent", "The window's size:extent", EXTENT_RANGE, OPTION],
  ["window-in-use", "window:hex", "without surfaces, but has {a}", "Destroy them first."],
  ["desktop-window", "window:hex", "a live window that no display owns", "Use a display through a display surface."],
  ["obscured-region", "The region's corner:offset", "inside the window", "Clip the rectangle."],
  ["refresh-rate", "refreshHz:real", REAL_RANGE, OPTION],
  ["refresh-rate/least", "minRefreshHz:real", REAL_RANGE, OPTION],
  ["compositor-latency", "The compositor latency in ns:real", REAL_RANGE, OPTION],
  ["throttled-period", "throttledPeriodMs", RANGE, OPTION],
  ["scale-ratio", "The ratio of scale factors:real", REAL_RANGE, OPTION],
  ["forced-command", "The command's number", RANGE, OPTION],
  ["screen-layer", "layer", RANGE, OPTION],
  ["screen-size", "pixelCount", "at least {a}, for {b:extent}", "Query the screen's size first."],
  ["duration", "The duration in ns:real", REAL_RANGE, "The clock ends after 2^53 ns, about 104 days."],
  ["physical-device-count", "physicalDeviceCount", RANGE, OPTION],
  ["device-memory-size", "deviceMemoryBytes:real", REAL_RANGE, OPTION],
];
