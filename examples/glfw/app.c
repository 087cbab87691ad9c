/* An ordinary GLFW program that clears its window. It builds natively too: cc app.c -lglfw -lvulkan */
#define GLFW_INCLUDE_VULKAN
#include <GLFW/glfw3.h>
#include <stdio.h>
#include <stdlib.h>

#define INFO(Type, TYPE, ...) (&(Type){.sType = VK_STRUCTURE_TYPE_##TYPE, __VA_ARGS__})
#define CHECK(call) check(call, #call)
enum { MAX_IMAGES = 32 };

static GLFWwindow *window;
static VkInstance instance;
static VkSurfaceKHR surface;
static VkPhysicalDevice gpu;
static VkDevice device;
static uint32_t presentFamily;
static VkQueue queue, presentQueue;
static VkCommandPool pool;
static VkCommandBuffer commands;
static VkFence finished;
static VkSemaphore acquired;

/* What is made again with each swapchain. */
static VkSwapchainKHR swapchain;
static VkExtent2D extent;
static VkRenderPass pass;
static uint32_t imageCount;
static VkImageView views[MAX_IMAGES];
static VkFramebuffer framebuffers[MAX_IMAGES];
static VkSemaphore rendered[MAX_IMAGES];
static int isStale = 1;

static void check(VkResult result, const char *call) {
  if (result >= 0) return;
  fprintf(stderr, "VkResult %d from %.40s\n", result, call);
  exit(1);
}

static void on_resize(GLFWwindow *resized, int width, int height) { isStale = 1; }

/* Not every GPU can present, nor every queue family. Family 0 draws, as it does on all common drivers. */
static void choose_gpu(void) {
  VkPhysicalDevice all[8];
  uint32_t count = 8, familyCount;
  CHECK(vkEnumeratePhysicalDevices(instance, &count, all));
  for (uint32_t i = 0; i < count; i++) {
    vkGetPhysicalDeviceQueueFamilyProperties(gpu = all[i], &familyCount, NULL);
    for (presentFamily = 0; presentFamily < familyCount; presentFamily++) {
      if (glfwGetPhysicalDevicePresentationSupport(instance, gpu, presentFamily)) return;
    }
  }
  CHECK(VK_ERROR_INCOMPATIBLE_DRIVER);
}

static void set_up(void) {
  glfwInit();
  glfwWindowHint(GLFW_CLIENT_API, GLFW_NO_API);
  window = glfwCreateWindow(640, 480, "Example", NULL, NULL);
  glfwSetFramebufferSizeCallback(window, on_resize);

  uint32_t count;
  const char **extensions = glfwGetRequiredInstanceExtensions(&count);
  CHECK(vkCreateInstance(INFO(VkInstanceCreateInfo, INSTANCE_CREATE_INFO,
      .enabledExtensionCount = count, .ppEnabledExtensionNames = extensions), NULL, &instance));
  CHECK(glfwCreateWindowSurface(instance, window, NULL, &surface));
  choose_gpu();
  VkDeviceQueueCreateInfo queues[2];
  queues[0] = queues[1] = *INFO(VkDeviceQueueCreateInfo, DEVICE_QUEUE_CREATE_INFO,
      .queueCount = 1, .pQueuePriorities = &(float){1});
  queues[1].queueFamilyIndex = presentFamily;
  CHECK(vkCreateDevice(gpu, INFO(VkDeviceCreateInfo, DEVICE_CREATE_INFO,
      .queueCreateInfoCount = presentFamily ? 2 : 1, .pQueueCreateInfos = queues,
      .enabledExtensionCount = 1, .ppEnabledExtensionNames = &(const char *){"VK_KHR_swapchain"}), NULL, &device));
  vkGetDeviceQueue(device, 0, 0, &queue);
  vkGetDeviceQueue(device, presentFamily, 0, &presentQueue);
  CHECK(vkCreateCommandPool(device, INFO(VkCommandPoolCreateInfo, COMMAND_POOL_CREATE_INFO), NULL, &pool));
  CHECK(vkAllocateCommandBuffers(device, INFO(VkCommandBufferAllocateInfo, COMMAND_BUFFER_ALLOCATE_INFO,
      .commandPool = pool, .commandBufferCount = 1), &commands));
  CHECK(vkCreateFence(device, INFO(VkFenceCreateInfo, FENCE_CREATE_INFO, .flags = VK_FENCE_CREATE_SIGNALED_BIT),
      NULL, &finished));
  CHECK(vkCreateSemaphore(device, INFO(VkSemaphoreCreateInfo, SEMAPHORE_CREATE_INFO), NULL, &acquired));
}

static void destroy_targets(void) {
  vkDeviceWaitIdle(device);
  for (uint32_t i = 0; i < imageCount; i++) {
    vkDestroySemaphore(device, rendered[i], NULL);
    vkDestroyFramebuffer(device, framebuffers[i], NULL);
    vkDestroyImageView(device, views[i], NULL);
  }
  vkDestroyRenderPass(device, pass, NULL);
  imageCount = 0, pass = VK_NULL_HANDLE;
}

static void destroy_swapchain(void) {
  destroy_targets();
  vkDestroySwapchainKHR(device, swapchain, NULL);
  swapchain = VK_NULL_HANDLE, isStale = 1;
}

static void create_targets(VkFormat format) {
  VkPipelineStageFlags output = VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT;
  CHECK(vkCreateRenderPass(device, INFO(VkRenderPassCreateInfo, RENDER_PASS_CREATE_INFO,
      .attachmentCount = 1,
      .pAttachments = &(VkAttachmentDescription){.format = format, .samples = VK_SAMPLE_COUNT_1_BIT,
          .loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR, .stencilLoadOp = VK_ATTACHMENT_LOAD_OP_DONT_CARE,
          .finalLayout = VK_IMAGE_LAYOUT_PRESENT_SRC_KHR},
      .subpassCount = 1,
      .pSubpasses = &(VkSubpassDescription){.colorAttachmentCount = 1,
          .pColorAttachments = &(VkAttachmentReference){0, VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL}},
      .dependencyCount = 1,
      .pDependencies = &(VkSubpassDependency){VK_SUBPASS_EXTERNAL, 0, output, output, 0,
          VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT}), NULL, &pass));

  VkImage images[MAX_IMAGES];
  imageCount = MAX_IMAGES;
  CHECK(vkGetSwapchainImagesKHR(device, swapchain, &imageCount, images));
  for (uint32_t i = 0; i < imageCount; i++) {
    CHECK(vkCreateImageView(device, INFO(VkImageViewCreateInfo, IMAGE_VIEW_CREATE_INFO,
        .image = images[i], .viewType = VK_IMAGE_VIEW_TYPE_2D, .format = format,
        .subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1}), NULL, &views[i]));
    CHECK(vkCreateFramebuffer(device, INFO(VkFramebufferCreateInfo, FRAMEBUFFER_CREATE_INFO,
        .renderPass = pass, .attachmentCount = 1, .pAttachments = &views[i],
        .width = extent.width, .height = extent.height, .layers = 1), NULL, &framebuffers[i]));
    CHECK(vkCreateSemaphore(device, INFO(VkSemaphoreCreateInfo, SEMAPHORE_CREATE_INFO), NULL, &rendered[i]));
  }
}

/* Platforms list UNORM and SRGB formats in different orders, and the two show the same values differently. */
static VkResult choose_format(VkSurfaceFormatKHR *format) {
  VkSurfaceFormatKHR all[128];
  uint32_t count = 128;
  VkResult result = vkGetPhysicalDeviceSurfaceFormatsKHR(gpu, surface, &count, all);
  if (result < 0) return result;
  *format = all[0];
  for (uint32_t i = 0; i < count; i++) {
    int isUnorm = all[i].format == VK_FORMAT_B8G8R8A8_UNORM || all[i].format == VK_FORMAT_R8G8B8A8_UNORM;
    if (isUnorm && all[i].colorSpace == VK_COLOR_SPACE_SRGB_NONLINEAR_KHR) *format = all[i];
  }
  return VK_SUCCESS;
}

/* Returns VK_NOT_READY while the window has no area. */
static VkResult create_swapchain(void) {
  destroy_targets();
  VkSurfaceCapabilitiesKHR limits;
  VkSurfaceFormatKHR format;
  VkResult result = vkGetPhysicalDeviceSurfaceCapabilitiesKHR(gpu, surface, &limits);
  if (result >= 0) result = choose_format(&format);
  if (result < 0) return result;

  extent = limits.currentExtent;
  if (extent.width == UINT32_MAX) glfwGetFramebufferSize(window, (int *)&extent.width, (int *)&extent.height);
  if (!extent.width || !extent.height) return VK_NOT_READY;
  if (limits.currentTransform & (VK_SURFACE_TRANSFORM_ROTATE_90_BIT_KHR | VK_SURFACE_TRANSFORM_ROTATE_270_BIT_KHR)) {
    extent = (VkExtent2D){extent.height, extent.width};
  }

  VkSwapchainKHR old = swapchain;
  result = vkCreateSwapchainKHR(device, INFO(VkSwapchainCreateInfoKHR, SWAPCHAIN_CREATE_INFO_KHR,
      .surface = surface, .minImageCount = limits.minImageCount, .imageFormat = format.format,
      .imageColorSpace = format.colorSpace, .imageExtent = extent, .imageArrayLayers = 1,
      .imageUsage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT, .preTransform = limits.currentTransform,
      .imageSharingMode = presentFamily ? VK_SHARING_MODE_CONCURRENT : VK_SHARING_MODE_EXCLUSIVE,
      .queueFamilyIndexCount = 2, .pQueueFamilyIndices = (uint32_t[]){0, presentFamily},
      .compositeAlpha = limits.supportedCompositeAlpha & -limits.supportedCompositeAlpha,
      .presentMode = VK_PRESENT_MODE_FIFO_KHR, .clipped = VK_TRUE, .oldSwapchain = old), NULL, &swapchain);
  vkDestroySwapchainKHR(device, old, NULL);
  if (result < 0) return swapchain = VK_NULL_HANDLE, result;
  create_targets(format.format);
  isStale = 0;
  return VK_SUCCESS;
}

static VkResult draw(void) {
  uint32_t index;
  CHECK(vkWaitForFences(device, 1, &finished, VK_TRUE, UINT64_MAX));
  VkResult result = vkAcquireNextImageKHR(device, swapchain, UINT64_MAX, acquired, VK_NULL_HANDLE, &index);
  if (result != VK_SUCCESS && result != VK_SUBOPTIMAL_KHR) return result;
  CHECK(vkResetFences(device, 1, &finished));

  CHECK(vkResetCommandPool(device, pool, 0));
  CHECK(vkBeginCommandBuffer(commands, INFO(VkCommandBufferBeginInfo, COMMAND_BUFFER_BEGIN_INFO)));
  vkCmdBeginRenderPass(commands, INFO(VkRenderPassBeginInfo, RENDER_PASS_BEGIN_INFO,
      .renderPass = pass, .framebuffer = framebuffers[index], .renderArea = {.extent = extent},
      .clearValueCount = 1, .pClearValues = &(VkClearValue){{{0, 0, 1, 1}}}), VK_SUBPASS_CONTENTS_INLINE);
  vkCmdEndRenderPass(commands);
  CHECK(vkEndCommandBuffer(commands));

  CHECK(vkQueueSubmit(queue, 1, INFO(VkSubmitInfo, SUBMIT_INFO,
      .waitSemaphoreCount = 1, .pWaitSemaphores = &acquired,
      .pWaitDstStageMask = &(VkPipelineStageFlags){VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT},
      .commandBufferCount = 1, .pCommandBuffers = &commands,
      .signalSemaphoreCount = 1, .pSignalSemaphores = &rendered[index]), finished));
  return vkQueuePresentKHR(presentQueue, INFO(VkPresentInfoKHR, PRESENT_INFO_KHR,
      .waitSemaphoreCount = 1, .pWaitSemaphores = &rendered[index],
      .swapchainCount = 1, .pSwapchains = &swapchain, .pImageIndices = &index));
}

int main(void) {
  set_up();
  while (!glfwWindowShouldClose(window)) {
    glfwPollEvents();
    VkResult result = isStale ? create_swapchain() : VK_SUCCESS;
    if (result == VK_SUCCESS) result = draw();

    if (result == VK_NOT_READY) {
      glfwWaitEvents();
    } else if (result == VK_SUBOPTIMAL_KHR || result == VK_ERROR_OUT_OF_DATE_KHR) {
      isStale = 1;
    } else if (result == VK_ERROR_SURFACE_LOST_KHR) {
      destroy_swapchain();
      while (glfwGetWindowAttrib(window, GLFW_ICONIFIED) && !glfwWindowShouldClose(window)) glfwWaitEvents();
      if (glfwWindowShouldClose(window)) break;
      vkDestroySurfaceKHR(instance, surface, NULL);
      CHECK(glfwCreateWindowSurface(instance, window, NULL, &surface));
    } else {
      CHECK(result);
    }
  }

  destroy_swapchain();
  vkDestroySemaphore(device, acquired, NULL);
  vkDestroyFence(device, finished, NULL);
  vkDestroyCommandPool(device, pool, NULL);
  vkDestroyDevice(device, NULL);
  vkDestroySurfaceKHR(instance, surface, NULL);
  vkDestroyInstance(instance, NULL);
  glfwTerminate();
  puts("closed");
}
