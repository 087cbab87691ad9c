// The stand-in for Xlib, read through the macros and structs of Xlib's own headers.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { compileText, folder, needsNative, run } from "./programs.ts";

const SOURCE = `#include <X11/Xlib.h>
#include <stdio.h>
int main() {
  Display *display = XOpenDisplay(NULL);
  int screen = DefaultScreen(display);
  printf("screen %dx%d, depth %d\\n", DisplayWidth(display, screen), DisplayHeight(display, screen), DefaultDepth(display, screen));
  XSetWindowAttributes wanted = {.event_mask = StructureNotifyMask};
  Window window = XCreateWindow(display, RootWindow(display, screen), 0, 0, 300, 200, 0, CopyFromParent, InputOutput,
                                DefaultVisual(display, screen), CWEventMask, &wanted);
  Atom close = XInternAtom(display, "WM_DELETE_WINDOW", False);
  XSetWMProtocols(display, window, &close, 1);
  XMapWindow(display, window);
  for (XEvent event; XNextEvent(display, &event), event.type != ClientMessage || event.xclient.data.l[0] != close;) {
    if (event.xany.window != window || event.xany.display != display) return 1;
    if (event.type == MapNotify) puts("map");
    if (event.type == ConfigureNotify) printf("configure %dx%d\\n", event.xconfigure.width, event.xconfigure.height);
  }
  XWindowAttributes now;
  XGetWindowAttributes(display, window, &now);
  printf("closed at %dx%d, viewable %d\\n", now.width, now.height, now.map_state == IsViewable);
}`;

test(
  "an Xlib program hears of its window's mapping, resize and closing",
  needsNative("libx11-dev", "/usr/include/X11/Xlib.h"),
  () => {
    const scenario = join(folder, "resize.json");
    writeFileSync(
      scenario,
      JSON.stringify({ version: 1, events: [{ atMs: 100, action: "resize", width: 123, height: 45 }] }),
    );
    const { stdout, stderr } = run(compileText("xlib", SOURCE, "-lX11"), [
      "--platform",
      "x11-mesa",
      "--scenario",
      scenario,
    ]);
    assert.deepEqual(stdout.trim().split("\n"), [
      "screen 1920x1080, depth 24",
      "configure 300x200",
      "map",
      "configure 123x45",
      "closed at 123x45, viewable 1",
    ], stdout + stderr);
  },
);

const TWO_WINDOWS = `#include <X11/Xutil.h>
#include <stdio.h>
int main() {
  Display *display = XOpenDisplay(NULL);
  Window windows[2];
  for (int i = 0; i < 2; i++) {
    windows[i] = XCreateSimpleWindow(display, DefaultRootWindow(display), 0, 0, 64, 64, 0, 0, 0);
    XWMHints *hints = XAllocWMHints();
    if (hints->flags || hints->window_group) return 1;
    XSetWMHints(display, windows[i], hints);
    XFree(hints);
    XSelectInput(display, windows[i], ExposureMask | StructureNotifyMask);
    XMapWindow(display, windows[i]);
  }
  XEvent event;
  XWindowEvent(display, windows[1], ExposureMask, &event);
  printf("%d %d ", event.type == Expose, event.xany.window == windows[1]);
  XNextEvent(display, &event);
  printf("%d\\n", event.xany.window == windows[0]);
}`;

test(
  "XWindowEvent takes one window's event of one kind, and leaves the others",
  needsNative("libx11-dev", "/usr/include/X11/Xlib.h"),
  () => {
    const { stdout, stderr } = run(compileText("two_windows", TWO_WINDOWS, "-lX11"), ["--windows", "stand-in"]);
    assert.match(stdout, /^1 1 1$/m, stderr);
  },
);

const COLOR = `#include <stdio.h>
#include <xcb/xcb.h>
int main() {
  xcb_connection_t *c = xcb_connect(NULL, NULL);
  xcb_colormap_t map = xcb_setup_roots_iterator(xcb_get_setup(c)).data->default_colormap;
  xcb_alloc_color_reply_t *color = xcb_alloc_color_reply(c, xcb_alloc_color(c, map, 0xffff, 0x1234, 0), NULL);
  printf("%x %x %x %x\\n", color->red, color->green, color->blue, color->pixel);
}`;

test("xcb allocates the nearest colour of its visual", needsNative("libxcb1-dev", "/usr/include/xcb/xcb.h"), () => {
  const { stdout, stderr } = run(compileText("color", COLOR, "-lxcb"), ["--windows", "stand-in"]);
  assert.match(stdout, /^ffff 1212 0 ff1200$/m, stderr);
});
