/** Follows a program that asks Vulkan over and over for something, and neither draws, works nor handles events. */
import { ChildState, Slot } from "../call_log.ts";
import type { Command } from "../commands.ts";
import type { Witness } from "./witness.ts";

/** No wait for a frame or an upload takes so many polls: they are a fifth of a second at least. */
const LONG_POLLS = 4000;
const LEAST_STEP_NS = 1e6;
/** How long a program that an event has struck may go on without drawing or handling events. */
export const STRUCK_PATIENCE_NS = 30e9;
/** Any other may be loading. */
const PATIENCE_NS = 300e9;

const WORK = /^vk(QueueSubmit|QueueBind|Create|Allocate)/;

export class Polling {
  readonly #witness: Witness;
  #count = 0;
  #frame = 0;
  /** When the count got long. */
  #sinceNs = 0;

  constructor(witness: Witness) {
    this.#witness = witness;
  }

  /** Whether the answer is no longer about to come. */
  get isLong(): boolean {
    return this.#count > LONG_POLLS;
  }

  /** How far the clock is to move at each poll. A program that may be loading keeps its turns, and others wait 1 % longer. */
  get stepNs(): number {
    if (!this.isLong) return 0;
    const { isStruck, now } = this.#witness;
    return Math.max(LEAST_STEP_NS, isStruck ? Math.round((now() - this.#sinceNs) / 100) : 0);
  }

  /** Why the program must be stopped, if it must. */
  get reason(): string | undefined {
    if (!this.isLong) return undefined;
    const patienceNs = this.#witness.isStruck ? STRUCK_PATIENCE_NS : PATIENCE_NS;
    if (this.#witness.now() - this.#sinceNs < patienceNs) return undefined;
    return `The program polled for ${patienceNs / 1e9} s of virtual time without presenting a frame or handling ` +
      "events, and was stopped as spinning. Its last calls show what it waits for.";
  }

  restart(): void {
    this.#count = 0;
  }

  /** Notes a call that has returned. */
  noteCall({ name, role, isOfLibrary }: Command, result: number): void {
    const { log, now } = this.#witness;
    const hasHelp = log.numbers[Slot.ChildState] === ChildState.Waiting;
    // One that handles events is for `Silence` to judge, which leaves a loading program its turns.
    const mayBeLoading = isOfLibrary && !this.#witness.isStruck;
    if (log.frameCount !== this.#frame || hasHelp || mayBeLoading || (this.#count && !result && WORK.test(name))) {
      this.#frame = log.frameCount;
      return this.restart();
    }
    if (!isOfLibrary && (result || role !== "other")) this.#count++;
    if (isOfLibrary || this.#count === LONG_POLLS) this.#sinceNs = now();
  }
}
