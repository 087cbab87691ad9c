// Queries about a surface.
#include "../harness/fixture.h"

static VkSurfacePresentModeEXT fifo = {VK_STRUCTURE_TYPE_SURFACE_PRESENT_MODE_EXT, NULL, VK_PRESENT_MODE_FIFO_KHR};
static VkSurfaceCapabilities2KHR capabilities2;

static VkResult query_capabilities2(const void *input, void *output) {
  const VkPhysicalDeviceSurfaceInfo2KHR info = {VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_SURFACE_INFO_2_KHR, input, surface};
  capabilities2 = (VkSurfaceCapabilities2KHR){VK_STRUCTURE_TYPE_SURFACE_CAPABILITIES_2_KHR, output};
  return vkGetPhysicalDeviceSurfaceCapabilities2KHR(physical_device, &info, &capabilities2);
}

CASE(surface_support, INSTANCE) {
  VkBool32 is_supported = VK_FALSE;
  SUCCEEDS(vkGetPhysicalDeviceSurfaceSupportKHR(physical_device, 0, surface, &is_supported));
  HOLDS(is_supported == VK_TRUE);
  REFUSED("vkGetPhysicalDeviceSurfaceSupportKHR-queueFamilyIndex-01269",
          vkGetPhysicalDeviceSurfaceSupportKHR(physical_device, family_count, surface, &is_supported));
}

CASE(surface_with_flags, INSTANCE) {
  const VkHeadlessSurfaceCreateInfoEXT info = {surface_info.sType, .flags = 1};
  REFUSED("VkHeadlessSurfaceCreateInfoEXT-flags-zerobitmask",
          vkCreateHeadlessSurfaceEXT(instance, &info, NULL, &(VkSurfaceKHR){0}));
}

CASE(capabilities_are_consistent, INSTANCE) {
  const VkSurfaceCapabilitiesKHR c = capabilities;
  HOLDS(c.minImageCount >= 1 && (!c.maxImageCount || c.maxImageCount >= c.minImageCount));
  HOLDS(c.minImageExtent.width <= c.maxImageExtent.width && c.minImageExtent.height <= c.maxImageExtent.height);
  HOLDS(c.maxImageArrayLayers >= 1 && c.supportedTransforms & c.currentTransform && c.supportedCompositeAlpha);
  HOLDS(c.supportedUsageFlags & VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT);
}

CASE(headless_extent_follows_the_swapchain, INSTANCE) {
  HOLDS(capabilities.currentExtent.width == UINT32_MAX);
  HOLDS(capabilities.currentExtent.height == UINT32_MAX);
}

CASE(capabilities_2_agree, INSTANCE) {
  SUCCEEDS(query_capabilities2(NULL, NULL));
  HOLDS(!memcmp(&capabilities2.surfaceCapabilities, &capabilities, sizeof capabilities));
}

CASE(capabilities_into_null, INSTANCE) {
  REFUSED("vkGetPhysicalDeviceSurfaceCapabilitiesKHR-pSurfaceCapabilities-parameter",
          vkGetPhysicalDeviceSurfaceCapabilitiesKHR(physical_device, surface, NULL));
}

CASE(capabilities_of_destroyed_surface, INSTANCE) {
  vkDestroySurfaceKHR(instance, surface, NULL);
  DISOWN(surface);
  REFUSED("vkGetPhysicalDeviceSurfaceCapabilitiesKHR-surface-parameter",
          vkGetPhysicalDeviceSurfaceCapabilitiesKHR(physical_device, surface, &capabilities));
}

CASE(capabilities_2_of_null_surface, INSTANCE) {
  surface = VK_NULL_HANDLE;
  REFUSED("vkGetPhysicalDeviceSurfaceCapabilities2KHR-pSurfaceInfo-06521", query_capabilities2(NULL, NULL));
}

CASE(formats_of_null_surface, INSTANCE) {
  REFUSED("vkGetPhysicalDeviceSurfaceFormatsKHR-surface-06524",
          vkGetPhysicalDeviceSurfaceFormatsKHR(physical_device, VK_NULL_HANDLE, &(uint32_t){0}, NULL));
}

CASE(present_modes_of_null_surface, INSTANCE) {
  REFUSED("vkGetPhysicalDeviceSurfacePresentModesKHR-surface-06524",
          vkGetPhysicalDeviceSurfacePresentModesKHR(physical_device, VK_NULL_HANDLE, &(uint32_t){0}, NULL));
}

CASE(formats_without_a_count, INSTANCE) {
  REFUSED("vkGetPhysicalDeviceSurfaceFormatsKHR-pSurfaceFormatCount-parameter",
          vkGetPhysicalDeviceSurfaceFormatsKHR(physical_device, surface, NULL, NULL));
}

CASE(formats_come_in_pairs, INSTANCE) {
  HOLDS(offers_format(VK_FORMAT_B8G8R8A8_UNORM) && offers_format(VK_FORMAT_B8G8R8A8_SRGB));
  HOLDS(offers_format(VK_FORMAT_R8G8B8A8_UNORM) == offers_format(VK_FORMAT_R8G8B8A8_SRGB));
  HOLDS(!offers_format(VK_FORMAT_UNDEFINED));
}

CASE(formats_incomplete, INSTANCE) {
  VkSurfaceFormatKHR formats[64] = {0};
  uint32_t total, count;
  SUCCEEDS(vkGetPhysicalDeviceSurfaceFormatsKHR(physical_device, surface, &total, NULL));
  count = total - 1;
  RETURNS(VK_INCOMPLETE, vkGetPhysicalDeviceSurfaceFormatsKHR(physical_device, surface, &count, formats));
  HOLDS(count == total - 1 && formats[count - 1].format && !formats[count].format);
  count = total + 1;
  SUCCEEDS(vkGetPhysicalDeviceSurfaceFormatsKHR(physical_device, surface, &count, formats));
  HOLDS(count == total && !formats[total].format);
}

CASE(formats_2_incomplete, INSTANCE) {
  const VkPhysicalDeviceSurfaceInfo2KHR info = {VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_SURFACE_INFO_2_KHR, NULL, surface};
  VkSurfaceFormat2KHR format = {0};
  REFUSED("VkSurfaceFormat2KHR-sType-sType",
          vkGetPhysicalDeviceSurfaceFormats2KHR(physical_device, &info, &(uint32_t){1}, &format));
  format.sType = VK_STRUCTURE_TYPE_SURFACE_FORMAT_2_KHR;
  RETURNS(VK_INCOMPLETE, vkGetPhysicalDeviceSurfaceFormats2KHR(physical_device, &info, &(uint32_t){1}, &format));
  HOLDS(format.sType == VK_STRUCTURE_TYPE_SURFACE_FORMAT_2_KHR && offers_format(format.surfaceFormat.format));
}

CASE(present_modes_include_fifo, INSTANCE) {
  VkPresentModeKHR modes[16];
  uint32_t count = 1, fifo_count = 0;
  RETURNS(VK_INCOMPLETE, vkGetPhysicalDeviceSurfacePresentModesKHR(physical_device, surface, &count, modes));
  count = LENGTH(modes);
  SUCCEEDS(vkGetPhysicalDeviceSurfacePresentModesKHR(physical_device, surface, &count, modes));
  while (count--) fifo_count += modes[count] == VK_PRESENT_MODE_FIFO_KHR;
  HOLDS(fifo_count == 1);
}

CASE(mode_is_compatible_with_itself, INSTANCE) {
  VkPresentModeKHR modes[16];
  VkSurfacePresentModeCompatibilityEXT compatible = {VK_STRUCTURE_TYPE_SURFACE_PRESENT_MODE_COMPATIBILITY_EXT};
  SUCCEEDS(query_capabilities2(&fifo, &compatible));
  HOLDS(compatible.presentModeCount >= 1);
  // Room for one must yield the queried mode, and is not VK_INCOMPLETE.
  compatible.presentModeCount = 1;
  compatible.pPresentModes = modes;
  SUCCEEDS(query_capabilities2(&fifo, &compatible));
  HOLDS(compatible.presentModeCount == 1 && modes[0] == VK_PRESENT_MODE_FIFO_KHR);
}

CASE(compatibility_without_a_mode, INSTANCE) {
  VkSurfacePresentModeCompatibilityEXT compatible = {VK_STRUCTURE_TYPE_SURFACE_PRESENT_MODE_COMPATIBILITY_EXT};
  REFUSED("vkGetPhysicalDeviceSurfaceCapabilities2KHR-pNext-07776", query_capabilities2(NULL, &compatible));
}

CASE(scaling_capabilities_need_a_mode, INSTANCE) {
  VkSurfacePresentScalingCapabilitiesEXT scaling = {VK_STRUCTURE_TYPE_SURFACE_PRESENT_SCALING_CAPABILITIES_EXT};
  REFUSED("vkGetPhysicalDeviceSurfaceCapabilities2KHR-pNext-07777", query_capabilities2(NULL, &scaling));
  SUCCEEDS(query_capabilities2(&fifo, &scaling));
  HOLDS(scaling.maxScaledImageExtent.width >= capabilities2.surfaceCapabilities.maxImageExtent.width);
}

CASE(capabilities_for_unknown_mode, INSTANCE) {
  fifo.presentMode = 77;
  REFUSED("VkSurfacePresentModeKHR-presentMode-parameter", query_capabilities2(&fifo, NULL));
}

CASE(present_rectangles, INSTANCE) {
  VkRect2D rectangle;
  uint32_t count = 0;
  RETURNS(VK_INCOMPLETE, vkGetPhysicalDevicePresentRectanglesKHR(physical_device, surface, &count, &rectangle));
  SUCCEEDS(vkGetPhysicalDevicePresentRectanglesKHR(physical_device, surface, &count, NULL));
  HOLDS(count == 1);
}

CASE(group_of_one_presents_locally, DEVICE) {
  VkDeviceGroupPresentCapabilitiesKHR group = {VK_STRUCTURE_TYPE_DEVICE_GROUP_PRESENT_CAPABILITIES_KHR};
  VkDeviceGroupPresentModeFlagsKHR modes = 0;
  SUCCEEDS(vkGetDeviceGroupPresentCapabilitiesKHR(device, &group));
  SUCCEEDS(vkGetDeviceGroupSurfacePresentModesKHR(device, surface, &modes));
  HOLDS(group.presentMask[0] == 1 && !group.presentMask[1]);
  HOLDS(group.modes & modes & VK_DEVICE_GROUP_PRESENT_MODE_LOCAL_BIT_KHR);
}
