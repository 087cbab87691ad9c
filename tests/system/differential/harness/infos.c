#include "fixture.h"

const VkHeadlessSurfaceCreateInfoEXT surface_info = {VK_STRUCTURE_TYPE_HEADLESS_SURFACE_CREATE_INFO_EXT};
const VkFenceCreateInfo fence_info = {VK_STRUCTURE_TYPE_FENCE_CREATE_INFO};
const VkSemaphoreCreateInfo semaphore_info = {VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO};
const VkCommandPoolCreateInfo pool_info = {VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO};
const VkCommandBufferBeginInfo begin_info = {VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO};
const VkImageSubresourceRange whole_image = {VK_IMAGE_ASPECT_COLOR_BIT, .levelCount = 1, .layerCount = 1};

VkInstanceCreateInfo instance_info(void) {
  static const VkApplicationInfo application = {VK_STRUCTURE_TYPE_APPLICATION_INFO, .apiVersion = VK_API_VERSION_1_1};
  static const char *const extensions[] = {
    VK_EXT_DEBUG_UTILS_EXTENSION_NAME,           VK_KHR_SURFACE_EXTENSION_NAME,
    VK_EXT_HEADLESS_SURFACE_EXTENSION_NAME,      VK_KHR_GET_SURFACE_CAPABILITIES_2_EXTENSION_NAME,
    VK_EXT_SURFACE_MAINTENANCE_1_EXTENSION_NAME,
  };
  return (VkInstanceCreateInfo){
    VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO, &messenger_info, .pApplicationInfo = &application,
    .enabledExtensionCount = LENGTH(extensions), .ppEnabledExtensionNames = extensions,
  };
}

VkDeviceQueueCreateInfo queue_info(void) {
  static const float priorities[64] = {1};
  return (VkDeviceQueueCreateInfo){
    VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO, .queueCount = 1, .pQueuePriorities = priorities,
  };
}

VkDeviceCreateInfo device_info(void) {
  static const char *const extensions[] = {
    VK_KHR_SWAPCHAIN_EXTENSION_NAME, VK_KHR_IMAGE_FORMAT_LIST_EXTENSION_NAME,
    VK_KHR_SWAPCHAIN_MUTABLE_FORMAT_EXTENSION_NAME, VK_EXT_SWAPCHAIN_MAINTENANCE_1_EXTENSION_NAME,
  };
  static const VkPhysicalDeviceSwapchainMaintenance1FeaturesEXT maintenance = {
    VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_SWAPCHAIN_MAINTENANCE_1_FEATURES_EXT, .swapchainMaintenance1 = VK_TRUE,
  };
  static VkDeviceQueueCreateInfo queues;
  queues = queue_info();
  return (VkDeviceCreateInfo){
    VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO, &maintenance, .queueCreateInfoCount = 1, .pQueueCreateInfos = &queues,
    .enabledExtensionCount = LENGTH(extensions), .ppEnabledExtensionNames = extensions,
  };
}

VkSwapchainCreateInfoKHR swapchain_info(void) {
  const VkExtent2D least = capabilities.minImageExtent;
  return (VkSwapchainCreateInfoKHR){
    VK_STRUCTURE_TYPE_SWAPCHAIN_CREATE_INFO_KHR,
    .surface = surface,
    .minImageCount = capabilities.minImageCount + 1,
    .imageFormat = VK_FORMAT_B8G8R8A8_UNORM,
    .imageColorSpace = VK_COLOR_SPACE_SRGB_NONLINEAR_KHR,
    .imageExtent = {least.width > 16 ? least.width : 16, least.height > 8 ? least.height : 8},
    .imageArrayLayers = 1,
    .imageUsage =
      VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT,
    .preTransform = capabilities.currentTransform,
    .compositeAlpha = VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR,
    .presentMode = VK_PRESENT_MODE_FIFO_KHR,
  };
}

VkImageCreateInfo image_info(void) {
  const VkSwapchainCreateInfoKHR info = swapchain_info();
  return (VkImageCreateInfo){
    VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
    .imageType = VK_IMAGE_TYPE_2D,
    .format = info.imageFormat,
    .extent = {info.imageExtent.width, info.imageExtent.height, 1},
    .mipLevels = 1,
    .arrayLayers = 1,
    .samples = VK_SAMPLE_COUNT_1_BIT,
    .usage = info.imageUsage,
  };
}

VkImageViewCreateInfo view_info(void) {
  return (VkImageViewCreateInfo){
    VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO, .image = images[0], .viewType = VK_IMAGE_VIEW_TYPE_2D,
    .format = swapchain_info().imageFormat, .subresourceRange = whole_image,
  };
}

VkBufferCreateInfo buffer_info(VkDeviceSize size) {
  return (VkBufferCreateInfo){
    VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO, .size = size,
    .usage = VK_BUFFER_USAGE_TRANSFER_SRC_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT,
  };
}

VkMemoryAllocateInfo memory_info(VkDeviceSize size) {
  const VkMemoryPropertyFlags wanted = VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT;
  VkPhysicalDeviceMemoryProperties memory;
  vkGetPhysicalDeviceMemoryProperties(physical_device, &memory);
  uint32_t type = 0;
  while (type < memory.memoryTypeCount && (memory.memoryTypes[type].propertyFlags & wanted) != wanted) type++;
  return (VkMemoryAllocateInfo){VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, NULL, size, type};
}

VkImageMemoryBarrier layout_barrier(VkImageLayout from, VkImageLayout to) {
  return (VkImageMemoryBarrier){
    VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
    .srcAccessMask = VK_ACCESS_TRANSFER_WRITE_BIT,
    .dstAccessMask = VK_ACCESS_TRANSFER_READ_BIT | VK_ACCESS_TRANSFER_WRITE_BIT,
    .oldLayout = from,
    .newLayout = to,
    .srcQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
    .dstQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
    .image = image,
    .subresourceRange = whole_image,
  };
}

VkBufferImageCopy corner_region(uint32_t width, uint32_t height) {
  return (VkBufferImageCopy){
    .imageSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, .layerCount = 1}, .imageExtent = {width, height, 1},
  };
}

VkPresentInfoKHR present_info(void) {
  return (VkPresentInfoKHR){
    VK_STRUCTURE_TYPE_PRESENT_INFO_KHR, .swapchainCount = 1, .pSwapchains = &swapchain, .pImageIndices = &image_index,
  };
}
