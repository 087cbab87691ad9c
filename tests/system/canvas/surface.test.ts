import assert from "node:assert/strict";
import { test } from "node:test";
import { needsChromium } from "../../support/browser.ts";
import { sharedBrowser } from "./harness.ts";

const IN_USE = "VK_ERROR_NATIVE_WINDOW_IN_USE_KHR";
const WORKER = `
import "/page.js";
onmessage = async ({ data: canvas }) => {
  const { surface, device } = await openCanvas(canvas);
  const swapchain = device.createSwapchain({ surface, format: "b8g8r8a8-unorm" });
  await show(swapchain, fillWith([1, 2, 3, 0]));
  const before = readCanvas(canvas);
  canvas.width = 3;
  await animationFrames(2);
  const { status } = await swapchain.acquire();
  swapchain.recreate();
  await show(swapchain, fillWith([4, 5, 6, 0]));
  postMessage({ before, status, extent: swapchain.extent });
};`;

const withTestPage = sharedBrowser({ files: () => ({ "/worker.js": WORKER }) });
const inPage = (run, options) => withTestPage((page) => page.evaluate(run), options);

test("FIFO puts each frame on the canvas in order, one in each animation frame", needsChromium, async () => {
  const seen = await inPage(async () => {
    const { canvas, surface, device } = await openCanvas(addCanvas());
    const swapchain = device.createSwapchain({ surface });
    const seen = [];
    const watching = (async () => {
      while (seen.at(-1) !== 30) seen.push(await animationFrames().then(() => readCanvas(canvas)[0]));
    })();
    for (let number = 1; number <= 30; number++) {
      const frame = await swapchain.acquire();
      fillWith([number, 0, 0, 255])(frame);
      frame.present();
    }
    await watching;
    return seen;
  });
  assert.deepEqual([...new Set(seen)].filter(Boolean), Array.from({ length: 30 }, (_, index) => index + 1));
});

test("a MAILBOX loop that never waits leaves the page running, and shows its newest frame", needsChromium, async () => {
  const { shown, droppedCount, lastSerial, modes } = await inPage(async () => {
    const { surface, device } = await openCanvas(addCanvas());
    const swapchain = device.createSwapchain({ surface, presentMode: "mailbox" });
    const shown = [];
    let [droppedCount, lastSerial] = [0, -1];
    surface.window.onFrame(({ outcome, serial }) =>
      outcome === "shown" ? shown.push([serial, lastSerial]) : droppedCount++
    );
    for (; shown.length < 10; lastSerial++) (await swapchain.acquire()).present();
    return { shown, droppedCount, lastSerial, modes: surface.getPresentModes() };
  });
  assert.deepEqual(modes, ["fifo", "mailbox", "fifo-latest-ready"]);
  assert.ok(droppedCount > 10 && droppedCount < lastSerial);
  for (const [serial, newest] of shown) assert.equal(serial, newest);
});

test("the refresh rate is that of the animation frames", needsChromium, async () => {
  const refreshHz = await inPage(async () => {
    let timeMs = 0;
    globalThis.requestAnimationFrame = (callback) => setTimeout(() => callback(timeMs += 1000 / 144));
    return (await openCanvas(addCanvas())).surface.window.state.refreshHz;
  });
  assert.ok(Math.abs(refreshHz - 144) < 0.01, `${refreshHz} Hz`);
});

test("a resize gives out-of-date, and a collapsed canvas 0x0", needsChromium, async () => {
  const steps = await inPage(async () => {
    const { canvas, surface, device } = await openCanvas(addCanvas("width: 20px; height: 10px"));
    const swapchain = device.createSwapchain({ surface });
    const steps = [];
    for (
      const change of [{ width: "31px" }, { display: "none" }, { display: "block", height: "0" }, { height: "9px" }]
    ) {
      Object.assign(canvas.style, change);
      await animationFrames(2);
      const { width, height } = surface.getCapabilities().currentExtent;
      const { status } = await swapchain.acquire();
      if (swapchain.recreate()) await show(swapchain, fillWith([7, 7, 7, 255]));
      steps.push(
        `${width}x${height} ${status}, bitmap ${canvas.width}x${canvas.height} of ${readCanvas(canvas).at(-2)}`,
      );
    }
    return steps;
  });
  assert.deepEqual(steps, [
    "31x10 out-of-date, bitmap 31x10 of 7",
    "0x0 out-of-date, bitmap 31x10 of 7",
    "0x0 out-of-date, bitmap 31x10 of 7",
    "31x9 out-of-date, bitmap 31x9 of 7",
  ]);
});

test("the size is in device pixels, and a zoom gives out-of-date", needsChromium, async () => {
  const sizes = await withTestPage(async (page) => {
    const before = await page.evaluate(async () => {
      const { surface, device } = await openCanvas(addCanvas("width: 20px; height: 10px"));
      return (globalThis.swapchain = device.createSwapchain({ surface })).extent;
    });
    const session = await page.context().newCDPSession(page);
    await session.send("Emulation.setDeviceMetricsOverride", {
      width: 0,
      height: 0,
      deviceScaleFactor: 3,
      mobile: false,
    });
    await page.waitForFunction(() => devicePixelRatio === 3);
    const after = await page.evaluate(async () => {
      await animationFrames(2);
      return [(await swapchain.acquire()).status, swapchain.recreate() && swapchain.extent];
    });
    return [before, ...after];
  }, { deviceScaleFactor: 2 });
  assert.deepEqual(sizes, [{ width: 40, height: 20 }, "out-of-date", { width: 60, height: 30 }]);
});

test("a canvas that takes its size from its bitmap does not grow on a dense screen", needsChromium, async () => {
  const results = await inPage(
    () =>
      Promise.all(["", "width: 150px", "height: 30px", "max-width: 100px"].map(async (style) => {
        const { canvas, surface, device } = await openCanvas(addCanvas(style));
        const swapchain = device.createSwapchain({ surface });
        for (let count = 0; count < 4; count++) await show(swapchain, () => {});
        return [canvas.clientWidth, canvas.clientHeight, canvas.width, canvas.height].join();
      })),
    { deviceScaleFactor: 2 },
  );
  assert.deepEqual(results, ["300,150,600,300", "150,75,300,150", "60,30,120,60", "100,50,200,100"]);
});

test("setting the width of a canvas with no CSS size resizes it", needsChromium, async () => {
  const extent = await inPage(async () => {
    const { canvas, surface, device } = await openCanvas(addCanvas(""));
    await show(device.createSwapchain({ surface }), () => {});
    Object.assign(canvas, { width: 50, height: 40 });
    await animationFrames(4);
    return surface.getCapabilities().currentExtent;
  }, { deviceScaleFactor: 2 });
  assert.deepEqual(extent, { width: 100, height: 80 });
});

test("a hidden tab holds the loop, and it comes back at one frame for each vblank", needsChromium, async () => {
  const { presentsWhileHidden, mostInOneFrame, visibility } = await inPage(async () => {
    // Headless Chromium keeps every page visible, so this does to the page what hiding does.
    const [request, held] = [requestAnimationFrame, []];
    let isHidden = false;
    Object.defineProperty(document, "hidden", { get: () => isHidden });
    globalThis.requestAnimationFrame = (callback) =>
      request((timeMs) => isHidden ? held.push(callback) : callback(timeMs));
    const setHidden = (value) => document.dispatchEvent(new Event("visibilitychange"), isHidden = value);

    const { surface, device } = await openCanvas(addCanvas());
    const swapchain = device.createSwapchain({ surface, minImageCount: 3 });
    let presentCount = 0;
    (async () => {
      for (;; presentCount++) (await swapchain.acquire()).present();
    })();
    await animationFrames(10);
    await new Promise((resolve) => setTimeout(resolve));
    setHidden(true);
    const { visibility } = surface.window.state;
    const countBefore = presentCount;
    await new Promise((resolve) => setTimeout(resolve, 400));
    const presentsWhileHidden = presentCount - countBefore;
    let [shownCount, mostInOneFrame] = [0, 0];
    surface.window.onFrame(() => shownCount++);
    setHidden(false);
    held.forEach((callback) => request(callback));
    for (let count = 0; count < 10; count++, shownCount = 0) {
      await animationFrames();
      mostInOneFrame = Math.max(mostInOneFrame, shownCount);
    }
    return { presentsWhileHidden, mostInOneFrame, visibility };
  });
  assert.ok(presentsWhileHidden <= 2, `${presentsWhileHidden} presents`);
  assert.deepEqual([visibility, mostInOneFrame], ["hidden", 1]);
});

test("a canvas that has another context, or is a worker's, is in use", needsChromium, async () => {
  const failures = await inPage(() => {
    const uses = ["2d", "bitmaprenderer", "webgl"].map((kind) => (canvas) => canvas.getContext(kind));
    return Promise.all([...uses, (canvas) => canvas.transferControlToOffscreen()].map(async (use) => {
      const canvas = addCanvas();
      if (!use(canvas)) return "no such context";
      const { surface, device } = await openCanvas(canvas);
      return failureOf(() => device.createSwapchain({ surface }));
    }));
  });
  assert.deepEqual(failures, [IN_USE, IN_USE, IN_USE, IN_USE]);
});

test("two surfaces can share a canvas, but only one at a time has a swapchain", needsChromium, async () => {
  const steps = await inPage(async () => {
    const canvas = addCanvas();
    const [first, second] = [await openCanvas(canvas), await openCanvas(canvas)];
    const create = ({ surface, device }) => device.createSwapchain({ surface });
    const steps = [];
    for (const [owner, other, red] of [[first, second, 1], [second, first, 2], [first, second, 3]]) {
      const swapchain = create(owner);
      await show(swapchain, fillWith([red, 0, 0, 255]));
      steps.push(readCanvas(canvas)[0], await failureOf(() => create(other)));
      swapchain[Symbol.dispose]();
    }
    return steps;
  });
  assert.deepEqual(steps, [1, IN_USE, 2, IN_USE, 3, IN_USE]);
});

test("a worker presents to an OffscreenCanvas and resizes it", needsChromium, async () => {
  const result = await withTestPage(async (page) => {
    const reply = await page.evaluate(() => {
      globalThis.canvas = Object.assign(addCanvas(""), { width: 2, height: 1 });
      const [worker, offscreen] = [new Worker("/worker.js", { type: "module" }), canvas.transferControlToOffscreen()];
      worker.postMessage(offscreen, [offscreen]);
      return new Promise((resolve) => worker.onmessage = ({ data }) => resolve(data));
    });
    await page.waitForFunction(() => readCanvas(canvas).join() === Array(3).fill("6,5,4,255").join());
    return reply;
  });
  const before = [3, 2, 1, 255, 3, 2, 1, 255];
  assert.deepEqual(result, { before, status: "out-of-date", extent: { width: 3, height: 1 } });
});

test("a destroyed surface asks for no more animation frames", needsChromium, async () => {
  const counts = await inPage(async () => {
    const { instance, surface, device } = await openCanvas(addCanvas());
    await show(device.createSwapchain({ surface }), () => {});
    const request = requestAnimationFrame;
    let count = 0;
    globalThis.requestAnimationFrame = (callback) => (count++, request(callback));
    const countInOneFrame = () => new Promise((resolve) => (count = 0, request(() => resolve(count))));
    const alive = await countInOneFrame();
    instance[Symbol.dispose]();
    return [alive, await countInOneFrame()];
  });
  assert.deepEqual(counts, [1, 0]);
});

test("bad arguments to createCanvasSurface are refused by name", needsChromium, async () => {
  const failures = await inPage(() => {
    const [real, canvas] = [createInstance({ clock: realTimeClock() }), addCanvas()];
    const calls = [[createInstance(), canvas], [real, null], [real, canvas, { gpuDevice: {} }], [real, canvas, {
      width: 1,
    }]];
    return Promise.all(calls.map((args) => failureOf(() => createCanvasSurface(...args))));
  });
  [/realTimeClock/, /canvas is null.*OffscreenCanvas/, /options.gpuDevice.*GPUDevice/, /"width"/]
    .forEach((pattern, index) => assert.match(failures[index], pattern));
});
