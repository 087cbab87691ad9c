// The built-in events that only a program with a window library can meet.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { buildWasm, needsClang, sourceFile } from "../../support/clang.ts";
import { runCli } from "../../support/environment.ts";

const EXAMPLE = readFileSync("examples/glfw/app.c", "utf8");

function outcomes(source, platforms, scenarios) {
  const flags = [...platforms.map((name) => `--platform=${name}`), ...scenarios.map((name) => `--scenario=${name}`)];
  const { stdout, stderr } = runCli(["run", buildWasm(sourceFile(source), { flags: ["-O0"] }), ...flags, "--json"]);
  assert.ok(stdout, stderr);
  return JSON.parse(stdout).cells.map(({ outcome, failure }) => failure?.id ?? outcome);
}

function changed(from, to) {
  assert.ok(EXAMPLE.includes(from));
  return EXAMPLE.replace(from, to);
}

test("the GLFW example passes the scenarios of input and of scale", needsClang(), () => {
  const scenarios = ["pointer-flood", "alt-tab", "close-minimized", "close-resizing", "scale-change", "out-of-date"];
  assert.deepEqual(outcomes(EXAMPLE, ["windows-amd", "wayland-fifo"], scenarios), Array(12).fill("passed"));
});

test("a program may pause while it has not the focus", needsClang(), () => {
  const pause = "if (!glfwGetWindowAttrib(window, GLFW_FOCUSED)) { glfwWaitEvents(); continue; }";
  const source = changed("glfwPollEvents();", `glfwPollEvents(); ${pause}`);
  assert.deepEqual(outcomes(source, ["windows-amd"], ["alt-tab", "close-minimized"]), ["passed", "passed"]);
});

test("a program that waits for a size fails only where it is closed without one", needsClang(), () => {
  const wait = "for (int w = 0, h; glfwGetFramebufferSize(window, &w, &h), !w;) glfwWaitEvents();";
  assert.deepEqual(
    outcomes(changed("glfwWaitEvents();", wait), ["windows-amd"], ["minimize", "close-minimized"]),
    ["passed", "SWAPCHAIN-CORE-close-ignored"],
  );
});
