/** The compositor's one monitor. It keeps its size in the compositor's units at any scale, as the stand-ins' does. */
import { MONITOR } from "../../desktop.ts";
import { WAYLAND_ENUMS } from "./generated/protocol.ts";
import type { Scene } from "./scene.ts";
import type { Resource } from "./wire.ts";

const { current, preferred } = WAYLAND_ENUMS.wl_output_mode;
const NAME = "SIM-1";

/** Tells what may change. */
export function describeOutput(output: Resource<"wl_output">, { display, wholeScale }: Scene): void {
  const { scaleFactor, refreshHz } = display;
  output.send("mode", current | preferred, MONITOR.width * scaleFactor, MONITOR.height * scaleFactor, refreshHz * 1000);
  output.send("scale", wholeScale);
  output.send("done");
}

export function bindOutput(output: Resource<"wl_output">, scene: Scene): void {
  output.send("geometry", 0, 0, MONITOR.widthMm, MONITOR.heightMm, 0, "swapchain-core", MONITOR.name, 0);
  output.send("name", NAME);
  output.send("description", MONITOR.name);
  describeOutput(output, scene);
}

export function bindLogicalOutputs(manager: Resource<"zxdg_output_manager_v1">): void {
  manager.serve({
    get_xdg_output(logical, output): void {
      logical.send("logical_position", 0, 0);
      logical.send("logical_size", MONITOR.width, MONITOR.height);
      logical.send("name", NAME);
      // From version 3 on, the output's own event takes the place of this one.
      if (logical.version < 3) logical.send("done");
      output.send("done");
    },
  });
}
