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
