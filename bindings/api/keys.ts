/** The keys of a US keyboard, under the names that browsers give them in `KeyboardEvent.code`. */

/** One key, as each system numbers it. */
export interface KeyCodes {
  /** From `linux/input-event-codes.h`, which Wayland uses. X's key code is 8 more. */
  readonly linux: number;
  /** Its USB usage, which is SDL's scancode. */
  readonly usb: number;
  readonly glfw: number;
  /** X's symbol for it. */
  readonly keysym: number;
  /** What it types without and with Shift, or an empty string. */
  readonly characters: string;
}

/** The fields of `KeyCodes`, in order. */
const KEYS = {
  KeyA: [30, 4, 65, 0x61, "aA"],
  KeyB: [48, 5, 66, 0x62, "bB"],
  KeyC: [46, 6, 67, 0x63, "cC"],
  KeyD: [32, 7, 68, 0x64, "dD"],
  KeyE: [18, 8, 69, 0x65, "eE"],
  KeyF: [33, 9, 70, 0x66, "fF"],
  KeyG: [34, 10, 71, 0x67, "gG"],
  KeyH: [35, 11, 72, 0x68, "hH"],
  KeyI: [23, 12, 73, 0x69, "iI"],
  KeyJ: [36, 13, 74, 0x6a, "jJ"],
  KeyK: [37, 14, 75, 0x6b, "kK"],
  KeyL: [38, 15, 76, 0x6c, "lL"],
  KeyM: [50, 16, 77, 0x6d, "mM"],
  KeyN: [49, 17, 78, 0x6e, "nN"],
  KeyO: [24, 18, 79, 0x6f, "oO"],
  KeyP: [25, 19, 80, 0x70, "pP"],
  KeyQ: [16, 20, 81, 0x71, "qQ"],
  KeyR: [19, 21, 82, 0x72, "rR"],
  KeyS: [31, 22, 83, 0x73, "sS"],
  KeyT: [20, 23, 84, 0x74, "tT"],
  KeyU: [22, 24, 85, 0x75, "uU"],
  KeyV: [47, 25, 86, 0x76, "vV"],
  KeyW: [17, 26, 87, 0x77, "wW"],
  KeyX: [45, 27, 88, 0x78, "xX"],
  KeyY: [21, 28, 89, 0x79, "yY"],
  KeyZ: [44, 29, 90, 0x7a, "zZ"],
  Digit1: [2, 30, 49, 0x31, "1!"],
  Digit2: [3, 31, 50, 0x32, "2@"],
  Digit3: [4, 32, 51, 0x33, "3#"],
  Digit4: [5, 33, 52, 0x34, "4$"],
  Digit5: [6, 34, 53, 0x35, "5%"],
  Digit6: [7, 35, 54, 0x36, "6^"],
  Digit7: [8, 36, 55, 0x37, "7&"],
  Digit8: [9, 37, 56, 0x38, "8*"],
  Digit9: [10, 38, 57, 0x39, "9("],
  Digit0: [11, 39, 48, 0x30, "0)"],
  Space: [57, 44, 32, 0x20, "  "],
  Minus: [12, 45, 45, 0x2d, "-_"],
  Equal: [13, 46, 61, 0x3d, "=+"],
  BracketLeft: [26, 47, 91, 0x5b, "[{"],
  BracketRight: [27, 48, 93, 0x5d, "]}"],
  Backslash: [43, 49, 92, 0x5c, "\\|"],
  Semicolon: [39, 51, 59, 0x3b, ";:"],
  Quote: [40, 52, 39, 0x27, "'\""],
  Backquote: [41, 53, 96, 0x60, "`~"],
  Comma: [51, 54, 44, 0x2c, ",<"],
  Period: [52, 55, 46, 0x2e, ".>"],
  Slash: [53, 56, 47, 0x2f, "/?"],
  Enter: [28, 40, 257, 0xff0d],
  Escape: [1, 41, 256, 0xff1b],
  Backspace: [14, 42, 259, 0xff08],
  Tab: [15, 43, 258, 0xff09],
  CapsLock: [58, 57, 280, 0xffe5],
  F1: [59, 58, 290, 0xffbe],
  F2: [60, 59, 291, 0xffbf],
  F3: [61, 60, 292, 0xffc0],
  F4: [62, 61, 293, 0xffc1],
  F5: [63, 62, 294, 0xffc2],
  F6: [64, 63, 295, 0xffc3],
  F7: [65, 64, 296, 0xffc4],
  F8: [66, 65, 297, 0xffc5],
  F9: [67, 66, 298, 0xffc6],
  F10: [68, 67, 299, 0xffc7],
  F11: [87, 68, 300, 0xffc8],
  F12: [88, 69, 301, 0xffc9],
  PrintScreen: [99, 70, 283, 0xff61],
  ScrollLock: [70, 71, 281, 0xff14],
  Pause: [119, 72, 284, 0xff13],
  Insert: [110, 73, 260, 0xff63],
  Home: [102, 74, 268, 0xff50],
  PageUp: [104, 75, 266, 0xff55],
  Delete: [111, 76, 261, 0xffff],
  End: [107, 77, 269, 0xff57],
  PageDown: [109, 78, 267, 0xff56],
  ArrowRight: [106, 79, 262, 0xff53],
  ArrowLeft: [105, 80, 263, 0xff51],
  ArrowDown: [108, 81, 264, 0xff54],
  ArrowUp: [103, 82, 265, 0xff52],
  NumLock: [69, 83, 282, 0xff7f],
  NumpadEnter: [96, 88, 335, 0xff8d],
  NumpadDivide: [98, 84, 331, 0xffaf, "//"],
  NumpadMultiply: [55, 85, 332, 0xffaa, "**"],
  NumpadSubtract: [74, 86, 333, 0xffad, "--"],
  NumpadAdd: [78, 87, 334, 0xffab, "++"],
  NumpadDecimal: [83, 99, 330, 0xffae, ".."],
  Numpad0: [82, 98, 320, 0xffb0, "00"],
  Numpad1: [79, 89, 321, 0xffb1, "11"],
  Numpad2: [80, 90, 322, 0xffb2, "22"],
  Numpad3: [81, 91, 323, 0xffb3, "33"],
  Numpad4: [75, 92, 324, 0xffb4, "44"],
  Numpad5: [76, 93, 325, 0xffb5, "55"],
  Numpad6: [77, 94, 326, 0xffb6, "66"],
  Numpad7: [71, 95, 327, 0xffb7, "77"],
  Numpad8: [72, 96, 328, 0xffb8, "88"],
  Numpad9: [73, 97, 329, 0xffb9, "99"],
  ContextMenu: [127, 101, 348, 0xff67],
  ControlLeft: [29, 224, 341, 0xffe3],
  ShiftLeft: [42, 225, 340, 0xffe1],
  AltLeft: [56, 226, 342, 0xffe9],
  MetaLeft: [125, 227, 343, 0xffeb],
  ControlRight: [97, 228, 345, 0xffe4],
  ShiftRight: [54, 229, 344, 0xffe2],
  AltRight: [100, 230, 346, 0xffea],
  MetaRight: [126, 231, 347, 0xffec],
} as const satisfies Record<string, readonly [number, number, number, number, string?]>;

/** A key, by its place on the keyboard. */
export type KeyName = keyof typeof KEYS;

export const KEY_NAMES = /* @__PURE__ */ Object.keys(KEYS) as readonly KeyName[];

export const isKeyName = (name: string): name is KeyName => Object.hasOwn(KEYS, name);

export function codesOf(key: KeyName): KeyCodes {
  const [linux, usb, glfw, keysym, characters = ""] = KEYS[key];
  return { linux, usb, glfw, keysym, characters };
}

type Numbering = Exclude<keyof KeyCodes, "characters">;

const keysByCode: Partial<Record<Numbering, Map<number, KeyName>>> = {};

/** The key that has `code` in one system's numbering. Programs ask for hundreds in each frame. */
export function findKey(numbering: Numbering, code: number): KeyName | undefined {
  return (keysByCode[numbering] ??= new Map(KEY_NAMES.map((key) => [codesOf(key)[numbering], key]))).get(code);
}
