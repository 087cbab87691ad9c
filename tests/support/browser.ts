// Real browsers for system tests: a page that can import the project's sources, served on loopback.
import { build } from "esbuild";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { createServer } from "node:http";
import { delimiter, extname, join, resolve } from "node:path";
import process from "node:process";
import { chromium } from "playwright-core";
import { needs } from "./environment.ts";

const findProgram = (...names) =>
  names.flatMap((name) => (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, name))).find(
    existsSync,
  );

const executablePath = findProgram("chromium", "chromium-browser", "google-chrome");

/** Test options that skip where there is no Chromium. */
export const needsChromium = needs("Chromium", executablePath, "chromium");

/** Flags for WebGPU on a machine with no GPU. */
export const WEBGPU_FLAGS = [
  "--enable-unsafe-webgpu",
  "--enable-unsafe-swiftshader",
  "--use-webgpu-adapter=swiftshader",
  "--enable-features=Vulkan",
  "--use-vulkan=swiftshader",
  "--use-angle=swiftshader",
];

const CONTENT_TYPES = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".wasm": "application/wasm",
};

export const launchChromium = (flags = []) => chromium.launch({ executablePath, args: flags });

/** The source file at `path` as one ES module. Imports of "swapchain-core" resolve to `dist/`. */
export async function bundle(path) {
  const options = { entryPoints: [resolve(path)], bundle: true, format: "esm", target: "es2022", write: false };
  return (await build(options)).outputFiles[0].text;
}

/** Serves `files` (URL path to text or bytes) on a free loopback port. "/" is an empty page unless it is given. */
export async function serve(files) {
  const contents = new Map(Object.entries({ "/": '<!doctype html><body style="margin:0">', ...files }));
  const requested = [];
  const server = createServer((request, response) => {
    requested.push(request.url);
    const path = request.url.split("?")[0];
    const type = CONTENT_TYPES[extname(path) || ".html"] ?? "application/octet-stream";
    response.writeHead(contents.has(path) ? 200 : 404, { "content-type": type }).end(contents.get(path));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    url: `http://127.0.0.1:${server.address().port}/`,
    requested,
    close: () => server.close().closeAllConnections(),
  };
}

/** What `run` gives, unless `page` has an uncaught error first. */
export const failingOnPageError = (page, run) =>
  Promise.race([new Promise((_, reject) => page.on("pageerror", reject)), run()]);

/**
 * Runs `use(page)` on a page at "/" of `files`, closes everything, and fails if the page had an uncaught error.
 * Other options than `flags` go to Playwright's `newPage`.
 *
 *     await withPage({ "/mod.js": await bundle("mod.ts") }, (page) => page.evaluate(`import("/mod.js")`));
 */
export async function withPage(files, use, { flags = [], ...pageOptions } = {}) {
  const server = await serve(files);
  let browser;
  try {
    browser = await launchChromium(flags);
    const page = await browser.newPage(pageOptions);
    return await failingOnPageError(page, () => page.goto(server.url).then(() => use(page)));
  } finally {
    await browser?.close();
    server.close();
  }
}

const firefoxPath = findProgram("firefox-esr", "firefox");

/** Test options that skip where there is no Firefox. */
export const needsFirefox = needs("Firefox", firefoxPath, "firefox-esr");

/** Playwright drives only its own build of Firefox, so this gives a Puppeteer browser. */
export async function launchFirefox() {
  const { launch } = await import("puppeteer-core");
  return launch({ browser: "firefox", executablePath: firefoxPath, timeout: 120_000 });
}
