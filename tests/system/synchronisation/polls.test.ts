// Events and queries follow the virtual clock, so that no poll hangs.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { runEngine } from "../../../bindings/embed/mod.ts";
import { buildWasm, needsClang } from "../../support/clang.ts";

test("polls end, timestamps span the GPU time, and a query that never ran is unavailable", needsClang(), () => {
  const bytes = readFileSync(buildWasm(["tests/system/synchronisation/polls.c"]));
  for (const way of ["event", "query", "wait"]) {
    const { stdout, violations } = runEngine(bytes, { args: [way], gpuMs: 7 });
    // A tick is a nanosecond. An unavailable result is left as it was, and makes the call VK_NOT_READY, which is 1.
    assert.deepEqual([stdout, violations], ["early 1\nticks 7000000\nocclusion 1: 1 1, 9 0\nreset 1\n", []]);
  }
});
