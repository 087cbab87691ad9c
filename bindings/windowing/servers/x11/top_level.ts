/** A top-level window, as a window manager treats it under the ICCCM and the Extended Window Manager Hints. */
import type { Extent, Rect } from "../../../api/geometry.ts";
import { MONITOR } from "../../desktop.ts";
import { readSizeHints } from "../../size_hints.ts";
import { limitSize, type WindowTraits } from "../../user.ts";
import type { WindowVisibility } from "../driver.ts";
import type { XConnection } from "./connection.ts";
import { X_ENUMS, X_REQUESTS } from "./generated/protocol.ts";
import { encodeEvent, type XEvent } from "./messages.ts";

const { EventMask, StackMode } = X_ENUMS;

export const FULL_SCREEN = "_NET_WM_STATE_FULLSCREEN";
/** The states that a program may ask for. Each makes the window fill the screen. */
export const FILLING_STATES = [FULL_SCREEN, "_NET_WM_STATE_MAXIMIZED_HORZ", "_NET_WM_STATE_MAXIMIZED_VERT"];
/** The values of `WM_STATE`. */
export const WM_STATES = { withdrawn: 0, normal: 1, iconic: 3 } as const;
const SCREEN: Rect = { x: 0, y: 0, width: MONITOR.width, height: MONITOR.height };
/** X11 has 16 bits for a side, and signed coordinates. */
const LONGEST_SIDE = 0x7fff;

export class TopLevel {
  readonly id: number;
  /** Whether the program has shown it. A minimised one counts. */
  isManaged: boolean = false;
  /** Whether it says that it is a dialog, and may be one that a messenger waits for. */
  isDialog: boolean = false;
  /** Once its close button has been pressed: whether the program had asked to be told of that. */
  hasHeardClose: boolean | undefined;
  visibility: WindowVisibility = "visible";
  readonly #x: XConnection;
  #states = new Set<string>();
  /** Where it was before it filled the screen. */
  #ownRect: Rect | undefined;
  /** How many `UnmapNotify` events of the window manager's own making are on their way. */
  #ownUnmapCount = 0;
  #isMapped = false;

  constructor(x: XConnection, id: number) {
    this.#x = x;
    this.id = id;
    x.send("ChangeWindowAttributes", { window: id, event_mask: EventMask.PropertyChange | EventMask.StructureNotify });
  }

  get rect(): Rect {
    const { x = 0, y = 0, width = 1, height = 1 } = this.#x.ask("GetGeometry", { drawable: this.id }) ?? {};
    return { x, y, width, height };
  }

  readTraits(): WindowTraits {
    return {
      ...readSizeHints(this.#x.getProperty(this.id, "WM_NORMAL_HINTS")),
      windowSystem: "x11",
      followsScale: false,
      isFullScreen: this.#states.has(FULL_SCREEN),
    };
  }

  /** The program has asked to show it, or to bring it back. */
  show(): void {
    const x = this.#x;
    if (this.isManaged) return this.setVisibility("visible");
    this.isManaged = true;
    this.isDialog = x.getProperty(this.id, "_NET_WM_WINDOW_TYPE").includes(x.atom("_NET_WM_WINDOW_TYPE_DIALOG"));
    x.setProperty(this.id, "_NET_FRAME_EXTENTS", "CARDINAL", [0, 0, 0, 0]);
    const asked = x.getProperty(this.id, "_NET_WM_STATE");
    this.#states = new Set(FILLING_STATES.filter((name) => asked.includes(x.atom(name))));
    this.#fitStates();
    this.setVisibility(this.visibility);
  }

  /** Takes an `UnmapNotify` that came to the root. Returns whether the program has withdrawn the window. */
  noteUnmapped(): boolean {
    if (this.#ownUnmapCount) return this.#ownUnmapCount--, false;
    this.isManaged = this.#isMapped = false;
    this.#x.setProperty(this.id, "WM_STATE", "WM_STATE", [WM_STATES.withdrawn, 0]);
    return true;
  }

  setVisibility(visibility: WindowVisibility): void {
    const [x, window, isIconic] = [this.#x, this.id, visibility === "minimized"];
    this.visibility = visibility;
    if (!this.isManaged) return;
    x.setProperty(window, "WM_STATE", "WM_STATE", [isIconic ? WM_STATES.iconic : WM_STATES.normal, 0]);
    this.#publishStates();
    if (this.#isMapped === !isIconic) return;
    this.#isMapped = !isIconic;
    if (isIconic) this.#ownUnmapCount++;
    x.send(isIconic ? "UnmapWindow" : "MapWindow", { window });
  }

  /** Turns one of `FILLING_STATES` on or off. With no `isOn` it changes sides. */
  setState(name: string, isOn: boolean = !this.#states.has(name)): void {
    if (isOn) this.#states.add(name);
    else this.#states.delete(name);
    this.#publishStates();
    this.#fitStates();
  }

  #publishStates(): void {
    const names = [...this.#states, ...this.visibility === "minimized" ? ["_NET_WM_STATE_HIDDEN"] : []];
    this.#x.setProperty(this.id, "_NET_WM_STATE", "ATOM", names.map((name) => this.#x.atom(name)));
  }

  #fitStates(): void {
    const rect = this.#states.size ? SCREEN : this.#ownRect ?? {};
    this.#ownRect = this.#states.size ? this.#ownRect ?? this.rect : undefined;
    this.#configure(rect);
  }

  /** The user drags its border, which ends a maximised state. */
  resize(size: Extent): void {
    const traits = this.readTraits();
    if (traits.isFullScreen) return;
    if (this.#states.size) {
      this.#states.clear();
      this.#ownRect = undefined;
      this.#publishStates();
    }
    const { width, height } = limitSize(size, traits);
    this.#configure({ width: Math.min(width, LONGEST_SIDE), height: Math.min(height, LONGEST_SIDE) });
  }

  /** Grants the program's own change. While the window fills the screen, that is kept for later. */
  grant(request: Extract<XEvent, { name: "ConfigureRequest" }>): void {
    const bits = X_REQUESTS.ConfigureWindow.values;
    const asked = (["x", "y", "width", "height"] as const).filter((name) => request.value_mask & bits[name]);
    const rect = Object.fromEntries(asked.map((name) => [name, request[name]]));
    if (this.#ownRect) this.#ownRect = { ...this.#ownRect, ...rect };
    this.#configure(this.#ownRect ? {} : rect);
  }

  /** The server says nothing if nothing changed, so the ICCCM has the window manager tell the outcome too. */
  #configure(rect: Partial<Rect>): void {
    const [x, window] = [this.#x, this.id];
    x.send("ConfigureWindow", { window, ...rect });
    const notice = encodeEvent("ConfigureNotify", { event: window, window, ...this.rect });
    x.send("SendEvent", { destination: window, event_mask: EventMask.StructureNotify }, notice);
  }

  raise(): void {
    this.#x.send("ConfigureWindow", { window: this.id, stack_mode: StackMode.Above });
  }

  close(): void {
    const [x, window] = [this.#x, this.id];
    this.hasHeardClose = x.getProperty(window, "WM_PROTOCOLS").includes(x.atom("WM_DELETE_WINDOW"));
    const fields = { format: 32, window, type: x.atom("WM_PROTOCOLS") };
    const message = encodeEvent("ClientMessage", fields, [x.atom("WM_DELETE_WINDOW")]);
    if (this.hasHeardClose) x.send("SendEvent", { destination: window }, message);
  }
}
