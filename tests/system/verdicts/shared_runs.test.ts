// A run that is skipped, because it cannot differ from another, leaves the matrix as it would have been, word for word.
import assert from "node:assert/strict";
import { test } from "node:test";
import { buildWasm } from "../../support/clang.ts";
import { runHere } from "./in_process.ts";
import { needsStyles, program } from "./styles.ts";

let built;
const loop = () => built ??= buildWasm("tests/fixtures/platforms/mistakes.c");

async function countSkipped(path, args, platforms, options) {
  const { starts: all, cells: expected } = await runHere(path, args, platforms, { ...options, sharesNothing: true });
  const { starts, cells } = await runHere(path, args, platforms, options);
  assert.deepEqual(cells, expected);
  return all - starts;
}

for (
  const [path, args, platforms] of [
    [program, "game", "windows-nvidia android"],
    [program, "fixed", "x11-mesa"],
    [program, "brief", "macos"],
    [program, "on-demand", "wayland"],
    [program, "drops-redraw", "strict"],
    [program, "usage", "macos"],
    [loop, "none", "wayland"],
    [loop, "early-fence-reset", "strict"],
    [loop, "unclamped-count", "strict"],
  ]
) {
  test(`the matrix of "${args}" on ${platforms} is the same from fewer starts`, needsStyles(), async () => {
    assert.ok(await countSkipped(path(), args, platforms) > 0);
  });
}

test("a scenario is skipped only if none of its steps could have had an effect", needsStyles(), async () => {
  const skipped = (style, ...events) =>
    countSkipped(program(), style, "macos", { scenarios: ["steady", { name: "own", events }] });
  const resize = { action: "resize", width: 300, height: 200 };
  assert.equal(await skipped("fixed", { atFrame: 10, ...resize }), 1);
  assert.equal(await skipped("game", { beforeCall: "vkCreateSampler", ...resize }), 1);
  assert.equal(await skipped("game", { atFrame: 10, ...resize }), 0);
  assert.equal(await skipped("fixed", { atFrame: 10, ...resize }, { afterFrames: 3, action: "lose-surface" }), 0);
  assert.equal(await skipped("game", { beforeCall: "vkCmdEndRenderPass", ...resize }), 0);
  // These put off the close, so the program draws more frames.
  assert.equal(await skipped("fixed", { atFrame: 200, ...resize }), 0);
  assert.equal(await skipped("fixed", { atMs: 5000, ...resize }), 0);
});
