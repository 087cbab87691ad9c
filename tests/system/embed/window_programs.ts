// Runs the programs that print what a window library tells them.
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { runEngine } from "../../../bindings/embed/mod.ts";
import { presets } from "../../../bindings/platforms/mod.ts";
import { needsClang, needsHeader } from "../../support/clang.ts";
import { buildFixture } from "./programs.ts";

// Debian has no SDL3. SDL3_INCLUDE may name the include folder of its sources.
const sdl3Folder = process.env.SDL3_INCLUDE ?? "/usr/include";
export const SDL3_FLAGS = ["-DSDL3", `-idirafter${sdl3Folder}`];

export const needsGlfw = { ...needsClang(), ...needsHeader("GLFW/glfw3.h", "libglfw3-dev") };
export const needsSdl2 = { ...needsClang(), ...needsHeader("SDL2/SDL.h", "libsdl2-dev") };
export const needsSdl3 = existsSync(join(sdl3Folder, "SDL3")) ? needsClang() : { skip: "SDL3's headers are absent" };

const built = new Map();
export const program = (name, ...flags) =>
  built.get(name + flags) ?? built.set(name + flags, buildFixture(name, { flags })).get(name + flags);

/** The lines that a program prints when these things happen to its window, 50 ms apart, and it is then closed. */
export function linesOf(source, platform, actions, args = [], options = {}) {
  const run = runEngine(source, {
    platform: presets[platform],
    args,
    ...options,
    onLink(engine) {
      [...actions, () => engine.requestClose()]
        .forEach((action, index) => engine.schedule(50 * (index + 1), () => action(engine.windows[0])));
    },
  });
  assert.equal(run.exitCode, 0, JSON.stringify(run));
  return run.stdout.trimEnd().split("\n");
}
