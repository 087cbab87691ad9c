/** What a window manager makes of a window's properties, and of the messages that a program sends it. */
import type { Extent } from "../../api/geometry.ts";
import type { XServer, XWindow } from "./server.ts";

export const MAX_PROPERTY_WORDS = 64;
/** The flags of `WM_NORMAL_HINTS`, and where the pair of words that each stands for is. */
const HINTS = { minSize: [0x10, 5], maxSize: [0x20, 7], minAspect: [0x80, 11], maxAspect: [0x80, 13] } as const;
const [STATE_REMOVE, STATE_TOGGLE] = [0, 2];

function setSizeHints({ desktop }: XServer, { native }: XWindow, words: readonly number[]): void {
  const [minSize, maxSize, minAspect, maxAspect] = Object.values(HINTS).map(([flag, at]): Extent | undefined =>
    words[0] & flag ? { width: Math.max(words[at] | 0, 0), height: Math.max(words[at + 1] | 0, 0) } : undefined
  );
  const ratioOf = (pair?: Extent): number => pair?.height ? pair.width / pair.height : 0;
  const isResizable = !(minSize && maxSize && minSize.width === maxSize.width && minSize.height === maxSize.height);
  desktop.setLimits(native, {
    isResizable,
    minSize,
    maxSize,
    aspect: { min: ratioOf(minAspect), max: ratioOf(maxAspect) },
  });
}

/** Takes in a property of 32-bit values. */
export function setProperty(server: XServer, window: XWindow, property: number, words: readonly number[]): void {
  if (property === server.atom("WM_PROTOCOLS")) {
    window.takesCloseRequests ||= words.includes(server.atom("WM_DELETE_WINDOW"));
  } else if (property === server.atom("WM_NORMAL_HINTS")) {
    setSizeHints(server, window, words);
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
