// The device, frames and ordinary images of renderer.h.
#include "renderer.h"

bool uses_2;
VkImageView views[MAX_IMAGES];
VkImageView view;
VkSemaphore acquired;

void open_renderer(void) { open_renderer_with(VK_API_VERSION_1_3, 1, (VkDeviceQueueCreateInfo[]){queue_info()}); }

void open_renderer_with(uint32_t version, uint32_t family_count, const VkDeviceQueueCreateInfo *families) {
  const VkApplicationInfo application = {VK_STRUCTURE_TYPE_APPLICATION_INFO, .apiVersion = version};
  VkInstanceCreateInfo for_instance = instance_info();
  for_instance.pApplicationInfo = &application;
  open_instance(for_instance);

  VkDeviceCreateInfo for_device = device_info();
  VkPhysicalDeviceVulkan12Features from_1_2 = {
    VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_2_FEATURES, (void *)for_device.pNext, .imagelessFramebuffer = VK_TRUE,
    .separateDepthStencilLayouts = VK_TRUE, .timelineSemaphore = VK_TRUE,
  };
  const VkPhysicalDeviceVulkan13Features from_1_3 = {
    VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_3_FEATURES, &from_1_2, .synchronization2 = VK_TRUE,
    .dynamicRendering = VK_TRUE, .maintenance4 = VK_TRUE,
  };
  for_device.pNext = &from_1_3;
  for_device.queueCreateInfoCount = family_count;
  for_device.pQueueCreateInfos = families;
  for_device.pEnabledFeatures = &(VkPhysicalDeviceFeatures){
    .imageCubeArray = VK_TRUE, .textureCompressionBC = VK_TRUE, .fragmentStoresAndAtomics = VK_TRUE, .shaderStorageImageWriteWithoutFormat = VK_TRUE,
  };
  open_device(for_device);
  open_commands(VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT);
  replace_swapchain(swapchain_info());
  carries_on = steps_span_calls = true;
}

void replace_swapchain(VkSwapchainCreateInfoKHR info) {
  info.oldSwapchain = swapchain;
  open_swapchain(info);
  for (uint32_t i = 0; i < image_count; i++) views[i] = new_view(whole_view_info(images[i], info.imageFormat));
}

void start_frame(void) {
  acquired = new_semaphore();
  MUST(vkAcquireNextImageKHR(device, swapchain, FOREVER, acquired, VK_NULL_HANDLE, &image_index));
  image = images[image_index];
  view = views[image_index];
}

void start_over(void) {
  commands = new_commands(VK_COMMAND_BUFFER_LEVEL_PRIMARY);
  vkBeginCommandBuffer(commands, &begin_info);
}

void submit(VkSemaphore wait, VkPipelineStageFlags2 wait_stage, VkSemaphore signal, VkPipelineStageFlags2 signal_stage) {
  vkEndCommandBuffer(commands);
  const VkSubmitInfo first = {
    VK_STRUCTURE_TYPE_SUBMIT_INFO, NULL, !!wait, &wait, &(VkPipelineStageFlags){wait_stage}, 1, &commands, !!signal, &signal,
  };
  const VkSubmitInfo2 second = {
    VK_STRUCTURE_TYPE_SUBMIT_INFO_2, NULL, 0,
    !!wait, &(VkSemaphoreSubmitInfo){VK_STRUCTURE_TYPE_SEMAPHORE_SUBMIT_INFO, NULL, wait, .stageMask = wait_stage},
    1, &(VkCommandBufferSubmitInfo){VK_STRUCTURE_TYPE_COMMAND_BUFFER_SUBMIT_INFO, NULL, commands},
    !!signal, &(VkSemaphoreSubmitInfo){VK_STRUCTURE_TYPE_SEMAPHORE_SUBMIT_INFO, NULL, signal, .stageMask = signal_stage},
  };
  if (uses_2) vkQueueSubmit2(queue, 1, &second, VK_NULL_HANDLE);
  else vkQueueSubmit(queue, 1, &first, VK_NULL_HANDLE);
  start_over();
}

void run_frame(void) {
  submit(acquired, STAGE(ALL_COMMANDS), VK_NULL_HANDLE, 0);
  acquired = VK_NULL_HANDLE;
  vkQueueWaitIdle(queue);
}

void finish_frame(VkPipelineStageFlags2 wait_stage) {
  const VkSemaphore rendered = new_semaphore();
  submit(acquired, wait_stage, rendered, STAGE(ALL_COMMANDS));
  acquired = VK_NULL_HANDLE;
  present(rendered);
}

VkImageCreateInfo texture_info(VkFormat format, VkImageUsageFlags usage) {
  VkImageCreateInfo info = image_info();
  info.format = format;
  info.usage = usage;
  return info;
}

VkImage new_unbound_image(VkImageCreateInfo info) {
  VkImage made;
  MUST(vkCreateImage(device, &info, NULL, &made));
  OWN(IMAGE, made);
  return made;
}

VkDeviceMemory new_image_memory(VkImage target, VkMemoryPropertyFlags wanted) {
  VkMemoryRequirements needs;
  vkGetImageMemoryRequirements(device, target, &needs);
  VkPhysicalDeviceMemoryProperties offered;
  vkGetPhysicalDeviceMemoryProperties(physical_device, &offered);
  VkMemoryAllocateInfo info = {VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, NULL, needs.size};
  for (; info.memoryTypeIndex < offered.memoryTypeCount; info.memoryTypeIndex++) {
    const VkMemoryPropertyFlags flags = offered.memoryTypes[info.memoryTypeIndex].propertyFlags;
    if (needs.memoryTypeBits >> info.memoryTypeIndex & 1 && (flags & wanted) == wanted) break;
  }
  VkDeviceMemory made;
  MUST(vkAllocateMemory(device, &info, NULL, &made));
  OWN(DEVICE_MEMORY, made);
  return made;
}

Texture new_texture(VkImageCreateInfo info) {
  Texture texture = {new_unbound_image(info)};
  const bool is_linear = info.tiling == VK_IMAGE_TILING_LINEAR;
  texture.memory = new_image_memory(texture.handle, is_linear ? VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT : 0);
  MUST(vkBindImageMemory(device, texture.handle, texture.memory, 0));
  const bool has_view = info.usage & ~(USAGE(TRANSFER_SRC) | USAGE(TRANSFER_DST)) && info.imageType == VK_IMAGE_TYPE_2D;
  if (has_view) texture.view = new_view(whole_view_info(texture.handle, info.format));
  return texture;
}

Texture new_color_texture(uint32_t width, uint32_t height, VkSampleCountFlagBits samples) {
  VkImageCreateInfo info = image_info();
  info.extent = (VkExtent3D){width, height, 1};
  info.samples = samples;
  return new_texture(info);
}

Texture new_depth_texture(uint32_t width, uint32_t height) {
  VkImageCreateInfo info = texture_info(DEPTH_FORMAT, USAGE(DEPTH_STENCIL_ATTACHMENT) | USAGE(TRANSFER_DST));
  info.extent = (VkExtent3D){width, height, 1};
  return new_texture(info);
}

VkImageViewCreateInfo whole_view_info(VkImage target, VkFormat format) {
  VkImageViewCreateInfo info = view_info();
  info.image = target;
  info.format = format;
  if (format == DEPTH_FORMAT) info.subresourceRange.aspectMask = VK_IMAGE_ASPECT_DEPTH_BIT;
  if (format == VK_FORMAT_D32_SFLOAT_S8_UINT) {
    info.subresourceRange.aspectMask = VK_IMAGE_ASPECT_DEPTH_BIT | VK_IMAGE_ASPECT_STENCIL_BIT;
  }
  return info;
}

VkImageView new_view(VkImageViewCreateInfo info) {
  VkImageView made;
  MUST(vkCreateImageView(device, &info, NULL, &made));
  OWN(IMAGE_VIEW, made);
  return made;
}
