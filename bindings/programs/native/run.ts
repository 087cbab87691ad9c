/** Runs a native program to its end against a new core. */
import { EngineHost } from "../host.ts";
import type { EngineOptions } from "../options.ts";
import { type EngineRun, RunRecord } from "../run_record.ts";
import { Child, type ChildOptions } from "./child.ts";
import { describeEnd } from "./death.ts";
import type { RunPlan } from "./plan.ts";
import { Server } from "./server.ts";

/** Blocks this thread until the program has ended. The core can be used until the thread's next run starts. */
export function runNative(plan: RunPlan, given: EngineOptions & ChildOptions): EngineRun {
  const record = new RunRecord(given);
  const { options } = record;
  const child = new Child(plan.toolkit.addon, options);
  const host = new EngineHost(child.memory, {
    ...options,
    onReport(violation, isHeard): void {
      // What the program printed before the mistake comes before its report.
      child.takeOutput();
      options.onReport?.(violation, isHeard);
    },
  });
  const server = new Server(child, host, plan.redirections, (text) => options.onStderr(new TextEncoder().encode(text)));
  options.onLink?.(host);
  host.isInMain = true;
  try {
    child.start(plan);
    server.serve();
  } catch (error) {
    return record.failed(error);
  } finally {
    host.isInMain = false;
    child.stop();
  }
  const end = describeEnd(child, plan);
  if (!server.hasConnected) {
    const reason = child.errors.tail.trim() ||
      (typeof end === "object" ? end.message : "A set-user-ID program ignores LD_PRELOAD.");
    throw new Error(`It ended before the stand-in for Vulkan was loaded into it. ${reason}`);
  }
  if (typeof end !== "number") return record.failed(end);
  const run = record.exited(end);
  return { ...run, leaks: server.estate.ownLeaks(run.leaks) };
}
