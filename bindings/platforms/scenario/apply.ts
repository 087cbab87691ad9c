/** Makes a scenario's steps happen. */
import type { SimulatedWindow } from "../../api/window.ts";
import { SC_MEMORY_DEVICE, SC_MEMORY_HOST } from "../../core/generated/constants.ts";
import type { Step } from "./timeline.ts";

/** Does `step` to `window`, or to every device of the window's core. */
export function applyStep(step: Step, window: SimulatedWindow): void {
  const { core } = window;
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
    case "lose-surface":
      return window.loseSurfaces();
    case "lose-full-screen-exclusive":
      return window.loseFullScreenExclusive();
    case "lose-device":
      return void core.check("Losing the device", core.exports.scLoseDevice(0));
    case "fail-allocation": {
      const memory = step.memory === "host" ? SC_MEMORY_HOST : SC_MEMORY_DEVICE;
      return void core.check("Planning a fault", core.exports.scFailAllocation(memory, step.skipCount ?? 0));
    }
  }
}
