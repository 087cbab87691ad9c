/** Which events SDL sends for a change of a window, and in which order. */
import { isSameExtent } from "../../api/geometry.ts";
import type { Change, Snapshot } from "../desktop_window.ts";
import type { Steps } from "../guest.ts";
import type { EventName } from "./event_codes.ts";
import { sendEvent } from "./event_queue.ts";
import { sendKey } from "./input_events.ts";
import { Flag, type Sdl, type SdlWindow } from "./state.ts";

type Sequences = readonly [leaving: readonly EventName[], returning: readonly EventName[]];

const PLAIN: Sequences = [["focusLost", "minimized"], ["restored", "focusGained", "exposed"]];
const COVERED: Sequences = [["focusLost", "occluded"], ["focusGained", "exposed"]];
const UNFOCUSED: Sequences = [["focusLost"], COVERED[1]];
const ANDROID: Sequences = [
  ["focusLost", "minimized", "willEnterBackground", "didEnterBackground"],
  ["willEnterForeground", "didEnterForeground", "restored", "focusGained"],
];

/** The events as a window goes out of sight in this way, and as it comes back. Version 2 has no "occluded". */
function sequencesFor({ desktop: { system }, version }: Sdl, visibility: Snapshot["visibility"]): Sequences {
  if (system === "android") return ANDROID;
  // Wayland does not tell a program that its window is minimised, only that it cannot be seen.
  if (system === "wayland") return COVERED;
  // Windows and X11 do not tell it that its window is covered.
  if (visibility === "hidden") return system === "macos" ? COVERED : UNFOCUSED;
  if (system === "x11" && version === 2) {
    return [["focusLost", "hidden", "minimized"], ["restored", "shown", "focusGained", "exposed"]];
  }
  return system === "win32" ? PLAIN : [[...PLAIN[0], "occluded"], PLAIN[1]];
}

/** The flags that an event sets and clears. */
function flagsOf({ version }: Sdl, name: EventName): readonly [set: number, cleared: number] {
  const [shown, occluded] = version === 2 ? [Flag.shown, 0] : [0, Flag.occluded];
  const effects: Partial<Record<EventName, readonly [number, number]>> = {
    shown: [shown, Flag.hidden],
    hidden: [Flag.hidden, shown],
    exposed: [0, occluded],
    occluded: [occluded, 0],
    minimized: [Flag.minimized, 0],
    maximized: [Flag.maximized, Flag.minimized],
    restored: [0, Flag.minimized | Flag.maximized],
    enterFullScreen: [Flag.fullscreen, 0],
    leaveFullScreen: [0, Flag.fullscreen],
    focusGained: [Flag.inputFocus, 0],
    focusLost: [0, Flag.inputFocus],
  };
  return effects[name] ?? [0, 0];
}

/** Sends events that change a window's flags. */
export function* sendStates(state: Sdl, window: SdlWindow, names: readonly EventName[]): Steps {
  for (const name of names) {
    const [set, cleared] = flagsOf(state, name);
    const flags = (window.flags & ~cleared | set) >>> 0;
    if (flags === window.flags && (name === "focusGained" || name === "focusLost")) continue;
    if (name === "focusLost") {
      for (const change of state.desktop.seat.releaseKeys()) yield* sendKey(state, window, change);
    }
    window.flags = flags;
    yield* sendEvent(state, name, window);
  }
}

/** Sends the events of a new size. `isOwn` says that the program asked for it, for which version 2 has no "resized". */
export function* sendSize(state: Sdl, window: SdlWindow, { size, pixels }: Snapshot, isOwn: boolean): Steps {
  // SDL ignores an empty client area, so a minimised window keeps its size even where its surface has none.
  if (!pixels.width || !pixels.height) return;
  const [isResized, isRescaled] = [!isSameExtent(size, window.size), !isSameExtent(pixels, window.pixels)];
  Object.assign(window, { size, pixels });
  if (state.version === 3) {
    if (isResized) yield* sendEvent(state, "resized", window, size.width, size.height);
    if (isRescaled) yield* sendEvent(state, "pixelSizeChanged", window, pixels.width, pixels.height);
  } else if (isResized || isRescaled) {
    yield* sendEvent(state, "sizeChanged", window, size.width, size.height);
    if (!isOwn) yield* sendEvent(state, "resized", window, size.width, size.height);
  }
  if ((isResized || isRescaled) && !isOwn) yield* sendStates(state, window, ["exposed"]);
}

export function* sendChange(state: Sdl, window: SdlWindow, { before, after }: Change): Steps {
  if (before.visibility !== after.visibility) {
    if (before.visibility !== "visible") yield* sendStates(state, window, sequencesFor(state, before.visibility)[1]);
    if (after.visibility !== "visible") yield* sendStates(state, window, sequencesFor(state, after.visibility)[0]);
  }
  if (before.isFullScreen !== after.isFullScreen && state.version === 3) {
    yield* sendStates(state, window, [after.isFullScreen ? "enterFullScreen" : "leaveFullScreen"]);
  }
  yield* sendSize(state, window, after, false);
  if (before.scale !== after.scale) yield* sendEvent(state, "scaleChanged", window);
}

/** The events that follow a window's creation. */
export function* sendAppearance(state: Sdl, window: SdlWindow): Steps {
  window.hasAppeared = true;
  yield* sendEvent(state, "pixelSizeChanged", window, window.pixels.width, window.pixels.height);
  if (!(window.flags & Flag.hidden)) yield* sendStates(state, window, ["shown", "focusGained", "exposed"]);
  if (window.native.told.isFullScreen) yield* sendEvent(state, "enterFullScreen", window);
}
