// Puts a swapchain through resizes and races, and prints one line for each thing seen: its name, a tab and its value.
// No value depends on how long anything takes. The argument is the window system, "x11" or "wayland".
#include "window.h"
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MOST 64
#define MUST(call) ((call) == VK_SUCCESS ? (void)0 : (fprintf(stderr, "%s failed\n", #call), exit(1)))
#define SEE(name, ...) (printf("%s\t", name), printf(__VA_ARGS__), printf("\n"))

static VkPhysicalDevice gpu;
static VkDevice device;
static VkQueue queue;
static VkSurfaceKHR surface;
static VkCommandBuffer commands;
static VkFence fence;
static VkSwapchainKHR swapchain;

static const char *nameOf(VkResult result) {
  switch (result) {
    case VK_SUCCESS: return "success";
    case VK_SUBOPTIMAL_KHR: return "suboptimal";
    case VK_NOT_READY: return "not-ready";
    case VK_TIMEOUT: return "timeout";
    case VK_ERROR_OUT_OF_DATE_KHR: return "out-of-date";
    case VK_ERROR_SURFACE_LOST_KHR: return "surface-lost";
    case VK_ERROR_NATIVE_WINDOW_IN_USE_KHR: return "window-in-use";
    default: return "another result";
  }
}

static void setUp(void) {
  const char *extensions[] = {"VK_KHR_surface", SURFACE_EXTENSION, "VK_KHR_swapchain"};
  VkInstanceCreateInfo instanceInfo = {VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO, .enabledExtensionCount = 2,
                                       .ppEnabledExtensionNames = extensions};
  VkInstance instance;
  MUST(vkCreateInstance(&instanceInfo, NULL, &instance));
  MUST(vkEnumeratePhysicalDevices(instance, &(uint32_t){1}, &gpu));
  surface = openWindow(instance);
  VkDeviceQueueCreateInfo queueInfo = {VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO, .queueCount = 1,
                                       .pQueuePriorities = &(float){1}};
  VkDeviceCreateInfo deviceInfo = {VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO, .queueCreateInfoCount = 1,
                                   .pQueueCreateInfos = &queueInfo, .enabledExtensionCount = 1,
                                   .ppEnabledExtensionNames = extensions + 2};
  MUST(vkCreateDevice(gpu, &deviceInfo, NULL, &device));
  vkGetDeviceQueue(device, 0, 0, &queue);
  VkCommandPoolCreateInfo poolInfo = {VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO,
                                      .flags = VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT};
  VkCommandBufferAllocateInfo allocation = {VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO, .commandBufferCount = 1};
  MUST(vkCreateCommandPool(device, &poolInfo, NULL, &allocation.commandPool));
  MUST(vkAllocateCommandBuffers(device, &allocation, &commands));
  MUST(vkCreateFence(device, &(VkFenceCreateInfo){VK_STRUCTURE_TYPE_FENCE_CREATE_INFO}, NULL, &fence));
}

static VkSurfaceCapabilitiesKHR capabilities(void) {
  VkSurfaceCapabilitiesKHR found;
  MUST(vkGetPhysicalDeviceSurfaceCapabilitiesKHR(gpu, surface, &found));
  return found;
}

static void seeExtents(const char *name) {
  VkSurfaceCapabilitiesKHR c = capabilities();
  SEE(name, "%ux%u, from %ux%u to %ux%u", c.currentExtent.width, c.currentExtent.height, c.minImageExtent.width,
      c.minImageExtent.height, c.maxImageExtent.width, c.maxImageExtent.height);
}

// A FIFO swapchain of the fewest images, after a query of the capabilities.
static VkSwapchainCreateInfoKHR request(VkExtent2D extent) {
  return (VkSwapchainCreateInfoKHR){
      VK_STRUCTURE_TYPE_SWAPCHAIN_CREATE_INFO_KHR, .surface = surface, .minImageCount = capabilities().minImageCount,
      .imageFormat = VK_FORMAT_B8G8R8A8_UNORM, .imageExtent = extent, .imageArrayLayers = 1,
      .imageUsage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT, .preTransform = VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR,
      .compositeAlpha = VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR, .presentMode = VK_PRESENT_MODE_FIFO_KHR,
      .oldSwapchain = swapchain};
}

static void recreate(VkSwapchainCreateInfoKHR info) {
  MUST(vkDeviceWaitIdle(device));
  MUST(vkCreateSwapchainKHR(device, &info, NULL, &swapchain));
  vkDestroySwapchainKHR(device, info.oldSwapchain, NULL);
}

static void startSmall(void) {
  setLarge(false);
  recreate(request(SMALL));
}

static uint32_t countImages(void) {
  uint32_t count;
  MUST(vkGetSwapchainImagesKHR(device, swapchain, &count, NULL));
  return count;
}

static VkResult acquire(uint64_t timeout, uint32_t *index) {
  VkResult result = vkAcquireNextImageKHR(device, swapchain, timeout, VK_NULL_HANDLE, fence, index);
  if (result != VK_SUCCESS && result != VK_SUBOPTIMAL_KHR) return result;
  MUST(vkWaitForFences(device, 1, &fence, VK_TRUE, UINT64_MAX));
  MUST(vkResetFences(device, 1, &fence));
  return result;
}

static VkResult present(VkSwapchainKHR owner, uint32_t index) {
  VkImage images[MOST];
  MUST(vkGetSwapchainImagesKHR(device, owner, &(uint32_t){MOST}, images));
  VkImageMemoryBarrier barrier = {VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER, .newLayout = VK_IMAGE_LAYOUT_PRESENT_SRC_KHR,
                                  .image = images[index], .subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1}};
  MUST(vkBeginCommandBuffer(commands, &(VkCommandBufferBeginInfo){VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO}));
  VkPipelineStageFlags stages = VK_PIPELINE_STAGE_ALL_COMMANDS_BIT;
  vkCmdPipelineBarrier(commands, stages, stages, 0, 0, NULL, 0, NULL, 1, &barrier);
  MUST(vkEndCommandBuffer(commands));
  VkSubmitInfo work = {VK_STRUCTURE_TYPE_SUBMIT_INFO, .commandBufferCount = 1, .pCommandBuffers = &commands};
  MUST(vkQueueSubmit(queue, 1, &work, VK_NULL_HANDLE));
  MUST(vkQueueWaitIdle(queue));
  beforePresent();
  VkPresentInfoKHR info = {VK_STRUCTURE_TYPE_PRESENT_INFO_KHR, .swapchainCount = 1, .pSwapchains = &owner,
                           .pImageIndices = &index};
  return vkQueuePresentKHR(queue, &info);
}

// Draws three frames, and prints what their acquires and their presents return.
static void seeFrames(const char *name) {
  const char *acquires[3], *presents[3];
  for (int i = 0; i < 3; i++) {
    uint32_t index;
    VkResult result = acquire(UINT64_MAX, &index);
    acquires[i] = nameOf(result);
    presents[i] = result < 0 ? "none" : nameOf(present(swapchain, index));
  }
  printf("%s: ", name), SEE("acquires", "%s %s %s", acquires[0], acquires[1], acquires[2]);
  printf("%s: ", name), SEE("presents", "%s %s %s", presents[0], presents[1], presents[2]);
}

static void probeQueries(void) {
  VkBool32 isSupported;
  MUST(vkGetPhysicalDeviceSurfaceSupportKHR(gpu, 0, surface, &isSupported));
  SEE("graphics queue presents", "%u", isSupported);
  VkSurfaceCapabilitiesKHR c = capabilities();
  SEE("image counts", "%u to %u", c.minImageCount, c.maxImageCount);
  seeExtents("extents");
  SEE("layers", "%u", c.maxImageArrayLayers);
  SEE("transforms", "%#x of %#x", c.currentTransform, c.supportedTransforms);
  SEE("alpha", "%#x", c.supportedCompositeAlpha);
  SEE("usage", "%#x", c.supportedUsageFlags);
  VkSurfaceFormatKHR formats[MOST];
  uint32_t count = MOST;
  MUST(vkGetPhysicalDeviceSurfaceFormatsKHR(gpu, surface, &count, formats));
  printf("formats\t");
  for (uint32_t i = 0; i < count; i++) printf("%d/%d%c", formats[i].format, formats[i].colorSpace, " \n"[i + 1 == count]);
  VkPresentModeKHR modes[MOST];
  count = MOST;
  MUST(vkGetPhysicalDeviceSurfacePresentModesKHR(gpu, surface, &count, modes));
  printf("present modes\t");
  for (uint32_t i = 0; i < count; i++) printf("%d%c", modes[i], " \n"[i + 1 == count]);
  for (uint32_t i = 0; i < count; i++) {
    VkSwapchainCreateInfoKHR info = request(SMALL);
    info.presentMode = modes[i];
    recreate(info);
    printf("images made in mode %d\t%u\n", modes[i], countImages());
  }
}

static void probeHolding(void) {
  startSmall();
  uint32_t index, count = 0;
  VkResult result;
  printf("first images\t");
  while ((result = acquire(0, &index)) == VK_SUCCESS && count++ < MOST) printf("%u", index);
  printf("\n");
  SEE("acquire with all held", "%s, or with a timeout %s", nameOf(result), nameOf(acquire(1000000, &index)));
}

static void probeSteadyLoop(bool isWayland) {
  VkSwapchainCreateInfoKHR info = request(SMALL);
  info.minImageCount = 6;
  recreate(info);
  uint32_t highest = 0, deepest = 0;
  for (int i = 0; i < 12; i++) {
    uint32_t index;
    MUST(acquire(UINT64_MAX, &index));
    MUST(present(swapchain, index));
    if (index > highest) highest = index;
    if (isWayland && countQueuedFrames() > deepest) deepest = countQueuedFrames();
  }
  SEE("six images", "%s", highest < 3 ? "the last three are never used" : "all are used");
  if (isWayland) SEE("frames queued when present returns", "at most %u", deepest);
}

static void probeResizes(void) {
  startSmall();
  seeFrames("steady");
  setLarge(true);
  seeExtents("extents after a resize");
  seeFrames("after a resize");
  setLarge(false);
  seeFrames("back at the old size");
  setLarge(true);
  recreate(request(LARGE));
  seeFrames("after recreation");

  startSmall();
  setLarge(true);
  setLarge(false);
  seeFrames("resize undone before any call");

  startSmall();
  uint32_t index;
  MUST(acquire(UINT64_MAX, &index));
  setLarge(true);
  SEE("resize between acquire and present", "%s", nameOf(present(swapchain, index)));

  startSmall();
  VkSwapchainCreateInfoKHR stale = request(SMALL);
  setLarge(true);
  recreate(stale);
  seeFrames("resize between query and creation");
}

static void probeRetirement(bool isWayland) {
  startSmall();
  uint32_t index;
  MUST(acquire(UINT64_MAX, &index));
  VkSwapchainCreateInfoKHR info = request(SMALL);
  MUST(vkCreateSwapchainKHR(device, &info, NULL, &swapchain));
  // On Wayland this crashes Mesa 22.3. Mesa 24.3 returns out of date, as the preset does.
  if (!isWayland) SEE("present to a retired swapchain", "%s", nameOf(present(info.oldSwapchain, index)));
  MUST(vkDeviceWaitIdle(device));
  vkDestroySwapchainKHR(device, info.oldSwapchain, NULL);
  info.oldSwapchain = VK_NULL_HANDLE;
  VkSwapchainKHR second;
  VkResult result = vkCreateSwapchainKHR(device, &info, NULL, &second);
  SEE("a second swapchain", "%s", nameOf(result));
  if (result == VK_SUCCESS) vkDestroySwapchainKHR(device, second, NULL);
}

static void probeGoingAway(void) {
  startSmall();
  setMinimized(true);
  seeExtents("extents while minimised");
  seeFrames("while minimised");
  setMinimized(false);
  seeFrames("after restoring");
  destroyWindow();
  VkSurfaceCapabilitiesKHR unused;
  SEE("query with the window gone", "%s", nameOf(vkGetPhysicalDeviceSurfaceCapabilitiesKHR(gpu, surface, &unused)));
}

int main(int argc, char **argv) {
  bool isWayland = !strcmp(argv[1], "wayland");
  setvbuf(stdout, NULL, _IOLBF, 0);
  setUp();
  probeQueries();
  probeHolding();
  probeSteadyLoop(isWayland);
  probeResizes();
  probeRetirement(isWayland);
  if (!isWayland) probeGoingAway();
}
