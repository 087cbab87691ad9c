// What a command or struct holds where a test says nothing: a small, valid set-up with everything enabled.
import { TESTED } from "./tested_build.ts";
import { enumValue, SCALARS, STRUCTS } from "./vulkan_types.ts";

export const FOREVER = 2n ** 64n - 1n;
export const WHOLE_SIZE = FOREVER;
export const REMAINING = 2 ** 32 - 1;
export const IGNORED_FAMILY = 2 ** 32 - 1;
export const VERSION_1_0 = 1 << 22;
export const VERSION_1_1 = 1 << 22 | 1 << 12;

export const extent = (width, height) => ({ width, height });
export const rect = (x, y, width, height) => ({ offset: { x, y }, extent: { width, height } });

export const { INSTANCE_EXTENSIONS } = TESTED.schema;
/** The portability subset is offered only on a machine that says so. */
export const DEVICE_EXTENSIONS = TESTED.schema.DEVICE_EXTENSIONS.filter((name) => name !== "VK_KHR_portability_subset");
const { isWholeDevice } = TESTED.build;

/** The features that the whole device lacks, among those in the structs of its versions. */
const LACKING = /^(bufferDeviceAddress(Capture|Multi)|textureCompressionASTC|hostImageCopy)/;
const versionFeatures = (version) => {
  const name = `VkPhysicalDeviceVulkan${version}Features`;
  return [name, STRUCTS[name].fields.slice(2).map((field) => field.name).filter((feature) => !LACKING.test(feature))];
};

const FEATURES = {
  VkPhysicalDeviceProtectedMemoryFeatures: ["protectedMemory"],
  VkPhysicalDeviceSwapchainMaintenance1FeaturesKHR: ["swapchainMaintenance1"],
  VkPhysicalDevicePresentModeFifoLatestReadyFeaturesKHR: ["presentModeFifoLatestReady"],
  VkPhysicalDevicePresentBarrierFeaturesNV: ["presentBarrier"],
  VkPhysicalDevicePresentIdFeaturesKHR: ["presentId"],
  VkPhysicalDevicePresentWaitFeaturesKHR: ["presentWait"],
  VkPhysicalDevicePresentId2FeaturesKHR: ["presentId2"],
  VkPhysicalDevicePresentWait2FeaturesKHR: ["presentWait2"],
  VkPhysicalDevicePresentTimingFeaturesEXT: ["presentTiming", "presentAtAbsoluteTime", "presentAtRelativeTime"],
  ...isWholeDevice && {
    ...Object.fromEntries([12, 13, 14].map(versionFeatures)),
    VkPhysicalDeviceAntiLagFeaturesAMD: ["antiLag"],
    VkPhysicalDeviceImageCompressionControlSwapchainFeaturesEXT: ["imageCompressionControlSwapchain"],
  },
};

/** Defaults for a device with every feature but the named ones. */
export function without(...missing) {
  const members = (names) => Object.fromEntries(names.map((name) => [name, !missing.includes(name)]));
  const features = Object.fromEntries(Object.entries(FEATURES).map(([struct, names]) => [struct, members(names)]));
  const queues = missing.includes("protectedMemory") ? { VkDeviceCreateInfo: { pQueueCreateInfos: [{}] } } : {};
  return { ...features, ...queues };
}

/** Defaults for a device that has no extension for present fences, and so may rely on an idle queue. */
export const NO_PRESENT_FENCES = {
  VkDeviceCreateInfo: {
    ppEnabledExtensionNames: DEVICE_EXTENSIONS.filter((name) => !name.endsWith("swapchain_maintenance1")),
  },
};

/** Defaults for a window that offers these present modes. */
export const offering = (...modes) => ({
  pPresentModes: modes.map((name) => ({ presentMode: enumValue("VkPresentModeKHR", name) })),
});

/** Defaults for a device made of both physical devices. */
/** Defaults for a swapchain with the vblank counter, which only a display has. */
export const COUNTING = {
  VkSwapchainCreateInfoKHR: {
    surface: "displaySurface",
    pNext: { VkSwapchainCounterCreateInfoEXT: { surfaceCounters: "VBLANK" } },
  },
};

export const GROUP = {
  VkDeviceGroupDeviceCreateInfo: { pPhysicalDevices: ["physicalDevice", "secondPhysicalDevice"] },
};

const SIZE = extent(8, 4);
const USAGE = "COLOR_ATTACHMENT TRANSFER_SRC TRANSFER_DST";
const IMAGE = { format: "B8G8R8A8_UNORM", usage: USAGE };
const RANGE = { aspectMask: "COLOR", layerCount: 1 };
const OWNERSHIP = { srcQueueFamilyIndex: IGNORED_FAMILY, dstQueueFamilyIndex: IGNORED_FAMILY };
const RECORDING = { commandBuffer: "recorder" };
const SUPPORTS = "Protected FullScreenExclusive LocalDimming PresentBarrier Scaling PresentTiming VblankCounter";

export const DEFAULTS = {
  ...without(),
  ScConfiguration: { deviceMemoryBytes: 2 ** 30, physicalDeviceCount: 2, guardsBusyObjects: !isWholeDevice },
  ScMachineInfo: { minorVersion: 4, physicalDeviceCount: 1 },
  ScRefreshInfo: { refreshHz: 100 },
  ScPresentModeInfo: { minImageCount: 2 },
  ScWindowInfo: {
    extent: SIZE,
    monitorExtent: SIZE,
    maxImageExtent: extent(64, 64),
    minImageCount: 2,
    maxImageCount: 8,
    maxImageArrayLayers: 2,
    supportedTransforms: enumValue("VkSurfaceTransformFlagsKHR", "IDENTITY ROTATE_90"),
    supportedCompositeAlpha: enumValue("VkCompositeAlphaFlagsKHR", "OPAQUE INHERIT"),
    supportedUsageFlags: enumValue("VkImageUsageFlags", `${USAGE} SAMPLED STORAGE`),
    sharedUsageFlags: enumValue("VkImageUsageFlags", USAGE),
    presentQueueFamilies: 0b011,
    pFormats: [{ format: "B8G8R8A8_UNORM" }, { format: "B8G8R8A8_SRGB" }],
    ...offering(...Object.keys(SCALARS.VkPresentModeKHR.values)),
    ...Object.fromEntries(SUPPORTS.split(" ").map((name) => [`supports${name}`, true])),
  },

  VkApplicationInfo: { apiVersion: isWholeDevice ? 1 << 22 | 4 << 12 : VERSION_1_1 },
  VkInstanceCreateInfo: { pApplicationInfo: {}, ppEnabledExtensionNames: INSTANCE_EXTENSIONS },
  VkDebugUtilsMessengerCreateInfoEXT: { messageSeverity: "INFO", messageType: "GENERAL", pfnUserCallback: () => 0 },
  VkDebugUtilsMessengerCallbackDataEXT: { pMessage: "text" },
  VkDebugUtilsObjectNameInfoEXT: { objectType: "FENCE", objectHandle: "fence", pObjectName: "name" },
  VkDebugUtilsObjectTagInfoEXT: { objectType: "FENCE", objectHandle: "fence" },
  vkSubmitDebugUtilsMessageEXT: { messageSeverity: "INFO", messageTypes: "GENERAL" },
  VkDeviceQueueCreateInfo: { pQueuePriorities: [1] },
  VkDeviceCreateInfo: {
    pNext: Object.fromEntries([...Object.keys(FEATURES), "VkDeviceGroupDeviceCreateInfo"].map((name) => [name, {}])),
    pQueueCreateInfos: [{}, { flags: "PROTECTED" }, { queueFamilyIndex: 1 }, { queueFamilyIndex: 2 }],
    ppEnabledExtensionNames: DEVICE_EXTENSIONS,
  },

  scCreateWindowSurface: { window: "window" },
  VkWin32SurfaceCreateInfoKHR: { hinstance: 1, hwnd: "window" },
  VkDisplayModeParametersKHR: { visibleRegion: SIZE, refreshRate: 60_000 },
  VkDisplaySurfaceCreateInfoKHR: { transform: "IDENTITY", alphaMode: "OPAQUE", imageExtent: SIZE },
  VkPhysicalDeviceSurfaceInfo2KHR: { surface: "surface" },
  vkGetPhysicalDeviceSurfaceFormatsKHR: { surface: "surface" },
  vkGetPhysicalDeviceSurfacePresentModesKHR: { surface: "surface" },
  VkSurfacePresentModeKHR: { presentMode: "FIFO" },
  VkSurfaceFullScreenExclusiveWin32InfoEXT: { hmonitor: 1 },
  VkPhysicalDeviceImageFormatInfo2: { ...IMAGE, type: "2D" },
  vkGetPhysicalDeviceImageFormatProperties: { ...IMAGE, type: "2D" },

  VkSwapchainCreateInfoKHR: {
    minImageCount: 3,
    imageFormat: IMAGE.format,
    imageExtent: SIZE,
    imageArrayLayers: 1,
    imageUsage: USAGE,
    preTransform: "IDENTITY",
    compositeAlpha: "OPAQUE",
    presentMode: "FIFO",
  },
  VkDeviceGroupSwapchainCreateInfoKHR: { modes: "LOCAL" },
  VkSwapchainPresentModesCreateInfoKHR: { pPresentModes: ["FIFO"] },
  vkGetSwapchainCounterEXT: { counter: "VBLANK" },
  vkAcquireNextImageKHR: { semaphore: "semaphore" },
  VkAcquireNextImageInfoKHR: { semaphore: "semaphore", deviceMask: 1 },
  VkDeviceGroupPresentInfoKHR: { pDeviceMasks: [1], mode: "LOCAL" },
  VkDisplayPresentInfoKHR: { srcRect: rect(0, 0, 8, 4), dstRect: rect(0, 0, 8, 4) },
  VkPresentTimingInfoEXT: { timeDomainId: "stageLocalDomain" },
  VkPresentWait2InfoKHR: { presentId: 1, timeout: FOREVER },
  VkSwapchainPresentModeInfoKHR: { pPresentModes: ["FIFO"] },
  VkSwapchainCalibratedTimestampInfoEXT: { presentStage: "REQUEST_DEQUEUED", timeDomainId: "stageLocalDomain" },

  VkMemoryAllocateInfo: { allocationSize: 512, memoryTypeIndex: 1 },
  vkMapMemory: { size: WHOLE_SIZE },
  VkMappedMemoryRange: { size: WHOLE_SIZE },
  VkBufferCreateInfo: { size: 256, usage: "TRANSFER_SRC TRANSFER_DST" },
  vkBindBufferMemory: { buffer: "looseBuffer" },
  VkImageViewCreateInfo: { viewType: "2D", format: IMAGE.format },
  VkImageViewUsageCreateInfo: { usage: "COLOR_ATTACHMENT" },
  VkImageSwapchainCreateInfoKHR: { swapchain: "swapchain" },
  VkImageCreateInfo: {
    ...IMAGE,
    pNext: { VkImageSwapchainCreateInfoKHR: {} },
    imageType: "2D",
    extent: { ...SIZE, depth: 1 },
    mipLevels: 1,
    arrayLayers: 1,
    samples: "1",
  },
  VkBindImageMemoryInfo: { image: "looseAlias", pNext: { VkBindImageMemorySwapchainInfoKHR: {} } },

  VkCommandPoolCreateInfo: { flags: "RESET_COMMAND_BUFFER" },
  VkCommandBufferAllocateInfo: { commandBufferCount: 1 },
  vkFreeCommandBuffers: { pCommandBuffers: ["commandBuffer"] },
  vkEndCommandBuffer: RECORDING,
  vkCmdBeginDebugUtilsLabelEXT: RECORDING,
  vkCmdEndDebugUtilsLabelEXT: RECORDING,
  vkCmdInsertDebugUtilsLabelEXT: RECORDING,
  vkCmdPipelineBarrier: { ...RECORDING, srcStageMask: "ALL_COMMANDS", dstStageMask: "ALL_COMMANDS" },
  vkCmdClearColorImage: { ...RECORDING, imageLayout: "GENERAL", pColor: {} },
  vkCmdCopyBufferToImage: { ...RECORDING, dstImageLayout: "GENERAL" },
  vkCmdCopyImageToBuffer: { ...RECORDING, srcImageLayout: "GENERAL" },
  VkImageSubresourceRange: { ...RANGE, levelCount: 1 },
  VkImageSubresourceLayers: RANGE,
  VkBufferImageCopy: { imageExtent: { ...SIZE, depth: 1 } },
  VkBufferMemoryBarrier: { ...OWNERSHIP, size: WHOLE_SIZE },
  VkImageMemoryBarrier: { ...OWNERSHIP, newLayout: "GENERAL" },
  ...TESTED.extras.DEFAULTS,
};
