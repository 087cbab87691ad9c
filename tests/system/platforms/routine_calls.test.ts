// The WebAssembly wrappers of routine calls repeat a little of the supervisor, so the two are held to the same results.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { runJob } from "../../../bindings/check/program/engine_cell.ts";
import { createJournalBuffer, Journal } from "../../../bindings/check/program/journal.ts";
import { loadWasi } from "../../../bindings/programs/wasi/load.ts";
import { CELL_POLICY } from "../../../bindings/check/policy.ts";
import { RoutineCalls } from "../../../bindings/check/program/routine_calls.ts";
import { createLogMemory } from "../../../bindings/check/call_log.ts";
import { Supervisor } from "../../../bindings/check/supervise/supervisor.ts";
import { presets, scenarios } from "../../../bindings/platforms/mod.ts";
import { buildWasm, engineSources, needsClang } from "../../support/clang.ts";

const listeners = { onOutput() {}, onViolation() {} };

/** Wrappers that count the calls which reach JavaScript. Without `isFast`, all do. */
function countingTools(isFast) {
  const routine = new RoutineCalls(createLogMemory());
  const tools = { routine, journal: new Journal(createJournalBuffer()), slowCount: 0 };
  const wrapFast = routine.wrap.bind(routine);
  routine.wrap = (supervisor, name, call) => {
    supervisor.wrap = (name, call) => {
      const wrapped = Supervisor.prototype.wrap.call(supervisor, name, call);
      return wrapped === call ? call : (...args) => (tools.slowCount++, wrapped(...args));
    };
    return isFast ? wrapFast(supervisor, name, call) : supervisor.wrap(name, call);
  };
  return tools;
}

test(
  "routine calls give the same cells in WebAssembly, and a steady frame needs no JavaScript",
  needsClang(),
  async () => {
    const program = loadWasi({ path: "endings", bytes: readFileSync(buildWasm("tests/fixtures/platforms/endings.c")) });
    const [fast, slow] = [countingTools(true), countingTools(false)];
    const observe = async (tools, link, supervision) => {
      const job = { link, supervision: { policy: CELL_POLICY, timeoutMs: 1e9, ...supervision } };
      const { observation } = await runJob(program, job, tools, listeners);
      return { ...observation, callCount: tools.routine.log.callCount, endNs: tools.routine.log.latestNs };
    };
    // With no GPU time, presents that nothing holds back pile up at one instant.
    const settings = [[presets["x11-nvidia"], 1], [presets.wayland, 1], [presets.macos, 0]];
    for (const [platform, gpuMs] of settings) {
      for (const name of ["steady", "hide", "resize-race", "surface-lost"]) {
        for (const [ending, frames] of [["deadlock"], ["violation"], ["never", 77]]) {
          const run = [{ platform, gpuMs, args: [ending, "150"] }, { events: scenarios[name].events, frames }];
          assert.deepEqual(
            await observe(fast, ...run),
            await observe(slow, ...run),
            `${platform.name} ${name} ${ending}`,
          );
        }
      }
    }

    const slowCallsIn = async (frameCount) => {
      fast.slowCount = 0;
      await observe(fast, { platform: presets.macos, args: ["0", String(frameCount)] }, { events: [] });
      return fast.slowCount;
    };
    // Three of this loop's twelve calls are not routine, and one in 1,024 routine ones renews the allowance.
    assert.ok(await slowCallsIn(2000) - await slowCallsIn(1000) <= 3 * 1000 + 10);
  },
);

test("frames are copied only for a program that can read them, however late it shows that", needsClang(), async () => {
  const engine = loadWasi({ path: "engine", bytes: readFileSync(buildWasm(engineSources())) });
  // The tenth pixel of the top row is in the red quarter, and clear of the bar.
  const RED_BYTE = 10 * 4;
  const redsSeen = async (lateLookup) => {
    const reds = [];
    const run = (launch) => {
      const onLink = (linked) => {
        const [window] = linked.windows;
        launch.onLink(linked);
        window.onFrame(({ serial }) => serial === 1 && reds.push(window.readScreen().pixels[RED_BYTE]));
      };
      const ending = engine.run({ ...launch, onLink });
      launch.intercept(lateLookup, () => {});
      return ending;
    };
    const job = {
      link: { platform: presets.macos, width: 32, height: 8, args: ["9"] },
      supervision: { events: [], policy: CELL_POLICY, timeoutMs: 1e9 },
    };
    await runJob({ canSeeWindow: true, run }, job, countingTools(true), listeners);
    return reds;
  };
  assert.deepEqual(await redsSeen("vkCmdDraw"), [0]);
  assert.deepEqual(await redsSeen("vkCmdCopyImageToBuffer"), [0, 255]);
});

test("images that nobody can read are given no pixels", needsClang(), async () => {
  const engine = loadWasi({ path: "engine", bytes: readFileSync(buildWasm(engineSources())) });
  const byteCounts = new Set();
  const run = (launch) =>
    engine.run({
      ...launch,
      onLink(linked) {
        launch.onLink(linked);
        linked.windows[0].onFrame(() => byteCounts.add(linked.statistics.pixelBytes));
      },
    });
  const job = {
    link: { platform: presets.macos, args: ["9"] },
    supervision: { events: [], policy: CELL_POLICY, timeoutMs: 1e9 },
  };
  await runJob({ canSeeWindow: true, run }, job, countingTools(true), listeners);
  assert.deepEqual([...byteCounts], [0]);
});
