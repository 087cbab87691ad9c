/* The instance, and a device with one queue that both copies and presents. */
#include "engine.h"

#define MAX_CANDIDATES 16

VkResult instance_create(VkInstance *instance) {
  const char *extensions[] = {VK_KHR_SURFACE_EXTENSION_NAME, VK_EXT_HEADLESS_SURFACE_EXTENSION_NAME};
  VkApplicationInfo application = {
      .sType = VK_STRUCTURE_TYPE_APPLICATION_INFO,
      .pApplicationName = "engine",
      .apiVersion = VK_API_VERSION_1_1,
  };
  VkInstanceCreateInfo info = {
      .sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
      .pApplicationInfo = &application,
      .enabledExtensionCount = 2,
      .ppEnabledExtensionNames = extensions,
  };
  TRY_CREATE(*instance, vkCreateInstance(&info, NULL, instance));
  return VK_SUCCESS;
}

static VkResult choose_queue_family(Device *device, VkInstance instance, VkSurfaceKHR surface) {
  VkPhysicalDevice candidates[MAX_CANDIDATES];
  uint32_t candidateCount = MAX_CANDIDATES;
  VkResult result = vkEnumeratePhysicalDevices(instance, &candidateCount, candidates);
  if (result < VK_SUCCESS) return result;

  for (uint32_t i = 0; i < candidateCount; i++) {
    VkQueueFamilyProperties families[MAX_CANDIDATES];
    uint32_t familyCount = MAX_CANDIDATES;
    vkGetPhysicalDeviceQueueFamilyProperties(candidates[i], &familyCount, families);
    for (uint32_t family = 0; family < familyCount; family++) {
      VkBool32 canPresent;
      TRY(vkGetPhysicalDeviceSurfaceSupportKHR(candidates[i], family, surface, &canPresent));
      VkQueueFlags canCopy = VK_QUEUE_GRAPHICS_BIT | VK_QUEUE_COMPUTE_BIT | VK_QUEUE_TRANSFER_BIT;
      if (!canPresent || !(families[family].queueFlags & canCopy)) continue;
      device->physical = candidates[i];
      device->queueFamily = family;
      return VK_SUCCESS;
    }
  }
  return VK_ERROR_INITIALIZATION_FAILED;
}

VkResult device_create(Device *device, VkInstance instance, VkSurfaceKHR surface) {
  TRY(choose_queue_family(device, instance, surface));
  const char *extension = VK_KHR_SWAPCHAIN_EXTENSION_NAME;
  float priority = 1;
  VkDeviceQueueCreateInfo queue = {
      .sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
      .queueFamilyIndex = device->queueFamily,
      .queueCount = 1,
      .pQueuePriorities = &priority,
  };
  VkDeviceCreateInfo info = {
      .sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
      .queueCreateInfoCount = 1,
      .pQueueCreateInfos = &queue,
      .enabledExtensionCount = 1,
      .ppEnabledExtensionNames = &extension,
  };
  TRY_CREATE(device->handle, vkCreateDevice(device->physical, &info, NULL, &device->handle));
  vkGetDeviceQueue(device->handle, device->queueFamily, 0, &device->queue);
  return VK_SUCCESS;
}
