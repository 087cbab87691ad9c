/** GLFW's view of the one monitor. */
import { MONITOR } from "../desktop.ts";
import { quiet, type Row, type Rows } from "../library.ts";
import type { Glfw } from "./state.ts";

/** A `GLFWvidmode`: the size, the bits of each colour and the refresh rate. */
function videoMode({ memory, desktop }: Glfw): number {
  return memory.constant(
    memory.pack("iiiiii", [MONITOR.width, MONITOR.height, 8, 8, 8, Math.round(desktop.refreshHz)]),
  );
}

/** A query of a monitor that writes these integers. */
function integerQuery(...values: number[]): Row<Glfw> {
  return [
    `vp${"p".repeat(values.length)}`,
    ({ memory }, _monitor: number, ...outputs: number[]) => memory.putEach("i", outputs, values),
  ];
}

export const MONITOR_FUNCTIONS: Rows<Glfw> = {
  glfwGetMonitors: ["pp", ({ memory, monitor }, pCount: number) => {
    memory.put(pCount, "i", 1);
    return memory.constantPointers([monitor]);
  }],
  glfwGetPrimaryMonitor: ["p", ({ monitor }) => monitor],
  glfwGetMonitorName: ["pp", ({ memory }) => memory.constantText(MONITOR.name)],
  glfwGetMonitorPos: integerQuery(0, 0),
  glfwGetMonitorWorkarea: integerQuery(0, 0, MONITOR.width, MONITOR.height),
  glfwGetMonitorPhysicalSize: integerQuery(MONITOR.widthMm, MONITOR.heightMm),
  glfwGetMonitorContentScale: ["vppp", ({ memory, desktop: { scale } }, _monitor: number, ...outputs: number[]) => {
    memory.putEach("f", outputs, [scale, scale]);
  }],
  glfwGetVideoMode: ["pp", videoMode],
  glfwGetVideoModes: ["ppp", (state, _monitor: number, pCount: number) => {
    state.memory.put(pCount, "i", 1);
    return videoMode(state);
  }],
  glfwGetMonitorUserPointer: ["pp", ({ settings }) => settings.get("user")],
  glfwSetMonitorUserPointer: ["vpp", ({ settings }, _: number, pointer: number) => void settings.set("user", pointer)],
  glfwSetMonitorCallback: ["pp", ({ settings }, callback: number) => settings.swap("Monitor", callback)],
  ...quiet({ glfwSetGamma: "vpf", glfwGetGammaRamp: "pp", glfwSetGammaRamp: "vpp" }),
};
