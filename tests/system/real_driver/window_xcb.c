#include "window.h"
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <xcb/xcb.h>

#include <vulkan/vulkan_xcb.h>

const char *const SURFACE_EXTENSION = "VK_KHR_xcb_surface";
static xcb_connection_t *connection;
static xcb_window_t root, window;

static xcb_atom_t atom(const char *name) {
  return xcb_intern_atom_reply(connection, xcb_intern_atom(connection, 0, strlen(name), name), NULL)->atom;
}

// Gives the window manager a turn. The change of a property wakes one that has left events in its queue.
static void yield(void) {
  if (xcb_connection_has_error(connection)) exit(1);
  xcb_change_property(connection, XCB_PROP_MODE_REPLACE, root, XCB_ATOM_CUT_BUFFER0, XCB_ATOM_STRING, 8, 0, "");
  xcb_flush(connection);
  usleep(2000);
}

static bool hasManager(void) {
  xcb_get_property_cookie_t check = xcb_get_property(connection, 0, root, atom("_NET_SUPPORTING_WM_CHECK"), 0, 0, 1);
  return xcb_get_property_reply(connection, check, NULL)->value_len != 0;
}

static bool isViewable(void) {
  xcb_get_window_attributes_cookie_t query = xcb_get_window_attributes(connection, window);
  return xcb_get_window_attributes_reply(connection, query, NULL)->map_state == XCB_MAP_STATE_VIEWABLE;
}

static bool hasSize(VkExtent2D size) {
  xcb_get_geometry_reply_t *geometry = xcb_get_geometry_reply(connection, xcb_get_geometry(connection, window), NULL);
  return geometry->width == size.width && geometry->height == size.height;
}

VkSurfaceKHR openWindow(VkInstance instance) {
  connection = xcb_connect(NULL, NULL);
  if (xcb_connection_has_error(connection)) exit(1);
  xcb_screen_t *screen = xcb_setup_roots_iterator(xcb_get_setup(connection)).data;
  root = screen->root;
  while (!hasManager()) yield();
  window = xcb_generate_id(connection);
  xcb_create_window(connection, XCB_COPY_FROM_PARENT, window, root, 0, 0, SMALL.width, SMALL.height, 0,
                    XCB_WINDOW_CLASS_INPUT_OUTPUT, screen->root_visual, 0, NULL);
  setMinimized(false);
  VkXcbSurfaceCreateInfoKHR info = {VK_STRUCTURE_TYPE_XCB_SURFACE_CREATE_INFO_KHR, NULL, 0, connection, window};
  VkSurfaceKHR surface;
  vkCreateXcbSurfaceKHR(instance, &info, NULL, &surface);
  return surface;
}

void setLarge(bool isLarge) {
  VkExtent2D size = isLarge ? LARGE : SMALL;
  xcb_configure_window(connection, window, XCB_CONFIG_WINDOW_WIDTH | XCB_CONFIG_WINDOW_HEIGHT, &size);
  while (!hasSize(size)) yield();
}

void setMinimized(bool isMinimized) {
  const uint32_t iconicState = 3;
  xcb_client_message_event_t request = {XCB_CLIENT_MESSAGE, 32, 0, window, atom("WM_CHANGE_STATE")};
  request.data.data32[0] = iconicState;
  uint32_t toManager = XCB_EVENT_MASK_SUBSTRUCTURE_REDIRECT | XCB_EVENT_MASK_SUBSTRUCTURE_NOTIFY;
  if (isMinimized) xcb_send_event(connection, 0, root, toManager, (const char *)&request);
  else xcb_map_window(connection, window);
  while (isViewable() == isMinimized) yield();
}

void destroyWindow(void) { xcb_request_check(connection, xcb_destroy_window_checked(connection, window)); }

void beforePresent(void) {}

unsigned countQueuedFrames(void) { abort(); }
