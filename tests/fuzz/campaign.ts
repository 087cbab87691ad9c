// Episodes for each export: no trap, hang or stray write.
// FUZZ_EPISODES sets the episodes for each export (try 2000), and FUZZ_SEED the first seed.
import assert from "node:assert/strict";
import process from "node:process";
import { test } from "node:test";
import { TESTED } from "../support/tested_build.ts";
import { Episode } from "./episode.ts";

const FIRST_SEED = Number(process.env.FUZZ_SEED ?? 1);
export const ROUNDS = 16;
const EXPORTS = Object.keys(TESTED.signatures).sort();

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

export function fuzzEveryExport(episodeCount) {
  const episodes = Number(process.env.FUZZ_EPISODES ?? episodeCount);
  for (const command of EXPORTS) {
    test(`${command} survives any arguments`, () => {
      for (let seed = FIRST_SEED; seed < FIRST_SEED + episodes; seed++) {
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
}
