import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { compile, fixture, folder, needsNative, run } from "./programs.ts";

test(
  "the real SDL serves files, paths, sound, errors and hints",
  needsNative("libsdl2-dev", "/usr/include/SDL2"),
  () => {
    const program = compile("sdl_parts", [fixture("sdl_parts.c"), "-lSDL2"]);
    writeFileSync(join(folder, "asset.txt"), "beside the program");
    const { stdout, stderr } = run(program, ["--env", `XDG_DATA_HOME=${folder}`]);
    assert.deepEqual(stdout.split("\n").slice(0, 7), [
      "beside the program",
      `${folder}/org/game/`,
      "sound 1 on dummy",
      "The window is not valid",
      "Couldn't open missing",
      "hint 1",
      "driver 0",
    ], stdout + stderr);
  },
);
