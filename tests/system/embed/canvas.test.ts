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
  ...needsHeader("SDL2/SDL.h", "libsdl2-dev"),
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

// The canvas does not offer this alpha mode, and a driver would not mind.
const WITH_MISTAKE = readFileSync(EXAMPLE, "utf8")
  .replace(/(?<=\.compositeAlpha = ).*/, "VK_COMPOSITE_ALPHA_INHERIT_BIT_KHR,");

const withTestPage = sharedBrowser({
  files: () => ({
    "/app.wasm": readFileSync(buildWasm(EXAMPLE)),
    "/mistake.wasm": readFileSync(buildWasm(sourceFile(WITH_MISTAKE))),
    "/glfw.wasm": readFileSync(buildWasm("tests/fixtures/embed/glfw_input.c")),
    "/sdl.wasm": readFileSync(buildWasm("tests/fixtures/embed/sdl_input.c")),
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

test("a mistake that a driver would survive is reported, and the program draws all the same", needsTools, async () => {
  const looks = await watch(async () => {
    const rules = new Set();
    const onViolation = ({ severity, vuid }) => severity === "error" && rules.add(vuid);
    const program = await linkCanvasEngine(await (await fetch("/mistake.wasm")).arrayBuffer(), canvas, { onViolation });
    const ended = program.main();
    globalThis.close = () => (program.engine.requestClose(), ended.then(() => [...rules]));
  });
  assert.deepEqual(looks, [...BLUE_AT_BOTH_SIZES, ["VUID-VkSwapchainCreateInfoKHR-compositeAlpha-01280"]]);
});

/** What a program prints as a person clicks on its canvas, types, turns the wheel and tabs away. */
const linesAtKeys = (path) =>
  withTestPage(async (page) => {
    await page.evaluate(async (path) => {
      const canvas = addCanvas(
        "position: fixed; left: 0; top: 0; width: 40px; height: 30px; padding: 3px; border: 2px solid",
      );
      document.body.append(document.createElement("input"));
      globalThis.printed = "";
      const onStdout = (bytes) => printed += new TextDecoder().decode(bytes);
      const { engine, main } = await linkCanvasEngine(await (await fetch(path)).arrayBuffer(), canvas, { onStdout });
      const ended = main();
      globalThis.close = () => (engine.requestClose(), ended);
    }, path);
    const until = (text) => page.waitForFunction((text) => printed.includes(text), text);
    await until("focus 1");
    await page.mouse.click(15, 25);
    await page.mouse.wheel(0, -200);
    await until("0,2");
    for (const key of ["Shift+KeyA", "Tab"]) await page.keyboard.press(key);
    await until("focus 0");
    const text = await page.evaluate(() => close().then(() => printed));
    // What is polled depends on how many events one frame gathers.
    return text.replace(/, polled \d/g, "").split("\n").filter((line) => !/ (340|400000e1) /.test(line)).slice(1, -2);
  });

test("GLFW on a canvas gets the pointer, the wheel, keys and the focus", needsTools, async () => {
  assert.deepEqual(await linesAtKeys("/glfw.wasm"), [
    ...["enter 1", "cursor 10,20", "button 0 action 1 mods 0", "button 0 action 0 mods 0", "scroll 0,2"],
    ...["key 65 'a' scancode 38 action 1 mods 1", "char 41", "key 65 'a' scancode 38 action 0 mods 1"],
    ...["key 258 '' scancode 23 action 1 mods 0", "focus 0", "key 258 '' scancode 23 action 0 mods 0"],
  ]);
});

test("so does SDL", needsTools, async () => {
  assert.deepEqual(await linesAtKeys("/sdl.wasm"), [
    ...[
      "enter",
      "motion 10,20 by 0,0 state 0",
      "button 1 down 1 clicks 1 at 10,20",
      "button 1 down 0 clicks 1 at 10,20",
    ],
    ...[
      "wheel 0,2",
      "key 61 'A' scancode 4 down 1 repeat 0 mod 1",
      "text A",
      "key 61 'A' scancode 4 down 0 repeat 0 mod 1",
    ],
    ...["key 9 'Tab' scancode 43 down 1 repeat 0 mod 0", "key 9 'Tab' scancode 43 down 0 repeat 0 mod 0", "focus 0"],
  ]);
});

test(
  "a click locks the pointer for a program that has disabled its cursor, until it ends",
  needsTools,
  () =>
    withTestPage(async (page) => {
      await page.evaluate(async () => {
        globalThis.canvas = addCanvas("position: fixed; left: 0; top: 0; width: 40px; height: 30px");
        globalThis.printed = "";
        const options = { args: ["camera"], onStdout: (bytes) => printed += new TextDecoder().decode(bytes) };
        const { engine, main } = await linkCanvasEngine(
          await (await fetch("/glfw.wasm")).arrayBuffer(),
          canvas,
          options,
        );
        const ended = main();
        globalThis.close = () => (engine.requestClose(), ended);
      });
      await page.waitForFunction(() => printed.includes("focus 1"));
      await page.mouse.click(10, 10);
      await page.waitForFunction(() => document.pointerLockElement === canvas);
      const cursors = await page.evaluate(async () => {
        for (const movementX of [300, 200]) {
          canvas.dispatchEvent(new PointerEvent("pointermove", { isPrimary: true, movementX }));
        }
        await close();
        return printed.match(/(?<=cursor )-?\d+/g).slice(-2);
      });
      assert.equal(cursors[1] - cursors[0], 200);
      await page.waitForFunction(() => !document.pointerLockElement);
    }),
);
