/** How a program ends, and what unwinds its stack when it cannot return. */
import type { Place } from "./places.ts";

/**
 * Why a program could not go on.
 *
 * - `"accident"`: no program means that, such as a stray pointer, a corrupt heap or a sanitizer's report.
 * - `"giving-up"`: an abort, a failed assertion, a panic, or an exception that nothing caught.
 * - `"gap"`: the fault is ours, such as a function that is not served or a limit of the tool.
 */
export type MishapCause = "accident" | "giving-up" | "gap";

/** An end other than an exit. */
export interface Mishap {
  readonly cause: MishapCause;
  /** What happened, in words. For a gap it says what to do as well. */
  readonly summary: string;
  /** The functions that were running, innermost first. */
  readonly frames: readonly string[];
  /** Their addresses. */
  readonly stack?: readonly Place[];
}

/** How a program came to its end by itself. One that was stopped has neither `exitCode` nor `mishap`. */
export interface Ending {
  readonly exitCode?: number;
  readonly mishap?: Mishap;
  /** Objects that it left, by type. */
  readonly leaks?: Readonly<Record<string, number>>;
}

/** The summary, and a line for each frame. */
export const describeMishap = ({ summary, frames }: Mishap): string => [summary, ...frames].join("\n  in ");
/** `text` less the lines that `describeMishap` has for frames. */
export const withoutFrames = (text: string): string => text.replace(/\n {2}in .*/g, "");

/** The engine called `exit`. */
export class EngineExit extends Error {
  override readonly name = "EngineExit";

  constructor(readonly exitCode: number) {
    super(`The program exited with code ${exitCode}.`);
  }
}

/** The engine did something that it cannot go on from, other than a trap. */
export class EngineCrash extends Error {
  override readonly name = "EngineCrash";

  /** Without `frames`, they are the WebAssembly functions on this error's own stack. */
  constructor(
    summary: string,
    readonly reason: MishapCause = "accident",
    readonly frames?: readonly string[],
    readonly places?: readonly Place[],
  ) {
    super(summary);
  }
}
