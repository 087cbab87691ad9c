/** SDL's functions for the keyboard, the pointer and the clipboard. */
import { codesOf } from "../../api/keys.ts";
import { quiet, type Row, type Rows } from "../library.ts";
import { modifierMask } from "../seat.ts";
import type { Version } from "./event_codes.ts";
import { buttonMask, pointerPlace } from "./input_events.ts";
import { keyCodeOf, keyWithCode, keyWithName, keyWithScancode, MODIFIERS, nameOf, scancodeOf } from "./keys.ts";
import { DIALECTS, Flag, type Sdl, succeeding } from "./state.ts";

const SCANCODE_COUNT = 512;

/** A pointer that stands for an object which does nothing. */
function dummy(signature: string): Row<Sdl> {
  return [signature, ({ memory }) => memory.constantText("SDL object")];
}

/** Programs keep this pointer, so the array is kept up to date from then on. */
function keyboardState(state: Sdl, pCount: number): number {
  state.memory.put(pCount, "i", SCANCODE_COUNT);
  if (state.pKeyboardState) return state.pKeyboardState;
  const pressed = new Uint8Array(SCANCODE_COUNT);
  for (const key of state.desktop.seat.keys) pressed[codesOf(key).usb] = 1;
  return state.pKeyboardState = state.memory.copy(pressed);
}

function placeOnDesktop(state: Sdl): number[] {
  const window = [...state.windows.values()].find(({ native }) => native === state.desktop.seat.hovered);
  return pointerPlace(state).map((value, axis) => value + (window?.position[axis] ?? 0));
}

function windowWith(flag: number): Row<Sdl> {
  return ["p", ({ windows }) => [...windows.values()].find(({ flags }) => flags & flag)?.handle];
}

export function inputFunctions(version: Version): Rows<Sdl> {
  const { B, V } = DIALECTS[version];
  const coordinate = version === 2 ? "i" : "f";
  const mouseState = (read: (state: Sdl) => readonly number[]): Row<Sdl> => ["upp", (state, ...outputs: number[]) => {
    state.memory.putEach(coordinate, outputs, read(state));
    return buttonMask(state);
  }];
  return {
    SDL_GetMouseState: mouseState(pointerPlace),
    SDL_GetGlobalMouseState: mouseState(placeOnDesktop),
    SDL_GetRelativeMouseState: mouseState((state) => state.unreadMotion.splice(0, 2, 0, 0)),
    SDL_GetMouseFocus: windowWith(Flag.mouseFocus),
    SDL_GetKeyboardFocus: windowWith(Flag.inputFocus),
    SDL_GetKeyboardState: ["pp", keyboardState],
    SDL_GetModState: [version === 2 ? "u" : "h", ({ desktop }) => modifierMask(desktop.seat.modifiers, MODIFIERS)],
    SDL_GetKeyName: ["pi", ({ memory }, code: number) => memory.constantText(nameOf(keyWithCode(code)))],
    SDL_GetScancodeName: ["pi", ({ memory }, code: number) => memory.constantText(nameOf(keyWithScancode(code)))],
    SDL_GetKeyFromName: ["ip", ({ memory }, pName: number) => keyCodeOf(keyWithName(memory.text(pName)))],
    SDL_GetScancodeFromName: ["ip", ({ memory }, pName: number) => scancodeOf(keyWithName(memory.text(pName)))],
    SDL_GetKeyFromScancode: [version === 2 ? "ii" : "iihb", (_, code: number) => keyCodeOf(keyWithScancode(code))],
    SDL_GetScancodeFromKey: [version === 2 ? "ii" : "iip", ({ memory }, code: number, pModifiers: number = 0) => {
      memory.put(pModifiers, "h", 0);
      return scancodeOf(keyWithCode(code));
    }],
    SDL_CreateSystemCursor: dummy("pi"),
    SDL_GetDefaultCursor: dummy("p"),
    SDL_GetCursor: dummy("p"),
    SDL_HasClipboardText: [B, ({ clipboard }) => !!clipboard],
    SDL_GetClipboardText: ["p", ({ memory, clipboard }) => memory.copyText(clipboard)],
    SDL_SetClipboardText: [`${B}p`, (state, pText: number) => {
      state.clipboard = state.memory.text(pText);
      return state.success;
    }],
    ...succeeding({
      SDL_SetCursor: `${V}p`,
      SDL_CaptureMouse: `${B}${B}`,
      SDL_WarpMouseInWindow: `vp${coordinate}${coordinate}`,
      SDL_WarpMouseGlobal: `${B}${coordinate}${coordinate}`,
    }),
    ...quiet({ SDL_HasScreenKeyboardSupport: B }),
  };
}
