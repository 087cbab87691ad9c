// Programs that Debian ships, unchanged, and ImGui's examples built from Debian's sources.
import assert from "node:assert/strict";
import { test } from "node:test";
import { presets } from "../../../bindings/platforms/mod.ts";
import { runCli } from "../../support/environment.ts";
import { cellsOf, compile, folder, idsOf, needsNative, run } from "./programs.ts";

const tools = needsNative("vulkan-tools", "/usr/bin/vkcube");

/** vkcube 1.3.239 has a present semaphore for each frame in flight, and not for each image. */
const EARLY_SIGNAL = "VUID-vkQueueSubmit-pSignalSemaphores-00067";
/** ImGui 1.86 acquires with a semaphore before it has waited for the submission that last used it. */
const EARLY_ACQUIRE = "VUID-vkAcquireNextImageKHR-semaphore-01779";

for (const name of ["vkcube", "vkcubepp"]) {
  test(`${name} draws its frames at the display's rate, with no other mistake`, tools, () => {
    const { stdout } = run(`/usr/bin/${name}`, ["--json", "--refresh-hz", "50", "--allow", EARLY_SIGNAL], [
      "--c",
      "100",
    ]);
    const { frames, violationCount, leaks, pacing } = JSON.parse(stdout);
    assert.deepEqual({ frames, violationCount, leaks }, { frames: 100, violationCount: 0, leaks: {} });
    assert.ok(Math.abs(pacing.displayedFps - 50) < 0.01);
  });

  test(`${name} follows a resize, and destroys a lost surface before its swapchain`, tools, () => {
    const cells = cellsOf(`/usr/bin/${name}`, ["x11-mesa"], ["resize", "surface-lost"]);
    // vkcubepp's own messenger makes it exit with 1.
    assert.deepEqual(idsOf(cells["x11-mesa / resize"]).filter((id) => id !== "SWAPCHAIN-CORE-exit"), [EARLY_SIGNAL]);
    assert.ok(idsOf(cells["x11-mesa / surface-lost"]).includes("VUID-vkDestroySurfaceKHR-surface-01266"));
  });
}

/** What a dump says of a surface. The rest of a platform is behaviour, which no query shows. */
const REPORTED = [
  "minImageCount",
  "maxImageCount",
  "maxImageArrayLayers",
  "transforms",
  "compositeAlpha",
  "usage",
  "formats",
  "presentModes",
  "extent",
];

for (const name of ["windows-nvidia", "wayland", "android"]) {
  test(`vulkaninfo's output on ${name} imports as that preset`, tools, () => {
    const input = run("/usr/bin/vulkaninfo", ["--platform", name]).stdout;
    const { stdout, stderr } = runCli(["platforms", "-", "--json"], { input });
    assert.ok(stdout, stderr);
    // On Wayland the surfaces of Xwayland come first.
    const imported = [JSON.parse(stdout)].flat().at(-1);
    for (const field of REPORTED) assert.deepEqual(imported[field], presets[name][field], field);
  });
}

const EXAMPLES = "/usr/share/doc/libimgui-dev/examples";
const INCLUDES = ["imgui", "imgui/backends", "stb", "SDL2"].map((name) => `-I/usr/include/${name}`);
const imgui = needsNative("g++ libimgui-dev libstb-dev libsdl2-dev", EXAMPLES, "/usr/include/SDL2/SDL.h");

for (const [backend, library] of [["glfw", "-lglfw"], ["sdl", "-lSDL2"]]) {
  test(`ImGui's ${backend} example runs until it is asked to close, and its known mistake is found`, imgui, () => {
    const cpp = (name, ...args) => compile(name, [...INCLUDES, ...args], { compiler: "c++" });
    const renderer = cpp("renderer.o", "-c", `${EXAMPLES}/backends/imgui_impl_vulkan.cpp`);
    const sources = [
      `${EXAMPLES}/example_${backend}_vulkan/main.cpp`,
      `${EXAMPLES}/backends/imgui_impl_${backend}.cpp`,
    ];
    const program = cpp(`imgui-${backend}`, ...sources, renderer, "-limgui", "-lstb", library, "-lvulkan");
    for (const cell of Object.values(cellsOf(program, ["x11-mesa"], ["steady", "resize"], [], ["--dir", folder]))) {
      assert.ok(cell.frames >= 119, JSON.stringify(cell));
      assert.deepEqual(idsOf(cell), [EARLY_ACQUIRE]);
    }
  });
}
