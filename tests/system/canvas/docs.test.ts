// The manual's browser examples, bundled against the built package as a user's would be.
import { build } from "esbuild";
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { needsChromium, WEBGPU_FLAGS, withPage } from "../../support/browser.ts";
import { buildWasm, engineSources, needsClang } from "../../support/clang.ts";

const examples = ["docs/canvas.md", "bindings/canvas/canvas_surface.ts", "bindings/programs/canvas/canvas_engine.ts"]
  .flatMap((path) => [...readFileSync(path, "utf8").replace(/^ \* ?/gm, "").matchAll(/```ts ignore\n(.*?)```/gs)])
  .map(([, source]) => source)
  // tests/system/embed/canvas.test.ts has the Emscripten build that this one needs.
  .filter((source) => !source.includes("./app.mjs"));

test("each browser example in the manual draws on its canvas", { ...needsClang(), ...needsChromium }, async () => {
  assert.equal(examples.length, 6);
  const files = {
    "/": '<!doctype html><canvas width="32" height="16"></canvas>',
    "/engine.wasm": readFileSync(buildWasm(engineSources())),
    "/app.wasm": readFileSync(buildWasm(engineSources())),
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
      // A script can read a WebGPU canvas only in the frame that drew it, so this looks at the screen.
      const look = () => page.screenshot({ clip: { x: 16, y: 12, width: 4, height: 4 } });
      const blank = await look();
      await page.evaluate((path) => void import(path).catch(reportError), `/${index}.js`);
      for (let count = 0; blank.equals(await look()); count++) assert.ok(count < 300, `example ${index} drew nothing`);
    }
  }, { flags: WEBGPU_FLAGS });
});
