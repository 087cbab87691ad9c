// Copies between buffers and images. Byte n of a new buffer holds n, so pixels show where they came from.
#include "../harness/fixture.h"

#define GENERAL VK_IMAGE_LAYOUT_GENERAL
#define UP(name) "vkCmdCopyBufferToImage-" name
#define DOWN(name) "vkCmdCopyImageToBuffer-" name

static void clear_to_black(void) {
  transition(VK_IMAGE_LAYOUT_UNDEFINED, GENERAL);
  vkCmdClearColorImage(commands, image, GENERAL, &(VkClearColorValue){0}, 1, &whole_image);
  transition(GENERAL, GENERAL);
}

static Buffer upload(uint32_t count, const VkBufferImageCopy *regions) {
  const Buffer source = new_buffer(buffer_info(256));
  clear_to_black();
  vkCmdCopyBufferToImage(commands, source.handle, image, GENERAL, count, regions);
  transition(GENERAL, GENERAL);
  return source;
}

// Uploads a region, and reads back the image's corner of 3 by 2 pixels.
#define UPLOAD(name, hex, width, height, ...) \
  CASE(name, IMAGE) { \
    VkBufferImageCopy region = corner_region(width, height); \
    __VA_ARGS__; \
    upload(1, &region); \
    BYTES(hex, read_pixels(GENERAL, 3, 2)); \
  }

UPLOAD(upload_packed, "00010203 04050607 08090a0b 0c0d0e0f 10111213 14151617", 3, 2)
UPLOAD(upload_from_an_offset, "fcfdfeff 00000000 00000000 00000000 00000000 00000000", 1, 1, region.bufferOffset = 252)
UPLOAD(upload_long_rows, "00010203 04050607 00000000 14151617 18191a1b 00000000", 2, 2, region.bufferRowLength = 5)
UPLOAD(upload_to_an_offset, "00000000 00000000 00000000 00000000 00010203 04050607", 2, 1,
  region.imageOffset = (VkOffset3D){1, 1})
// The last row needs no padding, so this ends exactly at the end of the buffer.
UPLOAD(upload_to_the_last_byte, "00010203 00000000 00000000 fcfdfeff 00000000 00000000", 1, 2,
  region.bufferRowLength = 63, region.bufferImageHeight = 100)

CASE(upload_two_regions, IMAGE) {
  VkBufferImageCopy regions[] = {corner_region(1, 1), corner_region(1, 1)};
  regions[0].bufferOffset = 0x40;
  regions[1].imageOffset.x = 2;
  upload(2, regions);
  BYTES("40414243 00000000 00010203", read_pixels(GENERAL, 3, 1));
}

CASE(upload_reads_the_buffer_when_run, IMAGE) {
  const VkBufferImageCopy region = corner_region(1, 1);
  upload(1, &region).bytes[0] = 0xee;
  BYTES("ee010203", read_pixels(GENERAL, 1, 1));
}

CASE(srgb_is_copied_unchanged, RECORDING) {
  VkSwapchainCreateInfoKHR info = swapchain_info();
  info.imageFormat = VK_FORMAT_B8G8R8A8_SRGB;
  open_swapchain(info);
  acquire_image();
  VkBufferImageCopy region = corner_region(1, 1);
  region.bufferOffset = 0x80;
  upload(1, &region);
  BYTES("80818283", read_pixels(GENERAL, 1, 1));
}

CASE(download_leaves_padding_alone, IMAGE) {
  const Buffer target = new_buffer(buffer_info(20));
  VkBufferImageCopy region = corner_region(1, 2);
  region.bufferOffset = 4;
  region.bufferRowLength = 2;
  clear_to_black();
  vkCmdCopyImageToBuffer(commands, image, GENERAL, target.handle, 1, &region);
  run_commands();
  BYTES("00010203 00000000 08090a0b 00000000 10111213", target.bytes);
}

CASE(buffer_bound_at_an_offset, IMAGE) {
  const Buffer whole = new_buffer(buffer_info(1024));
  const VkBuffer part = new_unbound_buffer(buffer_info(4));
  const VkBufferImageCopy region = corner_region(1, 1);
  SUCCEEDS(vkBindBufferMemory(device, part, whole.memory, 256));
  clear_to_black();
  vkCmdCopyImageToBuffer(commands, image, GENERAL, part, 1, &region);
  run_commands();
  BYTES("fcfdfeff 00000000 04050607", whole.bytes + 252);
}

// Makes the same mistake in both directions.
#define BAD_COPY(name, upload_rules, download_rules, ...) \
  CASE(name, RECORDING) { \
    VkSwapchainCreateInfoKHR info = swapchain_info(); \
    VkBufferImageCopy region = corner_region(2, 2); \
    VkBuffer buffer = new_buffer(buffer_info(64)).handle; \
    VkImageLayout layout = GENERAL, claimed = GENERAL; \
    __VA_ARGS__; \
    open_swapchain(info); \
    acquire_image(); \
    transition(VK_IMAGE_LAYOUT_UNDEFINED, layout); \
    REPORTS(upload_rules, vkCmdCopyBufferToImage(commands, buffer, image, claimed, 1, &region)); \
    REPORTS(download_rules, vkCmdCopyImageToBuffer(commands, image, claimed, buffer, 1, &region)); \
  }
#define BAD_EITHER_WAY(name, rule, ...) BAD_COPY(name, UP(rule), DOWN(rule), __VA_ARGS__)
#define BAD_REGION(name, rule, ...) BAD_COPY(name, rule, rule, __VA_ARGS__)

BAD_COPY(copy_past_the_buffer, UP("pRegions-00171"), DOWN("pRegions-00183"), region.bufferOffset = 52)
BAD_COPY(copy_rows_past_the_buffer, UP("pRegions-00171"), DOWN("pRegions-00183"), region.bufferRowLength = 15)
BAD_COPY(copy_misaligned, UP("dstImage-07975"), DOWN("srcImage-07975"), region.bufferOffset = 2)
BAD_COPY(copy_with_unbound_buffer, UP("srcBuffer-00176"), DOWN("dstBuffer-00192"),
  buffer = new_unbound_buffer(buffer_info(64)))
BAD_COPY(copy_without_buffer_usage, UP("srcBuffer-00174"), DOWN("dstBuffer-00191"),
  buffer = new_buffer((VkBufferCreateInfo){
    VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO, .size = 64, .usage = VK_BUFFER_USAGE_VERTEX_BUFFER_BIT}).handle)
BAD_COPY(copy_without_image_usage, UP("dstImage-00177"), DOWN("srcImage-00186"),
  info.imageUsage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT)
BAD_COPY(copy_in_wrong_layout, UP("dstImageLayout-00180"), DOWN("srcImageLayout-00189"),
  layout = VK_IMAGE_LAYOUT_PRESENT_SRC_KHR)
BAD_COPY(copy_in_present_layout, UP("dstImageLayout-01396"), DOWN("srcImageLayout-01397"),
  layout = claimed = VK_IMAGE_LAYOUT_PRESENT_SRC_KHR)
BAD_COPY(copy_with_depth, UP("dstImage-07980 ") UP("imageOffset-09104"),
  DOWN("imageOffset-09104 ") DOWN("srcImage-07980"), region.imageExtent.depth = 2)
BAD_EITHER_WAY(copy_past_the_right, "imageSubresource-07971", region.imageOffset.x = info.imageExtent.width - 1)
BAD_EITHER_WAY(copy_past_the_left, "imageSubresource-07971", region.imageOffset.x = -1)
BAD_EITHER_WAY(copy_past_the_bottom, "imageSubresource-07972", region.imageOffset.y = info.imageExtent.height - 1)
BAD_EITHER_WAY(copy_second_level, "imageSubresource-07967", region.imageSubresource.mipLevel = 1)
BAD_EITHER_WAY(copy_second_layer, "imageSubresource-07968", region.imageSubresource.baseArrayLayer = 1)
BAD_EITHER_WAY(copy_depth_aspect, "imageSubresource-09105",
  region.imageSubresource.aspectMask = VK_IMAGE_ASPECT_DEPTH_BIT)
BAD_REGION(copy_short_rows, "VkBufferImageCopy-bufferRowLength-09101", region.bufferRowLength = 1)
BAD_REGION(copy_short_image, "VkBufferImageCopy-bufferImageHeight-09102", region.bufferImageHeight = 1)
BAD_REGION(copy_no_width, "VkBufferImageCopy-imageExtent-06659", region.imageExtent.width = 0)
BAD_REGION(copy_no_height, "VkBufferImageCopy-imageExtent-06660", region.imageExtent.height = 0)
BAD_REGION(copy_no_layers, "VkImageSubresourceLayers-layerCount-01700", region.imageSubresource.layerCount = 0)

CASE(download_without_a_barrier, IMAGE) {
  const VkBufferImageCopy region = corner_region(1, 1);
  ACCEPTED(vkCmdCopyImageToBuffer(commands, image, GENERAL, new_buffer(buffer_info(4)).handle, 1, &region));
  MUST(vkEndCommandBuffer(commands));
  REFUSED(DOWN("srcImageLayout-00189"), submit_commands(VK_NULL_HANDLE));
}

CASE(upload_overlapping_regions, IMAGE) {
  const VkBufferImageCopy regions[] = {corner_region(2, 2), corner_region(1, 1)};
  REPORTS(UP("pRegions-12483"), upload(2, regions));
}
