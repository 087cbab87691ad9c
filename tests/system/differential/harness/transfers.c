// The barriers and transfer commands of renderer.h.
#include "renderer.h"

const VkClearColorValue red = {{1, 0, 0, 1}}, green = {{0, 1, 0, 1}};
const VkRect2D whole_area = {.extent = {WIDTH, HEIGHT}};

VkImageMemoryBarrier2 image_barrier(VkImage target, VkImageLayout from, VkImageLayout to, Scope source, Scope destination) {
  return (VkImageMemoryBarrier2){
    VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER_2, NULL, source.stages, source.access, destination.stages, destination.access,
    from, to, VK_QUEUE_FAMILY_IGNORED, VK_QUEUE_FAMILY_IGNORED, target,
    {VK_IMAGE_ASPECT_COLOR_BIT, .levelCount = VK_REMAINING_MIP_LEVELS, .layerCount = VK_REMAINING_ARRAY_LAYERS},
  };
}

static VkDependencyInfo dependency_info(const VkImageMemoryBarrier2 *barrier) {
  return (VkDependencyInfo){VK_STRUCTURE_TYPE_DEPENDENCY_INFO, .imageMemoryBarrierCount = 1, .pImageMemoryBarriers = barrier};
}

void record_image_barrier(VkImageMemoryBarrier2 b, VkEvent event) {
  const VkDependencyInfo info = dependency_info(&b);
  const VkImageMemoryBarrier first = {
    VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER, NULL, b.srcAccessMask, b.dstAccessMask, b.oldLayout, b.newLayout,
    b.srcQueueFamilyIndex, b.dstQueueFamilyIndex, b.image, b.subresourceRange,
  };
  if (uses_2 && event) vkCmdWaitEvents2(commands, 1, &event, &info);
  else if (uses_2) vkCmdPipelineBarrier2(commands, &info);
  else if (event) vkCmdWaitEvents(commands, 1, &event, b.srcStageMask, b.dstStageMask, 0, NULL, 0, NULL, 1, &first);
  else vkCmdPipelineBarrier(commands, b.srcStageMask, b.dstStageMask, 0, 0, NULL, 0, NULL, 1, &first);
}

void barrier(VkImageLayout from, VkImageLayout to, Scope source, Scope destination) {
  record_image_barrier(image_barrier(image, from, to, source, destination), VK_NULL_HANDLE);
}

void memory_barrier(Scope source, Scope destination) {
  const VkMemoryBarrier first = {VK_STRUCTURE_TYPE_MEMORY_BARRIER, NULL, source.access, destination.access};
  const VkMemoryBarrier2 second = {
    VK_STRUCTURE_TYPE_MEMORY_BARRIER_2, NULL, source.stages, source.access, destination.stages, destination.access,
  };
  const VkDependencyInfo info = {VK_STRUCTURE_TYPE_DEPENDENCY_INFO, .memoryBarrierCount = 1, .pMemoryBarriers = &second};
  if (uses_2) vkCmdPipelineBarrier2(commands, &info);
  else vkCmdPipelineBarrier(commands, source.stages, destination.stages, 0, 1, &first, 0, NULL, 0, NULL);
}

void move(VkImage target, VkImageLayout from, VkImageLayout to) {
  record_image_barrier(image_barrier(target, from, to, EVERYTHING, EVERYTHING), VK_NULL_HANDLE);
}

void move_depth(VkImage target, VkImageLayout from, VkImageLayout to) {
  VkImageMemoryBarrier2 change = image_barrier(target, from, to, EVERYTHING, EVERYTHING);
  change.subresourceRange.aspectMask = VK_IMAGE_ASPECT_DEPTH_BIT;
  record_image_barrier(change, VK_NULL_HANDLE);
}

VkEvent new_event(void) {
  VkEvent made;
  vkCreateEvent(device, &(VkEventCreateInfo){VK_STRUCTURE_TYPE_EVENT_CREATE_INFO}, NULL, &made);
  OWN(EVENT, made);
  return made;
}

void set_event(VkEvent event, VkImageMemoryBarrier2 barrier) {
  const VkDependencyInfo info = dependency_info(&barrier);
  if (uses_2) vkCmdSetEvent2(commands, event, &info);
  else vkCmdSetEvent(commands, event, barrier.srcStageMask);
}

void clear(VkImage target, VkImageLayout layout, VkClearColorValue color) {
  vkCmdClearColorImage(commands, target, layout, &color, 1, &whole_image);
}

static VkBufferImageCopy2 second_region(VkBufferImageCopy r) {
  return (VkBufferImageCopy2){
    VK_STRUCTURE_TYPE_BUFFER_IMAGE_COPY_2, NULL, r.bufferOffset, r.bufferRowLength, r.bufferImageHeight,
    r.imageSubresource, r.imageOffset, r.imageExtent,
  };
}

void upload(VkBuffer source, VkImage target, VkImageLayout layout, VkBufferImageCopy region) {
  const VkBufferImageCopy2 second = second_region(region);
  const VkCopyBufferToImageInfo2 info = {VK_STRUCTURE_TYPE_COPY_BUFFER_TO_IMAGE_INFO_2, NULL, source, target, layout, 1, &second};
  if (uses_2) vkCmdCopyBufferToImage2(commands, &info);
  else vkCmdCopyBufferToImage(commands, source, target, layout, 1, &region);
}

void download(VkImage source, VkImageLayout layout, VkBuffer target, VkBufferImageCopy region) {
  const VkBufferImageCopy2 second = second_region(region);
  const VkCopyImageToBufferInfo2 info = {VK_STRUCTURE_TYPE_COPY_IMAGE_TO_BUFFER_INFO_2, NULL, source, layout, target, 1, &second};
  if (uses_2) vkCmdCopyImageToBuffer2(commands, &info);
  else vkCmdCopyImageToBuffer(commands, source, layout, target, 1, &region);
}

Transfer whole_transfer(VkImage source, VkImage target) {
  const VkImageSubresourceLayers layers = {VK_IMAGE_ASPECT_COLOR_BIT, .layerCount = 1};
  const VkOffset3D end = {WIDTH, HEIGHT, 1};
  return (Transfer){source, target, SOURCE_LAYOUT, TARGET_LAYOUT, layers, layers, {{0}, end}, {{0}, end}};
}

#define IMAGES(t) t.source, t.source_layout, t.target, t.target_layout
#define BLIT_REGION(t) t.source_layers, {t.from[0], t.from[1]}, t.target_layers, {t.to[0], t.to[1]}
#define COPY_REGION(t) \
  t.source_layers, t.from[0], t.target_layers, t.to[0], \
  {t.from[1].x - t.from[0].x, t.from[1].y - t.from[0].y, t.from[1].z - t.from[0].z}

void blit(Transfer t) {
  const VkImageBlit2 region = {VK_STRUCTURE_TYPE_IMAGE_BLIT_2, NULL, BLIT_REGION(t)};
  if (uses_2) vkCmdBlitImage2(commands, &(VkBlitImageInfo2){VK_STRUCTURE_TYPE_BLIT_IMAGE_INFO_2, NULL, IMAGES(t), 1, &region});
  else vkCmdBlitImage(commands, IMAGES(t), 1, &(VkImageBlit){BLIT_REGION(t)}, VK_FILTER_NEAREST);
}

void copy(Transfer t) {
  const VkImageCopy2 region = {VK_STRUCTURE_TYPE_IMAGE_COPY_2, NULL, COPY_REGION(t)};
  if (uses_2) vkCmdCopyImage2(commands, &(VkCopyImageInfo2){VK_STRUCTURE_TYPE_COPY_IMAGE_INFO_2, NULL, IMAGES(t), 1, &region});
  else vkCmdCopyImage(commands, IMAGES(t), 1, &(VkImageCopy){COPY_REGION(t)});
}

void resolve(Transfer t) {
  const VkImageResolve2 region = {VK_STRUCTURE_TYPE_IMAGE_RESOLVE_2, NULL, COPY_REGION(t)};
  const VkResolveImageInfo2 info = {VK_STRUCTURE_TYPE_RESOLVE_IMAGE_INFO_2, NULL, IMAGES(t), 1, &region};
  if (uses_2) vkCmdResolveImage2(commands, &info);
  else vkCmdResolveImage(commands, IMAGES(t), 1, &(VkImageResolve){COPY_REGION(t)});
}

const uint8_t *frame_pixels(VkImageLayout layout) {
  const Buffer target = new_buffer(buffer_info(4 * WIDTH * HEIGHT));
  move(image, layout, SOURCE_LAYOUT);
  download(image, SOURCE_LAYOUT, target.handle, corner_region(WIDTH, HEIGHT));
  move(image, SOURCE_LAYOUT, layout);
  memory_barrier(TRANSFER_WRITES, (Scope){STAGE(HOST), ACCESS(HOST_READ)});
  run_frame();
  return target.bytes;
}
