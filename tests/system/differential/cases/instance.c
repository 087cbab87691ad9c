// Instances, physical devices, and finding commands by name.
#include "../harness/fixture.h"

#define INSTANCE_RETURNS(name, result, ...) \
  CASE(name, NOTHING) { \
    VkInstanceCreateInfo info = instance_info(); \
    __VA_ARGS__; \
    RETURNS(result, vkCreateInstance(&info, NULL, &instance)); \
    if (result == VK_SUCCESS) OWN(INSTANCE, instance); \
  }
#define BAD_INSTANCE(name, rules, ...) \
  CASE(name, NOTHING) { \
    VkInstanceCreateInfo info = instance_info(); \
    VkApplicationInfo application = *info.pApplicationInfo; \
    info.pApplicationInfo = &application; \
    __VA_ARGS__; \
    REFUSED(rules, vkCreateInstance(&info, NULL, &instance)); \
  }

INSTANCE_RETURNS(instance_without_application_info, VK_SUCCESS, info.pApplicationInfo = NULL)
INSTANCE_RETURNS(instance_for_a_later_version, VK_SUCCESS,
  info.pApplicationInfo = &(VkApplicationInfo){VK_STRUCTURE_TYPE_APPLICATION_INFO, .apiVersion = VK_API_VERSION_1_3})
INSTANCE_RETURNS(instance_with_unknown_layer, VK_ERROR_LAYER_NOT_PRESENT,
  info.enabledLayerCount = 1, info.ppEnabledLayerNames = (const char *[]){"VK_LAYER_absent"})
INSTANCE_RETURNS(instance_with_unknown_extension, VK_ERROR_EXTENSION_NOT_PRESENT,
  info.enabledExtensionCount = 2, info.ppEnabledExtensionNames = (const char *[]){"VK_EXT_debug_utils", "VK_absent"})
INSTANCE_RETURNS(instance_with_device_extension, VK_ERROR_EXTENSION_NOT_PRESENT, info.enabledExtensionCount = 2,
  info.ppEnabledExtensionNames = (const char *[]){"VK_EXT_debug_utils", "VK_KHR_swapchain"})

BAD_INSTANCE(instance_extension_without_dependency, "vkCreateInstance-ppEnabledExtensionNames-01388",
  info.enabledExtensionCount = 2,
  info.ppEnabledExtensionNames = (const char *[]){"VK_EXT_debug_utils", "VK_EXT_headless_surface"})
BAD_INSTANCE(instance_with_wrong_type, "VkInstanceCreateInfo-sType-sType", info.sType = fence_info.sType)
BAD_INSTANCE(instance_with_unknown_flag, "VkInstanceCreateInfo-flags-parameter", info.flags = 1 << 30)
BAD_INSTANCE(application_with_wrong_type, "VkApplicationInfo-sType-sType", application.sType = fence_info.sType)
BAD_INSTANCE(application_below_version_1, "VkApplicationInfo-apiVersion-04010", application.apiVersion = 1)

CASE(instance_version, NOTHING) {
  uint32_t version = 0;
  SUCCEEDS(vkEnumerateInstanceVersion(&version));
  HOLDS(version >= VK_API_VERSION_1_1);
}

CASE(instance_extensions_incomplete, NOTHING) {
  VkExtensionProperties found[3] = {[2].specVersion = 77};
  uint32_t count = 2;
  RETURNS(VK_INCOMPLETE, vkEnumerateInstanceExtensionProperties(NULL, &count, found));
  HOLDS(count == 2 && !strncmp(found[1].extensionName, "VK_", 3) && found[2].specVersion == 77);
}

CASE(extensions_of_unknown_layer, NOTHING) {
  RETURNS(VK_ERROR_LAYER_NOT_PRESENT, vkEnumerateInstanceExtensionProperties("VK_LAYER_absent", &(uint32_t){0}, NULL));
}

CASE(global_commands_by_name, NOTHING) {
  HOLDS(vkGetInstanceProcAddr(NULL, "vkCreateInstance") && vkGetInstanceProcAddr(NULL, "vkGetInstanceProcAddr"));
  HOLDS(!vkGetInstanceProcAddr(NULL, "vkCreateDevice") && !vkGetInstanceProcAddr(NULL, "vkAbsent"));
  SUCCEEDS(INSTANCE_COMMAND(vkEnumerateInstanceVersion)(&(uint32_t){0}));
}

CASE(instance_commands_by_name, INSTANCE) {
  HOLDS(INSTANCE_COMMAND(vkCreateDevice) && INSTANCE_COMMAND(vkQueueSubmit) && INSTANCE_COMMAND(vkQueuePresentKHR));
  HOLDS(!INSTANCE_COMMAND(vkGetPhysicalDeviceDisplayPropertiesKHR));
  HOLDS(!INSTANCE_COMMAND(vkGetPhysicalDeviceFeatures2KHR));
  HOLDS(!vkGetInstanceProcAddr(instance, "vkAbsent"));
}

CASE(global_command_through_an_instance, INSTANCE) { HOLDS(!INSTANCE_COMMAND(vkCreateInstance)); }

CASE(physical_devices_incomplete, INSTANCE) {
  VkPhysicalDevice found = NULL;
  uint32_t count = 0;
  RETURNS(VK_INCOMPLETE, vkEnumeratePhysicalDevices(instance, &count, &found));
  HOLDS(count == 0 && !found);
}

CASE(physical_device_groups, INSTANCE) {
  VkPhysicalDeviceGroupProperties group = {VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_GROUP_PROPERTIES};
  SUCCEEDS(vkEnumeratePhysicalDeviceGroups(instance, &(uint32_t){1}, &group));
  HOLDS(group.physicalDeviceCount == 1 && group.physicalDevices[0] == physical_device && !group.subsetAllocation);
}

CASE(device_extensions_incomplete, INSTANCE) {
  VkExtensionProperties found[2] = {[1].specVersion = 77};
  uint32_t count = 1;
  RETURNS(VK_INCOMPLETE, vkEnumerateDeviceExtensionProperties(physical_device, NULL, &count, found));
  HOLDS(count == 1 && found[0].specVersion && found[1].specVersion == 77);
}

CASE(required_limits_and_features, INSTANCE) {
  VkPhysicalDeviceProperties properties;
  VkPhysicalDeviceFeatures features;
  vkGetPhysicalDeviceProperties(physical_device, &properties);
  vkGetPhysicalDeviceFeatures(physical_device, &features);
  const VkPhysicalDeviceLimits limits = properties.limits;
  HOLDS(properties.apiVersion >= VK_API_VERSION_1_1 && properties.deviceName[0]);
  HOLDS(limits.maxImageDimension2D >= 4096 && limits.maxImageArrayLayers >= 256);
  HOLDS(limits.maxMemoryAllocationCount >= 4096 && limits.discreteQueuePriorities >= 2);
  HOLDS(limits.minMemoryMapAlignment >= 64 && limits.nonCoherentAtomSize && limits.nonCoherentAtomSize <= 256);
  HOLDS(limits.bufferImageGranularity && limits.optimalBufferCopyOffsetAlignment);
  HOLDS(features.robustBufferAccess);
}

CASE(properties_with_a_chain, INSTANCE) {
  VkPhysicalDeviceMaintenance3Properties chained = {VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MAINTENANCE_3_PROPERTIES};
  VkPhysicalDeviceProperties2 properties = {VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2, &chained};
  ACCEPTED(vkGetPhysicalDeviceProperties2(physical_device, &properties));
  HOLDS(properties.pNext == &chained && properties.properties.apiVersion >= VK_API_VERSION_1_1);
  HOLDS(chained.maxMemoryAllocationSize >= 1 << 30);
}

CASE(features_with_a_chain, INSTANCE) {
  VkPhysicalDeviceSwapchainMaintenance1FeaturesEXT maintenance = {
    VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_SWAPCHAIN_MAINTENANCE_1_FEATURES_EXT,
  };
  VkPhysicalDeviceVariablePointersFeatures pointers = {
    VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VARIABLE_POINTERS_FEATURES, &maintenance, 77, 77,
  };
  VkPhysicalDeviceFeatures2 features = {VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2, &pointers};
  ACCEPTED(vkGetPhysicalDeviceFeatures2(physical_device, &features));
  HOLDS(maintenance.swapchainMaintenance1 == VK_TRUE && pointers.pNext == &maintenance);
  HOLDS(pointers.variablePointers <= VK_TRUE);
}

CASE(features_with_wrong_type, INSTANCE) {
  VkPhysicalDeviceFeatures2 features = {0};
  REPORTS("VkPhysicalDeviceFeatures2-sType-sType", vkGetPhysicalDeviceFeatures2(physical_device, &features));
}

CASE(features_2_in_version_1_0, NOTHING) {
  VkInstanceCreateInfo info = instance_info();
  info.pApplicationInfo = NULL;
  open_instance(info);
  VkPhysicalDeviceFeatures2 features = {VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2};
  REPORTS(UNNUMBERED, vkGetPhysicalDeviceFeatures2(physical_device, &features));
}

CASE(properties_into_null, INSTANCE) {
  REPORTS("vkGetPhysicalDeviceProperties-pProperties-parameter", vkGetPhysicalDeviceProperties(physical_device, NULL));
}

CASE(first_queue_family, INSTANCE) {
  VkQueueFamilyProperties2 families[2] = {{VK_STRUCTURE_TYPE_QUEUE_FAMILY_PROPERTIES_2}};
  uint32_t count = 1;
  ACCEPTED(vkGetPhysicalDeviceQueueFamilyProperties2(physical_device, &count, families));
  const VkQueueFamilyProperties first = families[0].queueFamilyProperties;
  HOLDS(count == 1 && first.queueCount && !families[1].queueFamilyProperties.queueCount);
  HOLDS(first.queueFlags & VK_QUEUE_GRAPHICS_BIT && first.minImageTransferGranularity.width == 1);
}

CASE(required_memory_types, INSTANCE) {
  VkPhysicalDeviceMemoryProperties2 properties = {VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MEMORY_PROPERTIES_2};
  ACCEPTED(vkGetPhysicalDeviceMemoryProperties2(physical_device, &properties));
  const VkPhysicalDeviceMemoryProperties memory = properties.memoryProperties;
  bool has_local = false;
  for (uint32_t i = 0; i < memory.memoryTypeCount; i++) {
    has_local |= memory.memoryTypes[i].propertyFlags & VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT &&
                 memory.memoryHeaps[memory.memoryTypes[i].heapIndex].flags & VK_MEMORY_HEAP_DEVICE_LOCAL_BIT;
  }
  HOLDS(has_local && memory_info(1).memoryTypeIndex < memory.memoryTypeCount);
}

CASE(format_features, INSTANCE) {
  const VkFormatFeatureFlags wanted =
    VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BIT | VK_FORMAT_FEATURE_TRANSFER_SRC_BIT | VK_FORMAT_FEATURE_TRANSFER_DST_BIT;
  VkFormatProperties properties;
  vkGetPhysicalDeviceFormatProperties(physical_device, VK_FORMAT_B8G8R8A8_SRGB, &properties);
  HOLDS((properties.optimalTilingFeatures & wanted) == wanted);
  vkGetPhysicalDeviceFormatProperties(physical_device, VK_FORMAT_UNDEFINED, &properties);
  HOLDS(!properties.optimalTilingFeatures && !properties.linearTilingFeatures && !properties.bufferFeatures);
  REPORTS("vkGetPhysicalDeviceFormatProperties-format-parameter",
          vkGetPhysicalDeviceFormatProperties(physical_device, 999, &properties));
}

static VkResult query_image_format(VkFormat format, VkImageUsageFlags usage, VkImageFormatProperties *properties) {
  return vkGetPhysicalDeviceImageFormatProperties(physical_device, format, VK_IMAGE_TYPE_2D, VK_IMAGE_TILING_OPTIMAL,
                                                  usage, 0, properties);
}

CASE(image_format_properties, INSTANCE) {
  const VkFormat format = VK_FORMAT_B8G8R8A8_UNORM;
  VkImageFormatProperties properties;
  SUCCEEDS(query_image_format(format, VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT, &properties));
  HOLDS(properties.maxExtent.width >= 4096 && properties.maxExtent.depth == 1 && properties.sampleCounts & 1);
  HOLDS(properties.maxResourceSize >= 1u << 31);
  RETURNS(VK_ERROR_FORMAT_NOT_SUPPORTED,
          query_image_format(format, VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT, &properties));
  HOLDS(!properties.maxExtent.width && !properties.maxResourceSize);
  REFUSED("vkGetPhysicalDeviceImageFormatProperties-usage-requiredbitmask", query_image_format(format, 0, &properties));
}

CASE(two_instances, SWAPCHAIN) {
  const VkInstance first = instance;
  set_up(SWAPCHAIN);
  prepare_image();
  HOLDS(instance != first);
  SUCCEEDS(present(VK_NULL_HANDLE));
}
