/** Turns what a person does on a canvas element into the input of an engine's window. */
import { capturesPointer, type PointerButton, sendInput, takesInput, type WindowInput } from "../../api/input.ts";
import { isKeyName } from "../../api/keys.ts";
import type { SimulatedWindow } from "../../api/window.ts";

/** In the order of the bits of `MouseEvent.buttons`. */
const BUTTONS: readonly PointerButton[] = ["left", "right", "middle", "back", "forward"];
/** How much of a `WheelEvent`'s delta makes a notch, by its `deltaMode`: pixels, lines or pages. */
const NOTCH = [100, 3, 1];

function keyInput(event: KeyboardEvent): WindowInput {
  const isDown = event.type === "keydown";
  const isShortcut = (event.ctrlKey || event.metaKey) && !event.getModifierState("AltGraph");
  // A key that types nothing has a name in that field.
  const text = isDown && !isShortcut && [...event.key].length === 1 ? event.key : "";
  return isKeyName(event.code) ? { kind: "key", key: event.code, isDown, text } : { kind: "text", text };
}

/** The browser keeps its shortcuts, and Tab, without which a keyboard could not leave the canvas. */
function isBrowsersKey({ ctrlKey, metaKey, code }: KeyboardEvent): boolean {
  return ctrlKey || metaKey || /^(Tab|F\d+)$/.test(code);
}

function isLockedTo(canvas: HTMLCanvasElement): boolean {
  return (canvas.getRootNode() as Document | ShadowRoot).pointerLockElement === canvas;
}

/** Passes the input of `canvas` to `window` until `signal` aborts. With no window library, the page keeps all of it. */
export function forwardInput(canvas: HTMLCanvasElement, window: SimulatedWindow, signal: AbortSignal): void {
  const send = (input: WindowInput): boolean => sendInput(window, input);
  const listen = <Type extends keyof HTMLElementEventMap>(
    types: readonly Type[],
    listener: (event: HTMLElementEventMap[Type]) => void,
  ): void => {
    for (const type of types) {
      canvas.addEventListener(type, (event) => takesInput(window) && listener(event), { signal, passive: false });
    }
  };
  if (!canvas.hasAttribute("tabindex")) {
    canvas.tabIndex = 0;
    signal.addEventListener("abort", () => canvas.removeAttribute("tabindex"));
  }

  listen(["keydown", "keyup"], (event) => {
    send(keyInput(event));
    if (!isBrowsersKey(event)) event.preventDefault();
  });
  listen(["focus", "blur"], ({ type }) => send({ kind: "focus", hasFocus: type === "focus" }));

  signal.addEventListener("abort", () => isLockedTo(canvas) && document.exitPointerLock());
  let [heldButtons, x, y] = [0, 0, 0];
  // A second button comes as a move, so every event's buttons are compared.
  listen(["pointerdown", "pointermove", "pointerup", "pointercancel"], (event) => {
    if (!event.isPrimary) return;
    const isLocked = isLockedTo(canvas);
    if (isLocked && !capturesPointer(window)) document.exitPointerLock();
    if (event.type === "pointerdown" && event.isTrusted && !isLocked) {
      // A browser may refuse the lock, as it does just after Escape. The next click asks again. iOS has none.
      if (capturesPointer(window)) Promise.resolve(canvas.requestPointerLock?.()).catch(() => {});
      else canvas.setPointerCapture(event.pointerId);
    }
    const { paddingLeft, paddingTop } = getComputedStyle(canvas);
    // A locked pointer stands still, and says only how far the mouse has moved.
    [x, y] = isLocked
      ? [x + event.movementX, y + event.movementY]
      : [event.offsetX - parseFloat(paddingLeft), event.offsetY - parseFloat(paddingTop)];
    if (event.type !== "pointercancel") send({ kind: "pointer", x: x * devicePixelRatio, y: y * devicePixelRatio });
    BUTTONS.forEach((button, bit) => {
      if ((event.buttons ^ heldButtons) >> bit & 1) send({ kind: "button", button, isDown: !(heldButtons >> bit & 1) });
    });
    heldButtons = event.buttons;
  });
  listen(["pointerleave"], ({ isPrimary }) => isPrimary && send({ kind: "pointer-leave" }));
  listen(["contextmenu"], (event) => event.preventDefault());
  listen(["wheel"], (event) => {
    // With Ctrl, the wheel zooms the page.
    if (event.ctrlKey) return;
    send({ kind: "wheel", x: event.deltaX / NOTCH[event.deltaMode], y: 0 - event.deltaY / NOTCH[event.deltaMode] });
    event.preventDefault();
  });
}
