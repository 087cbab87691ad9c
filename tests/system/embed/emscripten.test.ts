import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { runEmscripten } from "../../../bindings/embed/mod.ts";
import {
  buildEmscripten,
  buildWasm,
  needsClangCpp,
  needsEmscripten,
  needsHeader,
  sourceFile,
} from "../../support/clang.ts";
import { runCli, scratchFolder } from "../../support/environment.ts";

const needsTools = { ...needsEmscripten(), ...needsHeader("SDL2/SDL.h", "libsdl2-dev") };

let path;
const scriptPath = () =>
  path ??= buildEmscripten("tests/fixtures/embed/emscripten.cpp", {
    isPlain: true,
    flags: ["-std=c++17", "-fexceptions"],
  });

function run(args, options = {}) {
  const build = { script: readFileSync(scriptPath(), "utf8"), wasm: readFileSync(path.replace(/js$/, "wasm")) };
  return runEmscripten(build, { args, ...options });
}

test("it has arguments, an environment, files, exceptions, mutexes and an exit code", needsTools, async () => {
  const { stdout, exitCode } = await run(["process", "héllo"], { env: { WHO: "you" }, files: { "a/b.txt": "12345" } });
  assert.deepEqual([stdout, exitCode], ["héllo you 5\n", 7]);
  const left = await run(["leave"]);
  assert.deepEqual([left.exitCode, left.stderr], [4, ""]);
});

test("its clocks, sleeps and random bytes are virtual", needsTools, async () => {
  assert.equal((await run(["time"])).stdout, `3600.000 ${Date.UTC(2025, 0, 1, 1) / 1000}\n`);
  const [first, again, other] = await Promise.all([1, 1, 2].map((seed) => run(["random"], { seed })));
  assert.equal(first.stdout, again.stdout);
  assert.notEqual(first.stdout, other.stdout);
});

test("leaks are counted after static destructors", needsTools, async () => {
  assert.deepEqual((await run(["static"])).leaks, {});
  assert.deepEqual((await run(["leak"])).leaks, { VkInstance: 1 });
});

test("an exception that nothing catches, and a failed assertion, are crashes with their text", needsTools, async () => {
  assert.match((await run(["throw"])).crash, /exception that nothing caught: no such level/);
  assert.match((await run(["text"])).crash, /exception that nothing caught: no such image/);
  assert.match((await run(["assert"])).crash, /count == 99/);
});

test("so is one of WebAssembly's own exceptions, and a thread without -pthread is no crash", needsTools, async () => {
  const source = `#include <stdexcept>
    #include <thread>
    int main(int count, char **) { count > 1 ? std::thread([] {}).join() : throw std::out_of_range("no such level"); }`;
  const script = readFileSync(buildEmscripten(sourceFile(source, ".cpp"), { flags: ["-fwasm-exceptions"] }), "utf8");
  assert.match((await runEmscripten({ script })).crash, /exception that nothing caught: no such level/);
  const { mishap } = await runEmscripten({ script }, { args: ["thread"] });
  assert.equal(mishap.cause, "gap");
  assert.match(mishap.summary, /build it with -pthread[^]*thread constructor failed/);
});

test("a main loop follows the display or its own rate, and can end in every way", needsTools, async () => {
  assert.equal((await run(["loop", "0"], { refreshHz: 50 })).stdout, "30 turns in 600 ms\n");
  // Emscripten rounds each of the 29 delays of 100 ms down to a whole millisecond.
  const timedMs = parseInt((await run(["loop", "10"])).stdout.replace("30 turns in ", ""));
  assert.ok(timedMs >= 29 * 99 && timedMs <= 29 * 100 + 1, `${timedMs}`);
  assert.equal((await run(["exit"])).exitCode, 3);
  const { exitCode, leaks } = await run(["endless"], { closeAfterFrames: 0 });
  assert.deepEqual([exitCode, leaks], [0, {}]);
});

test("it gets the system's SDL2 in place of Emscripten's SDL 1", needsTools, async () => {
  let window;
  assert.equal((await run(["sdl"], { onLink: ({ windows }) => [window] = windows })).exitCode, 0);
  assert.deepEqual([window.state.width, window.state.height], [64, 48]);
});

test("what a callback throws comes out", needsTools, async () => {
  const onLink = (engine) => engine.schedule(5, () => assert.fail("mine"));
  await assert.rejects(run(["time"], { onLink }), /mine/);
});

test("an optimised ES module with a loader's variables goes through the matrix", needsEmscripten(), () => {
  // Like volk, this has a variable with the name of a command.
  const loader = sourceFile("void *vkCmdDraw = &vkCmdDraw;");
  const flags = ["-O3", "-sEXPORT_ES6"];
  const script = buildEmscripten(["examples/glfw/app.c", loader], { flags });
  const { stdout } = runCli([
    "run",
    script,
    "--json",
    "--platform=wayland",
    "--scenario=resize",
    "--scenario=minimize",
  ]);
  assert.deepEqual(JSON.parse(stdout).cells.map(({ failure, frames }) => failure ?? frames >= 120), [true, true]);
});

test("a script that is no engine, or lacks its module, says so", needsTools, () => {
  const other = join(scratchFolder(), "other.js");
  writeFileSync(other, "console.log('ran')");
  assert.match(
    runCli(["run", other]).stderr,
    /not built for swapchain-core: add \$\(swapchain-core flags --emscripten\)/,
  );
  writeFileSync(other, readFileSync(scriptPath()));
  assert.match(runCli(["run", other]).stderr, /needs program\d+\.wasm beside it/);
  assert.match(runCli(["run", path.replace(/js$/, "wasm")]).stderr, /run its .js file/);
});

test("what WASI lacks points to Emscripten", needsClangCpp(), () => {
  for (const text of ["#include <mutex>\nstd::mutex one;", "#include <filesystem>", "#include <setjmp.h>"]) {
    assert.throws(() => buildWasm(sourceFile(`${text}\nint main() {}`, ".cpp")), /flags --emscripten/);
  }
  const throwing = sourceFile('#include <stdexcept>\nint main() { throw std::runtime_error("no shader"); }', ".cpp");
  assert.match(runCli(["run", buildWasm(throwing)]).stderr, /cannot catch: no shader[^]*flags --emscripten/);
});
