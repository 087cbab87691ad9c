/** Makes a scenario's steps happen. */
import { REACTIONS, type SurfaceFormat } from "../api/platform.ts";
import { NS_PER_MS } from "../api/time.ts";
import { openWindows, type SimulatedWindow } from "../api/window.ts";
import { encodeFormats } from "../api/window_info.ts";
import { COMMAND_NAMES } from "../core/generated/commands.ts";
import { SC_MEMORY_DEVICE, SC_MEMORY_HOST } from "../core/generated/constants.ts";
import { FORCED_RESULTS, SWAPCHAIN_RESULTS, type SwapchainCommand } from "../core/generated/whole_device/commands.ts";
import { HDR_FORMATS } from "../platforms/presets.ts";
import type { Step } from "./step.ts";

/** The program's window that a step's `window` names, if so many are open. */
export function findWindow(first: SimulatedWindow, number: number = 1): SimulatedWindow | undefined {
  return [first, ...openWindows(first.core).filter((window) => window !== first)][number - 1];
}

function formatsWithHdr(formats: readonly SurfaceFormat[], isOn: boolean): readonly SurfaceFormat[] {
  if (!isOn) return formats.filter(({ colorSpace }) => !/^(hdr10|extended-srgb|bt2020|dolby)/.test(colorSpace));
  const isListed = ({ format, colorSpace }: SurfaceFormat): boolean =>
    formats.some((other) => other.format === format && other.colorSpace === colorSpace);
  return [...formats, ...HDR_FORMATS.filter((entry) => !isListed(entry))];
}

function applyTo(window: SimulatedWindow, step: Step): unknown {
  const { core, handle } = window;
  const check = (result: number): number => core.check("Playing a scenario", result);
  if (step.lagMs) check(core.exports.scLagCapabilities(handle, step.lagMs * NS_PER_MS));
  switch (step.action) {
    case "resize":
      return window.resize(step.width, step.height);
    case "minimize":
    case "hide":
    case "restore":
      return window[step.action]();
    case "rotate":
      return window.rotate(step.transform);
    case "change-refresh":
      return window.setRefresh({ refreshHz: step.refreshHz });
    case "change-scale":
      return window.setScaleFactor(step.scaleFactor);
    case "change-formats": {
      const formats = step.formats ?? formatsWithHdr(window.platform.formats, step.hdr!);
      const reaction = REACTIONS.indexOf(step.reaction ?? "suboptimal");
      return check(
        core.withArena((arena) =>
          core.exports.scSetWindowFormats(handle, formats.length, encodeFormats(arena, formats), reaction)
        ),
      );
    }
    case "lose-surface":
      return window.loseSurfaces();
    case "lose-full-screen-exclusive":
      return window.loseFullScreenExclusive();
    case "lose-device":
      return check(core.exports.scLoseDevice(0));
    case "fail-allocation":
      return check(
        core.exports.scFailAllocation(step.memory === "host" ? SC_MEMORY_HOST : SC_MEMORY_DEVICE, step.skipCount ?? 0),
      );
    case "force-result": {
      const command = COMMAND_NAMES.indexOf(step.command);
      return check(core.exports.scForceResult(handle, command, FORCED_RESULTS[step.result].value, step.count ?? 1));
    }
    case "stall": {
      const durationNs = step.durationMs * NS_PER_MS;
      return check(
        core.exports.scStall(handle, step.part === "gpu" ? 0 : durationNs, step.part === "display" ? 0 : durationNs),
      );
    }
  }
}

/** Does `step` to the window that it names, or to every device. Returns false if that window is not open. */
export function applyStep(step: Step, firstWindow: SimulatedWindow): boolean {
  const window = findWindow(firstWindow, step.window);
  if (window) applyTo(window, step);
  return window !== undefined;
}

/** The commands that were to be given a result, on any open window, and have not been called often enough to get it. */
export function pendingResults({ core }: SimulatedWindow): SwapchainCommand[] {
  return (Object.keys(SWAPCHAIN_RESULTS) as SwapchainCommand[]).filter((command) =>
    openWindows(core).some(({ handle }) =>
      core.exports.scCountForcedResults(handle, COMMAND_NAMES.indexOf(command)) > 0
    )
  );
}
