// The exports of the core: Vulkan's commands, and the `sc` ones for what Vulkan has no word for.
export {
  scCountForcedResults,
  scForceResult,
  scLagCapabilities,
  scScaleWindow,
  scSetWindowFormats,
  scStall,
} from "./commands/wsi/faults";
export { vkAcquireNextImage2KHR, vkAcquireNextImageKHR, vkReleaseSwapchainImagesKHR } from "./commands/wsi/acquire";
export { vkCmdPipelineBarrier } from "./commands/recording/barrier";
export {
  vkBindBufferMemory,
  vkCreateBuffer,
  vkDestroyBuffer,
  vkGetBufferMemoryRequirements,
  vkGetBufferMemoryRequirements2,
} from "./commands/resources/buffer";
export { vkCmdClearColorImage } from "./commands/recording/clear";
export {
  vkAllocateCommandBuffers,
  vkBeginCommandBuffer,
  vkCreateCommandPool,
  vkDestroyCommandPool,
  vkEndCommandBuffer,
  vkFreeCommandBuffers,
  vkResetCommandBuffer,
  vkResetCommandPool,
} from "./commands/recording/command_buffer";
export { vkCmdCopyBufferToImage, vkCmdCopyImageToBuffer } from "./commands/recording/buffer_copy";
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
} from "./commands/device/debug_utils";
export { vkCreateDevice, vkDestroyDevice, vkGetDeviceQueue, vkGetDeviceQueue2 } from "./commands/device/device";
export {
  vkGetDeviceGroupPresentCapabilitiesKHR,
  vkGetDeviceGroupSurfacePresentModes2EXT,
  vkGetDeviceGroupSurfacePresentModesKHR,
  vkGetPhysicalDevicePresentRectanglesKHR,
} from "./commands/wsi/device_group";
export {
  vkCreateDisplayModeKHR,
  vkCreateDisplayPlaneSurfaceKHR,
  vkGetDisplayModePropertiesKHR,
  vkGetDisplayPlaneCapabilitiesKHR,
  vkGetDisplayPlaneSupportedDisplaysKHR,
  vkGetPhysicalDeviceDisplayPlanePropertiesKHR,
  vkGetPhysicalDeviceDisplayPropertiesKHR,
} from "./commands/wsi/display";
export {
  scSetDisplayConnected,
  vkAcquireDrmDisplayEXT,
  vkDisplayPowerControlEXT,
  vkGetDrmDisplayEXT,
  vkRegisterDeviceEventEXT,
  vkRegisterDisplayEventEXT,
  vkReleaseDisplayEXT,
} from "./commands/wsi/display_control";
export { vkGetPastPresentationTimingGOOGLE, vkGetRefreshCycleDurationGOOGLE } from "./commands/wsi/display_timing";
export { vkBindImageMemory2, vkCreateImage, vkDestroyImage } from "./commands/resources/image";
export { scGetImageInfo, scGetImagePixels } from "./commands/wsi/image_pixels";
export { vkCreateImageView, vkDestroyImageView } from "./commands/resources/image_view";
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
} from "./commands/device/instance";
export { scCanPresent, scSetMachine } from "./commands/device/machine";
export {
  vkAllocateMemory,
  vkFlushMappedMemoryRanges,
  vkFreeMemory,
  vkInvalidateMappedMemoryRanges,
  vkMapMemory,
  vkUnmapMemory,
} from "./commands/resources/memory";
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
} from "./commands/device/physical_device";
export { scArePixelsOpaque, scConvertPixels } from "./commands/wsi/pixels";
export { scCheckPresent, vkQueuePresentKHR } from "./commands/wsi/present";
export {
  vkGetCalibratedTimestampsKHR,
  vkGetPastPresentationTimingEXT,
  vkGetPhysicalDeviceCalibrateableTimeDomainsKHR,
  vkGetSwapchainTimeDomainPropertiesEXT,
  vkGetSwapchainTimingPropertiesEXT,
  vkSetSwapchainPresentTimingQueueSizeEXT,
} from "./commands/wsi/present_timing";
export { scAcquireFrame, scPresentFrame } from "./commands/wsi/fenced_frame";
export { scRunFrames } from "./commands/wsi/frame_loop";
export { vkWaitForPresent2KHR, vkWaitForPresentKHR } from "./commands/wsi/present_wait";
export { vkDeviceWaitIdle, vkQueueSubmit, vkQueueWaitIdle } from "./commands/sync/queue";
export { vkCreateSemaphore, vkDestroySemaphore } from "./commands/sync/semaphore";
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
} from "./commands/wsi/simulation";
export {
  scCreateWindowSurface,
  scGetSurfaceWindow,
  vkCreateHeadlessSurfaceEXT,
  vkCreateWin32SurfaceKHR,
  vkDestroySurfaceKHR,
  vkGetPhysicalDeviceWin32PresentationSupportKHR,
} from "./commands/wsi/surface";
export {
  vkGetPhysicalDeviceSurfaceCapabilities2EXT,
  vkGetPhysicalDeviceSurfaceCapabilities2KHR,
  vkGetPhysicalDeviceSurfaceCapabilitiesKHR,
  vkGetPhysicalDeviceSurfaceFormats2KHR,
  vkGetPhysicalDeviceSurfaceFormatsKHR,
  vkGetPhysicalDeviceSurfacePresentModes2EXT,
  vkGetPhysicalDeviceSurfacePresentModesKHR,
  vkGetPhysicalDeviceSurfaceSupportKHR,
} from "./commands/wsi/surface_queries";
export {
  scCheckSwapchain,
  scGetSwapchainInfo,
  vkCreateSharedSwapchainsKHR,
  vkCreateSwapchainKHR,
  vkDestroySwapchainKHR,
  vkGetSwapchainImagesKHR,
  vkGetSwapchainStatusKHR,
} from "./commands/wsi/swapchain";
export {
  vkAcquireFullScreenExclusiveModeEXT,
  vkGetSwapchainCounterEXT,
  vkReleaseFullScreenExclusiveModeEXT,
  vkSetLocalDimmingAMD,
} from "./commands/wsi/swapchain_control";
export { vkCreateFence, vkDestroyFence, vkGetFenceStatus, vkResetFences, vkWaitForFences } from "./commands/sync/sync";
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
  scSetBufferScale,
  scSetWindowBehavior,
  scSetWindowRefresh,
  scSetWindowVisibility,
  scSignalVblank,
  scTakeDamage,
} from "./commands/wsi/window";
