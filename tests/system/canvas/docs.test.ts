// The manual's browser examples, bundled against the built package as a user's would be.
import { build } from "esbuild";
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { needsChromium, WEBGPU_FLAGS, withPage } from "../../support/browser.ts";
import { buildWasm, engineSources, needsClang } from "../../support/clang.ts";

const examples = ["docs/canvas.md", "bindings/canvas/canvas_surface.ts", "bindings/canvas/canvas_engine.ts"]
  .flatMap((path) => [...readFileSync(path, "utf8").replace(/^ \* ?/gm, "").matchAll(/```ts ignore\n(.*?)```/gs)])
  .map(([, source]) => source);

test("each browser example in the manual draws on its canvas", { ...needsClang(), ...needsChromium }, async () => {
  assert.equal(examples.length, 6);
  const files = {
    "/": '<!doctype html><canvas width="32" height="16"></canvas>',
    "/engine.wasm": readFileSync(buildWasm(engineSources())),
    "/reactor.wasm": readFileSync(buildWasm(engineSources(), { flags: ["-DENGINE_REACTOR", "-mexec-model=reactor"] })),
  };
  for (const [index, contents] of examples.entries()) {
    const stdin = { contents, loader: "ts", resolveDir: "." };
    files[`/${index}.js`] =
      (await build({ stdin, bundle: true, format: "esm", write: false, logLevel: "error" })).outputFiles[0].text;
  }
  await withPage(files, async (page) => {
    for (const index of examples.keys()) {
      await page.reload();
      await page.evaluate((path) => void import(path).catch(reportError), `/${index}.js`);
      await page.waitForFunction(() => {
        const context = new OffscreenCanvas(1, 1).getContext("2d", { willReadFrequently: true });
        context.drawImage(document.querySelector("canvas"), 0, 0);
        return context.getImageData(0, 0, 1, 1).data[0] > 0;
      });
    }
  }, { flags: WEBGPU_FLAGS });
});
