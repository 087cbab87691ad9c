// Queries that only the core's exports reach: count-then-fill, and the outputs of extensions.
import assert from "node:assert/strict";
import { test } from "node:test";
import { enumName } from "../../bindings/core/enums.ts";
import * as Vk from "../support/generated/structs.ts";
import { createRawRig } from "../support/rig.ts";

const [SUCCESS, NOT_READY, INCOMPLETE] = [0, 1, 5];
const WORD = { size: 4, fields: { value: [0, "u32"] } };
const HANDLE = { size: 8, fields: { value: [0, "u64"] } };
const MODES = ["mailbox", "fifo", "immediate", "shared-demand-refresh"];
const FORMATS = ["b8g8r8a8-srgb", "b8g8r8a8-unorm", "r5g6b5-unorm-pack16"];

function setUp(options = {}) {
  const formats = FORMATS.map((format) => ({ format, colorSpace: "srgb-nonlinear" }));
  const rig = createRawRig({ platform: { presentModes: MODES, formats }, minImageCount: 5, ...options });
  const surfaceInfo = (pNext = 0) =>
    rig.arena.struct(Vk.VkPhysicalDeviceSurfaceInfo2KHR, { pNext, surface: rig.surface.handle });
  return { ...rig, surfaceInfo };
}

// Each command's element, how many there are, and its leading arguments.
const LISTS = {
  vkGetPhysicalDeviceSurfaceFormatsKHR: [Vk.VkSurfaceFormatKHR, 3, (rig) => [rig.gpu, rig.surface.handle]],
  vkGetPhysicalDeviceSurfaceFormats2KHR: [Vk.VkSurfaceFormat2KHR, 3, (rig) => [rig.gpu, rig.surfaceInfo()]],
  vkGetPhysicalDeviceSurfacePresentModesKHR: [WORD, 4, (rig) => [rig.gpu, rig.surface.handle]],
  vkGetPhysicalDeviceSurfacePresentModes2EXT: [WORD, 4, (rig) => [rig.gpu, rig.surfaceInfo()]],
  vkGetPhysicalDevicePresentRectanglesKHR: [Vk.VkRect2D, 1, (rig) => [rig.gpu, rig.surface.handle]],
  vkGetSwapchainImagesKHR: [HANDLE, 5, (rig) => [rig.device.raw, rig.swapchain.handle]],
  vkGetPhysicalDeviceDisplayPropertiesKHR: [Vk.VkDisplayPropertiesKHR, 2, (rig) => [rig.gpu]],
  vkGetPhysicalDeviceDisplayPlanePropertiesKHR: [Vk.VkDisplayPlanePropertiesKHR, 2, (rig) => [rig.gpu]],
  vkGetDisplayPlaneSupportedDisplaysKHR: [HANDLE, 1, (rig) => [rig.gpu, 1]],
  vkGetPhysicalDeviceCalibrateableTimeDomainsKHR: [WORD, 3, (rig) => [rig.gpu]],
  vkEnumeratePhysicalDevices: [WORD, 2, (rig) => [Number(rig.instance.handle)]],
};

for (const [command, [layout, total, leading]] of Object.entries(LISTS)) {
  test(`${command} counts, fills what fits, and says when that is not all`, () => {
    const rig = setUp({ instance: { physicalDeviceCount: 2 } });
    const { arena, core: { memory } } = rig;
    const blanks = () => arena.structs(layout, Array(total + 1).fill({}));
    const split = (array) =>
      Array.from(
        { length: total + 1 },
        (_, index) => memory.bytes.slice(array + index * layout.size).slice(0, layout.size),
      );
    const ask = (room, array) => {
      const pCount = arena.words([room]);
      return [rig.call(command, ...leading(rig), pCount, array), memory.u32(pCount)];
    };
    assert.deepEqual(ask(99, 0), [SUCCESS, total]);
    const whole = blanks();
    ask(total, whole);
    assert.notDeepEqual(split(whole), split(blanks()));
    for (let room = 0; room <= total + 1; room++) {
      const [array, count] = [blanks(), Math.min(room, total)];
      assert.deepEqual(ask(room, array), [room < total ? INCOMPLETE : SUCCESS, count]);
      assert.deepEqual(split(array), [...split(whole).slice(0, count), ...split(blanks()).slice(count)]);
    }
  });
}

test("both forms of the queries give the platform's lists in its order", () => {
  const { surface, core, vk, gpu, surfaceInfo } = setUp();
  assert.deepEqual([surface.getPresentModes(), surface.getFormats().map(({ format }) => format)], [MODES, FORMATS]);
  const second = core.list(
    "",
    Vk.VkSurfaceFormat2KHR,
    (...out) => vk.vkGetPhysicalDeviceSurfaceFormats2KHR(gpu, surfaceInfo(), ...out),
  );
  assert.deepEqual(second.map(({ surfaceFormat }) => enumName("VkFormat", surfaceFormat.format)), FORMATS);
});

/** Fills `link`, in the chain of the capabilities for the mode with this value. */
function askForMode({ arena, call, gpu, surfaceInfo }, presentMode, link) {
  const info = surfaceInfo(arena.struct(Vk.VkSurfacePresentModeKHR, { presentMode }));
  call(
    "vkGetPhysicalDeviceSurfaceCapabilities2KHR",
    gpu,
    info,
    arena.struct(Vk.VkSurfaceCapabilities2KHR, { pNext: link }),
  );
}

test("a mode's compatible modes always include itself, and never mix shared with queueing ones", () => {
  const rig = setUp();
  const compatible = (mode, room) => {
    const pPresentModes = rig.arena.bytes(32);
    const link = rig.arena.struct(Vk.VkSurfacePresentModeCompatibilityKHR, { presentModeCount: room, pPresentModes });
    askForMode(rig, mode, link);
    const { presentModeCount: length } = rig.core.memory.read(Vk.VkSurfacePresentModeCompatibilityKHR, link);
    return Array.from(
      { length },
      (_, index) => enumName("VkPresentModeKHR", rig.core.memory.u32(pPresentModes + index * 4)),
    );
  };
  assert.deepEqual(compatible(2, 8).sort(), ["fifo", "immediate", "mailbox"]);
  assert.deepEqual(compatible(2, 1), ["fifo"]);
  assert.deepEqual(compatible(1000111000, 8), ["shared-demand-refresh"]);
});

test("scaling capabilities offer every behaviour and any size, or else none and the window's", () => {
  const scaling = (features) => {
    const rig = setUp({ platform: { features, maxImageExtent: { width: 200, height: 300 } } });
    const link = rig.arena.struct(Vk.VkSurfacePresentScalingCapabilitiesKHR);
    askForMode(rig, 2, link);
    const { sType: _, pNext: __, ...found } = rig.core.memory.read(Vk.VkSurfacePresentScalingCapabilitiesKHR, link);
    return Object.values(found);
  };
  assert.deepEqual(scaling(["scaling"]), [7, 7, 7, { width: 1, height: 1 }, { width: 200, height: 300 }]);
  assert.deepEqual(scaling([]), [0, 0, 0, { width: 4, height: 100 }, { width: 4, height: 100 }]);
});

test("calibrated timestamps read the instance's clock in every domain", () => {
  const { arena, call, core, device, swapchain, clock } = setUp({ timingQueueSize: 1 });
  clock.advance(12.5);
  const local = { swapchain: swapchain.handle, presentStage: 1, timeDomainId: swapchain.timing.timeDomainId };
  const infos = arena.structs(Vk.VkCalibratedTimestampInfoKHR, [
    { timeDomain: 0 }, // DEVICE
    { timeDomain: 1 }, // CLOCK_MONOTONIC
    { timeDomain: 1000208000, pNext: arena.struct(Vk.VkSwapchainCalibratedTimestampInfoEXT, local) }, // PRESENT_STAGE_LOCAL
  ]);
  const out = arena.bytes(32);
  assert.equal(call("vkGetCalibratedTimestampsKHR", device.raw, 3, infos, out, out + 24), SUCCESS);
  assert.deepEqual([0, 8, 16].map((offset) => core.memory.u64(out + offset)), Array(3).fill(12_500_000n));
  assert.ok(core.memory.u64(out + 24) > 0n);
});

test("the refresh duration is in nanoseconds, and a counter tells when it has changed", () => {
  const { arena, call, core, device, swapchain, window } = setUp();
  const read = () => {
    const [duration, counter] = [arena.bytes(8), arena.bytes(8)];
    call("vkGetRefreshCycleDurationGOOGLE", device.raw, swapchain.handle, duration);
    call(
      "vkGetSwapchainTimingPropertiesEXT",
      device.raw,
      swapchain.handle,
      arena.struct(Vk.VkSwapchainTimingPropertiesEXT),
      counter,
    );
    return [core.memory.u64(duration), core.memory.u64(counter)];
  };
  const [duration, counter] = read();
  assert.deepEqual([duration, read()[1]], [10_000_000n, counter]);
  window.setRefresh({ refreshHz: 60 });
  assert.equal(read()[0], 16_666_667n);
  assert.ok(read()[1] > counter);
});

test("past display timings that did not fit are kept for the next call", () => {
  const { arena, call, device, swapchain, present, timeline } = setUp();
  for (const presentId of [1, 2, 3]) present({ presentId, desiredPresentTimeMs: 0 });
  timeline();
  const one = [arena.words([1]), arena.struct(Vk.VkPastPresentationTimingGOOGLE)];
  assert.equal(call("vkGetPastPresentationTimingGOOGLE", device.raw, swapchain.handle, ...one), INCOMPLETE);
  assert.deepEqual(swapchain.timing.getPastDisplayTimings().map(({ presentId }) => presentId), [2, 3]);
});

test("the timing queue can be resized, but not below its outstanding results, and keeps them", () => {
  const { call, device, swapchain, present, timeline, clock } = setUp({ timingQueueSize: 3 });
  const resize = (size) => call("vkSetSwapchainPresentTimingQueueSizeEXT", device.raw, swapchain.handle, size);
  const record = (presentId) => present({ presentId, timing: {} });
  [1, 2].map(record);
  timeline();
  swapchain.timing.getPastPresentTimings();
  [3, 4, 5].map(record);
  clock.advance(15);
  assert.deepEqual([resize(2), resize(3), resize(4)], [NOT_READY, SUCCESS, SUCCESS]);
  assert.deepEqual([6, 7].map(record), ["success", "timing-queue-full"]);
  timeline();
  assert.deepEqual(swapchain.timing.getPastPresentTimings().map(({ presentId }) => presentId), [3, 4, 5, 6]);
});

test("damage adds up over the frames since it was last taken, and is whole if any frame's is", () => {
  const { arena, call, core, window, present, clock } = setUp({ presentMode: "mailbox" });
  const take = (...damages) => {
    for (const damage of damages) present({ damage });
    clock.advance(20);
    const out = arena.struct(Vk.ScDamage);
    const length = call("scTakeDamage", window.handle, out);
    return Array.from({ length }, (_, index) => core.memory.read(Vk.VkRect2D, out + index * 16))
      .map(({ offset, extent }) => ({ ...offset, ...extent }));
  };
  const [one, other] = [{ x: 1, y: 2, width: 3, height: 4 }, { x: 0, y: 50, width: 1, height: 1 }];
  assert.deepEqual([take([one]), take([one]), take([one], [other]), take([one], undefined)], [
    [],
    [one],
    [one, other],
    [],
  ]);
});
