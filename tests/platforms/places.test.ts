// Where a finding is in a frame loop that is written in TypeScript.
import assert from "node:assert/strict";
import { test } from "node:test";
import { runMatrix } from "../../bindings/platforms/mod.ts";
import { runCell, simpleLoop } from "./loops.ts";

/** The line of its caller. */
const here = () => Number(/:(\d+):\d+\)?$/.exec(new Error().stack.split("\n")[2])[1]);
const findingsOf = async (loop) =>
  (await runMatrix(loop, { platforms: ["strict"], scenarios: ["steady"] })).cells[0].findings;

test("a refused call has the loop's own line", async () => {
  let line;
  const [{ site }] = await findingsOf(function makeTooFew({ instance, window }) {
    const [surface, device] = [instance.createSurface({ window }), instance.createDevice()];
    device.createSwapchain({ surface, minImageCount: (line = here(), 1) });
  });
  assert.deepEqual([site.function, site.line], ["makeTooFew", line]);
  assert.match(site.file, /places\.test\.ts$/);
});

test("so have an error that it throws, and an object that it leaves", async () => {
  let line;
  const [crash] = await findingsOf(() => {
    throw new TypeError(String(line = here()));
  });
  assert.equal(crash.site.line, line);
  const findings = await findingsOf(({ instance }) => void instance.createDevice((line = here(), {})));
  const { site, related } = findings.find(({ kind }) => kind === "leak");
  assert.deepEqual(related.map(({ role, site }) => [role, site.line]), [["a VkDevice that is left was made", line]]);
  assert.equal(site.line, line);
});

test("a swapchain for a minimised window is not told to be 0x0", async () => {
  const { cells: [{ findings }] } = await runMatrix(({ instance, window }) => {
    const [surface, device] = [instance.createSurface({ window }), instance.createDevice()];
    window.minimize();
    surface.getCapabilities();
    device.createSwapchain({ surface, extent: { width: 8, height: 4 } });
  }, { platforms: ["windows-amd"], scenarios: ["steady"] });
  assert.match(findings[0].message, /imageExtent is 8x4, but the window is 0x0, and no swapchain fits that/);
});

test("an accident is one finding, however its line was reached and whatever came of it", async () => {
  const use = (object) => object.width;
  const atAcquire = () => use(null);
  const atPresent = () => use(undefined);
  const loop = simpleLoop(60, async (swapchain) => {
    const frame = await swapchain.acquire();
    if (frame.status === "surface-lost") atAcquire();
    if (frame.ok && frame.present() === "surface-lost") atPresent();
  });
  const { findings } = await runCell(loop, "macos", "sweep");
  const crashes = findings.filter(({ id }) => id === "SWAPCHAIN-CORE-crash-at-surface-lost");
  assert.deepEqual(crashes.map(({ site, count, subject }) => [site.function, count, subject]), [["use", 2, undefined]]);
});
