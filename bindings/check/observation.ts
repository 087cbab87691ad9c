/** What one run shows, before it is compared with others. */
import type { WindowSystem } from "../api/platform.ts";
import type { Format } from "../core/generated/unions.ts";
import type { Cell, Finding, Place, Remark } from "./cell.ts";

/** The format that a program took, and the platform's list, both in the sRGB colour space. */
export interface FormatChoice {
  readonly format: Format;
  readonly offered: readonly Format[];
}

/** What a run, or several together, shows of the program. */
export interface Testimony extends Pick<Cell, "frames" | "findings" | "warnings" | "remarks"> {
  /** The limit or the gap of ours at which the run ended. */
  readonly stop?: Finding;
  /** The window systems that the program made surfaces for. `"none"` is a headless one, or a portable library's. */
  readonly windowSystems?: readonly WindowSystem[];
  readonly formatChoice?: FormatChoice;
}

/** An end that is `finding` only if the program ends otherwise when nothing happens to it. */
export interface Suspicion {
  readonly finding: Finding;
  /** It ended normally just after a setback, in this try at a frame. It may have had no more frames to draw. */
  readonly turns?: number;
  /** It exited with this code when its window was closed. It may always do that. */
  readonly exitCode?: number;
}

/** Another place that bears on a finding, before its stack has names. */
export interface Clue {
  readonly role: string;
  readonly stack: readonly Place[];
  /** If an object was made there: how the message shows it, and what it is called without its handle. */
  readonly made?: { readonly shownAs: string; readonly name: string };
}

export interface Observation extends Testimony {
  /** By the key of their finding, in a run that kept a history. */
  readonly clues?: ReadonlyMap<string, readonly Clue[]>;
  readonly suspicion?: Suspicion;
  /** The command whose report of a lost surface made the program give up. */
  readonly gaveUpAt?: string;
  /** It ended of its own accord before it made a swapchain, as a program does that finds its GPU wanting. */
  readonly mayHaveDeclined?: boolean;
  /** It was found to have stopped drawing, after less time than a program that loads would get. */
  readonly wasHasty?: boolean;
  /** It drew again after a long silence. */
  readonly hasPaused?: boolean;
  /** How many frames had been presented when the test started. */
  readonly startFrame?: number;
  /** For each of the run's understudies whose own run would have been this one: the remarks that it would have had. */
  readonly understudyRemarks?: readonly (readonly Remark[] | undefined)[];
  /** Whether one of its windows was closed. */
  readonly wasClosed?: boolean;
  /** For a run through several scenarios: what it had shown by the end of each but the last. */
  readonly legEnds?: readonly Testimony[];
  /** What happened, in order, if that was asked for. */
  readonly trace?: readonly Moment[];
}

/** What a run has found, and what it suspects. */
export const findingsIn = ({ findings, suspicion }: Observation): Finding[] =>
  [...findings, suspicion?.finding ?? []].flat();

/** A call, a mistake in one, an event of the scenario, or a frame that reached the screen. */
export interface Moment {
  readonly type: "call" | "mistake" | "event" | "frame";
  /** The command, the event in words, or the frame's size. */
  readonly name: string;
  readonly startMs: number;
  readonly endMs: number;
  /** A call's `VkResult`. */
  readonly result: number;
  /** No time has passed since the last swapchain call began, and no call in between could have met the window. */
  readonly followsAtOnce?: boolean;
}
