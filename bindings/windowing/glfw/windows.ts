/** GLFW's windows: making them, reading them and changing them. */
import { MONITOR } from "../desktop.ts";
import type { Snapshot } from "../desktop_window.ts";
import type { Steps } from "../guest.ts";
import { quiet, type Row, type Rows } from "../library.ts";
import * as glfw from "./constants.ts";
import { defaultHints, type Glfw, type GlfwWindow, onWindow, Settings } from "./state.ts";

function createWindow(
  state: Glfw,
  width: number,
  height: number,
  pTitle: number,
  monitor: number,
): number | Steps<number> {
  if (!state.isInitialized) return state.failUninitialized();
  if (width <= 0 || height <= 0) return state.fail(glfw.INVALID_VALUE, "A window's size must be positive");
  const title = state.memory.text(pTitle);
  const settings = new Settings(state.hints).set("monitor", monitor);
  const native = state.desktop.openWindow({ width, height }, {
    isResizable: !!settings.get(glfw.RESIZABLE),
    isHighDensity: settings.get(glfw.SCALE_FRAMEBUFFER) !== 0 && settings.get(glfw.COCOA_RETINA_FRAMEBUFFER) !== 0,
  });
  if (!native) return state.fail(glfw.PLATFORM_ERROR, "Too many windows are open");
  const handle = state.memory.newHandle();
  state.windows.set(handle, { handle, native, settings, title, hasAppeared: false });
  return handle;
}

function readAttribute(state: Glfw, window: GlfwWindow, attribute: number): number | boolean {
  switch (attribute) {
    case glfw.FOCUSED:
      return state.read(window).visibility === "visible";
    case glfw.ICONIFIED:
      return state.read(window).visibility === "minimized" && state.desktop.system !== "wayland";
    default:
      return window.settings.get(attribute) ?? 0;
  }
}

/** A query that writes two numbers. */
function pairQuery(letter: string, pick: (snapshot: Snapshot) => number[]): Row<Glfw> {
  return onWindow("vppp", (state, window, ...outputs: number[]) => {
    state.memory.putEach(letter, outputs, pick(state.read(window)));
  });
}

export const WINDOW_FUNCTIONS: Rows<Glfw> = {
  glfwDefaultWindowHints: ["v", (state) => void (state.hints = defaultHints())],
  glfwWindowHint: ["vii", ({ hints }, hint: number, value: number) => void hints.set(hint, value)],
  glfwCreateWindow: ["piippp", createWindow],
  glfwDestroyWindow: ["vp", (state, handle: number) => {
    if (!state.isInitialized) return state.failUninitialized();
    if (handle) state.desktop.closeWindow(state.window(handle).native);
    state.windows.delete(handle);
  }],

  glfwWindowShouldClose: onWindow("ip", ({ desktop }, { settings }) => (desktop.look(), settings.get("shouldClose"))),
  glfwSetWindowShouldClose: onWindow(
    "vpi",
    (_, { settings }, value: number) => void settings.set("shouldClose", value),
  ),
  glfwGetWindowTitle: onWindow("pp", ({ memory }, { title }) => memory.constantText(title)),
  glfwSetWindowTitle: onWindow("vpp", ({ memory }, window, pText: number) => void (window.title = memory.text(pText))),
  glfwGetWindowUserPointer: onWindow("pp", (_, { settings }) => settings.get("user")),
  glfwSetWindowUserPointer: onWindow("vpp", (_, { settings }, pointer: number) => void settings.set("user", pointer)),
  glfwGetWindowOpacity: onWindow("fp", (_, { settings }) => settings.get("opacity") ?? 1),
  glfwSetWindowOpacity: onWindow("vpf", (_, { settings }, opacity: number) => void settings.set("opacity", opacity)),
  glfwGetWindowPos: onWindow("vppp", ({ memory }, { settings }, ...outputs: number[]) => {
    memory.putEach("i", outputs, [settings.get("x") ?? 0, settings.get("y") ?? 0]);
  }),
  glfwSetWindowPos: onWindow("vpii", (_, { settings }, x: number, y: number) => void settings.set("x", x).set("y", y)),
  glfwGetWindowFrameSize: onWindow("vppppp", ({ memory }, _, ...outputs: number[]) => memory.putEach("i", outputs, [])),

  glfwGetWindowSize: pairQuery("i", ({ size }) => [size.width, size.height]),
  glfwGetFramebufferSize: pairQuery("i", ({ pixels }) => [pixels.width, pixels.height]),
  glfwGetWindowContentScale: pairQuery("f", ({ scale }) => [scale, scale]),
  glfwSetWindowSize: onWindow("vpii", ({ desktop }, { native }, width: number, height: number) => {
    desktop.resize(native, { width, height });
  }),
  glfwGetWindowMonitor: onWindow("pp", (_, { settings }) => settings.get("monitor")),
  glfwSetWindowMonitor: onWindow("vppiiiii", ({ desktop }, window, ...[monitor, , , width, height]: number[]) => {
    window.settings.set("monitor", monitor);
    desktop.resize(window.native, { width, height });
  }),

  glfwGetWindowAttrib: onWindow("ipi", readAttribute),
  glfwSetWindowAttrib: onWindow("vpii", ({ desktop }, { native, settings }, attribute: number, value: number) => {
    settings.set(attribute, Number(!!value));
    if (attribute === glfw.RESIZABLE) desktop.setResizable(native, !!value);
  }),
  glfwShowWindow: onWindow("vp", (_, { settings }) => void settings.set(glfw.VISIBLE, 1)),
  glfwHideWindow: onWindow("vp", (_, { settings }) => void settings.set(glfw.VISIBLE, 0)),
  glfwIconifyWindow: onWindow("vp", (_, { native }) => native.simulated.minimize()),
  glfwMaximizeWindow: onWindow("vp", function* (state, window): Steps {
    if (window.normalSize) return;
    window.normalSize = window.native.now().size;
    window.settings.set(glfw.MAXIMIZED, 1);
    state.desktop.resize(window.native, MONITOR);
    yield* state.tell(window, "WindowMaximize", "i", 1);
  }),
  glfwRestoreWindow: onWindow("vp", function* (state, window): Steps {
    const { native, normalSize } = window;
    if (native.now().visibility === "minimized") return native.simulated.restore();
    if (!normalSize) return;
    window.normalSize = undefined;
    window.settings.set(glfw.MAXIMIZED, 0);
    state.desktop.resize(native, normalSize);
    yield* state.tell(window, "WindowMaximize", "i", 0);
  }),

  ...quiet({
    glfwWindowHintString: "vip",
    glfwSetWindowIcon: "vpip",
    glfwSetWindowSizeLimits: "vpiiii",
    glfwSetWindowAspectRatio: "vpii",
    glfwFocusWindow: "vp",
    glfwRequestWindowAttention: "vp",
  }),
};
