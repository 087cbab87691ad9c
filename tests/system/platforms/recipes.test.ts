// Follows the recipes of the manual in a new folder, with the example engine as the program.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { test } from "node:test";
import { parseScenario } from "../../../bindings/platforms/mod.ts";
import { needsClang, toolchainEnvironment } from "../../support/clang.ts";
import { isOnPath, needs, scratchFolder } from "../../support/environment.ts";

const blocksOf = (page, language) =>
  [...readFileSync(page, "utf8").matchAll(new RegExp(`^\`\`\`${language}\\n([^]*?)^\`\`\``, "gm"))].map(([, code]) =>
    code
  );

test("the manual's scenario files and single events are valid", () => {
  const files = blocksOf("docs/scenario-files.md", "json").map((text) =>
    text.includes('"events"') ? text : `{ "events": [${text}] }`
  );
  assert.deepEqual(files.map((text) => parseScenario(text).events.length), [3, 1, 1, 1, 1]);
});

test("the recipe for CMake builds a program and tests it", {
  ...needsClang(),
  ...needs("CMake", isOnPath("cmake"), "cmake make"),
}, () => {
  const cwd = scratchFolder();
  symlinkSync(resolve("examples/engine"), join(cwd, "src"));
  mkdirSync(join(cwd, "node_modules/.bin"), { recursive: true });
  const command = `#!/bin/sh\nexec node '${resolve("dist/cli/main.js")}' "$@"\n`;
  writeFileSync(join(cwd, "node_modules/.bin/swapchain-core"), command, { mode: 0o755 });
  writeFileSync(join(cwd, "CMakeLists.txt"), blocksOf("docs/ci.md", "cmake")[0]);
  // One platform shows that the tests work.
  const script = `${blocksOf("docs/ci.md", "sh")[0].trimEnd()} -R wayland`;
  const printed = execFileSync("sh", ["-ec", script], { cwd, encoding: "utf8", env: toolchainEnvironment() });
  assert.match(printed, /100% tests passed, 0 tests failed out of 1/);
  assert.ok(existsSync(join(cwd, "build-wasm/wayland.html")));
});
