/** The results of a matrix. */
import type { Scenario } from "../scenario/scenario.ts";

/**
 * Why a cell failed.
 *
 * - `"violation"`: a call broke a rule, whether or not the program heard of it.
 * - `"deadlock"`: a wait that nothing could end.
 * - `"crash"`: a trap, or an uncaught error.
 * - `"exit"`: a non-zero exit code with no lost device or failed allocation to explain it.
 * - `"leak"`: objects were left at the end.
 * - `"no-frame"`: no frame of the window's size reached the screen again.
 * - `"stopped"`: the program was spinning or did not end.
 */
export type FailureKind = "violation" | "deadlock" | "crash" | "exit" | "leak" | "no-frame" | "stopped";

/** What went wrong in a cell, when, and after what. */
export interface CellFailure {
  /** Which kind of failure it is. */
  readonly kind: FailureKind;
  /** What happened, in words. */
  readonly message: string;
  /** The rule, for a violation or a deadlock. */
  readonly vuid?: string;
  /** The virtual time. */
  readonly timeMs: number;
  /** How many frames had been presented. */
  readonly frame: number;
  /** The last events of the scenario before it, oldest first. */
  readonly events: readonly string[];
  /** The last calls before it, oldest first, with their times and results. */
  readonly calls: readonly string[];
}

/** One run of a program: on one platform, through one scenario. */
export interface Cell {
  /** The platform's name. */
  readonly platform: string;
  /** The scenario's name. */
  readonly scenario: string;
  /** How many frames the program presented. */
  readonly frames: number;
  /** Absent if the cell passed. */
  readonly failure?: CellFailure;
  /** What was excused or could not be judged, such as events that came after the program's end. */
  readonly notes: readonly string[];
  /** For a random scenario that failed: its seed, and the fewest of its events that fail in the same way. */
  readonly replay?: Scenario;
}

/** Every combination of some platforms and scenarios. */
export interface Matrix {
  /** Whether every cell passed. */
  readonly ok: boolean;
  /** The platforms' names. */
  readonly platforms: readonly string[];
  /** The scenarios' names. */
  readonly scenarios: readonly string[];
  /** Each platform's cells in turn. After three in a row were stopped, the rest are not run and are left out. */
  readonly cells: readonly Cell[];
}

/** @ignore @internal What one run shows, before it is compared with others. */
export interface Observation extends Pick<Cell, "frames" | "failure" | "notes"> {
  /** The program ended normally just after an error. That is this failure if it had more frames to draw. */
  readonly suspicion?: CellFailure;
  /** The program never presented, and this call had asked for something that the core lacks. */
  readonly unmetRequest?: string;
}

/** @ignore @internal How a program came to its end by itself. */
export interface Ending {
  /** The trap, the signal or the uncaught error, with its text; then a line for each function that was running. */
  readonly crash?: string;
  readonly exitCode?: number;
  /** Objects that it left, by type. */
  readonly leaks?: Readonly<Record<string, number>>;
}
