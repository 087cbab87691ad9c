// Creating a swapchain, and replacing one.
#include "../harness/fixture.h"

#define RULE(name) "VkSwapchainCreateInfoKHR-" name

static VkResult create(VkSwapchainCreateInfoKHR info) {
  VkSwapchainKHR made;
  const VkResult result = vkCreateSwapchainKHR(device, &info, NULL, &made);
  if (result == VK_SUCCESS) OWN(SWAPCHAIN_KHR, made);
  return result;
}

#define CREATE_CASE(name, step, expected, ...) \
  CASE(name, DEVICE) { \
    VkSwapchainCreateInfoKHR info = swapchain_info(); \
    __VA_ARGS__; \
    step(expected, create(info)); \
  }
#define GOOD(name, ...) CREATE_CASE(name, RETURNS, VK_SUCCESS, __VA_ARGS__)
#define BAD(name, rules, ...) CREATE_CASE(name, REFUSED, rules, __VA_ARGS__)

#define FORMAT_LIST(...) \
  &(VkImageFormatListCreateInfo){ \
    VK_STRUCTURE_TYPE_IMAGE_FORMAT_LIST_CREATE_INFO, NULL, LENGTH(((VkFormat[]){__VA_ARGS__})), \
    (VkFormat[]){__VA_ARGS__}, \
  }
#define SHARE(...) \
  info.imageSharingMode = VK_SHARING_MODE_CONCURRENT, info.pQueueFamilyIndices = (uint32_t[]){__VA_ARGS__}, \
  info.queueFamilyIndexCount = LENGTH(((uint32_t[]){__VA_ARGS__}))
#define MUTABLE info.flags = VK_SWAPCHAIN_CREATE_MUTABLE_FORMAT_BIT_KHR

static uint32_t lowest_clear_bit(uint32_t bits) { return ~bits & (bits + 1); }

GOOD(fewest_images, info.minImageCount = capabilities.minImageCount)
GOOD(widest_extent, info.imageExtent.width = capabilities.maxImageExtent.width)
GOOD(most_layers, info.imageArrayLayers = capabilities.maxImageArrayLayers)
GOOD(mailbox_mode, info.presentMode = VK_PRESENT_MODE_MAILBOX_KHR)
GOOD(srgb_format, info.imageFormat = VK_FORMAT_B8G8R8A8_SRGB)
GOOD(clipped, info.clipped = VK_TRUE)
GOOD(families_ignored_when_exclusive, info.queueFamilyIndexCount = 77, info.pQueueFamilyIndices = (uint32_t *)1)
GOOD(mutable_format, MUTABLE, info.pNext = FORMAT_LIST(VK_FORMAT_B8G8R8A8_SRGB, VK_FORMAT_B8G8R8A8_UNORM))
GOOD(list_of_one_format, info.pNext = FORMAT_LIST(VK_FORMAT_B8G8R8A8_UNORM))
GOOD(local_group_mode, info.pNext = &(VkDeviceGroupSwapchainCreateInfoKHR){
  VK_STRUCTURE_TYPE_DEVICE_GROUP_SWAPCHAIN_CREATE_INFO_KHR, .modes = VK_DEVICE_GROUP_PRESENT_MODE_LOCAL_BIT_KHR})

BAD(too_few_images, RULE("presentMode-02839"), info.minImageCount = capabilities.minImageCount - 1)
BAD(format_not_offered, RULE("imageFormat-01273"), info.imageFormat = VK_FORMAT_R8_UNORM)
BAD(too_wide, RULE("pNext-07781"), info.imageExtent.width = capabilities.maxImageExtent.width + 1)
BAD(too_tall, RULE("pNext-07781"), info.imageExtent.height = capabilities.maxImageExtent.height + 1)
BAD(zero_width, RULE("imageExtent-01689"), info.imageExtent.width = 0)
BAD(zero_height, RULE("imageExtent-01689"), info.imageExtent.height = 0)
BAD(zero_layers, RULE("imageArrayLayers-01275"), info.imageArrayLayers = 0)
BAD(too_many_layers, RULE("imageArrayLayers-01275"), info.imageArrayLayers = capabilities.maxImageArrayLayers + 1)
BAD(usage_not_offered, RULE("presentMode-01427"), info.imageUsage |= VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT)
BAD(no_usage, RULE("imageUsage-requiredbitmask"), info.imageUsage = 0)
BAD(unknown_usage, RULE("imageUsage-parameter"), info.imageUsage |= 1u << 31)
BAD(concurrent_without_families, RULE("imageSharingMode-01277"), SHARE(0, 1), info.pQueueFamilyIndices = NULL)
BAD(concurrent_with_one_family, RULE("imageSharingMode-01278"), SHARE(0))
BAD(concurrent_with_a_family_twice, RULE("imageSharingMode-01428"), SHARE(0, 0))
BAD(concurrent_with_unknown_family, RULE("imageSharingMode-01428"), SHARE(0, family_count))
BAD(transform_not_offered, RULE("preTransform-01279"),
  info.preTransform = lowest_clear_bit(capabilities.supportedTransforms))
BAD(alpha_not_offered, RULE("compositeAlpha-01280"),
  info.compositeAlpha = lowest_clear_bit(capabilities.supportedCompositeAlpha))
BAD(no_transform, RULE("preTransform-parameter"), info.preTransform = 0)
BAD(two_alpha_modes, RULE("compositeAlpha-parameter"), info.compositeAlpha = 3)
BAD(unknown_present_mode, RULE("presentMode-parameter"), info.presentMode = 77)
BAD(shared_mode_without_extension, RULE("presentMode-parameter"),
  info.presentMode = VK_PRESENT_MODE_SHARED_DEMAND_REFRESH_KHR)
BAD(unknown_format, RULE("imageFormat-parameter"), info.imageFormat = 999)
BAD(unknown_color_space, RULE("imageColorSpace-parameter"), info.imageColorSpace = 77)
BAD(color_space_without_extension, RULE("imageColorSpace-parameter"),
  info.imageColorSpace = VK_COLOR_SPACE_HDR10_ST2084_EXT)
BAD(unknown_sharing_mode, RULE("imageSharingMode-parameter"), info.imageSharingMode = 2)
BAD(unknown_swapchain_flag, RULE("flags-parameter"), info.flags = 1 << 30)
BAD(clipped_is_not_a_boolean, UNNUMBERED, info.clipped = 2)
BAD(swapchain_with_wrong_type, RULE("sType-sType"), info.sType = 0)
BAD(swapchain_with_foreign_struct, RULE("pNext-pNext"), info.pNext = &fence_info)
BAD(swapchain_with_a_struct_twice, RULE("sType-unique"),
  info.pNext = &(VkImageFormatListCreateInfo){VK_STRUCTURE_TYPE_IMAGE_FORMAT_LIST_CREATE_INFO,
                                              FORMAT_LIST(VK_FORMAT_B8G8R8A8_UNORM)})
BAD(swapchain_on_null_surface, RULE("surface-parameter"), info.surface = VK_NULL_HANDLE)
BAD(split_instance_on_one_device, RULE("physicalDeviceCount-01429"),
  info.flags = VK_SWAPCHAIN_CREATE_SPLIT_INSTANCE_BIND_REGIONS_BIT_KHR)
BAD(mutable_without_a_list, RULE("flags-03168"), MUTABLE)
BAD(mutable_list_lacks_the_format, RULE("flags-03168"), MUTABLE, info.pNext = FORMAT_LIST(VK_FORMAT_B8G8R8A8_SRGB))
BAD(mutable_list_of_another_class, RULE("pNext-04099"), MUTABLE,
  info.pNext = FORMAT_LIST(VK_FORMAT_B8G8R8A8_UNORM, VK_FORMAT_R8_UNORM))
BAD(list_without_mutable, RULE("flags-04100"),
  info.pNext = FORMAT_LIST(VK_FORMAT_B8G8R8A8_UNORM, VK_FORMAT_B8G8R8A8_SRGB))
BAD(no_group_mode, "VkDeviceGroupSwapchainCreateInfoKHR-modes-requiredbitmask",
  info.pNext = &(VkDeviceGroupSwapchainCreateInfoKHR){VK_STRUCTURE_TYPE_DEVICE_GROUP_SWAPCHAIN_CREATE_INFO_KHR})
BAD(two_faults_at_once, RULE("imageArrayLayers-01275 ") RULE("presentMode-02839"),
  info.minImageCount = 0, info.imageArrayLayers = capabilities.maxImageArrayLayers + 1)

CASE(mutable_without_extension, INSTANCE) {
  VkDeviceCreateInfo plain = device_info();
  plain.pNext = NULL;
  plain.enabledExtensionCount = 2;
  open_device(plain);
  VkSwapchainCreateInfoKHR info = swapchain_info();
  MUTABLE, info.pNext = FORMAT_LIST(VK_FORMAT_B8G8R8A8_UNORM);
  REFUSED(RULE("flags-parameter"), create(info));
}

CASE(swapchain_without_arguments, DEVICE) {
  const VkSwapchainCreateInfoKHR info = swapchain_info();
  REFUSED("vkCreateSwapchainKHR-pSwapchain-parameter", vkCreateSwapchainKHR(device, &info, NULL, NULL));
  REFUSED("vkCreateSwapchainKHR-pCreateInfo-parameter", vkCreateSwapchainKHR(device, NULL, NULL, &swapchain));
}

CASE(swapchain_on_surface_of_another_instance, INSTANCE) {
  const VkSwapchainCreateInfoKHR info = swapchain_info();
  set_up(DEVICE);
  REFUSED(RULE("commonparent"), create(info));
}

CASE(swapchain_images_incomplete, SWAPCHAIN) {
  VkImage again[MAX_IMAGES] = {0};
  uint32_t count = image_count - 1;
  HOLDS(image_count >= swapchain_info().minImageCount && images[0] != images[1]);
  RETURNS(VK_INCOMPLETE, vkGetSwapchainImagesKHR(device, swapchain, &count, again));
  HOLDS(count == image_count - 1 && !memcmp(again, images, count * sizeof *again) && !again[count]);
}

CASE(second_swapchain_on_a_surface, SWAPCHAIN) { RETURNS(VK_ERROR_NATIVE_WINDOW_IN_USE_KHR, create(swapchain_info())); }

CASE(surface_outlives_its_swapchain, SWAPCHAIN) {
  ACCEPTED(vkDestroySwapchainKHR(device, swapchain, NULL));
  DISOWN(swapchain);
  SUCCEEDS(create(swapchain_info()));
}

static VkSwapchainCreateInfoKHR replacement(void) {
  VkSwapchainCreateInfoKHR info = swapchain_info();
  info.oldSwapchain = swapchain;
  return info;
}

static VkResult poll_for_image(void) {
  return vkAcquireNextImageKHR(device, swapchain, 0, VK_NULL_HANDLE, new_fence(0), &image_index);
}

CASE(replace_many_times, SWAPCHAIN) {
  for (int round = 0; round < 5; round++) {
    VkSwapchainCreateInfoKHR info = replacement();
    open_swapchain(info);
    ACCEPTED(vkDestroySwapchainKHR(device, info.oldSwapchain, NULL));
    DISOWN(info.oldSwapchain);
    prepare_image();
    SUCCEEDS(present(VK_NULL_HANDLE));
    MUST(vkQueueWaitIdle(queue));
  }
}

CASE(acquire_from_retired, SWAPCHAIN) {
  SUCCEEDS(create(replacement()));
  REFUSED("vkAcquireNextImageKHR-swapchain-01285", poll_for_image());
}

CASE(present_to_retired, SWAPCHAIN) {
  prepare_image();
  SUCCEEDS(create(replacement()));
  const VkResult result = present(VK_NULL_HANDLE);
  HOLDS(result == VK_SUCCESS || result == VK_SUBOPTIMAL_KHR || result == VK_ERROR_OUT_OF_DATE_KHR);
}

CASE(replace_retired, SWAPCHAIN) {
  SUCCEEDS(create(replacement()));
  REFUSED(RULE("oldSwapchain-01933"), create(replacement()));
}

CASE(replace_on_another_surface, SWAPCHAIN) {
  surface = new_surface();
  REFUSED(RULE("oldSwapchain-01933"), create(replacement()));
}

CASE(replace_destroyed, SWAPCHAIN) {
  vkDestroySwapchainKHR(device, swapchain, NULL);
  DISOWN(swapchain);
  REFUSED(RULE("oldSwapchain-parameter"), create(replacement()));
}

CASE(refused_replacement_retires_nothing, SWAPCHAIN) {
  VkSwapchainCreateInfoKHR info = replacement();
  info.minImageCount = 0;
  REFUSED(RULE("presentMode-02839"), create(info));
  ACCEPTED(acquire_image());
}

CASE(retired_swapchain_does_not_hold_the_surface, SWAPCHAIN) {
  open_swapchain(replacement());
  vkDestroySwapchainKHR(device, swapchain, NULL);
  DISOWN(swapchain);
  SUCCEEDS(create(swapchain_info()));
}

CASE(destroying_retired_does_not_free_the_surface, SWAPCHAIN) {
  SUCCEEDS(create(replacement()));
  vkDestroySwapchainKHR(device, swapchain, NULL);
  DISOWN(swapchain);
  RETURNS(VK_ERROR_NATIVE_WINDOW_IN_USE_KHR, create(swapchain_info()));
}
