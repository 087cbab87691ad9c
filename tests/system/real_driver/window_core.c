#include "window.h"
#include <swapchain_core.h>

const char *const SURFACE_EXTENSION = "VK_EXT_headless_surface";
static ScWindow window;

VkSurfaceKHR openWindow(VkInstance instance) {
  VkHeadlessSurfaceCreateInfoEXT info = {VK_STRUCTURE_TYPE_HEADLESS_SURFACE_CREATE_INFO_EXT};
  VkSurfaceKHR surface;
  vkCreateHeadlessSurfaceEXT(instance, &info, NULL, &surface);
  window = scGetSurfaceWindow(surface);
  setLarge(false);
  return surface;
}

void setLarge(bool isLarge) {
  VkExtent2D size = isLarge ? LARGE : SMALL;
  scResizeWindow(window, size.width, size.height);
}

void setMinimized(bool isMinimized) {
  scSetWindowVisibility(window, isMinimized ? SC_VISIBILITY_MINIMIZED : SC_VISIBILITY_VISIBLE);
}

void destroyWindow(void) { scLoseSurfaces(window); }

void beforePresent(void) {}

unsigned countQueuedFrames(void) {
  ScWindowState state;
  scGetWindowState(window, &state);
  return state.queuedCount;
}
