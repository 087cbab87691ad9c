// The example engine, built each way, with every pixel of its last frame checked.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { linkEmscripten, linkEngine, runEngine } from "../../../bindings/embed/mod.ts";
import { presets } from "../../../bindings/platforms/mod.ts";
import {
  buildEmscripten,
  buildWasm,
  engineSources,
  needsClang,
  needsEmscripten,
  sourceFile,
} from "../../support/clang.ts";
import { DENO } from "../../support/environment.ts";

const STRICT = ["-Wall", "-Wextra", "-Werror"];
let built;
const engineBytes = () => built ??= readFileSync(buildWasm(engineSources(), { flags: STRICT }));

/** Four quarters, and a white bar 4 pixels wide that moves by its width in each frame. */
function assertPicture(screen, width, height, frameNumber) {
  assert.deepEqual([screen.width, screen.height], [width, height]);
  const bar = frameNumber === undefined
    ? screen.pixels.findIndex((_, at) => at % 4 === 2 && screen.pixels[at]) >> 2
    : frameNumber * 4 % width;
  const quarters = [[255, 0, 0, 255], [0, 255, 0, 255], [0, 0, 255, 255], [255, 255, 0, 255]];
  const expected = new Uint8Array(width * height * 4);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const quarter = quarters[Number(x >= width >> 1) + 2 * Number(y >= height >> 1)];
      expected.set(x >= bar && x < bar + 4 ? [255, 255, 255, 255] : quarter, (y * width + x) * 4);
    }
  }
  assert.ok(Buffer.from(expected).equals(screen.pixels), "The picture differs.");
}

/** Options that keep the last frame shown in `last`, and call `prepare` with the engine and its window. */
function watching(last, prepare = () => {}) {
  return {
    width: 64,
    height: 48,
    onLink(engine) {
      const [window] = engine.windows;
      window.onFrame(({ outcome, serial }) =>
        outcome === "shown" && Object.assign(last, window.readScreen(), { serial })
      );
      prepare(engine, window);
    },
  };
}

/** Runs 40 frames that must end cleanly, and returns the last one shown. */
function lastFrame(options, prepare) {
  const last = {};
  const { exitCode, violations, leaks, stdout, ...rest } = runEngine(engineBytes(), {
    ...watching(last, prepare),
    args: ["40"],
    ...options,
  });
  const context = JSON.stringify([options.platform?.name, exitCode, violations[0], leaks, rest]);
  assert.deepEqual([exitCode, violations, leaks, stdout], [0, [], {}, "presented 40 frames\n"], context);
  return last;
}

test("built by clang, it draws its picture", needsClang(), () => {
  const last = lastFrame({});
  assert.ok(last.serial >= 36);
  assertPicture(last, 64, 48, last.serial);
});

test("it draws in each format that a desktop or phone offers", needsClang(), () => {
  for (const format of new Set(Object.values(presets).flatMap(({ formats }) => formats.map((one) => one.format)))) {
    // Vulkan lists the UNORM and SRGB forms of an 8-bit format together. The engine takes the first.
    const forms = new Set([format, ...["unorm", "srgb"].map((form) => format.replace(/(?<=8-)(unorm|srgb)/, form))]);
    const formats = [...forms].map((one) => ({ format: one, colorSpace: "srgb-nonlinear" }));
    const last = lastFrame({ platform: { name: format, formats } });
    assertPicture(last, 64, 48, last.serial);
  }
});

const EVENTS = {
  "a resize": [(_, window) => window.resize(30, 21), 30, 21],
  "a quarter turn": [(_, window) => window.rotate("rotate-90"), 48, 64],
  "a half turn": [(_, window) => window.rotate("rotate-180"), 64, 48],
  "three quarters of a turn": [(_, window) => window.rotate("rotate-270"), 48, 64],
  "being minimised": [(engine, window) => (window.minimize(), engine.schedule(900, () => window.restore())), 64, 48],
  "a lost surface": [(_, window) => window.loseSurfaces(), 64, 48],
  "a lost device": [(engine) => engine.core.exports.scLoseDevice(0), 64, 48],
};

for (const [name, [event, width, height]] of Object.entries(EVENTS)) {
  test(`its picture is upright and the right size after ${name}, on each platform`, needsClang(), () => {
    for (const platform of [undefined, {}, ...Object.values(presets)]) {
      let hasHappened;
      const last = lastFrame({ platform }, (engine, window) => {
        engine.schedule(110, () => event(engine, window));
        window.onFrame(({ outcome, presentedMs }) => hasHappened ||= outcome === "shown" && presentedMs > 110);
      });
      assert.ok(hasHappened);
      assertPicture(last, width, height);
    }
  });
}

test("it recovers from the failure of any one allocation", needsClang(), () => {
  let engine;
  lastFrame({}, (linked) => engine = linked);
  assert.ok(engine.statistics.allocationCount > 20);
  for (const [memory, count] of [[0, engine.statistics.allocationCount], [1, 6]]) {
    for (let skipCount = 0; skipCount < count; skipCount++) {
      assertPicture(lastFrame({}, ({ core }) => core.exports.scFailAllocation(memory, skipCount)), 64, 48);
    }
  }
});

test("as a reactor it draws one frame for each call, and never blocks", needsClang(), () => {
  const last = {};
  const path = buildWasm(engineSources(), { flags: [...STRICT, "-DENGINE_REACTOR", "-mexec-model=reactor"] });
  const engine = linkEngine(readFileSync(path), { ...watching(last), refreshHz: 50, onViolation: assert.fail });
  assert.throws(() => engine.main(), /has no main/);
  engine.exports.init();
  for (let i = 0; i < 10; i++) {
    assert.equal(engine.exports.frame(), 0);
    engine.clock.advance(20);
  }
  assertPicture(last, 64, 48, 9);
  assert.deepEqual(Array.from({ length: 5 }, () => engine.exports.frame()).slice(2), [1, 1, 1]);
  assert.ok(engine.clock.nowMs < 201);
  engine.exports.shutdown();
  assert.deepEqual(engine.statistics.objects, { ScWindow: 1 });
});

test("it runs under Deno with no permission", needsClang(), () => {
  const script = `
    import { runEngine } from ${JSON.stringify(pathToFileURL("bindings/embed/mod.ts"))};
    console.log(runEngine(await new Response(Deno.stdin.readable).arrayBuffer(), { args: ["5"] }).stdout);`;
  const options = { input: engineBytes(), encoding: "utf8" };
  const { stdout, stderr } = spawnSync(DENO, ["run", sourceFile(script, ".js")], options);
  assert.equal(stdout, "presented 5 frames\n\n", stderr);
});

/** Runs a program that Emscripten built, and returns its lines. */
async function runEmscripten(path, settings) {
  const lines = [];
  await createRequire(import.meta.url)(path)({ print: (line) => lines.push(line), printErr() {}, ...settings });
  return lines;
}

test("built by Emscripten with the library alone, it draws its picture", needsEmscripten(), async () => {
  const path = buildEmscripten(engineSources(), { flags: ["-O3"] });
  const last = {};
  const resize = (engine, window) => engine.schedule(100, () => window.resize(30, 21));
  const swapchainCore = linkEmscripten({ ...watching(last, resize), onViolation: assert.fail });
  assert.deepEqual(await runEmscripten(path, { swapchainCore, arguments: ["40"] }), ["presented 40 frames"]);
  assertPicture(last, 30, 21, last.serial);
});

test("Emscripten programs survive memory growth to above 2 GiB", needsEmscripten(), async () => {
  const flags = ["-sALLOW_MEMORY_GROWTH", "-sMAXIMUM_MEMORY=4GB"];
  const path = buildEmscripten("tests/fixtures/embed/high_memory.c", { flags });
  const lines = await runEmscripten(path, { swapchainCore: linkEmscripten({ onViolation: assert.fail }) });
  assert.ok(lines.includes("VUID-VkSwapchainCreateInfoKHR-imageExtent-01689"));
  assert.equal(lines.at(-1), "255 0 0 255");
});
