/** GLFW's view of the one monitor. */
import { MONITOR } from "../desktop.ts";
import type { Steps } from "../guest.ts";
import type { Row, Rows } from "../library.ts";
import { FEATURE_UNAVAILABLE, INVALID_VALUE, PLATFORM_ERROR } from "./constants.ts";
import type { Glfw } from "./state.ts";

const RAMP_SIZE = 256;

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

function rampOf({ memory }: Glfw, gamma: number): Uint8Array[] {
  const levels = Array.from(
    { length: RAMP_SIZE },
    (_, at) => Math.round((at / (RAMP_SIZE - 1)) ** (1 / gamma) * 0xffff),
  );
  return new Array(3).fill(memory.pack("h".repeat(RAMP_SIZE), levels));
}

/** A function of gamma, to which Wayland gives no access. */
function onGamma(signature: string, run: (state: Glfw, value: number) => number | void | Steps<number>): Row<Glfw> {
  return [
    signature,
    (state, _monitor: number, value: number) =>
      state.desktop.system === "wayland"
        ? state.fail(FEATURE_UNAVAILABLE, "Wayland has no gamma ramps")
        : run(state, value),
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
  glfwSetGamma: onGamma("vpf", (state, gamma) => {
    if (!(gamma > 0 && gamma < Infinity)) return state.fail(INVALID_VALUE, "The gamma must be positive");
    state.gammaRamp = rampOf(state, gamma);
  }),
  glfwGetGammaRamp: onGamma("pp", (state) => {
    const channels = (state.gammaRamp ?? rampOf(state, 1)).map((levels) => state.memory.constant(levels));
    return state.memory.constant(state.memory.pack("pppu", [...channels, RAMP_SIZE]));
  }),
  glfwSetGammaRamp: onGamma("vpp", (state, pRamp) => {
    const { memory, desktop: { guest: { pointerBytes } } } = state;
    if (memory.u32(pRamp + 3 * pointerBytes) !== RAMP_SIZE) {
      return state.fail(PLATFORM_ERROR, `A gamma ramp must have ${RAMP_SIZE} entries`);
    }
    state.gammaRamp = [0, 1, 2].map((channel) =>
      new Uint8Array(memory.read(memory.pointer(pRamp + channel * pointerBytes), RAMP_SIZE * 2).buffer)
    );
  }),
};
