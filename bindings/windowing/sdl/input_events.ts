/** Which events SDL sends for the keyboard and the pointer. */
import { POINTER_BUTTONS, type PointerButton } from "../../api/input.ts";
import { codesOf } from "../../api/keys.ts";
import { NS_PER_MS } from "../../api/time.ts";
import type { Steps } from "../guest.ts";
import { type KeyChange, modifierMask, type SeatEvent } from "../seat.ts";
import type { EventName } from "./event_codes.ts";
import { sendEvent, sendFields } from "./event_queue.ts";
import { keyCodeOf, MODIFIERS } from "./keys.ts";
import { Flag, type Sdl, type SdlWindow } from "./state.ts";

/** How soon and how near a second click must come to be counted with the first. */
const [DOUBLE_CLICK_NS, DOUBLE_CLICK_RADIUS] = [500 * NS_PER_MS, 32];
/** The room for text in an event of version 2, without the terminator. */
const TEXT_BYTES = 31;

const buttonNumber = (button: PointerButton): number => POINTER_BUTTONS.indexOf(button) + 1;

/** `SDL_MouseButtonFlags` */
export function buttonMask({ desktop: { seat } }: Sdl): number {
  return [...seat.buttons].reduce((mask, button) => mask | 1 << buttonNumber(button) - 1, 0);
}

/** The pointer's place. Version 2 has whole numbers only. */
export function pointerPlace({ desktop: { seat }, version }: Sdl): number[] {
  return [seat.x, seat.y].map((value) => version === 2 ? Math.floor(value) : value);
}

export function* sendKey(state: Sdl, window: SdlWindow, { key, isDown, isRepeat }: KeyChange): Steps {
  const { usb, linux } = codesOf(key);
  if (state.pKeyboardState) state.memory.put(state.pKeyboardState + usb, "c", Number(isDown));
  const codes = [usb, keyCodeOf(key), modifierMask(state.desktop.seat.modifiers, MODIFIERS)];
  const [name, flags] = [isDown ? "keyDown" : "keyUp", [Number(isDown), Number(isRepeat)]] as const;
  if (state.version === 2) yield* sendFields(state, name, window, "cciih", [...flags, ...codes]);
  else yield* sendFields(state, name, window, "uiuhhbb", [0, ...codes, linux, ...flags]);
}

function* sendText(state: Sdl, window: SdlWindow, text: string): Steps {
  if (state.version === 3) {
    if (window.takesText) yield* sendFields(state, "textInput", window, "p", [state.memory.constantText(text)]);
    return;
  }
  for (let rest = text; rest;) {
    const piece = new Uint8Array(TEXT_BYTES);
    rest = rest.slice(new TextEncoder().encodeInto(rest, piece).read);
    yield* sendFields(state, "textInput", window, "c".repeat(TEXT_BYTES), [...piece]);
  }
}

/** `dx` and `dy` are how far the pointer has just moved. */
export function* sendMotion(state: Sdl, window: SdlWindow | undefined, dx: number, dy: number): Steps {
  const { seat } = state.desktop;
  const [x, y] = pointerPlace(state);
  const moved = state.version === 2 ? [x - Math.floor(seat.x - dx), y - Math.floor(seat.y - dy)] : [dx, dy];
  state.unreadMotion = state.unreadMotion.map((sum, axis) => sum + moved[axis]);
  const letters = state.version === 2 ? "uuiiii" : "uuffff";
  yield* sendFields(state, "mouseMotion", window, letters, [0, buttonMask(state), x, y, ...moved]);
}

function* sendButton(state: Sdl, window: SdlWindow, button: PointerButton, isDown: boolean): Steps {
  const [place, last, timeNs] = [pointerPlace(state), state.clicks.get(button), state.ticksNs];
  if (isDown) {
    const isFurther = last && timeNs < last.timeNs + DOUBLE_CLICK_NS &&
      place.every((value, axis) => Math.abs(value - last.place[axis]) <= DOUBLE_CLICK_RADIUS);
    state.clicks.set(button, { place, timeNs, count: isFurther ? Math.min(last.count + 1, 0xff) : 1 });
  }
  const values = [0, buttonNumber(button), Number(isDown), state.clicks.get(button)?.count ?? 1, ...place];
  yield* sendFields(
    state,
    isDown ? "buttonDown" : "buttonUp",
    window,
    state.version === 2 ? "ucccii" : "ucbcff",
    values,
  );
}

/** Parts of a notch add up, and each whole one is told once. */
function* sendWheel(state: Sdl, window: SdlWindow, turn: readonly number[]): Steps {
  const sums = turn.map((notches, axis) => notches + state.wheelRest[axis]);
  const [whole, place] = [sums.map(Math.trunc), pointerPlace(state)];
  state.wheelRest = sums.map((sum) => sum % 1);
  if (state.version === 2) yield* sendFields(state, "wheel", window, "uiiuffii", [0, ...whole, 0, ...turn, ...place]);
  else yield* sendFields(state, "wheel", window, "uffuffii", [0, ...turn, 0, ...place, ...whole]);
}

/** Sends the events of all input but that which concerns the window itself. */
export function* sendSeatEvent(
  state: Sdl,
  window: SdlWindow,
  event: Exclude<SeatEvent, { kind: "focus" | "close" }>,
): Steps {
  switch (event.kind) {
    case "key":
      return yield* sendKey(state, window, event);
    case "text":
      return yield* sendText(state, window, event.text);
    case "hover": {
      window.flags = (event.isInside ? window.flags | Flag.mouseFocus : window.flags & ~Flag.mouseFocus) >>> 0;
      const name: EventName = event.isInside ? "mouseEnter" : "mouseLeave";
      return yield* sendEvent(state, name, window);
    }
    case "motion":
      return yield* sendMotion(state, window, event.dx, event.dy);
    case "button":
      return yield* sendButton(state, window, event.button, event.isDown);
    case "wheel":
      return yield* sendWheel(state, window, [event.x, event.y]);
  }
}
