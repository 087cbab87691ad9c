/** The keyboard and the pointer, as far as the program has been told of them. */
import type { PointerButton, WindowInput } from "../api/input.ts";
import { codesOf, type KeyName } from "../api/keys.ts";
import type { DesktopWindow } from "./desktop_window.ts";

/** The bit that a library gives to each modifier key while it is down, and to Caps Lock while it is on. */
export type ModifierBits = Readonly<Partial<Record<KeyName, number>>>;

/** A key that went down or up. `modifiersBefore` is as `Seat.modifiers` was until then. */
export interface KeyChange {
  readonly kind: "key";
  readonly key: KeyName;
  readonly isDown: boolean;
  readonly isRepeat: boolean;
  readonly modifiersBefore: readonly KeyName[];
}

/** Input in the detail that libraries tell. Distances are in the window system's units. */
export type SeatEvent =
  | KeyChange
  | { readonly kind: "hover"; readonly isInside: boolean }
  | { readonly kind: "motion"; readonly dx: number; readonly dy: number }
  | Extract<WindowInput, { kind: "text" | "button" | "wheel" | "focus" | "close" }>;

export function modifierMask(modifiers: readonly KeyName[], bits: ModifierBits): number {
  return modifiers.reduce((mask, key) => mask | (bits[key] ?? 0), 0);
}

export class Seat {
  readonly keys: Set<KeyName> = new Set();
  readonly buttons: Set<PointerButton> = new Set();
  /** The window that the pointer is over. */
  hovered: DesktopWindow | undefined;
  /** The pointer's place in the window that it was last over. */
  x: number = 0;
  y: number = 0;
  #isCapsLocked = false;

  /** The keys that are down, with Caps Lock among them while it is on. */
  get modifiers(): KeyName[] {
    return [...[...this.keys].filter((key) => key !== "CapsLock"), ...this.#isCapsLocked ? ["CapsLock" as const] : []];
  }

  /** The events that `input` makes. The state moves on with each, so a callback reads what goes with its event. */
  *take(window: DesktopWindow, input: WindowInput): Generator<SeatEvent> {
    switch (input.kind) {
      case "key": {
        if (!input.isDown && !this.keys.has(input.key)) return;
        yield this.#changeKey(input.key, input.isDown);
        const text = input.isDown && (input.text ?? this.#typedBy(input.key));
        if (text) yield { kind: "text", text };
        return;
      }
      case "pointer": {
        const isEntering = this.hovered !== window;
        const [x, y] = [input.x / window.density, input.y / window.density];
        const [dx, dy] = isEntering ? [0, 0] : [x - this.x, y - this.y];
        Object.assign(this, { x, y, hovered: window });
        if (isEntering) yield { kind: "hover", isInside: true };
        if (isEntering || dx || dy) yield { kind: "motion", dx, dy };
        return;
      }
      case "pointer-leave":
        if (this.hovered !== window) return;
        this.hovered = undefined;
        return yield { kind: "hover", isInside: false };
      case "button":
        if (input.isDown === this.buttons.has(input.button)) return;
        this.buttons[input.isDown ? "add" : "delete"](input.button);
        return yield input;
      case "text":
      case "wheel":
      case "focus":
      case "close":
        return yield input;
    }
  }

  /** Lets go of every key, as a library does for a window that loses the focus. */
  *releaseKeys(): Generator<KeyChange> {
    for (const key of [...this.keys]) yield this.#changeKey(key, false);
  }

  #changeKey(key: KeyName, isDown: boolean): KeyChange {
    const [isRepeat, modifiersBefore] = [isDown && this.keys.has(key), this.modifiers];
    this.keys[isDown ? "add" : "delete"](key);
    if (key === "CapsLock" && isDown && !isRepeat) this.#isCapsLocked = !this.#isCapsLocked;
    return { kind: "key", key, isDown, isRepeat, modifiersBefore };
  }

  #typedBy(key: KeyName): string | undefined {
    const isHeld = (pattern: RegExp): boolean => [...this.keys].some((held) => pattern.test(held));
    if (isHeld(/^(Control|Alt|Meta)/)) return undefined;
    const isShifted = isHeld(/^Shift/) !== (this.#isCapsLocked && key.startsWith("Key"));
    return codesOf(key).characters[Number(isShifted)];
  }
}
