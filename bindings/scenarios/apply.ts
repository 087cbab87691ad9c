/** Makes a scenario's steps happen. */
import { isVacant } from "../api/input.ts";
import { NS_PER_MS } from "../api/time.ts";
import { openWindows, type SimulatedWindow } from "../api/window.ts";
import { COMMAND_NAMES } from "../core/generated/commands.ts";
import { SWAPCHAIN_RESULTS, type SwapchainCommand } from "../core/generated/whole_device/commands.ts";
import { checkPlayed, type Obstacle, type Step, type WindowWishes } from "./actions/descriptor.ts";
import { descriptorOf } from "./actions/table.ts";

export type { Obstacle };

/** The program's window that a step's `window` names, if so many are open. */
export function findWindow(first: SimulatedWindow, number: number = 1): SimulatedWindow | undefined {
  return [first, ...openWindows(first.core).filter((window) => window !== first && !isVacant(window))][number - 1];
}

/** Why `step` cannot happen to the program at this moment, if it cannot. `wishes` are those for the step's window. */
export function findObstacle(step: Step, firstWindow: SimulatedWindow, wishes?: WindowWishes): Obstacle | undefined {
  const window = findWindow(firstWindow, step.window);
  if (!window) return { cause: "no-such-window", reason: `had no window ${step.window} open when its event came` };
  return descriptorOf(step).obstacle?.(step, window, wishes);
}

/** Does `step` to the window that it names, or to every device. Returns false if that window is not open. */
export function applyStep(step: Step, firstWindow: SimulatedWindow): boolean {
  const window = findWindow(firstWindow, step.window);
  if (!window) return false;
  if (step.lagMs) checkPlayed(window, window.core.exports.scLagCapabilities(window.handle, step.lagMs * NS_PER_MS));
  descriptorOf(step).apply(step, window);
  return true;
}

/** The commands that were to be given a result, on any open window, and have not been called often enough to get it. */
export function pendingResults({ core }: SimulatedWindow): SwapchainCommand[] {
  return (Object.keys(SWAPCHAIN_RESULTS) as SwapchainCommand[]).filter((command) =>
    openWindows(core).some(({ handle }) =>
      core.exports.scCountForcedResults(handle, COMMAND_NAMES.indexOf(command)) > 0
    )
  );
}
