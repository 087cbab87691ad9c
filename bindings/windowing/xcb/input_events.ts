/** Which events an X server sends for the keyboard and the pointer. */
import type { PointerButton } from "../../api/input.ts";
import { codesOf, type KeyName } from "../../api/keys.ts";
import { type ModifierBits, modifierMask, type Seat, type SeatEvent } from "../seat.ts";

/** An event with the layout that keys, buttons, motion and crossings share. `state` is as it was before the event. */
export interface DeviceEvent {
  readonly name: "keyPress" | "keyRelease" | "buttonPress" | "buttonRelease" | "motion" | "enter" | "leave";
  readonly detail: number;
  readonly state: number;
}

const KEY_CODE_OFFSET = 8;
const MODIFIERS: ModifierBits = {
  ...{ ShiftLeft: 0x1, ControlLeft: 0x4, AltLeft: 0x8, MetaLeft: 0x40 },
  ...{ ShiftRight: 0x1, ControlRight: 0x4, AltRight: 0x8, MetaRight: 0x40 },
  CapsLock: 0x2,
};
const BUTTONS: Readonly<Record<PointerButton, number>> = { left: 1, middle: 2, right: 3, back: 8, forward: 9 };
/** Each notch of a wheel is a click of one of these buttons. */
const [UP, DOWN, LEFT, RIGHT] = [4, 5, 6, 7];
const MAX_NOTCHES = 100;

const bitOf = (button: number): number => button <= DOWN ? 0x80 << button : 0;

export function deviceEvents(seat: Seat, event: SeatEvent): DeviceEvent[] {
  const stateWith = (modifiers: readonly KeyName[]): number =>
    [...seat.buttons].reduce((mask, button) => mask | bitOf(BUTTONS[button]), modifierMask(modifiers, MODIFIERS));
  const state = stateWith(seat.modifiers);
  const button = (detail: number, isDown: boolean): DeviceEvent =>
    isDown
      ? { name: "buttonPress", detail, state: state & ~bitOf(detail) }
      : { name: "buttonRelease", detail, state: state | bitOf(detail) };
  const clicks = (detail: number, notches: number): DeviceEvent[] =>
    Array.from(
      { length: Math.min(Math.round(Math.abs(notches)), MAX_NOTCHES) * 2 },
      (_, at) => button(detail, !(at % 2)),
    );
  switch (event.kind) {
    case "key": {
      const fields = { detail: codesOf(event.key).linux + KEY_CODE_OFFSET, state: stateWith(event.modifiersBefore) };
      // X repeats a key as a release and a press.
      const names = event.isRepeat
        ? ["keyRelease", "keyPress"] as const
        : [event.isDown ? "keyPress" : "keyRelease"] as const;
      return names.map((name) => ({ name, ...fields }));
    }
    case "button":
      return [button(BUTTONS[event.button], event.isDown)];
    case "wheel":
      return [...clicks(event.y > 0 ? UP : DOWN, event.y), ...clicks(event.x > 0 ? RIGHT : LEFT, event.x)];
    case "motion":
      return [{ name: "motion", detail: 0, state }];
    case "hover":
      return [{ name: event.isInside ? "enter" : "leave", detail: 0, state }];
    default:
      return [];
  }
}
