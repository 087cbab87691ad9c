// Clears. Each expected pixel is worked out from the format's definition in the specification.
#include "../harness/fixture.h"

#define RULE(name) "vkCmdClearColorImage-" name
#define GENERAL VK_IMAGE_LAYOUT_GENERAL

static const VkClearColorValue white = {{1, 1, 1, 1}};

// SwiftShader's surface offers BGRA8 alone, so there an ordinary image stands in for the other formats.
static void open_ordinary_image(VkFormat format) {
  VkImageCreateInfo info = image_info();
  info.format = format;
  MUST(vkCreateImage(device, &info, NULL, &image));
  OWN(IMAGE, image);
  const VkBindImageMemoryInfo binding = {VK_STRUCTURE_TYPE_BIND_IMAGE_MEMORY_INFO, NULL, image, new_memory(1 << 16)};
  MUST(vkBindImageMemory2(device, 1, &binding));
}

static void open_image(VkFormat format, VkImageUsageFlags usage) {
  VkSwapchainCreateInfoKHR info = swapchain_info();
  info.imageFormat = format;
  info.imageUsage = usage;
  if (offers_format(format)) open_swapchain(info), acquire_image();
  else open_ordinary_image(format);
  transition(VK_IMAGE_LAYOUT_UNDEFINED, GENERAL);
}

#define CLEAR(name, format, hex, ...) \
  CASE(name, RECORDING) { \
    open_image(VK_FORMAT_##format, swapchain_info().imageUsage); \
    ACCEPTED(vkCmdClearColorImage(commands, image, GENERAL, &(VkClearColorValue){{__VA_ARGS__}}, 1, &whole_image)); \
    BYTES(hex, read_pixels(GENERAL, 2, 1)); \
  }

CLEAR(clear_bgra, B8G8R8A8_UNORM, "996633cc 996633cc", 0.2, 0.4, 0.6, 0.8)
CLEAR(clear_rgba, R8G8B8A8_UNORM, "336699cc 336699cc", 0.2, 0.4, 0.6, 0.8)
CLEAR(clear_rounds_to_nearest, B8G8R8A8_UNORM, "fe0b0aff", 10.4 / 255, 10.6 / 255, 254.4 / 255, 254.6 / 255)
CLEAR(clear_clamps, B8G8R8A8_UNORM, "ffff0000", -1, 2, 1e30, -1e30)
// The sRGB curve gives 123.55, 169.62 and 203.42 of 255; alpha stays linear.
CLEAR(clear_bgra_srgb, B8G8R8A8_SRGB, "cbaa7ccc", 0.2, 0.4, 0.6, 0.8)
CLEAR(clear_rgba_srgb, R8G8B8A8_SRGB, "7caacbcc", 0.2, 0.4, 0.6, 0.8)
// Below 0.0031308 the curve is a line: 12.92 * 0.001 * 255 is 3.29.
CLEAR(clear_dark_srgb, B8G8R8A8_SRGB, "ff0003ff", 0.001, 0, 1, 1)
// 1023 | 341 << 10 | 0 << 20 | 2 << 30, and the same with red and blue exchanged.
CLEAR(clear_abgr_10, A2B10G10R10_UNORM_PACK32, "ff570580", 1, 1 / 3.0, 0, 2 / 3.0)
CLEAR(clear_argb_10, A2R10G10B10_UNORM_PACK32, "0054f5bf", 1, 1 / 3.0, 0, 2 / 3.0)
// 31 << 11 | 21 << 5 | 0.
CLEAR(clear_565, R5G6B5_UNORM_PACK16, "a0faa0fa", 1, 1 / 3.0, 0, 1)
// Half floats keep what is outside 0 to 1: 0x3800, 0xc000, 0x4a40 and 0x3c00.
CLEAR(clear_half_float, R16G16B16A16_SFLOAT, "003800c0 404a003c", 0.5, -2, 12.5, 1)

CASE(clear_reaches_the_last_pixel, IMAGE) {
  const Buffer target = new_buffer(buffer_info(8));
  const VkExtent2D extent = swapchain_info().imageExtent;
  VkBufferImageCopy region = corner_region(1, 1);
  region.imageOffset = (VkOffset3D){extent.width - 1, extent.height - 1};
  transition(VK_IMAGE_LAYOUT_UNDEFINED, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL);
  vkCmdClearColorImage(commands, image, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, &white, 1, &whole_image);
  transition(VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, GENERAL);
  vkCmdCopyImageToBuffer(commands, image, GENERAL, target.handle, 1, &region);
  run_commands();
  BYTES("ffffffff 04050607", target.bytes);
}

CASE(clear_color_is_copied_when_recorded, IMAGE) {
  VkClearColorValue color = white;
  transition(VK_IMAGE_LAYOUT_UNDEFINED, GENERAL);
  vkCmdClearColorImage(commands, image, GENERAL, &color, 1, &whole_image);
  color.float32[0] = 0;
  BYTES("ffffffff", read_pixels(GENERAL, 1, 1));
}

CASE(reset_commands_do_not_clear, IMAGE) {
  transition(VK_IMAGE_LAYOUT_UNDEFINED, GENERAL);
  vkCmdClearColorImage(commands, image, GENERAL, &white, 1, &whole_image);
  run_commands();
  vkCmdClearColorImage(commands, image, GENERAL, &(VkClearColorValue){0}, 1, &whole_image);
  MUST(vkResetCommandBuffer(commands, 0));
  MUST(vkBeginCommandBuffer(commands, &begin_info));
  BYTES("ffffffff", read_pixels(GENERAL, 1, 1));
}

// Unless it is clipped, an image keeps its pixels and its layout from a present to its next acquire.
CASE(pixels_survive_a_present, IMAGE) {
  const VkImage first = image;
  transition(VK_IMAGE_LAYOUT_UNDEFINED, GENERAL);
  vkCmdClearColorImage(commands, image, GENERAL, &(VkClearColorValue){{0, 1, 0, 1}}, 1, &whole_image);
  transition(GENERAL, VK_IMAGE_LAYOUT_PRESENT_SRC_KHR);
  run_commands();
  for (int round = 0; round < MAX_IMAGES; round++) {
    MUST(present(VK_NULL_HANDLE));
    acquire_image();
    if (image == first) break;
    transition(VK_IMAGE_LAYOUT_UNDEFINED, VK_IMAGE_LAYOUT_PRESENT_SRC_KHR);
    run_commands();
  }
  BYTES("00ff00ff", read_pixels(VK_IMAGE_LAYOUT_PRESENT_SRC_KHR, 1, 1));
}

#define BAD_CLEAR(name, rules, ...) \
  CASE(name, IMAGE) { \
    VkImageSubresourceRange range = whole_image; \
    VkImageLayout layout = GENERAL; \
    const VkClearColorValue *color = &white; \
    transition(VK_IMAGE_LAYOUT_UNDEFINED, GENERAL); \
    __VA_ARGS__; \
    REPORTS(rules, vkCmdClearColorImage(commands, image, layout, color, 1, &range)); \
  }

BAD_CLEAR(clear_in_wrong_layout, RULE("imageLayout-00004"), layout = VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL)
BAD_CLEAR(clear_in_present_layout, RULE("imageLayout-01394"), layout = VK_IMAGE_LAYOUT_PRESENT_SRC_KHR,
  transition(GENERAL, layout))
BAD_CLEAR(clear_without_a_color, RULE("pColor-04961"), color = NULL)
BAD_CLEAR(clear_depth, RULE("aspectMask-02498"), range.aspectMask = VK_IMAGE_ASPECT_DEPTH_BIT)
BAD_CLEAR(clear_second_level, RULE("baseMipLevel-01470"), range.baseMipLevel = 1,
  range.levelCount = VK_REMAINING_MIP_LEVELS)
BAD_CLEAR(clear_two_levels, RULE("pRanges-01692"), range.levelCount = 2)
BAD_CLEAR(clear_second_layer, RULE("baseArrayLayer-01472"), range.baseArrayLayer = 1,
  range.layerCount = VK_REMAINING_ARRAY_LAYERS)
BAD_CLEAR(clear_two_layers, RULE("pRanges-01693"), range.layerCount = 2)

CASE(clear_without_the_usage, RECORDING) {
  open_image(VK_FORMAT_B8G8R8A8_UNORM, VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT);
  REPORTS(RULE("image-00002"), vkCmdClearColorImage(commands, image, GENERAL, &white, 1, &whole_image));
}

CASE(clear_without_a_barrier, IMAGE) {
  ACCEPTED(vkCmdClearColorImage(commands, image, GENERAL, &white, 1, &whole_image));
  MUST(vkEndCommandBuffer(commands));
  REFUSED(RULE("imageLayout-00004"), submit_commands(VK_NULL_HANDLE));
}
