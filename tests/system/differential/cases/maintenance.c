// VK_EXT_swapchain_maintenance1.
#include "../harness/fixture.h"

#define FIFO VK_PRESENT_MODE_FIFO_KHR
#define MAILBOX VK_PRESENT_MODE_MAILBOX_KHR
#define MODES(...) \
  &(VkSwapchainPresentModesCreateInfoEXT){ \
    VK_STRUCTURE_TYPE_SWAPCHAIN_PRESENT_MODES_CREATE_INFO_EXT, NULL, LENGTH(((VkPresentModeKHR[]){__VA_ARGS__})), \
    (VkPresentModeKHR[]){__VA_ARGS__}, \
  }
#define SCALING(...) \
  &(VkSwapchainPresentScalingCreateInfoEXT){ \
    VK_STRUCTURE_TYPE_SWAPCHAIN_PRESENT_SCALING_CREATE_INFO_EXT, NULL, __VA_ARGS__, \
  }

static VkResult create(const void *chain, VkSwapchainCreateFlagsKHR flags) {
  VkSwapchainCreateInfoKHR info = swapchain_info();
  info.pNext = chain;
  info.flags = flags;
  const VkResult result = vkCreateSwapchainKHR(device, &info, NULL, &swapchain);
  if (result != VK_SUCCESS) return result;
  OWN(SWAPCHAIN_KHR, swapchain);
  image_count = MAX_IMAGES;
  return vkGetSwapchainImagesKHR(device, swapchain, &image_count, images);
}

static VkResult present_with(const void *chain) {
  VkPresentInfoKHR info = present_info();
  info.pNext = chain;
  return vkQueuePresentKHR(queue, &info);
}

static VkResult present_with_fence(uint32_t count, VkFence fence) {
  return present_with(&(VkSwapchainPresentFenceInfoEXT){
    VK_STRUCTURE_TYPE_SWAPCHAIN_PRESENT_FENCE_INFO_EXT, NULL, count, (VkFence[]){fence, VK_NULL_HANDLE},
  });
}

static VkResult present_with_mode(uint32_t count, VkPresentModeKHR mode) {
  return present_with(&(VkSwapchainPresentModeInfoEXT){
    VK_STRUCTURE_TYPE_SWAPCHAIN_PRESENT_MODE_INFO_EXT, NULL, count, (VkPresentModeKHR[]){mode, mode},
  });
}

static VkResult release(uint32_t index) {
  const VkReleaseSwapchainImagesInfoEXT info = {
    VK_STRUCTURE_TYPE_RELEASE_SWAPCHAIN_IMAGES_INFO_EXT, NULL, swapchain, 1, &index,
  };
  return DEVICE_COMMAND(vkReleaseSwapchainImagesEXT)(device, &info);
}

static void open_device_without_the_feature(void) {
  VkDeviceCreateInfo info = device_info();
  info.pNext = NULL;
  open_device(info);
  open_commands(VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT);
}

CASE(present_fence_is_signalled, SWAPCHAIN) {
  const VkFence fence = new_fence(0);
  prepare_image();
  SUCCEEDS(present_with_fence(1, fence));
  SUCCEEDS(vkWaitForFences(device, 1, &fence, VK_TRUE, FOREVER));
  prepare_image();
  SUCCEEDS(present_with_fence(1, VK_NULL_HANDLE));
}

CASE(present_fence_frees_the_semaphore, SWAPCHAIN) {
  const VkFence fence = new_fence(0);
  const VkSemaphore rendered = new_semaphore();
  prepare_image();
  MUST(submit_sync(VK_NULL_HANDLE, rendered, VK_NULL_HANDLE));
  VkPresentInfoKHR info = present_info();
  info.pNext = &(VkSwapchainPresentFenceInfoEXT){VK_STRUCTURE_TYPE_SWAPCHAIN_PRESENT_FENCE_INFO_EXT, NULL, 1, &fence};
  info.waitSemaphoreCount = 1;
  info.pWaitSemaphores = &rendered;
  MUST(vkQueuePresentKHR(queue, &info));
  MUST(vkWaitForFences(device, 1, &fence, VK_TRUE, FOREVER));
  SUCCEEDS(submit_sync(VK_NULL_HANDLE, rendered, VK_NULL_HANDLE));
  ACCEPTED(vkDestroySwapchainKHR(device, swapchain, NULL));
  DISOWN(swapchain);
}

CASE(present_fence_rules, SWAPCHAIN) {
  const VkFence pending = new_fence(0);
  prepare_image();
  REFUSED("VkSwapchainPresentFenceInfoKHR-swapchainCount-07757", present_with_fence(2, new_fence(0)));
  REFUSED("VkSwapchainPresentFenceInfoKHR-pFences-07758",
          present_with_fence(1, new_fence(VK_FENCE_CREATE_SIGNALED_BIT)));
  MUST(submit_sync(VK_NULL_HANDLE, VK_NULL_HANDLE, pending));
  REFUSED("VkSwapchainPresentFenceInfoKHR-pFences-07759", present_with_fence(1, pending));
}

CASE(destroy_pending_present_fence, SWAPCHAIN) {
  const VkFence fence = new_fence(0);
  prepare_image();
  start_commands(VK_NULL_HANDLE);
  MUST(present_with_fence(1, fence));
  RACES("vkDestroyFence-fence-01120", vkDestroyFence(device, fence, NULL));
  end_case();
}

CASE(released_image_comes_back, SWAPCHAIN) {
  for (uint32_t round = 0; round < 2 * MAX_IMAGES; round++) {
    acquire_image();
    SUCCEEDS(release(image_index));
  }
}

CASE(release_from_retired, IMAGE) {
  VkSwapchainCreateInfoKHR info = swapchain_info();
  info.oldSwapchain = swapchain;
  open_swapchain(info);
  swapchain = info.oldSwapchain;
  SUCCEEDS(release(image_index));
}

CASE(release_unacquired_image, SWAPCHAIN) {
  REFUSED("VkReleaseSwapchainImagesInfoKHR-pImageIndices-07785", release(0));
  REFUSED("VkReleaseSwapchainImagesInfoKHR-pImageIndices-07785", release(image_count));
}

CASE(release_image_in_use, IMAGE) {
  transition(VK_IMAGE_LAYOUT_UNDEFINED, VK_IMAGE_LAYOUT_GENERAL);
  start_commands(VK_NULL_HANDLE);
  RACES("VkReleaseSwapchainImagesInfoKHR-pImageIndices-07786", release(image_index));
  end_case();
}

CASE(release_image_after_its_use, IMAGE) {
  transition(VK_IMAGE_LAYOUT_UNDEFINED, VK_IMAGE_LAYOUT_GENERAL);
  start_commands(VK_NULL_HANDLE);
  MUST(vkQueueWaitIdle(queue));
  SUCCEEDS(release(image_index));
}

CASE(present_released_image, SWAPCHAIN) {
  prepare_image();
  SUCCEEDS(release(image_index));
  REFUSED("VkPresentInfoKHR-pImageIndices-01430", present(VK_NULL_HANDLE));
}

CASE(mode_for_each_present, RECORDING) {
  SUCCEEDS(create(MODES(FIFO), 0));
  prepare_image();
  REFUSED("VkSwapchainPresentModeInfoKHR-pPresentModes-07761", present_with_mode(1, MAILBOX));
  REFUSED("VkSwapchainPresentModeInfoKHR-swapchainCount-07760", present_with_mode(2, FIFO));
  SUCCEEDS(present_with_mode(1, FIFO));
}

CASE(mode_without_a_list, SWAPCHAIN) {
  prepare_image();
  REFUSED("VkSwapchainPresentModeInfoKHR-pPresentModes-07761", present_with_mode(1, MAILBOX));
}

CASE(every_compatible_mode, RECORDING) {
  VkPresentModeKHR modes[16];
  VkSurfacePresentModeCompatibilityEXT compatible = {
    VK_STRUCTURE_TYPE_SURFACE_PRESENT_MODE_COMPATIBILITY_EXT, NULL, LENGTH(modes), modes,
  };
  const VkPhysicalDeviceSurfaceInfo2KHR query = {
    VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_SURFACE_INFO_2_KHR,
    &(VkSurfacePresentModeEXT){VK_STRUCTURE_TYPE_SURFACE_PRESENT_MODE_EXT, NULL, FIFO}, surface,
  };
  MUST(vkGetPhysicalDeviceSurfaceCapabilities2KHR(
    physical_device, &query, &(VkSurfaceCapabilities2KHR){VK_STRUCTURE_TYPE_SURFACE_CAPABILITIES_2_KHR, &compatible}));
  const VkSwapchainPresentModesCreateInfoEXT list = {
    VK_STRUCTURE_TYPE_SWAPCHAIN_PRESENT_MODES_CREATE_INFO_EXT, NULL, compatible.presentModeCount, modes,
  };
  SUCCEEDS(create(&list, 0));
  for (uint32_t i = 0; i < list.presentModeCount; i++) {
    prepare_image();
    MUST(present_with_mode(1, modes[i]));
  }
}

CASE(empty_mode_list, DEVICE) {
  const VkSwapchainPresentModesCreateInfoEXT list = {VK_STRUCTURE_TYPE_SWAPCHAIN_PRESENT_MODES_CREATE_INFO_EXT};
  REFUSED("VkSwapchainPresentModesCreateInfoKHR-presentModeCount-arraylength", create(&list, 0));
}

CASE(no_scaling, DEVICE) { SUCCEEDS(create(SCALING(0), 0)); }

CASE(unknown_scaling, DEVICE) {
  REFUSED("VkSwapchainPresentScalingCreateInfoKHR-scalingBehavior-parameter", create(SCALING(1 << 20), 0));
}

CASE(deferred_allocation, RECORDING) {
  SUCCEEDS(create(NULL, VK_SWAPCHAIN_CREATE_DEFERRED_MEMORY_ALLOCATION_BIT_EXT));
  prepare_image();
  SUCCEEDS(present(VK_NULL_HANDLE));
}

CASE(view_of_deferred_image, DEVICE) {
  MUST(create(NULL, VK_SWAPCHAIN_CREATE_DEFERRED_MEMORY_ALLOCATION_BIT_EXT));
  const VkImageViewCreateInfo info = view_info();
  REFUSED("VkImageViewCreateInfo-image-01020", vkCreateImageView(device, &info, NULL, &(VkImageView){0}));
}

CASE(creation_without_the_feature, INSTANCE) {
  open_device_without_the_feature();
  REFUSED("VkSwapchainCreateInfoKHR-swapchainMaintenance1-10155", create(MODES(FIFO), 0));
  REFUSED("VkSwapchainCreateInfoKHR-swapchainMaintenance1-10157",
          create(NULL, VK_SWAPCHAIN_CREATE_DEFERRED_MEMORY_ALLOCATION_BIT_EXT));
}

CASE(present_and_release_without_the_feature, INSTANCE) {
  open_device_without_the_feature();
  open_swapchain(swapchain_info());
  prepare_image();
  REFUSED("VkPresentInfoKHR-swapchainMaintenance1-10158", present_with_fence(1, new_fence(0)));
  REFUSED("vkReleaseSwapchainImagesKHR-swapchainMaintenance1-10159", release(image_index));
}
