// Follows the manual on WebAssembly programs in a new project: saves each file, runs each command, and compares each output.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { chmodSync, cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { test } from "node:test";
import { needsClang, needsEmscripten, needsHeader, toolchainEnvironment } from "../../support/clang.ts";
import { scratchFolder } from "../../support/environment.ts";
import { readManual } from "../../support/manual.ts";
import { findRustc, findZig, needsTool } from "../../support/toolchains.ts";

const [zig, rustc] = [findZig(), findRustc("wasm32-unknown-unknown")];
const manifest = JSON.parse(readFileSync("package.json", "utf8"));

/** A project that has the package's published files. Its path has a space, which `$(...)` would split. */
function createProject() {
  const project = join(scratchFolder(), "my project");
  const installed = join(project, "node_modules", manifest.name);
  for (const path of ["package.json", ...manifest.files.filter((entry) => !entry.includes("*"))]) {
    cpSync(path, join(installed, path), { recursive: true });
  }
  for (const name of Object.keys(manifest.dependencies)) {
    symlinkSync(resolve("node_modules", name), join(project, "node_modules", name));
  }
  const command = join(installed, manifest.bin[manifest.name]);
  chmodSync(command, 0o755);
  mkdirSync(join(project, "node_modules/.bin"));
  symlinkSync(command, join(project, "node_modules/.bin", manifest.name));
  for (const tool of [zig, rustc].filter(Boolean)) {
    symlinkSync(tool, join(project, "node_modules/.bin", basename(tool)));
  }
  writeFileSync(join(project, "package.json"), "{}");
  return project;
}

function shell(script, cwd) {
  // Without the variables of an enclosing `npm test`, which would point npx at this repository.
  const env = Object.fromEntries(Object.entries(toolchainEnvironment()).filter(([name]) => !/^npm_/i.test(name)));
  return spawnSync("bash", ["-ec", script], { cwd, env: { ...env, npm_config_offline: "true" }, encoding: "utf8" });
}

/** A line of three dots in a page's output stands for any lines. */
function toPattern(output) {
  const escaped = output.split("...\n").map((part) => part.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"));
  return new RegExp(`^${escaped.join("(.*\\n)*")}$`);
}

for (const [page, heading, outputCount] of [["embedding", "", 8], ["tutorials", "Test C source", 4]]) {
  const needsTools = { ...needsClang(), ...needsEmscripten(), ...needsHeader("GLFW/glfw3.h", "libglfw3-dev") };
  if (page === "embedding") Object.assign(needsTools, needsTool(zig && rustc, "Zig or Rust"));
  test(`docs/${page}.md works line by line`, needsTools, () => {
    const project = createProject();
    let [settings, output, comparedCount] = ['export PATH="$PWD/node_modules/.bin:$PATH"\n', "", 0];
    for (const [, prose, language, code] of readManual(page, heading).matchAll(/([^]*?)```(\w+)\n([^]*?)```/g)) {
      if (language === "text") {
        assert.match(output, toPattern(code));
        comparedCount++;
      } else if (language !== "sh") {
        writeFileSync(join(project, /Save\s+this\s+as\s+`(.+?)`/.exec(prose)[1]), code);
      } else if (!code.startsWith("sudo apt-get")) {
        const { status, stdout, stderr } = shell(settings + code, project);
        assert.equal(status, 0, `${code}\n${stderr}`);
        // A reader stays in one shell.
        settings += code.match(/^(export )?\w+=.*\n/gm)?.join("") ?? "";
        output = stdout;
      }
    }
    assert.equal(comparedCount, outputCount);
  });
}

test("flags refuses to print a path that the shell would split", () => {
  const { status, stdout, stderr } = shell(`node "${createProject()}/node_modules/.bin/${manifest.name}" flags`, "/");
  assert.deepEqual([status, stdout], [2, ""]);
  assert.match(stderr, /would split ".*my project.*" at its spaces/);
});
