/** Decides when each of a scenario's events is due, and breaks those that last into instants. */
import type { Extent } from "../api/geometry.ts";
import { NS_PER_MS } from "../api/time.ts";
import { ENTRY_POINTS } from "../core/generated/whole_device/commands.ts";
import { formatOf } from "./actions/table.ts";
import type { ScenarioEvent } from "./scenario.ts";
import type { Step } from "./step.ts";

function* allSteps(
  events: readonly ScenarioEvent[],
  windowExtent: (window?: number) => Extent,
): Generator<Step, undefined> {
  for (const event of events) {
    yield* formatOf(event).split?.(event, () => windowExtent(event.window)) ?? [event as Step];
  }
}

/** A scenario in progress. */
export class Timeline {
  /** The step that happens next, if any is left. */
  next: Step | undefined;
  readonly #events: ScenarioEvent[];
  readonly #steps: Generator<Step, undefined>;
  #previous = { timeNs: 0, frame: 0 };
  #callCount = 0;
  #triedFrames = 0;

  constructor(events: readonly ScenarioEvent[], windowExtent: (window?: number) => Extent) {
    this.#steps = allSteps(this.#events = [...events], windowExtent);
    this.next = this.#steps.next().value;
  }

  /** When the next step is due, or Infinity if time alone does not bring it. */
  get dueNs(): number {
    const { atMs, afterMs } = this.next ?? {};
    if (afterMs !== undefined) return this.#previous.timeNs + Math.round(afterMs * NS_PER_MS);
    return atMs === undefined ? Infinity : Math.round(atMs * NS_PER_MS);
  }

  /** Lets `events` follow the others. Call it while a step is being applied. */
  add(events: readonly ScenarioEvent[]): void {
    this.#events.push(...events);
  }

  /** Drops the steps that are left. */
  end(): void {
    this.next = this.#steps.return(undefined).value;
  }

  /** Notes that the program is about to call `command`. */
  countCall(command: string): void {
    const awaited = this.next?.beforeCall;
    // An alias, such as the EXT name of a command that is now KHR, reaches the same export.
    if (awaited && ENTRY_POINTS[awaited][0] === command) this.#callCount++;
  }

  /** Notes that the program has finished with a frame, whether or not it could present it. */
  countTriedFrame(): void {
    this.#triedFrames++;
  }

  #isDue(
    { atMs, afterMs, atFrame, afterFrames, beforeCall, occurrence, maxDelayFrames = Infinity }: Step,
    timeNs: number,
    frame: number,
  ): boolean {
    if ((atMs ?? afterMs) !== undefined) return timeNs >= this.dueNs || this.#triedFrames >= maxDelayFrames;
    if (beforeCall) return this.#callCount >= (occurrence ?? 1);
    return frame >= (atFrame ?? this.#previous.frame + (afterFrames ?? 0));
  }

  /** Calls `apply` with each step that is due, now that `frame` frames have been presented. */
  applyDue(timeNs: number, frame: number, apply: (step: Step) => void): void {
    while (this.next && this.#isDue(this.next, timeNs, frame)) {
      apply(this.next);
      this.#previous = { timeNs, frame };
      this.#callCount = this.#triedFrames = 0;
      this.next = this.#steps.next().value;
    }
  }
}
