// Creating, controlling and destroying swapchains.
import { COUNTING, extent, GROUP, offering, without } from "../../support/vulkan_defaults.ts";
import { at, boundaries, calling, PENDING, within } from "../boundaries.ts";

const INFO = "VkSwapchainCreateInfoKHR";
const MODES = "VkSwapchainPresentModesCreateInfoKHR";
const SCALING = "VkSwapchainPresentScalingCreateInfoKHR";
const create = calling("vkCreateSwapchainKHR", "pCreateInfo");
const chaining = (struct, others = {}) => (p, { pNext, ...values }) =>
  create(p, { pNext: { [struct]: values, ...others, ...pNext } });
const supports = (name) => within("ScWindowInfo", `supports${name}`, true, false);
const needs = (...features) => [{}, without(...features)];
const listing = (...pViewFormats) => ({ pNext: { VkImageFormatListCreateInfo: { pViewFormats } } });
const sized = (valid, invalid) => at("imageExtent", extent(...valid), extent(...invalid));

const SHARED = { presentMode: "SHARED_DEMAND_REFRESH", minImageCount: 1 };
const CONCURRENT = { imageSharingMode: "CONCURRENT" };
const MUTABLE = { flags: "MUTABLE_FORMAT" };
const RANGE = { ScWindowInfo: { extentRule: "RANGE" } };
const SAFETY_CRITICAL = { ScConfiguration: { isSafetyCritical: true } };
const CONTROLLED = { VkSurfaceFullScreenExclusiveInfoEXT: { fullScreenExclusive: "APPLICATION_CONTROLLED" } };
const STRETCHED = { pNext: { [SCALING]: { scalingBehavior: "STRETCH" } } };
const BC1_RGB_UNORM_BLOCK = 131;

function queryThenResize(p) {
  p.vkGetPhysicalDeviceSurfaceCapabilitiesKHR();
  p.scResizeWindow(extent(6, 6));
}

boundaries(INFO, create, [
  ["surface-01270", ...within("ScWindowInfo", "presentQueueFamilies", 0b100, 0)],
  ["minImageCount-01272", ...at("minImageCount", 8, 9)],
  ["minImageCount-01272", ...within("ScWindowInfo", "maxImageCount", 0, 8), { minImageCount: 9 }],
  ["presentMode-02839", ...at("minImageCount", 2, 1)],
  ["minImageCount-01383", ...at("minImageCount", 1, 2), SHARED],
  ["minImageCount-01383", ...at("minImageCount", 1, 0), { presentMode: "SHARED_CONTINUOUS_REFRESH" }],
  ["imageFormat-01273", ...at("imageFormat", "B8G8R8A8_SRGB", "R8G8B8A8_SRGB")],
  ["imageFormat-01273", ...at("imageColorSpace", "SRGB_NONLINEAR", "HDR10_ST2084")],
  ["pNext-07781", ...sized([8, 4], [9, 4])],
  ["pNext-07781", ...sized([8, 4], [8, 3])],
  ["pNext-07781", ...sized([64, 64], [64, 65]), RANGE],
  ["pNext-07781", ...sized([8, 4], [7, 4]), { pNext: { [SCALING]: {} } }],
  ["pNext-07782", ...sized([64, 1], [65, 1]), STRETCHED],
  ["imageExtent-01689 pNext-07781", ...sized([1, 1], [1, 0]), RANGE],
  ["imageExtent-01689", { imageExtent: extent(1, 1), ScWindowInfo: { extent: extent(1, 1) } }, {
    imageExtent: extent(0, 0),
    ScWindowInfo: { extent: extent(0, 0) },
  }],
  ["own:resize-race", ...sized([6, 6], [8, 4]), queryThenResize],
  ["pNext-07781", ...sized([6, 6], [8, 5]), queryThenResize],
  ["imageArrayLayers-01275", ...at("imageArrayLayers", 1, 0)],
  ["imageArrayLayers-01275", ...at("imageArrayLayers", 2, 3)],
  ["presentMode-01427", ...at("imageUsage", "SAMPLED STORAGE", "SAMPLED INPUT_ATTACHMENT")],
  ["imageUsage-01384", ...at("imageUsage", "TRANSFER_DST", "SAMPLED"), SHARED],
  ["imageSharingMode-01277", ...at("imageSharingMode", "EXCLUSIVE", "CONCURRENT"), { queueFamilyIndexCount: 2 }],
  ["imageSharingMode-01277", ...at("imageSharingMode", "EXCLUSIVE", "CONCURRENT"), {
    queueFamilyIndexCount: 0xcccccccc,
    pQueueFamilyIndices: 0xcccccccc,
  }],
  ["imageSharingMode-01278", ...at("pQueueFamilyIndices", [0, 1], [0]), CONCURRENT],
  ["imageSharingMode-01428", ...at("pQueueFamilyIndices", [0, 2], [0, 3]), CONCURRENT],
  ["imageSharingMode-01428", ...at("pQueueFamilyIndices", [0, 1, 2], [0, 1, 0]), CONCURRENT],
  ["preTransform-01279", ...at("preTransform", "ROTATE_90", "ROTATE_180")],
  ["preTransform-01279 preTransform-parameter", ...at("preTransform", "IDENTITY", "IDENTITY ROTATE_90")],
  ["compositeAlpha-01280", ...at("compositeAlpha", "INHERIT", "PRE_MULTIPLIED")],
  ["presentMode-01281", ...at("presentMode", "IMMEDIATE", "MAILBOX"), { ScWindowInfo: offering("FIFO", "IMMEDIATE") }],
  ["physicalDeviceCount-01429", GROUP, {}, { flags: "SPLIT_INSTANCE_BIND_REGIONS" }],
  ["oldSwapchain-01933", {}, (p) => p.retire(), { oldSwapchain: "swapchain" }],
  ["oldSwapchain-01933", ...at("surface", "win32Surface", "secondSurface"), { oldSwapchain: "swapchain" }],
  ["oldSwapchain-05073", {}, { oldSwapchain: "swapchain" }, SAFETY_CRITICAL],
  ["pNext-pNext", listing("B8G8R8A8_UNORM"), STRETCHED, SAFETY_CRITICAL],
  ["imageFormat-01778", ...at("imageFormat", "B8G8R8A8_UNORM", "B8G8R8A8_SRGB"), { imageUsage: "STORAGE" }],
  ["imageFormat-01778", { ...MUTABLE, ...listing("B8G8R8A8_SRGB", "B8G8R8A8_UNORM") }, {}, {
    imageFormat: "B8G8R8A8_SRGB",
    imageUsage: "STORAGE",
  }],
  ["imageFormat-01778", ...at("imageFormat", "R16G16B16A16_SFLOAT", BC1_RGB_UNORM_BLOCK), {
    ScWindowInfo: { pFormats: [{ format: "R16G16B16A16_SFLOAT" }, { format: BC1_RGB_UNORM_BLOCK }] },
  }],
  ["flags-03168", listing("B8G8R8A8_UNORM"), {}, MUTABLE],
  ["flags-03168", listing("B8G8R8A8_UNORM"), listing(), MUTABLE],
  ["flags-03168", listing("B8G8R8A8_SRGB", "B8G8R8A8_UNORM"), listing("B8G8R8A8_SRGB"), MUTABLE],
  ["pNext-04099", listing("B8G8R8A8_UNORM", "R32_UINT"), listing("B8G8R8A8_UNORM", "R16_UINT"), MUTABLE],
  ["flags-04100", listing("B8G8R8A8_UNORM"), listing("B8G8R8A8_UNORM", "B8G8R8A8_SRGB")],
  ["flags-03187", ...supports("Protected"), { flags: "PROTECTED" }],
  ["pNext-02679", ...at("surface", "surface", "win32Surface"), { pNext: CONTROLLED }],
  ["pNext-02679", ...at("pNext", { ...CONTROLLED, VkSurfaceFullScreenExclusiveWin32InfoEXT: {} }, CONTROLLED), {
    surface: "win32Surface",
  }],
  ["swapchainMaintenance1-10155", ...needs("swapchainMaintenance1"), { pNext: { [MODES]: {} } }],
  ["swapchainMaintenance1-10157", ...needs("swapchainMaintenance1"), { flags: "DEFERRED_MEMORY_ALLOCATION" }],
  ["presentModeFifoLatestReady-10161", ...needs("presentModeFifoLatestReady"), { presentMode: "FIFO_LATEST_READY" }],
  [
    "presentTiming-12232",
    without("presentTiming", "presentAtAbsoluteTime"),
    without("presentTiming", "presentAtAbsoluteTime", "presentAtRelativeTime"),
    { flags: "PRESENT_TIMING" },
  ],
]);

for (
  const [struct, ...rest] of [
    ["VkSwapchainDisplayNativeHdrCreateInfoAMD", "localDimmingEnable-04449", ...supports("LocalDimming"), {
      localDimmingEnable: true,
    }],
    ["VkSurfaceFullScreenExclusiveWin32InfoEXT", "hmonitor-02673", ...at("hmonitor", 1, 0)],
  ]
) boundaries(struct, chaining(struct), [rest]);

const modes = (valid, invalid) => at("pPresentModes", valid.split(" "), invalid.split(" "));
boundaries(MODES, chaining(MODES), [
  ["None-07762", ...modes("FIFO IMMEDIATE", "FIFO MAILBOX"), { ScWindowInfo: offering("FIFO", "IMMEDIATE") }],
  ["pPresentModes-07763", ...modes("FIFO MAILBOX", "FIFO SHARED_DEMAND_REFRESH")],
  ["presentMode-07764", ...modes("MAILBOX FIFO", "MAILBOX")],
  ["presentModeFifoLatestReady-10160", ...needs("presentModeFifoLatestReady"), {
    pPresentModes: ["FIFO", "FIFO_LATEST_READY"],
  }],
]);

const GRAVITY = { presentGravityX: "MIN", presentGravityY: "MAX" };
const LISTED = { pNext: { [MODES]: {} } };
boundaries(SCALING, chaining(SCALING), [
  ["presentGravityX-07765", {}, { presentGravityY: "MIN" }],
  ["presentGravityX-07766", GRAVITY, { presentGravityX: "MIN" }],
  ["scalingBehavior-07767", ...at("scalingBehavior", "STRETCH", "STRETCH ONE_TO_ONE")],
  ["presentGravityX-07768", {}, { presentGravityX: "MIN MAX" }, GRAVITY],
  ["presentGravityY-07769", {}, { presentGravityY: "MIN MAX" }, GRAVITY],
  ["scalingBehavior-07770", ...supports("Scaling"), { scalingBehavior: "STRETCH" }],
  ["scalingBehavior-07770 scalingBehavior-07771", ...supports("Scaling"), { ...LISTED, scalingBehavior: "STRETCH" }],
  ["presentGravityX-07772 presentGravityY-07774", {}, GRAVITY, { ScWindowInfo: { supportsScaling: false } }],
  ["presentGravityX-07772 presentGravityX-07773 presentGravityY-07774 presentGravityY-07775", ...supports("Scaling"), {
    ...LISTED,
    ...GRAVITY,
  }],
  ["swapchainMaintenance1-10154", {}, GRAVITY, without("swapchainMaintenance1")],
  ["swapchainMaintenance1-10154", ...needs("swapchainMaintenance1"), { scalingBehavior: "STRETCH" }],
]);

const createShared = (p, second) =>
  p.vkCreateSharedSwapchainsKHR({
    pCreateInfos: [{ surface: "displaySurface" }, { surface: "secondDisplaySurface", ...second }],
  });
boundaries(INFO, createShared, [
  ["own:shared-swapchains-differ", { presentMode: "MAILBOX" }, { minImageCount: 4 }],
  ["compositeAlpha-01280", ...at("compositeAlpha", "INHERIT", "PRE_MULTIPLIED")],
]);

boundaries("vkDestroySwapchainKHR", (p, { use }) => (use(p), p.vkDestroySwapchainKHR({ swapchain: "swapchain" })), [
  ["swapchain-01282", ...PENDING, { use: (p) => p.draw() }],
  ["swapchain-01282", ...PENDING, { use: (p) => p.present() }],
]);

const EXCLUSIVE = { [INFO]: { pNext: CONTROLLED } };
boundaries("vkAcquireFullScreenExclusiveModeEXT", calling("vkAcquireFullScreenExclusiveModeEXT"), [
  ["swapchain-02674", {}, (p) => p.retire(), EXCLUSIVE],
  ["swapchain-02675", EXCLUSIVE, {}],
  ["swapchain-02676", {}, (p) => p.vkAcquireFullScreenExclusiveModeEXT(), EXCLUSIVE],
]);
boundaries("vkReleaseFullScreenExclusiveModeEXT", calling("vkReleaseFullScreenExclusiveModeEXT"), [
  ["swapchain-02677", {}, (p) => p.retire(), EXCLUSIVE],
  ["swapchain-02678", EXCLUSIVE, {}],
]);
boundaries("vkSetLocalDimmingAMD", calling("vkSetLocalDimmingAMD"), [
  ["localDimmingSupport-04618", ...supports("LocalDimming")],
]);

boundaries("VkSwapchainCounterCreateInfoEXT", calling("vkCreateSwapchainKHR", "pCreateInfo"), [
  ["surfaceCounters-01244", ...supports("VblankCounter"), COUNTING],
  ["surfaceCounters-01244", {}, { surface: "surface" }, COUNTING],
]);
boundaries("vkGetSwapchainCounterEXT", calling("vkGetSwapchainCounterEXT"), [
  ["swapchain-01245", (p) => p.show(), (p) => p.draw(), COUNTING],
  ["own:counter-not-enabled", COUNTING, {}, (p) => p.show()],
]);

const onlyFamily = (queueFamilyIndex) => ({ VkDeviceCreateInfo: { pQueueCreateInfos: [{ queueFamilyIndex }] } });
boundaries("VkSwapchainCreateInfoKHR", calling("vkCreateSwapchainKHR"), [[
  "surface-01270",
  onlyFamily(1),
  onlyFamily(2),
]]);
