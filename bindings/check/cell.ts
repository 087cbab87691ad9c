/** The results of a matrix. */
import type { Scenario } from "../scenarios/scenario.ts";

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
 * - `"stutter"`: frames arrive, but badly: the swapchain is rebuilt for each, or they wait in a growing queue.
 */
export type FailureKind = "violation" | "deadlock" | "crash" | "exit" | "leak" | "no-frame" | "stopped" | "stutter";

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
  /** The last lines that the program had printed, if any. A violation or a leak speaks for itself, and has none. */
  readonly output?: readonly string[];
}

/** One mistake of a program, as it first showed in a cell. */
export interface Finding extends CellFailure {
  /** What `allow` takes: the VUID, or `SWAPCHAIN-CORE-` and a name. */
  readonly id: string;
  /** Equal for findings that are the same mistake, in any cell. Its wording may change between versions. */
  readonly signature: string;
  /** How many times it happened in the cell. */
  readonly count: number;
  /** In a sweep or a random scenario: a short scenario that brings it about. */
  readonly replay?: Scenario;
}

/** One run of a program: on one platform, through one scenario. */
export interface Cell {
  /** The platform's name. */
  readonly platform: string;
  /** The scenario's name. */
  readonly scenario: string;
  /** How many frames the program presented. */
  readonly frames: number;
  /** The first of `findings`. Absent if the cell passed. */
  readonly failure?: CellFailure;
  /** Everything that fails the cell, each once, in the order in which it was found. */
  readonly findings: readonly Finding[];
  /** Advice about calls that are valid, each once. It fails nothing. */
  readonly warnings: readonly Finding[];
  /** What was excused or could not be judged, such as events that came after the program's end. */
  readonly notes: readonly string[];
  /** For a random scenario or a sweep that fails where `steady` does not: the fewest events that fail in that way. */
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
export interface Observation extends Pick<Cell, "frames" | "findings" | "warnings" | "notes"> {
  /** The signature of the finding that ended the run before the program did. */
  readonly endedBy?: string;
  /**
   * The program ended normally just after a setback, in its `turns`th try at a frame. That is this finding if it had
   * more frames to draw.
   */
  readonly suspicion?: { readonly finding: Finding; readonly turns: number };
  /** The program never presented, and this call had asked for something that the core lacks. */
  readonly unmetRequest?: string;
  /** What happened, in order, if that was asked for. */
  readonly trace?: readonly Moment[];
}

/** @ignore @internal A call, an event of the scenario, or a frame that reached the screen. */
export interface Moment {
  readonly type: "call" | "event" | "frame";
  /** The command, the event in words, or the frame's size. */
  readonly name: string;
  readonly startMs: number;
  readonly endMs: number;
  /** A call's `VkResult`. */
  readonly result: number;
}
