/**
 * Follows other scenarios through a run without events. As long as none of a scenario's steps could have happened, its
 * own run would have been this very run, so it need not be made.
 */
import { awaitedCommand } from "../commands.ts";
import type { CloseRequest } from "./close_request.ts";
import { Player, type PlaySettings } from "./player.ts";
import type { Witness } from "./witness.ts";

export class Understudies {
  /** One for each scenario, in order. */
  readonly #all: readonly Player[];
  /** Those whose run would not have differed so far. */
  readonly #alike: Set<Player>;
  /** Those of them that have steps left. */
  readonly waiting: Set<Player>;

  constructor(
    witness: Witness,
    lead: Player,
    scenarios: readonly PlaySettings[],
    private readonly close: CloseRequest,
  ) {
    this.#all = scenarios.map((settings) => {
      const player: Player = new Player(witness, settings, () => this.#dismiss(player), lead);
      return player;
    });
    // Recording commands are seen only in a run that waits for one.
    const isSeen = (_: Player, at: number): boolean =>
      !scenarios[at].events.some((event) => awaitedCommand(event).startsWith("vkCmd"));
    this.#alike = new Set(this.#all.filter(isSeen));
    this.waiting = new Set(this.#alike);
  }

  #dismiss(player: Player): void {
    this.#alike.delete(player);
    this.waiting.delete(player);
  }

  /** A step that waits for a time sets an alarm, and one that waits for frames holds up the close. */
  #hasEffect({ next, dueNs }: Player): boolean {
    return dueNs !== Infinity || (!!next && !next.beforeCall && this.close.madeAtFrame !== undefined);
  }

  /** Call it wherever the run's own player plays what is due. `command` is the one that is about to be called. */
  follow(command?: string): void {
    for (const player of this.waiting) {
      if (this.#hasEffect(player)) this.#dismiss(player);
      if (command) player.countCall(command);
      player.playDue();
      if (this.#hasEffect(player)) this.#dismiss(player);
      if (!player.next) this.waiting.delete(player);
    }
  }

  /** For each scenario, its player as the run leaves it, unless its run would have differed. */
  get survivors(): (Player | undefined)[] {
    return this.#all.map((one) => this.#alike.has(one) && !this.#hasEffect(one) ? one : undefined);
  }
}
