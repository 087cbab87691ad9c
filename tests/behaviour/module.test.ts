// The compiled core can live in someone else's memory, and the library needs no permission.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { coreModule } from "../../bindings/core/module.ts";
import { scratchFolder } from "../support/environment.ts";

// By id, from the WebAssembly binary format.
const SECTIONS = "custom type import function table memory global export start element code data data-count".split(" ");

function listSections(bytes) {
  const names = [];
  for (let at = 8; at < bytes.length;) {
    names.push(SECTIONS[bytes[at++]]);
    let size = 0;
    for (let shift = 0, byte = 0x80; byte & 0x80; shift += 7) size |= ((byte = bytes[at++]) & 0x7f) << shift;
    at += size;
  }
  return names;
}

test("neither build has a data segment, table, memory or start function of its own", () => {
  for (const build of ["core", "whole_device"]) {
    const sections = listSections(readFileSync(`dist/workerd/${build}.wasm`)).filter((name) => name !== "custom");
    assert.deepEqual(sections, ["type", "import", "function", "global", "export", "code"]);
  }
});

test("the core imports one memory and otherwise only functions, and instantiating it touches no byte", () => {
  const imports = WebAssembly.Module.imports(coreModule());
  assert.deepEqual(imports.filter(({ kind }) => kind !== "function").map(({ kind }) => kind), ["memory"]);
  const memory = new WebAssembly.Memory({ initial: 1 });
  new Uint8Array(memory.buffer).fill(0xa5);
  const host = Object.fromEntries(imports.map(({ name }) => [name, () => assert.fail(name)]));
  new WebAssembly.Instance(coreModule(), { env: { memory }, host });
  assert.ok(new Uint8Array(memory.buffer).every((byte) => byte === 0xa5));
});

test("mod.ts runs under deno run with no permission flag, from another folder", () => {
  const cwd = scratchFolder();
  const source = `
    import { createInstance } from ${JSON.stringify(pathToFileURL("mod.ts"))};
    using instance = createInstance();
    using surface = instance.createSurface({ refreshHz: 50 });
    using swapchain = instance.createDevice().createSwapchain({ surface });
    for (let count = 0; count < 12; count++) (await swapchain.acquire()).present();
    console.log(\`\${instance.clock.nowMs}\`);`;
  writeFileSync(join(cwd, "main.js"), source);
  const args = [resolve("node_modules/deno/bin.cjs"), "run", "--no-prompt", "main.js"];
  const { status, stdout, stderr } = spawnSync("node", args, { cwd, encoding: "utf8" });
  assert.deepEqual([status, stdout], [0, "200\n"], stderr);
});
