/** What unwinds an engine's stack when it cannot return. */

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
