// A seeded source of choices.
import { GOLDEN_STEP, scramble } from "../../bindings/core/scramble.ts";

export class Random {
  #state;

  constructor(seed) {
    this.#state = scramble(seed);
  }

  word() {
    this.#state = this.#state + GOLDEN_STEP | 0;
    return scramble(this.#state) >>> 0;
  }

  below(limit) {
    return this.word() % limit;
  }

  oneIn(count) {
    return this.below(count) === 0;
  }

  pick(choices) {
    return choices[this.below(choices.length)];
  }
}
