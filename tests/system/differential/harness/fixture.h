// The objects that cases start from. All that these functions make is destroyed after the case, under validation,
// which also shows that a refused call made nothing and destroyed nothing.
#pragma once
#include <string.h>

#include "steps.h"

#define MAX_IMAGES 16
#define FOREVER UINT64_MAX
#define INSTANCE_COMMAND(name) ((PFN_##name)vkGetInstanceProcAddr(instance, #name))
#define DEVICE_COMMAND(name) ((PFN_##name)vkGetDeviceProcAddr(device, #name))

// INSTANCE: Vulkan 1.1 with a headless surface.
extern VkInstance instance;
extern VkPhysicalDevice physical_device;
extern VkSurfaceKHR surface;
extern VkSurfaceCapabilitiesKHR capabilities;
extern uint32_t family_count;
// DEVICE: one queue of family 0, with mutable formats and swapchain maintenance1.
extern VkDevice device;
extern VkQueue queue;
// RECORDING: a command buffer that has begun, from a pool that allows resets.
extern VkCommandPool pool;
extern VkCommandBuffer commands;
// SWAPCHAIN: made from `swapchain_info`, so two images can be acquired at once.
extern VkSwapchainKHR swapchain;
extern VkImage images[MAX_IMAGES];
extern uint32_t image_count;
// IMAGE: acquired, ready for use, and in the undefined layout.
extern uint32_t image_index;
extern VkImage image;

void set_up(Fixture fixture);
void tear_down(void);

// Valid create-infos, for a case to change. Those with extensions list the most basic first.
VkInstanceCreateInfo instance_info(void);
VkDeviceCreateInfo device_info(void);
VkDeviceQueueCreateInfo queue_info(void);
VkSwapchainCreateInfoKHR swapchain_info(void);
VkBufferCreateInfo buffer_info(VkDeviceSize size);
VkMemoryAllocateInfo memory_info(VkDeviceSize size);
VkImageViewCreateInfo view_info(void);
// The implied parameters of the images of `swapchain_info`.
VkImageCreateInfo image_info(void);
extern const VkHeadlessSurfaceCreateInfoEXT surface_info;
extern const VkFenceCreateInfo fence_info;
extern const VkSemaphoreCreateInfo semaphore_info;
extern const VkCommandPoolCreateInfo pool_info;
extern const VkCommandBufferBeginInfo begin_info;

// These set the variables above.
void open_instance(VkInstanceCreateInfo info);
void open_device(VkDeviceCreateInfo info);
void open_commands(VkCommandPoolCreateFlags flags);
void open_swapchain(VkSwapchainCreateInfoKHR info);
void acquire_image(void);

typedef struct {
  VkBuffer handle;
  VkDeviceMemory memory;
  uint8_t *bytes;
} Buffer;

VkSurfaceKHR new_surface(void);
VkFence new_fence(VkFenceCreateFlags flags);
VkSemaphore new_semaphore(void);
VkCommandBuffer new_commands(VkCommandBufferLevel level);
VkDeviceMemory new_memory(VkDeviceSize size);
VkBuffer new_unbound_buffer(VkBufferCreateInfo info);
// Bound and mapped. Byte n holds n.
Buffer new_buffer(VkBufferCreateInfo info);

// Has `tear_down` destroy an object, or leave one alone that the case has destroyed.
#define OWN(type, handle) own(VK_OBJECT_TYPE_##type, (uint64_t)(handle))
#define DISOWN(handle) disown((uint64_t)(handle))
void own(VkObjectType type, uint64_t handle);
void disown(uint64_t handle);

bool offers_format(VkFormat format);

extern const VkImageSubresourceRange whole_image;
VkImageMemoryBarrier layout_barrier(VkImageLayout from, VkImageLayout to);
void record_barrier(VkImageMemoryBarrier barrier);
void transition(VkImageLayout from, VkImageLayout to);
// Submits no commands, but waits for and signals those of the three that are not null.
VkResult submit_sync(VkSemaphore wait, VkSemaphore signal, VkFence fence);
VkResult submit_commands(VkFence fence);
// Ends and submits `commands`, and leaves them pending as far as the program can know.
void start_commands(VkFence fence);
// Ends `commands`, runs them to completion, and begins them again.
void run_commands(void);
// Acquires an image and brings it to the present layout.
void prepare_image(void);
VkPresentInfoKHR present_info(void);
VkResult present(VkSemaphore wait);
// Tightly packed, at the corner of the image and the start of the buffer.
VkBufferImageCopy corner_region(uint32_t width, uint32_t height);
// Runs `commands`, and returns the corner of `image`, which they must leave in `layout`.
const uint8_t *read_pixels(VkImageLayout layout, uint32_t width, uint32_t height);
