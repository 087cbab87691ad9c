// A native program as a process: what it is given, its clocks and threads, and the ways in which it ends.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readdirSync, readFileSync, realpathSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import process from "node:process";
import { test } from "node:test";
import { setTimeout } from "node:timers/promises";
import { build, cellsOf, compile, compileText, fixture, folder, idsOf, needsNative, run, runHere } from "./programs.ts";

const options = needsNative();
const runCase = (...args) => run(build("cases"), [], args);
const failureOf = (args, flags) =>
  cellsOf(build("cases"), ["x11-mesa"], ["steady"], args, flags)["x11-mesa / steady"].failure;

function linesOf(...args) {
  const { status, stdout, stderr } = runCase(...args);
  assert.equal(status, 0, stderr);
  return stdout.trim().split("\n");
}

test("it gets its arguments, its variables and real files, and its output and exit code are passed on", options, () => {
  const dir = join(folder, "work");
  mkdirSync(dir);
  writeFileSync(join(dir, "in.txt"), "contents");
  const { status, stdout, stderr } = run(build("cases"), ["--dir", dir, "--env", "GIVEN=a=b"], [
    "surroundings",
    "x y",
    "",
  ]);
  assert.equal(stdout, `${realpathSync(dir)}|contents|a=b|x y|\n`);
  assert.match(stderr, /^to standard error$/m);
  assert.equal(status, 7);
  assert.equal(readFileSync(join(dir, "out.txt"), "utf8"), "written");
});

test("dlopen finds the stand-in for the loader under any of its names", options, () => {
  const names = ["libvulkan.so", "libvulkan.so.1", "/nowhere/libvulkan.so.1.3.239"];
  assert.deepEqual(linesOf("open_loader", ...names), names.map(() => "swapchain-core 1"));
});

test("a physical device answers a query about a value that it does not know with no support", options, () => {
  assert.deepEqual(linesOf("foreign_values"), ["0 0"]);
});

test("memory that stays mapped carries pixels to a swapchain image and back", options, () => {
  assert.deepEqual(linesOf("mapped_memory"), ["100 101 102 103", "200 201 202 203"]);
});

test("both kinds of messenger hear of mistakes, and a bad pointer is a mistake and no crash", options, () => {
  assert.deepEqual(runCase("messengers").stdout.trim().split("\n"), [
    "messenger heard VUID-vkQueueSubmit-fence-00063 about the frame's fence",
    "messenger heard VUID-vkWaitForFences-pFences-parameter about nothing",
    "report heard of vkWaitForFences",
  ]);
});

test("a messenger that aborts does not hide the mistake", options, () => {
  assert.equal(failureOf(["messengers", "abort"]).vuid, "VUID-vkQueueSubmit-fence-00063");
});

test("allocation callbacks are used, get all their blocks back, and can refuse", options, () => {
  assert.deepEqual(linesOf("allocators"), ["used 1", "left 0", "result -1"]);
});

for (const [title, args] of [["alone", []], ["beside another thread", ["threaded"]]]) {
  test(`clocks, sleeps and timed waits take exactly their virtual time, ${title}`, options, () => {
    assert.deepEqual(linesOf("clocks", ...args), [
      `time ${Date.UTC(2025, 0, 1) / 1000}`,
      "sleep 3600000",
      "usleep 250",
      "poll 40",
      "select 2000",
      "absolute 7000",
      "spin 30",
      "condition 100000",
      "semaphore 200000",
      "futex 300000",
      "glfwGetTime 5.00",
    ]);
  });
}

test(
  "one thread ends another's waits at the right times, and the wait that none can end is a deadlock",
  options,
  () => {
    const { stdout, stderr } = runCase("ended_waits", "and a deadlock");
    // A loop that polls pauses for up to a millisecond.
    assert.match(stdout, /^start 0\ntimeout 100\nsemaphore 200\nfence 200\npolled 40[01]\n$/);
    assert.match(stderr, /deadlock at 90[01]\.\d ms.*\n +vkWaitSemaphores/);
  },
);

test(
  "C++ on volk waits on the virtual clock, and its uncaught exception is shown",
  needsNative("g++ libvulkan-volk-dev", "/usr/include/volk.h"),
  () => {
    const { stdout, stderr } = run(
      compile("cpp", ["-std=c++17", fixture("standard_library.cpp"), "-pthread"], { compiler: "c++" }),
    );
    assert.equal(stdout, "volk 1 0\nfuture 1 200\nfuture 1 300\ncondition 1 70\n");
    assert.match(stderr, /SIGABRT.*\n +what\(\): +no luck\n +At Game::fail /);
  },
);

test("a thread that never blocks does not stop the clock", options, () => {
  assert.deepEqual(linesOf("busy_thread"), ["slept 20"]);
});

for (const style of ["wait", "poll", "sleep"]) {
  test(
    `a render thread keeps the display's rate and follows its window while the main thread ${style}s`,
    options,
    () => {
      const { stdout } = run(build("cases"), ["--json", "--refresh-hz", "50"], ["render_thread", style]);
      const { ok, pacing } = JSON.parse(stdout);
      assert.ok(ok);
      assert.ok(Math.abs(pacing.displayedFps - 50) < 0.01, stdout);
      const cells = cellsOf(build("cases"), ["wayland"], ["resize", "minimize"], [
        "render_thread",
        style,
      ]);
      assert.deepEqual(Object.values(cells).map(idsOf), [[], []]);
    },
  );
}

test("a render thread that ignores its window's size is caught", options, () => {
  const cells = cellsOf(build("cases"), ["wayland"], ["resize"], ["render_thread", "wait", "deaf"]);
  assert.deepEqual(idsOf(cells["wayland / resize"]), ["SWAPCHAIN-CORE-resize-ignored"]);
});

test("a signal fails the cell, with the stack, the output and the last calls", options, () => {
  const { kind, message, output, calls } = failureOf(["crash"]);
  assert.equal(kind, "crash");
  assert.match(message, /SIGSEGV.*\n +in fall_over\n +in crash\n +in main$/);
  assert.deepEqual(output, ["about to fall"]);
  assert.match(calls.at(-1), /vkQueuePresentKHR/);
});

test("an assertion's text is in its failure", options, () => {
  assert.match(failureOf(["fail_assertion"]).message, /SIGABRT[^]*Assertion `extent.width == 12345' failed/);
});

test("calls that were still batched at a crash are checked", options, () => {
  assert.equal(failureOf(["crash_after_batch"]).vuid, "VUID-vkCmdSetLineWidth-commandBuffer-recording");
});

test("a window function with no stand-in is named", options, () => {
  const program = compileText("unserved", "void glfwGetX11Display(); int main() { glfwGetX11Display(); }", "-lglfw");
  const { stderr } = run(program, ["--windows", "stand-in"]);
  assert.match(stderr, /called glfwGetX11Display, which the stand-in for GLFW does not serve/);
});

test("a child of the program has the real clock", options, () => {
  const { stdout } = runHere(compileText("parent", 'int system(); int main() { return system("date +%s"); }'));
  assert.ok(Number(stdout) > Date.UTC(2025, 0, 2) / 1000, stdout);
});

test("a messenger hears of a recorded mistake after its call, and with --no-batch during it", options, () => {
  const heard = "VUID-vkCmdSetLineWidth-commandBuffer-recording\n";
  assert.equal(runHere(build("cases"), ["recording_mistake"]).stdout, `returned\n${heard}`);
  assert.equal(run(build("cases"), ["--no-batch"], ["recording_mistake"]).stdout, `${heard}returned\n`);
});

test("a mistake in a call that blocks among threads is told once", options, () => {
  const { stdout } = runCase("blocking_mistake");
  const heard = stdout.match(/VUID.*/g);
  assert.match(stdout, /\nafter [1-9]\d*\n$/);
  assert.deepEqual(heard, [...new Set(heard)]);
});

test("the data of an update template is read where its entries say, and nowhere else", options, () => {
  const brokenRules = (...args) =>
    runHere(build("cases"), ["update_template", ...args]).violations.map(({ vuid }) => vuid);
  assert.deepEqual(brokenRules("right"), []);
  assert.equal(brokenRules("made-up").length, 1);
  assert.deepEqual(brokenRules("right", "unreadable"), ["VUID-vkUpdateDescriptorSetWithTemplate-pData-01685"]);
});

const idsIn = (text) => /processes (\d+) (\d+)/.exec(text).slice(1);
const isRunning = (id) => existsSync(`/proc/${id}`);

test("no process outlives a program that exits", options, () => {
  assert.deepEqual(idsIn(runCase("leave_children", "exit").stdout).filter(isRunning), []);
});

test("a hang fails the cell, with the output and the last calls, and no process outlives it", options, () => {
  const { kind, calls, output } = failureOf(["leave_children", "hang"], ["--spin-timeout-ms", "3000"]);
  assert.equal(kind, "stopped");
  assert.match(calls.at(-1), /vkCreateSemaphore/);
  assert.deepEqual(idsIn(output.join()).filter(isRunning), []);
});

for (const signal of ["SIGINT", "SIGKILL"]) {
  test(`no process or file outlives the command after ${signal}`, { ...options, timeout: 120_000 }, async () => {
    const TMPDIR = join(folder, signal);
    mkdirSync(TMPDIR);
    const args = [
      resolve("dist/cli/main.js"),
      "run",
      build("cases"),
      "--spin-timeout-ms",
      "60000",
      "leave_children",
      "hang",
    ];
    const command = spawn("node", args, { env: { ...process.env, TMPDIR }, cwd: TMPDIR });
    const ids = idsIn(String(await once(command.stdout, "data")));
    assert.deepEqual(ids.filter(isRunning), ids);
    command.kill(signal);
    await once(command, "exit");
    while (ids.some(isRunning)) await setTimeout(10);
    assert.deepEqual(readdirSync(TMPDIR), []);
  });
}
