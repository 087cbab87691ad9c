/** Which of GLFW's callbacks the keyboard, the pointer and the focus call. */
import type { PointerButton } from "../../api/input.ts";
import { codesOf, type KeyName } from "../../api/keys.ts";
import type { Steps } from "../guest.ts";
import { type KeyChange, type ModifierBits, modifierMask, type SeatEvent } from "../seat.ts";
import * as glfw from "./constants.ts";
import type { Glfw, GlfwWindow } from "./state.ts";

/** In the order of their numbers. */
export const BUTTONS: readonly PointerButton[] = ["left", "right", "middle", "back", "forward"];

const CAPS_LOCK_BIT = 0x10;
const MODIFIERS: ModifierBits = {
  ...{ ShiftLeft: 0x1, ControlLeft: 0x2, AltLeft: 0x4, MetaLeft: 0x8 },
  ...{ ShiftRight: 0x1, ControlRight: 0x2, AltRight: 0x4, MetaRight: 0x8 },
  CapsLock: CAPS_LOCK_BIT,
};

/** How much greater a scancode is than Linux's code for the key. */
export const scancodeOffset = ({ desktop }: Glfw): number => desktop.system === "x11" ? 8 : 0;

function modsOf({ settings }: GlfwWindow, modifiers: readonly KeyName[]): number {
  return modifierMask(modifiers, MODIFIERS) & (settings.get(glfw.LOCK_KEY_MODS) ? ~0 : ~CAPS_LOCK_BIT);
}

function* tellKey(state: Glfw, window: GlfwWindow, change: KeyChange, modifiers: readonly KeyName[]): Steps {
  const { key, isDown, isRepeat } = change;
  if (!isDown && window.settings.get(glfw.STICKY_KEYS)) window.stuckKeys.add(key);
  const { glfw: code, linux } = codesOf(key);
  const action = isRepeat ? glfw.REPEAT : Number(isDown);
  yield* state.tell(window, "Key", "iiii", code, linux + scancodeOffset(state), action, modsOf(window, modifiers));
}

export function* tellFocus(state: Glfw, window: GlfwWindow, hasFocus: boolean): Steps {
  if (window.hasFocus === hasFocus) return;
  window.hasFocus = hasFocus;
  yield* state.tell(window, "WindowFocus", "i", Number(hasFocus));
  if (hasFocus) return;
  const { seat } = state.desktop;
  for (const change of seat.releaseKeys()) yield* tellKey(state, window, change, []);
  for (const button of [...seat.buttons]) {
    seat.buttons.delete(button);
    yield* tellInput(state, window, { kind: "button", button, isDown: false });
  }
}

export function* tellInput(state: Glfw, window: GlfwWindow, event: SeatEvent): Steps {
  const { seat, system } = state.desktop;
  const { settings } = window;
  switch (event.kind) {
    case "key": {
      // X and Wayland give the modifiers as they were before the key, so a press of Shift lacks its own bit.
      const isLate = system === "x11" || system === "wayland";
      return yield* tellKey(state, window, event, isLate ? event.modifiersBefore : seat.modifiers);
    }
    case "text":
      for (const character of event.text) {
        yield* state.tell(window, "CharMods", "ui", character.codePointAt(0)!, modsOf(window, seat.modifiers));
        yield* state.tell(window, "Char", "u", character.codePointAt(0)!);
      }
      return;
    case "hover":
      return yield* state.tell(window, "CursorEnter", "i", Number(event.isInside));
    case "motion": {
      const [x, y] = window.cursor;
      const isDisabled = settings.get(glfw.CURSOR) === glfw.CURSOR_DISABLED;
      window.cursor = isDisabled ? [x + event.dx, y + event.dy] : [seat.x, seat.y];
      return yield* state.tell(window, "CursorPos", "dd", ...window.cursor);
    }
    case "button": {
      const { button, isDown } = event;
      if (!isDown && settings.get(glfw.STICKY_MOUSE_BUTTONS)) window.stuckButtons.add(button);
      const mods = modsOf(window, seat.modifiers);
      return yield* state.tell(window, "MouseButton", "iii", BUTTONS.indexOf(button), Number(isDown), mods);
    }
    case "wheel":
      // GLFW counts to the left.
      return yield* state.tell(window, "Scroll", "dd", 0 - event.x, event.y);
    case "focus":
      return yield* tellFocus(state, window, event.hasFocus);
    case "close":
      settings.set("shouldClose", 1);
      return yield* state.tell(window, "WindowClose");
  }
}
