import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { buildWasm, needsClang } from "../../support/clang.ts";
import { runCli, scratchFolder } from "../../support/environment.ts";

const DUMP = "tests/fixtures/vulkaninfo/two-gpus.txt";
const folder = scratchFolder();

function save(name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

let built;
const run = (flags, ...args) =>
  runCli(["run", built ??= buildWasm("tests/fixtures/platforms/endings.c"), ...flags, "--", ...args]);
const runCells = (flags, ...args) => JSON.parse(run([...flags, "--json"], ...args).stdout).cells;

function assertEnds({ status, stderr }, expectedStatus, pattern) {
  assert.match(stderr, pattern);
  assert.equal(status, expectedStatus);
}

test("platforms lists the presets", () => {
  assert.equal(JSON.parse(runCli(["platforms", "--json"]).stdout).length, 14);
  assert.match(runCli(["platforms"]).stdout, /6\. wayland.*\n.*4 or more\n.*0xFFFFFFFF/);
});

test("the JSON of a dump is a platform file", () => {
  const { stdout } = runCli(["platforms", "-", "--json"], { input: readFileSync(DUMP) });
  const counts = JSON.parse(stdout).map((p) => [p.minImageCount, p.maxImageCount, p.formats.length, p.presentModes]);
  assert.deepEqual(counts, [[2, 7, 3, ["fifo", "mailbox"]], [4, 0, 1, ["fifo"]]]);
  assert.equal(runCli(["platforms", save("saved.json", stdout), "--json"]).stdout, stdout);
  assert.deepEqual(JSON.parse(runCli(["platforms", `${DUMP}#2`, "--json"]).stdout), [JSON.parse(stdout)[1]]);
});

test("platforms warns on standard error, and refuses bad input", () => {
  const future = save("future.txt", readFileSync(DUMP, "utf8").replace("MODE_MAILBOX_KHR", "MODE_FUTURE_KHR"));
  assertEnds(runCli(["platforms", future, "--json"]), 0, /warning: .*PRESENT_MODE_FUTURE_KHR/);
  assertEnds(runCli(["platforms", save("ssh.txt", "VULKANINFO\n")]), 2, /ssh\.txt: .*without a display/);
  assertEnds(runCli(["platforms", "linux"]), 2, /neither a file nor a platform: windows-nvidia/);
  assertEnds(runCli(["platforms", `${DUMP}#3`]), 2, /its surfaces are 1 to 2/);
  assertEnds(runCli(["platforms", folder]), 2, /folder/);
});

test("run passes on arguments, output and the exit code, and prints pacing apart", needsClang(), () => {
  const result = run(["--env", "BRUSH=oil", "--refresh-hz", "50"], "7", "25");
  assert.equal(result.stdout, "drew with oil\n");
  assertEnds(result, 7, /Pacing[^]*\n25 +50\.00 /);
  assert.equal(run([], "256").status, 1);
  assert.equal(run(["--platform", "macos"], "7").status, 7);
});

test("run fails on a violation, whether or not a messenger took it", needsClang(), () => {
  assertEnds(run([], "violation"), 1, /VUID-VkFenceCreateInfo-sType-sType[^]*100 of the violations/);
  const heard = run([], "heard");
  assert.deepEqual([heard.status, heard.stdout.split("\n")[1]], [1, "heard VUID-VkFenceCreateInfo-sType-sType"]);
  assert.match(heard.stderr, /sType-sType[^]*1 of the violations went to the program's messenger/);
  assertEnds(run(["--platform", "macos"], "heard"), 1, /macos \/ steady: violation at/);
});

test("a plain run leaves a refusal to the messenger of a program of the smaller build", needsClang(), () => {
  const outcome = (...flags) => {
    const { status, stdout } = runCli(["run", buildWasm("tests/fixtures/platforms/expects_refusal.c", { flags })]);
    return [status, stdout];
  };
  // The value of VK_ERROR_VALIDATION_FAILED_EXT.
  assert.deepEqual(outcome(), [0, "-1000011001\n"]);
  assert.deepEqual(outcome("-DMENTIONS"), outcome());
  assert.deepEqual(outcome("-DRENDERS"), [1, "0\n"]);
  assert.equal(outcome("-DLOOKS_UP")[0], 1);
});

test("run fails on a deadlock or a trap, and only a cell on a leak", needsClang(), () => {
  assertEnds(run([], "deadlock"), 1, /deadlock at .* after 60 frames[^]*ms: vkWaitForFences\n(note: .*\n)?$/);
  assertEnds(run([], "trap"), 1, /crash at .* after 60 frames\n +unreachable/);
  assertEnds(run([], "leak"), 0, /warning: .*1 VkSwapchainKHR/);
  assertEnds(run(["--scenario", "steady"], "leak"), 1, /leak at [^]*1 VkSwapchainKHR/);
});

test("the pacing of a long run has every frame and wait, in order", needsClang(), () => {
  // These are several times as many records as the two threads have room for at once.
  const { pacing } = JSON.parse(run(["--json", "--gpu-ms", "3"], "0", "50000").stdout);
  assert.deepEqual([pacing.frames, pacing.shownFrames, pacing.missedVblanks, pacing.tears], [50_000, 50_000, 0, 0]);
  // The loop does no work. It waits for its queue to be idle, and for the rest of each refresh in acquire.
  assert.deepEqual([pacing.cpuMs.max, pacing.gpuMs.min, pacing.gpuMs.max], [0, 3, 3]);
  assert.deepEqual([pacing.waitMs.idle.toFixed(2), pacing.waitMs.acquire.toFixed(2)], ["3.00", "13.67"]);
});

test("a program that spins or never exits is stopped", needsClang(), () => {
  const spinning = /stopped at .* after 60 frames\n.*no Vulkan call for 1 s[^]*vkQueuePresentKHR/;
  assertEnds(run(["--spin-timeout-ms", "1000"], "spin"), 1, spinning);
  assertEnds(run([], "poll"), 1, /without presenting a frame[^]*vkGetFenceStatus -> VK_NOT_READY \(\d+ times\)/);
  assertEnds(run(["--timeout-ms", "100"], "never"), 1, /not ended after 0.1 s/);
  assertEnds(run(["--platform", "macos"], "never"), 1, /not ended after 10000 frames/);
  assertEnds(run(["--frames", "500"], "never"), 0, /\n500 +60\.00 /);
});

test("a matrix goes on after a cell that spun", needsClang(), () => {
  // Android refuses its BGRA before it gets to spin.
  const flags = ["--platform", "macos", "--platform", "x11-mesa", "--platform", "android", "--spin-timeout-ms", "1000"];
  assert.deepEqual(runCells(flags, "spin").map((cell) => cell.failure.kind), ["stopped", "stopped", "violation"]);
});

test("a program that only polls the surface while minimised sees it restored", needsClang(), () => {
  const [{ failure, notes }] = runCells(["--platform", "windows-amd", "--scenario", "minimize"], "0");
  assert.deepEqual([failure, notes.length], [undefined, 1]);
  assert.match(notes[0], /^spun with no sleep/);
});

test("a program that cannot learn a Wayland window's size is not blamed for it", needsClang(), () => {
  const [{ failure, notes }] = runCells(["--platform", "wayland", "--scenario", "resize"], "0");
  assert.equal(failure, undefined);
  assert.match(notes[0], /size not judged/);
});

test("run takes each surface of a dump, and a scenario file", needsClang(), () => {
  const scenario = save(
    "turn.json",
    '{ "version": 1, "events": [{ "atMs": 99, "action": "rotate", "transform": "rotate-90" }] }',
  );
  const { status, stdout } = run(["--platform", DUMP, "--scenario", scenario], "0");
  // The second surface has no BGRA format, and takes no opaque alpha.
  assert.match(stdout, /turn +ok +FAIL 1,2\n#1: Example GeForce[^]*imageFormat-01273/);
  assert.equal(status, 1);
});

test("run holds a run to a pacing budget", needsClang(), () => {
  assert.equal(run(["--min-displayed-fps", "59"], "0").status, 0);
  assert.equal(run(["--min-displayed-fps", "61"], "0").status, 1);
  assertEnds(run(["--min-displayed-fps", "59", "--platform", "all"], "0"), 2, /--min-displayed-fps needs one platform/);
});

test("run refuses bad input", needsClang(), () => {
  assertEnds(runCli(["run", "absent.wasm"]), 2, /absent\.wasm: There is no such file/);
  assertEnds(runCli(["run", DUMP]), 2, /not WebAssembly/);
  assertEnds(run(["--scenario", "explode"], "0"), 2, /neither a file nor a scenario: steady/);
  assertEnds(run(["--scenario", save("v4.json", '{ "version": 4 }')], "0"), 2, /v4\.json: scenario\.version is 4/);
});

test("run takes the same refresh rates and GPU times as simulate", needsClang(), () => {
  assertEnds(run(["--refresh-hz", "0.5"], "0"), 0, /\n60 +0\.50 /);
  assertEnds(run(["--refresh-hz", "0.009"], "0"), 2, /from 0\.01 to 100000/);
  assertEnds(run(["--gpu-ms", "100000"], "0"), 0, /\n60 +0\.01 /);
  const slow = save("slow.json", '{ "version": 1, "events": [{ "action": "change-refresh", "refreshHz": 0.01 }] }');
  assertEnds(run(["--scenario", slow], "0"), 0, /\n60 +0\.01 /);
});

test("run has each cell once, under a name of its own, and keeps its input files", needsClang(), () => {
  const own = save("resize.json", '{ "version": 1, "events": [] }');
  const flags = ["--platform", "macos", "--platform", "macos", "--scenario", "resize", "--scenario", own];
  assert.deepEqual(runCells(flags, "0").map((cell) => cell.scenario), ["resize #1", "resize #2"]);
  assertEnds(run(["--scenario", own, "--trace", own], "0"), 2, /would be overwritten/);
});

test("the presents that a crash leaves queued are counted", needsClang(), () => {
  assertEnds(run([], "trap", "20"), 1, /\n20 +60\.00 .*\nThe figures leave out [12] of these[^]*after 20 frames/);
  assertEnds(run([], "trap", "1"), 1, /\n1 +- .*\nThe figures leave out 1 of these/);
  assert.doesNotMatch(run([], "0").stderr, /leave out/);
});

test("--json alone makes the plain run, with its verdict", needsClang(), () => {
  const json = (flags, ending) => {
    const { status, stdout, stderr } = run([...flags, "--json"], ending);
    assert.match(stderr, /drew with nothing/);
    const result = JSON.parse(stdout);
    assert.deepEqual([status, result.ok], [run(flags, ending).status, status === 0]);
    return result;
  };
  // A cell would fail for the leak.
  const { ok, exitCode, frames, leaks, pacing } = json([], "leak");
  assert.deepEqual([ok, exitCode, frames, leaks.VkSwapchainKHR, pacing.frames], [true, 0, 60, 1, 60]);
  assert.equal(json([], "7").exitCode, 7);
  assert.equal(json([], "violation").violationCount, 100);
  const crashed = json([], "trap");
  assert.deepEqual([crashed.failure.kind, crashed.exitCode], ["crash", null]);
  assert.equal(json(["--min-displayed-fps", "61"], "0").ok, false);
});

test("run says why a program that requires a layer presented nothing", needsClang(), () => {
  assertEnds(
    run([], "layer"),
    3,
    /inconclusive: [^]*vkCreateInstance returned VK_ERROR_LAYER_NOT_PRESENT.*commands\.md/,
  );
});
