import { parse } from "csv-parse/sync";
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { test } from "node:test";
import { exampleCells, toCsv } from "../captures/example.ts";
import { captureOfGame } from "../captures/games.ts";
import { isOnPath, needs, needsShared, runCli, scratchFolder, sharedPath } from "../support/environment.ts";

const folder = scratchFolder();

function simulate(flags, ...more) {
  const { status, stdout, stderr } = runCli(["simulate", "--json", ...flags.split(" ").filter(Boolean), ...more]);
  assert.equal(status, 0, stderr);
  return JSON.parse(stdout);
}

const near = (actual, expected, tolerance) =>
  assert.ok(Math.abs(actual - expected) <= tolerance, `${actual} is not within ${tolerance} of ${expected}`);

test("with no flags it compares the queueing modes in a table", () => {
  const { status, stdout } = runCli(["simulate"]);
  assert.equal(status, 0);
  // The GPU's 12 ms allow 83.33 frames a second, which only IMMEDIATE shows.
  for (const mode of ["fifo", "fifo-relaxed", "fifo-latest-ready", "mailbox"]) {
    assert.match(stdout, new RegExp(`^${mode} +60\\.00 `, "m"));
  }
  assert.match(stdout, /^immediate +83\.33 /m);
});

test("every row of the independent FIFO simulator is matched", needsShared("reference/fifo-pacing.csv"), () => {
  const rows = parse(readFileSync(sharedPath("reference/fifo-pacing.csv")), { columns: true, cast: true });
  assert.ok(rows.length > 0);
  for (const row of rows) {
    const [run] = simulate(
      `--mode fifo --refresh-hz 62.5 --wait-in gpu --frames-in-flight ${row.frames_in_flight} --images ${row.images}`,
      ...["--cpu-ms", row.cpu_ms, "--gpu-ms", row.gpu_ms],
    );
    near(run.displayedFps, row.fps, row.fps * 0.005);
    near(run.latencyMs.mean, row.mean_latency_ms, 0.25);
  }
});

test("--mode takes lists and Vulkan's spellings", () => {
  const runs = simulate("--frames 5 --mode FIFO_RELAXED,VK_PRESENT_MODE_MAILBOX_KHR --mode fifoLatestReady");
  assert.deepEqual(runs.map((run) => run.mode), ["fifo-relaxed", "mailbox", "fifo-latest-ready"]);
});

test("the display's and the loop's flags reach the simulation", () => {
  const fifo = (flags) => simulate(`--mode fifo --refresh-hz 50 --cpu-ms 2 --gpu-ms 3 --warmup-frames 10 ${flags}`)[0];
  assert.equal(fifo("--present-wait").latencyMs.max, 20);
  assert.equal(fifo("--present-wait 2 --compositor-latency-ms 7").latencyMs.max, 47);
  assert.equal(fifo("--limit-fps 40 --min-refresh-hz 30").latencyMs.max, 5);
  assert.equal(fifo("--spike-every 100 --spike-cpu-ms 30 --spike-gpu-ms 1").cpuMs.max, 32);
  const [first, again, other] = [7, 7, 8].map((seed) => fifo(`--jitter-ms 1 --seed ${seed}`).cpuMs.mean);
  assert.ok(first === again && first !== other);
});

test("a platform decides the modes, the image count and the place of the wait", () => {
  const path = join(folder, "platform.json");
  const platform = { name: "mine", minImageCount: 4, presentModes: ["fifo", "immediate"], waitIn: "present" };
  writeFileSync(path, JSON.stringify({ version: 1, ...platform }));
  const runs = simulate("--frames 50 --platform", path);
  assert.deepEqual(
    runs.map((run) => [run.mode, run.platform, run.imageCount, run.waitIn]),
    [["fifo", "mine", 4, "present"], ["immediate", "mine", 4, "present"]],
  );
  assert.ok(runs[0].waitMs.present > 0 && runs[0].waitMs.acquire === 0);
  assert.equal(runCli(["simulate", "--platform", path, "--mode", "mailbox"]).status, 2);
  assert.match(runCli(["simulate", "--platform", path, "--mode", "mailbox,fifo"]).stderr, /mailbox is left out/);
  assert.equal(runCli(["simulate", "--platform", "all", "--frames", "50"]).stderr, "");
});

test("--platform adds up, and each run has a name of its own", () => {
  const flags = "--frames 9 --mode fifo --platform android --platform macos --platform android";
  assert.deepEqual(simulate(flags).map((run) => run.platform), ["android", "macos"]);
  assert.match(runCli(["simulate", ...flags.split(" ")]).stdout, /^android fifo .*\nmacos fifo /m);
  const twins = [2, 4].flatMap((minImageCount) => {
    const path = join(folder, `twin${minImageCount}.json`);
    writeFileSync(path, JSON.stringify({ version: 1, name: "twin", minImageCount }));
    return ["--platform", path];
  });
  const runs = simulate("--frames 9 --mode fifo", ...twins);
  assert.deepEqual(runs.map((run) => [run.platform, run.imageCount]), [["twin #1", 3], ["twin #2", 4]]);
  assert.match(runCli(["simulate", ...twins, "--report", twins[1]]).stderr, /twin2\.json would be overwritten/);
});

test("no command drops the first of two values", () => {
  const commands = [
    "simulate --images 2 --images 3",
    "simulate --present-wait --present-wait 2",
    "analyze capture.csv --app a --app b",
    "run app.wasm --seed 1 --seed 2",
  ];
  for (const command of commands) {
    const { status, stderr } = runCli(command.split(" "));
    assert.equal(status, 2);
    assert.match(stderr, new RegExp(`${/--\S+/.exec(command)} is given twice`));
  }
});

test("--workload replays a capture or a list", () => {
  const [capture, list] = [join(folder, "capture.csv"), join(folder, "list.txt")];
  writeFileSync(capture, toCsv(exampleCells()));
  writeFileSync(list, "10\n20\n30\n");
  const [game] = simulate("--mode immediate --app game --workload", capture);
  assert.deepEqual([game.frames, game.frameTimeMs.p50, game.latencyMs.p50], [12, 9.5, 9.5 + 4.25]);
  const [{ timeline }] = simulate("--mode immediate --frames 4 --gpu-ms 1 --timeline --workload", list);
  assert.deepEqual(timeline.map((frame) => frame.endedMs), [11, 31, 61, 71]);
});

test("--like gives flags that repeat its run, and other flags add a what-if", () => {
  const [capture, report] = [join(folder, "game.csv"), join(folder, "like.html")];
  writeFileSync(capture, captureOfGame({ mode: "mailbox", hz: 120, delayMs: 8, gpuMs: 3.5, count: 200 }));
  const [{ like, ...model }, whatIf, ...others] = simulate(
    "--mode fifo --refresh-hz 50 --report",
    report,
    "--like",
    capture,
  );
  assert.deepEqual(simulate("--workload", capture, ...like.flags), [model]);
  assert.deepEqual([like.isGood, model.mode, whatIf.mode, whatIf.displayedFps, others], [
    true,
    "mailbox",
    "fifo",
    50,
    [],
  ]);
  assert.match(readFileSync(report, "utf8"), /as captured: mailbox[^]*what if: fifo/);

  const changed = captureOfGame({ mode: "mailbox", delayMs: 16, laterDelayMs: 40, count: 200 });
  const { stdout, stderr } = runCli(["simulate", "--like", "-"], { input: changed });
  assert.match(stdout, /--mode mailbox --refresh-hz 60 [^]*capture +model +difference[^]*The fit is poor/);
  assert.match(stderr, /the fit is poor/);
});

test("a trace is written as it is made, so it may be larger than the heap", () => {
  const path = join(folder, "slow.json");
  const env = { ...process.env, NODE_OPTIONS: "--max-old-space-size=32" };
  const flags = "simulate --mode fifo --cpu-ms 1000 --frames 8000 --trace".split(" ");
  assert.equal(runCli([...flags, path], { env }).status, 0);
  const text = readFileSync(path, "utf8");
  assert.ok(text.length > 32 << 20);
  // Each second between two pictures has 60 vblanks.
  assert.equal(JSON.parse(text).traceEvents.filter((event) => event.cat === "vblank").length, 7999 * 60 + 1);
});

test("a broken budget exits with 1, names frames, and leaves the JSON whole", () => {
  const flags = "simulate --json --mode fifo --gpu-ms 4 --spike-every 1000 --spike-gpu-ms 60 --max-missed-vblanks"
    .split(" ");
  const { status, stdout, stderr } = runCli([...flags, "0"]);
  assert.equal(status, 1);
  assert.match(stderr, /Frame 1000 missed \d: 64 ms of GPU work/);
  assert.equal(runCli([...flags, String(JSON.parse(stdout)[0].missedVblanks)]).status, 0);
});

test("bad flags exit with 2 and say what is wrong", () => {
  const cases = {
    "--mode vsync": /must be one of fifo, /,
    "--cpu-ms -1": /--cpu-ms.*from 0/,
    "--frames 1.5": /whole number/,
    "--images 1": /^error: --images is 1; it must be at least 2/,
    "--platform macos --mode mailbox": /^error: --mode is mailbox; it must be .*: fifo, immediate\./,
    "--compositor-latency-ms 10001": /--compositor-latency-ms.*from 0 to 10000\./,
    "--min-refresh-hz 90": /^error: --min-refresh-hz is 90; it must be at most --refresh-hz, which is 60/,
    "--wait-in cpu": /acquire, present, gpu/,
    "--spike-every 9": /--spike-cpu-ms/,
    "--app game": /need --workload/,
    "--workload none.csv": /none\.csv: There is no such file/,
    "--frames 10 --warmup-frames 10": /warm-up frames is 10/,
    "--frames 1e9 --cpu-ms 1000": /at most about 86\d{5}, which take 100 simulated days/,
    "--timeline --timeline-frames 300000": /--timeline-frames must be at most 64000/,
    [`--report ${join(folder, "none", "report.html")}`]: /report\.html: There is no folder .*none;/,
    "--trace package.json/trace.json": /There is no folder package\.json;/,
    // This run would be refused too, but only once it has begun.
    [`--frames 1e9 --cpu-ms 1000 --trace ${folder}`]: /It is a folder/,
  };
  for (const [flags, message] of Object.entries(cases)) {
    const { status, stdout, stderr } = runCli(["simulate", ...flags.split(" ")]);
    assert.deepEqual([status, stdout], [2, ""], flags);
    assert.match(stderr, message);
  }
});

test("a long run shows progress on a terminal", needs("script", isOnPath("script"), "bsdutils"), async () => {
  // It takes minutes on any machine, and ends when its terminal does.
  const command = "node dist/cli/main.js simulate --mode fifo --refresh-hz 1000 --cpu-ms 1 --gpu-ms 1 --frames 1e9";
  const terminal = spawn("script", ["-qfc", `exec ${command}`, "/dev/null"], {
    env: { ...process.env, TERM: "xterm" },
  });
  let shown = "";
  for await (const text of terminal.stdout) if ((shown += text).includes("fifo")) break;
  terminal.kill("SIGKILL");
  assert.match(shown, /\[[#.]{20}\] \d+ %, \d+ s left: fifo/);
});
