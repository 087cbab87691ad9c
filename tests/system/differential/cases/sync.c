// Fences, semaphores and submissions. Work counts as pending until the program has seen it end.
#include "../harness/fixture.h"

#define NONE VK_NULL_HANDLE

CASE(fence_states, DEVICE) {
  const VkFence fence = new_fence(VK_FENCE_CREATE_SIGNALED_BIT);
  SUCCEEDS(vkGetFenceStatus(device, fence));
  SUCCEEDS(vkResetFences(device, 1, &fence));
  SUCCEEDS(vkResetFences(device, 1, &fence));
  RETURNS(VK_NOT_READY, vkGetFenceStatus(device, fence));
  SUCCEEDS(vkQueueSubmit(queue, 0, NULL, fence));
  SUCCEEDS(vkWaitForFences(device, 1, &fence, VK_TRUE, FOREVER));
  SUCCEEDS(vkGetFenceStatus(device, fence));
}

CASE(wait_for_any_or_all, DEVICE) {
  const VkFence fences[] = {new_fence(0), new_fence(VK_FENCE_CREATE_SIGNALED_BIT)};
  SUCCEEDS(vkWaitForFences(device, 2, fences, VK_FALSE, FOREVER));
  RETURNS(VK_TIMEOUT, vkWaitForFences(device, 2, fences, VK_TRUE, 0));
  RETURNS(VK_TIMEOUT, vkWaitForFences(device, 2, fences, VK_TRUE, 1000));
}

CASE(polled_fence_can_be_reset, DEVICE) {
  const VkFence fence = new_fence(0);
  MUST(submit_sync(NONE, NONE, fence));
  while (vkGetFenceStatus(device, fence) == VK_NOT_READY) continue;
  SUCCEEDS(vkResetFences(device, 1, &fence));
}

CASE(later_fence_covers_earlier_work, DEVICE) {
  const VkFence fences[] = {new_fence(0), new_fence(0)};
  MUST(submit_sync(NONE, NONE, fences[0]));
  MUST(submit_sync(NONE, NONE, fences[1]));
  SUCCEEDS(vkWaitForFences(device, 1, &fences[1], VK_TRUE, FOREVER));
  SUCCEEDS(vkResetFences(device, 2, fences));
}

CASE(earlier_fence_does_not_cover_later_work, DEVICE) {
  const VkFence fences[] = {new_fence(0), new_fence(0)};
  MUST(submit_sync(NONE, NONE, fences[0]));
  MUST(submit_sync(NONE, NONE, fences[1]));
  SUCCEEDS(vkWaitForFences(device, 1, &fences[0], VK_TRUE, FOREVER));
  RACES("vkResetFences-pFences-01123", vkResetFences(device, 1, &fences[1]));
}

CASE(no_fences, DEVICE) {
  REFUSED("vkWaitForFences-fenceCount-arraylength", vkWaitForFences(device, 0, &(VkFence){0}, VK_TRUE, 0));
  REFUSED("vkResetFences-fenceCount-arraylength", vkResetFences(device, 0, &(VkFence){0}));
}

CASE(unknown_fence_and_semaphore_flags, DEVICE) {
  REFUSED("VkFenceCreateInfo-flags-parameter",
          vkCreateFence(device, &(VkFenceCreateInfo){fence_info.sType, .flags = 2}, NULL, &(VkFence){0}));
  const VkSemaphoreCreateInfo info = {semaphore_info.sType, .flags = 1};
  REFUSED("VkSemaphoreCreateInfo-flags-zerobitmask", vkCreateSemaphore(device, &info, NULL, &(VkSemaphore){0}));
}

CASE(submit_with_signalled_fence, DEVICE) {
  REFUSED("vkQueueSubmit-fence-00063", submit_sync(NONE, NONE, new_fence(VK_FENCE_CREATE_SIGNALED_BIT)));
}

CASE(pending_fence_is_busy, DEVICE) {
  const VkFence fence = new_fence(0);
  MUST(submit_sync(NONE, NONE, fence));
  RACES("vkQueueSubmit-fence-00064", submit_sync(NONE, NONE, fence));
  RACES("vkResetFences-pFences-01123", vkResetFences(device, 1, &fence));
  SUCCEEDS(vkDeviceWaitIdle(device));
  SUCCEEDS(vkResetFences(device, 1, &fence));
}

CASE(semaphore_signal_and_wait_alternate, DEVICE) {
  const VkSemaphore semaphore = new_semaphore();
  SUCCEEDS(submit_sync(NONE, semaphore, NONE));
  SUCCEEDS(submit_sync(semaphore, semaphore, NONE));
  SUCCEEDS(submit_sync(semaphore, NONE, NONE));
  SUCCEEDS(submit_sync(NONE, semaphore, NONE));
}

CASE(semaphore_signalled_twice, DEVICE) {
  const VkSemaphore semaphore = new_semaphore();
  MUST(submit_sync(NONE, semaphore, NONE));
  REFUSED("vkQueueSubmit-pSignalSemaphores-00067", submit_sync(NONE, semaphore, NONE));
}

CASE(wait_that_nothing_signals, DEVICE) {
  REFUSED("vkQueueSubmit-pWaitSemaphores-03238", submit_sync(new_semaphore(), NONE, NONE));
}

CASE(two_waits_for_one_signal, DEVICE) {
  const VkSemaphore semaphore = new_semaphore();
  MUST(submit_sync(NONE, semaphore, NONE));
  MUST(submit_sync(semaphore, NONE, NONE));
  MUST(vkQueueWaitIdle(queue));
  REFUSED("vkQueueSubmit-pWaitSemaphores-03238", submit_sync(semaphore, NONE, NONE));
}

static VkResult signal_then_wait(VkPipelineStageFlags stage, bool is_reversed) {
  const VkSemaphore semaphore = new_semaphore();
  const VkSubmitInfo signal = {
    VK_STRUCTURE_TYPE_SUBMIT_INFO, .signalSemaphoreCount = 1, .pSignalSemaphores = &semaphore,
  };
  const VkSubmitInfo batches[] = {signal, {VK_STRUCTURE_TYPE_SUBMIT_INFO, NULL, 1, &semaphore, &stage}, signal};
  return vkQueueSubmit(queue, 2, batches + is_reversed, NONE);
}

CASE(semaphore_between_batches, DEVICE) {
  SUCCEEDS(signal_then_wait(VK_PIPELINE_STAGE_TRANSFER_BIT, false));
  REFUSED("vkQueueSubmit-pWaitSemaphores-03238", signal_then_wait(VK_PIPELINE_STAGE_TRANSFER_BIT, true));
}

CASE(wait_in_forbidden_stages, DEVICE) {
  REFUSED("VkSubmitInfo-pWaitDstStageMask-00078", signal_then_wait(VK_PIPELINE_STAGE_HOST_BIT, false));
  REFUSED("VkSubmitInfo-pWaitDstStageMask-03937", signal_then_wait(0, false));
  REFUSED("VkSubmitInfo-pWaitDstStageMask-04090", signal_then_wait(VK_PIPELINE_STAGE_GEOMETRY_SHADER_BIT, false));
}

CASE(wait_without_stages, DEVICE) {
  const VkSemaphore semaphore = new_semaphore();
  MUST(submit_sync(NONE, semaphore, NONE));
  REFUSED("VkSubmitInfo-pWaitDstStageMask-parameter",
          vkQueueSubmit(queue, 1, &(VkSubmitInfo){VK_STRUCTURE_TYPE_SUBMIT_INFO, NULL, 1, &semaphore}, NONE));
}

CASE(refused_submission_signals_nothing, DEVICE) {
  const VkSemaphore semaphore = new_semaphore();
  const VkFence fence = new_fence(0);
  REFUSED("vkQueueSubmit-pWaitSemaphores-03238", submit_sync(new_semaphore(), semaphore, fence));
  SUCCEEDS(vkQueueWaitIdle(queue));
  RETURNS(VK_NOT_READY, vkGetFenceStatus(device, fence));
  SUCCEEDS(submit_sync(NONE, semaphore, fence));
}

CASE(fence_of_another_device, DEVICE) {
  const VkFence foreign = new_fence(0);
  open_device(device_info());
  REFUSED("vkGetFenceStatus-fence-parent", vkGetFenceStatus(device, foreign));
  REFUSED("vkQueueSubmit-commonparent", submit_sync(NONE, NONE, foreign));
}
