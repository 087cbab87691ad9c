// One Chromium for all the tests of a file, and a fresh page for each.
import { after } from "node:test";
import { bundle, failingOnPageError, launchChromium, serve } from "../../support/browser.ts";

/** Returns `withTestPage(use, options)`, whose page has the globals of page.ts. `files()` gives more to serve. */
export function sharedBrowser({ flags = [], files = () => ({}) } = {}) {
  let started;
  const start = async () => ({
    server: await serve({ "/page.js": await bundle("tests/system/canvas/page.ts"), ...await files() }),
    browser: await launchChromium(flags),
  });
  after(async () => {
    const { server, browser } = await started ?? {};
    await browser?.close();
    server?.close();
  });
  return async (use, options = {}) => {
    const { server, browser } = await (started ??= start());
    const page = await browser.newPage(options);
    try {
      await page.goto(server.url);
      await page.evaluate((path) => import(path), "/page.js");
      return await failingOnPageError(page, () => use(page));
    } finally {
      await page.close();
    }
  };
}
