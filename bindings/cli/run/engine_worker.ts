/** Runs an engine in a worker thread: code that spins without calling anything can be stopped in no other way. */
import process from "node:process";
import { isMainThread, type MessagePort, parentPort, Worker, workerData } from "node:worker_threads";
import { toMs } from "../../api/time.ts";
import type { Violation } from "../../core/errors.ts";
import { CALL_LOG_BYTES, CallLog } from "../../platforms/matrix/call_log.ts";
import { type Job, type JobListeners, type JobResult, runJob } from "./engine_cell.ts";
import { loadProgram } from "./programs/load.ts";
import type { Program, ProgramFile } from "./programs/program.ts";

type Message =
  | { readonly type: "start" }
  | { readonly type: "stdout" | "stderr"; readonly bytes: Uint8Array }
  | { readonly type: "violation"; readonly violation: Violation }
  | { readonly type: "event"; readonly text: string }
  | { readonly type: "process"; readonly id: number | undefined }
  | { readonly type: "result"; readonly result: JobResult };

const WATCH_INTERVAL_MS = 50;

/** One thread that runs an engine's jobs in turn. */
export class EngineWorker {
  readonly #file: ProgramFile;
  readonly #silenceMs: number;
  readonly #listeners: Omit<JobListeners, "onEvent" | "onProcess">;
  #worker: Worker | undefined;
  #processId: number | undefined;

  /** An engine that makes no call of the core for `silenceMs` of real time is stopped. */
  constructor(file: ProgramFile, silenceMs: number, listeners: Omit<JobListeners, "onEvent" | "onProcess">) {
    this.#file = file;
    this.#silenceMs = silenceMs;
    this.#listeners = listeners;
  }

  /** Runs `job`. Rejects if the engine cannot be linked. */
  async run(job: Job): Promise<JobResult> {
    const worker = this.#worker ??= new Worker(new URL(import.meta.url), { workerData: { engine: this.#file } });
    const buffer = new SharedArrayBuffer(CALL_LOG_BYTES);
    const log = new CallLog(buffer);
    let watchdog: ReturnType<typeof setInterval> | undefined;
    try {
      return await new Promise<JobResult>((resolve, reject) => {
        worker.removeAllListeners("message").removeAllListeners("error").on("error", reject);
        worker.on("message", (message: Message) => {
          if (message.type === "start") watchdog = this.#watch(log, resolve);
          else if (message.type === "result") resolve(message.result);
          else if (message.type === "event") log.addEvent(message.text);
          else if (message.type === "process") this.#processId = message.id;
          else if (message.type === "violation") this.#listeners.onViolation(message.violation);
          else this.#listeners.onOutput(message.type, message.bytes);
        });
        worker.postMessage({ job, buffer });
      });
    } finally {
      clearInterval(watchdog);
    }
  }

  /** Counts ticks and not the time, so that a machine that was suspended or busy does not stop a healthy engine. */
  #watch(log: CallLog, resolve: (result: JobResult) => void): ReturnType<typeof setInterval> {
    let seen = { callCount: 0, silentMs: 0 };
    return setInterval(() => {
      const { callCount } = log;
      seen = { callCount, silentMs: callCount === seen.callCount ? seen.silentMs + WATCH_INTERVAL_MS : 0 };
      if (seen.silentMs >= this.#silenceMs && this.#worker) this.close().then(() => resolve(this.#describeSpin(log)));
    }, WATCH_INTERVAL_MS);
  }

  #describeSpin(log: CallLog): JobResult {
    const message = `The program made no Vulkan call for ${this.#silenceMs / 1000} s of real time, and was stopped ` +
      "as spinning. Raise --spin-timeout-ms if it was working.";
    const { frameCount: frames, events, latestNs } = log;
    const when = { timeMs: toMs(latestNs), frame: frames };
    const failure = { kind: "stopped", message, ...when, events, calls: log.describeCalls() } as const;
    return { observation: { frames, failure, notes: [] } };
  }

  /** Ends the thread. A later `run` starts another. */
  async close(): Promise<void> {
    const worker = this.#worker;
    this.#worker = undefined;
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

function serve(port: MessagePort, file: ProgramFile): void {
  let program: Program | undefined;
  const send = (message: Message): void => port.postMessage(message);
  const listeners: JobListeners = {
    // A view would take all of the engine's memory with it.
    onOutput: (type, bytes) => send({ type, bytes: bytes.slice() }),
    onViolation: (violation) => send({ type: "violation", violation }),
    onEvent: (text) => send({ type: "event", text }),
    onProcess: (id) => send({ type: "process", id }),
  };
  port.on("message", async ({ job, buffer }: { job: Job; buffer: SharedArrayBuffer }) => {
    program ??= await loadProgram(file);
    send({ type: "start" });
    send({ type: "result", result: await runJob(program, job, new CallLog(buffer), listeners) });
  });
}

// The worker loads this same file, so that the bundle needs no entry point for it.
if (!isMainThread && workerData?.engine) serve(parentPort!, workerData.engine);
