// The playground's own loop and the command that it prints are two programs, which must give the same figures.
import assert from "node:assert/strict";
import { test } from "node:test";
import { measure } from "../../examples/playground/modes.ts";
import { CHOICES, LOADS, readQuery, toCommand } from "../../examples/playground/settings.ts";
import { Simulation } from "../../examples/playground/simulation.ts";
import { runCli } from "../support/environment.ts";

const settingsWith = (changes) => ({ ...readQuery("", assert.fail), ...changes });

for (const platform of CHOICES.platform) {
  test(`the playground agrees with its command on ${platform}`, () => {
    const settings = settingsWith({ platform });
    const [, ...args] = toCommand(settings, "fifo", new Simulation(settings).minImageCount).split(" ");
    const [{ displayedFps, latencyMs }] = JSON.parse(runCli([...args, "--json"]).stdout);
    const shown = measure(settings);
    assert.ok(Math.abs(shown.shownFps - displayedFps) < 0.5, `${shown.shownFps} and ${displayedFps} fps`);
    assert.ok(Math.abs(shown.latencyMs - latencyMs.mean) < 0.5, `${shown.latencyMs} and ${latencyMs.mean} ms`);
  });
}

test("no mode that waits for vblanks shows more pictures than the display has refreshes", () => {
  for (const mode of CHOICES.mode.filter((mode) => mode !== "immediate")) {
    for (const load of Object.values(LOADS)) {
      assert.ok(measure(settingsWith({ mode, ...load })).shownFps < 60.5, mode);
    }
  }
});
