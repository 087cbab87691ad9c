// The files that the manual shows are taken as they are.
import assert from "node:assert/strict";
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { parseScenario } from "../../../bindings/platforms/mod.ts";
import { buildWasm, needsClang } from "../../support/clang.ts";
import { runCli, scratchFolder } from "../../support/environment.ts";

const blocksOf = (page, language) =>
  [...readFileSync(page, "utf8").matchAll(new RegExp(`^\`\`\`${language}\\n([^]*?)^\`\`\``, "gm"))].map(([, code]) =>
    code
  );

test("the manual's scenario files and single events are valid", () => {
  const files = blocksOf("docs/scenarios.md", "json").map((text) =>
    text.includes('"events"') ? text : `{ "events": [${text}] }`
  );
  assert.deepEqual(files.map((text) => parseScenario(text).events.length), [3, 1, 2, 1]);
});

test("the manual's settings file and baseline work together", needsClang(), () => {
  const cwd = scratchFolder();
  const [settings, baseline] = blocksOf("docs/ci.md", "json");
  mkdirSync(join(cwd, "build"));
  copyFileSync(buildWasm("examples/glfw/app.c"), join(cwd, "build/app"));
  writeFileSync(join(cwd, "swapchain-core.json"), settings);
  writeFileSync(join(cwd, "swapchain-baseline.json"), baseline);
  const { status, stderr } = runCli(["run", "--platform", "wayland", "--scenario", "resize"], { cwd });
  assert.equal(status, 0, stderr);
  assert.match(stderr, /fence-00063 in flush_uploads \(upload.c\) no longer occurs/);
});
