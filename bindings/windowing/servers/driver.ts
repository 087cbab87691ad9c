/** What a real window server offers, whichever protocol it speaks. */
import type { Extent } from "../../api/geometry.ts";
import type { WindowInput } from "../../api/input.ts";
import type { WindowState } from "../../api/window.ts";
import type { WindowTraits } from "../user.ts";

export type WindowVisibility = WindowState["visibility"];

/** The display that the windows are on. */
export interface DisplayFacts {
  readonly scaleFactor: number;
  readonly refreshHz: number;
}

/** A window of the program. It may lie inside a top-level one, to which the user's acts go. */
export interface RealWindow {
  /** The size in pixels that its swapchain should have. On Wayland it has none before its first frame. */
  readonly size: Extent | undefined;
  readonly visibility: WindowVisibility;
  readonly traits: WindowTraits;
  readonly isDestroyed: boolean;
  /** Drags the border until it would be `size` pixels large, as far as the program allows. */
  resize(size: Extent): void;
  setVisibility(visibility: WindowVisibility): void;
  /** Moves it to another display, or changes that one. */
  setDisplay(display: DisplayFacts): void;
  deliver(input: WindowInput): void;
}

/** A server, for the length of one run. */
export interface WindowServer {
  /** Serves all that the program has sent. When it returns, every reply and event is in the program's socket. */
  settle(): void;
  /** The virtual time at which it next has something to send, or Infinity. */
  readonly nextEventNs: number;
  /** The first top-level window that the program has shown, if there is one. */
  firstWindow(): RealWindow | undefined;
  /** Presses the close button of each top-level window that has not had it pressed. Returns false if there are some, and none listens. */
  closeWindows(): boolean;
  /** The dialogs that are open now are the program's own, and `closeDialogs` is to leave them. */
  keepDialogs?(): void;
  /** Presses the close button of each other window that says that it is a dialog. */
  closeDialogs?(): void;
  /** Call it once the program has ended. */
  endRun(): void;
}
