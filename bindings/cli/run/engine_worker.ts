/** Runs an engine in a worker thread: code that spins without calling anything can be stopped in no other way. */
import process from "node:process";
import { isMainThread, type MessagePort, parentPort, Worker, workerData } from "node:worker_threads";
import type { Violation } from "../../core/errors.ts";
import { type PackedRun, packRun, unpackRun } from "../../pacing/run.ts";
import { CallLog } from "../../platforms/matrix/call_log.ts";
import type { Finding } from "../../platforms/matrix/cell.ts";
import { ownId, placeVerdict } from "../../platforms/matrix/findings.ts";
import { type Job, type JobListeners, type JobResult, runJob } from "./engine_cell.ts";
import { loadProgram } from "./programs/load.ts";
import type { Program, ProgramFile } from "./programs/program.ts";
import { createLogMemory, RoutineCalls } from "./routine_calls.ts";

/** What the main thread hears of a job while it runs. */
export type WorkerListeners = Pick<JobListeners, "onOutput" | "onViolation">;

type Message =
  | { readonly type: "start" }
  | { readonly type: "stdout" | "stderr"; readonly bytes: Uint8Array }
  | { readonly type: "violation"; readonly violation: Violation; readonly isLast: boolean }
  | { readonly type: "finding"; readonly finding: Finding }
  | { readonly type: "event"; readonly text: string }
  | { readonly type: "process"; readonly id: number | undefined }
  | { readonly type: "result"; readonly result: Omit<JobResult, "pacing">; readonly pacing?: PackedRun };

const WATCH_INTERVAL_MS = 50;

/** One thread that runs an engine's jobs in turn. */
export class EngineWorker {
  readonly #file: ProgramFile;
  readonly #silenceMs: number;
  readonly #listeners: WorkerListeners;
  #logMemory = createLogMemory();
  #worker: Worker | undefined;
  #processId: number | undefined;

  /** An engine that makes no call of the core for `silenceMs` of real time is stopped. */
  constructor(file: ProgramFile, silenceMs: number, listeners: WorkerListeners) {
    this.#file = file;
    this.#silenceMs = silenceMs;
    this.#listeners = listeners;
  }

  /** Runs `job`. Rejects if the engine cannot be linked. */
  async run(job: Job): Promise<JobResult> {
    const workerData = { engine: this.#file, logMemory: this.#logMemory };
    const worker = this.#worker ??= new Worker(new URL(import.meta.url), { workerData });
    const log = new CallLog(this.#logMemory.buffer);
    const found: Finding[] = [];
    let watchdog: ReturnType<typeof setInterval> | undefined;
    try {
      return await new Promise<JobResult>((resolve, reject) => {
        worker.removeAllListeners("message").removeAllListeners("error").on("error", reject);
        worker.on("message", (message: Message) => {
          if (message.type === "start") watchdog = this.#watch(log, () => resolve(this.#describeSpin(log, found)));
          else if (message.type === "result") {
            resolve({ ...message.result, pacing: message.pacing && unpackRun(message.pacing) });
          } else if (message.type === "finding") found.push(message.finding);
          else if (message.type === "event") log.addEvent(message.text);
          else if (message.type === "process") this.#processId = message.id;
          else if (message.type === "violation") this.#listeners.onViolation(message.violation, message.isLast);
          else this.#listeners.onOutput(message.type, message.bytes);
        });
        worker.postMessage(job);
      });
    } finally {
      clearInterval(watchdog);
    }
  }

  /** Counts ticks and not the time, so that a machine that was suspended or busy does not stop a healthy engine. */
  #watch(log: CallLog, onStopped: () => void): ReturnType<typeof setInterval> {
    let seen = { callCount: 0, silentMs: 0 };
    return setInterval(() => {
      const { callCount } = log;
      seen = { callCount, silentMs: callCount === seen.callCount ? seen.silentMs + WATCH_INTERVAL_MS : 0 };
      if (seen.silentMs >= this.#silenceMs && this.#worker) this.close().then(onStopped);
    }, WATCH_INTERVAL_MS);
  }

  #describeSpin(log: CallLog, found: readonly Finding[]): JobResult {
    const message = `The program made no Vulkan call for ${this.#silenceMs / 1000} s of real time, and was stopped ` +
      "as spinning. Raise --spin-timeout-ms if it was working.";
    const finding = placeVerdict({ kind: "stopped", id: ownId("spin"), message }, log, log.latestNs);
    const observation = { frames: log.frameCount, findings: [...found, finding], warnings: [], notes: [] };
    return { observation: { ...observation, endedBy: finding.signature } };
  }

  /** Ends the thread. A later `run` starts another. */
  async close(): Promise<void> {
    const worker = this.#worker;
    this.#worker = undefined;
    this.#logMemory = createLogMemory();
    const ended = worker?.terminate();
    // A thread that is blocked on its child's pipe ends only once the child has.
    this.#killProcess();
    await ended;
  }

  #killProcess(): void {
    try {
      if (this.#processId) process.kill(this.#processId, "SIGKILL");
    } catch {
      // It has ended by itself.
    }
    this.#processId = undefined;
  }
}

function serve(port: MessagePort, file: ProgramFile, logMemory: WebAssembly.Memory): void {
  const routine = new RoutineCalls(logMemory);
  let program: Program | undefined;
  const send = (message: Message): void => port.postMessage(message);
  const listeners: JobListeners = {
    // A view would take all of the engine's memory with it.
    onOutput: (type, bytes) => send({ type, bytes: bytes.slice() }),
    onViolation: (violation, isLast) => send({ type: "violation", violation, isLast }),
    onFinding: (finding) => send({ type: "finding", finding }),
    onEvent: (text) => send({ type: "event", text }),
    onProcess: (id) => send({ type: "process", id }),
  };
  port.on("message", async (job: Job) => {
    program ??= await loadProgram(file);
    send({ type: "start" });
    const { pacing, ...result } = await runJob(program, job, routine, listeners);
    send({ type: "result", result, pacing: pacing && packRun(pacing) });
  });
}

// The worker loads this same file, so that the bundle needs no entry point for it.
if (!isMainThread && workerData?.engine) serve(parentPort!, workerData.engine, workerData.logMemory);
