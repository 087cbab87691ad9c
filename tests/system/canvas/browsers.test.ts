// What must hold in Firefox as it does in Chromium.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, test } from "node:test";
import {
  bundle,
  failingOnPageError,
  launchChromium,
  launchFirefox,
  needsChromium,
  needsFirefox,
  serve,
} from "../../support/browser.ts";

const server = await serve({
  "/page.js": await bundle("tests/system/canvas/page.ts"),
  "/main.js": await bundle("examples/playground/main.ts"),
  "/style.css": readFileSync("examples/playground/style.css"),
  "/playground.html": readFileSync("examples/playground/index.html"),
});
after(() => server.close());

const RED = [255, 0, 0, 255];
const BLUE = [0, 0, 255, 255];

for (
  const [name, launch, needs] of [["Chromium", launchChromium, needsChromium], ["Firefox", launchFirefox, needsFirefox]]
) {
  let launched;
  after(async () => await (await launched)?.close());

  /** Runs `use` on a new page at `path`. The empty one gets the globals of page.ts. */
  const visit = async (path, use) => {
    const page = await (await (launched ??= launch())).newPage();
    try {
      return await failingOnPageError(page, async () => {
        await page.goto(server.url + path);
        if (!path) await page.evaluate("import('/page.js').then(() => {})");
        return await use(page);
      });
    } finally {
      await page.close();
    }
  };
  const inPage = (run) => visit("", (page) => page.evaluate(run));

  test(`${name} shows pixels in either colour space, and follows a resize`, needs, async () => {
    const seen = await inPage(async () => {
      const seen = [];
      for (const colorSpace of ["srgb-nonlinear", "display-p3-nonlinear"]) {
        const { canvas, instance, surface } = await openCanvas(addCanvas("width: 8px; height: 4px"), { colorSpace });
        for await (
          const frame of renderLoop(instance, surface, { format: "b8g8r8a8-unorm", colorSpace: "srgb-nonlinear" })
        ) {
          fillWith([0, 0, 255, 255])(frame);
          frame.present();
          await drain(surface);
          canvas.style.width = "5px";
          if (canvas.width === 5) break;
        }
        seen.push([canvas.height, ...readCanvas(canvas).slice(-4).map((byte) => Math.round(byte / 8))]);
      }
      return seen;
    });
    assert.deepEqual(seen, [[4, 32, 0, 0, 32], [4, 32, 0, 0, 32]]);
  });

  test(`${name} draws a frame with a 2D context, a WebGL2 context, or one of the caller's own`, needs, async () => {
    const seen = await inPage(async () => {
      const { canvas, surface, device } = await openCanvas(addCanvas("width: 4px; height: 2px"));
      const swapchain = device.createSwapchain({ surface });
      const corners = async (draw, changes) => {
        swapchain.recreate(changes);
        await show(swapchain, draw);
        return [readCanvas(canvas).slice(0, 4), readCanvas(canvas).slice(-4)];
      };
      const redOverBlue = (context) => {
        const { width, height } = context.canvas;
        Object.assign(context, { fillStyle: "blue" }).fillRect(0, 0, width, height);
        Object.assign(context, { fillStyle: "red" }).fillRect(0, 0, width, height / 2);
      };
      const withGl = (gl) => {
        gl.clearColor(1, 0, 0, 1);
        gl.clear(gl.COLOR_BUFFER_BIT);
        gl.enable(gl.SCISSOR_TEST);
        gl.scissor(0, 0, 4, 1);
        gl.clearColor(0, 0, 1, 1);
        gl.clear(gl.COLOR_BUFFER_BIT);
      };
      const own = new OffscreenCanvas(8, 2).getContext("2d");
      redOverBlue(own);
      const faint = (
        context,
      ) => (context.reset(), Object.assign(context, { fillStyle: "#ff000080" }).fillRect(0, 0, 4, 2));
      return {
        rgba: await corners((frame) => drawFrame(frame, "2d", redOverBlue), {}),
        bgra: await corners((frame) => drawFrame(frame, "2d", redOverBlue), { format: "b8g8r8a8-srgb" }),
        own: await corners((frame) => drawFrame(frame, own), {}),
        // Firefox has no WebGL on a machine with no display.
        gl: new OffscreenCanvas(1, 1).getContext("webgl2") &&
          await corners((frame) => drawFrame(frame, "webgl2", withGl), {}),
        alphas: [
          (await corners((frame) => drawFrame(frame, "2d", faint), { compositeAlpha: "opaque" }))[0],
          (await corners((frame) => drawFrame(frame, "2d", faint), { compositeAlpha: "pre-multiplied" }))[0],
          (await corners((frame) => drawFrame(frame, "2d", faint), { compositeAlpha: "post-multiplied" }))[0],
        ],
        refusal: await failureOf(() => corners((frame) => drawFrame(frame, own), { format: "r16g16b16a16-sfloat" })),
      };
    });
    for (const way of ["rgba", "bgra", "own", ...name === "Chromium" || seen.gl ? ["gl"] : []]) {
      assert.deepEqual(seen[way], [RED, BLUE], way);
    }
    assert.deepEqual(seen.alphas, [[128, 0, 0, 255], [255, 0, 0, 128], [255, 0, 0, 128]]);
    assert.match(seen.refusal, /^RangeError: The frame's format is "r16g16b16a16-sfloat"/);
  });

  test(`${name} lends its own document and timers to a web loop, and gets them back`, needs, async () => {
    const story = await inPage(async () => {
      const story = [];
      document.addEventListener(
        "visibilitychange",
        () => story.push(`${document.visibilityState} ${performance.now()}`),
      );
      const draw = () => requestAnimationFrame(draw);
      const run = await measureWebLoop(draw, { refreshHz: 125, scenario: "hidden-tab" });
      await animationFrames();
      return [...story, Math.round(run.summary.displayedFps), Object.hasOwn(document, "hidden")];
    });
    assert.deepEqual(story, ["hidden 2000", "visible 7000", 125, false]);
  });

  test(`${name} runs the playground, whose picture is neither dim nor missing anywhere`, needs, async () => {
    const darkest = await visit("playground.html?speed=0.1", (page) =>
      page.evaluate(async () => {
        const context = new OffscreenCanvas(640, 360).getContext("2d", { willReadFrequently: true });
        const blues = () => {
          context.drawImage(document.getElementById("screen"), 0, 0);
          return context.getImageData(600, 0, 1, 360).data.filter((_, at) => at % 4 === 2);
        };
        while (!blues()[0]) await new Promise(requestAnimationFrame);
        // Long enough for the browser to optimise the page's loops.
        for (let count = 0; count < 40; count++) await new Promise(requestAnimationFrame);
        return Math.min(...blues());
      }));
    // The blue of the scene's background.
    assert.equal(darkest, 44);
  });
}
