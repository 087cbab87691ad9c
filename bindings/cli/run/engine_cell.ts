/** Runs an engine once, under a supervisor. */
import type { Violation } from "../../core/errors.ts";
import { Recorder } from "../../pacing/recorder.ts";
import type { PacingRun, RecordingOptions } from "../../pacing/run.ts";
import type { CallLog } from "../../platforms/matrix/call_log.ts";
import type { Ending, Observation } from "../../platforms/matrix/cell.ts";
import { judge } from "../../platforms/matrix/judge.ts";
import { Stop, type Supervision, Supervisor } from "../../platforms/matrix/supervisor.ts";
import type { LaunchSettings, Program } from "./programs/program.ts";

/** One run, as plain data that can be sent to a worker. */
export interface Job {
  readonly link: LaunchSettings;
  readonly supervision: Omit<Supervision, "canSeeWindow" | "log">;
  /** Given for the one run whose output and pacing the user sees. */
  readonly recording?: RecordingOptions;
}

/** How a job went. */
export interface JobResult {
  readonly observation: Observation;
  /** Absent if the engine was stopped. */
  readonly ending?: Ending;
  readonly pacing?: PacingRun;
}

/** What is told while a job runs. */
export interface JobListeners {
  onOutput(stream: "stdout" | "stderr", bytes: Uint8Array): void;
  /** Hears reports that no messenger took. */
  onViolation(violation: Violation): void;
  onEvent(text: string): void;
  onProcess(id: number | undefined): void;
}

/** Runs `job` to its end. Throws if the engine cannot be linked. */
export async function runJob(program: Program, job: Job, log: CallLog, listeners: JobListeners): Promise<JobResult> {
  const { canSeeWindow } = program;
  const supervisor = new Supervisor({ ...job.supervision, canSeeWindow, log });
  supervisor.listeners.onEvent = listeners.onEvent;
  let recorder: Recorder | undefined;
  let ending: Ending | undefined;
  try {
    ending = await program.run({
      ...job.link,
      user: supervisor,
      onProcess: listeners.onProcess,
      onStdout: (bytes) => job.recording && listeners.onOutput("stdout", bytes),
      onStderr: (bytes) => job.recording && listeners.onOutput("stderr", bytes),
      onViolation: (violation) => job.recording && listeners.onViolation(violation),
      onReport: (violation) => supervisor.noteViolation(violation),
      intercept: (name, call) => supervisor.wrap(name, call),
      onLink({ windows: [window] }): void {
        recorder = job.recording && new Recorder(window, job.recording);
        supervisor.attach(window);
      },
    });
  } catch (error) {
    if (!(error instanceof Stop)) throw error;
  }
  const observation = judge(supervisor, ending ?? {});
  supervisor.dropEvents();
  const { crash, exitCode, leaks } = ending ?? {};
  // Draining uses the engine's allocator, which a crash may have left broken.
  if (crash === undefined) recorder?.drain();
  return { observation, ending: ending && { crash, exitCode, leaks }, pacing: recorder?.finish() };
}
