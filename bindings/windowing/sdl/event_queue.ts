/** Puts events in SDL's queue, past the program's filter and watchers, and hands them to main callbacks. */
import type { Steps } from "../guest.ts";
import { encodeEvent, type EventName, type SdlEvent, typeOf } from "./event_codes.ts";
import type { App, Hook, Sdl, SdlWindow } from "./state.ts";

const MAX_QUEUED = 65535;
/** Of these only the latest for each window stays in the queue. */
const SUPERSEDED: readonly EventName[] = ["resized", "sizeChanged", "pixelSizeChanged", "exposed", "occluded"];
/** Version 3 never queues these, since a program must act on them at once. */
const URGENT: readonly EventName[] = [
  "willEnterBackground",
  "didEnterBackground",
  "willEnterForeground",
  "didEnterForeground",
];

/** Calls a function of the program with its own pointer and an event. Returns what that returns. */
function* showEvent(state: Sdl, { pointer, userData }: Hook, signature: string, event: SdlEvent): Steps<number> {
  const pEvent = state.memory.copy(event.bytes);
  const result = yield { kind: "call", pointer, signature, args: [userData, pEvent] };
  state.desktop.guest.free(pEvent);
  return Number(result ?? 0);
}

/** Call it as the program gets an event that has left the queue. */
export function noteRead({ desktop, queue }: Sdl, { source }: SdlEvent): void {
  if (source) desktop.noteInputRead(...source, queue.length);
}

/** Gives the queued events to the program's `SDL_AppEvent`, and then `urgent`. */
export function* dispatchEvents(state: Sdl, app: App, urgent?: SdlEvent): Steps {
  if (urgent) state.queue.push(urgent);
  // What the callback itself pushes waits for the next turn.
  for (let count = state.queue.length; count > 0 && state.queue.length && !app.result; count--) {
    const event = state.queue.shift()!;
    noteRead(state, event);
    app.result = yield* showEvent(state, { pointer: app.onEvent, userData: app.userData }, "ipp", event);
  }
}

/** Calls the program's `SDL_AppIterate`, unless it has asked to end. */
export function* iterate(app: App): Steps {
  app.result ||= Number(yield { kind: "call", pointer: app.onIterate, signature: "ip", args: [app.userData] });
}

/** Returns whether the event was queued. */
export function* pushEvent(state: Sdl, event: SdlEvent): Steps<boolean> {
  const signature = state.version === 2 ? "ipp" : "bpp";
  if (state.filter && !((yield* showEvent(state, state.filter, signature, event)) & 0xff)) return false;
  for (const watcher of state.watchers) yield* showEvent(state, watcher, signature, event);
  if (state.version === 3 && URGENT.includes(event.name!)) {
    if (state.app) yield* dispatchEvents(state, state.app, event);
    return false;
  }
  if (state.queue.length >= MAX_QUEUED) return false;
  state.queue.push(event);
  return true;
}

/** Sends one of SDL's own events, unless its version has no such event or the program has turned it off. */
export function sendEvent(state: Sdl, name: EventName, window?: SdlWindow, ...data: number[]): Steps {
  return sendFields(state, name, window, "ii", data);
}

/** The same for an event whose fields, after the window's id, have the types of `letters`. */
export function* sendFields(
  state: Sdl,
  name: EventName,
  window: SdlWindow | undefined,
  letters: string,
  data: readonly number[],
): Steps {
  const [windowId, { inputNs }] = [window?.id ?? 0, state];
  const event = encodeEvent(state.memory, state.version, { name, windowId, timeNs: state.ticksNs, letters, data });
  if (!event || state.disabledTypes.has(typeOf(event))) return;
  if (SUPERSEDED.includes(name)) {
    state.queue = state.queue.filter((one) => one.name !== name || one.windowId !== windowId);
  }
  yield* pushEvent(state, window && inputNs !== undefined ? { ...event, source: [window.native, inputNs] } : event);
}
