// When presents take effect around a switch of mode or a resize, as the specification orders them.
import assert from "node:assert/strict";
import { test } from "node:test";
import { createRig } from "../support/rig.ts";

test("a switch to mailbox or immediate lets the last present of the FIFO queue be shown", () => {
  for (const from of ["fifo", "fifo-relaxed", "fifo-latest-ready"]) {
    for (const [to, timeMs] of [["mailbox", 20], ["immediate", 10]]) {
      const { present, timeline } = createRig({ presentMode: from, presentModes: [from, to] });
      present({ gpuMs: 1 });
      present({ gpuMs: 1, presentMode: to });
      assert.deepEqual(timeline(), ["0 shown at 10", `1 shown at ${timeMs}`]);
    }
  }
});

test("a display changes its mode with the first image that reaches it", () => {
  const { instance, device, acquire, clock } = createRig();
  const [display] = instance.displays;
  display.acquire();
  const surface = display.createSurface({ width: 4, height: 2, refreshHz: 100 });
  const mode = () => [surface.window.state.width, surface.window.state.refreshHz];
  acquire(device.createSwapchain({ surface })).present({ gpuMs: 90 });
  clock.advance(99);
  assert.deepEqual(mode(), [1920, 60]);
  clock.advance(1);
  assert.deepEqual(mode(), [4, 100]);
});

test("a wait for a present is out of date only if that image will not be shown", () => {
  const { window, acquire, present, clock, swapchain: { timing } } = createRig();
  present({ presentId: 1, gpuMs: 1 });
  const late = acquire();
  window.resize(8, 8);
  assert.equal(late.present({ presentId: 2 }), "out-of-date");
  assert.deepEqual([timing.waitForPresentSync(1), clock.nowMs], ["success", 10]);
  assert.equal(timing.waitForPresentSync(2), "out-of-date");
});
