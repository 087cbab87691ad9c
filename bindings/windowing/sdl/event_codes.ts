/** SDL's events as the bytes of an `SDL_Event`, in the layout of version 2 or 3. */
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
  focusGained: [12, 0x20e],
  focusLost: [13, 0x20f],
  close: [14, 0x210],
  scaleChanged: [0, 0x214],
  occluded: [0, 0x216],
} as const;

/** The types that are the same in both versions. */
const OTHER_EVENTS = {
  quit: 0x100,
  willEnterBackground: 0x103,
  didEnterBackground: 0x104,
  willEnterForeground: 0x105,
  didEnterForeground: 0x106,
  mouseMotion: 0x400,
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
}

export function typeOf({ bytes }: SdlEvent): number {
  return new DataView(bytes.buffer, bytes.byteOffset).getUint32(0, true);
}

/** The event, or nothing if the version has no such event. */
export function encodeEvent(
  memory: GuestMemory,
  version: Version,
  { name, windowId, timeNs, data }: { name: EventName; windowId: number; timeNs: number; data: readonly number[] },
): SdlEvent | undefined {
  const isOfWindow = Object.hasOwn(WINDOW_EVENTS, name);
  const code = isOfWindow
    ? WINDOW_EVENTS[name as keyof typeof WINDOW_EVENTS][version - 2]
    : OTHER_EVENTS[name as keyof typeof OTHER_EVENTS];
  if (!code) return undefined;
  const timeMs = Math.floor(timeNs / 1e6);
  const [letters, values] = version === 3
    ? ["uujuii", [code, 0, Math.floor(timeNs), windowId, ...data]]
    : isOfWindow
    ? ["uuucii", [SDL2_WINDOW_EVENT, timeMs, windowId, code, ...data]]
    : ["uuu", [code, timeMs, windowId]];
  return { name, windowId, bytes: memory.pack(letters, values, EVENT_BYTES[version]) };
}
