// Valid uses of Vulkan 1.1 that start-up code and allocators make, and that must get no report.
#include "../harness/fixture.h"

CASE(device_with_chained_features, INSTANCE) {
  VkPhysicalDevice16BitStorageFeatures storage = {VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_16BIT_STORAGE_FEATURES};
  VkPhysicalDeviceMultiviewFeatures multiview = {VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MULTIVIEW_FEATURES, &storage};
  VkPhysicalDeviceSamplerYcbcrConversionFeatures conversion = {
    VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_SAMPLER_YCBCR_CONVERSION_FEATURES, &multiview,
  };
  VkPhysicalDeviceFeatures2 features = {VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2, &conversion};
  vkGetPhysicalDeviceFeatures2(physical_device, &features);
  VkDeviceCreateInfo info = device_info();
  info.pNext = &features;
  ACCEPTED(open_device(info));
}

CASE(device_group_of_one, INSTANCE) {
  VkDeviceCreateInfo info = device_info();
  info.pNext = &(VkDeviceGroupDeviceCreateInfo){
    VK_STRUCTURE_TYPE_DEVICE_GROUP_DEVICE_CREATE_INFO, NULL, 1, &physical_device,
  };
  ACCEPTED(open_device(info));
}

CASE(identity_and_subgroup_properties, INSTANCE) {
  VkPhysicalDeviceSubgroupProperties subgroup = {VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_SUBGROUP_PROPERTIES};
  VkPhysicalDeviceIDProperties identity = {
    VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_ID_PROPERTIES, &subgroup, .deviceLUIDValid = 77,
  };
  VkPhysicalDeviceProperties2 properties = {VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2, &identity};
  ACCEPTED(vkGetPhysicalDeviceProperties2(physical_device, &properties));
  HOLDS(identity.deviceLUIDValid <= VK_TRUE && identity.pNext == &subgroup);
}

CASE(dedicated_allocation, DEVICE) {
  const VkBuffer buffer = new_unbound_buffer(buffer_info(256));
  VkMemoryDedicatedRequirements dedicated = {VK_STRUCTURE_TYPE_MEMORY_DEDICATED_REQUIREMENTS, NULL, 77, 77};
  VkMemoryRequirements2 needs = {VK_STRUCTURE_TYPE_MEMORY_REQUIREMENTS_2, &dedicated};
  const VkBufferMemoryRequirementsInfo2 query = {VK_STRUCTURE_TYPE_BUFFER_MEMORY_REQUIREMENTS_INFO_2, NULL, buffer};
  ACCEPTED(vkGetBufferMemoryRequirements2(device, &query, &needs));
  HOLDS(!dedicated.requiresDedicatedAllocation && needs.memoryRequirements.size >= 256);
  VkMemoryAllocateInfo info = memory_info(needs.memoryRequirements.size);
  info.pNext = &(VkMemoryDedicatedAllocateInfo){VK_STRUCTURE_TYPE_MEMORY_DEDICATED_ALLOCATE_INFO, .buffer = buffer};
  VkDeviceMemory memory;
  SUCCEEDS(vkAllocateMemory(device, &info, NULL, &memory));
  OWN(DEVICE_MEMORY, memory);
  SUCCEEDS(vkBindBufferMemory(device, buffer, memory, 0));
}

CASE(group_submission_and_present, SWAPCHAIN) {
  const uint32_t mask = 1;
  prepare_image();
  MUST(vkEndCommandBuffer(commands));
  const VkDeviceGroupSubmitInfo group = {
    VK_STRUCTURE_TYPE_DEVICE_GROUP_SUBMIT_INFO, .commandBufferCount = 1, .pCommandBufferDeviceMasks = &mask,
  };
  const VkSubmitInfo batch = {
    VK_STRUCTURE_TYPE_SUBMIT_INFO, &group, .commandBufferCount = 1, .pCommandBuffers = &commands,
  };
  SUCCEEDS(vkQueueSubmit(queue, 1, &batch, VK_NULL_HANDLE));
  VkPresentInfoKHR info = present_info();
  info.pNext = &(VkDeviceGroupPresentInfoKHR){
    VK_STRUCTURE_TYPE_DEVICE_GROUP_PRESENT_INFO_KHR, NULL, 1, &mask, VK_DEVICE_GROUP_PRESENT_MODE_LOCAL_BIT_KHR,
  };
  SUCCEEDS(vkQueuePresentKHR(queue, &info));
}

CASE(debug_labels, RECORDING) {
  const VkDebugUtilsLabelEXT label = {VK_STRUCTURE_TYPE_DEBUG_UTILS_LABEL_EXT, .pLabelName = "frame"};
  ACCEPTED(INSTANCE_COMMAND(vkQueueBeginDebugUtilsLabelEXT)(queue, &label));
  ACCEPTED(INSTANCE_COMMAND(vkCmdBeginDebugUtilsLabelEXT)(commands, &label));
  ACCEPTED(run_commands());
  ACCEPTED(INSTANCE_COMMAND(vkCmdEndDebugUtilsLabelEXT)(commands));
  ACCEPTED(run_commands());
  ACCEPTED(INSTANCE_COMMAND(vkQueueEndDebugUtilsLabelEXT)(queue));
}
