/** The side of an `EngineWorker` that runs in its thread. */
import type { MessagePort } from "node:worker_threads";
import type { Violation } from "../../core/errors.ts";
import { type Job, type JobListeners, type JobResult, runJob } from "../../check/program/engine_cell.ts";
import { Journal } from "../../check/program/journal.ts";
import type { PacingPiece } from "../../check/program/pacing_stream.ts";
import { loadProgram } from "../../programs/load.ts";
import type { Program, ProgramFile, WindowsChoice } from "../../programs/program.ts";
import { RoutineCalls } from "../../check/program/routine_calls.ts";
import { findCpuTimeFile, MAX_UNWRITTEN_BYTES, weightOf } from "./watchdog.ts";
import { TRACE_FRAMES } from "../../host/script_stack.ts";

/** What a thread tells the main one. */
export type Message =
  | { readonly type: "loaded"; readonly cpuTimeFile?: string; readonly windows?: WindowsChoice }
  | { readonly type: "stdout" | "stderr"; readonly bytes: Uint8Array }
  | { readonly type: "violation"; readonly violation: Violation; readonly isLast: boolean }
  | { readonly type: "pacing"; readonly piece: PacingPiece }
  | { readonly type: "debuggable"; readonly processId: number }
  | { readonly type: "result"; readonly result: JobResult };

/** A thread's first message. */
export interface ThreadData {
  readonly engine: ProgramFile;
  readonly logMemory: WebAssembly.Memory;
  readonly journalBuffer: SharedArrayBuffer;
  /** How much of the program's output has been sent to the main thread, and not yet written by it. */
  readonly unwrittenBytes: Int32Array;
}

/** Runs each job that comes through `port`. */
export function serve(port: MessagePort, { engine, logMemory, journalBuffer, unwrittenBytes }: ThreadData): void {
  const tools = { routine: new RoutineCalls(logMemory), journal: new Journal(journalBuffer) };
  // A trap's stack would else end after ten frames.
  Error.stackTraceLimit = TRACE_FRAMES;
  let program: Program | undefined;
  const send = (message: Message): void => port.postMessage(message);
  const listeners: JobListeners = {
    onOutput(type, bytes): void {
      Atomics.add(unwrittenBytes, 0, weightOf(bytes));
      // A view would take all of the engine's memory with it.
      send({ type, bytes: bytes.slice() });
      for (let count; (count = Atomics.load(unwrittenBytes, 0)) > MAX_UNWRITTEN_BYTES;) {
        Atomics.wait(unwrittenBytes, 0, count);
      }
    },
    onViolation: (violation, isLast) => send({ type: "violation", violation, isLast }),
    onPacing: (piece) => send({ type: "pacing", piece }),
    onDebuggable: (processId) => send({ type: "debuggable", processId }),
  };
  port.on("message", async (job: Job) => {
    if (!program) {
      program = await loadProgram(engine);
      const windows = program.windowsFor?.(job.link);
      if (!windows && job.link.windows === "real") throw new Error("--windows real is only for Linux programs.");
      if (!windows && job.debug) throw new Error("--debug is only for Linux programs.");
      send({ type: "loaded", cpuTimeFile: findCpuTimeFile(), windows });
    }
    send({ type: "result", result: await runJob(program, job, tools, listeners) });
  });
}
