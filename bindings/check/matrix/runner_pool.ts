/** Shares some runners, each of which makes one run at a time. */
import type { Platform } from "../../api/platform.ts";
import type { ScenarioEvent } from "../../scenarios/scenario.ts";
import type { Observation } from "../observation.ts";

/** One run of a program. */
export interface RunRequest {
  readonly platform: Required<Platform>;
  readonly events: readonly ScenarioEvent[];
  /** It only serves to judge, sweep or shrink a cell, so nobody is to see its output. */
  readonly isTrial?: boolean;
  readonly laterLegs?: readonly (readonly ScenarioEvent[])[];
  readonly isBuiltIn?: boolean;
  readonly waitsForStart?: boolean;
  readonly isBrief?: boolean;
  readonly traces?: boolean;
  readonly historyUntilFrame?: number;
}

/** Runs the program once. */
export type Runner = (request: RunRequest) => Promise<Observation>;

export class RunnerPool {
  readonly #idle: Runner[];
  readonly #waiting: ((runner: Runner) => void)[] = [];
  readonly #steadyRuns = new Map<Required<Platform>, Promise<Observation>>();
  #isClosed = false;

  constructor(runners: readonly Runner[]) {
    this.#idle = [...runners];
  }

  /** Runs on the first runner that is free. A platform's whole run without events is made only once. */
  run(request: RunRequest): Promise<Observation> {
    const { platform, events } = request;
    if (events.length || request.laterLegs) return this.#runAnew(request);
    if (!this.#steadyRuns.has(platform)) this.#steadyRuns.set(platform, this.#runAnew(request));
    return this.#steadyRuns.get(platform)!;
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
