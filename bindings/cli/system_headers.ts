/** Finds the headers of Vulkan and of the window libraries on this machine, so that nothing need be copied. */
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";

const SYSTEM_FOLDERS = ["/usr/local/include", "/opt/homebrew/include", "/usr/include"];
const WANTED = ["vulkan", "GLFW", "SDL2", "SDL3", "xcb"];

/** Debian keeps SDL2's configuration in a folder named after the processor, such as `x86_64-linux-gnu`. */
function withArchitectures(folder: string): string[] {
  const names = existsSync(folder) ? readdirSync(folder).filter((name) => /-linux-/.test(name)) : [];
  return [folder, ...names.map((name) => join(folder, name))];
}

/** The folders that hold any of the wanted headers. The shell would split one that has a space. */
export function findHeaderFolders(): string[] {
  const sdk = process.env.VULKAN_SDK ? [join(process.env.VULKAN_SDK, "include")] : [];
  return [...sdk, ...SYSTEM_FOLDERS.flatMap(withArchitectures)]
    .filter((folder) => !/\s/.test(folder) && WANTED.some((name) => existsSync(join(folder, name))))
    .map((folder) => folder.replaceAll("\\", "/"));
}

/** Flags that search the system's headers last, so that its C library never hides the one for WebAssembly. */
export function systemHeaderFlags(): string[] {
  const folders = findHeaderFolders();
  const inner = (name: string): string[] =>
    folders.map((folder) => `${folder}/${name}`).filter((folder) => existsSync(folder)).slice(0, 1);
  return [
    ...[...folders, ...inner("GLFW")].map((folder) => `-idirafter${folder}`),
    // Programs write <SDL.h>, and Emscripten has one of SDL 1.
    ...inner("SDL2").map((folder) => `-isystem${folder}`),
    // SDL2's configuration is the machine's own, which has these headers.
    "-DSDL_DISABLE_IMMINTRIN_H",
  ];
}
