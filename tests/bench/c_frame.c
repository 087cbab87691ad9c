// A frame loop and swapchain recreation, for c_frame.bench.ts. Natively `main` times them. On the core, whose clock
// is virtual, the host calls and times the same functions.
#include "c_device.h"

enum { FRAMES_IN_FLIGHT = 2, MAX_IMAGES = 16 };

typedef struct {
  VkSwapchainCreateInfoKHR info;
  VkSwapchainKHR handle;
  uint32_t image_count;
  VkImage images[MAX_IMAGES];
} Swapchain;

// One is presented to and the other is recreated, so that the two can be timed in turns.
static Swapchain shown, recreated;
static VkFence finished[FRAMES_IN_FLIGHT];
static VkSemaphore acquired[FRAMES_IN_FLIGHT], rendered[MAX_IMAGES];
static VkCommandBuffer barriers[MAX_IMAGES];

static void replace(Swapchain *swapchain) {
  swapchain->info.oldSwapchain = swapchain->handle;
  CHECK(vkCreateSwapchainKHR(device, &swapchain->info, NULL, &swapchain->handle));
  CHECK(vkGetSwapchainImagesKHR(device, swapchain->handle, &swapchain->image_count, NULL));
  if (swapchain->image_count > MAX_IMAGES) abort();
  CHECK(vkGetSwapchainImagesKHR(device, swapchain->handle, &swapchain->image_count, swapchain->images));
  vkDestroySwapchainKHR(device, swapchain->info.oldSwapchain, NULL);
}

static void create_swapchain(Swapchain *swapchain) {
  swapchain->info = (VkSwapchainCreateInfoKHR){
    VK_STRUCTURE_TYPE_SWAPCHAIN_CREATE_INFO_KHR,
    .minImageCount = 3,
    .imageFormat = VK_FORMAT_B8G8R8A8_UNORM,
    .imageExtent = {1280, 720},
    .imageArrayLayers = 1,
    .imageUsage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT,
    .preTransform = VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR,
    .compositeAlpha = VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR,
    .presentMode = VK_PRESENT_MODE_FIFO_KHR,
  };
  const VkHeadlessSurfaceCreateInfoEXT surface = {VK_STRUCTURE_TYPE_HEADLESS_SURFACE_CREATE_INFO_EXT};
  CHECK(vkCreateHeadlessSurfaceEXT(instance, &surface, NULL, &swapchain->info.surface));
  replace(swapchain);
}

static void record_barrier(VkCommandBuffer commands, VkImage image) {
  const VkCommandBufferBeginInfo begin = {
    VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO, .flags = VK_COMMAND_BUFFER_USAGE_SIMULTANEOUS_USE_BIT,
  };
  const VkImageMemoryBarrier barrier = {
    VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER, .newLayout = VK_IMAGE_LAYOUT_PRESENT_SRC_KHR, .image = image,
    .subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, .levelCount = 1, .layerCount = 1},
  };
  CHECK(vkBeginCommandBuffer(commands, &begin));
  vkCmdPipelineBarrier(commands, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, VK_PIPELINE_STAGE_BOTTOM_OF_PIPE_BIT, 0, 0, NULL,
                       0, NULL, 1, &barrier);
  CHECK(vkEndCommandBuffer(commands));
}

void set_up(void) {
  create_instance();
  create_device();
  create_swapchain(&shown);
  create_swapchain(&recreated);
  const VkSemaphoreCreateInfo semaphore = {VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO};
  const VkFenceCreateInfo fence = {VK_STRUCTURE_TYPE_FENCE_CREATE_INFO, .flags = VK_FENCE_CREATE_SIGNALED_BIT};
  for (int slot = 0; slot < FRAMES_IN_FLIGHT; slot++) {
    CHECK(vkCreateFence(device, &fence, NULL, &finished[slot]));
    CHECK(vkCreateSemaphore(device, &semaphore, NULL, &acquired[slot]));
  }
  const VkCommandPoolCreateInfo pool = {VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO};
  VkCommandBufferAllocateInfo commands = {
    VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO, .commandBufferCount = shown.image_count,
  };
  CHECK(vkCreateCommandPool(device, &pool, NULL, &commands.commandPool));
  CHECK(vkAllocateCommandBuffers(device, &commands, barriers));
  for (uint32_t index = 0; index < shown.image_count; index++) {
    CHECK(vkCreateSemaphore(device, &semaphore, NULL, &rendered[index]));
    record_barrier(barriers[index], shown.images[index]);
  }
}

void run_frames(int count) {
  const VkPipelineStageFlags stage = VK_PIPELINE_STAGE_ALL_COMMANDS_BIT;
  for (int frame = 0; frame < count; frame++) {
    const int slot = frame % FRAMES_IN_FLIGHT;
    uint32_t index;
    CHECK(vkWaitForFences(device, 1, &finished[slot], VK_TRUE, UINT64_MAX));
    CHECK(vkResetFences(device, 1, &finished[slot]));
    CHECK(vkAcquireNextImageKHR(device, shown.handle, UINT64_MAX, acquired[slot], VK_NULL_HANDLE, &index));
    const VkSubmitInfo submit = {
      VK_STRUCTURE_TYPE_SUBMIT_INFO, NULL, 1, &acquired[slot], &stage, 1, &barriers[index], 1, &rendered[index],
    };
    CHECK(vkQueueSubmit(queue, 1, &submit, finished[slot]));
    const VkPresentInfoKHR present = {
      VK_STRUCTURE_TYPE_PRESENT_INFO_KHR, NULL, 1, &rendered[index], 1, &shown.handle, &index,
    };
    CHECK(vkQueuePresentKHR(queue, &present));
  }
}

void recreate(int count) {
  while (count--) replace(&recreated);
}

// Takes the numbers of frames and recreations, and prints JSON.
int main(int argc, char **argv) {
  set_up();
  const double frame_ns = ns_per_repeat(run_frames, atoi(argv[1]));
  const double recreate_ns = ns_per_repeat(recreate, atoi(argv[2]));
  printf("{\"frameNs\":%f,\"recreateNs\":%f,\"reportCount\":%d}\n", frame_ns, recreate_ns, count_reports());
  fflush(stdout);
  _Exit(0); // The drivers' threads are still running.
}
