// Toolchains that do not take all of clang's linker flags.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { runEngine } from "../../../bindings/embed/mod.ts";
import { coreFlags, needsHeader, sourceFile } from "../../support/clang.ts";
import { needs, runCli, scratchFolder } from "../../support/environment.ts";
import { findRustc, findZig, needsTool } from "../../support/toolchains.ts";

const folder = scratchFolder();

function compile(compiler, ...args) {
  const path = join(folder, "program.wasm");
  const { status, stderr } = spawnSync(compiler, [...args, "-o", path], { encoding: "utf8" });
  assert.equal(status, 0, stderr);
  return path;
}
const run = (path) => runEngine(readFileSync(path));

const zig = findZig();
const needsZig = { ...needsTool(zig, "Zig"), ...needsHeader("GLFW/glfw3.h", "libglfw3-dev") };
const zigCc = (...args) => compile(zig, "cc", "-target", "wasm32-wasi", ...args);

test("zig cc builds a GLFW program in two steps, and it recovers from a resize", needsZig, () => {
  const object = join(folder, "app.o");
  const flags = ["-target", "wasm32-wasi", ...coreFlags("--zig", "--cflags")];
  assert.equal(spawnSync(zig, ["cc", ...flags, "-c", "examples/glfw/app.c", "-o", object]).status, 0);
  const program = zigCc(object, ...coreFlags("--zig", "--libs"));
  const { status, stdout, stderr } = runCli(["run", program, "--platform", "wayland", "--scenario", "resize"]);
  assert.equal(status, 0, stdout + stderr);
});

test("with zig cc, looked-up commands work, constructors run once and the stack is first", needsZig, () => {
  const source = sourceFile(`#include <stdio.h>
    #include <vulkan/vulkan.h>
    static int count;
    __attribute__((constructor)) static void construct(void) { count++; }
    int main(void) {
      uint32_t version = 0;
      ((PFN_vkEnumerateInstanceVersion)vkGetInstanceProcAddr(NULL, "vkEnumerateInstanceVersion"))(&version);
      printf("%d %d %d", VK_API_VERSION_MAJOR(version), count, (uintptr_t)&version < (uintptr_t)&count);
      return 3;
    }`);
  const { stdout, exitCode } = run(zigCc(source, ...coreFlags("--zig")));
  assert.deepEqual([stdout, exitCode], ["1 1 1", 3]);
});

const SOURCE = "tests/fixtures/embed/window.rs";
const lineOf = (text) => readFileSync(SOURCE, "utf8").split("\n").findIndex((line) => line.includes(text)) + 1;

// Rust before 1.78 calls wasm32-wasip1 by its old name.
const wasiTarget = ["wasm32-wasip1", "wasm32-wasi"].find(findRustc);
const bareRustc = findRustc("wasm32-unknown-unknown");
const TARGETS = [
  [wasiTarget ?? "wasm32-wasip1", "320x200\n", needs("Rust for WASI", wasiTarget, "rustc libstd-rust-dev-wasm32")],
  // Debian's Rust is too old for the text of a panic to be read from its memory.
  ["wasm32-unknown-unknown", "", needsTool(bareRustc !== "/usr/bin/rustc" && bareRustc, "A current Rust")],
];

for (const [target, output, needsRust] of TARGETS) {
  const rustc = (...args) => compile(findRustc(target), "--target", target, "-A", "warnings", ...args);

  test(`a Rust program for ${target} runs with no flag of ours`, needsRust, () => {
    const { exitCode, stdout, violations, leaks } = run(rustc(SOURCE));
    assert.deepEqual([exitCode, stdout, violations, leaks], [0, output, [], {}]);
    assert.equal(run(rustc(sourceFile("fn main() -> Result<(), u8> { Err(5) }", ".rs"))).exitCode, 1);
  });

  test(`a panic under ${target} is the program giving up, with its text and place`, needsRust, () => {
    for (const [form, text, code] of [["formatted", "no swapchain for 320x200", "for {}"], ["constant", "no luck"]]) {
      const { mishap } = run(rustc(SOURCE, "-O", "--cfg", form));
      assert.equal(mishap.cause, "giving-up");
      for (const part of [text, `${SOURCE}:${lineOf(code ?? text)}:5`]) assert.ok(mishap.summary.includes(part), part);
    }
  });
}
