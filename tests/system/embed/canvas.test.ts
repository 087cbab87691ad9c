// The GLFW example on a canvas in Chromium: as a blocking WASI loop, and from Emscripten's main loop.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { needsChromium } from "../../support/browser.ts";
import {
  buildEmscripten,
  buildWasm,
  needsClang,
  needsEmscripten,
  needsHeader,
  sourceFile,
} from "../../support/clang.ts";
import { sharedBrowser } from "../canvas/harness.ts";

const EXAMPLE = "examples/glfw/app.c";
const needsTools = {
  ...needsClang(),
  ...needsEmscripten(),
  ...needsChromium,
  ...needsHeader("GLFW/glfw3.h", "libglfw3-dev"),
};

const WITH_MAIN_LOOP = `
  #include <emscripten.h>
  #define main blocking_main
  #include "app.c"
  #undef main
  static void turn(void) {
    glfwPollEvents();
    if (!isStale || create_swapchain() == VK_SUCCESS) isStale = draw() < 0;
  }
  int main(void) { set_up(), emscripten_set_main_loop(turn, 0, 0); }`;

const withTestPage = sharedBrowser({
  files: () => ({
    "/app.wasm": readFileSync(buildWasm(EXAMPLE)),
    "/app.js": readFileSync(
      buildEmscripten(sourceFile(WITH_MAIN_LOOP), { flags: ["-Iexamples/glfw", "-sEXPORT_ES6"] }),
    ),
  }),
});

/** Starts a program, and returns the canvas's width and last pixel once it is drawn, and again after a resize. */
const watch = (start) =>
  withTestPage(async (page) => {
    await page.evaluate(() => {
      globalThis.canvas = addCanvas("width: 40px; height: 8px");
      globalThis.options = { onViolation: ({ severity, message }) => severity === "error" && reportError(message) };
    });
    await page.evaluate(start);
    return page.evaluate(async () => {
      const settle = async (width) => {
        for (let count = 0; count < 300 && (canvas.width !== width || !readCanvas(canvas).at(-1)); count++) {
          await animationFrames();
        }
        return [canvas.width, ...readCanvas(canvas).slice(-4)];
      };
      const first = await settle(40);
      canvas.style.width = "70px";
      return [first, await settle(70), await globalThis.close?.()];
    });
  });

const BLUE_AT_BOTH_SIZES = [[40, 0, 0, 255, 255], [70, 0, 0, 255, 255]];

test("a blocking GLFW loop draws on a canvas, follows its size, and can be closed", needsTools, async () => {
  const looks = await watch(async () => {
    const { engine, main } = await linkCanvasEngine(await (await fetch("/app.wasm")).arrayBuffer(), canvas, options);
    const ended = main();
    globalThis.close = () => (engine.requestClose(), ended);
  });
  assert.deepEqual(looks, [...BLUE_AT_BOTH_SIZES, 0]);
});

test("so does Emscripten's main loop", needsTools, async () => {
  const looks = await watch(async () => {
    const { swapchainCore } = await linkCanvasEmscripten(canvas, options);
    const path = "/app.js";
    await (await import(path)).default({ swapchainCore });
    globalThis.close = () => 0;
  });
  assert.deepEqual(looks, [...BLUE_AT_BOTH_SIZES, 0]);
});
