import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { fitCapture } from "../../bindings/captures/mod.ts";
import { simulate } from "../../bindings/pacing/mod.ts";
import { needsShared, sharedPath } from "../support/environment.ts";
import { captureOfGame } from "./games.ts";

const near = (actual, expected, tolerance) =>
  assert.ok(Math.abs(actual - expected) <= tolerance, `${actual} is not within ${tolerance} of ${expected}`);

test("a composed game that the GPU holds back is found to be that", () => {
  const { settings, options, isGood } = fitCapture(captureOfGame({ mode: "mailbox", hz: 120, delayMs: 8, gpuMs: 3.5 }));
  assert.deepEqual([settings.presentMode, settings.refreshHz, settings.gpuFrom], ["mailbox", 120, "completion"]);
  near(settings.compositorLatencyMs, 8, 0.5);
  near(simulate(options).summary.gpuMs.mean, 3.5, 0.1);
  assert.ok(isGood);
});

test("a full FIFO queue is not taken for a slow compositor, so a what-if can empty it", () => {
  for (const waitsIn of ["present", "acquire"]) {
    const { settings, options, isGood, caveats } = fitCapture(
      captureOfGame({ mode: "fifo", hz: 75, depth: 3, waitsIn }),
    );
    assert.deepEqual([settings.presentMode, settings.refreshHz, isGood], ["fifo", 75, true]);
    assert.ok(!(settings.compositorLatencyMs > 1), waitsIn);
    assert.equal(/may include waiting/.test(caveats.join()), waitsIn === "acquire");
    const { summary } = simulate({ ...options, presentMode: "immediate" });
    assert.ok(summary.latencyMs.mean < 15 && summary.renderedFps > (waitsIn === "present" ? 300 : 90), waitsIn);
  }
});

test("a limiter is found, whether it sleeps in present or seems to be work", () => {
  for (const waitsIn of ["present", "acquire"]) {
    const { settings, caveats, isGood } = fitCapture(captureOfGame({ mode: "immediate", limitFps: 45, waitsIn }));
    assert.deepEqual([settings.presentMode, settings.limitFps, isGood], ["immediate", 45, true]);
    assert.equal(/sleep is recorded as CPU time/.test(caveats.join()), waitsIn === "acquire");
  }
});

test("the second half's display times have no say in the fit, and a poor fit is called poor", () => {
  const game = { mode: "mailbox", hz: 60, delayMs: 16 };
  const [steady, changed] = [16, 40].map((laterDelayMs) => fitCapture(captureOfGame({ ...game, laterDelayMs })));
  assert.deepEqual(changed.settings, steady.settings);
  assert.deepEqual([steady.isGood, changed.isGood], [true, false]);
  near(changed.secondHalf.meanLatencyMs.difference, -24, 1);
});

test("a file with no display times is fitted as far as it goes, and one that is too short is refused", () => {
  const { whole, caveats } = fitCapture("8\n12\n".repeat(50));
  near(whole.renderedFps.model, 100, 0.5);
  assert.equal(whole.meanLatencyMs.model, null);
  assert.match(caveats.join(), /no display times/);
  assert.throws(() => fitCapture("8\n12\n"), /has 2 frames; a fit needs at least 16/);
});

test("six real captures are reproduced, in the second half and as a whole", needsShared("samples/captures"), () => {
  const names =
    "capframex-re2 frameview-alanwake-60fps ocat-metro presentmon1-csgo-d3d9 presentmon1-farcry presentmon2-gui-apex";
  for (const name of names.split(" ")) {
    const { secondHalf, whole } = fitCapture(readFileSync(sharedPath(`samples/captures/${name}.csv`)));
    for (const { renderedFps, displayedFps, meanLatencyMs } of [secondHalf, whole]) {
      for (const { capture, model } of [renderedFps, displayedFps]) near(model, capture, capture * 0.02);
      near(meanLatencyMs.model, meanLatencyMs.capture, 250 / displayedFps.capture);
    }
  }
});
