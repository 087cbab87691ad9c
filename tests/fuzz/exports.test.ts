// Every export of the core, called with noise and with mutations of its valid call: no trap, hang or stray write.
// FUZZ_EPISODES sets the episodes for each export (try 2000), and FUZZ_SEED the first seed.
import assert from "node:assert/strict";
import process from "node:process";
import { test } from "node:test";
import { Program } from "../support/vulkan.ts";
import { Episode } from "./episode.ts";

const EPISODES = Number(process.env.FUZZ_EPISODES ?? 4);
const FIRST_SEED = Number(process.env.FUZZ_SEED ?? 1);
const ROUNDS = 16;
const EXPORTS = Object.keys(new Program().core.exports).filter((name) => /^(vk|sc)[A-Z]/.test(name)).sort();

/** Keeps to `command` at first, while the program is ready for it, and then lets the others in. */
function play(episode, command) {
  const { random } = episode;
  for (let round = 0; round < ROUNDS; round++) {
    if (round % 4 === 3) episode.scramble(command);
    else episode.mutate(command);
    if (round < ROUNDS / 2) continue;
    episode.step();
    episode.mutate(random.pick(EXPORTS));
    episode.mutate(random.pick(EXPORTS));
  }
}

for (const command of EXPORTS) {
  test(`${command} survives any arguments`, () => {
    for (let seed = FIRST_SEED; seed < FIRST_SEED + EPISODES; seed++) {
      const episode = new Episode(seed * 1000 + EXPORTS.indexOf(command), seed % 2 ? command : undefined);
      try {
        play(episode, command);
        episode.program.backend.verify();
      } catch (error) {
        throw new Error(`With FUZZ_SEED=${seed}, in ${episode.lastCall}: ${error.message}`, { cause: error });
      }
      assert.ok(episode.counts.accepted + episode.counts.refused > episode.counts.skipped);
    }
  });
}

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
