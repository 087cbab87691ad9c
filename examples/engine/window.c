/* The window system: the one file that differs between the core and a native driver, as it would for SDL or GLFW. */
#include "engine.h"

#ifdef __wasm__
#include <swapchain_core.h>

static ScWindow window;

static ScWindowState window_state(void) {
  ScWindowState state = {.visibility = SC_VISIBILITY_VISIBLE};
  if (window) scGetWindowState(window, &state);
  return state;
}

static void remember_window(VkSurfaceKHR surface) { window = scGetSurfaceWindow(surface); }
VkExtent2D window_size(void) { return window_state().extent; }
bool window_is_visible(void) { return window_state().visibility == SC_VISIBILITY_VISIBLE; }

#else

static void remember_window(VkSurfaceKHR surface) { (void)surface; }
VkExtent2D window_size(void) { return (VkExtent2D){640, 480}; }
bool window_is_visible(void) { return true; }

#endif

VkResult window_create_surface(VkInstance instance, VkSurfaceKHR *surface) {
  PFN_vkCreateHeadlessSurfaceEXT create =
      (PFN_vkCreateHeadlessSurfaceEXT)vkGetInstanceProcAddr(instance, "vkCreateHeadlessSurfaceEXT");
  VkHeadlessSurfaceCreateInfoEXT info = {.sType = VK_STRUCTURE_TYPE_HEADLESS_SURFACE_CREATE_INFO_EXT};
  TRY_CREATE(*surface, create(instance, &info, NULL, surface));
  remember_window(*surface);
  return VK_SUCCESS;
}
