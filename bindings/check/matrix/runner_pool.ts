/** Shares some runners, each of which makes one run at a time. */
import type { Platform } from "../../api/platform.ts";
import type { Observation } from "../observation.ts";
import type { PlaySettings } from "../supervise/player.ts";

/** What happens in a run. */
export interface RunPlan extends Omit<PlaySettings, "startAt"> {
  readonly isBrief?: boolean;
  readonly isPatient?: boolean;
  readonly traces?: boolean;
}

/** One run of a program. */
export interface RunRequest extends RunPlan {
  readonly platform: Required<Platform>;
  /** It only serves to judge, sweep or shrink a cell, so nobody is to see its output. */
  readonly isTrial?: boolean;
  readonly understudies?: readonly RunPlan[];
  readonly historyUntilFrame?: number;
}

/** Runs the program once. */
export type Runner = (request: RunRequest) => Promise<Observation>;

/** Equal for runs that cannot differ on one platform. */
const keyOf = ({ events, laterLegs = [], isBuiltIn, waitsForStart, isBrief, isPatient, traces }: RunPlan): string =>
  events.length || laterLegs.length
    ? JSON.stringify([events, laterLegs, !isBuiltIn, !waitsForStart, !isBrief, !isPatient, !traces])
    : "";

export class RunnerPool {
  /** How many runs it can make at a time. */
  readonly size: number;
  readonly #idle: Runner[];
  readonly #waiting: ((runner: Runner) => void)[] = [];
  readonly #runs = new Map<Required<Platform>, Map<string, Promise<Observation>>>();
  #isClosed = false;

  constructor(runners: readonly Runner[]) {
    this.size = runners.length;
    this.#idle = [...runners].reverse();
  }

  #runsOn(platform: Required<Platform>): Map<string, Promise<Observation>> {
    if (!this.#runs.has(platform)) this.#runs.set(platform, new Map());
    return this.#runs.get(platform)!;
  }

  /** Whether the run has been started already. */
  has(request: RunRequest): boolean {
    return this.#runsOn(request.platform).has(keyOf(request));
  }

  /** Takes `observation` as what the run shows, so that it is not made. */
  remember(request: RunRequest, observation: Observation | Promise<Observation>): void {
    this.#runsOn(request.platform).set(keyOf(request), Promise.resolve(observation));
  }

  /** Runs on the first runner that is free. No run is made twice. */
  run(request: RunRequest): Promise<Observation> {
    if (!this.has(request)) this.remember(request, this.#runAnew(request));
    return this.#runsOn(request.platform).get(keyOf(request))!;
  }

  /** No further run starts: whoever asks for one waits for ever. */
  close(): void {
    this.#isClosed = true;
  }

  /** The results of `requests` in order. Runners that have nothing else to do work ahead of the reader. */
  async *runEach(requests: readonly RunRequest[]): AsyncGenerator<Observation> {
    const started: Promise<Observation>[] = [];
    try {
      for (let at = 0; at < requests.length; at++) {
        while (started.length === at || (this.#idle.length && started.length < requests.length)) {
          const run = this.run(requests[started.length]);
          // Its error is thrown when its turn comes, if that does.
          run.catch(() => {});
          started.push(run);
        }
        yield await started[at];
      }
    } finally {
      await Promise.allSettled(started);
    }
  }

  async #runAnew(request: RunRequest): Promise<Observation> {
    const runner = this.#idle.pop() ?? await new Promise<Runner>((resolve) => this.#waiting.push(resolve));
    if (this.#isClosed) return new Promise(() => {});
    try {
      return await runner(request);
    } finally {
      if (this.#waiting.length) this.#waiting.shift()!(runner);
      else this.#idle.push(runner);
    }
  }
}
