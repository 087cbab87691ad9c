/* The frame loop. Each frame first makes whatever is missing, so recovering from a loss is only destroying. */
#include "engine.h"

#include <stdio.h>

#define MAX_FAILURES_IN_A_ROW 100

static bool is_same_shape(Shape a, Shape b) {
  return a.extent.width == b.extent.width && a.extent.height == b.extent.height && a.transform == b.transform;
}

/* Returns VK_NOT_READY while there is nothing to draw on. */
static VkResult prepare(Engine *engine) {
  if (!window_is_visible()) return VK_NOT_READY;
  if (!engine->instance) TRY(instance_create(&engine->instance));
  if (!engine->surface) TRY(window_create_surface(engine->instance, &engine->surface));
  if (!engine->device.handle) TRY(device_create(&engine->device, engine->instance, engine->surface));

  /* Asked every frame, because on Wayland and Android neither acquire nor present reports a resize. */
  VkSurfaceCapabilitiesKHR capabilities;
  TRY(vkGetPhysicalDeviceSurfaceCapabilitiesKHR(engine->device.physical, engine->surface, &capabilities));
  Shape shape = shape_for(&capabilities);
  if (shape.extent.width == 0 || shape.extent.height == 0) return VK_NOT_READY;
  if (engine->swapchain.handle && !engine->isStale && is_same_shape(shape, engine->swapchain.shape)) return VK_SUCCESS;

  engine->isStale = false;
  VkResult result = swapchain_create(&engine->swapchain, &engine->device, engine->surface, &capabilities, shape);
  /* Even a failed call retires the old swapchain, which then cannot be passed as oldSwapchain again. */
  if (result != VK_SUCCESS) swapchain_destroy(&engine->swapchain, &engine->device);
  return result;
}

static VkResult record_copy(const Frame *frame, VkImage image, VkExtent2D extent) {
  VkCommandBufferBeginInfo begin = {
      .sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO,
      .flags = VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT,
  };
  VkImageMemoryBarrier toCopy = {
      .sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
      .dstAccessMask = VK_ACCESS_TRANSFER_WRITE_BIT,
      .oldLayout = VK_IMAGE_LAYOUT_UNDEFINED,
      .newLayout = VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL,
      .srcQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
      .dstQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
      .image = image,
      .subresourceRange = {.aspectMask = VK_IMAGE_ASPECT_COLOR_BIT, .levelCount = 1, .layerCount = 1},
  };
  VkImageMemoryBarrier toPresent = toCopy;
  toPresent.srcAccessMask = VK_ACCESS_TRANSFER_WRITE_BIT;
  toPresent.dstAccessMask = 0;
  toPresent.oldLayout = VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL;
  toPresent.newLayout = VK_IMAGE_LAYOUT_PRESENT_SRC_KHR;
  VkBufferImageCopy region = {
      .imageSubresource = {.aspectMask = VK_IMAGE_ASPECT_COLOR_BIT, .layerCount = 1},
      .imageExtent = {extent.width, extent.height, 1},
  };

  VkPipelineStageFlags transfer = VK_PIPELINE_STAGE_TRANSFER_BIT, end = VK_PIPELINE_STAGE_BOTTOM_OF_PIPE_BIT;
  TRY(vkBeginCommandBuffer(frame->commands, &begin));
  vkCmdPipelineBarrier(frame->commands, transfer, transfer, 0, 0, NULL, 0, NULL, 1, &toCopy);
  vkCmdCopyBufferToImage(frame->commands, frame->buffer, image, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, 1, &region);
  vkCmdPipelineBarrier(frame->commands, transfer, end, 0, 0, NULL, 0, NULL, 1, &toPresent);
  return vkEndCommandBuffer(frame->commands);
}

static VkResult submit(const Device *device, const Frame *frame, const Image *image) {
  VkPipelineStageFlags stage = VK_PIPELINE_STAGE_TRANSFER_BIT;
  VkSubmitInfo info = {
      .sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
      .waitSemaphoreCount = 1,
      .pWaitSemaphores = &frame->imageAvailable,
      .pWaitDstStageMask = &stage,
      .commandBufferCount = 1,
      .pCommandBuffers = &frame->commands,
      .signalSemaphoreCount = 1,
      .pSignalSemaphores = &image->renderFinished,
  };
  /* Not before the acquire: if that failed, nothing would ever signal the fence again. */
  TRY(vkResetFences(device->handle, 1, &frame->finished));
  return vkQueueSubmit(device->queue, 1, &info, frame->finished);
}

static VkResult draw(Engine *engine, uint64_t timeoutNs) {
  const Device *device = &engine->device;
  Swapchain *swapchain = &engine->swapchain;
  Frame *frame = &swapchain->frames[engine->frameCount % FRAMES_IN_FLIGHT];
  TRY(vkWaitForFences(device->handle, 1, &frame->finished, VK_TRUE, timeoutNs));

  uint32_t index;
  VkResult acquired = vkAcquireNextImageKHR(device->handle, swapchain->handle, timeoutNs, frame->imageAvailable,
                                            VK_NULL_HANDLE, &index);
  /* A suboptimal acquire has handed out an image and will signal its semaphore, so the frame goes on. */
  if (acquired != VK_SUCCESS && acquired != VK_SUBOPTIMAL_KHR) return acquired;
  const Image *image = &swapchain->images[index];

  picture_draw(&frame->picture, swapchain->layout, swapchain->shape, engine->frameCount);
  TRY(record_copy(frame, image->handle, swapchain->shape.extent));
  TRY(submit(device, frame, image));
  VkPresentInfoKHR present = {
      .sType = VK_STRUCTURE_TYPE_PRESENT_INFO_KHR,
      .waitSemaphoreCount = 1,
      .pWaitSemaphores = &image->renderFinished,
      .swapchainCount = 1,
      .pSwapchains = &swapchain->handle,
      .pImageIndices = &index,
  };
  TRY(vkQueuePresentKHR(device->queue, &present));
  return acquired;
}

static void destroy_device(Engine *engine) {
  swapchain_destroy(&engine->swapchain, &engine->device);
  vkDestroyDevice(engine->device.handle, NULL);
  engine->device = (Device){0};
}

/* The device goes too: a new surface need not suit its queue. */
static void destroy_surface(Engine *engine) {
  destroy_device(engine);
  if (engine->surface) vkDestroySurfaceKHR(engine->instance, engine->surface, NULL);
  engine->surface = VK_NULL_HANDLE;
}

/* Destroys what `error` has spoiled. Returns false if trying again cannot help. */
static bool recover(Engine *engine, VkResult error) {
  switch (error) {
    case VK_ERROR_OUT_OF_DATE_KHR:
    case VK_ERROR_FULL_SCREEN_EXCLUSIVE_MODE_LOST_EXT:
      engine->isStale = true;
      return true;
    case VK_ERROR_SURFACE_LOST_KHR:
      destroy_surface(engine);
      break;
    case VK_ERROR_DEVICE_LOST:
    case VK_ERROR_OUT_OF_HOST_MEMORY:
    case VK_ERROR_OUT_OF_DEVICE_MEMORY:
      destroy_device(engine);
      break;
    default:
      return false;
  }
  return ++engine->failuresInARow < MAX_FAILURES_IN_A_ROW;
}

void engine_init(Engine *engine) { *engine = (Engine){0}; }

EngineStatus engine_frame(Engine *engine, uint64_t timeoutNs) {
  VkResult result = prepare(engine);
  if (result == VK_SUCCESS) result = draw(engine, timeoutNs);
  if (result == VK_SUCCESS || result == VK_SUBOPTIMAL_KHR) {
    engine->isStale = result == VK_SUBOPTIMAL_KHR;
    engine->failuresInARow = 0;
    engine->frameCount++;
    return ENGINE_PRESENTED;
  }
  if (result == VK_NOT_READY || result == VK_TIMEOUT || recover(engine, result)) return ENGINE_IDLE;
  fprintf(stderr, "engine: giving up after VkResult %d\n", result);
  return ENGINE_FAILED;
}

void engine_shutdown(Engine *engine) {
  destroy_surface(engine);
  vkDestroyInstance(engine->instance, NULL);
  engine->instance = VK_NULL_HANDLE;
}
