// The input that a scenario sends, and the built-in scenarios that happen on some platforms only.
import assert from "node:assert/strict";
import { test } from "node:test";
import { receiveInput } from "../../bindings/api/input.ts";
import { parseScenario, runMatrix, stringifyScenario } from "../../bindings/platforms/mod.ts";
import { correctLoop, runCell, simpleLoop } from "./loops.ts";

const parse = (...events) => parseScenario(JSON.stringify({ version: 3, events }));

/** What a window library would be handed, each with the frames that had been presented by then. */
async function listen(events) {
  const heard = [];
  const loop = correctLoop();
  const cell = await runCell(
    (context) => {
      const { window } = context;
      receiveInput(window, ({ kind, ...rest }) => {
        heard.push({ text: [kind, ...Object.values(rest)].join(" "), frame: window.rawState().presentCount });
      });
      return loop(context);
    },
    "strict",
    events,
  );
  assert.equal(cell.outcome, "passed", cell.notes.join());
  return heard;
}

const texts = (heard) => heard.map(({ text }) => text);

test("a key is tapped inside its modifiers, and stays down for a frame at least", async () => {
  const heard = await listen([{ atFrame: 10, action: "key", key: "Enter", modifiers: ["ControlLeft", "AltLeft"] }]);
  assert.deepEqual(texts(heard), [
    ...["key ControlLeft true", "key AltLeft true", "key Enter true"],
    ...["key Enter false", "key AltLeft false", "key ControlLeft false"],
  ]);
  assert.equal(heard[2].frame, 10);
  assert.ok(heard[3].frame > 10 && heard[3].frame <= 13);
});

test("a click moves the pointer there first, and a move can take several motions", async () => {
  const heard = await listen([
    { atFrame: 1, action: "click", x: 10, y: 20, button: "right" },
    { action: "move-pointer", x: 40, y: 50, count: 3 },
    { action: "click", x: 40, y: 50, isDown: true },
  ]);
  assert.deepEqual(texts(heard), [
    ...["pointer 10 20", "button right true", "button right false"],
    ...["pointer 20 30", "pointer 30 40", "pointer 40 50", "button left true"],
  ]);
});

test("a flood is a thousand motions a second", async () => {
  // A burst of 8 at the start, and one after each 8 ms.
  assert.equal((await listen([{ atFrame: 10, action: "flood-pointer", durationMs: 80 }])).length, 88);
});

test("the built-in drag holds the border, and that of a file does not", async () => {
  assert.deepEqual(texts(await listen("drag-resize")), ["border true", "border false"]);
  assert.deepEqual(await listen([{ atFrame: 1, action: "drag-resize", width: 99, height: 99, durationMs: 16 }]), []);
});

test("focus, full screen and close reach the window", async () => {
  const events = [{ action: "focus", hasFocus: false, atFrame: 1 }, { action: "full-screen", isOn: true }];
  assert.deepEqual(texts(await listen([...events, { action: "close" }])), ["focus false", "full-screen true", "close"]);
});

test("a scenario about input or a second window leaves a program that has neither alone", async () => {
  const visibilities = new Set();
  const loop = simpleLoop(40, async (swapchain) => {
    (await swapchain.acquire()).present();
    visibilities.add(swapchain.surface.window.state.visibility);
  });
  const scenarios = ["close-minimized", "close-resizing", "alt-tab", "pointer-flood", "second-window", "close-second"];
  const { cells } = await runMatrix(loop, { platforms: ["strict"], scenarios });
  assert.deepEqual(cells.map(({ outcome }) => outcome), scenarios.map(() => "not-applicable"));
  assert.deepEqual([...visibilities], ["visible"]);
});

test("a program is not started for a scenario that cannot happen on the platform", async () => {
  const matrix = runMatrix(() => assert.fail("It was started."), {
    platforms: ["android"],
    scenarios: ["hdr-change", "create-fails", "unasked-results"],
  });
  await assert.rejects(matrix, /Nothing would be tested, since hdr-change or create-fails or unasked-results cannot/);
});

test("a file is written in the oldest version that can hold it", () => {
  const versionOf = (event) => JSON.parse(stringifyScenario({ name: "one", events: [event] })).version;
  const forced = { action: "force-result", command: "vkQueuePresentKHR", result: "suboptimal" };
  const events = [{ action: "hide" }, forced, { ...forced, mayGiveUp: true }, { action: "close" }];
  assert.deepEqual(events.map(versionOf), [1, 2, 3, 3]);
});

test("faulty input names the field, the value and what is allowed", () => {
  assert.throws(() => parse({ action: "key", key: "f11" }), /key is "f11"; it must be one of "F11"/);
  assert.throws(() => parse({ action: "key", key: "F1", isDown: true, modifiers: [] }), /only one of them/);
  assert.throws(() => parse({ action: "click", x: -1, y: 0 }), /x is -1; it must be a whole number from 0/);
  assert.throws(() => parse({ action: "focus" }), /hasFocus is undefined; it must be true or false/);
});
