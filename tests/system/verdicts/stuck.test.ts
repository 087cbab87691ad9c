// A stuck program is judged after few calls, and one that loads in the same way is left its time.
import assert from "node:assert/strict";
import { test } from "node:test";
import { buildWasm } from "../../support/clang.ts";
import { runCli } from "../../support/environment.ts";
import { runHere } from "./in_process.ts";
import { namesOf, needsStyles } from "./styles.ts";

let built;
const stuck = () => built ??= buildWasm("tests/fixtures/platforms/stuck.c");
const resized = (args) => runHere(stuck(), args, "windows-nvidia", { scenarios: ["resize"] });

test("a program that has been found dead is not waited for to close", needsStyles(), async () => {
  const { cells: [cell], calls } = await resized("polls");
  assert.deepEqual([namesOf(cell.findings), cell.remarks], [["stopped-drawing"], []]);
  // Each poll takes 1 ms. It has 2 s to go quiet, 5 s to answer, and half a second to close.
  assert.ok(calls < 8000, String(calls));
});

for (const way of ["asks-fence", "retries-fence", "asks-extent"]) {
  test(`a program that ${way} for ever after an event is stopped after 30 virtual seconds`, needsStyles(), async () => {
    const { cells: [{ outcome, failure }], calls } = await resized(way);
    assert.deepEqual([outcome, namesOf([failure])], ["inconclusive", ["stopped"]]);
    assert.ok(failure.timeMs > 30_000 && calls < 6000, `${failure.timeMs} ms, ${calls} calls`);
  });
}

test("so is one that only sleeps", needsStyles(), () => {
  const flags = "--platform windows-nvidia --scenario resize --spin-timeout-ms 60000 -- sleeps";
  assert.match(runCli(["run", stuck(), ...flags.split(" ")]).stderr, /only slept or read the clock for 30 s/);
});

test("a program that does the same while it loads goes on to draw", needsStyles(), async () => {
  for (const args of ["asks-extent 60", "retries-fence 60", "sleeps 60", "polls 25"]) {
    const { cells: [{ frames, remarks }] } = await resized(args);
    assert.deepEqual([frames >= 119, remarks], [true, []], args);
  }
});

test("a program that loads behind a splash screen is not taken for dead at an event", needsStyles(), async () => {
  for (const [args, isQuick] of [["polls 12 8", false], ["polls 12 10", false], ["polls 12 10", true]]) {
    const { cells } = await runHere(stuck(), args, "windows-nvidia", { scenarios: ["resize", "minimize"], isQuick });
    assert.deepEqual(cells.map(({ frames }) => frames > 20), [true, true], args);
    assert.doesNotMatch(JSON.stringify(cells), /stopped-drawing/, args);
  }
});

test("a program that reads the clock and retries a lost surface is judged after few calls", needsStyles(), async () => {
  const args = "asks-extent,reads-clock";
  const { cells: [cell], calls } = await runHere(stuck(), args, "x11-mesa", { scenarios: ["surface-lost"] });
  assert.deepEqual(namesOf(cell.findings), ["surface-not-replaced"]);
  // It has 1000 tries, and then 10 s at 50 ms each.
  assert.ok(calls < 2000, String(calls));
});

test("a matrix in which nothing can happen is refused, unless it is a shard", needsStyles(), () => {
  const run = (more) => runCli(["run", stuck(), ...`--platform android --scenario hdr-change ${more}`.split(" ")]);
  const { status, stderr } = run("-- polls 0");
  assert.equal(status, 2);
  assert.match(stderr, /hdr-change cannot happen on android/);
  assert.match(run("--scenario steady -- polls 0").stdout, /1 not applicable/);
  assert.equal(run("--shard 1/1 --json -- polls 0").status, 0);
});

test("a cell that is run again with the full wait shows its output once", needsStyles(), () => {
  const { stdout } = runCli([
    "run",
    stuck(),
    ..."--platform windows-nvidia --scenario resize -- polls 12 10".split(" "),
  ]);
  assert.equal(stdout, "started\nloaded\n");
});
