// Event loops on the virtual clock, and what the clock waits for.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { join } from "node:path";
import process from "node:process";
import { test } from "node:test";
import { build, compile, fixture, folder, needsNative, runHere } from "./programs.ts";

const options = needsNative();

function linesOf(...args) {
  const { exitCode, stdout, stderr } = runHere(build("waits"), args);
  assert.equal(exitCode, 0, stderr);
  return stdout.trim().split("\n");
}

for (const [title, args] of [["alone", []], ["beside another thread", ["threaded"]]]) {
  test(`waits on files time out after exactly their virtual time, ${title}`, options, () => {
    const expected = ["poll 0 3600000", "ppoll 0 250", "select 0 70000", "epoll 0 90000", "ready 2 0"];
    assert.deepEqual(linesOf("timeouts", ...args), expected);
  });
}

test("another thread ends a wait on a file, at its own virtual time", options, () => {
  assert.deepEqual(linesOf("woken"), ["select 1 500000", "left 300"]);
});

test("a timerfd counts, is polled, disarmed and closed on the virtual clock", options, () => {
  assert.deepEqual(linesOf("timers"), [
    "first 1 300000",
    "missed 3 350000",
    "left 50",
    "epoll 1 50000",
    "disarmed 0 400000",
    "early 1 0",
    "absolute 1 60000",
    "closed 0 500000",
  ]);
});

const onX64 = process.arch === "x64" ? options : { skip: "system calls are caught only on x86-64" };

test("a program with Rust's calloop waits on the virtual clock, although it goes round the C library", onX64, () => {
  const program = compile("raw", [fixture("waits.c"), '-DRAW_MARK="/calloop-0.13.0"']);
  assert.equal(runHere(program, ["raw_calls"]).stdout, "/calloop-0.13.0\nepoll 1 3600000\nerror 1 0\ndlopen 1 0\n");
});

const CHILDREN = {
  "a thread waits for a child that sleeps": ["thread", "sleep 0.3"],
  "a thread waits for a child that computes": ["thread", "i=0; while [ $i -lt 100000 ]; do i=$((i+1)); done"],
  "the only thread polls a child's output": ["poll", "sleep 0.3; echo"],
};
for (const [title, args] of Object.entries(CHILDREN)) {
  test(`the clock does not leap while ${title}`, options, () => {
    assert.deepEqual(linesOf("outside", ...args), ["in time"]);
  });
}

test("the clock does not leap while a thread reads a named pipe", options, () => {
  const path = join(folder, "pipe");
  execFileSync("mkfifo", [path]);
  const writer = spawn("sh", ["-c", 'exec >"$0"; sleep 0.3; echo', path], { stdio: "ignore" });
  try {
    assert.deepEqual(linesOf("outside", "pipe", path), ["in time"]);
  } finally {
    writer.kill();
  }
});
