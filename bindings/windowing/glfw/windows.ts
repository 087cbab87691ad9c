/** GLFW's windows: making them, reading them and changing them. */
import type { Extent } from "../../api/geometry.ts";
import { MONITOR, type SizeLimits } from "../desktop.ts";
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
    isTransparent: !!settings.get(glfw.TRANSPARENT_FRAMEBUFFER),
    setsBufferScale: true,
    isHighDensity: settings.get(glfw.SCALE_FRAMEBUFFER) !== 0 && settings.get(glfw.COCOA_RETINA_FRAMEBUFFER) !== 0,
  });
  if (!native) return state.fail(glfw.PLATFORM_ERROR, "Too many windows are open");
  const handle = state.memory.newHandle();
  const input = { hasFocus: false, cursor: [0, 0], stuckKeys: new Set<never>(), stuckButtons: new Set<never>() };
  const window: GlfwWindow = { handle, native, settings, title, isShown: false, limits: {}, ...input };
  state.windows.set(handle, window);
  if (monitor) {
    settings.set(glfw.VISIBLE, 1).set(glfw.MAXIMIZED, 0);
    takeMonitor(state, window, { width, height });
  } else if (settings.get(glfw.MAXIMIZED)) maximize(state, window);
  native.forgetChanges();
  return handle;
}

/** The monitor changes to a mode of the size that is asked for, except on Wayland, which has no such request. */
function takeMonitor({ desktop }: Glfw, { native }: GlfwWindow, size: Extent): void {
  if (desktop.system === "wayland") return desktop.setFullScreen(native, true);
  desktop.setTraits(native, { isFullScreen: true });
  desktop.resize(native, size);
}

function maximize({ desktop }: Glfw, window: GlfwWindow): void {
  window.normalSize = window.native.now().size;
  window.settings.set(glfw.MAXIMIZED, 1);
  desktop.resize(window.native, MONITOR);
}

function* setSize(state: Glfw, window: GlfwWindow, size: Extent): Steps {
  const { native, settings } = window;
  if (settings.get("monitor")) return takeMonitor(state, window, size);
  const resize = (): void => state.desktop.resizeWindowed(native, size);
  if (state.desktop.system !== "wayland") return resize();
  // A Wayland window has the size that its program gives it, so there is no answer to wait for.
  const after = native.takeSizeAfter(resize);
  if (!after) return;
  yield* state.tell(window, "FramebufferSize", "ii", after.pixels.width, after.pixels.height);
  if (window.isShown) yield* state.tell(window, "WindowRefresh");
}

function* setMonitor(state: Glfw, window: GlfwWindow, ...[monitor, , , width, height]: number[]): Steps<number | void> {
  if (width <= 0 || height <= 0) return yield* state.fail(glfw.INVALID_VALUE, "A window's size must be positive");
  if (window.settings.swap("monitor", monitor) && !monitor) {
    state.desktop.setTraits(window.native, { isFullScreen: false });
  }
  yield* setSize(state, window, { width, height });
}

function setLimits({ desktop }: Glfw, window: GlfwWindow, changes: SizeLimits): void {
  window.limits = { ...window.limits, ...changes };
  const isResizable = !!window.settings.get(glfw.RESIZABLE);
  const { minSize, maxSize, aspect } = isResizable ? window.limits : {} as SizeLimits;
  desktop.setLimits(window.native, { isResizable, minSize, maxSize, aspect });
}

/** A pair counts only if neither of its numbers is `GLFW_DONT_CARE`. */
function pairOf(width: number, height: number): Extent | undefined {
  return width === glfw.DONT_CARE || height === glfw.DONT_CARE ? undefined : { width, height };
}

function setSizeLimits(state: Glfw, window: GlfwWindow, ...sides: number[]): void | Steps<number> {
  const [minSize, maxSize] = [pairOf(sides[0], sides[1]), pairOf(sides[2], sides[3])];
  const isNegative = [minSize, maxSize].some((size) => size && Math.min(size.width, size.height) < 0);
  if (isNegative || (maxSize && (maxSize.width < sides[0] || maxSize.height < sides[1]))) {
    return state.fail(glfw.INVALID_VALUE, "The size limits are not valid");
  }
  setLimits(state, window, { minSize, maxSize });
}

function setAspectRatio(state: Glfw, window: GlfwWindow, width: number, height: number): void | Steps<number> {
  const isGiven = !!pairOf(width, height);
  if (isGiven && (width <= 0 || height <= 0)) return state.fail(glfw.INVALID_VALUE, "The aspect ratio is not valid");
  setLimits(state, window, { aspect: isGiven ? { min: width / height, max: width / height } : undefined });
}

function readAttribute(state: Glfw, window: GlfwWindow, attribute: number): number | boolean {
  switch (attribute) {
    case glfw.FOCUSED:
      // A window that is about to appear has the focus already.
      return state.read(window).visibility === "visible" &&
        (window.isShown ? window.hasFocus : !!window.settings.get(glfw.VISIBLE));
    case glfw.HOVERED:
      return state.desktop.seat.hovered === window.native;
    case glfw.ICONIFIED:
      return state.isIconified(state.read(window));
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
  glfwSetWindowSize: onWindow(
    "vpii",
    (state, window, width: number, height: number) => setSize(state, window, { width, height }),
  ),
  glfwSetWindowSizeLimits: onWindow("vpiiii", setSizeLimits),
  glfwSetWindowAspectRatio: onWindow("vpii", setAspectRatio),
  glfwGetWindowMonitor: onWindow("pp", (_, { settings }) => settings.get("monitor")),
  glfwSetWindowMonitor: onWindow("vppiiiii", setMonitor),

  glfwGetWindowAttrib: onWindow("ipi", readAttribute),
  glfwSetWindowAttrib: onWindow("vpii", (state, window, attribute: number, value: number) => {
    window.settings.set(attribute, Number(!!value));
    if (attribute === glfw.RESIZABLE) setLimits(state, window, {});
  }),
  glfwShowWindow: onWindow("vp", (_, { settings }) => void settings.set(glfw.VISIBLE, 1)),
  glfwHideWindow: onWindow("vp", (_, { settings }) => void settings.set(glfw.VISIBLE, 0)),
  glfwIconifyWindow: onWindow("vp", (_, { native }) => native.simulated.minimize()),
  glfwMaximizeWindow: onWindow("vp", function* (state, window): Steps {
    if (window.normalSize || window.native.traits.isFullScreen) return;
    maximize(state, window);
    yield* state.tell(window, "WindowMaximize", "i", 1);
  }),
  glfwRestoreWindow: onWindow("vp", function* (state, window): Steps {
    const { native, normalSize } = window;
    if (native.now().visibility === "minimized") return native.simulated.restore();
    if (!normalSize) return;
    window.normalSize = undefined;
    window.settings.set(glfw.MAXIMIZED, 0);
    state.desktop.resizeWindowed(native, normalSize);
    yield* state.tell(window, "WindowMaximize", "i", 0);
  }),

  ...quiet({
    glfwWindowHintString: "vip",
    glfwSetWindowIcon: "vpip",
    glfwFocusWindow: "vp",
    glfwRequestWindowAttention: "vp",
  }),
};
