// A reader who is slow to take a program's output holds the program up, and that is all.
import assert from "node:assert/strict";
import { test } from "node:test";
import { build, needsNative, runHere } from "./programs.ts";

test("a thread that waits for the reader is in no deadlock", needsNative(), () => {
  let size = 0;
  const { exitCode, mishap } = runHere(build("cases"), ["printing_thread"], {
    onStdout(bytes) {
      // Longer than the second for which all threads may be blocked.
      if (!size) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2000);
      size += bytes.length;
    },
  });
  assert.deepEqual([exitCode, mishap, size], [0, undefined, 4 << 20]);
});
