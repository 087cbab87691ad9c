/** GLFW's event loop: which callbacks a change of a window calls, and in which order. */
import { isSameExtent } from "../../api/geometry.ts";
import type { Change } from "../desktop_window.ts";
import type { Steps } from "../guest.ts";
import type { Rows } from "../library.ts";
import { INVALID_VALUE } from "./constants.ts";
import { callbackSetters, type Glfw, type GlfwWindow } from "./state.ts";

function* tellChange(state: Glfw, window: GlfwWindow, { before, after }: Change): Steps {
  const { system } = state.desktop;
  const [wasVisible, isVisible] = [before, after].map(({ visibility }) => visibility === "visible");
  const [wasIconified, isIconified] = [before, after].map(({ visibility }) => visibility === "minimized");
  const isResized = !isSameExtent(before.pixels, after.pixels);
  const isRescaled = before.scale !== after.scale;
  // Windows resizes the window as it handles the change of scale. The others tell the scale first.
  const isScaleLast = system === "win32";

  if (wasVisible && !isVisible) yield* state.tell(window, "WindowFocus", "i", 0);
  // Wayland does not tell a program that its window is minimised.
  if (wasIconified !== isIconified && system !== "wayland") {
    yield* state.tell(window, "WindowIconify", "i", Number(isIconified));
  }
  if (isRescaled && !isScaleLast) yield* state.tell(window, "WindowContentScale", "ff", after.scale, after.scale);
  if (isResized) yield* state.tell(window, "FramebufferSize", "ii", after.pixels.width, after.pixels.height);
  if (!isSameExtent(before.size, after.size)) {
    yield* state.tell(window, "WindowSize", "ii", after.size.width, after.size.height);
  }
  if (isRescaled && isScaleLast) yield* state.tell(window, "WindowContentScale", "ff", after.scale, after.scale);
  if (isVisible && !wasVisible) yield* state.tell(window, "WindowFocus", "i", 1);
  if (isVisible && (isResized || !wasVisible)) yield* state.tell(window, "WindowRefresh");
}

/** Calls the callbacks of all that has happened. Returns whether anything had. */
function* pump(state: Glfw): Steps<boolean> {
  let hasEvents = state.hasEmptyEvent;
  state.hasEmptyEvent = false;
  for (const window of [...state.windows.values()]) {
    if (!window.hasAppeared) {
      window.hasAppeared = hasEvents = true;
      yield* state.tell(window, "WindowFocus", "i", 1);
      yield* state.tell(window, "WindowRefresh");
    }
    // What a callback causes waits for the next call, so that one which resizes the window cannot keep this one going.
    for (let count = window.native.untoldCount; count > 0; count--) {
      const change = window.native.takeChange();
      hasEvents = true;
      if (change) yield* tellChange(state, window, change);
    }
    if (state.desktop.takeCloseRequest(window.native)) {
      hasEvents = true;
      window.settings.set("shouldClose", 1);
      yield* state.tell(window, "WindowClose");
    }
  }
  return hasEvents;
}

function* waitEvents(state: Glfw, timeoutNs: number): Steps {
  if (!state.isInitialized) return void (yield* state.failUninitialized());
  // Input that the program has no callback for ends the wait too, so one that draws only after events gets to draw.
  let hasWaited = false;
  yield* state.desktop.waitUntil(function* (): Steps<boolean> {
    const isWoken = (yield* pump(state)) || hasWaited;
    hasWaited = timeoutNs === Infinity;
    return isWoken;
  }, timeoutNs);
}

export const EVENT_FUNCTIONS: Rows<Glfw> = {
  glfwPollEvents: [
    "v",
    (state) => state.isInitialized ? (state.desktop.look(), pump(state)) : state.failUninitialized(),
  ],
  glfwWaitEvents: ["v", (state) => waitEvents(state, Infinity)],
  glfwWaitEventsTimeout: [
    "vd",
    (state, seconds: number) =>
      seconds >= 0 ? waitEvents(state, seconds * 1e9) : state.fail(INVALID_VALUE, "The timeout is not valid"),
  ],
  glfwPostEmptyEvent: ["v", (state) => void (state.hasEmptyEvent = true)],
  ...callbackSetters([
    "WindowPos",
    "WindowSize",
    "WindowClose",
    "WindowRefresh",
    "WindowFocus",
    "WindowIconify",
    "WindowMaximize",
    "FramebufferSize",
    "WindowContentScale",
  ]),
};
