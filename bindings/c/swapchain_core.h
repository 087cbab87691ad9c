/*
 * What Vulkan has no word for: windows, the clock, faults and pixels. A program that uses only Vulkan does not need it.
 * These calls are validated as Vulkan's are: a bad one is reported, changes nothing, and returns
 * VK_ERROR_VALIDATION_FAILED_EXT.
 */
#ifndef SWAPCHAIN_CORE_H
#define SWAPCHAIN_CORE_H

#include <vulkan/vulkan_core.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Windows */

/* The window behind a surface. It outlives the surface, and the next new surface goes on it again. */
VK_DEFINE_HANDLE(ScWindow)

typedef enum ScVisibility {
  SC_VISIBILITY_VISIBLE = 0,
  SC_VISIBILITY_HIDDEN = 1,
  SC_VISIBILITY_MINIMIZED = 2,
} ScVisibility;

typedef struct ScWindowState {
  VkExtent2D extent; /* The window's size, also where currentExtent is 0xFFFFFFFF. */
  VkSurfaceTransformFlagBitsKHR transform;
  ScVisibility visibility;
  uint32_t surfaceCount;
  VkBool32 isFullScreenExclusive;
  double refreshHz;
  double vblankCount;
  double presentCount;
  uint32_t queuedCount; /* Presents that are waiting to be shown. */
} ScWindowState;

/* Returns NULL for a bad surface. */
ScWindow scGetSurfaceWindow(VkSurfaceKHR surface);
VkResult scGetWindowState(ScWindow window, ScWindowState *pState);

/* Events, for tests. What each does to a swapchain depends on the platform. */

VkResult scResizeWindow(ScWindow window, uint32_t width, uint32_t height);
VkResult scRotateWindow(ScWindow window, VkSurfaceTransformFlagBitsKHR transform);
VkResult scSetWindowVisibility(ScWindow window, ScVisibility visibility);
/* Loses the surfaces that the window has now. */
VkResult scLoseSurfaces(ScWindow window);
/* Loses `device`, or every device if it is NULL. */
VkResult scLoseDevice(VkDevice device);

/* The clock, in nanoseconds */

/* Each reading takes a microsecond, so that a loop that only reads the clock sees time pass. */
double scGetTime(void);
/* Lets time pass, as CPU work or a sleep would. */
VkResult scAdvance(double durationNs);
/* How long each later submission keeps its queue busy. */
VkResult scSetGpuTime(double durationNs);

/* Pixels */

typedef enum ScImageState {
  SC_IMAGE_STATE_FREE = 0,
  SC_IMAGE_STATE_ACQUIRED = 1,
  SC_IMAGE_STATE_RENDERING = 2,
  SC_IMAGE_STATE_QUEUED = 3,
  SC_IMAGE_STATE_ON_SCREEN = 4,
} ScImageState;

/* The parameters that its swapchain implies for an image. */
typedef struct ScImageInfo {
  VkImageCreateFlags flags;
  VkFormat format;
  VkExtent2D extent;
  uint32_t arrayLayers;
  VkImageUsageFlags usage;
  VkSharingMode sharingMode;
  uint32_t queueFamilies; /* One bit for each family that shares the image concurrently. */
  ScImageState state;
  uint32_t bytesPerPixel;
  uint32_t storage; /* Equal for images that share their memory. */
} ScImageInfo;

typedef struct ScScreenInfo {
  uint32_t storage; /* That of the image on screen, or 0 if there is none. */
  void *pPixels;    /* That image's pixels, or NULL if nothing was drawn. */
  VkFormat format;
  VkExtent2D imageExtent;
  VkExtent2D screenExtent; /* The size of what scReadScreen writes. */
  uint32_t arrayLayers;
  VkSurfaceTransformFlagBitsKHR preTransform;
  VkCompositeAlphaFlagBitsKHR compositeAlpha;
} ScScreenInfo;

VkResult scGetImageInfo(VkImage image, ScImageInfo *pInfo);
/* The pixels of an acquired image, to draw into: rows from the top, then layers, with no padding. */
VkResult scGetImagePixels(VkImage image, void **ppPixels);
VkResult scGetScreenInfo(ScWindow window, ScScreenInfo *pInfo);
/* Copies what the viewer sees, four bytes a pixel: red, green, blue, alpha. VK_NOT_READY before the first frame. */
VkResult scReadScreen(ScWindow window, uint32_t layer, uint32_t pixelCount, uint32_t *pPixels);

#ifdef __cplusplus
}
#endif
#endif
