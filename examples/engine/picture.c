/* The software renderer: red, green, blue and yellow quarters, and a white bar that moves 4 pixels a frame. */
#include <string.h>

#include "engine.h"

static const PixelLayout LAYOUTS[] = {
    {VK_FORMAT_R8G8B8A8_UNORM, 4, {8, 8, 8, 8}, {0, 8, 16, 24}},
    {VK_FORMAT_R8G8B8A8_SRGB, 4, {8, 8, 8, 8}, {0, 8, 16, 24}},
    {VK_FORMAT_B8G8R8A8_UNORM, 4, {8, 8, 8, 8}, {16, 8, 0, 24}},
    {VK_FORMAT_B8G8R8A8_SRGB, 4, {8, 8, 8, 8}, {16, 8, 0, 24}},
    {VK_FORMAT_A8B8G8R8_UNORM_PACK32, 4, {8, 8, 8, 8}, {0, 8, 16, 24}},
    {VK_FORMAT_A8B8G8R8_SRGB_PACK32, 4, {8, 8, 8, 8}, {0, 8, 16, 24}},
    {VK_FORMAT_A2B10G10R10_UNORM_PACK32, 4, {10, 10, 10, 2}, {0, 10, 20, 30}},
    {VK_FORMAT_A2R10G10B10_UNORM_PACK32, 4, {10, 10, 10, 2}, {20, 10, 0, 30}},
    {VK_FORMAT_R5G6B5_UNORM_PACK16, 2, {5, 6, 5, 0}, {11, 5, 0, 0}},
    {VK_FORMAT_B5G6R5_UNORM_PACK16, 2, {5, 6, 5, 0}, {0, 5, 11, 0}},
    {VK_FORMAT_R16G16B16A16_UNORM, 8, {16, 16, 16, 16}, {0, 16, 32, 48}},
    {VK_FORMAT_R16G16B16A16_SFLOAT, 8, {16, 16, 16, 16}, {0, 16, 32, 48}},
};

/* A colour is the set of channels that are fully on. */
enum { RED = 1, GREEN = 2, BLUE = 4, ALPHA = 8 };

typedef struct Box {
  uint32_t left, top, right, bottom;
} Box;

const PixelLayout *picture_layout(VkFormat format) {
  for (size_t i = 0; i < sizeof LAYOUTS / sizeof *LAYOUTS; i++) {
    if (LAYOUTS[i].format == format) return &LAYOUTS[i];
  }
  return NULL;
}

static uint64_t encode(const PixelLayout *layout, unsigned color) {
  const uint64_t halfFloatOne = 0x3c00;
  uint64_t pixel = 0;
  for (int channel = 0; channel < 4; channel++) {
    uint64_t one = layout->format == VK_FORMAT_R16G16B16A16_SFLOAT ? halfFloatOne : (1u << layout->bits[channel]) - 1;
    if ((color | ALPHA) >> channel & 1) pixel |= one << layout->shifts[channel];
  }
  return pixel;
}

/* Where a box in the window lies in an image that is turned clockwise by the shape's transform. */
static Box turn(Box box, Shape shape) {
  uint32_t width = shape.extent.width, height = shape.extent.height;
  switch (shape.transform) {
    case VK_SURFACE_TRANSFORM_ROTATE_90_BIT_KHR:
      return (Box){width - box.bottom, box.left, width - box.top, box.right};
    case VK_SURFACE_TRANSFORM_ROTATE_180_BIT_KHR:
      return (Box){width - box.right, height - box.bottom, width - box.left, height - box.top};
    case VK_SURFACE_TRANSFORM_ROTATE_270_BIT_KHR:
      return (Box){box.top, height - box.right, box.bottom, height - box.left};
    default:
      return box;
  }
}

static void fill(uint8_t *pixels, const PixelLayout *layout, Shape shape, Box inWindow, unsigned color) {
  if (inWindow.left >= inWindow.right || inWindow.top >= inWindow.bottom) return;
  Box box = turn(inWindow, shape);
  uint64_t pixel = encode(layout, color);
  size_t stride = (size_t)shape.extent.width * layout->bytes, rowBytes = (size_t)(box.right - box.left) * layout->bytes;
  uint8_t *firstRow = pixels + box.top * stride + (size_t)box.left * layout->bytes;
  for (size_t at = 0; at < rowBytes; at += layout->bytes) memcpy(firstRow + at, &pixel, layout->bytes);
  for (uint32_t row = 1; row < box.bottom - box.top; row++) memcpy(firstRow + row * stride, firstRow, rowBytes);
}

static uint32_t least(uint32_t a, uint32_t b) { return a < b ? a : b; }

/* After the first time, only the columns that the bar has left are painted again. */
void picture_draw(Picture *picture, const PixelLayout *layout, Shape shape, uint32_t frameNumber) {
  bool isSideways = shape.transform & QUARTER_TURNS;
  uint32_t width = isSideways ? shape.extent.height : shape.extent.width;
  uint32_t height = isSideways ? shape.extent.width : shape.extent.height;
  uint32_t left = picture->barLeft, right = picture->isDrawn ? least(left + 4, width) : width;
  uint32_t middle = width / 2 < left ? left : least(width / 2, right);
  uint8_t *pixels = picture->pixels;
  fill(pixels, layout, shape, (Box){left, 0, middle, height / 2}, RED);
  fill(pixels, layout, shape, (Box){middle, 0, right, height / 2}, GREEN);
  fill(pixels, layout, shape, (Box){left, height / 2, middle, height}, BLUE);
  fill(pixels, layout, shape, (Box){middle, height / 2, right, height}, RED | GREEN);
  uint32_t bar = frameNumber * 4 % width;
  fill(pixels, layout, shape, (Box){bar, 0, least(bar + 4, width), height}, RED | GREEN | BLUE);
  *picture = (Picture){pixels, true, bar};
}
