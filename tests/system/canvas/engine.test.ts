import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { needsChromium } from "../../support/browser.ts";
import { buildWasm, engineSources, needsClang, sourceFile } from "../../support/clang.ts";
import { sharedBrowser } from "./harness.ts";

const needsTools = { ...needsClang(), ...needsChromium };

/** The example engine in MAILBOX mode, where its loop never blocks. */
const mailboxSources = () =>
  engineSources().map((path) =>
    sourceFile(readFileSync(path, "utf8").replace("VK_PRESENT_MODE_FIFO_KHR", "VK_PRESENT_MODE_MAILBOX_KHR"))
  );

const withTestPage = sharedBrowser({
  files: () => ({
    "/blocking.wasm": readFileSync(buildWasm(engineSources())),
    "/mailbox.wasm": readFileSync(buildWasm(mailboxSources(), { flags: ["-Iexamples/engine"] })),
    "/reactor.wasm": readFileSync(buildWasm(engineSources(), { flags: ["-DENGINE_REACTOR", "-mexec-model=reactor"] })),
  }),
});

const inEnginePage = (run) =>
  withTestPage(async (page) => {
    await page.evaluate(() => {
      globalThis.canvas = addCanvas("width: 400px; height: 8px");
      globalThis.link = async (path, options) =>
        linkCanvasEngine(await WebAssembly.compileStreaming(fetch(path)), canvas, {
          onViolation: ({ message }) => reportError(new Error(message)),
          ...options,
        });
      /** The colours in the middle of the four quarters, and the frame number that the white bar's place gives. */
      globalThis.look = () => {
        const words = new Uint32Array(new Uint8Array(readCanvas(canvas)).buffer);
        const at = (x, y) => words[y * canvas.width + Math.floor(canvas.width * x)].toString(16);
        return { corners: [at(0.49, 0), at(0.99, 0), at(0.49, 7), at(0.99, 7)], number: words.indexOf(0xffffffff) / 4 };
      };
    });
    return page.evaluate(run);
  });

const RED_GREEN_BLUE_YELLOW = ["ff0000ff", "ff00ff00", "ffff0000", "ff00ffff"];

test("the example engine draws one frame in each animation frame, and follows a resize", needsTools, async () => {
  const { looks, resized, objects } = await inEnginePage(async () => {
    const { exports, engine, destroy } = await link("/reactor.wasm");
    exports.init();
    const run = async (count) => {
      const looks = [];
      while (looks.length < count) await animationFrames().then(() => (exports.frame(), looks.push(look())));
      return looks;
    };
    const looks = (await run(13)).slice(1);
    canvas.style.width = "2001px";
    const resized = { ...(await run(5)).at(-1), width: canvas.width };
    exports.shutdown();
    destroy();
    return { looks, resized, objects: engine.statistics.objects };
  });
  assert.deepEqual(looks, looks.map((_, number) => ({ corners: RED_GREEN_BLUE_YELLOW, number })));
  assert.deepEqual([resized.width, resized.corners], [2001, RED_GREEN_BLUE_YELLOW]);
  assert.deepEqual(objects, { ScWindow: 1 });
});

test("the example engine runs as a blocking loop, and sleeps while its canvas is collapsed", needsTools, async () => {
  const { exitCode, output, looks } = await inEnginePage(async () => {
    let [output, exitCode] = ["", undefined];
    const onStdout = (bytes) => output += new TextDecoder().decode(bytes);
    const engine = await link("/blocking.wasm", { args: ["40"], onStdout });
    engine.main().then((code) => exitCode = code, reportError);
    const looks = [];
    for (let count = 0; exitCode === undefined && count < 600; count++) {
      canvas.style.display = count >= 15 && count < 25 ? "none" : "block";
      looks.push(await animationFrames().then(look));
    }
    return { exitCode, output, looks: looks.filter(({ number }) => number >= 0) };
  });
  assert.deepEqual([exitCode, output], [0, "presented 40 frames\n"]);
  const numbers = looks.map(({ number }) => number);
  assert.deepEqual(numbers, numbers.toSorted((a, b) => a - b));
  assert.deepEqual([...new Set(numbers)].slice(0, 8), [0, 1, 2, 3, 4, 5, 6, 7]);
  assert.ok(numbers.at(-1) >= 36, `the last frame seen is ${numbers.at(-1)}`);
  assert.deepEqual(looks.at(-1).corners, RED_GREEN_BLUE_YELLOW);
});

test("a loop that never blocks leaves the page running, and destroy ends it", needsTools, async () => {
  const { numbers, failure } = await inEnginePage(async () => {
    const engine = await link("/mailbox.wasm", { args: ["2000000000"] });
    const ended = failureOf(() => engine.main());
    const numbers = new Set();
    while (numbers.size < 5) numbers.add((await animationFrames().then(look)).number);
    engine.destroy();
    return { numbers: [...numbers], failure: await ended };
  });
  assert.equal(numbers.length, 5);
  assert.match(failure, /^AbortError/);
});

test("main says why it cannot block", needsTools, async () => {
  const failures = await inEnginePage(async () => {
    const ofReactor = await failureOf((await link("/reactor.wasm")).main);
    delete WebAssembly.Suspending;
    return [ofReactor, await failureOf((await link("/blocking.wasm")).main)];
  });
  assert.match(failures[0], /no main/);
  assert.match(failures[1], /no JSPI/);
});
