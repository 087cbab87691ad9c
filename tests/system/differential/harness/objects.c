#include "renderer.h"

#include <stdlib.h>

VkInstance instance;
VkPhysicalDevice physical_device;
VkSurfaceKHR surface;
VkSurfaceCapabilitiesKHR capabilities;
uint32_t family_count;
VkDevice device;
VkQueue queue;
VkCommandPool pool;
VkCommandBuffer commands;
VkSwapchainKHR swapchain;
VkImage images[MAX_IMAGES];
uint32_t image_count;
uint32_t image_index;
VkImage image;

static struct {
  VkObjectType type;
  uint64_t handle;
  VkInstance instance;
  VkDevice device;
} owned[8192];
static size_t owned_count;

void own(VkObjectType type, uint64_t handle) {
  if (owned_count == LENGTH(owned)) abort();
  owned[owned_count++] = (__typeof__(*owned)){type, handle, instance, device};
}

void disown(uint64_t handle) {
  for (size_t i = 0; i < owned_count; i++) {
    if (owned[i].handle == handle) owned[i].type = VK_OBJECT_TYPE_UNKNOWN;
  }
}

static void destroy(VkObjectType type, uint64_t handle) {
  switch (type) {
    case VK_OBJECT_TYPE_INSTANCE: vkDestroyInstance(instance, NULL); break;
    case VK_OBJECT_TYPE_DEBUG_UTILS_MESSENGER_EXT:
      INSTANCE_COMMAND(vkDestroyDebugUtilsMessengerEXT)(instance, (VkDebugUtilsMessengerEXT)handle, NULL);
      break;
    case VK_OBJECT_TYPE_SURFACE_KHR: vkDestroySurfaceKHR(instance, (VkSurfaceKHR)handle, NULL); break;
    case VK_OBJECT_TYPE_DEVICE: vkDestroyDevice(device, NULL); break;
    case VK_OBJECT_TYPE_SWAPCHAIN_KHR: vkDestroySwapchainKHR(device, (VkSwapchainKHR)handle, NULL); break;
    case VK_OBJECT_TYPE_COMMAND_POOL: vkDestroyCommandPool(device, (VkCommandPool)handle, NULL); break;
    case VK_OBJECT_TYPE_FENCE: vkDestroyFence(device, (VkFence)handle, NULL); break;
    case VK_OBJECT_TYPE_SEMAPHORE: vkDestroySemaphore(device, (VkSemaphore)handle, NULL); break;
    case VK_OBJECT_TYPE_DEVICE_MEMORY: vkFreeMemory(device, (VkDeviceMemory)handle, NULL); break;
    case VK_OBJECT_TYPE_BUFFER: vkDestroyBuffer(device, (VkBuffer)handle, NULL); break;
    case VK_OBJECT_TYPE_IMAGE: vkDestroyImage(device, (VkImage)handle, NULL); break;
    case VK_OBJECT_TYPE_IMAGE_VIEW: vkDestroyImageView(device, (VkImageView)handle, NULL); break;
    case VK_OBJECT_TYPE_RENDER_PASS: vkDestroyRenderPass(device, (VkRenderPass)handle, NULL); break;
    case VK_OBJECT_TYPE_FRAMEBUFFER: vkDestroyFramebuffer(device, (VkFramebuffer)handle, NULL); break;
    case VK_OBJECT_TYPE_EVENT: vkDestroyEvent(device, (VkEvent)handle, NULL); break;
    case VK_OBJECT_TYPE_PIPELINE: vkDestroyPipeline(device, (VkPipeline)handle, NULL); break;
    case VK_OBJECT_TYPE_PIPELINE_LAYOUT: vkDestroyPipelineLayout(device, (VkPipelineLayout)handle, NULL); break;
    case VK_OBJECT_TYPE_SHADER_MODULE: vkDestroyShaderModule(device, (VkShaderModule)handle, NULL); break;
    case VK_OBJECT_TYPE_DESCRIPTOR_POOL: vkDestroyDescriptorPool(device, (VkDescriptorPool)handle, NULL); break;
    case VK_OBJECT_TYPE_DESCRIPTOR_SET_LAYOUT:
      vkDestroyDescriptorSetLayout(device, (VkDescriptorSetLayout)handle, NULL);
      break;
    default: break;
  }
}

void set_up(Fixture fixture) {
  if (fixture >= RENDERER) {
    open_renderer();
    if (fixture == FRAME) start_frame();
    return;
  }
  if (fixture >= INSTANCE) open_instance(instance_info());
  if (fixture >= DEVICE) open_device(device_info());
  if (fixture >= RECORDING) open_commands(VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT);
  if (fixture >= SWAPCHAIN) open_swapchain(swapchain_info());
  if (fixture >= IMAGE) acquire_image();
}

void tear_down(void) {
  for (size_t i = 0; i < owned_count; i++) {
    if (owned[i].type == VK_OBJECT_TYPE_DEVICE) MUST(vkDeviceWaitIdle(owned[i].device));
  }
  while (owned_count--) {
    instance = owned[owned_count].instance;
    device = owned[owned_count].device;
    destroy(owned[owned_count].type, owned[owned_count].handle);
    expect_silence();
  }
}

void open_instance(VkInstanceCreateInfo info) {
  MUST(vkCreateInstance(&info, NULL, &instance));
  OWN(INSTANCE, instance);
  VkDebugUtilsMessengerEXT messenger;
  MUST(INSTANCE_COMMAND(vkCreateDebugUtilsMessengerEXT)(instance, &messenger_info, NULL, &messenger));
  OWN(DEBUG_UTILS_MESSENGER_EXT, messenger);
  MUST(vkEnumeratePhysicalDevices(instance, &(uint32_t){1}, &physical_device));
  vkGetPhysicalDeviceQueueFamilyProperties(physical_device, &family_count, NULL);
  surface = new_surface();
  MUST(vkGetPhysicalDeviceSurfaceCapabilitiesKHR(physical_device, surface, &capabilities));
}

void open_device(VkDeviceCreateInfo info) {
  MUST(vkCreateDevice(physical_device, &info, NULL, &device));
  OWN(DEVICE, device);
  vkGetDeviceQueue(device, 0, 0, &queue);
}

void open_commands(VkCommandPoolCreateFlags flags) {
  VkCommandPoolCreateInfo info = pool_info;
  info.flags = flags;
  MUST(vkCreateCommandPool(device, &info, NULL, &pool));
  OWN(COMMAND_POOL, pool);
  commands = new_commands(VK_COMMAND_BUFFER_LEVEL_PRIMARY);
  MUST(vkBeginCommandBuffer(commands, &begin_info));
}

void open_swapchain(VkSwapchainCreateInfoKHR info) {
  MUST(vkCreateSwapchainKHR(device, &info, NULL, &swapchain));
  OWN(SWAPCHAIN_KHR, swapchain);
  image_count = MAX_IMAGES;
  MUST(vkGetSwapchainImagesKHR(device, swapchain, &image_count, images));
}

VkSurfaceKHR new_surface(void) {
  VkSurfaceKHR made;
  MUST(vkCreateHeadlessSurfaceEXT(instance, &surface_info, NULL, &made));
  OWN(SURFACE_KHR, made);
  return made;
}

VkFence new_fence(VkFenceCreateFlags flags) {
  VkFence made;
  MUST(vkCreateFence(device, &(VkFenceCreateInfo){fence_info.sType, .flags = flags}, NULL, &made));
  OWN(FENCE, made);
  return made;
}

VkSemaphore new_semaphore(void) {
  VkSemaphore made;
  MUST(vkCreateSemaphore(device, &semaphore_info, NULL, &made));
  OWN(SEMAPHORE, made);
  return made;
}

VkCommandBuffer new_commands(VkCommandBufferLevel level) {
  const VkCommandBufferAllocateInfo info = {VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO, NULL, pool, level, 1};
  VkCommandBuffer made;
  MUST(vkAllocateCommandBuffers(device, &info, &made));
  return made;
}

VkDeviceMemory new_memory(VkDeviceSize size) {
  const VkMemoryAllocateInfo info = memory_info(size);
  VkDeviceMemory made;
  MUST(vkAllocateMemory(device, &info, NULL, &made));
  OWN(DEVICE_MEMORY, made);
  return made;
}

VkBuffer new_unbound_buffer(VkBufferCreateInfo info) {
  VkBuffer made;
  MUST(vkCreateBuffer(device, &info, NULL, &made));
  OWN(BUFFER, made);
  return made;
}

Buffer new_buffer(VkBufferCreateInfo info) {
  Buffer buffer = {new_unbound_buffer(info)};
  VkMemoryRequirements needs;
  vkGetBufferMemoryRequirements(device, buffer.handle, &needs);
  buffer.memory = new_memory(needs.size);
  MUST(vkBindBufferMemory(device, buffer.handle, buffer.memory, 0));
  MUST(vkMapMemory(device, buffer.memory, 0, VK_WHOLE_SIZE, 0, (void **)&buffer.bytes));
  for (size_t i = 0; i < info.size; i++) buffer.bytes[i] = i;
  return buffer;
}

bool offers_format(VkFormat format) {
  VkSurfaceFormatKHR formats[64];
  uint32_t count = LENGTH(formats);
  MUST(vkGetPhysicalDeviceSurfaceFormatsKHR(physical_device, surface, &count, formats));
  while (count && formats[count - 1].format != format) count--;
  return count;
}
