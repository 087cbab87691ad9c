/** Where an engine's thread starts. */
import { isMainThread, parentPort, workerData } from "node:worker_threads";

/** This file, wherever a build has put it. */
export const ENTRY_URL: string = import.meta.url;

if (!isMainThread && workerData?.engine) (await import("./engine_thread.ts")).serve(parentPort!, workerData);
