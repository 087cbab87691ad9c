// The pool is given runners that end only when the test says so.
import assert from "node:assert/strict";
import { test } from "node:test";
import { RunnerPool } from "../../bindings/check/matrix/runner_pool.ts";

const platform = { name: "any" };
const requestOf = (name) => ({ platform, events: [name] });
const settle = async () => {
  for (let turn = 0; turn < 50; turn++) await null;
};

function poolOf(runnerCount) {
  const running = new Map();
  const runners = Array.from({ length: runnerCount }, () => {
    let isBusy = false;
    return async ({ events: [name = "steady"] }) => {
      assert.ok(!isBusy && !running.has(name));
      isBusy = true;
      const error = await new Promise((resolve) => running.set(name, resolve));
      isBusy = false;
      if (error) throw error;
      return name;
    };
  });
  const end = (name, error) => {
    running.get(name)(error);
    running.delete(name);
    return settle();
  };
  return { pool: new RunnerPool(runners), end, running: () => [...running.keys()].join("") };
}

/** Reads the results of runs with one-letter names into `seen`, up to `last`. */
async function read(pool, names, seen, last) {
  for await (const name of pool.runEach([...names].map(requestOf))) {
    seen.push(name);
    if (name === last) break;
  }
}

test("a list of runs uses every runner that is free, and is read in order", async () => {
  const { pool, end, running } = poolOf(3);
  const seen = [];
  const other = pool.run(requestOf("x"));
  const reading = read(pool, "abcde", seen);
  await settle();
  assert.equal(running(), "xab");
  await end("b");
  await end("x");
  assert.deepEqual(seen, []);
  await end("a");
  assert.equal(running(), "cde");
  for (const name of "edc") await end(name);
  await reading;
  assert.equal(seen.join("") + await other, "abcdex");
});

test("one runner makes no run that is not read", async () => {
  const { pool, end, running } = poolOf(1);
  const reading = read(pool, "abc", [], "a");
  await settle();
  await end("a");
  await reading;
  assert.equal(running(), "");
});

test("a reader who stops waits for the runs under way, and hears nothing of their errors", async () => {
  const { pool, end, running } = poolOf(2);
  let hasEnded = false;
  const reading = read(pool, "abc", [], "a").then(() => hasEnded = true);
  await settle();
  await end("a");
  assert.deepEqual([running(), hasEnded], ["b", false]);
  await end("b", new Error("unread"));
  await reading;
});

test("a run waits for a runner, and the run without events is shared", async () => {
  const { pool, end, running } = poolOf(1);
  const runs = [requestOf("a"), { platform, events: [] }, { platform, events: [] }].map((one) => pool.run(one));
  assert.equal(running(), "a");
  await end("a");
  await end("steady");
  assert.deepEqual(await Promise.all(runs), ["a", "steady", "steady"]);
});
