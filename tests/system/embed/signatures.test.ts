// A C++ compiler works out each served function's signature from the library's own header.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { test } from "node:test";
import { WINDOW_LIBRARIES } from "../../../bindings/windowing/libraries.ts";
import { needsClang, needsHeader, sourceFile } from "../../support/clang.ts";

const DESCRIBE = `
extern "C" int printf(const char *, ...);
template <class T> constexpr char letter = __is_pointer(T) ? 'p' : __is_floating_point(T) ? (sizeof(T) == 4 ? 'f' : 'd')
  : __is_same(T, bool) ? 'b' : sizeof(T) > 8 ? 'I' : sizeof(T) == 2 && __is_signed(T) ? 's' : "?ch?i???j"[sizeof(T)];
template <> constexpr char letter<void> = 'v';
template <class F> struct Of;
template <class R, class... A> struct Of<R(A...)> { static constexpr char text[] = {letter<R>, letter<A>..., 0}; };
template <class R, class... A> struct Of<R(A..., ...)> { static constexpr char text[] = {letter<R>, letter<A>..., '.', 0}; };
`;

const sdl3Folder = process.env.SDL3_INCLUDE ?? "/usr/include";
const LIBRARIES = {
  glfw: [["vulkan/vulkan_core.h", "GLFW/glfw3.h"], needsHeader("GLFW/glfw3.h", "libglfw3-dev")],
  sdl2: [["SDL2/SDL.h", "SDL2/SDL_vulkan.h", "SDL2/SDL_syswm.h"], needsHeader("SDL2/SDL.h", "libsdl2-dev")],
  sdl3: [
    ["SDL3/SDL.h", "SDL3/SDL_vulkan.h", "SDL3/SDL_main.h"],
    existsSync(join(sdl3Folder, "SDL3")) ? {} : { skip: "SDL3's headers are absent" },
  ],
  xcb: [["xcb/xcb.h"], needsHeader("xcb/xcb.h", "libxcb1-dev")],
};
/** These came with GLFW 3.4, and Debian has 3.3. */
const NEWER = /^glfw(GetPlatform|PlatformSupported|GetWindowTitle|InitAllocator|InitVulkanLoader)$/;

/** In the letters that a 64-bit compiler can tell apart, where a non-dispatchable handle is a pointer. */
function comparable(name, signature) {
  const plain = signature.replaceAll("u", "i").replaceAll("z", "j").replace("F", "p.");
  return name === "SDL_Vulkan_DestroySurface" ? plain.replace("j", "p") : plain;
}

for (const [library, [headers, needsLibrary]] of Object.entries(LIBRARIES)) {
  test(`the stand-in for ${library} has the signatures of its header`, { ...needsClang(), ...needsLibrary }, () => {
    const rows = Object.entries(WINDOW_LIBRARIES[library].functions).filter(([name]) => !NEWER.test(name));
    const path = sourceFile(
      `#define SDL_MAIN_HANDLED\n${headers.map((header) => `#include <${header}>\n`).join("")}${DESCRIBE}` +
        rows.map(([name]) => `#undef ${name}\n`).join("") +
        `int main() {${rows.map(([name]) => `printf("${name} %s\\n", Of<decltype(${name})>::text);`).join("\n")}}`,
      ".cpp",
    );
    execFileSync("clang", ["-std=c++17", "-w", `-idirafter${sdl3Folder}`, path, "-o", `${path}.out`]);
    const found = execFileSync(`${path}.out`, { encoding: "utf8" }).trim().split("\n");
    assert.deepEqual(rows.map(([name, [signature]]) => `${name} ${comparable(name, signature)}`), found);
  });
}
