import assert from "node:assert/strict";
import { test } from "node:test";
import { formatReport, simulate } from "../../bindings/pacing/mod.ts";
import { needsChromium, withPage } from "../support/browser.ts";

test("the report shows its runs, keeps text as text, and fetches nothing", needsChromium, async () => {
  const name = `</text></svg><img src=x onerror="throw 1"> & 'co'`;
  const workload = { cpuMs: 2, gpuMs: 3, spikes: { everyFrames: 100, cpuMs: 30 } };
  const runs = {
    [name]: simulate({ refreshHz: 50, presentWaitFrames: 1, frames: 150, workload }),
    immediate: simulate({ presentMode: "immediate", frames: 150 }),
  };
  const report = formatReport(runs, { title: name, description: name, budget: { maxMissedVblanks: 0 } });
  await withPage({ "/report.html": report }, async (page) => {
    const requests = [];
    page.on("request", (request) => requests.push(new URL(request.url()).pathname));
    await page.goto(`${page.url()}report.html`);
    const texts = (selector) => page.locator(selector).allTextContents();
    assert.deepEqual(await texts("h1, h2"), [name, name, "immediate"]);
    assert.equal(await page.locator("img, script").count(), 0);
    assert.deepEqual(requests, ["/report.html"]);
    assert.deepEqual(await texts("#run-0 > .scroll .strong"), ["CPU", "GPU", "Queue", "Screen"]);
    assert.match((await texts("#run-0 pre")).join(), /Frame 100 missed 1: 32 ms of CPU work/);
    assert.equal(await page.locator("#run-0 > .scroll .missed").count(), 1);
    assert.ok(await page.locator("#run-1 > .scroll .tear").count() > 5);
    assert.ok(await page.evaluate("document.documentElement.scrollWidth <= innerWidth"));
    await page.setViewportSize({ width: 360, height: 640 });
    const rightEdges = await page.locator("td, .narrow svg, figure").evaluateAll((all) =>
      all.map((one) => one.getBoundingClientRect().right)
    );
    assert.ok(rightEdges.every((right) => right > 0 && right <= 360), "Something is out of a phone's sight.");
  });
});
