// The matrix's page in a real browser, at the widths of a phone and a desktop.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { launchChromium, needsChromium } from "../../support/browser.ts";
import { scratchFolder } from "../../support/environment.ts";
import { needsStyles, run } from "./styles.ts";

test("the page can be read and used at both widths", { ...needsStyles(), ...needsChromium }, async (context) => {
  const path = join(scratchFolder(), "matrix.html");
  run(`--platform all --scenario steady --scenario resize --start-at-frame 300 --report ${path}`, "loads");
  const browser = await launchChromium();
  context.after(() => browser.close());
  for (const width of [375, 1280]) {
    const page = await browser.newPage({ viewport: { width, height: 800 } });
    await page.setContent(readFileSync(path, "utf8"));
    assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
    const cell = page.locator("td.bad").first();
    const [heading, box, link] = await Promise.all(
      [page.locator("th[scope=col]").first(), cell, cell.locator("a")].map((one) => one.boundingBox()),
    );
    assert.ok(Math.abs(heading.x - box.x) < 2, "a platform's name stands above its cells");
    assert.ok(link.width >= box.width - 4 && link.height >= box.height - 4, "the whole cell is a link");
    assert.match(await page.locator("#finding-1 a.rule").getAttribute("href"), /#VUID-vkQueueSubmit-fence-00063$/);
    assert.ok(await page.locator("#finding-1 svg").isVisible());
    assert.match(await page.locator("#finding-1 svg").textContent(), /vkQueueSubmit\s*at fault/);
    await page.locator("#finding-1 a.rule").focus();
    for (let i = 0; i < 5 && await page.evaluate(() => document.activeElement.id) !== "command-1"; i++) {
      await page.keyboard.press("Tab");
    }
    const selected = await page.evaluate(() =>
      (({ value, selectionStart, selectionEnd }) => value.slice(selectionStart, selectionEnd))(document.activeElement)
    );
    assert.match(selected, /^swapchain-core run .* -- loads$/);
  }
});
