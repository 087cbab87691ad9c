/*
 * What a driver does on the program's own connection to its window server, where the program's last requests may still
 * be waiting. It is loaded into a program that has a real server, and the host invokes its functions.
 */
#include <dlfcn.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/ioctl.h>

#pragma GCC visibility push(default)

#define WAYLAND "libwayland-client.so.0"

/* As a driver would be linked with it. The program may have its copy only through a plug-in, or linked in. */
#define IMPORT(file, name, type) \
  ({ \
    static void *found; \
    if (!found) found = dlsym(dlopen(file, RTLD_LAZY), name); \
    (__typeof__(type) *)found; \
  })

void swapchain_core_flush_xcb(void *connection) {
  int (*flush)(void *) = IMPORT("libxcb.so.1", "xcb_flush", int(void *));
  if (flush) flush(connection);
}

void swapchain_core_flush_xlib(void *display) {
  int (*flush)(void *) = IMPORT("libX11.so.6", "XFlush", int(void *));
  if (flush) flush(display);
}

/* Sends the request `damage` with these four numbers, and then the request `commit` unless that is negative. */
void swapchain_core_mark_surface(void *display, void *surface, uint32_t damage, int32_t commit, int32_t x, int32_t y,
                                 int32_t width, int32_t height) {
  typedef void Marshal(void *proxy, uint32_t request, ...);
  Marshal *marshal = IMPORT(WAYLAND, "wl_proxy_marshal", Marshal);
  int (*flush)(void *) = IMPORT(WAYLAND, "wl_display_flush", int(void *));
  if (!marshal || !flush) return;
  marshal(surface, damage, x, y, width, height);
  if (commit >= 0) marshal(surface, (uint32_t)commit);
  flush(display);
}

/* Moves the events that have come to the program's queues. Some programs never read the socket themselves. */
void swapchain_core_read_events(void *display) {
  void *queue = IMPORT(WAYLAND, "wl_display_create_queue", void *(void *))(display);
  if (!queue) return;
  IMPORT(WAYLAND, "wl_display_prepare_read_queue", int(void *, void *))(display, queue);
  int unread_bytes = 0;
  ioctl(IMPORT(WAYLAND, "wl_display_get_fd", int(void *))(display), FIONREAD, &unread_bytes);
  if (unread_bytes) IMPORT(WAYLAND, "wl_display_read_events", int(void *))(display);
  else IMPORT(WAYLAND, "wl_display_cancel_read", void(void *))(display);
  IMPORT(WAYLAND, "wl_event_queue_destroy", void(void *))(queue);
}
