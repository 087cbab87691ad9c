// Whose fault the end of a native program is.
import assert from "node:assert/strict";
import { test } from "node:test";
import { build, compile, compileText, fixture, needsNative, runHere } from "./programs.ts";

const options = needsNative();
const sanitized = (kind) =>
  compile(`shipped-${kind}`, [`-fsanitize=${kind}`, fixture("shipped.c"), "-lglfw", "-lvulkan"]);

const ENDS = {
  fall: ["accident", /SIGSEGV/, "in_fifth_frame"],
  reporter: ["accident", /SIGSEGV/, "in_fifth_frame"],
  "aborting-reporter": ["accident", /SIGSEGV/, "in_fifth_frame"],
  overflow: ["accident", /SIGSEGV/, "descend"],
  "free-twice": ["accident", /memory damaged[^]*double free/, "free_twice"],
  assert: ["giving-up", /SIGABRT/, "in_fifth_frame"],
  abort: ["giving-up", /SIGABRT/, "in_fifth_frame"],
  map: ["gap", /4 GiB/],
  "file-limit": ["gap", /ulimit -f/],
  second: ["gap", /one at a time/],
};
for (const [habit, [cause, summary, frame]] of Object.entries(ENDS)) {
  test(`"${habit}" ends as ${cause}`, options, () => {
    const { mishap } = runHere(build("shipped"), [habit]);
    assert.deepEqual([mishap?.cause, mishap?.frames[0]], [cause, frame]);
    assert.match(mishap.summary, summary);
  });
}

test("a sanitizer's report is an accident, with the program's own frames", options, () => {
  const { mishap } = runHere(sanitized("address"), ["free-twice"]);
  assert.deepEqual([mishap.cause, mishap.frames], ["accident", ["free_twice", "in_fifth_frame", "main"]]);
  assert.match(mishap.summary, /AddressSanitizer: double-free/);
});

test("so is one that the program goes on from", options, () => {
  const program = compileText(
    "overflow",
    "int main() { volatile int most = 2147483647; most++; }",
    "-fsanitize=undefined",
  );
  assert.match(runHere(program).mishap.summary, /signed integer overflow/);
});

test("LeakSanitizer finds nothing of ours", options, () => {
  const { exitCode, stderr } = runHere(sanitized("leak"), ["plain"]);
  assert.deepEqual([exitCode, stderr], [0, ""]);
});

test("a program that waits beside a spinning thread is known to wait, and its CPU time is told", options, () => {
  const usages = [];
  runHere(build("shipped"), ["spin"], { onUsage: (usage) => usages.push(usage) });
  assert.ok(usages.some(({ isWaiting }) => isWaiting));
  // The clock keeps pace with the spinning thread through a sleep of 400 ms.
  assert.ok(usages.at(-1).cpuMs > 300, JSON.stringify(usages.at(-1)));
});
