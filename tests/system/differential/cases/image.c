// Views of swapchain images, and images that alias them.
#include "../harness/fixture.h"

#define RULE(name) "VkImageViewCreateInfo-" name

static VkResult create_view(VkImageViewCreateInfo info) {
  VkImageView view;
  const VkResult result = vkCreateImageView(device, &info, NULL, &view);
  if (result == VK_SUCCESS) OWN(IMAGE_VIEW, view);
  return result;
}

#define VIEW_CASE(name, step, expected, ...) \
  CASE(name, SWAPCHAIN) { \
    VkImageViewCreateInfo info = view_info(); \
    __VA_ARGS__; \
    step(expected, create_view(info)); \
  }
#define GOOD(name, ...) VIEW_CASE(name, RETURNS, VK_SUCCESS, __VA_ARGS__)
#define BAD(name, rules, ...) VIEW_CASE(name, REFUSED, rules, __VA_ARGS__)

GOOD(view_of_last_image, info.image = images[image_count - 1])
GOOD(array_view, info.viewType = VK_IMAGE_VIEW_TYPE_2D_ARRAY)
GOOD(view_of_remaining_range, info.subresourceRange.levelCount = VK_REMAINING_MIP_LEVELS,
  info.subresourceRange.layerCount = VK_REMAINING_ARRAY_LAYERS)
GOOD(swizzled_view, info.components.r = VK_COMPONENT_SWIZZLE_B)
GOOD(view_with_less_usage, info.pNext = &(VkImageViewUsageCreateInfo){
  VK_STRUCTURE_TYPE_IMAGE_VIEW_USAGE_CREATE_INFO, NULL, VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT})

BAD(view_with_more_usage, RULE("pNext-02662"), info.pNext = &(VkImageViewUsageCreateInfo){
  VK_STRUCTURE_TYPE_IMAGE_VIEW_USAGE_CREATE_INFO, NULL, VK_IMAGE_USAGE_SAMPLED_BIT})
BAD(view_in_another_format, RULE("image-12397"), info.format = VK_FORMAT_B8G8R8A8_SRGB)
BAD(view_3d, RULE("subResourceRange-01021"), info.viewType = VK_IMAGE_VIEW_TYPE_3D)
BAD(view_1d, RULE("subResourceRange-01021"), info.viewType = VK_IMAGE_VIEW_TYPE_1D)
BAD(view_of_unknown_type, RULE("viewType-parameter"), info.viewType = 77)
BAD(view_with_unknown_swizzle, "VkComponentMapping-g-parameter", info.components.g = 77)
BAD(view_of_depth, RULE("subresourceRange-09594"), info.subresourceRange.aspectMask = VK_IMAGE_ASPECT_DEPTH_BIT)
BAD(view_of_second_level, RULE("subresourceRange-01478"), info.subresourceRange.baseMipLevel = 1,
  info.subresourceRange.levelCount = VK_REMAINING_MIP_LEVELS)
BAD(view_of_two_levels, RULE("subresourceRange-01718"), info.subresourceRange.levelCount = 2)
BAD(view_of_no_levels, "VkImageSubresourceRange-levelCount-01720", info.subresourceRange.levelCount = 0)
BAD(view_of_second_layer, RULE("image-06724"), info.viewType = VK_IMAGE_VIEW_TYPE_2D_ARRAY,
  info.subresourceRange.baseArrayLayer = 1, info.subresourceRange.layerCount = VK_REMAINING_ARRAY_LAYERS)
BAD(view_of_two_layers, RULE("subresourceRange-06725"), info.viewType = VK_IMAGE_VIEW_TYPE_2D_ARRAY,
  info.subresourceRange.layerCount = 2)
BAD(view_of_no_layers, "VkImageSubresourceRange-layerCount-01721", info.viewType = VK_IMAGE_VIEW_TYPE_2D_ARRAY,
  info.subresourceRange.layerCount = 0)
BAD(flat_view_of_two_layers, RULE("imageViewType-04973 ") RULE("subresourceRange-06725"),
  info.subresourceRange.layerCount = 2)

CASE(view_of_transfer_only_image, DEVICE) {
  VkSwapchainCreateInfoKHR info = swapchain_info();
  info.imageUsage = VK_IMAGE_USAGE_TRANSFER_DST_BIT;
  open_swapchain(info);
  REFUSED(RULE("image-04441"), create_view(view_info()));
}

CASE(views_of_mutable_image, DEVICE) {
  const VkFormat formats[] = {VK_FORMAT_B8G8R8A8_UNORM, VK_FORMAT_B8G8R8A8_SRGB};
  VkSwapchainCreateInfoKHR info = swapchain_info();
  info.flags = VK_SWAPCHAIN_CREATE_MUTABLE_FORMAT_BIT_KHR;
  info.pNext = &(VkImageFormatListCreateInfo){VK_STRUCTURE_TYPE_IMAGE_FORMAT_LIST_CREATE_INFO, NULL, 2, formats};
  open_swapchain(info);
  VkImageViewCreateInfo view = view_info();
  view.format = VK_FORMAT_B8G8R8A8_SRGB;
  SUCCEEDS(create_view(view));
  view.format = VK_FORMAT_R8G8B8A8_UNORM;
  REFUSED(RULE("pNext-01585"), create_view(view));
}

static VkResult create_alias(VkImageCreateInfo info) {
  info.pNext = &(VkImageSwapchainCreateInfoKHR){VK_STRUCTURE_TYPE_IMAGE_SWAPCHAIN_CREATE_INFO_KHR, NULL, swapchain};
  const VkResult result = vkCreateImage(device, &info, NULL, &image);
  if (result == VK_SUCCESS) OWN(IMAGE, image);
  return result;
}

static VkResult bind_alias(uint32_t index, VkDeviceMemory memory) {
  const VkBindImageMemorySwapchainInfoKHR target = {
    VK_STRUCTURE_TYPE_BIND_IMAGE_MEMORY_SWAPCHAIN_INFO_KHR, NULL, swapchain, index,
  };
  const VkBindImageMemoryInfo info = {VK_STRUCTURE_TYPE_BIND_IMAGE_MEMORY_INFO, &target, image, memory};
  return vkBindImageMemory2(device, 1, &info);
}

CASE(alias_shares_pixels, IMAGE) {
  const VkClearColorValue red = {{1, 0, 0, 1}};
  SUCCEEDS(create_alias(image_info()));
  SUCCEEDS(bind_alias(image_index, VK_NULL_HANDLE));
  transition(VK_IMAGE_LAYOUT_UNDEFINED, VK_IMAGE_LAYOUT_GENERAL);
  vkCmdClearColorImage(commands, image, VK_IMAGE_LAYOUT_GENERAL, &red, 1, &whole_image);
  run_commands();
  image = images[image_index];
  BYTES("0000ffff", read_pixels(VK_IMAGE_LAYOUT_GENERAL, 1, 1));
}

CASE(alias_in_another_format, SWAPCHAIN) {
  VkImageCreateInfo info = image_info();
  info.format = VK_FORMAT_B8G8R8A8_SRGB;
  REFUSED("VkImageSwapchainCreateInfoKHR-swapchain-00995", create_alias(info));
}

CASE(alias_with_two_levels, SWAPCHAIN) {
  VkImageCreateInfo info = image_info();
  info.mipLevels = 2;
  REFUSED("VkImageSwapchainCreateInfoKHR-swapchain-00995", create_alias(info));
}

CASE(alias_binding_rules, SWAPCHAIN) {
  MUST(create_alias(image_info()));
  REFUSED("VkBindImageMemorySwapchainInfoKHR-imageIndex-01644", bind_alias(image_count, VK_NULL_HANDLE));
  REFUSED("VkBindImageMemoryInfo-pNext-01631", bind_alias(0, new_memory(1 << 16)));
}

CASE(alias_bound_twice, SWAPCHAIN) {
  MUST(create_alias(image_info()));
  SUCCEEDS(bind_alias(0, VK_NULL_HANDLE));
  REFUSED("VkBindImageMemoryInfo-image-07460", bind_alias(1, VK_NULL_HANDLE));
}

CASE(view_of_unbound_alias, SWAPCHAIN) {
  MUST(create_alias(image_info()));
  VkImageViewCreateInfo info = view_info();
  info.image = image;
  REFUSED(RULE("image-01020"), create_view(info));
}
