// The matrix holds renderLoop to every scenario in tests/system/docs.test.ts, through the manual's own example.
import assert from "node:assert/strict";
import { test } from "node:test";
import { presets, runMatrix } from "../../bindings/platforms/mod.ts";
import { createInstance, renderLoop } from "../../mod.ts";

/** Takes `count` frames, doing `steps[n]` after frame n, and returns each swapchain's width. */
async function widths(count, steps, { platform, ...options } = {}) {
  const instance = createInstance({ platform });
  const window = instance.createWindow({ width: 64, height: 32 });
  const swapchains = [];
  const seen = [];
  const onSwapchain = (swapchain) => (swapchains.push(swapchain), seen.push(swapchain.extent.width));
  let number = 0;
  try {
    for await (const frame of renderLoop(instance, window, { onSwapchain, ...options })) {
      frame.present();
      steps[number]?.({ instance, window, swapchain: swapchains.at(-1) });
      if (++number === count) break;
    }
  } finally {
    const { VkDevice, VkSurfaceKHR, VkSwapchainKHR } = instance.statistics.objects;
    assert.deepEqual([VkDevice, VkSurfaceKHR, VkSwapchainKHR], [undefined, undefined, undefined]);
  }
  return seen;
}

test("it makes one new swapchain for each change, on every platform", async () => {
  for (const platform of Object.values(presets)) {
    const steps = {
      2: ({ window }) => window.resize(48, 32),
      6: ({ window }) => window.loseSurfaces(),
      10: ({ swapchain }) => swapchain.device.lose(),
    };
    assert.deepEqual(await widths(15, steps, { platform }), [64, 48, 48, 48], platform.name);
  }
});

test("a swapchain that stays suboptimal is made again only once", async () => {
  const steps = { 1: ({ window }) => window.rotate("rotate-180") };
  const seen = await widths(30, steps, { platform: presets.android, preTransform: "identity" });
  assert.ok(seen.length <= 3, String(seen));
});

test("it waits for a hidden window that will come back, and throws for one that cannot", async () => {
  const hideFor = (durationMs) => ({ instance, window }) => {
    window.minimize();
    if (durationMs) instance.clock.sleep(durationMs).then(() => window.restore());
  };
  assert.deepEqual(await widths(5, { 1: hideFor(3000) }), [64]);
  await assert.rejects(widths(5, { 1: hideFor(0) }), /nothing on the virtual clock can change that/);
});

test("a frame that is not presented goes back, a signal ends the loop, and a lent surface is kept", async () => {
  const instance = createInstance();
  const surface = instance.createSurface();
  const stopping = new AbortController();
  let count = 0;
  for await (const _ of renderLoop(instance, surface, { signal: stopping.signal })) {
    if (++count === 20) stopping.abort();
  }
  assert.deepEqual([count, surface.isDestroyed, instance.statistics.objects.VkDevice], [20, false, undefined]);
});

test("misuse and a lasting fault are thrown", async () => {
  const instance = createInstance();
  const window = instance.createWindow();
  await assert.rejects(
    renderLoop(instance, {}).next(),
    /target is an object; it must be a SimulatedWindow or a Surface/,
  );
  await assert.rejects(renderLoop(instance, window, { minImageCount: 0 }).next(), { name: "ValidationError" });
  window.claim();
  await assert.rejects(renderLoop(instance, window).next(), { result: "VK_ERROR_NATIVE_WINDOW_IN_USE_KHR" });
});

test("disposing of a swapchain waits for its work in a cell too, where mistakes are carried out", async () => {
  const { cells: [cell] } = await runMatrix(async ({ instance, window }) => {
    for await (const frame of renderLoop(instance, window)) return void frame.present({ gpuMs: 3 });
  }, { platforms: ["windows-amd"], scenarios: ["steady"] });
  assert.equal(cell.failure, undefined);
});
