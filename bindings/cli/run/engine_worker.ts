/** Runs an engine in a worker thread: code that spins without calling anything can be stopped in no other way. */
import type { Worker } from "node:worker_threads";
import { CallLog, createLogMemory } from "../../check/call_log.ts";
import type { StopName } from "../../check/ids.ts";
import { observeCutOff } from "../../check/program/cut_off.ts";
import type { Job, JobListeners, JobResult } from "../../check/program/engine_cell.ts";
import { createJournalBuffer, Journal } from "../../check/program/journal.ts";
import { PacingReader } from "../../check/program/pacing_stream.ts";
import type { ProgramFile, WindowsChoice } from "../../programs/program.ts";
import type { Debugger } from "./debugger.ts";
import type { Message, ThreadData } from "./engine_thread.ts";
import { withPlaces } from "./symbols.ts";
import { MAX_UNWRITTEN_BYTES, TICK_MS, type TimeLimits, Watchdog, weightOf } from "./watchdog.ts";

/** Imported in this way, it is a file of its own in the bundle, so that each thread loads only what it needs. */
const { startThread } = await import("./thread_entry.ts");

/** What the main thread hears of a job while it runs. */
export interface WorkerListeners extends Pick<JobListeners, "onViolation"> {
  /** Call `done` once the bytes have left this process. The program waits while too many have not. */
  onOutput(stream: "stdout" | "stderr", bytes: Uint8Array, done: () => void): void;
}

interface Thread extends ThreadData {
  readonly worker: Worker;
  /** Absent while it loads the program, which may take long and is not spinning. */
  loaded?: { readonly cpuTimeFile?: string };
}

/** One thread that runs an engine's jobs in turn. */
export class EngineWorker {
  /** Where a Linux program's windows are, once it has been loaded. */
  windows: WindowsChoice | undefined;
  readonly #file: ProgramFile;
  readonly #limits: TimeLimits;
  readonly #listeners: WorkerListeners;
  #thread: Thread | undefined;
  #timer: ReturnType<typeof setInterval> | undefined;
  /** Ends the job that is under way. */
  #cutOff: ((name: StopName, message: string) => void) | undefined;

  constructor(file: ProgramFile, limits: TimeLimits, listeners: WorkerListeners, private readonly debug?: Debugger) {
    this.#file = file;
    this.#limits = limits;
    this.#listeners = listeners;
  }

  /** Runs `job`. Rejects if the engine cannot be linked. */
  async run(job: Job): Promise<JobResult> {
    const result = await this.#runInThread(job);
    await this.debug?.closed;
    return { ...result, observation: await withPlaces(result.observation, this.#file.path) };
  }

  async #runInThread(job: Job): Promise<JobResult> {
    const thread = this.#thread ??= this.#start();
    const log = new CallLog(thread.logMemory.buffer);
    const pacing = job.recording && new PacingReader(job.recording);
    try {
      return await new Promise<JobResult>((resolve, reject) => {
        const { policy } = job.supervision;
        this.#cutOff = async (name, message) => {
          this.#cutOff = undefined;
          await this.close();
          resolve({ observation: observeCutOff(name, message, log, new Journal(thread.journalBuffer), policy) });
        };
        this.#timer = this.#watch(thread, log);
        for (const event of ["message", "error", "exit"]) thread.worker.removeAllListeners(event);
        thread.worker.on("error", reject).on("exit", (code) => {
          if (this.#thread !== thread) return;
          this.#thread = undefined;
          reject(new Error(`The thread that ran it ended with code ${code}.`));
        });
        thread.worker.on("message", (message: Message) => {
          if (message.type === "result") resolve({ ...message.result, pacing: pacing?.run });
          else if (message.type === "pacing") pacing!.read(message.piece);
          else if (message.type === "loaded") this.windows = (thread.loaded = message).windows;
          else if (message.type === "debuggable") this.debug!.attach(message.processId).catch(reject);
          else if (message.type === "violation") this.#listeners.onViolation(message.violation, message.isLast);
          else this.#passOn(thread, message.type, message.bytes);
        });
        thread.worker.postMessage(job);
      });
    } finally {
      this.#cutOff = undefined;
      clearInterval(this.#timer);
    }
  }

  #start(): Thread {
    const data = {
      engine: this.#file,
      logMemory: createLogMemory(),
      journalBuffer: createJournalBuffer(),
      unwrittenBytes: new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT)),
    };
    const worker = startThread();
    worker.postMessage(data);
    return { ...data, worker };
  }

  #passOn({ unwrittenBytes }: Thread, stream: "stdout" | "stderr", bytes: Uint8Array): void {
    this.#listeners.onOutput(stream, bytes, () => {
      Atomics.sub(unwrittenBytes, 0, weightOf(bytes));
      Atomics.notify(unwrittenBytes, 0);
    });
  }

  #watch(thread: Thread, log: CallLog): ReturnType<typeof setInterval> {
    let watchdog: Watchdog | undefined;
    return setInterval(() => {
      if (this.debug?.liftsLimits) return;
      // The time that a slow reader takes is not the program's.
      if (!thread.loaded || Atomics.load(thread.unwrittenBytes, 0) > MAX_UNWRITTEN_BYTES) return;
      const reason = (watchdog ??= Watchdog.forThread(log, this.#limits, thread.loaded.cpuTimeFile)).tick();
      if (reason) this.#cutOff?.(...reason);
    }, TICK_MS);
  }

  /** Ends the job that is under way, with what it has found so far. */
  interrupt(): void {
    this.#cutOff?.("interrupted", "The run was interrupted, and so cut short.");
  }

  /** Ends the thread, and drops its job. A later `run` starts another. */
  async close(): Promise<void> {
    clearInterval(this.#timer);
    const thread = this.#thread;
    this.#thread = undefined;
    await thread?.worker.terminate();
  }
}
