/** What a person does at a window, in no library's terms, and the one way in which it gets there. */
import type { KeyName } from "./keys.ts";
import type { SimulatedWindow } from "./window.ts";

/** A button of the mouse. */
export type PointerButton = "left" | "middle" | "right" | "back" | "forward";

export const POINTER_BUTTONS: readonly PointerButton[] = ["left", "middle", "right", "back", "forward"];

/** One act. Modifiers are keys like any other, and a key that goes down while it is down repeats. */
export type WindowInput =
  /** `text` is what the press types. Without it, that follows from a US layout and the modifiers that are down. */
  | { readonly kind: "key"; readonly key: KeyName; readonly isDown: boolean; readonly text?: string }
  /** Text that no known key typed. */
  | { readonly kind: "text"; readonly text: string }
  /** The pointer moves to this place, in pixels from the window's top left corner. It enters the window if need be. */
  | { readonly kind: "pointer"; readonly x: number; readonly y: number }
  | { readonly kind: "pointer-leave" }
  | { readonly kind: "button"; readonly button: PointerButton; readonly isDown: boolean }
  /** In notches. Positive is to the right, and away from the person. */
  | { readonly kind: "wheel"; readonly x: number; readonly y: number }
  /** Losing the focus lets go of every key. */
  | { readonly kind: "focus"; readonly hasFocus: boolean }
  /** The window manager's own switch. The window changes size before `sendInput` returns. */
  | { readonly kind: "full-screen"; readonly isOn: boolean }
  /** The window's border is taken hold of, or let go. The resizes of a drag come in between. */
  | { readonly kind: "border"; readonly isHeld: boolean }
  /** The close button. */
  | { readonly kind: "close" };

const RECEIVERS = /* @__PURE__ */ new WeakMap<SimulatedWindow, ((input: WindowInput) => void) | undefined>();

/** Makes `receiver`, a stand-in or a real window server, the one that gets the input of `window`. */
export function receiveInput(window: SimulatedWindow, receiver: ((input: WindowInput) => void) | undefined): void {
  RECEIVERS.set(window, receiver);
}

/** Whether the program has destroyed the window that `window` stood for. The simulated one lives on, to be used again. */
export function isVacant(window: SimulatedWindow): boolean {
  return RECEIVERS.has(window) && !takesInput(window);
}

/** Whether the program has opened `window` through something that can pass input on. */
export function takesInput(window: SimulatedWindow): boolean {
  return !!RECEIVERS.get(window);
}

/** Queues `input` for the program's next look at its events. Returns false, and does nothing, unless `takesInput`. */
export function sendInput(window: SimulatedWindow, input: WindowInput): boolean {
  RECEIVERS.get(window)?.(input);
  return takesInput(window);
}

const CAPTORS = /* @__PURE__ */ new WeakSet<SimulatedWindow>();

/** Says whether the program wants the pointer hidden and held in `window`, as one that steers a camera does. */
export function capturePointer(window: SimulatedWindow, isCaptured: boolean): void {
  CAPTORS[isCaptured ? "add" : "delete"](window);
}

export function capturesPointer(window: SimulatedWindow): boolean {
  return CAPTORS.has(window);
}
