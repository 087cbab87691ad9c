// The expected orders are those of GLFW 3.4, SDL 2.30 and SDL 3 in their sources for each window system.
import assert from "node:assert/strict";
import { test } from "node:test";
import { runEngine } from "../../../bindings/embed/mod.ts";
import { needsClang, needsHeader } from "../../support/clang.ts";
import { linesOf, needsGlfw, needsSdl2, needsSdl3, program, SDL3_FLAGS } from "./window_programs.ts";

const resize = (window) => window.resize(500, 400);
const minimize = (window) => window.minimize();
const restore = (window) => window.restore();
const rescale = (window) => window.setScaleFactor(2);

const glfw = (...rest) => linesOf(program("glfw_events.c"), ...rest);

for (const mode of ["poll", "wait", "slow"]) {
  test(`GLFW on Windows reports 0x0 while minimised, to a "${mode}" loop`, needsGlfw, () => {
    assert.deepEqual(glfw("windows-nvidia", [resize, minimize, restore], [mode]), [
      ...["framebuffer 500x400", "size 500x400"],
      ...["iconify 1", "framebuffer 0x0", "size 0x0"],
      ...["iconify 0", "framebuffer 500x400", "size 500x400"],
      ...["close mine", "ends at 500x400"],
    ]);
  });
}

test("GLFW keeps the size of a minimised window elsewhere, and on Wayland does not hear of it", needsGlfw, () => {
  const ending = ["close mine", "ends at 300x200"];
  assert.deepEqual(glfw("x11-mesa", [minimize]), ["iconify 1", ...ending]);
  assert.deepEqual(glfw("macos", [minimize]), ["iconify 1", ...ending]);
  assert.deepEqual(glfw("wayland", [minimize]), ending);
});

test("a new scale changes GLFW's window size only where that is in pixels", needsGlfw, () => {
  const ending = ["close mine", "ends at 600x400"];
  assert.deepEqual(glfw("wayland", [rescale]), ["scale 2", "framebuffer 600x400", ...ending]);
  assert.deepEqual(glfw("macos", [rescale]), ["scale 2", "framebuffer 600x400", ...ending]);
  assert.deepEqual(glfw("windows-amd", [rescale]), ["framebuffer 600x400", "size 600x400", "scale 2", ...ending]);
});

test("a window has the size that the program asks for, unless the user or Android chooses", needsGlfw, () => {
  assert.equal(glfw("x11-mesa", []).at(-1), "ends at 300x200");
  assert.equal(glfw("macos", [], [], { scaleFactor: 2 }).at(-1), "ends at 600x400");
  assert.equal(glfw("x11-mesa", [], [], { width: 64, height: 48 }).at(-1), "ends at 64x48");
  assert.equal(glfw("android", []).at(-1), "ends at 1280x720");
});

test("GLFW's time and timeouts are virtual, and its errors reach the callback", needsGlfw, () => {
  assert.equal(runEngine(program("glfw_events.c"), { args: ["timeout"] }).stdout, "10.250\n");
  assert.deepEqual(glfw("x11-mesa", [], ["early"]), ["error 10001"]);
});

test("a call that cannot be served is named, and a loop that never ends is stopped", needsGlfw, () => {
  const crashOf = (mode) => runEngine(program("glfw_events.c"), { args: [mode] }).crash;
  assert.match(crashOf("unserved"), /called glfwGetX11Display, which swapchain-core's stand-in for GLFW does not/);
  assert.match(crashOf("destroyed"), /glfwWindowShouldClose was given a window that is destroyed/);
  assert.match(crashOf("deaf"), /long after it was asked to close/);
});

const sdl2 = (...rest) => linesOf(program("sdl_events.c"), ...rest);

for (const mode of ["poll", "wait"]) {
  test(`SDL2 on Windows keeps the size of a minimised window, in a "${mode}" loop`, needsSdl2, () => {
    assert.deepEqual(sdl2("windows-nvidia", [resize, minimize], [mode]), [
      ...["SIZE_CHANGED 500x400", "RESIZED 500x400", "MINIMIZED"],
      ...["CLOSE", "ends at 500x400, minimized"],
    ]);
  });
}

test("SDL2 tells of minimising as each window system does", needsSdl2, () => {
  const ending = ["CLOSE", "ends at 300x200"];
  assert.deepEqual(sdl2("x11-mesa", [minimize, restore]), ["HIDDEN", "MINIMIZED", "RESTORED", ...ending]);
  assert.deepEqual(sdl2("macos", [minimize, restore]), ["MINIMIZED", "RESTORED", ...ending]);
  assert.deepEqual(sdl2("wayland", [minimize, restore]), ending);
});

test("SDL on Android blocks in the background, once the program has heard of that", needsSdl2, () => {
  const lines = sdl2("android", [minimize, () => {}, () => {}, restore], ["turns"]);
  const away = lines.slice(lines.indexOf("MINIMIZED"), lines.indexOf("RESTORED") + 2);
  assert.deepEqual(away, ["MINIMIZED", "BACKGROUND", "turn at 60", "RESTORED", "turn at 200"]);
});

test("SDL's timers, messages and files work", needsSdl2, () => {
  assert.deepEqual(sdl2("x11-mesa", [], ["timer"]), ["timer at 20", "timer at 50", "woke at 100"]);
  const [ofLibc, ofSdl] = sdl2("x11-mesa", [], ["log"]);
  assert.equal(ofSdl, ofLibc);
  assert.deepEqual(sdl2("x11-mesa", [], ["file"], { files: { "a/b.txt": "text" } }), ["text"]);
});

test("SDL3 is told from SDL2, and sends its own events", needsSdl3, () => {
  const sdl3 = (...rest) => linesOf(program("sdl_events.c", ...SDL3_FLAGS), ...rest);
  assert.deepEqual(sdl3("x11-mesa", [resize, minimize]), [
    ...["RESIZED 500x400", "PIXEL_SIZE_CHANGED 500x400", "MINIMIZED", "OCCLUDED"],
    ...["CLOSE_REQUESTED", "ends at 500x400, minimized"],
  ]);
  assert.deepEqual(sdl3("wayland", [rescale, minimize], ["wait"]), [
    ...["PIXEL_SIZE_CHANGED 600x400", "DISPLAY_SCALE_CHANGED", "OCCLUDED"],
    ...["CLOSE_REQUESTED", "ends at 600x400"],
  ]);
  assert.deepEqual(sdl3("x11-mesa", [], ["timer"]), ["timer at 20", "timer at 50", "woke at 100"]);
});

test("a surface needs the extension of its window system, but a Linux one will do elsewhere", needsGlfw, () => {
  const tries = (platform, ...names) => linesOf(program("surface_extension.c"), platform, [], names);
  assert.deepEqual(tries("x11-mesa", "VK_KHR_xcb_surface"), ["VK_KHR_xcb_surface", "yyy"]);
  assert.deepEqual(tries("x11-mesa", "VK_KHR_wayland_surface"), ["VK_KHR_xcb_surface", "nnn"]);
  assert.deepEqual(tries("windows-amd", "VK_KHR_xcb_surface"), ["VK_KHR_win32_surface", "yyy"]);
  assert.deepEqual(tries("windows-amd"), ["VK_KHR_win32_surface", "nnn"]);
});

test("SDL makes Xlib's surfaces, and on Android none in the background", needsSdl2, () => {
  const tries = (...rest) => linesOf(program("surface_extension.c", "-DSDL"), ...rest);
  assert.deepEqual(tries("x11-mesa", [], ["VK_KHR_xcb_surface"]), ["VK_KHR_xlib_surface", "nnn"]);
  assert.equal(tries("x11-mesa", [minimize, restore], ["VK_KHR_xlib_surface"])[1], "yyy");
  assert.equal(tries("android", [minimize, restore], ["VK_KHR_android_surface"])[1], "yny");
});

const needsXcb = { ...needsClang(), ...needsHeader("xcb/xcb.h", "libxcb1-dev") };

test("xcb sends the events that a window selects, also through dlopen", needsXcb, () => {
  assert.deepEqual(linesOf(program("xcb_events.c"), "x11-mesa", [resize, minimize, restore]), [
    ...["screen 1920x1080 depth 24", "configure 300x200", "map"],
    ...["configure 500x400", "unmap", "map", "ends at 500x400, error 0"],
  ]);
});

test("xcb tells of an empty window on a platform whose surfaces become empty", needsXcb, () => {
  const lines = linesOf(program("xcb_events.c"), "windows-amd", [minimize, restore]);
  assert.deepEqual(lines.slice(3, -1), ["configure 0x0", "unmap", "configure 300x200", "map"]);
});

test("a client that takes no request to close loses its connection", needsXcb, () => {
  assert.equal(linesOf(program("xcb_events.c"), "x11-mesa", [], ["deaf"]).at(-1), "ends at 300x200, error 1");
});
