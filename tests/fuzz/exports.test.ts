// Every export of the core, called with noise and with mutations of its valid call.
import assert from "node:assert/strict";
import { test } from "node:test";
import { fuzzEveryExport, ROUNDS } from "./campaign.ts";
import { Episode } from "./episode.ts";

fuzzEveryExport(4);

test("the fuzzer notices a write past an output, past a block, and to a freed block", () => {
  const command = "vkEnumerateInstanceVersion";
  const sabotaged = (findTarget) => () => {
    const episode = new Episode(1);
    const { core, backend } = episode.program;
    core.intercept((name, call) => (...args) => {
      const result = call(...args);
      if (name === command && result === 0) core.memory.bytes[findTarget(args[0], backend)] ^= 1;
      return result;
    });
    for (let round = 0; round < ROUNDS; round++) episode.mutate(command);
    backend.verify();
  };
  const pastNewBlock = (_, backend) => backend.allocate(8) + 8;
  const inFreedBlock = (_, backend) => {
    const block = backend.allocate(8);
    backend.free(block, 8);
    return block;
  };
  assert.throws(sabotaged((output) => output + 4), /It wrote to/);
  assert.throws(sabotaged(pastNewBlock), /past a block/);
  assert.throws(sabotaged(inFreedBlock), /freed block/);
});
