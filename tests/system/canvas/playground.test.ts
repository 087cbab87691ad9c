import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import process from "node:process";
import { test } from "node:test";
import { needsChromium, withPage } from "../../support/browser.ts";
import { DENO, runCli } from "../../support/environment.ts";

/** Runs `use(page)` on the playground as its own tool serves it. */
async function withPlayground(use) {
  const server = spawn(DENO, ["run", "-A", "tools/playground.ts", "0"], { detached: true });
  try {
    const [announcement] = await once(server.stdout, "data", { signal: AbortSignal.timeout(60_000) });
    await withPage({}, async (page) => {
      await page.goto(String(announcement).match(/http:\/\/127\.0\.0\.1:\d+/)[0]);
      await page.getByText("Real time").click();
      await use(page);
    });
  } finally {
    // The launcher, Deno and esbuild are one process group.
    process.kill(-server.pid);
  }
}

const figuresOf = async (page, mode) =>
  (await page.locator(`[data-mode=${mode}] .figures b`).allTextContents()).map(Number);

/** Clicks a button, and waits for a new message that matches. */
async function expectMessage(page, button, pattern) {
  await page.evaluate(() => document.getElementById("messages").replaceChildren());
  await page.click(button);
  await page.locator("#messages").getByText(pattern).first().waitFor();
}

/** The page shows a command that must give the same rate and latency as its own loop. */
async function assertLikeCommand(page, expected) {
  const [, ...args] = (await page.textContent("#command")).split(" ");
  const [{ displayedFps, latencyMs }] = JSON.parse(runCli([...args, "--warmup-frames", "50", "--json"]).stdout);
  assert.deepEqual([displayedFps, latencyMs.mean].map(Math.round), expected);
  assert.deepEqual((await figuresOf(page, "fifo")).slice(0, 2), expected);
}

async function checkDisplayControls(page) {
  await page.selectOption("#platform", "generic");
  await assertLikeCommand(page, [60, 33]);
  await page.selectOption("#refreshHz", "50");
  await page.check("#presentWait");
  await assertLikeCommand(page, [50, 20]);
  // With variable refresh a frame of 6 + 4 ms is shown at once.
  await page.selectOption("#refreshHz", "144");
  await page.check("#variableRefresh");
  await page.fill("#cpuMs", "6");
  await page.waitForURL(/\?cpuMs=6&refreshHz=144&variableRefresh=true&presentWait=true&speed=1$/);
  await page.setViewportSize({ width: 360, height: 640 });
  await page.goto(`${page.url()}&imageCount=<b>9`);
  await page.getByText('imageCount to "<b>9"').waitFor();
  await assertLikeCommand(page, [100, 10]);
  assert.ok(await page.evaluate("document.documentElement.scrollWidth <= 360"));
  for (const control of ["#cpuMs", "#platform", "#presentWait"]) {
    await page.locator(control).evaluate((element) => element.scrollIntoView({ block: "end" }));
    const [picture, box] = await Promise.all(["#display", control].map((id) => page.locator(id).boundingBox()));
    assert.ok(picture.y >= 0 && picture.y + picture.height <= box.y, `${control} is in sight with the picture`);
  }
}

test(
  "the playground's figures, images and buttons work on every platform",
  needsChromium,
  () =>
    withPlayground(async (page) => {
      // With three images, a fast FIFO frame starts two refreshes before it is shown. A 4 ms GPU makes 250 a second.
      assert.deepEqual(await figuresOf(page, "fifo"), [60, 33, 0, 0]);
      assert.equal((await figuresOf(page, "immediate"))[0], 250);
      await page.locator(".image[data-state=on-screen]").waitFor();
      await page.click("#slow");
      assert.ok((await figuresOf(page, "fifo-relaxed"))[3] > 0);
      await expectMessage(page, "#resize", /acquire\(\) returned out-of-date|present\(\) returned out-of-date/);
      await expectMessage(page, "#break", /imageArrayLayers-01275/);
      await page.click("#fast");

      for (const platform of await page.locator("#platform option").allTextContents()) {
        await page.selectOption("#platform", platform);
        await expectMessage(page, "#resize", /images of 420×360/);
        await page.click("#minimize");
        await page.getByText("Restore").click();
        await expectMessage(page, "#lose", /New surface and swapchain/);
        await page.locator(".image[data-state=on-screen]").waitFor();
      }
      await checkDisplayControls(page);
      await page.selectOption("#platform", "strict");
      await expectMessage(page, "[data-mode=mailbox]", /VUID-VkSwapchainCreateInfoKHR-presentMode-01281/);
    }),
);
