// Each way in which a run can test nothing is inconclusive, and nothing turns that green.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { buildWasm, sourceFile } from "../../support/clang.ts";
import { runCli, scratchFolder } from "../../support/environment.ts";
import { matrixOf, namesOf, needsStyles, program, run } from "./styles.ts";

const folder = scratchFolder();
const build = (source) => buildWasm(sourceFile(source));
const fromSource = (source) => () => [build(source)];
const inStyle = (style, ...flags) => () => [program(), ...flags, "--", ...style.split(" ")];

const WAYS = {
  "does nothing": ["never-drew", fromSource("int main(void) {}")],
  "prints its usage": ["never-drew", inStyle("usage")],
  "prints its usage and fails": ["never-drew", inStyle("usage 1")],
  "finds that the GPU will not do": [
    "never-drew",
    fromSource(`#include <vulkan/vulkan.h>
      int main(void) { uint32_t count; vkEnumerateInstanceExtensionProperties(0, &count, 0); return count < 999; }`),
  ],
  "ends after its set-up": ["never-drew", inStyle("set-up-only")],
  "handles events and never draws": ["never-drew", inStyle("never-draws")],
  "crashes at once": ["never-drew", fromSource("int main(void) { __builtin_trap(); }")],
  "ends before the event": ["event-missed", inStyle("brief")],
  "is cut off before the event": ["event-missed", inStyle("game", "--frames", "5")],
  "is cut off at the event": ["ended-too-soon", inStyle("game", "--frames", "10")],
  "never gets to its start": ["never-started", inStyle("game", "--start-at-output", "ready", "--frames", "200")],
  "calls what is not served": [
    "not-served",
    fromSource("void *glfwGetEGLDisplay(void); int main(void) { return !glfwGetEGLDisplay(); }"),
  ],
  "spins": ["spin", () => [build("int main(void) { for (volatile int i = 0;; i++); }"), "--spin-timeout-ms", "100"]],
};

for (const [way, [name, words]] of Object.entries(WAYS)) {
  test(`a program that ${way} is inconclusive, whatever is accepted`, needsStyles(), () => {
    const [junit, baseline] = [join(folder, "out.xml"), join(folder, `${way}.json`)];
    const accept = ["--allow", `SWAPCHAIN-CORE-${name}`, "--baseline", baseline, "--update-baseline"];
    const flags = ["--platform", "x11-mesa", "--scenario", "resize", "--json", "--junit", junit, ...accept];
    const { status, stdout } = runCli(["run", ...flags, ...words()]);
    const { ok, cells: [{ outcome, findings, remarks }] } = JSON.parse(stdout);
    assert.deepEqual([status, ok, outcome, findings], [1, false, "inconclusive", []]);
    assert.ok(namesOf(remarks).includes(name), JSON.stringify(remarks));
    assert.match(readFileSync(junit, "utf8"), /failures="0" errors="1"[^]*<error type="SWAPCHAIN-CORE-/);
  });
}

test("a plain run passes a program that needs no window, and not one that waits in vain", needsStyles(), () => {
  assert.equal(run("", "set-up-only").status, 0);
  const { status, stderr } = run("", "never-draws");
  assert.deepEqual([status, /inconclusive: presented no frame/.test(stderr)], [1, true]);
});

test("the scenarios and the close wait for a program that loads", needsStyles(), () => {
  const found = (flags) => matrixOf(`--platform x11-mesa --scenario resize ${flags}`, "loads").cells[0].findings;
  assert.deepEqual(found(""), []);
  // The resize comes ten frames after the start. At 60 Hz, six seconds are 360 frames, and a few more are queued.
  assert.equal(found("--start-at-frame 400")[0].frame, 410);
  assert.equal(found("--start-at-output loaded")[0].frame, 310);
  assert.ok(Math.abs(found("--start-at-ms 6000")[0].frame - 372) <= 3);
});
