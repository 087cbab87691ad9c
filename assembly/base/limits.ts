// The core's own limits, each set well above real use. docs/limits.md lists them.

export const MAX_EXTENT: u32 = 32768;
export const MAX_ARRAY_LAYERS: u32 = 2048;
export const MAX_SWAPCHAIN_IMAGES: u32 = 256;
/** Presents beyond one for each image that a swapchain can have in flight, where acquire does not wait. */
export const MAX_EXTRA_PRESENTS: u32 = 16;
export const MAX_ARRAY_LENGTH: u32 = 4096;
export const MAX_CHAIN_LENGTH: u32 = 256;
export const MAX_TEXT_LENGTH: u32 = 65536;
export const MAX_TIMING_RESULTS: u32 = 65536;
export const MAX_QUEUED_OPERATIONS: u32 = 1 << 20;
/** The least that Vulkan allows as maxResourceSize. */
export const MAX_IMAGE_BYTES: u64 = 1 << 31;
/** One block of real memory: an image's pixels or a VkDeviceMemory. */
export const MAX_ALLOCATION_BYTES: u64 = (1 << 31) - 4096;
/** About 104 days: up to here a JavaScript number holds every nanosecond. */
export const MAX_TIME_NS: u64 = 1 << 53;
export const MIN_REFRESH_HZ: f64 = 0.01;
export const MAX_REFRESH_HZ: f64 = 100000;
