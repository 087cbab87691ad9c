/** The keyboard and the pointer of an X server, worked through its XTEST extension. */
import type { PointerButton } from "../../../api/input.ts";
import { codesOf, type KeyName } from "../../../api/keys.ts";
import { MONITOR } from "../../desktop.ts";
import type { XConnection } from "./connection.ts";
import { X_EVENTS } from "./generated/protocol.ts";

const FIRST_KEY_CODE = 8;
const BUTTONS: Readonly<Record<PointerButton, number>> = { left: 1, middle: 2, right: 3, back: 8, forward: 9 };
const WHEEL = { up: 4, down: 5, left: 6, right: 7 } as const;

export class XDevices {
  readonly #x: XConnection;
  readonly #held = { Key: new Set<number>(), Button: new Set<number>() };

  constructor(x: XConnection) {
    this.#x = x;
  }

  #press(device: "Key" | "Button", detail: number, isDown: boolean): void {
    this.#held[device][isDown ? "add" : "delete"](detail);
    this.#x.send("FakeInput", { type: X_EVENTS[`${device}${isDown ? "Press" : "Release"}`].code, detail });
  }

  pressKey(key: KeyName, isDown: boolean): void {
    this.#press("Key", codesOf(key).linux + FIRST_KEY_CODE, isDown);
  }

  pressButton(button: PointerButton, isDown: boolean): void {
    this.#press("Button", BUTTONS[button], isDown);
  }

  /** Each notch is a click of a button. */
  turnWheel(x: number, y: number): void {
    for (const [notches, less, more] of [[x, WHEEL.left, WHEEL.right], [y, WHEEL.down, WHEEL.up]]) {
      for (let left = Math.round(Math.abs(notches)); left > 0; left--) {
        for (const isDown of [true, false]) this.#press("Button", notches > 0 ? more : less, isDown);
      }
    }
  }

  /** Moves the pointer to a place in `window`. With none it goes to the screen's far corner. */
  movePointer(window: number = this.#x.root, x: number = MONITOR.width - 1, y: number = MONITOR.height - 1): void {
    const { root } = this.#x;
    const place = this.#x.ask("TranslateCoordinates", { src_window: window, dst_window: root, src_x: x, src_y: y });
    this.#x.send("FakeInput", { type: X_EVENTS.MotionNotify.code, root, rootX: place?.dst_x, rootY: place?.dst_y });
  }

  release(device: "Key" | "Button"): void {
    for (const detail of [...this.#held[device]]) this.#press(device, detail, false);
  }
}
