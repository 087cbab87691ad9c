/** The results of a matrix. */
import type { Scenario } from "../scenarios/scenario.ts";
import type { Place } from "../host/places.ts";

export type { Place };

/**
 * Why a cell failed.
 *
 * - `"violation"`: a call broke a rule, whether or not the program heard of it.
 * - `"deadlock"`: a wait that nothing could end.
 * - `"crash"`: a trap, or an uncaught error.
 * - `"exit"`: a non-zero exit code with no lost device or failed allocation to explain it.
 * - `"leak"`: objects were left at the end.
 * - `"no-frame"`: no frame of the window's size reached the screen again.
 * - `"stopped"`: the run met a limit or a gap of the tool. That is no finding, and makes the cell inconclusive.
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

/** A place that bears on a finding. */
export interface RelatedPlace {
  /** What happened there, such as "the fence was submitted". */
  readonly role: string;
  /** Where that was. */
  readonly site: Place;
}

/** One mistake of a program, as it first showed in a cell. */
export interface Finding extends CellFailure {
  /** What `allow` takes: the VUID, or `SWAPCHAIN-CORE-` and a name. */
  readonly id: string;
  /** Equal for findings that are the same mistake, in any cell. Its wording may change between versions. */
  readonly signature: string;
  /** What tells it from others of its id, apart from its place, in words that outlast a rebuild: often the command. */
  readonly subject?: string;
  /** One line for a list, where the first sentence of `message` would not do. */
  readonly title?: string;
  /** The rule in the specification, if it has one. */
  readonly url?: string;
  /** The program's own call at which it showed. */
  readonly site?: Place;
  /** The calls that were under way, innermost first. */
  readonly stack?: readonly Place[];
  /** The other places that matter. */
  readonly related?: readonly RelatedPlace[];
  /** How many times it happened in the cell. */
  readonly count: number;
  /** True if the run ended there, so that the rest of it was not judged. */
  readonly endsRun?: boolean;
  /** In a sweep or a random scenario: a short scenario that brings it about. */
  readonly replay?: Scenario;
}

/**
 * What a run says of a program.
 *
 * - `"passed"`: the events happened, and the program drew through them.
 * - `"failed"`: the program did wrong.
 * - `"inconclusive"`: nothing can be said, because it never drew or met a limit of the tool.
 * - `"not-applicable"`: the events cannot happen to this program.
 */
export type Outcome = "passed" | "failed" | "inconclusive" | "not-applicable";

/** Something to know about a run, which is no mistake of the program. */
export interface Remark {
  /** `SWAPCHAIN-CORE-` and a name. */
  readonly id: string;
  /** What happened, in words. */
  readonly message: string;
  /** The outcome that it gives a cell with no finding. Inconclusive goes first. */
  readonly effect?: "inconclusive" | "not-applicable";
}

/** One run of a program: on one platform, through one scenario. */
export interface Cell {
  /** The platform's name. */
  readonly platform: string;
  /** The scenario's name. */
  readonly scenario: string;
  /** What the run says of the program. */
  readonly outcome: Outcome;
  /** How many frames the program presented. */
  readonly frames: number;
  /** The first of `findings`, or else the limit at which the run was stopped. Absent if the cell passed. */
  readonly failure?: CellFailure;
  /** Everything that fails the cell, each once, in the order in which it was found. */
  readonly findings: readonly Finding[];
  /** Advice about calls that are valid, each once. It fails nothing. */
  readonly warnings: readonly Finding[];
  /** What was excused or could not be judged, such as events that came after the program's end. */
  readonly notes: readonly string[];
  /** The same as `notes`, each with its id and its effect on the outcome. */
  readonly remarks: readonly Remark[];
  /** The findings that `allow` or a baseline kept from failing the cell, if any. */
  readonly accepted?: readonly Finding[];
  /** What showed only on platforms that the program has no code for, if anything. */
  readonly conditional?: readonly Finding[];
  /** For a random scenario or a sweep that fails where `steady` does not: the fewest events that fail in that way. */
  readonly replay?: Scenario;
}

/** Every combination of some platforms and scenarios. */
export interface Matrix {
  /** Whether every cell was run, and passed or was not applicable. */
  readonly ok: boolean;
  /** The platforms' names. */
  readonly platforms: readonly string[];
  /** The scenarios' names. */
  readonly scenarios: readonly string[];
  /** Each platform's cells in turn. Those that were not run are left out. */
  readonly cells: readonly Cell[];
  /** For a Linux program: whether its windows were on a real window server, or with the stand-ins of its libraries. */
  readonly windows?: "real" | "stand-in";
  /** Why some cells were not run: three in a row had to be stopped, one failed under `--fail-fast`, or a signal came. */
  readonly cutShort?: "stopped" | "failed" | "interrupted";
}
