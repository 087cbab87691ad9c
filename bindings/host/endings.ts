/** How a program ends, and what unwinds its stack when it cannot return. */

/** The engine called `exit`. */
export class EngineExit extends Error {
  override readonly name = "EngineExit";

  constructor(readonly exitCode: number) {
    super(`The engine exited with code ${exitCode}.`);
  }
}

/** The engine did something that it cannot go on from, other than a trap. */
export class EngineCrash extends Error {
  override readonly name = "EngineCrash";
}

/** How a program came to its end by itself. */
export interface Ending {
  /** The trap, the signal or the uncaught error, with its text; then a line for each function that was running. */
  readonly crash?: string;
  readonly exitCode?: number;
  /** Objects that it left, by type. */
  readonly leaks?: Readonly<Record<string, number>>;
}
