/** The side of an `EngineWorker` that runs in its thread. */
import type { MessagePort } from "node:worker_threads";
import type { Violation } from "../../core/errors.ts";
import { type Job, type JobListeners, type JobResult, runJob } from "../../check/program/engine_cell.ts";
import { Journal } from "../../check/program/journal.ts";
import type { PacingPiece } from "../../check/program/pacing_stream.ts";
import { loadProgram } from "../../programs/load.ts";
import type { Program, ProgramFile } from "../../programs/program.ts";
import { RoutineCalls } from "../../check/program/routine_calls.ts";

/** What a thread tells the main one. */
export type Message =
  | { readonly type: "loaded" }
  | { readonly type: "stdout" | "stderr"; readonly bytes: Uint8Array }
  | { readonly type: "violation"; readonly violation: Violation; readonly isLast: boolean }
  | { readonly type: "pacing"; readonly piece: PacingPiece }
  | { readonly type: "result"; readonly result: JobResult };

/** A thread's first message. */
export interface ThreadData {
  readonly engine: ProgramFile;
  readonly logMemory: WebAssembly.Memory;
  readonly journalBuffer: SharedArrayBuffer;
}

/** Runs each job that comes through `port`. */
export function serve(port: MessagePort, { engine, logMemory, journalBuffer }: ThreadData): void {
  const tools = { routine: new RoutineCalls(logMemory), journal: new Journal(journalBuffer) };
  let program: Program | undefined;
  const send = (message: Message): void => port.postMessage(message);
  const listeners: JobListeners = {
    // A view would take all of the engine's memory with it.
    onOutput: (type, bytes) => send({ type, bytes: bytes.slice() }),
    onViolation: (violation, isLast) => send({ type: "violation", violation, isLast }),
    onPacing: (piece) => send({ type: "pacing", piece }),
  };
  port.on("message", async (job: Job) => {
    if (!program) {
      program = await loadProgram(engine);
      send({ type: "loaded" });
    }
    send({ type: "result", result: await runJob(program, job, tools, listeners) });
  });
}
