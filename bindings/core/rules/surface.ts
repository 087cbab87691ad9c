/** Words for the rules on surfaces and displays. */
import { familyExists, sameAllocator } from "./common.ts";
import type { RuleText } from "./rule.ts";
import { needsWin32Info } from "./swapchain.ts";

const QUERY = "vkGetPhysicalDeviceSurface";
const DISPLAY = "VkDisplaySurfaceCreateInfoKHR";
const INFO_SURFACE = "pSurfaceInfo->surface";
const PLANES = "Query the display planes first.";

function supported(id: string, field: string = "surface"): RuleText {
  return [id, `${field}:hex`, "one that the device can present to", "Query surface support first."];
}

function given(id: string, field: string = "surface"): RuleText {
  return [id, `${field}:hex`, "a live VkSurfaceKHR handle", "Create the surface first."];
}

function needsMode(number: string, struct: string): RuleText {
  const allowed = `a chain with VkSurfacePresentModeKHR, to query ${struct}`;
  return [
    `${QUERY}Capabilities2KHR-pNext-${number}`,
    "pSurfaceInfo->pNext:none",
    allowed,
    "Say which mode the query is for.",
  ];
}

export const SURFACE_RULES: readonly RuleText[] = [
  [
    "vkDestroySurfaceKHR-surface-01266",
    "surface:hex",
    "without swapchains, but has {a}",
    "Destroy them first, retired ones too.",
  ],
  ...sameAllocator("vkDestroySurfaceKHR-surface", 1267),
  ["VkWin32SurfaceCreateInfoKHR-hinstance-01307", "hinstance", "a module's handle", "Any non-null value will do here."],
  ["VkWin32SurfaceCreateInfoKHR-hwnd-01308", "hwnd:hex", "a live window", "An HWND is an ScWindow here."],
  familyExists("vkGetPhysicalDeviceWin32PresentationSupportKHR-queueFamilyIndex-01309"),
  familyExists(`${QUERY}SupportKHR-queueFamilyIndex-01269`),
  supported(`${QUERY}CapabilitiesKHR-surface-06211`),
  supported(`${QUERY}Capabilities2EXT-surface-06211`),
  supported("vkGetPhysicalDevicePresentRectanglesKHR-surface-06211"),
  supported("vkGetDeviceGroupSurfacePresentModesKHR-surface-06212"),
  supported("vkGetDeviceGroupSurfacePresentModes2EXT-pSurfaceInfo-06213", INFO_SURFACE),
  ...["FormatsKHR", "PresentModesKHR"].flatMap((query) => [
    given(`${QUERY}${query}-surface-06524`),
    supported(`${QUERY}${query}-surface-06525`),
  ]),
  ...["Capabilities2KHR", "Formats2KHR", "PresentModes2EXT"].flatMap((query) => [
    given(`${QUERY}${query}-pSurfaceInfo-06521`, INFO_SURFACE),
    supported(`${QUERY}${query}-pSurfaceInfo-06522`, INFO_SURFACE),
  ]),
  given("VkPhysicalDeviceSurfaceInfo2KHR-surface-07919"),
  needsWin32Info("VkPhysicalDeviceSurfaceInfo2KHR-pNext-02672"),
  needsWin32Info(`${QUERY}Capabilities2KHR-pNext-02671`, "pSurfaceInfo->pNext"),
  needsMode("07776", "compatible modes"),
  needsMode("07777", "scaling"),
  [
    "VkSurfacePresentModeKHR-presentMode-07780",
    "presentMode:VkPresentModeKHR",
    "one that the surface offers: {a:modes}",
    "Query the present modes first.",
  ],

  ["vkGetDisplayPlaneSupportedDisplaysKHR-planeIndex-01249", "planeIndex", "below {a}", PLANES],
  ["VkDisplayModeParametersKHR-width-01990", "visibleRegion.width", "above 0", "Give the mode a size."],
  ["VkDisplayModeParametersKHR-height-01991", "visibleRegion.height", "above 0", "Give the mode a size."],
  ["VkDisplayModeParametersKHR-refreshRate-01992", "refreshRate", "above 0", "The rate is in millihertz."],
  [`${DISPLAY}-planeIndex-01252`, "planeIndex", "below {a}", PLANES],
  [`${DISPLAY}-planeReorderPossible-01253`, "planeStackIndex", "{a}, since planes cannot be reordered", PLANES],
  [`${DISPLAY}-alphaMode-01254`, "globalAlpha:real", "from 0 to 1", "Clamp it."],
  [
    `${DISPLAY}-alphaMode-01255`,
    "alphaMode:VkDisplayPlaneAlphaFlagBitsKHR",
    "{a:VkDisplayPlaneAlphaFlagBitsKHR}",
    "Query the plane's capabilities first.",
  ],
  [
    `${DISPLAY}-transform-06740`,
    "transform:VkSurfaceTransformFlagBitsKHR",
    "{a:VkSurfaceTransformFlagBitsKHR}",
    "Check VkDisplayPropertiesKHR first.",
  ],
  [`${DISPLAY}-width-01256`, "imageExtent.width", "at most {b}", "Use the mode's visible region."],
  [`${DISPLAY}-width-01256/height`, "imageExtent.height", "at most {b}", "Use the mode's visible region."],
];
