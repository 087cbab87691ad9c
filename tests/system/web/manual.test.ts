// Follows the pacing tutorial and the recipes for test runners, in a project with the built package.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { cpSync, symlinkSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import process from "node:process";
import { test } from "node:test";
import { DENO, runCli, scratchFolder } from "../../support/environment.ts";
import { readManual } from "../../support/manual.ts";

const cwd = scratchFolder();
for (const name of ["dist", "package.json"]) {
  cpSync(name, join(cwd, "node_modules/swapchain-core", name), { recursive: true });
}
for (const name of ["vitest", "mainloop.js"]) {
  symlinkSync(resolve("node_modules", name), join(cwd, "node_modules", name));
}
writeFileSync(join(cwd, "package.json"), '{ "type": "module", "dependencies": { "swapchain-core": "*" } }');

const blocksOf = (page, heading) =>
  [...readManual(page, heading).matchAll(/^```(\w+)\n([^]*?)^```/gm)].map(([, kind, text]) => ({
    kind,
    text,
    name: /^\/\/ (\S+)/.exec(text)?.[1],
  }));
const save = ({ name, text }) => writeFileSync(join(cwd, name), text);

function run(command, ...args) {
  const { status, stdout, stderr } = spawnSync(command, args, {
    cwd,
    encoding: "utf8",
    env: { ...process.env, NO_COLOR: "1" },
  });
  return { status, output: stdout + stderr };
}

test("each step of the pacing tutorial prints what the page shows", () => {
  let script;
  let stepCount = 0;
  for (const block of blocksOf("tutorials", "Test a web loop's pacing")) {
    if (block.name) save(block);
    if (block.name && block.name !== "ball.js") script = block.name;
    if (block.kind !== "text") continue;
    const { output } = run("node", script);
    assert.ok(output.includes(block.text), output);
    stepCount++;
  }
  assert.equal(stepCount, 4);
});

test("the recipes for Vitest and Deno fail the tutorial's first game, and pass its last", () => {
  const games = blocksOf("tutorials", "Test a web loop's pacing").filter(({ name }) => name === "ball.js");
  blocksOf("web", "Test a loop").filter(({ name }) => name).forEach(save);
  for (const [game, expected] of [[games[0], 1], [games.at(-1), 0]]) {
    save(game);
    for (
      const command of [["node", "node_modules/vitest/vitest.mjs", "run"], [
        DENO,
        "test",
        "--no-prompt",
        "--no-check",
        "ball_test.js",
      ]]
    ) {
      const { status, output } = run(...command);
      assert.deepEqual([status, /speed tied to the refresh rate/.test(output)], [expected, !!expected], output);
    }
  }
});

test("the example for mainloop.js runs", () => {
  const { text } = blocksOf("web", "Test a loop").find(({ text }) => text.includes("mainloop.js"));
  const before = `import { measureWebLoop } from "swapchain-core/pacing";
    const createWorld = (timeMs = 0, game = { update: (stepMs) => timeMs += stepMs, draw: () => game.drawnTimeMs = timeMs }) => game;`;
  save({ name: "example.js", text: `${before}${text} console.log(run.summary.animationSpeed.toFixed(1));` });
  assert.equal(run("node", "example.js").output, "1.0\n");
});

test("where a page shows an example's output, that is its output", () => {
  for (const part of [["tutorials", "Write a frame loop in TypeScript"], ["pacing", "Budgets"]]) {
    blocksOf(...part).forEach(({ kind, text }, at, blocks) => {
      if (kind === "console") {
        const [command, , ...lines] = text.split("\n");
        assert.ok(runCli(command.split(" ").slice(2)).stderr.includes(lines.join("\n")), command);
      }
      if (kind !== "text") return;
      save({ name: "example.ts", text: blocks[at - 1].text });
      assert.equal(run(DENO, "run", "example.ts").output.trimEnd(), text.trimEnd());
    });
  }
});
