/** SDL's numbers and names for keys. Its scancodes are USB's. */
import { codesOf, findKey, KEY_NAMES, type KeyName } from "../../api/keys.ts";
import type { ModifierBits } from "../seat.ts";

/** Marks a key code that is a scancode, since the key has no character. */
const SCANCODE_BIT = 1 << 30;
const CONTROL_CODES: Partial<Record<KeyName, number>> = { Enter: 13, Escape: 27, Backspace: 8, Tab: 9, Delete: 127 };
const NAMES: Partial<Record<KeyName, string>> = {
  Enter: "Return",
  Space: "Space",
  NumLock: "Numlock",
  ContextMenu: "Application",
};
const MODIFIER_NAMES: Readonly<Record<string, string>> = { Control: "Ctrl", Shift: "Shift", Alt: "Alt", Meta: "GUI" };

export const MODIFIERS: ModifierBits = {
  ...{ ShiftLeft: 0x1, ControlLeft: 0x40, AltLeft: 0x100, MetaLeft: 0x400 },
  ...{ ShiftRight: 0x2, ControlRight: 0x80, AltRight: 0x200, MetaRight: 0x800 },
  CapsLock: 0x2000,
};

/** An `SDL_Keycode`, which is 0 for no key. */
export function keyCodeOf(key: KeyName | undefined): number {
  if (!key) return 0;
  const { usb, characters } = codesOf(key);
  return CONTROL_CODES[key] ??
    (characters && !key.startsWith("Numpad") ? characters.charCodeAt(0) : usb | SCANCODE_BIT);
}

export const scancodeOf = (key: KeyName | undefined): number => key ? codesOf(key).usb : 0;
export const keyWithCode = (code: number): KeyName | undefined => KEY_NAMES.find((key) => keyCodeOf(key) === code);
export const keyWithScancode = (scancode: number): KeyName | undefined => findKey("usb", scancode);

export function keyWithName(name: string): KeyName | undefined {
  return KEY_NAMES.find((key) => nameOf(key).toLowerCase() === name.toLowerCase());
}

export function nameOf(key: KeyName | undefined): string {
  if (!key) return "";
  const character = codesOf(key).characters.charAt(0).toUpperCase();
  if (key.startsWith("Numpad")) return `Keypad ${character || "Enter"}`;
  const [, modifier, side] = /^(Control|Shift|Alt|Meta)(Left|Right)$/.exec(key) ?? [];
  if (modifier) return `${side} ${MODIFIER_NAMES[modifier]}`;
  return NAMES[key] ?? (character || key.replace("Arrow", ""));
}
