/** SDL's events as the bytes of an `SDL_Event`, in the layout of version 2 or 3. */
import type { DesktopWindow } from "../desktop_window.ts";
import type { GuestMemory } from "../guest_memory.ts";

export type Version = 2 | 3;

/** For version 2, the `event` of an `SDL_WINDOWEVENT`; for version 3, the type. One that a version lacks is 0. */
const WINDOW_EVENTS = {
  shown: [1, 0x202],
  hidden: [2, 0x203],
  exposed: [3, 0x204],
  resized: [5, 0x206],
  sizeChanged: [6, 0],
  pixelSizeChanged: [0, 0x207],
  minimized: [7, 0x209],
  maximized: [8, 0x20a],
  restored: [9, 0x20b],
  mouseEnter: [10, 0x20c],
  mouseLeave: [11, 0x20d],
  focusGained: [12, 0x20e],
  focusLost: [13, 0x20f],
  close: [14, 0x210],
  scaleChanged: [0, 0x214],
  occluded: [0, 0x216],
  enterFullScreen: [0, 0x217],
  leaveFullScreen: [0, 0x218],
} as const;

/** The types that are the same in both versions. */
export const OTHER_EVENTS = {
  quit: 0x100,
  willEnterBackground: 0x103,
  didEnterBackground: 0x104,
  willEnterForeground: 0x105,
  didEnterForeground: 0x106,
  keyDown: 0x300,
  keyUp: 0x301,
  textInput: 0x303,
  mouseMotion: 0x400,
  buttonDown: 0x401,
  buttonUp: 0x402,
  wheel: 0x403,
} as const;

export type EventName = keyof typeof WINDOW_EVENTS | keyof typeof OTHER_EVENTS;

export const EVENT_BYTES = { 2: 56, 3: 128 } as const;
export const FIRST_USER_EVENT = 0x8000;
const SDL2_WINDOW_EVENT = 0x200;

export interface SdlEvent {
  /** Absent for one that the program pushed. */
  readonly name?: EventName;
  readonly windowId?: number;
  readonly bytes: Uint8Array;
  /** For one that input made: the window, and the time of that input. */
  readonly source?: readonly [window: DesktopWindow, inputNs: number];
}

/** What an event says. `letters` and `data` are the fields that follow the window's id. */
interface EventFields {
  readonly name: EventName;
  readonly windowId: number;
  readonly timeNs: number;
  readonly letters: string;
  readonly data: readonly number[];
}

export function typeOf({ bytes }: SdlEvent): number {
  return new DataView(bytes.buffer, bytes.byteOffset).getUint32(0, true);
}

/** The event, or nothing if the version has no such event. */
export function encodeEvent(
  memory: GuestMemory,
  version: Version,
  { name, windowId, timeNs, letters, data }: EventFields,
): SdlEvent | undefined {
  const isOfWindow = Object.hasOwn(WINDOW_EVENTS, name);
  const code = isOfWindow
    ? WINDOW_EVENTS[name as keyof typeof WINDOW_EVENTS][version - 2]
    : OTHER_EVENTS[name as keyof typeof OTHER_EVENTS];
  if (!code) return undefined;
  const timeMs = Math.floor(timeNs / 1e6);
  const [start, values] = version === 3
    ? ["uuju", [code, 0, Math.floor(timeNs), windowId]]
    : isOfWindow
    ? ["uuuc", [SDL2_WINDOW_EVENT, timeMs, windowId, code]]
    : ["uuu", [code, timeMs, windowId]];
  return { name, windowId, bytes: memory.pack(start + letters, [...values, ...data], EVENT_BYTES[version]) };
}
