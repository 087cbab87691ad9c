/** A program that was built for Linux. */
import { openBinary } from "../../../native/binary.ts";
import { planRuns, type RunPlan } from "../../../native/plan.ts";
import { runNative } from "../../../native/run.ts";
import { Toolkit } from "../../../native/toolkit.ts";
import type { Program, ProgramFile } from "./program.ts";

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
