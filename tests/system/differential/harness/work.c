#include "fixture.h"

void acquire_image(void) {
  const VkFence ready = new_fence(0);
  MUST(vkAcquireNextImageKHR(device, swapchain, FOREVER, VK_NULL_HANDLE, ready, &image_index));
  MUST(vkWaitForFences(device, 1, &ready, VK_TRUE, FOREVER));
  image = images[image_index];
}

void record_barrier(VkImageMemoryBarrier barrier) {
  const VkPipelineStageFlags stage = VK_PIPELINE_STAGE_TRANSFER_BIT;
  vkCmdPipelineBarrier(commands, stage, stage, 0, 0, NULL, 0, NULL, 1, &barrier);
}

void transition(VkImageLayout from, VkImageLayout to) { record_barrier(layout_barrier(from, to)); }

VkResult submit_sync(VkSemaphore wait, VkSemaphore signal, VkFence fence) {
  const VkPipelineStageFlags stage = VK_PIPELINE_STAGE_ALL_COMMANDS_BIT;
  const VkSubmitInfo info = {
    VK_STRUCTURE_TYPE_SUBMIT_INFO, .waitSemaphoreCount = !!wait, .pWaitSemaphores = &wait, .pWaitDstStageMask = &stage,
    .signalSemaphoreCount = !!signal, .pSignalSemaphores = &signal,
  };
  return vkQueueSubmit(queue, 1, &info, fence);
}

VkResult submit_commands(VkFence fence) {
  const VkSubmitInfo info = {VK_STRUCTURE_TYPE_SUBMIT_INFO, .commandBufferCount = 1, .pCommandBuffers = &commands};
  return vkQueueSubmit(queue, 1, &info, fence);
}

void start_commands(VkFence fence) {
  MUST(vkEndCommandBuffer(commands));
  MUST(submit_commands(fence));
}

void run_commands(void) {
  const VkMemoryBarrier to_host = {
    VK_STRUCTURE_TYPE_MEMORY_BARRIER, NULL, VK_ACCESS_TRANSFER_WRITE_BIT, VK_ACCESS_HOST_READ_BIT,
  };
  vkCmdPipelineBarrier(commands, VK_PIPELINE_STAGE_TRANSFER_BIT, VK_PIPELINE_STAGE_HOST_BIT, 0, 1, &to_host, 0, NULL, 0,
                       NULL);
  start_commands(VK_NULL_HANDLE);
  MUST(vkQueueWaitIdle(queue));
  MUST(vkBeginCommandBuffer(commands, &begin_info));
}

void prepare_image(void) {
  acquire_image();
  transition(VK_IMAGE_LAYOUT_UNDEFINED, VK_IMAGE_LAYOUT_PRESENT_SRC_KHR);
  run_commands();
}

VkResult present(VkSemaphore wait) {
  VkPresentInfoKHR info = present_info();
  info.waitSemaphoreCount = !!wait;
  info.pWaitSemaphores = &wait;
  return vkQueuePresentKHR(queue, &info);
}

const uint8_t *read_pixels(VkImageLayout layout, uint32_t width, uint32_t height) {
  const Buffer target = new_buffer(buffer_info(256));
  const VkBufferImageCopy region = corner_region(width, height);
  transition(layout, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL);
  vkCmdCopyImageToBuffer(commands, image, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, target.handle, 1, &region);
  transition(VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, layout);
  run_commands();
  return target.bytes;
}
