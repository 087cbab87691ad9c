/** Runs an engine once, under a supervisor. */
import type { CoreFunction } from "../../core/core.ts";
import { DEADLOCK, type Violation } from "../../core/errors.ts";
import { needsWholeDevice } from "../../core/whole_build.ts";
import type { PacingRun, RecordingOptions } from "../../pacing/run.ts";
import type { Observation, Testimony } from "../observation.ts";
import { ChildState, Slot } from "../call_log.ts";
import type { Ending } from "../../host/endings.ts";
import { isFault } from "../../scenarios/step.ts";
import { judge, judgeLeg } from "../judge/judge.ts";
import { Stop, type Supervision, Supervisor } from "../supervise/supervisor.ts";
import type { Journal } from "./journal.ts";
import { wordingFirst } from "./late_words.ts";
import { type PacingPiece, PacingWriter } from "./pacing_stream.ts";
import type { DebugRequest, LaunchSettings, Program } from "../../programs/program.ts";
import type { RoutineCalls } from "./routine_calls.ts";
import { stackTaker, wasmFramesOf } from "../../host/script_stack.ts";

/** One run, as plain data that can be sent to a worker. */
export interface Job {
  readonly link: LaunchSettings;
  readonly supervision: Omit<Supervision, "canSeeWindow" | "mayExpectRefusals" | "log" | "isOvertime" | "takeStack">;
  /** Given for the one run whose output and pacing the user sees. */
  readonly recording?: RecordingOptions;
  readonly debug?: Pick<DebugRequest, "allow">;
}

/** How a job went. */
export interface JobResult {
  readonly observation: Observation;
  /** Absent if the engine was stopped. */
  readonly ending?: Ending;
  /** The main thread adds this, from the pieces that it has been sent. */
  readonly pacing?: PacingRun;
  /** By VUID, how many of its mistakes no messenger took. */
  readonly unheardCounts?: ReadonlyMap<string, number>;
}

/** What is told while a job runs. */
export interface JobListeners {
  onOutput(stream: "stdout" | "stderr", bytes: Uint8Array): void;
  /** Hears the first few reports of each rule that no messenger took. `isLast` marks the last that it will. */
  onViolation(violation: Violation, isLast: boolean): void;
  onPacing(piece: PacingPiece): void;
  onDebuggable?(processId: number): void;
}

/** What a thread keeps from one job to the next. */
export interface ThreadTools {
  readonly routine: RoutineCalls;
  readonly journal: Journal;
  /** Whether the program has been seen to link, or look up, a command that could read a presentable image. */
  canReadPixels?: boolean;
}

/** A rule that is broken every frame would otherwise bury all the others. */
const MAX_TOLD_PER_RULE = 5;

const PIXEL_READER = /^vk(Cmd)?(CopyImage|BlitImage|ResolveImage)|^sc(ReadScreen|GetScreenInfo|GetImagePixels)/;

/**
 * Runs `job` to its end. Throws if the engine cannot be linked. Copying a software renderer's frames is most of its
 * run, so that is skipped where nobody can look at them; if the program turns out to be able to, it is run again.
 */
export async function runJob(
  program: Program,
  job: Job,
  tools: ThreadTools,
  listeners: JobListeners,
): Promise<JobResult> {
  const { result, hasSkippedUploads } = await runOnce(program, job, tools, listeners);
  return hasSkippedUploads && tools.canReadPixels ? runJob(program, job, tools, listeners) : result;
}

async function runOnce(
  program: Program,
  job: Job,
  tools: ThreadTools,
  listeners: JobListeners,
): Promise<{ result: JobResult; hasSkippedUploads: boolean }> {
  const { routine, journal } = tools;
  const { log } = routine;
  const { canSeeWindow } = program;
  let mayExpectRefusals = !job.supervision.policy.endsAtRefusal && program.mayExpectRefusals;
  const isOvertime = (): boolean => log.numbers[Slot.IsOvertime] > 0;
  const takeStack = program.takeStack ?? stackTaker(wasmFramesOf);
  const supervisor = new Supervisor({
    ...job.supervision,
    canSeeWindow,
    hasRealWindows: program.windowsFor?.(job.link) === "real",
    get mayExpectRefusals(): boolean | undefined {
      return mayExpectRefusals;
    },
    log,
    isOvertime,
    takeStack,
    measureHeap: program.measureHeap,
  });
  journal.clear();
  supervisor.listeners.onEvent = () => journal.setEvents(log.events);
  const toldCounts = new Map<string, number>();
  const onOutput = (stream: "stdout" | "stderr") => (bytes: Uint8Array): void => {
    log.output.write(bytes, log.frameCount);
    supervisor.player?.start.noteOutput(stream, bytes);
    if (job.recording) listeners.onOutput(stream, bytes);
  };
  const legEnds: Testimony[] = [];
  supervisor.listeners.onLegEnd = () => legEnds.push(judgeLeg(supervisor));
  let hasSkippedUploads = false;
  const pacing = job.recording && new PacingWriter(listeners.onPacing);
  let ending: Ending | undefined;
  try {
    ending = await program.run({
      ...job.link,
      hasFaults: [job.supervision.events, ...job.supervision.laterLegs ?? []].flat().some(isFault),
      ...job.debug && { batch: false, debug: { ...job.debug, attach: listeners.onDebuggable! } },
      user: supervisor,
      onStdout: onOutput("stdout"),
      onStderr: onOutput("stderr"),
      onViolation(violation): void {
        // A deadlock ends the run, and is told then, with its cause.
        if (!job.recording || violation.vuid === DEADLOCK) return;
        const count = (toldCounts.get(violation.vuid) ?? 0) + 1;
        toldCounts.set(violation.vuid, count);
        if (count <= MAX_TOLD_PER_RULE) listeners.onViolation(violation, count === MAX_TOLD_PER_RULE);
      },
      onReport: (violation, isHeard) => supervisor.noteViolation(violation, isHeard),
      onUsage({ cpuMs, isWaiting }): void {
        log.numbers[Slot.ChildCpuMs] = cpuMs;
        log.numbers[Slot.ChildState] = isWaiting ? ChildState.Waiting : ChildState.Running;
      },
      onTime: (nowNs) => void (log.numbers[Slot.ClockNs] = nowNs),
      intercept(name, call): CoreFunction {
        // Its imports do not show the commands that it looks up.
        mayExpectRefusals &&= !needsWholeDevice(name);
        tools.canReadPixels ||= PIXEL_READER.test(name);
        const seesAll = job.supervision.historyUntilFrame !== undefined;
        return seesAll ? supervisor.wrap(name, call) : routine.wrap(supervisor, name, call);
      },
      wrapImports: (imports) => pacing ? { ...imports, waited: pacing.waited } : imports,
      onLink({ windows: [window] }): void {
        pacing?.attach(window);
        // A run whose output is shown cannot be made twice.
        hasSkippedUploads = !job.recording && !tools.canReadPixels;
        window.core.configure({ skipsUploads: hasSkippedUploads });
        window.core.word = wordingFirst(MAX_TOLD_PER_RULE);
        routine.setClock(window.core.ownExports.scGetTime);
        supervisor.attach(window);
        supervisor.witness.findings.onNew = (finding) => journal.addFinding(finding);
      },
    });
  } catch (error) {
    if (!(error instanceof Stop)) throw error;
  }
  const observation = { ...supervisor.inspect(() => judge(supervisor, ending ?? {})), legEnds };
  supervisor.player.dropEvents();
  const { mishap, exitCode, leaks } = ending ?? {};
  // Draining uses the engine's allocator, which a crash may have left broken.
  pacing?.finish(!mishap);
  const result = {
    observation,
    ending: ending && { mishap, exitCode, leaks },
    unheardCounts: supervisor.witness.unheardCounts,
  };
  return { result, hasSkippedUploads };
}
