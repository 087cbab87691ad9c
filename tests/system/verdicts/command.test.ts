// The command always ends, and its exit code is true.
import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { test } from "node:test";
import { buildWasm, sourceFile } from "../../support/clang.ts";
import { runCli, scratchFolder } from "../../support/environment.ts";
import { matrixOf, needsStyles, program, run } from "./styles.ts";

const folder = scratchFolder();
const CLI = resolve("dist/cli/main.js");

test("a refused program ends a matrix of many cells", () => {
  const path = join(folder, "broken.wasm");
  writeFileSync(path, new Uint8Array(100));
  assert.equal(runCli(["run", path, "--platform", "all", "--scenario", "all"]).status, 2);
});

test("a closed pipe changes neither the exit code nor the files", needsStyles(), () => {
  const junit = join(folder, "piped.xml");
  const script = 'node "$0" run "$1" --platform macos --junit "$2" -- chatters 2>&1 | head -1; exit ${PIPESTATUS[0]}';
  assert.equal(spawnSync("bash", ["-c", script, CLI, program(), junit]).status, 1);
  assert.match(readFileSync(junit, "utf8"), /failures="1"/);
});

for (const [signal, code] of [["SIGINT", 130], ["SIGTERM", 143]]) {
  test(`${signal} writes what is done, marked as cut short`, needsStyles(), async () => {
    const junit = join(folder, `${signal}.xml`);
    const path = buildWasm(
      sourceFile('#include <stdio.h>\nint main(void) { fputs("go", stderr); for (volatile int i = 0;; i++); }'),
    );
    for (const flags of [[], ["--platform", "macos"]]) {
      const child = spawn("node", [CLI, "run", path, ...flags, "--spin-timeout-ms", "60000", "--junit", junit]);
      await once(child.stderr, "data");
      child.kill(signal);
      assert.equal((await once(child, "exit"))[0], code);
      assert.match(readFileSync(junit, "utf8"), /<error [^>]*cut short/);
    }
  });
}

test("an output that cannot be written is refused before the run", needsStyles(), () => {
  const { status, stdout, stderr } = run("--junit /proc/self/out.xml", "chatters");
  assert.deepEqual([status, stdout], [2, ""]);
  assert.match(stderr, /out.xml: It cannot be written/);
});

test("a platform or scenario without its flag is refused, unless it follows the dashes", needsStyles(), () => {
  const file = join(folder, "second.json");
  writeFileSync(file, '{"events":[]}');
  for (
    const [flags, needed] of [["--platform macos wayland", "--platform"], [`--scenario=resize ${file}`, "--scenario"]]
  ) {
    const { status, stderr } = run(flags, "game");
    assert.deepEqual([status, stderr.includes(`needs its own ${needed}`)], [2, true]);
  }
  assert.equal(run("--platform macos", "wayland").status, 0);
  assert.match(run("--scenario steady resze", "game").stderr, /^note: "resze" goes to the program/);
});

test("--fail-fast starts no cell after the first that fails, and --jobs sets the workers", needsStyles(), () => {
  const { status, cells, cutShort } = matrixOf("--platform all --scenario all --fail-fast --jobs 1", "misuses");
  assert.deepEqual([status, cells.length, cutShort], [1, 1, "failed"]);
});

const MATRIX = "--platform strict --platform wayland --scenario steady --scenario surface-lost --scenario random";

let shardCount = 0;
function runShard(flags, part, style = "drops-redraw") {
  const path = join(folder, `shard${++shardCount}.json`);
  writeFileSync(path, run(`${flags} --json --shard ${part}`, style).stdout);
  return path;
}

for (const flags of [MATRIX, `${MATRIX} --quick`]) {
  test(`merged shards are the result of one run: ${flags}`, needsStyles(), () => {
    const shards = ["2/3", "1/3", "3/3"].map((part) => runShard(flags, part));
    const sarif = join(folder, "merged.sarif");
    const read = ({ status, stdout }) => [status, stdout, readFileSync(sarif, "utf8")];
    for (const form of [["--sarif", sarif], ["--json"]]) {
      const whole = read(run([...flags.split(" "), ...form], "drops-redraw"));
      assert.deepEqual(read(runCli(["merge", ...shards, ...form])), [1, ...whole.slice(1)]);
    }
  });
}

test("shards that are not those of one matrix are refused", needsStyles(), () => {
  const flags = "--platform macos --platform wayland";
  const [first, second] = ["1/2", "2/2"].map((part) => runShard(`${flags} --quick`, part, "game"));
  const refusal = (...args) => {
    const { status, stderr } = runCli(["merge", ...args]);
    assert.equal(status, 2);
    return stderr;
  };
  assert.match(refusal(second), /missing: 1\/2/);
  assert.match(refusal(first, first, second), /both shard 1\/2/);
  assert.match(refusal(first, runShard(`${flags} --quick`, "2/2", "fixed")), /flags or arguments.*-- fixed/);
  assert.match(refusal(first, second, "--baseline", join(folder, "new.json"), "--update-baseline"), /without --quick/);
  assert.match(refusal(program()), /^error: /);
  const json = JSON.parse(readFileSync(second, "utf8"));
  writeFileSync(second, JSON.stringify({ ...json, shard: { ...json.shard, cells: [] } }));
  assert.match(refusal(first, second), /No shard has the cell wayland/);
});

test("a signal ends a command that is waiting for its scenario on standard input", needsStyles(), async () => {
  const child = spawn("node", [CLI, "run", program(), "--scenario", "-"]);
  // That is more than a pipe holds, so the command is reading by the time that it has been written.
  await new Promise((resolve) => child.stdin.write(" ".repeat(500_000), resolve));
  child.kill("SIGINT");
  assert.deepEqual(await once(child, "exit"), [null, "SIGINT"]);
});
