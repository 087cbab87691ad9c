// Acquire and present, and the rules that depend on what came before.
#include "../harness/fixture.h"

#define NONE VK_NULL_HANDLE

static VkResult acquire(uint64_t timeout, VkSemaphore semaphore, VkFence fence) {
  return vkAcquireNextImageKHR(device, swapchain, timeout, semaphore, fence, &image_index);
}

static VkResult acquire2(VkSemaphore semaphore, VkFence fence, uint32_t device_mask) {
  const VkAcquireNextImageInfoKHR info = {
    VK_STRUCTURE_TYPE_ACQUIRE_NEXT_IMAGE_INFO_KHR, NULL, swapchain, FOREVER, semaphore, fence, device_mask,
  };
  return vkAcquireNextImage2KHR(device, &info, &image_index);
}

static VkSemaphore signalled_semaphore(void) {
  const VkSemaphore semaphore = new_semaphore();
  MUST(submit_sync(NONE, semaphore, NONE));
  MUST(vkQueueWaitIdle(queue));
  return semaphore;
}

static VkFence pending_fence(void) {
  const VkFence fence = new_fence(0);
  MUST(submit_sync(NONE, NONE, fence));
  return fence;
}

// Holds one image more than a wait without a timeout allows.
static void acquire_past_the_guarantee(void) {
  for (uint32_t held = 0; held <= image_count - capabilities.minImageCount; held++) acquire_image();
}

// Submits the change of the acquired image to the present layout.
static VkResult render(VkSemaphore acquired, VkSemaphore rendered, VkFence fence) {
  image = images[image_index];
  transition(VK_IMAGE_LAYOUT_UNDEFINED, VK_IMAGE_LAYOUT_PRESENT_SRC_KHR);
  MUST(vkEndCommandBuffer(commands));
  const VkCommandBuffer recorded = commands;
  commands = new_commands(VK_COMMAND_BUFFER_LEVEL_PRIMARY);
  MUST(vkBeginCommandBuffer(commands, &begin_info));
  const VkSubmitInfo info = {
    VK_STRUCTURE_TYPE_SUBMIT_INFO, NULL, !!acquired, &acquired, &(VkPipelineStageFlags){VK_PIPELINE_STAGE_TRANSFER_BIT},
    1, &recorded, !!rendered, &rendered,
  };
  return vkQueueSubmit(queue, 1, &info, fence);
}

// Two frames in flight, with a present semaphore for each image.
static void run_frames(VkPresentModeKHR mode) {
  VkSwapchainCreateInfoKHR info = swapchain_info();
  info.presentMode = mode;
  open_swapchain(info);
  const VkFence fences[] = {new_fence(VK_FENCE_CREATE_SIGNALED_BIT), new_fence(VK_FENCE_CREATE_SIGNALED_BIT)};
  const VkSemaphore acquired[] = {new_semaphore(), new_semaphore()};
  VkSemaphore rendered[MAX_IMAGES];
  for (uint32_t i = 0; i < image_count; i++) rendered[i] = new_semaphore();
  for (int frame = 0; frame < 12; frame++) {
    MUST(vkWaitForFences(device, 1, &fences[frame % 2], VK_TRUE, FOREVER));
    MUST(vkResetFences(device, 1, &fences[frame % 2]));
    SUCCEEDS(acquire(FOREVER, acquired[frame % 2], NONE));
    SUCCEEDS(render(acquired[frame % 2], rendered[image_index], fences[frame % 2]));
    SUCCEEDS(present(rendered[image_index]));
  }
}

CASE(fifo_frames, RECORDING) { run_frames(VK_PRESENT_MODE_FIFO_KHR); }
CASE(mailbox_frames, RECORDING) { run_frames(VK_PRESENT_MODE_MAILBOX_KHR); }

CASE(acquire_signals_both, SWAPCHAIN) {
  const VkSemaphore semaphore = new_semaphore();
  const VkFence fence = new_fence(0);
  SUCCEEDS(acquire2(semaphore, fence, 1));
  SUCCEEDS(vkWaitForFences(device, 1, &fence, VK_TRUE, FOREVER));
  SUCCEEDS(submit_sync(semaphore, NONE, NONE));
}

CASE(acquired_images_differ, IMAGE) {
  const uint32_t first = image_index;
  acquire_image();
  HOLDS(image_index != first && image_index < image_count);
}

CASE(acquire_with_no_image_left, SWAPCHAIN) {
  for (uint32_t held = 0; held < image_count; held++) MUST(acquire(0, new_semaphore(), NONE));
  const VkFence fence = new_fence(0);
  RETURNS(VK_NOT_READY, acquire(0, NONE, fence));
  RETURNS(VK_NOT_READY, vkGetFenceStatus(device, fence));
  RETURNS(VK_TIMEOUT, acquire(1000, NONE, fence));
  end_case(); // The semaphores still have their signals pending.
}

CASE(acquire_forever_with_too_many, SWAPCHAIN) {
  acquire_past_the_guarantee();
  REFUSED("vkAcquireNextImageKHR-surface-07783", acquire(FOREVER, new_semaphore(), NONE));
  REFUSED("vkAcquireNextImage2KHR-surface-07784", acquire2(new_semaphore(), NONE, 1));
}

CASE(acquire_with_nothing_to_signal, SWAPCHAIN) {
  REFUSED("vkAcquireNextImageKHR-semaphore-01780", acquire(FOREVER, NONE, NONE));
  REFUSED("VkAcquireNextImageInfoKHR-semaphore-01782", acquire2(NONE, NONE, 1));
}

CASE(acquire_with_signalled_semaphore, SWAPCHAIN) {
  REFUSED("vkAcquireNextImageKHR-semaphore-01286", acquire(FOREVER, signalled_semaphore(), NONE));
  REFUSED("VkAcquireNextImageInfoKHR-semaphore-01288", acquire2(signalled_semaphore(), NONE, 1));
}

CASE(acquire_with_semaphore_just_waited_for, SWAPCHAIN) {
  const VkSemaphore semaphore = signalled_semaphore();
  MUST(submit_sync(semaphore, NONE, NONE));
  RACES("vkAcquireNextImageKHR-semaphore-01779", acquire(FOREVER, semaphore, NONE));
}

CASE(acquire_with_semaphore_in_a_wait, SWAPCHAIN) {
  const VkSemaphore semaphore = signalled_semaphore();
  start_commands(NONE);
  MUST(submit_sync(semaphore, NONE, NONE));
  RACES("vkAcquireNextImageKHR-semaphore-01779", acquire(FOREVER, semaphore, NONE));
}

CASE(acquire2_with_semaphore_in_a_wait, SWAPCHAIN) {
  const VkSemaphore semaphore = signalled_semaphore();
  start_commands(NONE);
  MUST(submit_sync(semaphore, NONE, NONE));
  RACES("VkAcquireNextImageInfoKHR-semaphore-01781", acquire2(semaphore, NONE, 1));
}

CASE(acquire_with_semaphore_after_its_wait, SWAPCHAIN) {
  const VkSemaphore semaphore = signalled_semaphore();
  start_commands(NONE);
  MUST(submit_sync(semaphore, NONE, NONE));
  MUST(vkQueueWaitIdle(queue));
  SUCCEEDS(acquire(FOREVER, semaphore, NONE));
  MUST(submit_sync(semaphore, NONE, NONE));
}

CASE(acquire_twice_with_one_semaphore, SWAPCHAIN) {
  const VkSemaphore semaphore = new_semaphore();
  MUST(acquire(FOREVER, semaphore, NONE));
  REFUSED("vkAcquireNextImageKHR-semaphore-01286", acquire(FOREVER, semaphore, NONE));
  MUST(submit_sync(semaphore, NONE, NONE));
}

CASE(acquire_with_signalled_fence, SWAPCHAIN) {
  const VkFence fence = new_fence(VK_FENCE_CREATE_SIGNALED_BIT);
  REFUSED("vkAcquireNextImageKHR-fence-01287", acquire(FOREVER, NONE, fence));
  REFUSED("VkAcquireNextImageInfoKHR-fence-01289", acquire2(NONE, fence, 1));
}

CASE(acquire_with_pending_fence, SWAPCHAIN) {
  REFUSED("vkAcquireNextImageKHR-fence-10066", acquire(FOREVER, NONE, pending_fence()));
  REFUSED("VkAcquireNextImageInfoKHR-fence-10067", acquire2(NONE, pending_fence(), 1));
}

CASE(acquire_with_bad_device_mask, SWAPCHAIN) {
  REFUSED("VkAcquireNextImageInfoKHR-deviceMask-01291", acquire2(new_semaphore(), NONE, 0));
  REFUSED("VkAcquireNextImageInfoKHR-deviceMask-01290", acquire2(new_semaphore(), NONE, 2));
}

CASE(acquire_2_from_retired, SWAPCHAIN) {
  VkSwapchainCreateInfoKHR info = swapchain_info();
  info.oldSwapchain = swapchain;
  open_swapchain(info);
  swapchain = info.oldSwapchain;
  REFUSED("VkAcquireNextImageInfoKHR-swapchain-01675", acquire2(new_semaphore(), NONE, 1));
}

CASE(acquire_into_null, SWAPCHAIN) {
  REFUSED("vkAcquireNextImageKHR-pImageIndex-parameter",
          vkAcquireNextImageKHR(device, swapchain, 0, new_semaphore(), NONE, NULL));
}

CASE(acquire_with_a_fence_as_semaphore, SWAPCHAIN) {
  REFUSED("vkAcquireNextImageKHR-semaphore-parameter", acquire(0, (VkSemaphore)new_fence(0), NONE));
}

CASE(acquire_with_semaphore_of_another_device, DEVICE) {
  const VkSemaphore foreign = new_semaphore();
  open_device(device_info());
  open_swapchain(swapchain_info());
  REFUSED("vkAcquireNextImageKHR-semaphore-parent", acquire(0, foreign, NONE));
}

#define BAD_PRESENT(name, rules, ...) \
  CASE(name, SWAPCHAIN) { \
    prepare_image(); \
    VkPresentInfoKHR info = present_info(); \
    __VA_ARGS__; \
    REFUSED(rules, vkQueuePresentKHR(queue, &info)); \
    SUCCEEDS(present(NONE)); \
  }
#define GROUP_PRESENT(count, mask, mode) \
  info.pNext = &(VkDeviceGroupPresentInfoKHR){ \
    VK_STRUCTURE_TYPE_DEVICE_GROUP_PRESENT_INFO_KHR, NULL, count, (uint32_t[]){mask, mask}, \
    VK_DEVICE_GROUP_PRESENT_MODE_##mode##_BIT_KHR, \
  }

BAD_PRESENT(present_with_wrong_type, "VkPresentInfoKHR-sType-sType", info.sType = 0)
BAD_PRESENT(present_nothing, "VkPresentInfoKHR-swapchainCount-arraylength", info.swapchainCount = 0)
BAD_PRESENT(present_without_indices, "VkPresentInfoKHR-pImageIndices-parameter", info.pImageIndices = NULL)
BAD_PRESENT(present_past_the_images, "VkPresentInfoKHR-pImageIndices-01430", info.pImageIndices = &image_count)
BAD_PRESENT(present_unacquired_image, "VkPresentInfoKHR-pImageIndices-01430",
  info.pImageIndices = &(uint32_t){(image_index + 1) % image_count})
BAD_PRESENT(present_one_swapchain_twice, "VkPresentInfoKHR-pSwapchain-09231", info.swapchainCount = 2,
  info.pSwapchains = (VkSwapchainKHR[]){swapchain, swapchain},
  info.pImageIndices = (uint32_t[]){image_index, image_index})
BAD_PRESENT(present_after_unsignalled_semaphore, "vkQueuePresentKHR-pWaitSemaphores-03268",
  info.waitSemaphoreCount = 1, info.pWaitSemaphores = &(VkSemaphore){new_semaphore()})
BAD_PRESENT(present_with_two_device_masks, "VkDeviceGroupPresentInfoKHR-swapchainCount-01297",
  GROUP_PRESENT(2, 1, LOCAL))

CASE(present_twice, SWAPCHAIN) {
  prepare_image();
  SUCCEEDS(present(NONE));
  REFUSED("VkPresentInfoKHR-pImageIndices-01430", present(NONE));
}

CASE(present_in_undefined_layout, IMAGE) { REFUSED("VkPresentInfoKHR-pImageIndices-01430", present(NONE)); }

CASE(present_in_general_layout, IMAGE) {
  transition(VK_IMAGE_LAYOUT_UNDEFINED, VK_IMAGE_LAYOUT_GENERAL);
  run_commands();
  REFUSED("VkPresentInfoKHR-pImageIndices-01430", present(NONE));
}

CASE(present_with_barrier_not_submitted, IMAGE) {
  transition(VK_IMAGE_LAYOUT_UNDEFINED, VK_IMAGE_LAYOUT_GENERAL);
  run_commands();
  transition(VK_IMAGE_LAYOUT_GENERAL, VK_IMAGE_LAYOUT_PRESENT_SRC_KHR);
  REFUSED("VkPresentInfoKHR-pImageIndices-01430", present(NONE));
  run_commands();
  SUCCEEDS(present(NONE));
}

CASE(present_out_of_order, SWAPCHAIN) {
  prepare_image();
  const uint32_t first = image_index;
  prepare_image();
  SUCCEEDS(present(NONE));
  image_index = first;
  SUCCEEDS(present(NONE));
}

CASE(present_to_two_surfaces, SWAPCHAIN) {
  prepare_image();
  VkSwapchainKHR swapchains[2] = {swapchain};
  uint32_t indices[2] = {image_index};
  VkResult results[2] = {VK_TIMEOUT, VK_TIMEOUT};
  surface = new_surface();
  open_swapchain(swapchain_info());
  prepare_image();
  swapchains[1] = swapchain;
  indices[1] = image_index;
  const VkPresentInfoKHR info = {VK_STRUCTURE_TYPE_PRESENT_INFO_KHR, NULL, 0, NULL, 2, swapchains, indices, results};
  SUCCEEDS(vkQueuePresentKHR(queue, &info));
  HOLDS(results[0] == VK_SUCCESS && results[1] == VK_SUCCESS);
}

CASE(present_semaphore_signalled_again, SWAPCHAIN) {
  const VkSemaphore rendered = new_semaphore();
  const VkFence fence = new_fence(0);
  acquire_image();
  const uint32_t first = image_index;
  acquire_image();
  MUST(render(NONE, rendered, fence));
  MUST(present(rendered));
  // The fence covers the submission, but not the present that follows it.
  MUST(vkWaitForFences(device, 1, &fence, VK_TRUE, FOREVER));
  image_index = first;
  RACES("vkQueueSubmit-pSignalSemaphores-00067", render(NONE, rendered, NONE));
}

CASE(render_without_waiting_for_acquire, SWAPCHAIN) {
  MUST(acquire(FOREVER, new_semaphore(), NONE));
  RACES(UNNUMBERED, render(NONE, NONE, NONE));
  end_case();
}

CASE(render_to_unacquired_image, SWAPCHAIN) { REFUSED(UNNUMBERED, render(NONE, NONE, NONE)); }

CASE(render_to_presented_image, SWAPCHAIN) {
  prepare_image();
  MUST(present(NONE));
  REFUSED(UNNUMBERED, render(NONE, NONE, NONE));
}
