/** What a window manager makes of a window's properties, and of the messages that a program sends it. */
import { readSizeHints } from "../size_hints.ts";
import type { XServer, XWindow } from "./server.ts";

export const MAX_PROPERTY_WORDS = 64;
const [STATE_REMOVE, STATE_TOGGLE] = [0, 2];

/** Takes in a property of 32-bit values. */
export function setProperty(server: XServer, window: XWindow, property: number, words: readonly number[]): void {
  if (property === server.atom("WM_PROTOCOLS")) {
    window.takesCloseRequests ||= words.includes(server.atom("WM_DELETE_WINDOW"));
  } else if (property === server.atom("WM_NORMAL_HINTS")) {
    server.desktop.setLimits(window.native, readSizeHints(words));
  } else if (property === server.atom("_NET_WM_STATE") && !window.isMapped) {
    // Once a window is mapped, its state is the window manager's, which has to be asked by a message.
    server.desktop.setFullScreen(window.native, words.includes(server.atom("_NET_WM_STATE_FULLSCREEN")));
  }
}

/** Takes in a client message about the window `id`, with the first three of its 32-bit values. */
export function takeMessage(server: XServer, id: number, type: number, [action, ...states]: readonly number[]): void {
  const native = server.windows.get(id)?.native;
  if (!native || type !== server.atom("_NET_WM_STATE")) return;
  if (!states.includes(server.atom("_NET_WM_STATE_FULLSCREEN"))) return;
  server.desktop.setFullScreen(native, action === STATE_TOGGLE ? !native.traits.isFullScreen : action !== STATE_REMOVE);
}
