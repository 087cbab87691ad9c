// What cannot be run gets one clear message, and window libraries are served however they were linked.
import fc from "fast-check";
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { chmodSync, mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { test } from "node:test";
import { openBinary } from "../../../bindings/programs/native/binary.ts";
import { compileText, folder, needsNative, run } from "./programs.ts";

const options = needsNative();
const EMPTY = "int main() {}";
const empty = () => compileText("empty", EMPTY);

function write(name, contents, mode = 0o755) {
  writeFileSync(join(folder, name), contents, { mode });
  return join(folder, name);
}

function assertRefused(path, pattern, env = {}) {
  const { status, stdout, stderr } = run(path, [], [], { env: { ...process.env, ...env } });
  assert.match(stderr, pattern);
  assert.match(stderr, /^error: .*\n$/);
  assert.equal(stdout, "");
  assert.notEqual(status, 0);
}

function withByte(offset, value) {
  const bytes = readFileSync(empty());
  bytes[offset] = value;
  return bytes;
}

const REFUSED = {
  "a Windows program": [() => write("a.exe", "MZ\x90\0"), /Windows program/],
  "a macOS program": [() => write("mach", Uint8Array.of(0xcf, 0xfa, 0xed, 0xfe, 7, 0, 0, 1)), /macOS program/],
  "a FreeBSD program": [() => write("bsd", withByte(7, 9)), /another system than Linux/],
  "another architecture": [() => write("riscv", withByte(18, 243)), /built for RISC-V, and this machine is/],
  "a script for a missing shell": [
    () => write("fish.sh", "#!/bin/nofish\n"),
    /"\/bin\/nofish", which is not installed/,
  ],
  "a script from Windows": [() => write("dos.sh", "#!/bin/sh\r\n"), /Unix line endings/],
  "a static program": [() => compileText("static", EMPTY, "-static"), /linked statically.*without -static/],
  "a library": [() => compileText("libempty.so", EMPTY, "-shared"), /is a library/],
  "another C library": [() => compileText("musl", EMPTY, "-Wl,-I/lib/ld-musl-x86_64.so.1"), /ld-musl.*glibc/],
  "a file that is cut short": [() => write("short", readFileSync(empty()).subarray(0, 900)), /cut short or damaged/],
  "a file with no permission": [() => write("plain", readFileSync(empty()), 0o644), /chmod \+x/],
};
for (const [name, [make, pattern]] of Object.entries(REFUSED)) {
  test(`${name} is refused`, options, () => assertRefused(make(), pattern));
}

test("a program with damaged headers is opened or refused in words, whatever the damage", options, () => {
  const good = readFileSync(empty());
  const sectionsAt = Number(good.readBigUInt64LE(40));
  const place = fc.oneof(fc.integer({ min: 4, max: 800 }), fc.integer({ min: sectionsAt, max: good.length - 1 }));
  const opensOrRefuses = (changes) => {
    const bytes = Uint8Array.from(good);
    for (const [at, value] of changes) bytes[at] = value;
    try {
      assert.match(openBinary(empty(), bytes).interpreter, /ld-linux/);
    } catch (error) {
      assert.match(error.message, /^(It|Only) /);
    }
  };
  fc.assert(fc.property(fc.array(fc.tuple(place, fc.nat(255)), { minLength: 5, maxLength: 40 }), opensOrRefuses), {
    seed: 1,
    numRuns: 300,
  });
});

test("a missing library is named, and --env can say where it is", options, () => {
  const library = compileText("libgame.so", "int level() { return 5; }", "-shared", "-Wl,-soname,libgame.so");
  const game = compileText("game", "int level(); int main() { return level(); }", library);
  assertRefused(game, /needs libgame\.so, which cannot be found/);
  assert.equal(run(game, ["--env", `LD_LIBRARY_PATH=${folder}`]).status, 5);
});

test("a window library need not be installed", options, () => {
  const library = compileText(
    "libSDL3.so.0",
    "void SDL_GetTicks() {} void SDL_Delay() {}",
    "-shared",
    "-Wl,-soname,libSDL3.so.0",
  );
  const source =
    "long SDL_GetTicks(); void SDL_Delay(int); int main() { SDL_GetTicks(); SDL_Delay(42); return SDL_GetTicks(); }";
  const program = compileText("needs-sdl3", source, library);
  rmSync(library);
  assert.equal(run(program).status, 42);
});

test("dlopen of any other library still follows the program's own run path", options, () => {
  compileText("libplugin.so", "int plugin;", "-shared");
  const source = '#include <dlfcn.h>\nint main() { return dlopen("libplugin.so", RTLD_NOW) ? 9 : 1; }';
  assert.equal(run(compileText("host", source, "-Wl,--enable-new-dtags,-rpath,$ORIGIN")).status, 9);
});

test("a missing compiler gets a message that says what to install, and leaves nothing in the cache", options, () => {
  const bin = join(folder, "bin");
  mkdirSync(bin);
  symlinkSync(process.execPath, join(bin, "node"));
  const XDG_CACHE_HOME = join(folder, "new-cache");
  assertRefused(empty(), /needs a C compiler.*apt-get install gcc/, { PATH: bin, CC: "", XDG_CACHE_HOME });
  assert.deepEqual(readdirSync(join(XDG_CACHE_HOME, "swapchain-core")), []);
});

test("a cache that another user could change or replace is refused", options, () => {
  const XDG_CACHE_HOME = join(folder, "open-cache");
  mkdirSync(join(XDG_CACHE_HOME, "swapchain-core"), { recursive: true });
  chmodSync(join(XDG_CACHE_HOME, "swapchain-core"), 0o770);
  assertRefused(empty(), /another user can write to \S+swapchain-core\./, { XDG_CACHE_HOME });
  chmodSync(join(XDG_CACHE_HOME, "swapchain-core"), 0o700);
  chmodSync(XDG_CACHE_HOME, 0o777);
  assertRefused(empty(), /another user can write to \S+open-cache\./, { XDG_CACHE_HOME });
});

for (const [flag, limit] of [["-f", 100_000], ["-v", 4_000_000]]) {
  test(`a limit of ulimit ${flag} is named`, options, () => {
    const command = ["-c", `ulimit ${flag} ${limit}; exec node dist/cli/main.js run "$0"`, empty()];
    assert.match(spawnSync("sh", command, { encoding: "utf8" }).stderr, new RegExp(`^error: .*ulimit ${flag}`));
  });
}

test("a user with no home folder is told where else the cache can go", options, () => {
  assertRefused(empty(), /no home folder.*XDG_CACHE_HOME/, { HOME: "", XDG_CACHE_HOME: "" });
});

const SDL2_ARCHIVE = `/usr/lib/${process.arch === "x64" ? "x86_64" : "aarch64"}-linux-gnu/libSDL2.a`;

test(
  "a static SDL2 is served, and once stripped gets the build option to change",
  needsNative("libsdl2-dev", SDL2_ARCHIVE),
  () => {
    const source = `#include <SDL2/SDL.h>
    #include <SDL2/SDL_vulkan.h>
    int main() {
      SDL_Init(SDL_INIT_VIDEO);
      int width = 0, height = 0;
      SDL_Vulkan_GetDrawableSize(SDL_CreateWindow("", 0, 0, 10, 10, SDL_WINDOW_VULKAN), &width, &height);
      printf("%dx%d\\n", width, height);
    }`;
    const others = execFileSync("pkg-config", ["--static", "--libs", "sdl2"], { encoding: "utf8" }).trim().split(/\s+/);
    const program = compileText("static-sdl2", source, SDL2_ARCHIVE, ...others.filter((flag) => flag !== "-lSDL2"));
    if (process.arch === "x64") assert.equal(run(program, ["--width", "321", "--height", "123"]).stdout, "321x123\n");
    execFileSync("strip", [program]);
    assert.match(run(program, ["--windows", "stand-in"]).stderr, /^error: .*has SDL2? linked into it.*-DSDL_SHARED=ON/);
  },
);
