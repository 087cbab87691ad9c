// The built package, installed in a folder of its own, in each runtime.
import { buildSync } from "esbuild";
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import process from "node:process";
import { test } from "node:test";
import workerd from "workerd";
import { needsChromium, withPage } from "../support/browser.ts";
import { compileC, needsClang } from "../support/clang.ts";
import { scratchFolder } from "../support/environment.ts";

const folder = scratchFolder();
for (const name of ["dist", "package.json"]) {
  cpSync(name, join(folder, "node_modules/swapchain-core", name), { recursive: true });
}
for (const name of ["worker.js", "config.capnp"]) cpSync(join("examples/worker", name), join(folder, name));
cpSync("tests/pacing/scenario.js", join(folder, "scenario.js"));
writeFileSync(join(folder, "package.json"), '{ "type": "module", "dependencies": { "swapchain-core": "*" } }');
writeFileSync(
  join(folder, "print.js"),
  'import { runScenario } from "./scenario.js"; console.log(await runScenario());',
);

const tool = (name) => resolve("node_modules/.bin", name);
const run = (command, args) => execFileSync(command, args, { cwd: folder, encoding: "utf8", maxBuffer: 1 << 28 });
const inNode = run(process.execPath, ["print.js"]).slice(0, -1);

/** Compares megabytes without printing them. */
function assertSameAsNode(text) {
  if (text === inNode) return;
  let at = 0;
  while (text[at] === inNode[at]) at++;
  assert.fail(`At ${at} Node has ${inNode.slice(at - 40, at + 40)}, and this has ${text.slice(at - 40, at + 40)}`);
}

/** Bundles `worker.js` with the command in the example's README, serves it on a free port, and calls `use`. */
async function withWorker(use) {
  const [, command] = /^npx esbuild (.*)$/m.exec(readFileSync("examples/worker/README.md", "utf8"));
  run(tool("esbuild"), [...command.replaceAll("'", "").split(" "), "--log-level=error"]);
  const flags = ["serve", "config.capnp", "--socket-addr=http=127.0.0.1:0", "--control-fd=3"];
  const server = spawn(workerd.default, flags, { cwd: folder, stdio: ["ignore", "inherit", "inherit", "pipe"] });
  const exit = once(server, "exit");
  try {
    const [message] = await Promise.race([once(server.stdio[3], "data"), exit]);
    assert.equal(server.exitCode, null, "workerd did not start");
    await use((path) => fetch(`http://127.0.0.1:${JSON.parse(message).port}${path}`));
  } finally {
    server.kill("SIGKILL");
    await exit;
  }
}

test("the scenario has drops, tears, missed vblanks and waits to compare", () => {
  const runs = JSON.parse(inNode.split("\n")[0]);
  assert.deepEqual(Object.values(runs).map((one) => one.timeline.length), [300, 300, 300, 300, 200]);
  const { mailbox, immediate, fifo, variable } = runs;
  assert.ok(mailbox.summary.droppedFrames && immediate.summary.tears && fifo.summary.missedVblanks);
  assert.ok(variable.summary.waitMs.presentWait);
});

test("Deno gives the same bytes as Node, with no permission", () => {
  assertSameAsNode(run(tool("deno"), ["run", "--no-prompt", "--node-modules-dir=manual", "print.js"]).slice(0, -1));
});

test("Chromium gives the same bytes as Node", needsChromium, async () => {
  const options = {
    entryPoints: [join(folder, "scenario.js")],
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
  };
  const files = { "/scenario.js": buildSync(options).outputFiles[0].text };
  assertSameAsNode(
    await withPage(files, (page) => page.evaluate("import('/scenario.js').then((m) => m.runScenario())")),
  );
});

test("the example worker answers in workerd", () =>
  withWorker(async (get) => {
    // A GPU that takes 20 ms gives 50 frames a second.
    assert.equal((await (await get("/?mode=immediate&gpuMs=20")).json()).displayedFps, 50);
    assert.equal((await (await get("/timeline?jitterMs=2&seed=7")).json()).length, 600);
    assert.match(await (await get("/report")).text(), /^<!doctype html>/);
    const refusal = await get("/?cpuMs=fast");
    assert.equal(refusal.status, 400);
    assert.match(await refusal.text(), /cpuMs is NaN/);
  }));

test("workerd gives the same bytes as Node", () => {
  writeFileSync(
    join(folder, "worker.js"),
    'import { runScenario } from "./scenario.js"; export default { fetch: async () => new Response(await runScenario()) };',
  );
  return withWorker(async (get) => assertSameAsNode(await (await get("/")).text()));
});

test("a program runs on the whole device in workerd", needsClang(), () => {
  const source = `#include <vulkan/vulkan_core.h>
    int main(void) { uint32_t version; vkEnumerateInstanceVersion(&version); return VK_API_VERSION_MINOR(version); }`;
  writeFileSync(join(folder, "program.wasm"), compileC(source));
  writeFileSync(
    join(folder, "worker.js"),
    `import { linkEngine } from "swapchain-core/embed";
    import program from "./program.wasm";
    export default { fetch: () => new Response(String(linkEngine(program).main())) };`,
  );
  const config = readFileSync("examples/worker/config.capnp", "utf8");
  const forEach = (line) => ["core", "whole_device", "program"].map((name) => line.replaceAll("core", name)).join("\n");
  writeFileSync(join(folder, "config.capnp"), config.replace(/^.*core\.wasm.*$/m, forEach));
  return withWorker(async (get) => assert.equal(await (await get("/")).text(), "4"));
});
