// What a violation tells its reader.
import assert from "node:assert/strict";
import { test } from "node:test";
import { ValidationError } from "../../mod.ts";
import { assertRefused, createRig, holdings } from "../support/rig.ts";

const BROKEN = { minImageCount: 17, arrayLayers: 3, usage: ["depth-stencil-attachment"] };

test("a violation has a VUID, a field, the value, what is allowed, a hint and a link", () => {
  const { device, surface } = createRig();
  const found = assertRefused(() => device.createSwapchain({ surface, minImageCount: 17 }), "01272");
  assert.equal(found.vuid, "VUID-VkSwapchainCreateInfoKHR-minImageCount-01272");
  assert.deepEqual([found.command, found.severity], ["vkCreateSwapchainKHR", "error"]);
  assert.deepEqual([found.field, found.value], ["pCreateInfo->minImageCount", "17"]);
  assert.match(found.allowed, /\b16\b/);
  assert.match(found.hint, /^[A-Z].+\.$/);
  assert.equal(new URL(found.url).hash, `#${found.vuid}`);
  for (const part of ["vuid", "field", "value", "allowed", "hint", "url"]) {
    assert.ok(found.message.includes(found[part]));
  }
});

test("values are spelt as the API spells them", () => {
  const { device, surface } = createRig({ platform: { presentModes: ["fifo", "immediate"] } });
  const found = assertRefused(() => device.createSwapchain({ surface, presentMode: "mailbox" }), "01281");
  assert.match(found.value, /mailbox/);
  assert.match(found.allowed, /fifo.*immediate|immediate.*fifo/);
});

test("a surface that scales in another way says which", () => {
  const { device, surface } = createRig({ platform: { scalingBehaviors: ["stretch"] } });
  const found = assertRefused(() => device.createSwapchain({ surface, scaling: { behavior: "one-to-one" } }), "07770");
  assert.deepEqual([found.value, found.allowed], ["one-to-one", "within what the surface supports: stretch"]);
});

test("one error carries all violations, and the old swapchain is not retired", () => {
  const { device, surface, swapchain } = createRig();
  assert.throws(() => device.createSwapchain({ surface, oldSwapchain: swapchain, ...BROKEN }), (error) => {
    assert.ok(error instanceof ValidationError);
    for (const number of ["01272", "01275", "01427"]) {
      assert.ok(error.violations.some(({ vuid }) => vuid.endsWith(number)) && error.message.includes(number), number);
    }
    return true;
  });
  assert.equal(swapchain.isRetired, false);
});

test("checkSwapchain finds the same, throws nothing and creates nothing", () => {
  const { device, surface, swapchain, instance } = createRig();
  const before = holdings(instance);
  const options = { surface, oldSwapchain: swapchain };
  assert.deepEqual(device.checkSwapchain(options), []);
  const found = device.checkSwapchain({ ...options, ...BROKEN });
  assert.throws(() => device.createSwapchain({ ...options, ...BROKEN }), ({ violations }) => {
    assert.deepEqual(found, violations);
    return true;
  });
  assert.deepEqual([holdings(instance), swapchain.isRetired], [before, false]);
});

test("an extent that lost a race with a resize is a warning and an out-of-date swapchain", () => {
  const { device, surface, swapchain, window, warnings } = createRig();
  const extent = surface.getCapabilities().currentExtent;
  window.resize(9, 9);
  const late = device.createSwapchain({ surface, extent, oldSwapchain: swapchain });
  assert.deepEqual(warnings.map(({ vuid, severity }) => [vuid, severity]), [["SWAPCHAIN-CORE-resize-race", "warning"]]);
  assert.equal(late.acquireSync().status, "out-of-date");
});

test("an extent that was wrong at the last query is the application's error", () => {
  const { device, surface, swapchain, window, warnings } = createRig();
  window.resize(9, 9);
  surface.getCapabilities();
  assertRefused(() => device.createSwapchain({ surface, extent: swapchain.extent, oldSwapchain: swapchain }), "07781");
  assert.deepEqual(warnings, []);
});

test("a warning's listener that throws leaves no swapchain behind", () => {
  const onWarning = ({ message }) => assert.fail(message);
  const { device, surface, swapchain, window } = createRig({ instance: { onWarning } });
  swapchain.destroy();
  const extent = surface.getCapabilities().currentExtent;
  window.resize(9, 9);
  assert.throws(() => device.createSwapchain({ surface, extent }), /resize-race/);
  assert.ok(device.createSwapchain({ surface }).acquireSync().ok);
});
