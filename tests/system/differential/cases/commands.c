// The life of a command buffer.
#include "../harness/fixture.h"

#define NONE VK_NULL_HANDLE

static VkResult begin(VkCommandBufferUsageFlags flags) {
  return vkBeginCommandBuffer(commands, &(VkCommandBufferBeginInfo){begin_info.sType, .flags = flags});
}

static void begin_again(VkCommandBufferUsageFlags flags) {
  MUST(vkResetCommandBuffer(commands, 0));
  MUST(begin(flags));
}

CASE(pool_for_unknown_family, DEVICE) {
  const VkCommandPoolCreateInfo info = {pool_info.sType, .queueFamilyIndex = family_count};
  REFUSED("vkCreateCommandPool-queueFamilyIndex-01937", vkCreateCommandPool(device, &info, NULL, &pool));
}

CASE(protected_pool, DEVICE) {
  const VkCommandPoolCreateInfo info = {pool_info.sType, .flags = VK_COMMAND_POOL_CREATE_PROTECTED_BIT};
  REFUSED("VkCommandPoolCreateInfo-flags-02860", vkCreateCommandPool(device, &info, NULL, &pool));
}

CASE(commands_of_unknown_level, RECORDING) {
  const VkCommandBufferAllocateInfo info = {VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO, NULL, pool, 2, 1};
  REFUSED("VkCommandBufferAllocateInfo-level-parameter", vkAllocateCommandBuffers(device, &info, &commands));
}

CASE(begin_twice, RECORDING) { REFUSED("vkBeginCommandBuffer-commandBuffer-00049", begin(0)); }

CASE(end_twice, RECORDING) {
  SUCCEEDS(vkEndCommandBuffer(commands));
  REFUSED("vkEndCommandBuffer-commandBuffer-00059", vkEndCommandBuffer(commands));
}

CASE(record_after_end, IMAGE) {
  MUST(vkEndCommandBuffer(commands));
  REPORTS("vkCmdPipelineBarrier-commandBuffer-recording",
          transition(VK_IMAGE_LAYOUT_UNDEFINED, VK_IMAGE_LAYOUT_GENERAL));
}

CASE(pool_without_resets, DEVICE) {
  open_commands(0);
  MUST(vkEndCommandBuffer(commands));
  REFUSED("vkResetCommandBuffer-commandBuffer-00046", vkResetCommandBuffer(commands, 0));
  REFUSED("vkBeginCommandBuffer-commandBuffer-00050", begin(0));
  SUCCEEDS(vkResetCommandPool(device, pool, 0));
  SUCCEEDS(begin(0));
}

CASE(one_time_and_simultaneous, RECORDING) {
  MUST(vkEndCommandBuffer(commands));
  REFUSED("vkBeginCommandBuffer-commandBuffer-02840",
          begin(VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT | VK_COMMAND_BUFFER_USAGE_SIMULTANEOUS_USE_BIT));
}

CASE(submit_while_recording, RECORDING) { REFUSED("vkQueueSubmit-pCommandBuffers-00070", submit_commands(NONE)); }

CASE(submit_after_pool_reset, RECORDING) {
  MUST(vkEndCommandBuffer(commands));
  SUCCEEDS(vkResetCommandPool(device, pool, VK_COMMAND_POOL_RESET_RELEASE_RESOURCES_BIT));
  REFUSED("vkQueueSubmit-pCommandBuffers-00070", submit_commands(NONE));
}

CASE(submit_again, RECORDING) {
  start_commands(NONE);
  RACES("vkQueueSubmit-pCommandBuffers-00071", submit_commands(NONE));
  MUST(vkQueueWaitIdle(queue));
  SUCCEEDS(submit_commands(NONE));
}

CASE(submit_twice_in_a_batch, RECORDING) {
  const VkSubmitInfo info = {
    VK_STRUCTURE_TYPE_SUBMIT_INFO, .commandBufferCount = 2, .pCommandBuffers = (VkCommandBuffer[]){commands, commands},
  };
  MUST(vkEndCommandBuffer(commands));
  REFUSED("vkQueueSubmit-pCommandBuffers-00071", vkQueueSubmit(queue, 1, &info, NONE));
}

CASE(submit_simultaneously, RECORDING) {
  begin_again(VK_COMMAND_BUFFER_USAGE_SIMULTANEOUS_USE_BIT);
  start_commands(NONE);
  SUCCEEDS(submit_commands(NONE));
}

CASE(submit_one_time_commands_again, RECORDING) {
  begin_again(VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT);
  start_commands(NONE);
  MUST(vkQueueWaitIdle(queue));
  REFUSED("vkQueueSubmit-pCommandBuffers-00070", submit_commands(NONE));
}

CASE(secondary_without_inheritance, RECORDING) {
  commands = new_commands(VK_COMMAND_BUFFER_LEVEL_SECONDARY);
  REFUSED("vkBeginCommandBuffer-commandBuffer-00051", begin(0));
}

CASE(submit_secondary, RECORDING) {
  const VkCommandBufferInheritanceInfo inheritance = {VK_STRUCTURE_TYPE_COMMAND_BUFFER_INHERITANCE_INFO};
  commands = new_commands(VK_COMMAND_BUFFER_LEVEL_SECONDARY);
  SUCCEEDS(vkBeginCommandBuffer(commands, &(VkCommandBufferBeginInfo){begin_info.sType, NULL, 0, &inheritance}));
  MUST(vkEndCommandBuffer(commands));
  REFUSED("VkSubmitInfo-pCommandBuffers-00075", submit_commands(NONE));
}

CASE(submit_after_destroying_the_swapchain, IMAGE) {
  transition(VK_IMAGE_LAYOUT_UNDEFINED, VK_IMAGE_LAYOUT_GENERAL);
  MUST(vkEndCommandBuffer(commands));
  vkDestroySwapchainKHR(device, swapchain, NULL);
  DISOWN(swapchain);
  REFUSED("vkQueueSubmit-pCommandBuffers-00070", submit_commands(NONE));
}

CASE(submit_after_destroying_a_buffer, IMAGE) {
  const VkBuffer buffer = new_buffer(buffer_info(64)).handle;
  const VkBufferImageCopy region = corner_region(1, 1);
  transition(VK_IMAGE_LAYOUT_UNDEFINED, VK_IMAGE_LAYOUT_GENERAL);
  vkCmdCopyBufferToImage(commands, buffer, image, VK_IMAGE_LAYOUT_GENERAL, 1, &region);
  MUST(vkEndCommandBuffer(commands));
  vkDestroyBuffer(device, buffer, NULL);
  DISOWN(buffer);
  REFUSED("vkQueueSubmit-pCommandBuffers-00070", submit_commands(NONE));
}

CASE(begin_pending_commands, RECORDING) {
  start_commands(NONE);
  RACES("vkBeginCommandBuffer-commandBuffer-00049", begin(0));
  end_case();
}

CASE(reset_pending_commands, RECORDING) {
  start_commands(NONE);
  RACES("vkResetCommandBuffer-commandBuffer-00045", vkResetCommandBuffer(commands, 0));
  end_case();
}

CASE(reset_pool_of_pending_commands, RECORDING) {
  start_commands(NONE);
  RACES("vkResetCommandPool-commandPool-00040", vkResetCommandPool(device, pool, 0));
  end_case();
}

CASE(free_pending_commands, RECORDING) {
  start_commands(NONE);
  RACES("vkFreeCommandBuffers-pCommandBuffers-00047", vkFreeCommandBuffers(device, pool, 1, &commands));
  end_case();
}

CASE(destroy_pool_of_pending_commands, RECORDING) {
  start_commands(NONE);
  RACES("vkDestroyCommandPool-commandPool-00041", vkDestroyCommandPool(device, pool, NULL));
  end_case();
}

CASE(free_finished_commands, RECORDING) {
  const VkFence fence = new_fence(0);
  start_commands(fence);
  MUST(vkWaitForFences(device, 1, &fence, VK_TRUE, FOREVER));
  ACCEPTED(vkFreeCommandBuffers(device, pool, 2, (VkCommandBuffer[]){NULL, commands}));
}

CASE(free_commands_to_another_pool, RECORDING) {
  const VkCommandBuffer foreign = commands;
  open_commands(0);
  REPORTS("vkFreeCommandBuffers-pCommandBuffers-parent", vkFreeCommandBuffers(device, pool, 1, &foreign));
}
