/** A program that was built for Linux. */
import { openBinary } from "./binary.ts";
import { planRuns, type RunPlan } from "./plan.ts";
import { runNative } from "./run.ts";
import { Toolkit } from "./toolkit.ts";
import type { Program, ProgramFile } from "../program.ts";

export function loadNative({ path, bytes }: ProgramFile): Program {
  const binary = openBinary(path, bytes);
  const toolkit = new Toolkit();
  let plan: RunPlan | undefined;
  return {
    canSeeWindow: false,
    // Every run of a command has the same variables.
    run: (launch) => runNative(plan ??= planRuns(binary, toolkit, launch.env ?? {}), launch),
  };
}
