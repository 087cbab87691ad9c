/** The system's random bytes, which are the same in every run with the same seed. */
import { GOLDEN_STEP, scramble } from "../core/scramble.ts";

/** Returns a function that fills an array with the next bytes. */
export function randomFiller(seed: number): (bytes: Uint8Array) => Uint8Array {
  let state = seed;
  return (bytes) => {
    for (let index = 0; index < bytes.length; index++) {
      state = state + GOLDEN_STEP | 0;
      bytes[index] = scramble(state);
    }
    return bytes;
  };
}
