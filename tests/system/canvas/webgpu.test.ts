import assert from "node:assert/strict";
import { test } from "node:test";
import { needsChromium, WEBGPU_FLAGS } from "../../support/browser.ts";
import { sharedBrowser } from "./harness.ts";

const withTestPage = sharedBrowser({ flags: WEBGPU_FLAGS });

/** Runs `run` on a page that has `openGpuCanvas` and `clearTo`, and fails on any WebGPU validation error. */
const inGpuPage = (run) =>
  withTestPage(async (page) => {
    await page.evaluate(() => {
      globalThis.newGpuDevice = async () => {
        const gpuDevice = await (await navigator.gpu.requestAdapter()).requestDevice();
        gpuDevice.onuncapturederror = ({ error }) => reportError(new Error(error.message));
        return gpuDevice;
      };
      globalThis.openGpuCanvas = async (canvas = addCanvas()) => {
        const gpuDevice = await newGpuDevice();
        return { gpuDevice, ...await openCanvas(canvas, { gpuDevice }) };
      };
      globalThis.clearTo = (gpuDevice, clearValue) => (frame) => {
        const encoder = gpuDevice.createCommandEncoder();
        const view = getTexture(frame).createView();
        encoder.beginRenderPass({ colorAttachments: [{ view, clearValue, loadOp: "clear", storeOp: "store" }] }).end();
        gpuDevice.queue.submit([encoder.finish()]);
      };
    });
    return page.evaluate(run);
  });

test(
  "a mutable texture has the views that were listed, and one that WebGPU lacks is a warning",
  needsChromium,
  async () => {
    const { problems, warnings } = await inGpuPage(async () => {
      const { gpuDevice, surface, device } = await openGpuCanvas();
      const [problems, warnings] = [[], []];
      console.warn = (message) => warnings.push(message);
      const cases = [
        ["b8g8r8a8-unorm", ["b8g8r8a8-srgb"], "bgra8unorm-srgb"],
        ["r8g8b8a8-srgb", ["r8g8b8a8-unorm", "b8g8r8a8-srgb"], "rgba8unorm"],
        ["b8g8r8a8-unorm", [], "bgra8unorm-srgb"],
      ];
      for (const [format, others, view] of cases) {
        const swapchain = device.createSwapchain({
          surface,
          format,
          mutableFormat: true,
          viewFormats: [format, ...others],
        });
        gpuDevice.pushErrorScope("validation");
        getTexture(await swapchain.acquire()).createView({ format: view });
        problems.push(!!await gpuDevice.popErrorScope());
        swapchain[Symbol.dispose]();
      }
      return { problems, warnings };
    });
    assert.deepEqual(problems, [false, false, true]);
    assert.deepEqual(warnings.map((message) => message.split(",")[0]), ['viewFormats has "b8g8r8a8-srgb"']);
  },
);

test("drawFrame fills a texture from a 2D context", needsChromium, async () => {
  const pixel = await inGpuPage(async () => {
    const { canvas, surface, device } = await openGpuCanvas();
    const paint = (context) => Object.assign(context, { fillStyle: "rgb(10 20 30)" }).fillRect(0, 0, 13, 13);
    await show(device.createSwapchain({ surface }), (frame) => drawFrame(frame, "2d", paint));
    return readCanvas(canvas).slice(0, 4);
  });
  assert.deepEqual(pixel, [10, 20, 30, 255]);
});

test("textures of every offered format and alpha mode reach the canvas", needsChromium, async () => {
  const shown = await inGpuPage(async () => {
    const shown = {};
    for (const { format } of (await openGpuCanvas()).surface.getFormats()) {
      // Chromium shows the right alpha on a canvas that has changed to half floats, but reads back the wrong one.
      const { canvas, gpuDevice, surface, device } = await openGpuCanvas();
      const swapchain = device.createSwapchain({ surface });
      for (const compositeAlpha of surface.getCapabilities().supportedCompositeAlpha) {
        swapchain.recreate({ format, compositeAlpha });
        await show(swapchain, clearTo(gpuDevice, [0.2, 0, 0.4, 0.8]));
        shown[`${format} ${compositeAlpha}`] = readCanvas(canvas).slice(-4);
      }
    }
    return shown;
  });
  assert.equal(Object.keys(shown).length, 10);
  for (const [name, pixel] of Object.entries(shown)) {
    const encode = (linear) => name.includes("srgb") && linear ? 1.055 * linear ** (1 / 2.4) - 0.055 : linear;
    const alpha = name.endsWith("opaque") ? 1 : 0.8;
    const expected = [...[0.2, 0, 0.4].map((linear) => encode(linear) / alpha), alpha];
    assert.ok(pixel.every((byte, at) => Math.abs(byte - expected[at] * 255) <= 2), `${name} shows ${pixel}`);
  }
});

test("a frame stays off the screen until the GPU has done its work", needsChromium, async () => {
  const states = await inGpuPage(async () => {
    const { gpuDevice, surface, device } = await openGpuCanvas();
    const frame = await device.createSwapchain({ surface }).acquire();
    let finishWork;
    gpuDevice.queue.onSubmittedWorkDone = () => new Promise((resolve) => finishWork = resolve);
    frame.present();
    await animationFrames(4);
    const before = frame.image.state;
    finishWork();
    await animationFrames(2);
    return [before, frame.image.state];
  });
  assert.deepEqual(states, ["rendering", "on-screen"]);
});

test("a WebGPU loop keeps its order through a resize, on the core's pool of textures", needsChromium, async () => {
  const { serials, textureCount, width, pixelsError } = await inGpuPage(async () => {
    const { canvas, gpuDevice, instance, surface, device } = await openGpuCanvas();
    const swapchain = device.createSwapchain({ surface, minImageCount: 3 });
    const [serials, textures] = [[], new Set()];
    surface.window.onFrame(({ outcome, serial }) => outcome === "shown" && serials.push(serial));
    while (serials.length < 20) {
      if (serials.length >= 8) canvas.style.width = "40px";
      const frame = await swapchain.acquire();
      if (!frame.ok) swapchain.recreate({ format: "r16g16b16a16-sfloat" });
      else {
        textures.add(getTexture(frame));
        clearTo(gpuDevice, [1, 0, 0, 1])(frame);
        frame.present();
      }
    }
    const pixelsError = await failureOf(async () => (await swapchain.acquire()).pixels);
    instance[Symbol.dispose]();
    await gpuDevice.queue.onSubmittedWorkDone();
    return { serials, textureCount: textures.size, width: canvas.width, pixelsError };
  });
  assert.deepEqual(serials, serials.toSorted((a, b) => a - b));
  assert.deepEqual([textureCount, width], [6, 40]);
  assert.match(pixelsError, /texture/);
});

test("a lost GPU device is a lost Vulkan device, and a new one takes the canvas over", needsChromium, async () => {
  const result = await inGpuPage(async () => {
    const { canvas, gpuDevice, surface, device } = await openGpuCanvas();
    const swapchain = device.createSwapchain({ surface, minImageCount: 2 });
    await show(swapchain, clearTo(gpuDevice, [1, 0, 0, 1]));
    gpuDevice.queue.onSubmittedWorkDone = () => new Promise(() => {});
    (await swapchain.acquire()).present();
    const blocked = swapchain.acquire();
    gpuDevice.destroy();
    const { status } = await blocked;
    device[Symbol.dispose]();
    surface.destroy();

    const next = await openGpuCanvas(canvas);
    await show(next.device.createSwapchain({ surface: next.surface }), clearTo(next.gpuDevice, [0, 1, 0, 1]));
    return [status, ...readCanvas(canvas).slice(0, 4)];
  });
  assert.deepEqual(result, ["device-lost", 0, 255, 0, 255]);
});

test("a canvas that the application has configured for WebGPU is in use", needsChromium, async () => {
  const failure = await inGpuPage(async () => {
    const { canvas, gpuDevice, surface, device } = await openGpuCanvas();
    canvas.getContext("webgpu").configure({ device: gpuDevice, format: "rgba8unorm" });
    return failureOf(() => device.createSwapchain({ surface }));
  });
  assert.equal(failure, "VK_ERROR_NATIVE_WINDOW_IN_USE_KHR");
});
