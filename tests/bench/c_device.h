// What the C benchmarks share: a device, a count of validation errors, and a timer.
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <vulkan/vulkan_core.h>

#define CHECK(...) check(#__VA_ARGS__, __VA_ARGS__)
#define LENGTH(array) (sizeof(array) / sizeof *(array))

static VkInstance instance;
static VkDevice device;
static VkQueue queue;
static int report_count;

static void check(const char *call, VkResult result) {
  if (result == VK_SUCCESS) return;
  fprintf(stderr, "%s returned %d\n", call, result);
  exit(1);
}

static VkBool32 count_report(VkDebugUtilsMessageSeverityFlagBitsEXT severity, VkDebugUtilsMessageTypeFlagsEXT types,
                             const VkDebugUtilsMessengerCallbackDataEXT *data, void *user) {
  report_count++;
  return VK_TRUE;
}

static void create_instance(void) {
  const char *const extensions[] = {"VK_KHR_surface", "VK_EXT_headless_surface", "VK_EXT_debug_utils"};
  const VkApplicationInfo application = {VK_STRUCTURE_TYPE_APPLICATION_INFO, .apiVersion = VK_API_VERSION_1_1};
  const VkInstanceCreateInfo info = {
    VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO, .pApplicationInfo = &application,
    .enabledExtensionCount = LENGTH(extensions), .ppEnabledExtensionNames = extensions,
  };
  CHECK(vkCreateInstance(&info, NULL, &instance));
  const VkDebugUtilsMessengerCreateInfoEXT messenger = {
    VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT,
    .messageSeverity = VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT,
    .messageType = VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT,
    .pfnUserCallback = count_report,
  };
  const PFN_vkCreateDebugUtilsMessengerEXT create_messenger =
    (PFN_vkCreateDebugUtilsMessengerEXT)vkGetInstanceProcAddr(instance, "vkCreateDebugUtilsMessengerEXT");
  CHECK(create_messenger(instance, &messenger, NULL, &(VkDebugUtilsMessengerEXT){0}));
}

static void create_device(void) {
  VkPhysicalDevice physical_device;
  CHECK(vkEnumeratePhysicalDevices(instance, &(uint32_t){1}, &physical_device));
  const VkDeviceQueueCreateInfo queues = {
    VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO, .queueCount = 1, .pQueuePriorities = &(float){1},
  };
  const VkDeviceCreateInfo info = {
    VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO, .queueCreateInfoCount = 1, .pQueueCreateInfos = &queues,
    .enabledExtensionCount = 1, .ppEnabledExtensionNames = (const char *[]){"VK_KHR_swapchain"},
  };
  CHECK(vkCreateDevice(physical_device, &info, NULL, &device));
  vkGetDeviceQueue(device, 0, 0, &queue);
}

// Breaks one rule, and returns the reports so far: 1 shows that validation was on and had found nothing else.
int count_reports(void) {
  vkResetFences(device, 0, &(VkFence){0});
  return report_count;
}

static double ns_per_repeat(void (*work)(int), int repeats) {
  struct timespec start, end;
  work(repeats / 4);
  clock_gettime(CLOCK_MONOTONIC, &start);
  work(repeats);
  clock_gettime(CLOCK_MONOTONIC, &end);
  return ((end.tv_sec - start.tv_sec) * 1e9 + (end.tv_nsec - start.tv_nsec)) / repeats;
}
