/** The instants that a scenario is made of: their wording, and what each means for a program. */
import type { Step, StepTraits } from "./actions/descriptor.ts";
import { descriptorOf, isStep } from "./actions/table.ts";
import type { ScenarioEvent } from "./scenario.ts";

export type { Step, StepTraits };

/** A step in a few words, such as "resize to 800x600". */
export function describeStep(step: Step): string {
  const detail = descriptorOf(step).detail?.(step);
  const place = (step.window ?? 1) > 1 ? ` in window ${step.window}` : "";
  const lag = step.lagMs ? `, which surfaces report ${step.lagMs} ms late` : "";
  return `${step.action}${detail ? ` ${detail}` : ""}${place}${lag}`;
}

export function traitsOf(step: Step): StepTraits {
  return {
    changesSize: false,
    needsNewFrame: false,
    isInput: false,
    isIncidental: false,
    closes: false,
    settlingMs: step.lagMs ?? 0,
    fatalResults: [],
    failsAllocation: false,
    ...descriptorOf(step).traits?.(step),
  };
}

/** Whether `event` can lose the device or make an allocation fail. */
export const isFault = (event: ScenarioEvent): boolean => isStep(event) && traitsOf(event).fatalResults.length > 0;
