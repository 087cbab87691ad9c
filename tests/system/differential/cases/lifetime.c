// The order of destruction, and allocation callbacks.
#include "../harness/fixture.h"

#include <stdlib.h>

#define NONE VK_NULL_HANDLE

CASE(destroy_null, DEVICE) {
  ACCEPTED(vkDestroySwapchainKHR(device, NONE, NULL));
  ACCEPTED(vkDestroySurfaceKHR(instance, NONE, NULL));
  ACCEPTED(vkDestroyFence(device, NONE, NULL), vkDestroySemaphore(device, NONE, NULL));
  ACCEPTED(vkDestroyImageView(device, NONE, NULL), vkDestroyImage(device, NONE, NULL));
  ACCEPTED(vkDestroyBuffer(device, NONE, NULL), vkFreeMemory(device, NONE, NULL));
  ACCEPTED(vkDestroyCommandPool(device, NONE, NULL));
  ACCEPTED(vkDestroyDevice(NULL, NULL), vkDestroyInstance(NULL, NULL));
}

CASE(destroy_twice, SWAPCHAIN) {
  ACCEPTED(vkDestroySwapchainKHR(device, swapchain, NULL));
  DISOWN(swapchain);
  REPORTS("vkDestroySwapchainKHR-swapchain-parameter", vkDestroySwapchainKHR(device, swapchain, NULL));
}

CASE(destroy_surface_before_swapchain, SWAPCHAIN) {
  REPORTS("vkDestroySurfaceKHR-surface-01266", vkDestroySurfaceKHR(instance, surface, NULL));
}

CASE(destroy_surface_before_retired_swapchain, SWAPCHAIN) {
  VkSwapchainCreateInfoKHR info = swapchain_info();
  info.oldSwapchain = swapchain;
  open_swapchain(info);
  vkDestroySwapchainKHR(device, swapchain, NULL);
  DISOWN(swapchain);
  REPORTS("vkDestroySurfaceKHR-surface-01266", vkDestroySurfaceKHR(instance, surface, NULL));
}

CASE(destroy_device_before_swapchain, DEVICE) {
  open_swapchain(swapchain_info());
  REPORTS("vkDestroyDevice-device-05137", vkDestroyDevice(device, NULL));
  end_case(); // The native loader frees its part of the device all the same.
}

CASE(destroy_instance_before_surface, INSTANCE) {
  REPORTS("vkDestroyInstance-instance-00629", vkDestroyInstance(instance, NULL));
  end_case();
}

CASE(destroy_swapchain_image, SWAPCHAIN) {
  REPORTS("vkDestroyImage-image-04882", vkDestroyImage(device, images[0], NULL));
}

CASE(destroy_swapchain_with_acquired_image, IMAGE) {
  ACCEPTED(vkDestroySwapchainKHR(device, swapchain, NULL));
  DISOWN(swapchain);
  const VkImageViewCreateInfo info = view_info();
  REFUSED("VkImageViewCreateInfo-image-parameter", vkCreateImageView(device, &info, NULL, &(VkImageView){0}));
}

CASE(destroy_swapchain_in_use, IMAGE) {
  transition(VK_IMAGE_LAYOUT_UNDEFINED, VK_IMAGE_LAYOUT_GENERAL);
  start_commands(NONE);
  RACES("vkDestroySwapchainKHR-swapchain-01282", vkDestroySwapchainKHR(device, swapchain, NULL));
  end_case();
}

CASE(destroy_swapchain_before_its_view, SWAPCHAIN) {
  const VkImageViewCreateInfo info = view_info();
  VkImageView view;
  MUST(vkCreateImageView(device, &info, NULL, &view));
  ACCEPTED(vkDestroySwapchainKHR(device, swapchain, NULL));
  DISOWN(swapchain);
  ACCEPTED(vkDestroyImageView(device, view, NULL));
}

CASE(destroy_pending_fence_and_semaphore, DEVICE) {
  const VkFence fence = new_fence(0);
  const VkSemaphore semaphore = new_semaphore();
  MUST(submit_sync(NONE, semaphore, fence));
  RACES("vkDestroyFence-fence-01120", vkDestroyFence(device, fence, NULL));
  RACES("vkDestroySemaphore-semaphore-05149", vkDestroySemaphore(device, semaphore, NULL));
  end_case();
}

CASE(destroy_buffer_in_use, IMAGE) {
  const Buffer buffer = new_buffer(buffer_info(64));
  const VkBufferImageCopy region = corner_region(1, 1);
  transition(VK_IMAGE_LAYOUT_UNDEFINED, VK_IMAGE_LAYOUT_GENERAL);
  vkCmdCopyBufferToImage(commands, buffer.handle, image, VK_IMAGE_LAYOUT_GENERAL, 1, &region);
  start_commands(NONE);
  RACES("vkDestroyBuffer-buffer-00922", vkDestroyBuffer(device, buffer.handle, NULL));
  RACES("vkFreeMemory-memory-00677", vkFreeMemory(device, buffer.memory, NULL));
  end_case();
}

CASE(destroy_fence_as_semaphore, DEVICE) {
  REPORTS("vkDestroySemaphore-semaphore-parameter", vkDestroySemaphore(device, (VkSemaphore)new_fence(0), NULL));
}

static struct {
  int live;
  bool is_full, had_bad_alignment;
  uint32_t scopes;
} heap;

static void *allocate(void *user, size_t size, size_t alignment, VkSystemAllocationScope scope) {
  heap.had_bad_alignment |= user != &heap || !alignment || alignment & (alignment - 1);
  if (heap.is_full) return NULL;
  heap.live++;
  heap.scopes |= 1 << scope;
  void *block = NULL;
  return posix_memalign(&block, alignment < 16 ? 16 : alignment, size) ? NULL : block;
}

static void *reallocate(void *user, void *block, size_t size, size_t alignment, VkSystemAllocationScope scope) {
  return block ? realloc(block, size) : allocate(user, size, alignment, scope);
}

static void release(void *user, void *block) {
  heap.live -= block != NULL;
  free(block);
}

static const VkAllocationCallbacks callbacks = {&heap, allocate, reallocate, release};

// An object is freed through the callbacks that it was made with, and through no others.
#define CALLBACKS_CASE(name, fixture, Type, parent, create, info_value, destroy, missing_rule, extra_rule) \
  CASE(name, fixture) { \
    const __typeof__(info_value) info = info_value; \
    Type with, without; \
    SUCCEEDS(create(parent, &info, &callbacks, &with)); \
    HOLDS(heap.live > 0 && heap.scopes & 1 << VK_SYSTEM_ALLOCATION_SCOPE_OBJECT && !heap.had_bad_alignment); \
    REPORTS(#destroy "-" missing_rule, destroy(parent, with, NULL)); \
    ACCEPTED(destroy(parent, with, &callbacks)); \
    HOLDS(heap.live == 0); \
    MUST(create(parent, &info, NULL, &without)); \
    REPORTS(#destroy "-" extra_rule, destroy(parent, without, &callbacks)); \
    ACCEPTED(destroy(parent, without, NULL)); \
  }

CALLBACKS_CASE(swapchain_callbacks, DEVICE, VkSwapchainKHR, device, vkCreateSwapchainKHR, swapchain_info(),
  vkDestroySwapchainKHR, "swapchain-01283", "swapchain-01284")
CALLBACKS_CASE(surface_callbacks, INSTANCE, VkSurfaceKHR, instance, vkCreateHeadlessSurfaceEXT, surface_info,
  vkDestroySurfaceKHR, "surface-01267", "surface-01268")
CALLBACKS_CASE(fence_callbacks, DEVICE, VkFence, device, vkCreateFence, fence_info,
  vkDestroyFence, "fence-01121", "fence-01122")
CALLBACKS_CASE(semaphore_callbacks, DEVICE, VkSemaphore, device, vkCreateSemaphore, semaphore_info,
  vkDestroySemaphore, "semaphore-01138", "semaphore-01139")
CALLBACKS_CASE(pool_callbacks, DEVICE, VkCommandPool, device, vkCreateCommandPool, pool_info,
  vkDestroyCommandPool, "commandPool-00042", "commandPool-00043")
CALLBACKS_CASE(buffer_callbacks, DEVICE, VkBuffer, device, vkCreateBuffer, buffer_info(64),
  vkDestroyBuffer, "buffer-00923", "buffer-00924")
CALLBACKS_CASE(view_callbacks, SWAPCHAIN, VkImageView, device, vkCreateImageView, view_info(),
  vkDestroyImageView, "imageView-01027", "imageView-01028")

CASE(device_callbacks, INSTANCE) {
  const VkDeviceCreateInfo info = device_info();
  SUCCEEDS(vkCreateDevice(physical_device, &info, &callbacks, &device));
  HOLDS(heap.scopes & 1 << VK_SYSTEM_ALLOCATION_SCOPE_DEVICE);
  ACCEPTED(vkDestroyDevice(device, &callbacks));
  HOLDS(heap.live == 0);
}

CASE(instance_callbacks, NOTHING) {
  const VkInstanceCreateInfo info = instance_info();
  SUCCEEDS(vkCreateInstance(&info, &callbacks, &instance));
  HOLDS(heap.scopes & 1 << VK_SYSTEM_ALLOCATION_SCOPE_INSTANCE);
  ACCEPTED(vkDestroyInstance(instance, &callbacks));
  HOLDS(heap.live == 0);
}

static void notify(void *user, size_t size, VkInternalAllocationType type, VkSystemAllocationScope scope) {}

static VkResult create_fence_with(VkAllocationCallbacks incomplete) {
  return vkCreateFence(device, &fence_info, &incomplete, &(VkFence){0});
}

CASE(incomplete_callbacks, DEVICE) {
  REFUSED("VkAllocationCallbacks-pfnAllocation-00632",
          create_fence_with((VkAllocationCallbacks){&heap, NULL, reallocate, release}));
  REFUSED("VkAllocationCallbacks-pfnReallocation-00633",
          create_fence_with((VkAllocationCallbacks){&heap, allocate, NULL, release}));
  REFUSED("VkAllocationCallbacks-pfnFree-00634",
          create_fence_with((VkAllocationCallbacks){&heap, allocate, reallocate, NULL}));
  REFUSED("VkAllocationCallbacks-pfnInternalAllocation-00635",
          create_fence_with((VkAllocationCallbacks){&heap, allocate, reallocate, release, notify}));
}

CASE(swapchain_out_of_host_memory, DEVICE) {
  const VkSwapchainCreateInfoKHR info = swapchain_info();
  heap.is_full = true;
  RETURNS(VK_ERROR_OUT_OF_HOST_MEMORY, vkCreateSwapchainKHR(device, &info, &callbacks, &swapchain));
  ACCEPTED(open_swapchain(info));
}

CASE(failed_replacement_still_retires, SWAPCHAIN) {
  VkSwapchainCreateInfoKHR info = swapchain_info();
  info.oldSwapchain = swapchain;
  heap.is_full = true;
  RETURNS(VK_ERROR_OUT_OF_HOST_MEMORY, vkCreateSwapchainKHR(device, &info, &callbacks, &(VkSwapchainKHR){0}));
  REFUSED("vkAcquireNextImageKHR-swapchain-01285",
          vkAcquireNextImageKHR(device, swapchain, 0, new_semaphore(), NONE, &image_index));
}
