/** A program that was built for Linux. */
import { openBinary } from "./binary.ts";
import { planRuns, type RunPlan } from "./plan.ts";
import { runNative, type RunningProgram } from "./run.ts";
import { Toolkit } from "./toolkit.ts";
import type { LaunchSettings, Program, ProgramFile } from "../program.ts";

export function loadNative({ path, bytes }: ProgramFile): Program {
  const binary = openBinary(path, bytes);
  const toolkit = new Toolkit();
  let plan: RunPlan | undefined;
  let running: RunningProgram;
  // Every run of a command has the same variables.
  const planFor = (settings: LaunchSettings): RunPlan => plan ??= planRuns(binary, toolkit, settings);
  return {
    canSeeWindow: false,
    windowsFor: (settings) => planFor(settings).servers ? "real" : "stand-in",
    takeStack: () => running.stacks.take(),
    measureHeap: () => running.measureHeap(),
    run: (launch) => runNative(planFor(launch), launch, (latest) => running = latest),
  };
}
