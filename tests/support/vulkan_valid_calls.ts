// A valid call of every command, with each struct and array that it can reach, for tests that break it piece by piece.
import { STRUCT_ROWS as CORE_STRUCT_ROWS } from "./generated/core_schema.ts";
import { Program } from "./vulkan.ts";
import { COUNTING, DEFAULTS, FOREVER, GROUP, rect } from "./vulkan_defaults.ts";
import { COMMANDS } from "./vulkan_types.ts";

const CORE_EXTENDERS = Object.fromEntries(
  CORE_STRUCT_ROWS.map((row) => row.split(" ")).map(([name, header]) => [name, header.split(":").slice(3)]),
);

/** A chain of every struct of the core that extends `owner`, but for those that `changes` sets to null. */
const fullChain = (owner, changes = {}) => ({
  ...Object.fromEntries(CORE_EXTENDERS[owner].map((name) => [name, {}])),
  ...changes,
});

const one = (value) => ({ pNext: value });
const CONCURRENT = { pQueueFamilyIndices: [0, 1] };
const EXCLUSIVE = { VkSurfaceFullScreenExclusiveInfoEXT: { fullScreenExclusive: "APPLICATION_CONTROLLED" } };
const SWAPCHAIN = {
  ...CONCURRENT,
  imageSharingMode: "CONCURRENT",
  flags: "PRESENT_TIMING PRESENT_ID_2 PRESENT_WAIT_2",
  pNext: fullChain("VkSwapchainCreateInfoKHR", {
    VkImageFormatListCreateInfo: { pViewFormats: ["B8G8R8A8_UNORM"] },
  }),
};
const FULL = { VkSwapchainCreateInfoKHR: SWAPCHAIN };
const SURFACE_INFO = { pSurfaceInfo: one(fullChain("VkPhysicalDeviceSurfaceInfo2KHR")) };
const PRESENT = {
  pNext: fullChain("VkPresentInfoKHR", {
    VkPresentRegionsKHR: { pRegions: [{ pRectangles: [rect(0, 0, 1, 1), rect(1, 1, 2, 2)] }] },
    VkPresentIdKHR: { pPresentIds: [1] },
    VkPresentId2KHR: { pPresentIds: [1] },
    VkPresentTimingsInfoEXT: { pTimingInfos: [{ presentStageQueries: "REQUEST_DEQUEUED" }] },
    VkPresentTimesInfoGOOGLE: { pTimes: [{ presentID: 1 }] },
    VkSwapchainPresentFenceInfoKHR: { pFences: ["fence"] },
  }),
  pWaitSemaphores: ["signaledSemaphore"],
  pResults: [0],
};

const acquire = (p) => p.acquire();
const map = (p) => p.vkMapMemory();
const sizeTimingQueue = (p) => p.vkSetSwapchainPresentTimingQueueSizeEXT({ size: 4 });
const show = (p) => {
  sizeTimingQueue(p);
  p.show(PRESENT);
};
const draw = (p) => {
  sizeTimingQueue(p);
  p.draw();
};

/** Arguments beyond the defaults, then a step to take first, then changes to the defaults. */
const CALLS = {
  scObscureWindow: [{ pRegion: rect(1, 1, 2, 2) }],
  scReadScreen: [{ pixelCount: 32 }, (p) => p.show()],
  scGetImagePixels: [{}, acquire],
  scLoseDevice: [{ device: "device" }],
  scResizeWindow: [{ width: 6, height: 6 }],
  scSetWindowFormats: [{ pFormats: [{ format: "R16G16B16A16_SFLOAT" }] }],
  scRotateWindow: [{ transform: "ROTATE_90" }],
  scFailAllocation: [{ skipCount: -1 }],
  scAdvance: [{ durationNs: 1e7 }],

  vkCreateInstance: [{
    pCreateInfo: {
      pNext: fullChain("VkInstanceCreateInfo"),
      pApplicationInfo: { pApplicationName: "game", pEngineName: "engine" },
    },
  }],
  vkGetInstanceProcAddr: [{ instance: "instance", pName: "vkCreateDevice" }],
  vkGetDeviceProcAddr: [{ pName: "vkQueueSubmit" }],
  vkCreateDevice: [{ pCreateInfo: one(fullChain("VkDeviceCreateInfo")) }, undefined, GROUP],
  vkSubmitDebugUtilsMessageEXT: [
    { pCallbackData: { pMessageIdName: "id", pQueueLabels: [{}], pCmdBufLabels: [{}, {}], pObjects: [{}] } },
    (p) => p.messenger,
  ],
  vkQueueEndDebugUtilsLabelEXT: [{}, (p) => p.vkQueueBeginDebugUtilsLabelEXT()],
  vkGetPhysicalDeviceSurfaceCapabilities2KHR: [{
    ...SURFACE_INFO,
    pSurfaceCapabilities: one(
      fullChain("VkSurfaceCapabilities2KHR", { VkSurfacePresentModeCompatibilityKHR: { pPresentModes: [0, 0] } }),
    ),
  }],
  vkGetPhysicalDeviceSurfaceFormats2KHR: [SURFACE_INFO],
  vkGetPhysicalDeviceSurfacePresentModes2EXT: [SURFACE_INFO],
  vkGetDeviceGroupSurfacePresentModes2EXT: [SURFACE_INFO],
  vkGetPhysicalDeviceFeatures2: [{ pFeatures: one(fullChain("VkPhysicalDeviceFeatures2")) }],
  vkGetPhysicalDeviceProperties2: [{ pProperties: one(fullChain("VkPhysicalDeviceProperties2")) }],
  vkGetPhysicalDeviceImageFormatProperties2: [{
    pImageFormatInfo: one(fullChain("VkPhysicalDeviceImageFormatInfo2")),
    pImageFormatProperties: one(fullChain("VkImageFormatProperties2")),
  }],

  vkCreateSwapchainKHR: [{ pCreateInfo: { ...SWAPCHAIN, oldSwapchain: "swapchain" } }],
  vkCreateSharedSwapchainsKHR: [{
    pCreateInfos: ["displaySurface", "secondDisplaySurface"].map((surface) => ({ ...SWAPCHAIN, surface })),
  }],
  vkAcquireNextImageKHR: [{ fence: "fence" }],
  vkAcquireNextImage2KHR: [{ pAcquireInfo: { fence: "fence" } }],
  vkReleaseSwapchainImagesKHR: [{}, acquire],
  vkQueuePresentKHR: [{ pPresentInfo: PRESENT }, draw, FULL],
  vkWaitForPresentKHR: [{ presentId: 1, timeout: FOREVER }, show, FULL],
  vkWaitForPresent2KHR: [{}, show, FULL],
  vkGetSwapchainCounterEXT: [{}, (p) => p.show(), COUNTING],
  vkGetPastPresentationTimingGOOGLE: [{}, show, FULL],
  vkGetPastPresentationTimingEXT: [
    { pPastPresentationTimingProperties: { pPresentationTimings: [{ pPresentStages: [{}] }] } },
    show,
    FULL,
  ],
  vkSetSwapchainPresentTimingQueueSizeEXT: [{ size: 4 }, undefined, FULL],
  vkGetSwapchainTimingPropertiesEXT: [{ pSwapchainTimingPropertiesCounter: [0] }],
  vkGetSwapchainTimeDomainPropertiesEXT: [{
    pSwapchainTimeDomainProperties: { pTimeDomains: [0, 0], pTimeDomainIds: [0, 0] },
    pTimeDomainsCounter: [0],
  }],
  vkGetCalibratedTimestampsKHR: [{
    pTimestampInfos: [{}, { timeDomain: "PRESENT_STAGE_LOCAL", pNext: fullChain("VkCalibratedTimestampInfoKHR") }],
  }],
  vkAcquireFullScreenExclusiveModeEXT: [{}, undefined, { VkSwapchainCreateInfoKHR: one(EXCLUSIVE) }],
  vkReleaseFullScreenExclusiveModeEXT: [{}, undefined, { VkSwapchainCreateInfoKHR: one(EXCLUSIVE) }],

  vkQueueSubmit: [{
    fence: "fence",
    pSubmits: [{}, {
      pNext: { VkProtectedSubmitInfo: {} },
      pWaitSemaphores: ["signaledSemaphore"],
      pWaitDstStageMask: ["TRANSFER"],
      pCommandBuffers: ["executable"],
      pSignalSemaphores: ["semaphore"],
    }],
  }],
  vkWaitForFences: [{ pFences: ["fence", "signaledFence"] }],
  vkCreateFence: [{ pCreateInfo: one(fullChain("VkFenceCreateInfo")) }],
  vkCreateSemaphore: [{ pCreateInfo: one(fullChain("VkSemaphoreCreateInfo")) }],
  vkAllocateMemory: [{ pAllocateInfo: one(fullChain("VkMemoryAllocateInfo")) }],
  vkUnmapMemory: [{}, map],
  vkFlushMappedMemoryRanges: [{}, map],
  vkInvalidateMappedMemoryRanges: [{}, map],
  vkCreateBuffer: [{
    pCreateInfo: { ...CONCURRENT, sharingMode: "CONCURRENT", pNext: fullChain("VkBufferCreateInfo") },
  }],
  vkGetBufferMemoryRequirements2: [{ pMemoryRequirements: one(fullChain("VkMemoryRequirements2")) }],
  vkCreateImage: [{ pCreateInfo: one(fullChain("VkImageCreateInfo")) }],
  vkCreateImageView: [{ pCreateInfo: one({ VkImageViewUsageCreateInfo: {} }) }],
  vkDestroyImage: [{ image: "looseAlias" }],
  vkBindImageMemory2: [{
    pBindInfos: [
      one({ ...DEFAULTS.VkBindImageMemoryInfo.pNext, VkBindImageMemoryDeviceGroupInfo: { pDeviceIndices: [0] } }),
    ],
  }],
  vkAllocateCommandBuffers: [{ pAllocateInfo: { commandBufferCount: 2 } }],
  vkBeginCommandBuffer: [{ pBeginInfo: one({ VkDeviceGroupCommandBufferBeginInfo: { deviceMask: 1 } }) }],
  vkCmdPipelineBarrier: [{ pMemoryBarriers: [{}], pBufferMemoryBarriers: [{}], pImageMemoryBarriers: [{}, {}] }],
};

/** A destroy command may be given null, but the valid call names an object. */
function doomedObject(p, command) {
  const { name, type } = COMMANDS[command].findLast(({ depth }) => !depth);
  return /^..Destroy|^vkFreeMemory/.test(command) ? { [name]: p.usualHandle(type) } : {};
}

/** The arguments of the valid call of `command`, for a program that may not be ready for it. */
export function validArguments(program, command) {
  const [values] = CALLS[command] ?? [];
  return COMMANDS[command].some(({ depth }) => !depth)
    ? { ...doomedObject(program, command), ...values }
    : values ?? {};
}

/** A program that is ready for the valid call of `command`. */
export function programFor(command, overrides = {}) {
  const [, step, own] = CALLS[command] ?? [];
  const program = new Program({ ...own, ...overrides });
  step?.(program);
  return program;
}

/** A program in the middle of its work, with one of every object and a swapchain that has every option. */
export function busyProgram(overrides = {}) {
  const program = new Program({ ...FULL, ...overrides });
  show(program);
  program.vkResetFences();
  return program;
}
