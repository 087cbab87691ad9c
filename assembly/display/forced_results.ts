// The results that a scenario has planned for a window's commands: a table with one entry for each command.
import { allocateDeviceBlock, freeDeviceBlock } from "../base/blocks";
import { command } from "../base/call";
import { structAt } from "../base/pointers";
import { VK_SUCCESS } from "../generated/constants";
import { Window } from "./window";

@unmanaged
export class ForcedResult {
  result: i32;
  /** How many more calls get it. */
  count: u32;
}

/** The commands that take a surface or a swapchain are numbered below this. */
export const FORCEABLE_COMMAND_COUNT: u32 = 256;
const TABLE_SIZE: u32 = FORCEABLE_COMMAND_COUNT * 8;

export function forcedResultOf(window: Window, number: u32): ForcedResult {
  return structAt<ForcedResult>(window.forcedResults, number, offsetof<ForcedResult>());
}

/** Makes the next `count` calls of command `number` return `result`. Returns false for lack of memory. */
export function planResult(window: Window, number: u32, result: i32, count: u32): bool {
  if (!window.forcedResults) window.forcedResults = allocateDeviceBlock(TABLE_SIZE);
  if (!window.forcedResults) return false;
  forcedResultOf(window, number).result = result;
  forcedResultOf(window, number).count = count;
  return true;
}

export function freeForcedResults(window: Window): void {
  freeDeviceBlock(window.forcedResults, TABLE_SIZE);
}

/** The result that is planned for the call in progress, or VK_SUCCESS. */
export function plannedResult(window: Window): i32 {
  return window.forcedResults && forcedResultOf(window, command).count
    ? forcedResultOf(window, command).result
    : VK_SUCCESS;
}

/** Uses up one `result`, if that is what is planned for the call in progress. */
export function takeResult(window: Window, result: i32): bool {
  if (plannedResult(window) != result) return false;
  forcedResultOf(window, command).count--;
  return true;
}
