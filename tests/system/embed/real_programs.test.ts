// Whole programs in the matrix: the GLFW example, and the sources of Dear ImGui's examples that Debian installs.
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { test } from "node:test";
import { buildWasm, needsClang, needsClangCpp, needsHeader } from "../../support/clang.ts";
import { needs, runCli } from "../../support/environment.ts";

const needsGlfw = { ...needsClang(), ...needsHeader("GLFW/glfw3.h", "libglfw3-dev") };

function cellsOf(path, ...flags) {
  const { stdout, stderr } = runCli(["run", path, "--json", ...flags]);
  assert.ok(stdout, stderr);
  return JSON.parse(stdout).cells;
}

test("the GLFW example passes on every platform, and ends through its own clean-up", needsGlfw, () => {
  const path = buildWasm("examples/glfw/app.c");
  const scenarios = ["steady", "resize-race", "minimize", "rotate", "surface-lost", "first-acquire", "drag-flat"];
  const cells = cellsOf(path, "--platform=all", ...scenarios.map((name) => `--scenario=${name}`));
  assert.deepEqual(cells.filter(({ failure }) => failure), []);
  assert.ok(cells.filter(({ scenario }) => scenario === "steady").every(({ frames }) => frames >= 120));
  assert.equal(runCli(["run", path]).stdout, "closed\n");
});

const IMGUI = "/usr/share/doc/libimgui-dev/examples";
const needsImgui = { ...needsClangCpp(), ...needs("Dear ImGui's examples", existsSync(IMGUI), "libimgui-dev") };

for (
  const [library, needsLibrary] of Object.entries({ glfw: needsGlfw, sdl: needsHeader("SDL2/SDL.h", "libsdl2-dev") })
) {
  test(
    `Dear ImGui's ${library} example runs unchanged, and its mistakes show`,
    { ...needsImgui, ...needsLibrary },
    () => {
      const sources = [`example_${library}_vulkan/main`, `backends/imgui_impl_${library}`, "backends/imgui_impl_vulkan"]
        .map((name) => `${IMGUI}/${name}.cpp`);
      const flags = ["-O0", "-I/usr/include/imgui", "-I/usr/include/imgui/backends"];
      const path = buildWasm([...sources, "tests/fixtures/embed/imgui_widgets.cpp"], { flags });
      const cells = cellsOf(
        path,
        "--platform=x11-mesa",
        "--platform=wayland",
        "--platform=android",
        "--scenario=steady",
        "--scenario=resize",
        "--scenario=surface-lost",
      );
      const idsOf = (platform, scenario) =>
        cells.find((cell) => cell.platform === platform && cell.scenario === scenario).findings?.map(({ id }) => id) ??
          [];
      assert.deepEqual(idsOf("wayland", "steady"), []);
      // It acquires with a semaphore before it waits for the fence of that semaphore's last use, as the Khronos layer says too.
      assert.deepEqual(idsOf("x11-mesa", "resize"), ["VUID-vkAcquireNextImageKHR-semaphore-01779"]);
      // It makes a new swapchain only when a call tells it to, asks for opaque alpha, and aborts at any error.
      assert.deepEqual(idsOf("wayland", "resize"), ["SWAPCHAIN-CORE-resize-ignored"]);
      assert.ok(idsOf("android", "steady").includes("VUID-VkSwapchainCreateInfoKHR-compositeAlpha-01280"));
      assert.deepEqual(idsOf("wayland", "surface-lost"), ["SWAPCHAIN-CORE-crash-at-surface-lost"]);
    },
  );
}
