/** The instants that a scenario is made of: their wording, and what each excuses in a program. */
import type { ForcedResult } from "../core/generated/whole_device/commands.ts";
import type { ScenarioEvent } from "./scenario.ts";

/** An event that takes no time. */
export type Step = Exclude<ScenarioEvent, { action: "drag-resize" }>;

/** Results from which a frame loop is expected to recover. */
const ROUTINE_RESULTS: readonly ForcedResult[] = [
  "suboptimal",
  "out-of-date",
  "timeout",
  "not-ready",
  "incomplete",
  "surface-lost",
  "full-screen-exclusive-mode-lost",
  "present-timing-queue-full",
];

function describeAction(step: Step): string {
  switch (step.action) {
    case "resize":
      return `resize to ${step.width}x${step.height}`;
    case "rotate":
      return `rotate to ${step.transform}`;
    case "change-refresh":
      return `change-refresh to ${step.refreshHz} Hz`;
    case "change-scale":
      return `change-scale to ${step.scaleFactor}`;
    case "change-formats":
      return `change-formats to ${step.formats ? `a list of ${step.formats.length}` : step.hdr ? "HDR on" : "HDR off"}`;
    case "fail-allocation":
      return `fail-allocation of ${step.memory} memory`;
    case "force-result":
      return `force-result ${step.result} from ${step.command}${(step.count ?? 1) > 1 ? `, ${step.count} times` : ""}`;
    case "stall":
      return `stall of the ${step.part === "gpu" ? "GPU" : step.part ?? "driver"} for ${step.durationMs} ms`;
    default:
      return step.action;
  }
}

/** A step in a few words, such as "resize to 800x600". */
export function describeStep(step: Step): string {
  const place = (step.window ?? 1) > 1 ? ` in window ${step.window}` : "";
  return describeAction(step) + place + (step.lagMs ? `, which surfaces report ${step.lagMs} ms late` : "");
}

/** For how long after `step` a blocked call, or a missing or ill-fitting frame, is not the program's fault. */
export function settlingMs(step: Step): number {
  return step.action === "stall" ? step.durationMs : step.lagMs ?? 0;
}

/** Whether a program may take the error that `step` causes as the end. */
export function isFatalStep(step: Step): boolean {
  if (step.action === "force-result") return !ROUTINE_RESULTS.includes(step.result);
  return step.action === "lose-device" || step.action === "fail-allocation";
}
