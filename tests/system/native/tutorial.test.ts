// Runs the tutorial's commands that show output, and looks for the grid and the findings that the page shows.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { runCli } from "../../support/environment.ts";
import { readManual } from "../../support/manual.ts";
import { needsNative } from "./programs.ts";

test("the tutorial's commands give the results that it shows", needsNative("vulkan-tools", "/usr/bin/vkcube"), () => {
  const page = readManual("tutorials", "Test a Linux program");
  const steps = [...page.matchAll(/```sh\nswapchain-core ([^`]*)```\n[^`#]*```text\n([^`]*)```/g)];
  assert.equal(steps.length, 2);
  for (const [, command, shown] of steps) {
    const { stdout, stderr } = runCli(command.trim().split(/[\s\\]+/));
    for (const [part] of shown.matchAll(/\[VUID-[\w-]+\]|^[\w-]+ +(ok|known|FAIL).*|^100 +[\d.]+/gm)) {
      assert.ok((stdout + stderr).includes(part), `"${part}" is not in:\n${stdout}${stderr}`);
    }
  }
});

test("the README's command gives the result that it shows", needsNative("vulkan-tools", "/usr/bin/vkcube"), () => {
  const [, command, shown] = /^\$ swapchain-core ((?:.*\\\n)*.*)\n([^`]*)```/m.exec(readFileSync("README.md", "utf8"));
  const printed = runCli(command.split(/[\s\\]+/)).stdout.replace(/\s+/g, " ");
  for (const part of shown.replace(/\s+/g, " ").split("...")) assert.ok(printed.includes(part.trim()), part);
});
