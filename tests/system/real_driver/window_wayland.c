#include "window.h"
#include "xdg-shell.h"
#include <stdlib.h>
#include <string.h>

#include <vulkan/vulkan_wayland.h>

const char *const SURFACE_EXTENSION = "VK_KHR_wayland_surface";
static struct wl_display *display;
static struct wl_compositor *compositor;
static struct xdg_wm_base *shell;
static struct wl_surface *window;
static struct xdg_toplevel *toplevel;
static bool isConfigured, wasFullScreen;
static unsigned queuedCount;

static void onGlobal(void *data, struct wl_registry *registry, uint32_t name, const char *interface, uint32_t version) {
  if (!strcmp(interface, "wl_compositor")) compositor = wl_registry_bind(registry, name, &wl_compositor_interface, 1);
  if (!strcmp(interface, "xdg_wm_base")) shell = wl_registry_bind(registry, name, &xdg_wm_base_interface, 1);
}

static void onGlobalGone(void *data, struct wl_registry *registry, uint32_t name) {}

static void onPing(void *data, struct xdg_wm_base *base, uint32_t serial) { xdg_wm_base_pong(base, serial); }

static void onState(void *data, struct xdg_toplevel *top, int32_t width, int32_t height, struct wl_array *states) {
  uint32_t *state;
  wl_array_for_each(state, states) wasFullScreen |= *state == XDG_TOPLEVEL_STATE_FULLSCREEN;
}

static void onConfigure(void *data, struct xdg_surface *surface, uint32_t serial) {
  xdg_surface_ack_configure(surface, serial);
  isConfigured = true;
}

static void onFrame(void *data, struct wl_callback *callback, uint32_t time) {
  wl_callback_destroy(callback);
  queuedCount--;
}

static const struct wl_registry_listener REGISTRY_LISTENER = {onGlobal, onGlobalGone};
static const struct xdg_wm_base_listener SHELL_LISTENER = {onPing};
static const struct xdg_surface_listener SURFACE_LISTENER = {onConfigure};
static const struct xdg_toplevel_listener TOPLEVEL_LISTENER = {onState};
static const struct wl_callback_listener FRAME_LISTENER = {onFrame};

static void waitForEvents(void) {
  if (wl_display_dispatch(display) < 0) exit(1);
}

VkSurfaceKHR openWindow(VkInstance instance) {
  display = wl_display_connect(NULL);
  if (!display) exit(1);
  wl_registry_add_listener(wl_display_get_registry(display), &REGISTRY_LISTENER, NULL);
  wl_display_roundtrip(display);
  xdg_wm_base_add_listener(shell, &SHELL_LISTENER, NULL);
  window = wl_compositor_create_surface(compositor);
  struct xdg_surface *role = xdg_wm_base_get_xdg_surface(shell, window);
  xdg_surface_add_listener(role, &SURFACE_LISTENER, NULL);
  toplevel = xdg_surface_get_toplevel(role);
  xdg_toplevel_add_listener(toplevel, &TOPLEVEL_LISTENER, NULL);
  wl_surface_commit(window);
  while (!isConfigured) waitForEvents();
  VkWaylandSurfaceCreateInfoKHR info = {VK_STRUCTURE_TYPE_WAYLAND_SURFACE_CREATE_INFO_KHR, NULL, 0, display, window};
  VkSurfaceKHR surface;
  vkCreateWaylandSurfaceKHR(instance, &info, NULL, &surface);
  return surface;
}

void setLarge(bool isLarge) {
  if (isLarge) xdg_toplevel_set_fullscreen(toplevel, NULL);
  else xdg_toplevel_unset_fullscreen(toplevel);
  // Weston answers once it is idle, which is after the first round trip. It leaves out some answers that would undo a
  // state in which no frame was drawn, so only the first is insisted on.
  wl_display_roundtrip(display);
  wl_display_roundtrip(display);
  while (isLarge && !wasFullScreen) waitForEvents();
}

void setMinimized(bool isMinimized) { abort(); }

void destroyWindow(void) { abort(); }

// The callback goes with the driver's next commit, and comes back ahead of the driver's own.
void beforePresent(void) {
  wl_callback_add_listener(wl_surface_frame(window), &FRAME_LISTENER, NULL);
  queuedCount++;
}

// Reads nothing from the compositor, so it counts only what the driver has waited for.
unsigned countQueuedFrames(void) {
  wl_display_dispatch_pending(display);
  return queuedCount;
}
