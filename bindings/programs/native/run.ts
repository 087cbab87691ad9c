/** Runs a native program to its end against a new core. */
import type { DesktopSession } from "../../windowing/servers/private_desktop.ts";
import { EngineHost } from "../host.ts";
import type { EngineOptions } from "../options.ts";
import type { Launch } from "../program.ts";
import { type EngineRun, RunRecord } from "../run_record.ts";
import { CallStacks } from "./call_stacks.ts";
import { Child, type ChildOptions } from "./child.ts";
import { describeEnd } from "./death.ts";
import { Debugging } from "./debugging.ts";
import type { RunPlan } from "./plan.ts";
import { RealWindows } from "./real_windows.ts";
import { Server } from "./server.ts";
import { openSession } from "./server_session.ts";

/** What can be asked of a program during one of its calls. */
export interface RunningProgram {
  readonly stacks: CallStacks;
  measureHeap(): number;
}

/** Blocks this thread until the program has ended. The core can be used until the thread's next run starts. */
export function runNative(
  plan: RunPlan,
  given: EngineOptions & ChildOptions & Pick<Launch, "env" | "debug">,
  onStart?: (running: RunningProgram) => void,
): EngineRun {
  const record = new RunRecord(given);
  const { options } = record;
  const child = new Child(plan.toolkit.addon, options);
  const stacks = new CallStacks(child.view, plan.toolkit.loaderPath);
  onStart?.({ stacks, measureHeap: () => server.measureHeap() });
  const debugging = given.debug && new Debugging(child, given.debug);
  const host = new EngineHost(child.memory, {
    ...options,
    ...debugging && { intercept: (name, call) => debugging.wrap(options.intercept?.(name, call) ?? call) },
    onReport(violation, isHeard): void {
      // What the program printed before the mistake comes before its report.
      child.takeOutput();
      debugging?.stopAt(violation, stacks.take()());
      options.onReport?.(violation, isHeard);
    },
  });
  let session: DesktopSession | undefined;
  const log = (text: string): void => options.onStderr(new TextEncoder().encode(text));
  const server = new Server(child, host, plan.redirections, log, stacks, (remote) => {
    if (debugging) debugging.remote = remote;
    session = openSession(plan, host.windows[0]);
    return session && new RealWindows(host, remote, session);
  });
  options.onLink?.(host);
  host.isInMain = true;
  try {
    child.start({ ...plan, env: { ...plan.env, ...session?.variablesBeside(given.env) } });
    server.serve();
  } catch (error) {
    return record.failed(error, stacks.take()());
  } finally {
    host.isInMain = false;
    child.stop();
    for (const one of session?.servers ?? []) one.endRun();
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
