/* The swapchain, and everything that is made again with it. Nothing about the surface is assumed. */
#include <stdlib.h>

#include "engine.h"

static uint32_t clamp(uint32_t value, uint32_t least, uint32_t most) {
  return value < least ? least : value > most ? most : value;
}

static uint32_t lowest_bit(uint32_t flags) { return flags & (~flags + 1); }

static VkExtent2D clamp_extent(VkExtent2D extent, const VkSurfaceCapabilitiesKHR *capabilities) {
  return (VkExtent2D){
      clamp(extent.width, capabilities->minImageExtent.width, capabilities->maxImageExtent.width),
      clamp(extent.height, capabilities->minImageExtent.height, capabilities->maxImageExtent.height),
  };
}

Shape shape_for(const VkSurfaceCapabilitiesKHR *capabilities) {
  /* 0xFFFFFFFF means that the swapchain sets the size, so only the window system knows what it should be. */
  VkExtent2D size = capabilities->currentExtent.width == UINT32_MAX ? window_size() : capabilities->currentExtent;
  VkSurfaceTransformFlagBitsKHR current = capabilities->currentTransform;
  if (size.width == 0 || size.height == 0) return (Shape){size, current};

  /* Drawing the picture already turned spares the compositor a pass, where the surface takes such images. */
  if (current & QUARTER_TURNS) {
    VkExtent2D turned = clamp_extent((VkExtent2D){size.height, size.width}, capabilities);
    if (turned.width == size.height && turned.height == size.width) return (Shape){turned, current};
  }
  bool keepsCurrent = current == VK_SURFACE_TRANSFORM_ROTATE_180_BIT_KHR ||
                      !(capabilities->supportedTransforms & VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR);
  return (Shape){clamp_extent(size, capabilities), keepsCurrent ? current : VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR};
}

/* Takes the first sRGB format that the renderer can write. */
static VkResult choose_format(VkPhysicalDevice physical, VkSurfaceKHR surface, const PixelLayout **layout) {
  uint32_t count;
  TRY(vkGetPhysicalDeviceSurfaceFormatsKHR(physical, surface, &count, NULL));
  VkSurfaceFormatKHR *formats = calloc(count, sizeof *formats);
  if (!formats) return VK_ERROR_OUT_OF_HOST_MEMORY;
  VkResult result = vkGetPhysicalDeviceSurfaceFormatsKHR(physical, surface, &count, formats);
  *layout = NULL;
  for (uint32_t i = 0; result >= VK_SUCCESS && i < count && !*layout; i++) {
    if (formats[i].colorSpace == VK_COLOR_SPACE_SRGB_NONLINEAR_KHR) *layout = picture_layout(formats[i].format);
  }
  free(formats);
  return result < VK_SUCCESS ? result : *layout ? VK_SUCCESS : VK_ERROR_FORMAT_NOT_SUPPORTED;
}

static VkResult create_semaphore(VkDevice device, VkSemaphore *semaphore) {
  VkSemaphoreCreateInfo info = {.sType = VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO};
  TRY_CREATE(*semaphore, vkCreateSemaphore(device, &info, NULL, semaphore));
  return VK_SUCCESS;
}

/* The driver may have made more images than were asked for. */
static VkResult create_images(Swapchain *swapchain, VkDevice device) {
  uint32_t count;
  TRY(vkGetSwapchainImagesKHR(device, swapchain->handle, &count, NULL));
  VkImage *handles = calloc(count, sizeof *handles);
  swapchain->images = calloc(count, sizeof *swapchain->images);
  VkResult result = VK_ERROR_OUT_OF_HOST_MEMORY;
  if (handles && swapchain->images) result = vkGetSwapchainImagesKHR(device, swapchain->handle, &count, handles);
  while (result == VK_SUCCESS && swapchain->imageCount < count) {
    Image *image = &swapchain->images[swapchain->imageCount];
    image->handle = handles[swapchain->imageCount++];
    result = create_semaphore(device, &image->renderFinished);
  }
  free(handles);
  return result;
}

/* Vulkan promises every plain buffer a memory type that is both visible and coherent. */
static uint32_t find_host_memory(VkPhysicalDevice physical, uint32_t allowedTypes) {
  VkMemoryPropertyFlags wanted = VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT;
  VkPhysicalDeviceMemoryProperties memory;
  vkGetPhysicalDeviceMemoryProperties(physical, &memory);
  uint32_t type = 0;
  while (!(allowedTypes >> type & 1) || (memory.memoryTypes[type].propertyFlags & wanted) != wanted) type++;
  return type;
}

static VkResult create_pixel_buffer(Frame *frame, const Device *device, VkDeviceSize size) {
  VkBufferCreateInfo buffer = {
      .sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO,
      .size = size,
      .usage = VK_BUFFER_USAGE_TRANSFER_SRC_BIT,
  };
  TRY_CREATE(frame->buffer, vkCreateBuffer(device->handle, &buffer, NULL, &frame->buffer));
  VkMemoryRequirements requirements;
  vkGetBufferMemoryRequirements(device->handle, frame->buffer, &requirements);
  VkMemoryAllocateInfo memory = {
      .sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO,
      .allocationSize = requirements.size,
      .memoryTypeIndex = find_host_memory(device->physical, requirements.memoryTypeBits),
  };
  TRY_CREATE(frame->memory, vkAllocateMemory(device->handle, &memory, NULL, &frame->memory));
  TRY(vkBindBufferMemory(device->handle, frame->buffer, frame->memory, 0));
  return vkMapMemory(device->handle, frame->memory, 0, VK_WHOLE_SIZE, 0, &frame->picture.pixels);
}

static VkResult create_frames(Swapchain *swapchain, const Device *device) {
  VkCommandPoolCreateInfo pool = {
      .sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO,
      .flags = VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT,
      .queueFamilyIndex = device->queueFamily,
  };
  TRY_CREATE(swapchain->pool, vkCreateCommandPool(device->handle, &pool, NULL, &swapchain->pool));
  VkCommandBufferAllocateInfo commands = {
      .sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
      .commandPool = swapchain->pool,
      .level = VK_COMMAND_BUFFER_LEVEL_PRIMARY,
      .commandBufferCount = 1,
  };
  VkFenceCreateInfo fence = {.sType = VK_STRUCTURE_TYPE_FENCE_CREATE_INFO, .flags = VK_FENCE_CREATE_SIGNALED_BIT};
  VkExtent2D extent = swapchain->shape.extent;
  for (Frame *frame = swapchain->frames; frame < swapchain->frames + FRAMES_IN_FLIGHT; frame++) {
    TRY(vkAllocateCommandBuffers(device->handle, &commands, &frame->commands));
    TRY_CREATE(frame->finished, vkCreateFence(device->handle, &fence, NULL, &frame->finished));
    TRY(create_semaphore(device->handle, &frame->imageAvailable));
    TRY(create_pixel_buffer(frame, device, (VkDeviceSize)extent.width * extent.height * swapchain->layout->bytes));
  }
  return VK_SUCCESS;
}

VkResult swapchain_create(Swapchain *swapchain, const Device *device, VkSurfaceKHR surface,
                          const VkSurfaceCapabilitiesKHR *capabilities, Shape shape) {
  if (!(capabilities->supportedUsageFlags & VK_IMAGE_USAGE_TRANSFER_DST_BIT)) return VK_ERROR_FEATURE_NOT_PRESENT;
  Swapchain next = {.shape = shape};
  TRY(choose_format(device->physical, surface, &next.layout));
  uint32_t mostImages = capabilities->maxImageCount ? capabilities->maxImageCount : UINT32_MAX;
  VkSwapchainCreateInfoKHR info = {
      .sType = VK_STRUCTURE_TYPE_SWAPCHAIN_CREATE_INFO_KHR,
      .surface = surface,
      .minImageCount = clamp(capabilities->minImageCount + 1, 1, mostImages),
      .imageFormat = next.layout->format,
      .imageColorSpace = VK_COLOR_SPACE_SRGB_NONLINEAR_KHR,
      .imageExtent = shape.extent,
      .imageArrayLayers = 1,
      .imageUsage = VK_IMAGE_USAGE_TRANSFER_DST_BIT,
      .preTransform = shape.transform,
      /* The picture is opaque, so every mode looks the same. */
      .compositeAlpha = (VkCompositeAlphaFlagBitsKHR)lowest_bit(capabilities->supportedCompositeAlpha),
      .presentMode = VK_PRESENT_MODE_FIFO_KHR, /* The one mode that every surface has. */
      .clipped = VK_TRUE,
      .oldSwapchain = swapchain->handle,
  };
  TRY(vkCreateSwapchainKHR(device->handle, &info, NULL, &next.handle));
  swapchain_destroy(swapchain, device);
  *swapchain = next;
  TRY(create_images(swapchain, device->handle));
  return create_frames(swapchain, device);
}

void swapchain_destroy(Swapchain *swapchain, const Device *device) {
  if (!swapchain->handle) return;
  vkDeviceWaitIdle(device->handle);
  vkDestroySwapchainKHR(device->handle, swapchain->handle, NULL);
  vkDestroyCommandPool(device->handle, swapchain->pool, NULL);
  for (Frame *frame = swapchain->frames; frame < swapchain->frames + FRAMES_IN_FLIGHT; frame++) {
    vkDestroyBuffer(device->handle, frame->buffer, NULL);
    vkFreeMemory(device->handle, frame->memory, NULL);
    vkDestroySemaphore(device->handle, frame->imageAvailable, NULL);
    vkDestroyFence(device->handle, frame->finished, NULL);
  }
  for (uint32_t i = 0; i < swapchain->imageCount; i++) {
    vkDestroySemaphore(device->handle, swapchain->images[i].renderFinished, NULL);
  }
  free(swapchain->images);
  *swapchain = (Swapchain){0};
}
