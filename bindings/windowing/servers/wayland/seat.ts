/** The compositor's keyboard and pointer. */
import type { PointerButton } from "../../../api/input.ts";
import { codesOf, type KeyName } from "../../../api/keys.ts";
import { X_ENUMS } from "../x11/generated/protocol.ts";
import { WAYLAND_ENUMS } from "./generated/protocol.ts";
import type { Scene } from "./scene.ts";
import type { Resource } from "./wire.ts";

type SurfaceResource = Resource<"wl_surface">;

/** A US keyboard, from the rules that the program's own libxkbcommon has. */
export const KEYMAP = `xkb_keymap {
  xkb_keycodes { include "evdev+aliases(qwerty)" };
  xkb_types { include "complete" };
  xkb_compat { include "complete" };
  xkb_symbols { include "pc+us+inet(evdev)" };
};\n\0`;

const { wl_seat_capability: CAPABILITIES, wl_pointer_axis: AXES, wl_keyboard_keymap_format: FORMATS } = WAYLAND_ENUMS;
/** From `linux/input-event-codes.h`. */
const BUTTONS: Readonly<Record<PointerButton, number>> = {
  left: 0x110,
  right: 0x111,
  middle: 0x112,
  back: 0x113,
  forward: 0x114,
};
/** XKB keeps X11's bits for the modifiers. */
const { ModMask } = X_ENUMS;
const MODIFIERS = { Shift: ModMask.Shift, Control: ModMask.Control, Alt: ModMask[1], Meta: ModMask[4] };
const UNITS_PER_NOTCH = 10;

export class Seat {
  readonly #scene: Scene;
  readonly #keymapFile: number;
  readonly #keys = new Set<KeyName>();
  #focus: SurfaceResource | undefined;
  #hovered: SurfaceResource | undefined;

  /** `keymapFile` holds `KEYMAP`. */
  constructor(scene: Scene, keymapFile: number) {
    this.#scene = scene;
    this.#keymapFile = keymapFile;
  }

  bind(seat: Resource<"wl_seat">): void {
    seat.send("name", "seat0");
    seat.send("capabilities", CAPABILITIES.pointer | CAPABILITIES.keyboard);
    seat.serve({
      get_keyboard: (keyboard) => {
        keyboard.send("keymap", FORMATS.xkb_v1, this.#keymapFile, KEYMAP.length);
        keyboard.send("repeat_info", 0, 0);
        if (this.#devices(this.#focus, "wl_keyboard").includes(keyboard)) this.#enter(keyboard);
      },
    });
  }

  #devices<Name extends "wl_keyboard" | "wl_pointer">(
    surface: SurfaceResource | undefined,
    name: Name,
  ): Resource<Name>[] {
    return surface && !surface.isDestroyed ? surface.client.all(name) : [];
  }

  hasFocus(surface: SurfaceResource): boolean {
    return surface === this.#focus;
  }

  /** Gives the focus to `surface`, or with none takes it from the program. */
  focus(surface?: SurfaceResource): void {
    if (surface === this.#focus) return;
    for (const one of this.#devices(this.#focus, "wl_keyboard")) {
      one.send("leave", this.#scene.nextSerial(), this.#focus!);
    }
    this.#keys.clear();
    this.#focus = surface;
    for (const keyboard of this.#devices(surface, "wl_keyboard")) this.#enter(keyboard);
  }

  #enter(keyboard: Resource<"wl_keyboard">): void {
    keyboard.send("enter", this.#scene.nextSerial(), this.#focus!, []);
    this.#tellModifiers(keyboard);
  }

  #tellModifiers(keyboard: Resource<"wl_keyboard">): void {
    const held = Object.entries(MODIFIERS).filter(([name]) => [...this.#keys].some((key) => key.startsWith(name)));
    keyboard.send("modifiers", this.#scene.nextSerial(), held.reduce((mask, [, bit]) => mask | bit, 0), 0, 0, 0);
  }

  pressKey(key: KeyName, isDown: boolean): void {
    if (this.#keys.has(key) === isDown) return;
    this.#keys[isDown ? "add" : "delete"](key);
    for (const keyboard of this.#devices(this.#focus, "wl_keyboard")) {
      keyboard.send("key", this.#scene.nextSerial(), this.#scene.timeMs, codesOf(key).linux, Number(isDown));
      if (Object.keys(MODIFIERS).some((name) => key.startsWith(name))) this.#tellModifiers(keyboard);
    }
  }

  #point(tell: (pointer: Resource<"wl_pointer">, scene: Scene) => void): void {
    for (const pointer of this.#devices(this.#hovered, "wl_pointer")) {
      tell(pointer, this.#scene);
      pointer.send("frame");
    }
  }

  /** Moves the pointer to a place in `surface`, in that one's units. With none it leaves the program's windows. */
  movePointer(surface?: SurfaceResource, x: number = 0, y: number = 0): void {
    if (surface !== this.#hovered) {
      this.#point((pointer, scene) => pointer.send("leave", scene.nextSerial(), this.#hovered!));
      this.#hovered = surface;
      this.#point((pointer, scene) => pointer.send("enter", scene.nextSerial(), surface!, x, y));
    }
    this.#point((pointer, { timeMs }) => pointer.send("motion", timeMs, x, y));
  }

  /** A button or the wheel needs the pointer to be over the window. */
  hover(surface: SurfaceResource): void {
    if (surface !== this.#hovered) this.movePointer(surface);
  }

  pressButton(button: PointerButton, isDown: boolean): void {
    this.#point((pointer, scene) =>
      pointer.send("button", scene.nextSerial(), scene.timeMs, BUTTONS[button], Number(isDown))
    );
  }

  /** Wayland counts downwards. */
  turnWheel(x: number, y: number): void {
    this.#point((pointer, { timeMs }) => {
      for (const [axis, notches] of [[AXES.horizontal_scroll, x], [AXES.vertical_scroll, -y]]) {
        if (Math.round(notches)) pointer.send("axis_discrete", axis, notches);
        if (notches) pointer.send("axis", timeMs, axis, notches * UNITS_PER_NOTCH);
      }
    });
  }
}
