/** SDL's event loop and timers. */
import { NS_PER_MS } from "../../api/time.ts";
import type { DesktopEvent } from "../desktop.ts";
import type { DesktopWindow } from "../desktop_window.ts";
import type { Steps } from "../guest.ts";
import type { Rows } from "../library.ts";
import { EVENT_BYTES, type SdlEvent, typeOf, type Version } from "./event_codes.ts";
import { dispatchEvents, iterate, noteRead, pushEvent, sendEvent } from "./event_queue.ts";
import { sendMotion, sendSeatEvent } from "./input_events.ts";
import { DIALECTS, type Sdl, type SdlWindow } from "./state.ts";
import { sendAppearance, sendChange, sendStates } from "./window_events.ts";

const [ADD_EVENTS, GET_EVENTS] = [0, 2];
const LAST_EVENT = 0xffff;
const MAX_QUEUED_EVENTS = 65535;

/** SDL runs timers on a thread of their own. Here they run when the program pumps events or sleeps. */
function* runTimers(state: Sdl): Steps {
  for (const [id, timer] of [...state.timers]) {
    if (timer.dueNs > state.ticksNs || !state.timers.has(id)) continue;
    const { pointer, userData, intervalMs } = timer;
    timer.dueNs = Infinity;
    const [signature, args] = state.version === 2
      ? ["uup", [intervalMs, userData]]
      : ["upuu", [userData, id, intervalMs]];
    timer.intervalMs = Number((yield { kind: "call", pointer, signature, args }) ?? 0) >>> 0;
    timer.dueNs = state.ticksNs + timer.intervalMs * NS_PER_MS;
    if (!timer.intervalMs) state.timers.delete(id);
  }
}

function nextTimerNs({ timers }: Sdl): number {
  return [...timers.values()].reduce((soonest, { dueNs }) => Math.min(soonest, dueNs), Infinity);
}

export function* delay(state: Sdl, durationNs: number): Steps {
  const endNs = state.ticksNs + durationNs;
  for (let dueNs = nextTimerNs(state); dueNs < endNs; dueNs = nextTimerNs(state)) {
    yield { kind: "sleep", durationNs: Math.max(dueNs - state.ticksNs, 0) };
    yield* runTimers(state);
  }
  yield { kind: "sleep", durationNs: Math.max(endNs - state.ticksNs, 0) };
}

function* send(state: Sdl, window: SdlWindow, event: DesktopEvent): Steps {
  if (event.kind === "change") return yield* sendChange(state, window, event);
  if (event.kind === "focus") return yield* sendStates(state, window, [event.hasFocus ? "focusGained" : "focusLost"]);
  if (event.kind !== "close") return yield* sendSeatEvent(state, window, event);
  yield* sendEvent(state, "close", window);
  if ([...state.windows.values()].every(({ native }) => native.isAskedToClose)) yield* sendEvent(state, "quit");
}

function* sendAll(state: Sdl): Steps {
  yield* runTimers(state);
  for (const window of [...state.windows.values()]) {
    if (!window.hasAppeared) yield* sendAppearance(state, window);
    for (const [event, inputNs] of state.desktop.takeEvents(window.native)) {
      state.inputNs = inputNs;
      yield* send(state, window, event);
      state.inputNs = undefined;
    }
  }
}

/** What SDL does so that a program can draw during a drag on Windows. Version 3 marks that event with a 1. */
function* updateInDrag(state: Sdl, dragged: DesktopWindow): Steps {
  const { app, windows, version } = state;
  const window = [...windows.values()].find(({ native }) => native === dragged);
  if (!app) return yield* sendEvent(state, "exposed", window, version - 2);
  yield* dispatchEvents(state, app);
  yield* iterate(app);
}

/** Turns what has happened into events. */
function* gather(state: Sdl): Steps {
  const name = state.desktop.callName;
  yield* sendAll(state);
  state.desktop.callName = name;
  yield* state.desktop.holdForDrag(() => sendAll(state), (window) => updateInDrag(state, window));
}

function isAway({ windows }: Sdl): boolean {
  return [...windows.values()].some(({ native }) => native.told.visibility !== "visible" && !native.isAskedToClose);
}

/** On Android, once the program has heard that it is in the background, this blocks until it is back. */
export function* pump(state: Sdl): Steps {
  const isPaused = state.desktop.system === "android" && isAway(state) &&
    !state.queue.some(({ name }) => name === "didEnterBackground");
  yield* state.desktop.waitUntil(function* (): Steps<boolean> {
    yield* gather(state);
    return !isPaused || !isAway(state);
  }, Infinity);
}

/** Hands over the first event of the queue. With a null pointer it only says whether there is one. */
function takeEvent(state: Sdl, pEvent: number): boolean {
  if (!state.queue.length) return false;
  if (!pEvent) return true;
  const event = state.queue.shift()!;
  state.memory.write(pEvent, event.bytes);
  noteRead(state, event);
  return true;
}

function* pollEvent(state: Sdl, pEvent: number): Steps<boolean> {
  if (!state.isPolling) yield* pump(state);
  return state.isPolling = takeEvent(state, pEvent);
}

export function* waitEvent(state: Sdl, pEvent: number, timeoutMs: number): Steps<boolean> {
  const endNs = timeoutMs < 0 ? Infinity : state.ticksNs + timeoutMs * NS_PER_MS;
  for (let hasWaited = false;; hasWaited = true) {
    state.desktop.look(timeoutMs < 0 ? "SDL_WaitEvent" : "SDL_WaitEventTimeout");
    yield* gather(state);
    // The mouse moves now and then, so a program that draws only after events gets to draw.
    if (hasWaited && endNs === Infinity && !state.queue.length && !isAway(state) && !state.desktop.isOnScreen) {
      yield* sendMotion(state, [...state.windows.values()][0], 0, 0);
    }
    if (takeEvent(state, pEvent)) return true;
    const nowNs = state.ticksNs;
    if (nowNs >= endNs) return false;
    yield { kind: "wait", timeoutNs: Math.max(Math.min(endNs, nextTimerNs(state)) - nowNs, 0) };
  }
}

const isBetween = (first: number, last: number) => (event: SdlEvent): boolean =>
  typeOf(event) >= first && typeOf(event) <= last;

function readEvent({ memory, version }: Sdl, pEvent: number): SdlEvent {
  return { bytes: new Uint8Array(memory.read(pEvent, EVENT_BYTES[version]).buffer) };
}

function peepEvents(state: Sdl, pEvents: number, count: number, action: number, first: number, last: number): number {
  const addressOf = (index: number): number => pEvents + index * EVENT_BYTES[state.version];
  if (action === ADD_EVENTS) {
    const added = Math.max(Math.min(count, MAX_QUEUED_EVENTS - state.queue.length), 0);
    for (let index = 0; index < added; index++) state.queue.push(readEvent(state, addressOf(index)));
    return added;
  }
  const found = state.queue.filter(isBetween(first, last)).slice(0, pEvents ? Math.max(count, 0) : undefined);
  if (!pEvents) return found.length;
  found.forEach(({ bytes }, index) => state.memory.write(addressOf(index), bytes));
  if (action !== GET_EVENTS) return found.length;
  state.queue = state.queue.filter((event) => !found.includes(event));
  for (const event of found) noteRead(state, event);
  return found.length;
}

function flushEvents(state: Sdl, first: number, last: number): void {
  state.queue = state.queue.filter((event) => !isBetween(first, last)(event));
}

export function enableEvents(state: Sdl, type: number, isEnabled: boolean): void {
  state.disabledTypes[isEnabled ? "delete" : "add"](type);
  if (!isEnabled) flushEvents(state, type, type);
}

export function eventFunctions(version: Version): Rows<Sdl> {
  const { B, V } = DIALECTS[version];
  return {
    SDL_PumpEvents: ["v", pump],
    SDL_PollEvent: [`${B}p`, pollEvent],
    SDL_WaitEvent: [`${B}p`, (state, pEvent: number) => waitEvent(state, pEvent, -1)],
    SDL_WaitEventTimeout: [`${B}pi`, waitEvent],
    SDL_PeepEvents: ["ipiuuu", peepEvents],
    SDL_PushEvent: [`${B}p`, (state, pEvent: number) => pushEvent(state, readEvent(state, pEvent))],
    SDL_HasEvent: [`${B}u`, ({ queue }, type: number) => queue.some(isBetween(type, type))],
    SDL_HasEvents: [`${B}uu`, ({ queue }, first: number, last: number) => queue.some(isBetween(first, last))],
    SDL_FlushEvent: ["vu", (state, type: number) => flushEvents(state, type, type)],
    SDL_FlushEvents: ["vuu", flushEvents],
    SDL_RegisterEvents: ["ui", (state, count: number) => {
      if (count <= 0 || state.nextUserEvent + count > LAST_EVENT) return version - 3;
      return (state.nextUserEvent += count) - count;
    }],
    SDL_SetEventFilter: ["vpp", (state, pointer: number, userData: number) => {
      state.filter = pointer ? { pointer, userData } : undefined;
    }],
    SDL_AddEventWatch: [`${V}pp`, (state, pointer: number, userData: number) => {
      state.watchers = [...state.watchers, { pointer, userData }];
      return true;
    }],
    [version === 2 ? "SDL_DelEventWatch" : "SDL_RemoveEventWatch"]: ["vpp", (state, pointer: number, data: number) => {
      state.watchers = state.watchers.filter((one) => one.pointer !== pointer || one.userData !== data);
    }],

    SDL_Delay: ["vu", (state, durationMs: number) => delay(state, durationMs * NS_PER_MS)],
    SDL_GetTicks: [version === 2 ? "u" : "j", ({ ticksNs }) => Math.floor(ticksNs / NS_PER_MS)],
    SDL_GetPerformanceCounter: ["j", ({ desktop }) => Math.floor(desktop.host.readClock())],
    SDL_GetPerformanceFrequency: ["j", () => 1e9],
    SDL_AddTimer: ["uupp", (state, intervalMs: number, pointer: number, userData: number) => {
      const id = state.newId();
      state.timers.set(id, { pointer, userData, intervalMs, dueNs: state.ticksNs + intervalMs * NS_PER_MS });
      return id;
    }],
    SDL_RemoveTimer: [`${B}u`, ({ timers }, id: number) => timers.delete(id)],
  };
}
