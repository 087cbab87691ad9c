/** Starts an engine's thread, and is the file that the thread starts with. */
import { isMainThread, parentPort, Worker, workerData } from "node:worker_threads";

const ROLE = "engine";

let early: Worker | undefined;

const createThread = (): Worker => new Worker(new URL(import.meta.url), { workerData: ROLE });

/** Starts the first thread now, so that it loads its code while the main one does. It keeps no process alive. */
export function startThreadEarly(): void {
  (early = createThread()).unref();
}

/** A new thread, which waits for its `ThreadData`. */
export function startThread(): Worker {
  const thread = early ?? createThread();
  early = undefined;
  thread.ref();
  return thread;
}

if (!isMainThread && workerData === ROLE) {
  const { serve } = await import("./engine_thread.ts");
  parentPort!.once("message", (data) => serve(parentPort!, data));
}
