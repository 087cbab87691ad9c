// The exports of the core: Vulkan's commands, and the `sc` ones for what Vulkan has no word for.
export {
  scCountForcedResults,
  scForceResult,
  scLagCapabilities,
  scScaleWindow,
  scSetWindowFormats,
  scStall,
} from "./commands/faults";
export { vkAcquireNextImage2KHR, vkAcquireNextImageKHR, vkReleaseSwapchainImagesKHR } from "./commands/acquire";
export { vkCmdPipelineBarrier } from "./commands/barrier";
export {
  vkBindBufferMemory,
  vkCreateBuffer,
  vkDestroyBuffer,
  vkGetBufferMemoryRequirements,
  vkGetBufferMemoryRequirements2,
} from "./commands/buffer";
export { vkCmdClearColorImage } from "./commands/clear";
export {
  vkAllocateCommandBuffers,
  vkBeginCommandBuffer,
  vkCreateCommandPool,
  vkDestroyCommandPool,
  vkEndCommandBuffer,
  vkFreeCommandBuffers,
  vkResetCommandBuffer,
  vkResetCommandPool,
} from "./commands/command_buffer";
export { vkCmdCopyBufferToImage, vkCmdCopyImageToBuffer } from "./commands/buffer_copy";
export {
  vkCmdBeginDebugUtilsLabelEXT,
  vkCmdEndDebugUtilsLabelEXT,
  vkCmdInsertDebugUtilsLabelEXT,
  vkCreateDebugUtilsMessengerEXT,
  vkDestroyDebugUtilsMessengerEXT,
  vkQueueBeginDebugUtilsLabelEXT,
  vkQueueEndDebugUtilsLabelEXT,
  vkQueueInsertDebugUtilsLabelEXT,
  vkSetDebugUtilsObjectNameEXT,
  vkSetDebugUtilsObjectTagEXT,
  vkSubmitDebugUtilsMessageEXT,
} from "./commands/debug_utils";
export { vkCreateDevice, vkDestroyDevice, vkGetDeviceQueue, vkGetDeviceQueue2 } from "./commands/device";
export {
  vkGetDeviceGroupPresentCapabilitiesKHR,
  vkGetDeviceGroupSurfacePresentModes2EXT,
  vkGetDeviceGroupSurfacePresentModesKHR,
  vkGetPhysicalDevicePresentRectanglesKHR,
} from "./commands/device_group";
export {
  vkCreateDisplayModeKHR,
  vkCreateDisplayPlaneSurfaceKHR,
  vkGetDisplayModePropertiesKHR,
  vkGetDisplayPlaneCapabilitiesKHR,
  vkGetDisplayPlaneSupportedDisplaysKHR,
  vkGetPhysicalDeviceDisplayPlanePropertiesKHR,
  vkGetPhysicalDeviceDisplayPropertiesKHR,
} from "./commands/display";
export {
  scSetDisplayConnected,
  vkAcquireDrmDisplayEXT,
  vkDisplayPowerControlEXT,
  vkGetDrmDisplayEXT,
  vkRegisterDeviceEventEXT,
  vkRegisterDisplayEventEXT,
  vkReleaseDisplayEXT,
} from "./commands/display_control";
export { vkGetPastPresentationTimingGOOGLE, vkGetRefreshCycleDurationGOOGLE } from "./commands/display_timing";
export { vkBindImageMemory2, vkCreateImage, vkDestroyImage } from "./commands/image";
export { scGetImageInfo, scGetImagePixels } from "./commands/image_pixels";
export { vkCreateImageView, vkDestroyImageView } from "./commands/image_view";
export {
  vkCreateInstance,
  vkDestroyInstance,
  vkEnumerateDeviceExtensionProperties,
  vkEnumerateDeviceLayerProperties,
  vkEnumerateInstanceExtensionProperties,
  vkEnumerateInstanceLayerProperties,
  vkEnumerateInstanceVersion,
  vkGetDeviceProcAddr,
  vkGetInstanceProcAddr,
} from "./commands/instance";
export {
  vkAllocateMemory,
  vkFlushMappedMemoryRanges,
  vkFreeMemory,
  vkInvalidateMappedMemoryRanges,
  vkMapMemory,
  vkUnmapMemory,
} from "./commands/memory";
export {
  vkEnumeratePhysicalDeviceGroups,
  vkEnumeratePhysicalDevices,
  vkGetPhysicalDeviceFeatures,
  vkGetPhysicalDeviceFeatures2,
  vkGetPhysicalDeviceFormatProperties,
  vkGetPhysicalDeviceFormatProperties2,
  vkGetPhysicalDeviceImageFormatProperties,
  vkGetPhysicalDeviceImageFormatProperties2,
  vkGetPhysicalDeviceMemoryProperties,
  vkGetPhysicalDeviceMemoryProperties2,
  vkGetPhysicalDeviceProperties,
  vkGetPhysicalDeviceProperties2,
  vkGetPhysicalDeviceQueueFamilyProperties,
  vkGetPhysicalDeviceQueueFamilyProperties2,
} from "./commands/physical_device";
export { scArePixelsOpaque, scConvertPixels } from "./commands/pixels";
export { scCheckPresent, vkQueuePresentKHR } from "./commands/present";
export {
  vkGetCalibratedTimestampsKHR,
  vkGetPastPresentationTimingEXT,
  vkGetPhysicalDeviceCalibrateableTimeDomainsKHR,
  vkGetSwapchainTimeDomainPropertiesEXT,
  vkGetSwapchainTimingPropertiesEXT,
  vkSetSwapchainPresentTimingQueueSizeEXT,
} from "./commands/present_timing";
export { scRunFrames } from "./commands/frame_loop";
export { vkWaitForPresent2KHR, vkWaitForPresentKHR } from "./commands/present_wait";
export { vkDeviceWaitIdle, vkQueueSubmit, vkQueueWaitIdle } from "./commands/queue";
export { vkCreateSemaphore, vkDestroySemaphore } from "./commands/semaphore";
export {
  scAdvance,
  scCompleteWork,
  scConfigure,
  scFailAllocation,
  scGetNextEventTime,
  scGetStatistics,
  scGetTime,
  scLeaveCallback,
  scLoseDevice,
  scSetAlarm,
  scSetGpuTime,
} from "./commands/simulation";
export {
  scCreateWindowSurface,
  scGetSurfaceWindow,
  vkCreateHeadlessSurfaceEXT,
  vkCreateWin32SurfaceKHR,
  vkDestroySurfaceKHR,
  vkGetPhysicalDeviceWin32PresentationSupportKHR,
} from "./commands/surface";
export {
  vkGetPhysicalDeviceSurfaceCapabilities2EXT,
  vkGetPhysicalDeviceSurfaceCapabilities2KHR,
  vkGetPhysicalDeviceSurfaceCapabilitiesKHR,
  vkGetPhysicalDeviceSurfaceFormats2KHR,
  vkGetPhysicalDeviceSurfaceFormatsKHR,
  vkGetPhysicalDeviceSurfacePresentModes2EXT,
  vkGetPhysicalDeviceSurfacePresentModesKHR,
  vkGetPhysicalDeviceSurfaceSupportKHR,
} from "./commands/surface_queries";
export {
  scCheckSwapchain,
  scGetSwapchainInfo,
  vkCreateSharedSwapchainsKHR,
  vkCreateSwapchainKHR,
  vkDestroySwapchainKHR,
  vkGetSwapchainImagesKHR,
  vkGetSwapchainStatusKHR,
} from "./commands/swapchain";
export {
  vkAcquireFullScreenExclusiveModeEXT,
  vkGetSwapchainCounterEXT,
  vkReleaseFullScreenExclusiveModeEXT,
  vkSetLocalDimmingAMD,
} from "./commands/swapchain_control";
export { vkCreateFence, vkDestroyFence, vkGetFenceStatus, vkResetFences, vkWaitForFences } from "./commands/sync";
export {
  scClaimWindow,
  scCreateWindow,
  scDestroyWindow,
  scGetScreenInfo,
  scGetWindowState,
  scLoseFullScreenExclusive,
  scLoseSurfaces,
  scObscureWindow,
  scObserveWindow,
  scReadScreen,
  scResizeWindow,
  scRotateWindow,
  scSetWindowRefresh,
  scSetWindowVisibility,
  scSignalVblank,
  scTakeDamage,
} from "./commands/window";
