// Plays a script of swapchain and synchronisation calls, one step for each argument, such as "acquire 0 1 -1".
// It stops after the first step that reports errors, and prints that step's number and their ids; or else "clean".
// Objects are named by small numbers, and -1 is none. scripts.ts has a function for each step.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <vulkan/vulkan_core.h>

#define COUNT 8
#define MAX_IMAGES 16
// As a semaphore's number: the one that belongs to the oldest held image of window 0, or with 1 added of window 1.
#define OF_IMAGE 100
#define INFO(Type, NAME, ...) (&(Type){VK_STRUCTURE_TYPE_##NAME, __VA_ARGS__})
#define COMMAND(name) ((PFN_##name)vkGetDeviceProcAddr(device, #name))
#define EVERY_STAGE VK_PIPELINE_STAGE_ALL_COMMANDS_BIT

typedef struct {
  VkSwapchainKHR handle;
  VkImage images[MAX_IMAGES];
  VkSemaphore semaphores[MAX_IMAGES];
} Chain;

typedef struct {
  VkSurfaceKHR surface;
  Chain chain, old;
  uint32_t held[MAX_IMAGES], held_count;
} Window;

static VkInstance instance;
static VkPhysicalDevice physical;
static VkDevice device;
static VkQueue queues[2];
static VkCommandPool pool;
static VkCommandBuffer commands[COUNT];
static VkFence fences[COUNT];
static VkSemaphore semaphores[COUNT], timeline;
static VkBuffer buffers[COUNT];
static VkDeviceMemory memory;
static Window windows[2];
static char errors[4096];

static VkBool32 hear(VkDebugUtilsMessageSeverityFlagBitsEXT severity, VkDebugUtilsMessageTypeFlagsEXT types,
                     const VkDebugUtilsMessengerCallbackDataEXT *data, void *user) {
  fprintf(stderr, "%s\n", data->pMessage);
  if (!strstr(errors, data->pMessageIdName)) strcat(strcat(errors, " "), data->pMessageIdName);
  // The layer then skips the call, which a real driver might not survive.
  return VK_TRUE;
}

static VkSemaphore new_semaphore(const void *next) {
  VkSemaphore made;
  vkCreateSemaphore(device, INFO(VkSemaphoreCreateInfo, SEMAPHORE_CREATE_INFO, next), NULL, &made);
  return made;
}

static void new_fence(int at) { vkCreateFence(device, INFO(VkFenceCreateInfo, FENCE_CREATE_INFO), NULL, &fences[at]); }

static void new_buffer(int at) {
  vkCreateBuffer(device, INFO(VkBufferCreateInfo, BUFFER_CREATE_INFO, .size = 16, .usage = 2), NULL, &buffers[at]);
  vkBindBufferMemory(device, buffers[at], memory, 1024 * at);
}

static void new_commands(int at) {
  vkAllocateCommandBuffers(device, INFO(VkCommandBufferAllocateInfo, COMMAND_BUFFER_ALLOCATE_INFO, .commandPool = pool,
                                        .commandBufferCount = 1), &commands[at]);
}

static void new_swapchain(Window *window) {
  VkSurfaceCapabilitiesKHR capabilities;
  vkGetPhysicalDeviceSurfaceCapabilitiesKHR(physical, window->surface, &capabilities);
  window->old = window->chain;
  window->held_count = 0;
  Chain *chain = &window->chain;
  vkCreateSwapchainKHR(device, INFO(VkSwapchainCreateInfoKHR, SWAPCHAIN_CREATE_INFO_KHR, .surface = window->surface,
                                    .minImageCount = capabilities.minImageCount + 1,
                                    .imageFormat = VK_FORMAT_B8G8R8A8_UNORM, .imageExtent = {16, 16},
                                    .imageArrayLayers = 1, .imageUsage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT,
                                    .preTransform = 1, .compositeAlpha = 1, .presentMode = VK_PRESENT_MODE_FIFO_KHR,
                                    .oldSwapchain = window->old.handle), NULL, &chain->handle);
  uint32_t count;
  vkGetSwapchainImagesKHR(device, chain->handle, &count, NULL);
  vkGetSwapchainImagesKHR(device, chain->handle, &count, chain->images);
  for (int i = 0; i < MAX_IMAGES; i++) chain->semaphores[i] = new_semaphore(NULL);
}

// `options` may name "maintenance", "present_wait" and "two_queues".
static void open_device(const char *options) {
  const char *extensions[4] = {"VK_KHR_swapchain"};
  uint32_t count = 1;
  VkPhysicalDeviceVulkan13Features newer = {VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_3_FEATURES, .synchronization2 = 1};
  VkPhysicalDeviceVulkan12Features older = {VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_2_FEATURES, &newer,
                                            .timelineSemaphore = 1};
  VkPhysicalDeviceSwapchainMaintenance1FeaturesEXT maintenance = {
    VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_SWAPCHAIN_MAINTENANCE_1_FEATURES_EXT, NULL, 1};
  VkPhysicalDevicePresentIdFeaturesKHR id = {VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PRESENT_ID_FEATURES_KHR, NULL, 1};
  VkPhysicalDevicePresentWaitFeaturesKHR wait = {VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PRESENT_WAIT_FEATURES_KHR, &id, 1};
  if (strstr(options, "maintenance")) {
    extensions[count++] = "VK_EXT_swapchain_maintenance1";
    newer.pNext = &maintenance;
  } else if (strstr(options, "present_wait")) {
    extensions[count++] = "VK_KHR_present_id";
    extensions[count++] = "VK_KHR_present_wait";
    newer.pNext = &wait;
  }
  const uint32_t queue_count = strstr(options, "two_queues") ? 2 : 1;
  const VkDeviceQueueCreateInfo *queue = INFO(VkDeviceQueueCreateInfo, DEVICE_QUEUE_CREATE_INFO, .queueCount = queue_count,
                                              .pQueuePriorities = (float[]){1, 1});
  vkCreateDevice(physical, INFO(VkDeviceCreateInfo, DEVICE_CREATE_INFO, &older, 0, 1, queue, 0, NULL, count, extensions),
                 NULL, &device);
  for (uint32_t i = 0; i < queue_count; i++) vkGetDeviceQueue(device, 0, i, &queues[i]);
}

static void set_up(const char *options) {
  const char *extensions[] = {"VK_KHR_surface", "VK_EXT_headless_surface", "VK_EXT_debug_utils",
                              "VK_KHR_get_surface_capabilities2", "VK_EXT_surface_maintenance1"};
  const VkApplicationInfo *application = INFO(VkApplicationInfo, APPLICATION_INFO, .apiVersion = VK_API_VERSION_1_3);
  vkCreateInstance(INFO(VkInstanceCreateInfo, INSTANCE_CREATE_INFO, NULL, 0, application, 0, NULL, 5, extensions), NULL,
                   &instance);
  VkDebugUtilsMessengerEXT messenger;
  ((PFN_vkCreateDebugUtilsMessengerEXT)vkGetInstanceProcAddr(instance, "vkCreateDebugUtilsMessengerEXT"))(
    instance, INFO(VkDebugUtilsMessengerCreateInfoEXT, DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT, NULL, 0,
                   VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT, VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT, hear),
    NULL, &messenger);
  vkEnumeratePhysicalDevices(instance, &(uint32_t){1}, &physical);
  open_device(options);
  vkCreateCommandPool(device, INFO(VkCommandPoolCreateInfo, COMMAND_POOL_CREATE_INFO,
                                   .flags = VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT), NULL, &pool);
  vkAllocateMemory(device, INFO(VkMemoryAllocateInfo, MEMORY_ALLOCATE_INFO, NULL, 1024 * COUNT), NULL, &memory);
  timeline = new_semaphore(INFO(VkSemaphoreTypeCreateInfo, SEMAPHORE_TYPE_CREATE_INFO, NULL, VK_SEMAPHORE_TYPE_TIMELINE));
  for (int i = 0; i < COUNT; i++) {
    new_commands(i);
    new_fence(i);
    new_buffer(i);
    semaphores[i] = new_semaphore(NULL);
  }
  for (int i = 0; i < 2; i++) {
    ((PFN_vkCreateHeadlessSurfaceEXT)vkGetInstanceProcAddr(instance, "vkCreateHeadlessSurfaceEXT"))(
      instance, INFO(VkHeadlessSurfaceCreateInfoEXT, HEADLESS_SURFACE_CREATE_INFO_EXT), NULL, &windows[i].surface);
    new_swapchain(&windows[i]);
  }
}

static VkFence fence_at(int at) { return at < 0 ? VK_NULL_HANDLE : fences[at]; }

// COUNT is the timeline.
static VkSemaphore semaphore_at(int at) {
  if (at >= OF_IMAGE) return windows[at - OF_IMAGE].chain.semaphores[windows[at - OF_IMAGE].held[0]];
  return at < 0 ? VK_NULL_HANDLE : at == COUNT ? timeline : semaphores[at];
}

static void let_go(Window *window) { memmove(window->held, window->held + 1, --window->held_count * sizeof(uint32_t)); }

static void record(VkCommandBuffer recorder, int window, int buffer) {
  if (vkBeginCommandBuffer(recorder, INFO(VkCommandBufferBeginInfo, COMMAND_BUFFER_BEGIN_INFO))) return;
  const Window *drawn = &windows[window > 0];
  const VkImageMemoryBarrier *image =
    INFO(VkImageMemoryBarrier, IMAGE_MEMORY_BARRIER, .newLayout = VK_IMAGE_LAYOUT_PRESENT_SRC_KHR,
         .image = drawn->chain.images[drawn->held[0]], .subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1});
  const VkBufferMemoryBarrier *data =
    INFO(VkBufferMemoryBarrier, BUFFER_MEMORY_BARRIER, .buffer = buffers[buffer < 0 ? 0 : buffer], .size = 16);
  vkCmdPipelineBarrier(recorder, EVERY_STAGE, EVERY_STAGE, 0, 0, NULL, buffer >= 0, data, window >= 0, image);
  vkEndCommandBuffer(recorder);
}

// The numbers are a queue, commands, a wait, a signal, a fence, and the timeline's values to wait for and to signal.
static void submit(const int *n, int is_second_form) {
  VkSemaphore sides[2][2];
  uint64_t values[2][2] = {0};
  VkSemaphoreSubmitInfo infos[2][2];
  uint32_t counts[2] = {0};
  for (int side = 0; side < 2; side++) {
    if (n[2 + side] >= 0) sides[side][counts[side]++] = semaphore_at(n[2 + side]);
    if (n[5 + side] >= 0) values[side][counts[side]] = n[5 + side], sides[side][counts[side]++] = timeline;
    for (uint32_t i = 0; i < counts[side]; i++) {
      infos[side][i] = *INFO(VkSemaphoreSubmitInfo, SEMAPHORE_SUBMIT_INFO, NULL, sides[side][i], values[side][i], EVERY_STAGE);
    }
  }
  const VkCommandBuffer work = commands[n[1] < 0 ? 0 : n[1]];
  if (is_second_form) {
    const VkCommandBufferSubmitInfo *info = INFO(VkCommandBufferSubmitInfo, COMMAND_BUFFER_SUBMIT_INFO, NULL, work);
    vkQueueSubmit2(queues[n[0]], 1, INFO(VkSubmitInfo2, SUBMIT_INFO_2, NULL, 0, counts[0], infos[0], n[1] >= 0, info,
                                         counts[1], infos[1]), fence_at(n[4]));
    return;
  }
  const void *next = INFO(VkTimelineSemaphoreSubmitInfo, TIMELINE_SEMAPHORE_SUBMIT_INFO, NULL, counts[0], values[0],
                          counts[1], values[1]);
  vkQueueSubmit(queues[n[0]], 1, INFO(VkSubmitInfo, SUBMIT_INFO, next, counts[0], sides[0],
                                      (VkPipelineStageFlags[]){EVERY_STAGE, EVERY_STAGE}, n[1] >= 0, &work, counts[1],
                                      sides[1]), fence_at(n[4]));
}

// The numbers are a queue, a window or 2 for both, a wait, a fence and a present id.
static void present(const int *n) {
  const VkSemaphore wait = semaphore_at(n[2]);
  const VkFence fence = fence_at(n[3]);
  const uint64_t id = n[4];
  const void *with_fence = INFO(VkSwapchainPresentFenceInfoEXT, SWAPCHAIN_PRESENT_FENCE_INFO_EXT, NULL, 1, &fence);
  const void *with_id = INFO(VkPresentIdKHR, PRESENT_ID_KHR, NULL, 1, &id);
  const int first = n[1] == 1, count = n[1] == 2 ? 2 : 1;
  const VkSwapchainKHR chains[] = {windows[0].chain.handle, windows[1].chain.handle};
  const uint32_t indices[] = {windows[0].held[0], windows[1].held[0]};
  vkQueuePresentKHR(queues[n[0]], INFO(VkPresentInfoKHR, PRESENT_INFO_KHR, fence ? with_fence : n[4] > 0 ? with_id : NULL,
                                       !!wait, &wait, count, chains + first, indices + first));
  for (int i = first; i < first + count; i++) let_go(&windows[i]);
}

static void play(const char *step) {
  char name[32];
  int n[7];
  sscanf(step, "%31s %d %d %d %d %d %d %d", name, n, n + 1, n + 2, n + 3, n + 4, n + 5, n + 6);
  Window *window = &windows[n[0] == 1];
  uint64_t value = n[0];
#define STEP(word) else if (!strcmp(name, word))
  if (!strcmp(name, "sleep")) usleep(1000 * n[0]);
  STEP("acquire") vkAcquireNextImageKHR(device, window->chain.handle, UINT64_MAX, semaphore_at(n[1]), fence_at(n[2]),
                                        &window->held[window->held_count++]);
  STEP("release") {
    COMMAND(vkReleaseSwapchainImagesEXT)(device, INFO(VkReleaseSwapchainImagesInfoEXT, RELEASE_SWAPCHAIN_IMAGES_INFO_EXT,
                                                      NULL, window->chain.handle, 1, window->held));
    let_go(window);
  }
  STEP("record") record(commands[n[0]], n[1], n[2]);
  STEP("submit") submit(n, 0);
  STEP("submit2") submit(n, 1);
  STEP("present") present(n);
  STEP("wait") vkWaitForFences(device, 1, &fences[n[0]], VK_TRUE, UINT64_MAX);
  STEP("wait_any") vkWaitForFences(device, 2, &fences[n[0]], VK_FALSE, UINT64_MAX);
  STEP("poll") while (vkGetFenceStatus(device, fences[n[0]]) == VK_NOT_READY) continue;
  STEP("reset") vkResetFences(device, 1, &fences[n[0]]);
  STEP("wait_value") vkWaitSemaphores(device, INFO(VkSemaphoreWaitInfo, SEMAPHORE_WAIT_INFO, NULL, 0, 1, &timeline, &value),
                                      UINT64_MAX);
  STEP("poll_value") for (value = 0; value < (uint64_t)n[0];) vkGetSemaphoreCounterValue(device, timeline, &value);
  STEP("signal_value") vkSignalSemaphore(device, INFO(VkSemaphoreSignalInfo, SEMAPHORE_SIGNAL_INFO, NULL, timeline, value));
  STEP("wait_present") COMMAND(vkWaitForPresentKHR)(device, window->chain.handle, n[1], UINT64_MAX);
  STEP("idle") n[0] < 0 ? vkDeviceWaitIdle(device) : vkQueueWaitIdle(queues[n[0]]);
  STEP("recreate") new_swapchain(window);
  STEP("destroy_old") {
    vkDestroySwapchainKHR(device, window->old.handle, NULL);
    for (int i = 0; i < MAX_IMAGES && !*errors; i++) vkDestroySemaphore(device, window->old.semaphores[i], NULL);
  }
  STEP("renew_fence") vkDestroyFence(device, fences[n[0]], NULL), new_fence(n[0]);
  STEP("renew_semaphore") vkDestroySemaphore(device, semaphores[n[0]], NULL), semaphores[n[0]] = new_semaphore(NULL);
  STEP("renew_buffer") vkDestroyBuffer(device, buffers[n[0]], NULL), new_buffer(n[0]);
  STEP("renew_commands") vkFreeCommandBuffers(device, pool, 1, &commands[n[0]]), new_commands(n[0]);
  STEP("reset_commands") vkResetCommandBuffer(commands[n[0]], 0);
  STEP("reset_pool") vkResetCommandPool(device, pool, 0);
  else abort();
}

int main(int count, char **steps) {
  set_up(steps[1]);
  int at = 2;
  while (at < count && !*errors) play(steps[at++]);
  if (*errors) printf("%d%s\n", at - 3, errors);
  else puts("clean");
  fflush(stdout);
  _Exit(0);
}
