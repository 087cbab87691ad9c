/** GLFW's event loop: which callbacks a change of a window calls, and in which order. */
import { isSameExtent } from "../../api/geometry.ts";
import type { Change } from "../desktop_window.ts";
import type { Steps } from "../guest.ts";
import type { Rows } from "../library.ts";
import { INVALID_VALUE, VISIBLE } from "./constants.ts";
import { tellFocus, tellInput } from "./input_events.ts";
import { callbackSetters, type Glfw, type GlfwWindow } from "./state.ts";

function* tellChange(state: Glfw, window: GlfwWindow, { before, after }: Change): Steps {
  const { system } = state.desktop;
  const [wasVisible, isVisible] = [before, after].map(({ visibility }) => visibility === "visible");
  const [wasIconified, isIconified] = [before, after].map((one) => state.isIconified(one));
  const isResized = !isSameExtent(before.pixels, after.pixels);
  const isRescaled = before.scale !== after.scale;
  // Windows resizes the window as it handles the change of scale. The others tell the scale first.
  const isScaleLast = system === "win32";

  if (wasVisible && !isVisible) yield* tellFocus(state, window, false);
  if (wasIconified !== isIconified) {
    yield* state.tell(window, "WindowIconify", "i", Number(isIconified));
  }
  if (isRescaled && !isScaleLast) yield* state.tell(window, "WindowContentScale", "ff", after.scale, after.scale);
  if (isResized) yield* state.tell(window, "FramebufferSize", "ii", after.pixels.width, after.pixels.height);
  if (!isSameExtent(before.size, after.size)) {
    yield* state.tell(window, "WindowSize", "ii", after.size.width, after.size.height);
  }
  if (isRescaled && isScaleLast) yield* state.tell(window, "WindowContentScale", "ff", after.scale, after.scale);
  if (!isVisible || !window.isShown) return;
  if (!wasVisible) yield* tellFocus(state, window, true);
  if (isResized || !wasVisible) yield* state.tell(window, "WindowRefresh");
}

/** Calls the callbacks of all that has happened. Returns whether anything had. */
function* tellAll(state: Glfw): Steps<boolean> {
  let hasEvents = state.hasEmptyEvent;
  state.hasEmptyEvent = false;
  for (const window of [...state.windows.values()]) {
    if (window.isShown !== !!window.settings.get(VISIBLE)) {
      window.isShown = !window.isShown;
      hasEvents = true;
      yield* tellFocus(state, window, window.isShown);
      if (window.isShown) yield* state.tell(window, "WindowRefresh");
    }
    for (const [event, inputNs] of state.desktop.takeEvents(window.native)) {
      hasEvents = true;
      if (inputNs !== undefined) state.desktop.noteInputRead(window.native, inputNs);
      yield* event.kind === "change" ? tellChange(state, window, event) : tellInput(state, window, event);
    }
  }
  return hasEvents;
}

function* pump(state: Glfw): Steps<boolean> {
  const { desktop } = state;
  const name = desktop.callName;
  const hasEvents = yield* tellAll(state);
  desktop.callName = name;
  yield* desktop.holdForDrag(() => tellAll(state));
  return hasEvents;
}

function* waitEvents(state: Glfw, timeoutNs: number): Steps {
  if (!state.isInitialized) return void (yield* state.failUninitialized());
  // Input that the program has no callback for ends the wait too, so one that draws only after events gets to draw.
  let hasWaited = false;
  yield* state.desktop.waitUntil(function* (): Steps<boolean> {
    const isWoken = (yield* pump(state)) || hasWaited;
    hasWaited = timeoutNs === Infinity && !state.desktop.isOnScreen;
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
