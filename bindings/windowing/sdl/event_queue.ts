/** Puts events in SDL's queue, past the program's filter and watchers. */
import type { Steps } from "../guest.ts";
import { encodeEvent, type EventName, type SdlEvent, typeOf } from "./event_codes.ts";
import type { Hook, Sdl, SdlWindow } from "./state.ts";

const MAX_QUEUED = 65535;
/** Of these only the latest for each window stays in the queue. */
const SUPERSEDED: readonly EventName[] = ["resized", "sizeChanged", "pixelSizeChanged", "exposed", "occluded"];

/** Calls a function of the program with its own pointer and an event. Returns what that returns. */
export function* showEvent(state: Sdl, { pointer, userData }: Hook, signature: string, event: SdlEvent): Steps<number> {
  const pEvent = state.memory.copy(event.bytes);
  const result = yield { kind: "call", pointer, signature, args: [userData, pEvent] };
  state.desktop.guest.free(pEvent);
  return Number(result ?? 0);
}

/** Returns whether the event was queued. */
export function* pushEvent(state: Sdl, event: SdlEvent): Steps<boolean> {
  const signature = state.version === 2 ? "ipp" : "bpp";
  if (state.filter && !((yield* showEvent(state, state.filter, signature, event)) & 0xff)) return false;
  for (const watcher of state.watchers) yield* showEvent(state, watcher, signature, event);
  if (state.queue.length >= MAX_QUEUED) return false;
  state.queue.push(event);
  return true;
}

/** Sends one of SDL's own events, unless its version has no such event or the program has turned it off. */
export function* sendEvent(state: Sdl, name: EventName, window?: SdlWindow, ...data: number[]): Steps {
  const windowId = window?.id ?? 0;
  const event = encodeEvent(state.memory, state.version, { name, windowId, timeNs: state.ticksNs, data });
  if (!event || state.disabledTypes.has(typeOf(event))) return;
  if (SUPERSEDED.includes(name)) {
    state.queue = state.queue.filter((one) => one.name !== name || one.windowId !== windowId);
  }
  yield* pushEvent(state, event);
}
