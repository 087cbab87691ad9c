// What a scenario can do to a window and its driver, beyond what a user does to the window.
import { isValid, REFUSED, target } from "../../base/call";
import { MAX_EXTENT } from "../../base/limits";
import { nowNs, stallWork } from "../../base/time";
import { FORCEABLE_COMMAND_COUNT, forcedResultOf, planResult } from "../../display/forced_results";
import { changeFormats, lagCapabilities, resizeWindow, Window } from "../../display/window";
import { VK_ERROR_OUT_OF_HOST_MEMORY, VK_SUCCESS } from "../../generated/constants";
import { Rule } from "../../generated/rules";
import {
  checkScCountForcedResults,
  checkScForceResult,
  checkScLagCapabilities,
  checkScScaleWindow,
  checkScSetWindowFormats,
  checkScStall,
} from "../../rules/generated/implicit";
import { checkRange, checkRealRange } from "../../rules/parameters";
import { checkDuration } from "../../rules/wsi/simulation";
import { checkFormats } from "../../rules/wsi/window";
import { updateScanout } from "../../swapchain/scanout";
import { scanoutOf } from "../../swapchain/state";
import { toNanoseconds } from "./simulation";

/** The window moves to a display whose scale factor is `ratio` times that of the last. */
export function scScaleWindow(window: u32, ratio: f64): i32 {
  if (checkScScaleWindow(window, ratio)) checkRealRange(ratio, 0, MAX_EXTENT, Rule.scale_ratio);
  if (!isValid()) return REFUSED;
  const extent = target<Window>().info.extent;
  resizeWindow(target<Window>(), scaleSide(extent.width, ratio), scaleSide(extent.height, ratio));
  return VK_SUCCESS;
}

function scaleSide(side: u32, ratio: f64): u32 {
  return min(max(<u32> (<f64> side * ratio + 0.5), min<u32>(side, 1)), MAX_EXTENT);
}

/** The window's surfaces keep their present size and transform for `durationNs`. */
export function scLagCapabilities(window: u32, durationNs: f64): i32 {
  if (!checkScLagCapabilities(window, durationNs) || !checkDuration(durationNs)) return REFUSED;
  lagCapabilities(target<Window>(), toNanoseconds(durationNs));
  return VK_SUCCESS;
}

/** Replaces the window's formats. A swapchain whose own is still among them answers with `reaction`. */
export function scSetWindowFormats(window: u32, formatCount: u32, pFormats: usize, reaction: i32): i32 {
  if (checkScSetWindowFormats(window, formatCount, pFormats, reaction)) checkFormats(formatCount, pFormats);
  if (!isValid()) return REFUSED;
  return changeFormats(target<Window>(), formatCount, pFormats, reaction) ? VK_SUCCESS : VK_ERROR_OUT_OF_HOST_MEMORY;
}

/** The window takes no frame for `displayNs`, and no queue starts any work for `gpuNs`. */
export function scStall(window: u32, displayNs: f64, gpuNs: f64): i32 {
  if (!checkScStall(window, displayNs, gpuNs) || !checkDuration(displayNs) || !checkDuration(gpuNs)) return REFUSED;
  const scanout = scanoutOf(target<Window>());
  scanout.stallEndNs = max(scanout.stallEndNs, nowNs + toNanoseconds(displayNs));
  updateScanout(scanout);
  stallWork(toNanoseconds(gpuNs));
  return VK_SUCCESS;
}

function checkForceable(command: u32): bool {
  checkRange(command, 0, FORCEABLE_COMMAND_COUNT - 1, Rule.forced_command);
  return isValid();
}

/** The next `count` valid calls of `command` on the window's surfaces and swapchains return `result`. */
export function scForceResult(window: u32, command: u32, result: i32, count: u32): i32 {
  if (!checkScForceResult(window, command, result, count) || !checkForceable(command)) return REFUSED;
  return planResult(target<Window>(), command, result, count) ? VK_SUCCESS : VK_ERROR_OUT_OF_HOST_MEMORY;
}

/** How many calls of `command` are still to get a forced result. */
export function scCountForcedResults(window: u32, command: u32): i32 {
  if (!checkScCountForcedResults(window, command) || !checkForceable(command)) return REFUSED;
  return target<Window>().forcedResults ? forcedResultOf(target<Window>(), command).count : 0;
}
