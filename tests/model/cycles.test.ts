// Long runs: memory stays flat, and old handles stay dead.
import assert from "node:assert/strict";
import { test } from "node:test";
import { withDefaults } from "../../bindings/api/swapchain_defaults.ts";
import { encodeCreateInfo } from "../../bindings/api/swapchain_info.ts";
import * as Vk from "../../bindings/core/generated/structs.ts";
import { assertRefused, createRawRig, createRig, holdings } from "../support/rig.ts";

const measure = ({ instance, core }) => [holdings(instance), core.backend.memory.buffer.byteLength, core.pixels.size];

test("a million create, recreate and destroy cycles leave memory flat", () => {
  const rig = createRawRig({ presentMode: "immediate" });
  const { vk, arena, core: { memory }, device: { raw: device, queue, context }, surface } = rig;
  rig.swapchain.destroy();
  const values = encodeCreateInfo(context, arena, withDefaults({ surface, presentMode: "immediate" }, context));
  const [fresh, replacing] = [0, 1].map(() => arena.struct(Vk.VkSwapchainCreateInfoKHR, values));
  // The first swapchain's handle is written straight into the second's create-info.
  const pOld = replacing + Vk.VkSwapchainCreateInfoKHR.fields.oldSwapchain[0];
  const [pSwapchains, pImageIndices, fence] = [arena.bytes(8), arena.bytes(4), rig.device.createFence().handle];
  const pFence = arena.handles([fence]);
  const presentInfo = arena.struct(Vk.VkPresentInfoKHR, { swapchainCount: 1, pSwapchains, pImageIndices });
  rig.call("scObserveWindow", rig.window.handle, 0);
  const run = (count) => {
    let results = 0;
    while (count--) {
      results |= vk.vkCreateSwapchainKHR(device, fresh, 0, pOld);
      results |= vk.vkCreateSwapchainKHR(device, replacing, 0, pSwapchains);
      vk.vkDestroySwapchainKHR(device, memory.u64(pOld), 0);
      results |= vk.vkAcquireNextImageKHR(device, memory.u64(pSwapchains), 0n, 0n, fence, pImageIndices);
      results |= vk.vkWaitForFences(device, 1, pFence, 1, 0n) | vk.vkResetFences(device, 1, pFence);
      results |= vk.vkQueuePresentKHR(queue.raw, presentInfo);
      vk.vkDestroySwapchainKHR(device, memory.u64(pSwapchains), 0);
    }
    rig.core.finish();
    assert.equal(results, 0);
    return measure(rig);
  };
  const early = run(10);
  assert.deepEqual(run(1_000_000), early);
});

test("recreating through the API, with frames drawn and sizes changing, leaves memory flat", () => {
  const rig = createRig();
  const run = (count) => {
    while (count--) {
      rig.window.resize(1 + count % 7, 1 + count % 5);
      rig.swapchain.recreate();
      rig.show(1);
    }
    return [measure(rig), rig.device.dependents.size];
  };
  const early = run(70);
  assert.deepEqual(run(2000), early);
});

test("a handle is never handed out twice, however often its slot is reused", () => {
  const { instance, call, core } = createRawRig();
  // Windows have 32-bit handles, whose generation has 11 bits.
  const handles = Array.from({ length: 3 * 2 ** 11 }, () => {
    using passing = instance.createWindow();
    return passing.handle;
  });
  const live = instance.createWindow();
  assert.equal(new Set([...handles, live.handle]).size, handles.length + 1);
  for (const handle of handles.filter((_, index) => index % 2 ** 11 < 2 || index % 2 ** 11 > 2 ** 11 - 4)) {
    assertRefused(() => call("scResizeWindow", handle, 1, 1), "window-parameter");
  }
  assert.equal(core.statistics().objects.ScWindow, 2);
});

test("handles stay apart while their table grows, also after slots were reused", () => {
  const { instance, device, swapchain } = createRig();
  for (let count = 0; count < 300; count++) device.createFence().destroy();
  const many = { platform: { maxImageCount: 0 } };
  const large = device.createSwapchain({ surface: instance.createSurface(many), minImageCount: 200 });
  const fences = Array.from({ length: 300 }, (_, index) => device.createFence({ signaled: index % 3 === 0 }));
  fences.forEach((fence, index) => assert.equal(fence.isSignaled, index % 3 === 0));
  for (const image of [...swapchain.images, ...large.images]) assert.equal(image.state, "free");
});
