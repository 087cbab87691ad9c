/** Runs an engine in a worker thread: code that spins without calling anything can be stopped in no other way. */
import type { Worker } from "node:worker_threads";
import { CallLog, createLogMemory } from "../../check/call_log.ts";
import { ownId, placeVerdict } from "../../check/findings.ts";
import type { Job, JobListeners, JobResult } from "../../check/program/engine_cell.ts";
import type { Message, ThreadData } from "./engine_thread.ts";
import { createJournalBuffer, Journal } from "../../check/program/journal.ts";
import { PacingReader } from "../../check/program/pacing_stream.ts";
import type { ProgramFile } from "../../programs/program.ts";

/** Imported in this way, it is a file of its own in the bundle, so that each thread loads only what it needs. */
const { startThread } = await import("./thread_entry.ts");

/** What the main thread hears of a job while it runs. */
export type WorkerListeners = Pick<JobListeners, "onOutput" | "onViolation">;

interface Thread extends ThreadData {
  readonly worker: Worker;
  /** Loading the program may take long, and is not spinning. */
  isLoaded: boolean;
}

const WATCH_INTERVAL_MS = 50;

/** One thread that runs an engine's jobs in turn. */
export class EngineWorker {
  readonly #file: ProgramFile;
  readonly #silenceMs: number;
  readonly #listeners: WorkerListeners;
  #thread: Thread | undefined;

  /** An engine that makes no call of the core for `silenceMs` of real time is stopped. */
  constructor(file: ProgramFile, silenceMs: number, listeners: WorkerListeners) {
    this.#file = file;
    this.#silenceMs = silenceMs;
    this.#listeners = listeners;
  }

  /** Runs `job`. Rejects if the engine cannot be linked. */
  async run(job: Job): Promise<JobResult> {
    const thread = this.#thread ??= this.#start();
    const pacing = job.recording && new PacingReader(job.recording);
    let watchdog: ReturnType<typeof setInterval> | undefined;
    try {
      return await new Promise<JobResult>((resolve, reject) => {
        watchdog = this.#watch(thread, () => resolve(this.#describeSpin(thread)));
        thread.worker.removeAllListeners("message").removeAllListeners("error").on("error", reject);
        thread.worker.on("message", (message: Message) => {
          if (message.type === "result") resolve({ ...message.result, pacing: pacing?.run });
          else if (message.type === "pacing") pacing!.read(message.piece);
          else if (message.type === "loaded") thread.isLoaded = true;
          else if (message.type === "violation") this.#listeners.onViolation(message.violation, message.isLast);
          else this.#listeners.onOutput(message.type, message.bytes);
        });
        thread.worker.postMessage(job);
      });
    } finally {
      clearInterval(watchdog);
    }
  }

  #start(): Thread {
    const data = { engine: this.#file, logMemory: createLogMemory(), journalBuffer: createJournalBuffer() };
    const worker = startThread();
    worker.postMessage(data);
    return { ...data, worker, isLoaded: false };
  }

  /** Counts ticks and not the time, so that a machine that was suspended or busy does not stop a healthy engine. */
  #watch(thread: Thread, onStopped: () => void): ReturnType<typeof setInterval> {
    const log = new CallLog(thread.logMemory.buffer);
    let seen = { callCount: 0, silentMs: 0 };
    return setInterval(() => {
      const { callCount } = log;
      const isSilent = thread.isLoaded && callCount === seen.callCount;
      seen = { callCount, silentMs: isSilent ? seen.silentMs + WATCH_INTERVAL_MS : 0 };
      if (seen.silentMs >= this.#silenceMs && this.#thread) this.close().then(onStopped);
    }, WATCH_INTERVAL_MS);
  }

  #describeSpin({ logMemory, journalBuffer }: Thread): JobResult {
    const message = `The program made no Vulkan call for ${this.#silenceMs / 1000} s of real time, and was stopped ` +
      "as spinning. Raise --spin-timeout-ms if it was working.";
    const log = new CallLog(logMemory.buffer);
    const { events, findings } = new Journal(journalBuffer);
    const spin = { ...placeVerdict({ kind: "stopped", id: ownId("spin"), message }, log, log.latestNs), events };
    const observation = { frames: log.frameCount, findings: [...findings, spin], warnings: [], notes: [] };
    return { observation: { ...observation, endedBy: spin.signature } };
  }

  /** Ends the thread. A later `run` starts another. */
  async close(): Promise<void> {
    const thread = this.#thread;
    this.#thread = undefined;
    await thread?.worker.terminate();
  }
}
