// Builds projects by their own CMake files, with the one option that `flags --cmake` prints.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import process from "node:process";
import { test } from "node:test";
import { runEngine } from "../../../bindings/embed/mod.ts";
import { needsClang, needsClangCpp, needsEmscripten, needsHeader, toolchainEnvironment } from "../../support/clang.ts";
import { isOnPath, needs, runCli, scratchFolder } from "../../support/environment.ts";

const needsTools = {
  ...needs("CMake", isOnPath("cmake") && isOnPath("pkg-config") && isOnPath("glslc"), "cmake make pkgconf glslc"),
  ...needsHeader("GLFW/glfw3.h", "libglfw3-dev"),
  ...needsHeader("SDL2/SDL.h", "libsdl2-dev"),
};
const option = (...flags) => runCli(["flags", "--cmake", ...flags]).stdout.trim();
const attempt = (command, ...args) => spawnSync(command, args, { encoding: "utf8", env: toolchainEnvironment() });

function succeed(...words) {
  const { status, stdout, stderr } = attempt(...words);
  assert.equal(status, 0, stdout + stderr);
  return stdout;
}

/** Writes a project, and returns the arguments that configure it and its build folder. */
function project(languages, commands, files = {}) {
  const folder = scratchFolder();
  const head = `cmake_minimum_required(VERSION 3.16)\nproject(p ${languages})\n`;
  for (const [name, text] of Object.entries({ ...files, "CMakeLists.txt": head + commands })) {
    writeFileSync(join(folder, name), text);
  }
  return { args: ["-S", folder, "-B", join(folder, "build")], build: join(folder, "build") };
}

const TOOLCHAINS = [
  ["WASI", needsClang(), () => ["cmake", option("--wasi")], ".wasm"],
  ["Emscripten", needsEmscripten(), () => ["emcmake", "cmake", option()], ".js"],
];

for (const [name, needsCompiler, configure, ending] of TOOLCHAINS) {
  test(`an ordinary project builds for ${name}, and CTest runs its matrix`, { ...needsTools, ...needsCompiler }, () => {
    const build = join(scratchFolder(), "my build");
    const sdl3 = process.env.SDL3_INCLUDE ? [`-DCMAKE_PREFIX_PATH=${dirname(process.env.SDL3_INCLUDE)}`] : [];
    succeed(...configure(), "-S", "tests/fixtures/cmake", "-B", build, "-DSWAPCHAIN_CORE_TESTS=app", ...sdl3);
    succeed("cmake", "--build", build);

    const { stdout, stderr } = runCli(["run", join(build, `versions${ending}`)]);
    assert.equal(stdout, readFileSync(join(build, "found.txt"), "utf8"), stderr);
    assert.ok(existsSync(join(build, "glslc.txt")));
    if (sdl3.length) assert.equal(runCli(["run", join(build, `sdl3${ending}`)]).status, 0);
    assert.match(
      succeed("ctest", "--test-dir", build, "-R", "^app.steady$", "-V"),
      /wayland[^]*100% tests passed.* out of 1/,
    );
  });
}

test("under Emscripten, C++ catches exceptions as it does natively", { ...needsTools, ...needsEmscripten() }, () => {
  const { args, build } = project("CXX", "add_executable(app app.cpp)", {
    "app.cpp": "int main() { try { throw 7; } catch (int code) { return code; } }",
  });
  succeed("emcmake", "cmake", option(), ...args);
  succeed("cmake", "--build", build);
  assert.equal(runCli(["run", join(build, "app.js")]).status, 7);
});

test(
  "with typed handles, C++ that takes them for pointers builds and runs",
  { ...needsTools, ...needsClangCpp() },
  () => {
    const { args, build } = project("CXX", "add_executable(app app.cpp)", {
      "app.cpp": `#include <vulkan/vulkan.h>
      static int kindOf(VkFence) { return 1; }
      static int kindOf(VkSemaphore) { return 2; }
      int main() {
        VkInstanceCreateInfo instanceInfo = {VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO};
        const char *extensions[] = {"VK_KHR_surface", "VK_EXT_headless_surface"};
        instanceInfo.enabledExtensionCount = 2, instanceInfo.ppEnabledExtensionNames = extensions;
        VkHeadlessSurfaceCreateInfoEXT surfaceInfo = {VK_STRUCTURE_TYPE_HEADLESS_SURFACE_CREATE_INFO_EXT};
        VkInstance instance;
        VkSurfaceKHR surface = nullptr;
        vkCreateInstance(&instanceInfo, nullptr, &instance);
        vkCreateHeadlessSurfaceEXT(instance, &surfaceInfo, nullptr, &surface);
        if (!surface || surface == VK_NULL_HANDLE || surface == 0 || !(void *)(intptr_t)surface) return 1;
        vkDestroySurfaceKHR(instance, (VkSurfaceKHR)(uint64_t)surface, nullptr);
        vkDestroyInstance(instance, nullptr);
        return 10 * kindOf(VkFence()) + kindOf(VkSemaphore());
      }`,
    });
    succeed("cmake", option("--wasi"), "-DSWAPCHAIN_CORE_TYPED_HANDLES=ON", ...args);
    succeed("cmake", "--build", build);
    const { exitCode, violations, leaks } = runEngine(readFileSync(join(build, "app.wasm")));
    assert.deepEqual([exitCode, violations, leaks], [12, [], {}]);
  },
);

test("a native project gets tests that pass and fail as the matrix does", needsTools, () => {
  const { args, build } = project(
    "C",
    `find_package(swapchain-core REQUIRED)
    find_package(Vulkan REQUIRED)
    find_package(glfw3 REQUIRED)
    add_executable(app "${resolve("examples/glfw/app.c")}")
    target_link_libraries(app Vulkan::Vulkan glfw m)
    enable_testing()
    swapchain_core_add_tests(app PLATFORMS wayland SCENARIOS steady resize)
    swapchain_core_add_tests(app NAME fast PLATFORMS wayland SCENARIOS steady OPTIONS --min-displayed-fps 1000)`,
  );
  succeed("cmake", `-Dswapchain-core_DIR=${resolve("bindings/c/cmake")}`, ...args);
  succeed("cmake", "--build", build);
  const { stdout } = attempt("ctest", "--test-dir", build, "-L", "swapchain-core");
  const outcomes = [...stdout.matchAll(/#\d: (\S+) \.+\W*(\w+)/g)].map(([, name, outcome]) => `${name} ${outcome}`);
  assert.deepEqual(outcomes, ["app.steady Passed", "app.resize Passed", "fast.steady Failed"]);
});

test("a test may read the project, if its folder really lies in that", needsTools, () => {
  const lines = { inside: "DIR .", linked: "DIR away", own: "OPTIONS --dir=/" };
  const tests = Object.entries(lines).map(([name, line]) =>
    `swapchain_core_add_tests(app NAME ${name} SCENARIOS steady ${line})`
  );
  const { args, build } = project("C", `add_executable(app a.c)\nenable_testing()\n${tests.join("\n")}`, { "a.c": "" });
  symlinkSync(scratchFolder(), join(build, "../away"));
  succeed("cmake", option(), ...args);
  const listed = JSON.parse(succeed("ctest", "--test-dir", build, "--show-only=json-v1")).tests;
  const widened = listed.filter(({ command }) => command.some((word) => word.startsWith("--root=")));
  assert.deepEqual([listed.length, ...widened.map(({ name }) => name)], [3, "inside.steady"]);
});

test("mistakes are named when the project is configured", { ...needsTools, ...needsClang() }, () => {
  const errorOf = (commands, ...options) =>
    attempt("cmake", ...options, ...project("NONE", commands).args).stderr.replace(/\s+/g, " ");
  assert.match(errorOf("swapchain_core_add_tests(nothing)", option()), /"nothing" is not an executable target/);
  assert.match(errorOf("swapchain_core_add_tests(app wayland)", option()), /"wayland" must follow NAME, PLATFORMS/);
  assert.match(
    errorOf(
      "find_package(SDL3 3.2 REQUIRED)",
      option("--wasi"),
      `-DSWAPCHAIN_CORE_SDL3_INCLUDE_DIR=${scratchFolder()}`,
    ),
    /needs the header SDL3\/SDL_version.h. Install it, or add its prefix to CMAKE_PREFIX_PATH/,
  );
});
