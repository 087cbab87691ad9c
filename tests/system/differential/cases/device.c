// Devices, queues, and the debug utilities.
#include "../harness/fixture.h"

#define DEVICE_CASE(name, step, expected, ...) \
  CASE(name, INSTANCE) { \
    VkDeviceQueueCreateInfo queues[] = {queue_info(), queue_info()}; \
    VkDeviceCreateInfo info = device_info(); \
    info.pQueueCreateInfos = queues; \
    __VA_ARGS__; \
    step(expected, vkCreateDevice(physical_device, &info, NULL, &device)); \
  }
#define BAD_DEVICE(name, rules, ...) DEVICE_CASE(name, REFUSED, rules, __VA_ARGS__)

static uint32_t first_family_size(void) {
  VkQueueFamilyProperties family;
  vkGetPhysicalDeviceQueueFamilyProperties(physical_device, &(uint32_t){1}, &family);
  return family.queueCount;
}

BAD_DEVICE(device_with_wrong_type, "VkDeviceCreateInfo-sType-sType", info.sType = 0)
BAD_DEVICE(device_with_flags, "VkDeviceCreateInfo-flags-zerobitmask", info.flags = 1)
BAD_DEVICE(device_without_queues, "VkDeviceCreateInfo-None-10778", info.queueCreateInfoCount = 0)
BAD_DEVICE(device_with_unknown_family, "VkDeviceQueueCreateInfo-queueFamilyIndex-00381",
  queues[0].queueFamilyIndex = family_count)
BAD_DEVICE(device_with_a_family_twice,
  "VkDeviceCreateInfo-pQueueCreateInfos-06755 VkDeviceCreateInfo-queueFamilyIndex-02802",
  info.queueCreateInfoCount = 2, queues[0].queueCount = first_family_size())
BAD_DEVICE(device_with_too_many_queues, "VkDeviceQueueCreateInfo-queueCount-00382",
  queues[0].queueCount = first_family_size() + 1)
BAD_DEVICE(device_with_zero_queues, "VkDeviceQueueCreateInfo-queueCount-arraylength", queues[0].queueCount = 0)
BAD_DEVICE(queue_priority_above_one, "VkDeviceQueueCreateInfo-pQueuePriorities-00383",
  queues[0].pQueuePriorities = &(float){1.01f})
BAD_DEVICE(queue_priority_below_zero, "VkDeviceQueueCreateInfo-pQueuePriorities-00383",
  queues[0].pQueuePriorities = &(float){-0.01f})
BAD_DEVICE(queue_without_priorities, "VkDeviceQueueCreateInfo-pQueuePriorities-parameter",
  queues[0].pQueuePriorities = NULL)
BAD_DEVICE(device_with_features_twice, "VkDeviceCreateInfo-pNext-00373",
  info.pNext = &(VkPhysicalDeviceFeatures2){VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2},
  info.pEnabledFeatures = &(VkPhysicalDeviceFeatures){0})
BAD_DEVICE(device_extension_without_dependency, "vkCreateDevice-ppEnabledExtensionNames-01387",
  info.enabledExtensionCount--, info.ppEnabledExtensionNames++)
BAD_DEVICE(device_with_foreign_struct, "VkDeviceCreateInfo-pNext-pNext", info.pNext = &fence_info)

DEVICE_CASE(device_with_unknown_extension, RETURNS, VK_ERROR_EXTENSION_NOT_PRESENT,
  info.pNext = NULL, info.enabledExtensionCount = 1, info.ppEnabledExtensionNames = (const char *[]){"VK_absent"})
DEVICE_CASE(device_with_absent_feature, RETURNS, VK_ERROR_FEATURE_NOT_PRESENT,
  info.pEnabledFeatures = &(VkPhysicalDeviceFeatures){.sparseBinding = VK_TRUE})

CASE(device_extension_without_instance_dependency, NOTHING) {
  VkInstanceCreateInfo without_maintenance = instance_info();
  without_maintenance.enabledExtensionCount--;
  open_instance(without_maintenance);
  const VkDeviceCreateInfo info = device_info();
  REFUSED("vkCreateDevice-ppEnabledExtensionNames-01387", vkCreateDevice(physical_device, &info, NULL, &device));
}

CASE(device_with_every_reported_feature, INSTANCE) {
  VkPhysicalDeviceFeatures2 features = {VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2};
  vkGetPhysicalDeviceFeatures2(physical_device, &features);
  VkDeviceCreateInfo info = device_info();
  info.pNext = &features;
  ACCEPTED(open_device(info));
}

CASE(queue_is_the_same_each_time, DEVICE) {
  VkQueue again = NULL;
  ACCEPTED(vkGetDeviceQueue2(device, &(VkDeviceQueueInfo2){VK_STRUCTURE_TYPE_DEVICE_QUEUE_INFO_2}, &again));
  HOLDS(again == queue);
  SUCCEEDS(vkQueueWaitIdle(queue));
}

CASE(queue_of_unrequested_family, DEVICE) {
  REPORTS("vkGetDeviceQueue-queueFamilyIndex-00384", vkGetDeviceQueue(device, 1, 0, &(VkQueue){0}));
}

CASE(queue_past_the_count, DEVICE) {
  REPORTS("vkGetDeviceQueue-queueIndex-00385", vkGetDeviceQueue(device, 0, 1, &(VkQueue){0}));
}

CASE(device_commands_by_name, DEVICE) {
  SUCCEEDS(DEVICE_COMMAND(vkDeviceWaitIdle)(device));
  HOLDS(DEVICE_COMMAND(vkAcquireNextImage2KHR) && DEVICE_COMMAND(vkGetDeviceProcAddr));
  HOLDS(!DEVICE_COMMAND(vkGetSwapchainStatusKHR) && !vkGetDeviceProcAddr(device, "vkAbsent"));
  HOLDS(!DEVICE_COMMAND(vkEnumeratePhysicalDevices) && !DEVICE_COMMAND(vkDestroySurfaceKHR));
}

CASE(device_without_the_swapchain_extension, INSTANCE) {
  VkDeviceCreateInfo info = device_info();
  info.pNext = NULL;
  info.enabledExtensionCount = 0;
  open_device(info);
  HOLDS(!DEVICE_COMMAND(vkCreateSwapchainKHR) && !DEVICE_COMMAND(vkAcquireNextImage2KHR));
}

static VkResult name_object(VkObjectType type, uint64_t handle) {
  const VkDebugUtilsObjectNameInfoEXT info = {
    VK_STRUCTURE_TYPE_DEBUG_UTILS_OBJECT_NAME_INFO_EXT, NULL, type, handle, "frame fence",
  };
  return INSTANCE_COMMAND(vkSetDebugUtilsObjectNameEXT)(device, &info);
}

CASE(name_for_null, DEVICE) {
  REFUSED("vkSetDebugUtilsObjectNameEXT-pNameInfo-02588", name_object(VK_OBJECT_TYPE_FENCE, 0));
}

CASE(name_for_unknown_type, DEVICE) {
  REFUSED("vkSetDebugUtilsObjectNameEXT-pNameInfo-02587", name_object(VK_OBJECT_TYPE_UNKNOWN, (uint64_t)new_fence(0)));
}

CASE(name_for_another_type, DEVICE) {
  REFUSED("VkDebugUtilsObjectNameInfoEXT-objectType-02590", name_object(VK_OBJECT_TYPE_BUFFER, (uint64_t)new_fence(0)));
}

typedef struct {
  int count;
  bool has_name;
} Heard;

static VkBool32 listen(VkDebugUtilsMessageSeverityFlagBitsEXT severity, VkDebugUtilsMessageTypeFlagsEXT types,
                       const VkDebugUtilsMessengerCallbackDataEXT *data, void *user) {
  Heard *heard = user;
  heard->count++;
  for (uint32_t i = 0; i < data->objectCount; i++) {
    heard->has_name |= data->pObjects[i].pObjectName && !strcmp(data->pObjects[i].pObjectName, "frame fence");
  }
  return VK_FALSE;
}

static Heard *add_listener(VkDebugUtilsMessageSeverityFlagsEXT severity) {
  static Heard heard;
  VkDebugUtilsMessengerCreateInfoEXT info = messenger_info;
  info.messageSeverity = severity;
  info.pfnUserCallback = listen;
  info.pUserData = &heard;
  VkDebugUtilsMessengerEXT messenger;
  MUST(INSTANCE_COMMAND(vkCreateDebugUtilsMessengerEXT)(instance, &info, NULL, &messenger));
  OWN(DEBUG_UTILS_MESSENGER_EXT, messenger);
  return &heard;
}

CASE(second_messenger_hears_the_object_name, DEVICE) {
  const Heard *heard = add_listener(VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT);
  const VkFence fence = new_fence(VK_FENCE_CREATE_SIGNALED_BIT);
  SUCCEEDS(name_object(VK_OBJECT_TYPE_FENCE, (uint64_t)fence));
  REFUSED("vkQueueSubmit-fence-00063", vkQueueSubmit(queue, 0, NULL, fence));
  HOLDS(heard->count == 1);
  HOLDS(heard->has_name);
}

CASE(own_messages_are_filtered, INSTANCE) {
  const VkDebugUtilsMessageSeverityFlagBitsEXT warning = VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT;
  const Heard *heard = add_listener(warning);
  const VkDebugUtilsMessengerCallbackDataEXT data = {
    VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CALLBACK_DATA_EXT, .pMessageIdName = "own", .pMessage = "hello",
  };
  const PFN_vkSubmitDebugUtilsMessageEXT submit = INSTANCE_COMMAND(vkSubmitDebugUtilsMessageEXT);
  ACCEPTED(submit(instance, warning, VK_DEBUG_UTILS_MESSAGE_TYPE_GENERAL_BIT_EXT, &data));
  ACCEPTED(submit(instance, VK_DEBUG_UTILS_MESSAGE_SEVERITY_INFO_BIT_EXT, messenger_info.messageType, &data));
  HOLDS(heard->count == 0);
  ACCEPTED(submit(instance, warning, messenger_info.messageType, &data));
  HOLDS(heard->count == 1);
}
