/** The window manager of a private Xvfb. It serves one run after another. */
import type { WindowVisibility } from "../driver.ts";
import type { XConnection } from "./connection.ts";
import { XDevices } from "./devices.ts";
import { toWords, type XEvent } from "./messages.ts";
import { RootWindow } from "./root_window.ts";
import { FILLING_STATES, TopLevel, WM_STATES } from "./top_level.ts";

/** The first word of a `_NET_WM_STATE` message: remove, add or toggle. */
const STATE_ACTIONS = [false, true, undefined];

export class WindowManager {
  readonly x: XConnection;
  readonly root: RootWindow;
  readonly devices: XDevices;
  readonly #topLevels = new Map<number, TopLevel>();

  constructor(x: XConnection) {
    this.x = x;
    this.root = new RootWindow(x);
    this.devices = new XDevices(x);
  }

  /** Undoes what the last run left. */
  reset(scaleFactor: number): void {
    this.#topLevels.clear();
    this.root.setScale(scaleFactor);
    this.root.cover();
    this.takeFocus();
    this.devices.release("Button");
    this.devices.movePointer();
  }

  topLevel(id: number): TopLevel {
    if (!this.#topLevels.has(id)) this.#topLevels.set(id, new TopLevel(this.x, id));
    return this.#topLevels.get(id)!;
  }

  /** The top-level windows that the program has shown. */
  get shown(): TopLevel[] {
    return [...this.#topLevels.values()].filter(({ isManaged }) => isManaged);
  }

  takeFocus(): void {
    this.devices.release("Key");
    this.root.focus();
  }

  setVisibility(window: TopLevel, visibility: WindowVisibility): void {
    const wasCovered = window.visibility === "hidden";
    if (visibility !== "visible") this.takeFocus();
    window.setVisibility(visibility);
    if (wasCovered || visibility === "hidden") this.root.cover(visibility === "hidden" ? window.rect : undefined);
    if (visibility === "visible") this.activate(window);
  }

  activate(window: TopLevel): void {
    if (!window.isManaged || window.visibility !== "visible") return;
    window.raise();
    this.root.focus(window.id);
  }

  /** Returns whether `event` may mean that a window's size, place in the tree or traits have changed. */
  handle(event: XEvent): boolean {
    switch (event.name) {
      case "MapRequest":
        this.topLevel(event.window).show();
        this.activate(this.topLevel(event.window));
        break;
      case "ConfigureRequest":
        this.topLevel(event.window).grant(event);
        break;
      case "UnmapNotify":
        if (event.event === this.x.root && this.#topLevels.get(event.window)?.noteUnmapped()) this.#passFocus();
        break;
      case "DestroyNotify":
        this.#topLevels.delete(event.window);
        break;
      case "ClientMessage":
        if (event.window !== this.x.root) this.#obey(this.topLevel(event.window), event.type, toWords(event.data));
        break;
      case "PropertyNotify":
        return event.atom === this.x.atom("WM_NORMAL_HINTS");
    }
    return true;
  }

  #passFocus(): void {
    const next = this.shown.findLast(({ visibility }) => visibility === "visible");
    this.root.focus(next?.id);
  }

  #obey(window: TopLevel, type: number, [action, ...states]: number[]): void {
    const { x } = this;
    if (type === x.atom("_NET_ACTIVE_WINDOW")) this.activate(window);
    if (type === x.atom("WM_CHANGE_STATE") && action === WM_STATES.iconic) this.setVisibility(window, "minimized");
    if (type === x.atom("_NET_REQUEST_FRAME_EXTENTS")) {
      x.setProperty(window.id, "_NET_FRAME_EXTENTS", "CARDINAL", [0, 0, 0, 0]);
    }
    if (type !== x.atom("_NET_WM_STATE")) return;
    for (const name of FILLING_STATES) {
      if (states.slice(0, 2).includes(x.atom(name))) window.setState(name, STATE_ACTIONS[action]);
    }
  }
}
