// Timelines worked out from the specification's VkPresentModeKHR. Vblanks fall at 10, 20, 30... ms.
import assert from "node:assert/strict";
import { test } from "node:test";
import { createRig } from "../support/rig.ts";

/** The timeline of presents made at `times`, with enough images that none has to wait. */
function play(presentMode, times, gpuMs = []) {
  const rig = createRig({ presentMode, minImageCount: 8 });
  times.forEach((timeMs, index) => rig.presentAt(timeMs, { gpuMs: gpuMs[index] }));
  return rig.timeline();
}

test("immediate shows each present at once, torn at the row being scanned", () => {
  assert.deepEqual(play("immediate", [10, 12.5, 17.5, 20, 29.99]), [
    "0 shown at 10",
    "1 shown at 12.5, torn at 25",
    "2 shown at 17.5, torn at 75",
    "3 shown at 20",
    "4 shown at 29.99, torn at 99",
  ]);
});

test("immediate waits for the work, which runs in order", () => {
  assert.deepEqual(play("immediate", [0, 1, 2], [10, 2.5, 0]), [
    "0 shown at 10",
    "1 shown at 12.5, torn at 25",
    "2 shown at 12.5, torn at 25",
  ]);
});

test("mailbox replaces the pending present, and shows the newest at the vblank", () => {
  assert.deepEqual(play("mailbox", [1, 4, 7, 12, 31]), [
    "0 dropped at 4",
    "1 dropped at 7",
    "2 shown at 10",
    "3 shown at 20",
    "4 shown at 40",
  ]);
});

test("mailbox does not replace a finished frame by one that is still rendering", () => {
  assert.deepEqual(play("mailbox", [1, 2, 3], [0, 11, 4]), ["0 shown at 10", "1 dropped at 17", "2 shown at 20"]);
});

test("mailbox gives a replaced image back at once", () => {
  const rig = createRig({ presentMode: "mailbox" });
  rig.presentAt(1);
  rig.presentAt(11);
  assert.deepEqual(rig.states(), ["on-screen", "queued", "free"]);
  rig.presentAt(12);
  assert.deepEqual(rig.states(), ["on-screen", "free", "queued"]);
});

test("fifo shows one present at each vblank, in order", () => {
  assert.deepEqual(play("fifo", [1, 2, 3, 45]), ["0 shown at 10", "1 shown at 20", "2 shown at 30", "3 shown at 50"]);
});

test("work that ends on a vblank makes it, and a nanosecond more misses it", () => {
  assert.deepEqual(play("fifo", [0, 10], [10, 10.000001]), ["0 shown at 10", "1 shown at 30"]);
});

test("fifo holds finished frames behind one that is late", () => {
  assert.deepEqual(play("fifo", [0, 1, 2], [25, 0, 0]), ["0 shown at 30", "1 shown at 40", "2 shown at 50"]);
});

test("fifo-relaxed is fifo while the application keeps up", () => {
  assert.deepEqual(play("fifo-relaxed", [1, 2, 25]), ["0 shown at 10", "1 shown at 20", "2 shown at 30"]);
});

test("fifo-relaxed shows a late frame at once, and makes the next wait again", () => {
  assert.deepEqual(play("fifo-relaxed", [1, 22.5, 24, 31], [0, 0, 0, 14]), [
    "0 shown at 10",
    "1 shown at 22.5, torn at 25",
    "2 shown at 30",
    "3 shown at 45, torn at 50",
  ]);
});

test("fifo-latest-ready takes all ready presents at the vblank and shows the last", () => {
  assert.deepEqual(play("fifo-latest-ready", [1, 2, 3, 4, 15], [0, 0, 0, 8, 0]), [
    "0 dropped at 10",
    "1 dropped at 10",
    "2 shown at 10",
    "3 dropped at 20",
    "4 shown at 20",
  ]);
});

test("fifo-latest-ready leaves a present whose target time has not come", () => {
  const rig = createRig({ presentMode: "fifo-latest-ready", minImageCount: 5 });
  for (const desiredPresentTimeMs of [5, 10, 11, 35]) rig.present({ desiredPresentTimeMs });
  assert.deepEqual(rig.timeline(), ["0 dropped at 10", "1 shown at 10", "2 shown at 20", "3 shown at 40"]);
});

test("an image goes from acquired through rendering, queued and on screen back to free", () => {
  const rig = createRig({ minImageCount: 2 });
  const frame = rig.acquire();
  const seen = [frame.image.state];
  frame.present({ gpuMs: 4 });
  rig.present();
  for (const timeMs of [3.999999, 4, 9.999999, 10, 19.999999, 20]) {
    rig.advanceTo(timeMs);
    seen.push(frame.image.state);
  }
  assert.deepEqual(seen, ["acquired", "rendering", "queued", "queued", "on-screen", "on-screen", "free"]);
});

const firstByte = (rig) => rig.window.readScreen()?.pixels[0];

test("shared-demand-refresh has one image, which stays acquired and is shown on request", () => {
  const rig = createRig({ presentMode: "shared-demand-refresh" });
  assert.equal(rig.swapchain.images.length, 1);
  const frame = rig.acquire();
  frame.pixels.fill(1);
  rig.advanceTo(20);
  assert.equal(firstByte(rig), undefined);
  frame.present();
  rig.advanceTo(30);
  assert.equal(firstByte(rig), 1);
  frame.pixels.fill(2);
  rig.advanceTo(60);
  assert.equal(firstByte(rig), 1);
  frame.present();
  rig.advanceTo(70);
  assert.equal(firstByte(rig), 2);
});

test("shared-continuous-refresh follows the image at each vblank after one present", () => {
  const rig = createRig({ presentMode: "shared-continuous-refresh" });
  const frame = rig.acquire();
  frame.pixels.fill(1);
  frame.present();
  rig.advanceTo(12);
  assert.equal(firstByte(rig), 1);
  frame.pixels.fill(2);
  rig.advanceTo(19);
  assert.equal(firstByte(rig), 1);
  rig.advanceTo(20);
  assert.equal(firstByte(rig), 2);
});

/** The timeline of `[time, mode]` presents to a swapchain that may switch among the queueing modes. */
function playSwitching(...presents) {
  const presentModes = [...new Set(presents.map(([, mode]) => mode))];
  const rig = createRig({ presentMode: presentModes[0], presentModes, minImageCount: 8 });
  for (const [timeMs, presentMode] of presents) rig.presentAt(timeMs, { presentMode });
  return rig.timeline();
}

test("from fifo to immediate, the queue drains on its vblanks first", () => {
  assert.deepEqual(playSwitching([1, "fifo"], [2, "fifo"], [3, "immediate"], [25, "immediate"]), [
    "0 shown at 10",
    "1 shown at 20",
    "2 shown at 20",
    "3 shown at 25, torn at 50",
  ]);
});

test("from fifo to mailbox, queued presents are not replaced", () => {
  assert.deepEqual(playSwitching([1, "fifo"], [2, "fifo"], [3, "mailbox"], [25, "mailbox"]), [
    "0 shown at 10",
    "1 shown at 20",
    "2 dropped at 25",
    "3 shown at 30",
  ]);
});

test("from mailbox to fifo, the pending present is replaced once", () => {
  assert.deepEqual(playSwitching([1, "mailbox"], [2, "fifo"], [3, "fifo"]), [
    "0 dropped at 2",
    "1 shown at 10",
    "2 shown at 20",
  ]);
});

test("from immediate to fifo, presents start to queue", () => {
  assert.deepEqual(playSwitching([1, "immediate"], [2, "fifo"], [3, "fifo"]), [
    "0 shown at 1",
    "1 shown at 10",
    "2 shown at 20",
  ]);
});

test("between fifo and fifo-relaxed, each present follows its own mode", () => {
  assert.deepEqual(playSwitching([1, "fifo"], [25, "fifo-relaxed"], [45, "fifo"]), [
    "0 shown at 10",
    "1 shown at 25, torn at 50",
    "2 shown at 50",
  ]);
});

test("from fifo to fifo-latest-ready, only the new mode's presents are dropped", () => {
  assert.deepEqual(playSwitching([1, "fifo"], [2, "fifo-latest-ready"], [3, "fifo-latest-ready"]), [
    "0 shown at 10",
    "1 dropped at 20",
    "2 shown at 20",
  ]);
});

test("a present that names no mode keeps the last one named", () => {
  const rig = createRig({ presentModes: ["fifo", "immediate"] });
  rig.presentAt(1, { presentMode: "immediate" });
  rig.presentAt(5);
  assert.equal(rig.swapchain.presentMode, "immediate");
  assert.deepEqual(rig.timeline(), ["0 shown at 1", "1 shown at 5, torn at 50"]);
});
