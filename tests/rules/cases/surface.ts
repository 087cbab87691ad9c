// Surfaces, their queries, and displays.
import { Program } from "../../support/vulkan.ts";
import { extent, offering } from "../../support/vulkan_defaults.ts";
import { at, boundaries, calling, within } from "../boundaries.ts";

const QUERY = "vkGetPhysicalDeviceSurface";
const INFO = "VkPhysicalDeviceSurfaceInfo2KHR";
const SUPPORT = within("ScWindowInfo", "presentQueueFamilies", 0b010, 0);
const FAMILY = at("queueFamilyIndex", 2, 3);
const NULL_IN_INFO = within(INFO, "surface", "surface", 0);
const destroySwapchain = (p) => p.vkDestroySwapchainKHR({ swapchain: "swapchain" });

for (
  const [command, ...cases] of [
    ["vkDestroySurfaceKHR", ["surface-01266", destroySwapchain, (p) => p.swapchain, { surface: "surface" }], [
      "surface-01266",
      destroySwapchain,
      (p) => p.vkDestroySwapchainKHR({ swapchain: p.retire() }),
      { surface: "surface" },
    ]],
    ["vkGetPhysicalDeviceWin32PresentationSupportKHR", ["queueFamilyIndex-01309", ...FAMILY]],
    [`${QUERY}SupportKHR`, ["queueFamilyIndex-01269", ...FAMILY]],
    [`${QUERY}CapabilitiesKHR`, ["surface-06211", ...SUPPORT]],
    [`${QUERY}Capabilities2EXT`, ["surface-06211", ...SUPPORT]],
    ["vkGetPhysicalDevicePresentRectanglesKHR", ["surface-06211", ...SUPPORT]],
    ["vkGetDeviceGroupSurfacePresentModesKHR", ["surface-06212", ...SUPPORT]],
    ["vkGetDeviceGroupSurfacePresentModes2EXT", ["pSurfaceInfo-06213", ...SUPPORT]],
    ["vkGetDisplayPlaneSupportedDisplaysKHR", ["planeIndex-01249", ...at("planeIndex", 1, 2)]],
    ...["FormatsKHR", "PresentModesKHR"].map((query) => [
      QUERY + query,
      ["surface-06524", {}, { surface: 0 }],
      ["surface-06525", ...SUPPORT],
    ]),
    ...["Capabilities2KHR", "Formats2KHR", "PresentModes2EXT"].map((query) => [
      QUERY + query,
      ["pSurfaceInfo-06521", ...NULL_IN_INFO],
      ["pSurfaceInfo-06522", ...SUPPORT],
      [`${INFO}-surface-07919`, ...within(INFO, "surface", "surface", "fence")],
    ]),
  ]
) boundaries(command, calling(command), cases);

const queryChains = (p, { surface = "surface", input, output }) =>
  p[`${QUERY}Capabilities2KHR`]({ pSurfaceInfo: { surface, pNext: input }, pSurfaceCapabilities: { pNext: output } });
const MODE = { input: { VkSurfacePresentModeKHR: {} } };
const WIN32 = { VkSurfaceFullScreenExclusiveWin32InfoEXT: {} };
const CONTROLLED = { VkSurfaceFullScreenExclusiveInfoEXT: { fullScreenExclusive: "APPLICATION_CONTROLLED" } };

boundaries(`${QUERY}Capabilities2KHR`, queryChains, [
  [`${INFO}-pNext-02672`, ...at("input", { ...CONTROLLED, ...WIN32 }, CONTROLLED), { surface: "win32Surface" }],
  ["VkSurfaceFullScreenExclusiveWin32InfoEXT-hmonitor-02673", {}, {
    VkSurfaceFullScreenExclusiveWin32InfoEXT: { hmonitor: 0 },
  }, { input: WIN32 }],
  ["pNext-02671", { input: WIN32 }, {}, {
    surface: "win32Surface",
    output: { VkSurfaceCapabilitiesFullScreenExclusiveEXT: {} },
  }],
  ["pNext-07776", MODE, {}, { output: { VkSurfacePresentModeCompatibilityKHR: {} } }],
  ["pNext-07777", MODE, {}, { output: { VkSurfacePresentScalingCapabilitiesKHR: {} } }],
  [
    "VkSurfacePresentModeKHR-presentMode-07780",
    ...within("VkSurfacePresentModeKHR", "presentMode", "FIFO", "MAILBOX"),
    {
      ...MODE,
      ScWindowInfo: offering("FIFO"),
    },
  ],
]);

boundaries("", calling(`${QUERY}Formats2KHR`, "pSurfaceInfo"), [
  ["own:foreign-object", {}, (p) => p.objects.surface = new Program({}, p).surface],
]);

boundaries("VkWin32SurfaceCreateInfoKHR", calling("vkCreateWin32SurfaceKHR", "pCreateInfo"), [
  ["hinstance-01307", ...at("hinstance", 1, 0)],
  ["hwnd-01308", ...at("hwnd", "window", 0)],
  ["hwnd-01308", {}, (p) => p.scDestroyWindow()],
]);

boundaries("VkDisplayModeParametersKHR", (p, parameters) => p.vkCreateDisplayModeKHR({ pCreateInfo: { parameters } }), [
  ["width-01990", ...at("visibleRegion", extent(1, 1), extent(0, 1))],
  ["height-01991", ...at("visibleRegion", extent(1, 1), extent(1, 0))],
  ["refreshRate-01992", ...at("refreshRate", 1000, 0)],
]);

boundaries("VkDisplaySurfaceCreateInfoKHR", calling("vkCreateDisplayPlaneSurfaceKHR", "pCreateInfo"), [
  ["planeIndex-01252", ...at("planeIndex", 1, 2)],
  ["planeReorderPossible-01253", ...at("planeStackIndex", 0, 1)],
  // No plane has global alpha, so the nearest valid call is one that ignores the value.
  ["alphaMode-01254 alphaMode-01255", ...at("alphaMode", "OPAQUE", "GLOBAL"), { globalAlpha: 1.5 }],
  ["alphaMode-01255", ...at("alphaMode", "OPAQUE", "GLOBAL"), { globalAlpha: 1 }],
  ["transform-06740", ...at("transform", "IDENTITY", "ROTATE_90")],
  ["width-01256", ...at("imageExtent", extent(32768, 32768), extent(1, 32769))],
  ["width-01256", ...at("imageExtent", extent(32768, 32768), extent(32769, 1))],
]);
