// Pipeline barriers and image layouts.
#include "../harness/fixture.h"

#define RULE(name) "VkImageMemoryBarrier-" name
#define COMMAND_RULE(name) "vkCmdPipelineBarrier-" name
#define LAYOUT(name) VK_IMAGE_LAYOUT_##name
#define STAGE(name) VK_PIPELINE_STAGE_##name##_BIT

// An empty `rules` makes a valid case.
#define BARRIER_CASE(name, rules, ...) \
  CASE(name, IMAGE) { \
    VkImageMemoryBarrier barrier = layout_barrier(LAYOUT(UNDEFINED), LAYOUT(GENERAL)); \
    VkPipelineStageFlags from = STAGE(TRANSFER), to = STAGE(TRANSFER); \
    VkDependencyFlags flags = 0; \
    __VA_ARGS__; \
    REPORTS(rules, vkCmdPipelineBarrier(commands, from, to, flags, 0, NULL, 0, NULL, 1, &barrier)); \
  }

BARRIER_CASE(barrier_to_attachment, "", barrier.newLayout = LAYOUT(COLOR_ATTACHMENT_OPTIMAL),
  to = STAGE(COLOR_ATTACHMENT_OUTPUT), barrier.dstAccessMask = VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT)
BARRIER_CASE(barrier_for_all_commands, "", from = to = STAGE(ALL_COMMANDS), flags = VK_DEPENDENCY_BY_REGION_BIT)
BARRIER_CASE(barrier_for_any_memory_access, "", to = STAGE(BOTTOM_OF_PIPE),
  barrier.dstAccessMask = VK_ACCESS_MEMORY_READ_BIT)
BARRIER_CASE(barrier_within_one_family, "", barrier.srcQueueFamilyIndex = barrier.dstQueueFamilyIndex = 0)
BARRIER_CASE(barrier_of_remaining_range, "", barrier.subresourceRange.levelCount = VK_REMAINING_MIP_LEVELS,
  barrier.subresourceRange.layerCount = VK_REMAINING_ARRAY_LAYERS)

BARRIER_CASE(barrier_with_wrong_type, RULE("sType-sType"), barrier.sType = 0)
BARRIER_CASE(barrier_to_undefined, RULE("newLayout-01198"), barrier.oldLayout = LAYOUT(GENERAL),
  barrier.newLayout = LAYOUT(UNDEFINED))
BARRIER_CASE(barrier_to_preinitialized, RULE("newLayout-01198"), barrier.newLayout = LAYOUT(PREINITIALIZED))
BARRIER_CASE(barrier_to_unknown_layout, RULE("newLayout-parameter"), barrier.newLayout = 77)
BARRIER_CASE(barrier_to_sampling, RULE("oldLayout-01211"), barrier.newLayout = LAYOUT(SHADER_READ_ONLY_OPTIMAL))
BARRIER_CASE(barrier_to_depth_layout, RULE("oldLayout-01209"),
  barrier.newLayout = LAYOUT(DEPTH_STENCIL_ATTACHMENT_OPTIMAL))
BARRIER_CASE(barrier_of_depth, RULE("image-09241 ") RULE("subresourceRange-09601"),
  barrier.subresourceRange.aspectMask = VK_IMAGE_ASPECT_DEPTH_BIT)
BARRIER_CASE(barrier_of_second_level, RULE("subresourceRange-01486"), barrier.subresourceRange.baseMipLevel = 1,
  barrier.subresourceRange.levelCount = VK_REMAINING_MIP_LEVELS)
BARRIER_CASE(barrier_of_two_levels, RULE("subresourceRange-01724"), barrier.subresourceRange.levelCount = 2)
BARRIER_CASE(barrier_of_second_layer, RULE("subresourceRange-01488"), barrier.subresourceRange.baseArrayLayer = 1,
  barrier.subresourceRange.layerCount = VK_REMAINING_ARRAY_LAYERS)
BARRIER_CASE(barrier_of_two_layers, RULE("subresourceRange-01725"), barrier.subresourceRange.layerCount = 2)
BARRIER_CASE(barrier_of_no_layers, "VkImageSubresourceRange-layerCount-01721", barrier.subresourceRange.layerCount = 0)
BARRIER_CASE(barrier_to_unknown_family, RULE("image-09118"), barrier.srcQueueFamilyIndex = 0,
  barrier.dstQueueFamilyIndex = family_count)
BARRIER_CASE(barrier_from_unknown_family, RULE("image-09117"), barrier.srcQueueFamilyIndex = family_count,
  barrier.dstQueueFamilyIndex = 0)
BARRIER_CASE(barrier_from_no_stage, COMMAND_RULE("srcStageMask-03937"), from = 0, barrier.srcAccessMask = 0)
BARRIER_CASE(barrier_to_no_stage, COMMAND_RULE("dstStageMask-03937"), to = 0, barrier.dstAccessMask = 0)
BARRIER_CASE(barrier_from_geometry, COMMAND_RULE("srcStageMask-04090"), from |= STAGE(GEOMETRY_SHADER))
BARRIER_CASE(barrier_to_tessellation, COMMAND_RULE("dstStageMask-04091"), to |= STAGE(TESSELLATION_CONTROL_SHADER))
BARRIER_CASE(source_access_outside_its_stage, COMMAND_RULE("pImageMemoryBarriers-02819"), from = STAGE(TOP_OF_PIPE))
BARRIER_CASE(target_access_outside_its_stage, COMMAND_RULE("pImageMemoryBarriers-02820"), to = STAGE(BOTTOM_OF_PIPE))
BARRIER_CASE(transfer_access_in_all_graphics, COMMAND_RULE("pImageMemoryBarriers-02820"), to = STAGE(ALL_GRAPHICS))
BARRIER_CASE(view_local_barrier, COMMAND_RULE("dependencyFlags-01186"), flags = VK_DEPENDENCY_VIEW_LOCAL_BIT)

CASE(layouts_need_their_usage, RECORDING) {
  VkSwapchainCreateInfoKHR info = swapchain_info();
  info.imageUsage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT;
  open_swapchain(info);
  acquire_image();
  REPORTS(RULE("oldLayout-01212"), transition(LAYOUT(UNDEFINED), LAYOUT(TRANSFER_SRC_OPTIMAL)));
  REPORTS(RULE("oldLayout-01213"), transition(LAYOUT(TRANSFER_DST_OPTIMAL), LAYOUT(GENERAL)));
}

CASE(wrong_old_layout_within_commands, IMAGE) {
  transition(LAYOUT(UNDEFINED), LAYOUT(GENERAL));
  REPORTS(RULE("oldLayout-01197"), transition(LAYOUT(TRANSFER_DST_OPTIMAL), LAYOUT(PRESENT_SRC_KHR)));
}

CASE(wrong_old_layout_across_submissions, IMAGE) {
  transition(LAYOUT(UNDEFINED), LAYOUT(GENERAL));
  run_commands();
  ACCEPTED(transition(LAYOUT(TRANSFER_DST_OPTIMAL), LAYOUT(PRESENT_SRC_KHR)));
  MUST(vkEndCommandBuffer(commands));
  REFUSED(RULE("oldLayout-01197"), submit_commands(VK_NULL_HANDLE));
}

CASE(layouts_follow_submission_order, IMAGE) {
  const VkCommandBuffer second = commands;
  transition(LAYOUT(GENERAL), LAYOUT(PRESENT_SRC_KHR));
  MUST(vkEndCommandBuffer(commands));
  open_commands(0);
  transition(LAYOUT(UNDEFINED), LAYOUT(GENERAL));
  MUST(vkEndCommandBuffer(commands));
  const VkSubmitInfo info = {
    VK_STRUCTURE_TYPE_SUBMIT_INFO, .commandBufferCount = 2, .pCommandBuffers = (VkCommandBuffer[]){commands, second},
  };
  SUCCEEDS(vkQueueSubmit(queue, 1, &info, VK_NULL_HANDLE));
  MUST(vkQueueWaitIdle(queue));
  SUCCEEDS(present(VK_NULL_HANDLE));
}

static void record_memory_barrier(VkAccessFlags from, VkAccessFlags to) {
  const VkMemoryBarrier barrier = {VK_STRUCTURE_TYPE_MEMORY_BARRIER, NULL, from, to};
  vkCmdPipelineBarrier(commands, STAGE(TRANSFER), STAGE(HOST), 0, 1, &barrier, 0, NULL, 0, NULL);
}

CASE(memory_barrier_access, RECORDING) {
  ACCEPTED(record_memory_barrier(VK_ACCESS_TRANSFER_WRITE_BIT, VK_ACCESS_HOST_READ_BIT));
  REPORTS(COMMAND_RULE("srcAccessMask-02815"), record_memory_barrier(VK_ACCESS_HOST_WRITE_BIT, 0));
  REPORTS(COMMAND_RULE("dstAccessMask-02816"), record_memory_barrier(0, VK_ACCESS_TRANSFER_READ_BIT));
}

static void record_buffer_barrier(VkBuffer buffer, VkDeviceSize offset, VkDeviceSize size) {
  const VkBufferMemoryBarrier barrier = {
    VK_STRUCTURE_TYPE_BUFFER_MEMORY_BARRIER, .buffer = buffer, .offset = offset, .size = size,
  };
  vkCmdPipelineBarrier(commands, STAGE(TRANSFER), STAGE(TRANSFER), 0, 0, NULL, 1, &barrier, 0, NULL);
}

CASE(buffer_barrier_rules, RECORDING) {
  const VkBuffer buffer = new_buffer(buffer_info(64)).handle;
  ACCEPTED(record_buffer_barrier(buffer, 63, 1));
  REPORTS("VkBufferMemoryBarrier-offset-01187", record_buffer_barrier(buffer, 64, VK_WHOLE_SIZE));
  REPORTS("VkBufferMemoryBarrier-size-01188", record_buffer_barrier(buffer, 0, 0));
  REPORTS("VkBufferMemoryBarrier-size-01189", record_buffer_barrier(buffer, 1, 64));
  REPORTS("VkBufferMemoryBarrier-buffer-01931", record_buffer_barrier(new_unbound_buffer(buffer_info(64)), 0, 64));
}

// Each access has a stage that the specification's table of access types allows, and one that it does not.
CASE(access_types_and_their_stages, RECORDING) {
  const struct {
    VkAccessFlags access;
    VkPipelineStageFlags allowed, forbidden;
  } pairs[] = {
    {VK_ACCESS_INDIRECT_COMMAND_READ_BIT, STAGE(DRAW_INDIRECT), STAGE(VERTEX_INPUT)},
    {VK_ACCESS_INDEX_READ_BIT | VK_ACCESS_VERTEX_ATTRIBUTE_READ_BIT, STAGE(VERTEX_INPUT), STAGE(VERTEX_SHADER)},
    {VK_ACCESS_UNIFORM_READ_BIT, STAGE(VERTEX_SHADER), STAGE(TRANSFER)},
    {VK_ACCESS_INPUT_ATTACHMENT_READ_BIT, STAGE(FRAGMENT_SHADER), STAGE(COMPUTE_SHADER)},
    {VK_ACCESS_SHADER_READ_BIT | VK_ACCESS_SHADER_WRITE_BIT, STAGE(COMPUTE_SHADER), STAGE(COLOR_ATTACHMENT_OUTPUT)},
    {VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT, STAGE(ALL_GRAPHICS), STAGE(FRAGMENT_SHADER)},
    {VK_ACCESS_DEPTH_STENCIL_ATTACHMENT_WRITE_BIT, STAGE(LATE_FRAGMENT_TESTS), STAGE(COLOR_ATTACHMENT_OUTPUT)},
    {VK_ACCESS_HOST_READ_BIT, STAGE(HOST), STAGE(TRANSFER)},
  };
  VkBufferMemoryBarrier barrier = {
    VK_STRUCTURE_TYPE_BUFFER_MEMORY_BARRIER, .buffer = new_buffer(buffer_info(64)).handle, .size = 64,
  };
  for (size_t i = 0; i < LENGTH(pairs); i++) {
    const VkPipelineStageFlags allowed = pairs[i].allowed, forbidden = pairs[i].forbidden;
    barrier.srcAccessMask = barrier.dstAccessMask = pairs[i].access;
    ACCEPTED(vkCmdPipelineBarrier(commands, allowed, allowed, 0, 0, NULL, 1, &barrier, 0, NULL));
    REPORTS(COMMAND_RULE("pBufferMemoryBarriers-02817 ") COMMAND_RULE("pBufferMemoryBarriers-02818"),
            vkCmdPipelineBarrier(commands, forbidden, forbidden, 0, 0, NULL, 1, &barrier, 0, NULL));
  }
}
