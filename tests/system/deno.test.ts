// Uses a bare clone as a Deno user would: from a folder outside it, with no configuration, build or node_modules.
import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { cpSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join, resolve } from "node:path";
import process from "node:process";
import { test } from "node:test";
import { promisify } from "node:util";
import { DENO, needs, runCli, scratchFolder } from "../support/environment.ts";

const [clone, project] = [scratchFolder(), scratchFolder()];
for (const path of ["bindings", "mod.ts", "deno.json", "package.json"]) {
  cpSync(path, join(clone, path), { recursive: true });
}
const json = (path) => JSON.parse(readFileSync(path, "utf8"));
const env = { ...process.env, NO_COLOR: "1" };
const deno = (...args) => promisify(execFile)(DENO, args, { cwd: project, env });

test("every entry but the canvas passes the type check of deno test", async () => {
  const entries = Object.entries(json("deno.json").exports).filter(([name]) => name !== "./canvas");
  const imports = entries.map(([, path]) => `import ${JSON.stringify(join(clone, path))};\n`);
  writeFileSync(join(project, "entries.test.ts"), `${imports.join("")}Deno.test("loads", () => {});`);
  assert.match((await deno("test", "entries.test.ts")).stdout, /1 passed/);
});

test("the manual's import by URL works", async (context) => {
  const server = createServer(({ url }, response) => response.end(readFileSync(join(clone, url))));
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  context.after(() => server.close());
  const host = `127.0.0.1:${server.address().port}`;
  const [, code, output] = /## Deno\n[^]*?```ts ignore\n([^]*?)```[^]*?```text\n([^]*?)```/
    .exec(readFileSync("docs/api.md", "utf8"));
  writeFileSync(join(project, "main.ts"), code.replaceAll("https://example.com/swapchain-core", `http://${host}`));
  assert.equal((await deno("run", "--reload", `--allow-import=${host}`, "main.ts")).stdout, output);
});

test("the command line runs, and prints what it does under Node", async () => {
  const engine = resolve("tests/fixtures/release/engine.wasm");
  const matrix = ["--platform", "wayland", "--platform", "android", "--json", "--", "20"];
  for (const args of [["simulate", "--frames", "100"], ["run", engine, ...matrix]]) {
    assert.equal((await deno("run", "-A", join(clone, "bindings/cli/main.ts"), ...args)).stdout, runCli(args).stdout);
  }
  assert.ok(!existsSync(join(clone, "node_modules")));
});

test("the command line has the same dependencies under Deno as under Node", () => {
  const wanted = Object.entries(json("package.json").dependencies).map((
    [name, range],
  ) => [name, `npm:${name}@${range}`]);
  assert.deepEqual(json("bindings/cli/deno.json").imports, Object.fromEntries(wanted));
});

const hasLavapipe = existsSync("/usr/share/vulkan/icd.d/lvp_icd.x86_64.json");
for (const [kind, options] of [["bytes", {}], ["gpu", needs("lavapipe", hasLavapipe, "mesa-vulkan-drivers")]]) {
  test(`Deno's own OffscreenCanvas shows frames: ${kind}`, options, async () => {
    const { stdout } = await deno("run", "--no-config", resolve("tests/fixtures/deno_canvas.js"), kind);
    assert.equal(stdout, "8 4 255 128 0 255\n");
  });
}
