// Where the core is to carry on, a swapchain that a driver would have made is made, and works.
import assert from "node:assert/strict";
import { test } from "node:test";
import { presets } from "../../bindings/platforms/mod.ts";
import { createRawRig } from "../support/rig.ts";

function createLenientRig(name) {
  const rig = createRawRig({ platform: presets[name] });
  const ids = [];
  rig.core.configure({ carriesOn: true });
  const { onViolation } = rig.core;
  rig.core.onViolation = (violation, isHeard) =>
    violation.isCarriedOut ? ids.push(violation.vuid) : onViolation(violation, isHeard);
  return { ...rig, ids };
}

test("what a surface does not offer is reported and then used", () => {
  const cases = [
    ["02839", { minImageCount: 1 }, 3],
    ["01272", { minImageCount: 65 }, 65],
    ["01273", { format: "b8g8r8a8-unorm", colorSpace: "srgb-nonlinear", minImageCount: 3 }, 3],
    ["01280", { compositeAlpha: "opaque", minImageCount: 3 }, 3],
    ["01281", { presentMode: "immediate", minImageCount: 3 }, 3],
    ["01383", { presentMode: "shared-demand-refresh", minImageCount: 3 }, 1],
    ["01428", { queueFamilies: [0, 0], minImageCount: 3 }, 3],
    ["07763", { presentMode: "fifo", presentModes: ["fifo", "mailbox"], minImageCount: 3 }, 3],
    ["07781", { extent: { width: 5000, height: 1 }, minImageCount: 3 }, 3],
  ];
  for (const [number, options, imageCount] of cases) {
    const { device, surface, swapchain: oldSwapchain, ids } = createLenientRig("android");
    const swapchain = device.createSwapchain({ surface, oldSwapchain, ...options });
    assert.deepEqual([...new Set(ids.map((id) => id.slice(-5)))], [number]);
    assert.deepEqual([swapchain.images.length, swapchain.acquireSync().present()], [imageCount, "success"]);
  }
});

test("a swapchain whose surface is destroyed first is lost, and frees the window when it goes", () => {
  const { call, instance, surface, swapchain, window, present, ids } = createLenientRig("x11-mesa");
  present();
  call("vkDestroySurfaceKHR", Number(instance.handle), surface.handle, 0);
  assert.deepEqual([ids, swapchain.acquireSync().status], [["VUID-vkDestroySurfaceKHR-surface-01266"], "surface-lost"]);
  assert.equal(window.rawState().surfaceCount, 1);
  swapchain.destroy();
  assert.deepEqual([window.rawState().surfaceCount, instance.statistics.objects.VkSurfaceKHR], [0, undefined]);
});
