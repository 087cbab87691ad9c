// Emscripten's settings and threads, on the version on PATH and on the one whose programs EMSCRIPTEN_NEWEST holds.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import process from "node:process";
import { test } from "node:test";
import { linkEmscripten, runEmscripten } from "../../../bindings/embed/mod.ts";
import { bundle, needsChromium, withPage } from "../../support/browser.ts";
import { coreFlags, needsEmscripten, needsHeader, sourceFile, toolchainEnvironment } from "../../support/clang.ts";
import { runCli, scratchFolder } from "../../support/environment.ts";

const { EMSCRIPTEN_NEWEST: NEWEST, SDL3_INCLUDE: SDL3 } = process.env;
const needsGlfw = needsHeader("GLFW/glfw3.h", "libglfw3-dev");
const needsSdl2 = needsHeader("SDL2/SDL.h", "libsdl2-dev");
const VERSIONS = [
  { name: "the oldest", needs: { ...needsEmscripten(), ...needsGlfw } },
  { name: "the newest", bin: NEWEST, needs: NEWEST ? needsGlfw : { skip: "EMSCRIPTEN_NEWEST is not set" } },
];
const [SETTINGS, THREADS] = ["settings", "threads"].map((name) => resolve(`tests/fixtures/embed/${name}.c`));

const folder = scratchFolder();
mkdirSync(join(folder, "packed"));
writeFileSync(join(folder, "packed/a.txt"), "preloaded");
writeFileSync(join(folder, "b.txt"), "embedded");

let buildCount = 0;

/** Every build is optimised and is C, since each other kind makes Emscripten build more of its own libraries. */
function compile({ bin }, source, flags, ending = "js") {
  const env = toolchainEnvironment();
  if (bin) env.PATH = bin + delimiter + env.PATH;
  const path = join(folder, `app${buildCount++}.${ending}`);
  const args = ["-O1", "-nostdlib++", source, ...coreFlags("--emscripten"), ...flags, "-o", path];
  const { status, stderr } = spawnSync("emcc", args, { cwd: folder, env, encoding: "utf8" });
  if (status !== 0) throw new Error(stderr);
  const read = (other, encoding) => {
    const beside = path.replace(/m?js$/, other);
    return existsSync(beside) ? readFileSync(beside, encoding) : undefined;
  };
  const build = {
    script: read(ending, "utf8"),
    wasm: read("wasm"),
    data: read("data"),
    worker: read("worker.js", "utf8"),
  };
  return { path, run: (args, options) => runEmscripten(build, { args: args.split(" "), ...options }) };
}

for (const version of VERSIONS) {
  const check = (title, body) => test(`${version.name} Emscripten: ${title}`, version.needs, body);
  const PACKED = ["--preload-file", "packed", "--embed-file", "b.txt"];

  check("a plain build grows, has a desktop's stack, and finds packed files beside given ones", async () => {
    const { run } = compile(version, SETTINGS, PACKED);
    assert.equal((await run("grow")).stdout, "1\n");
    assert.equal((await run("stack")).stdout, "1\n");
    const { stdout } = await run("files packed/a.txt b.txt c.txt", { files: { "c.txt": "given" } });
    assert.equal(stdout, "preloaded\nembedded\ngiven\n");
    assert.equal((await run("loop")).exitCode, 6);
    assert.match((await run("page")).crash, /JavaScript failed: ReferenceError: AudioContext/);
    const { mishap, stderr } = await run("thread");
    assert.equal(mishap.cause, "gap");
    for (const text of [mishap.summary, stderr]) assert.match(text, /build it with -pthread/);
  });

  check("a single optimised ES module that sleeps with Asyncify ends as its main does", async () => {
    const flags = ["-O3", "-sASYNCIFY", "-DSUSPENDS", "-sSINGLE_FILE", "-sMODULARIZE", "-sEXPORT_ES6"];
    const { run } = compile(version, SETTINGS, flags, "mjs");
    const { stdout, exitCode } = await run("sleep", { closeAfterFrames: 0 });
    assert.deepEqual([stdout, exitCode], ["2 s\n", 9]);
    assert.match((await run("trap")).crash, /unreachable/);
    assert.match((await run("stuck")).crash, /suspended/);
  });

  check("what cannot be served is refused by the name of its setting", async () => {
    assert.throws(() => compile(version, sourceFile("int main() {}"), ["-sMEMORY64"]), /without -sMEMORY64/);
    await assert.rejects(compile(version, SETTINGS, ["-sENVIRONMENT=node"]).run("grow"), /-sENVIRONMENT=node/);
  });

  let threaded;
  const threads = () => threaded ??= compile(version, THREADS, ["-pthread", "-g", "-fno-inline"]);
  const outputOf = async (args) => (await threads().run(args)).stdout;

  check("threads compute under a lock, in the same order on every run", async () => {
    const first = await outputOf("compute");
    assert.equal(parseInt(first), 999_999 * 1_000_000 / 2);
    assert.equal(await outputOf("compute"), first);
  });

  check("threads sleep, spin and time out on the virtual clock", async () => {
    assert.equal(await outputOf("sleep"), "1000 at 1000\n2000 at 2000\n3000 at 3000\n");
    assert.equal(await outputOf("spin"), "20 at 20\n");
    assert.equal(await outputOf("yield"), "20 at 20\n");
    assert.equal(await outputOf("timeout"), "timed out at 5000\n");
    // One is woken, and its wait says so.
    assert.equal(await outputOf("instruction"), "1 0\n");
  });

  check("any thread calls Vulkan, hears its own mistakes, and ends another's wait", async () => {
    // VK_TIMEOUT is 2.
    assert.equal(await outputOf("timeline"), "result 2 at 40\nresult 0 at 100\n");
    assert.match(await outputOf("messenger"), /^thread 7 heard VUID-vkEnumeratePhysicalDevices-pPhysicalDeviceCount/);
    // Sixty frames at 60 Hz, less the few that are still queued, while the main thread only polls for events.
    assert.match(await outputOf("pump"), /^(0\.9|1\.0) s/);
    assert.equal((await threads().run("grow")).exitCode, 1);
  });

  check("two threads that use one queue are reported, unless they lock", async () => {
    const rulesOf = async (args) => {
      const rules = [];
      await threads().run(args, { onViolation: ({ vuid, command }) => rules.push(`${vuid} ${command}`) });
      return rules;
    };
    assert.deepEqual(await rulesOf("race"), ["UNASSIGNED-Threading-MultipleThreads-Write vkQueueSubmit"]);
    assert.deepEqual(await rulesOf("locked"), []);
  });

  check("a mistake on another thread has its line", () => {
    // With the llvm-symbolizer that came with the compiler.
    const env = { ...process.env, PATH: [version.bin ?? [], process.env.PATH].flat().join(delimiter) };
    const { stdout } = runCli(["run", threads().path, "--json", "--platform=wayland", "--", "place"], { env });
    const { site } = JSON.parse(stdout).cells[0].findings[0];
    const line = readFileSync(THREADS, "utf8").split("\n").findIndex((text) => text.includes("// between loops")) + 1;
    assert.deepEqual([site.function, site.line], ["err_between_loops", line]);
  });

  check("a run with threads ends in every way, and never hangs", async () => {
    const { run } = threads();
    assert.equal((await run("abandon")).exitCode, 3);
    assert.equal((await run("leave 0")).exitCode, 5);
    assert.match((await run("leave 1")).crash, /unreachable[^]*in leave/);
    const { crash } = await run("leave 2");
    assert.match(crash, /how == NULL[^]*in leave/);
    assert.doesNotMatch(crash, /pthread_join/);
    assert.match((await run("deadlock")).crash, /threads are deadlocked: since 0\.\d ms/);
    assert.equal((await run("unsignalled")).deadlock.command, "vkWaitSemaphores");
  });

  check("a window and its frames on another thread go through the matrix", () => {
    const flags = ["--json", "--platform=wayland", "--scenario=resize", "--scenario=minimize"];
    const { stdout } = runCli(["run", threads().path, ...flags, "--", "draw"]);
    assert.deepEqual(JSON.parse(stdout).cells.map(({ failure, frames }) => failure ?? frames >= 120), [true, true]);
  });
}

for (
  const [name, needs, flags] of [
    ["SDL2", needsSdl2, []],
    ["SDL3", SDL3 ? {} : { skip: "SDL3_INCLUDE is not set" }, ["-DVERSION_3", `-I${SDL3}`]],
  ]
) {
  test(`${name}'s own threads lock, wait and time out`, { ...VERSIONS[1].needs, ...needs }, async () => {
    const { run } = compile(VERSIONS[1], resolve("tests/fixtures/embed/sdl_threads.c"), ["-pthread", ...flags]);
    const { stdout, exitCode } = await run("");
    assert.deepEqual([stdout, exitCode], ["again 1\ntaken 0 after 1.5 s\nstatus 10, total 7\n", 0]);
  });
}

test("without threads, a wait of SDL's times out", { ...VERSIONS[1].needs, ...needsSdl2 }, async () => {
  const source = sourceFile(`#include <SDL2/SDL.h>
    int main(void) {
      SDL_Init(0), SDL_GetTicks();
      return SDL_SemWaitTimeout(SDL_CreateSemaphore(0), 1500) == SDL_MUTEX_TIMEDOUT ? (SDL_GetTicks() + 50) / 100 : 1;
    }`);
  assert.equal((await compile(VERSIONS[1], source, []).run("")).exitCode, 15);
});

test("JSPI runs where the runtime has it, and is refused by name elsewhere", VERSIONS[1].needs, async () => {
  const { path, run } = compile(VERSIONS[1], SETTINGS, ["-sJSPI", "-DSUSPENDS"]);
  if (!WebAssembly.Suspending) await assert.rejects(run("sleep"), /-sJSPI.*This runtime has no JSPI/);
  // Emscripten's own Node is a current one.
  const runThere = (name) => spawnSync(join(NEWEST, "node"), ["dist/cli/main.js", "run", path, "--", name]);
  const { stdout, status } = runThere("sleep");
  assert.deepEqual([`${stdout}`, status], ["2 s\n", 9]);
  assert.match(`${runThere("stuck").stderr}`, /suspended/);
});

test("with JSPI a plain loop draws on a canvas", { ...VERSIONS[1].needs, ...needsChromium }, async () => {
  const { path } = compile(
    VERSIONS[1],
    resolve("examples/glfw/app.c"),
    ["-sJSPI", "-sEXPORT_ES6", "-sSINGLE_FILE"],
    "mjs",
  );
  const files = { "/app.js": readFileSync(path), "/canvas.js": await bundle("bindings/canvas/mod.ts") };
  const pixel = await withPage(files, (page) =>
    page.evaluate(async () => {
      const [{ linkCanvasEmscripten }, app] = await Promise.all(["/canvas.js", "/app.js"].map((url) => import(url)));
      const canvas = document.body.appendChild(document.createElement("canvas"));
      app.default({ swapchainCore: (await linkCanvasEmscripten(canvas)).swapchainCore });
      const copy = new OffscreenCanvas(1, 1).getContext("2d");
      const read = () => (copy.drawImage(canvas, 0, 0), [...copy.getImageData(0, 0, 1, 1).data]);
      for (let count = 0; count < 600 && !read()[2]; count++) await new Promise(requestAnimationFrame);
      return read();
    }));
  assert.deepEqual(pixel, [0, 0, 255, 255]);
});

test("a host that starts the program itself is told that threads need more", () => {
  const memory = new WebAssembly.Memory({ initial: 1, maximum: 1, shared: true });
  assert.throws(() => linkEmscripten()(2, memory), /-pthread.*runEmscripten/);
});
