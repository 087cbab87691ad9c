/** An `xdg_toplevel`: a window, with the states and sizes that the compositor configures it to. */
import type { Extent } from "../../../api/geometry.ts";
import { MONITOR } from "../../desktop.ts";
import { isFixedBy } from "../../size_hints.ts";
import { limitSize, type WindowTraits } from "../../user.ts";
import type { WindowVisibility } from "../driver.ts";
import { WAYLAND_ENUMS } from "./generated/protocol.ts";
import type { Scene } from "./scene.ts";
import type { Seat } from "./seat.ts";
import type { Surface, SurfaceRole } from "./surface.ts";
import { ProtocolError, type Resource } from "./wire.ts";

const { xdg_toplevel_state: STATES, xdg_toplevel_wm_capabilities: CAPABILITIES, xdg_surface_error } = WAYLAND_ENUMS;

/** A configure event with this size leaves the choice to the program. */
const ANY_SIZE: Extent = { width: 0, height: 0 };

export class XdgToplevel implements SurfaceRole {
  readonly resource: Resource<"xdg_toplevel">;
  readonly surface: Surface;
  visibility: WindowVisibility = "visible";
  paintedFromNs: number = 0;
  isCloseTold: boolean = false;
  /** Hear each size that it is told to take. */
  readonly sizeListeners: Set<(size: Extent) => void> = new Set();
  readonly #scene: Scene;
  readonly #seat: Seat;
  readonly #xdgSurface: Resource<"xdg_surface">;
  readonly #states = new Set<"fullscreen" | "maximized" | "resizing">();
  readonly #limits: { minSize?: Extent; maxSize?: Extent } = {};
  /** The part of it that the user takes for the window, if the program has named one. That leaves out a shadow. */
  #geometry: Extent | undefined;
  /** The size that it was told to take, until it has drawn after hearing so. */
  #told: { size: Extent; serial: number } | undefined;
  /** Its size before it filled the screen. */
  #ownSize: Extent | undefined;
  #serials = { sent: 0, acknowledged: 0 };
  #isMapped = false;

  constructor(
    scene: Scene,
    seat: Seat,
    surface: Surface,
    xdgSurface: Resource<"xdg_surface">,
    resource: Resource<"xdg_toplevel">,
  ) {
    this.#scene = scene;
    this.#seat = seat;
    this.#xdgSurface = xdgSurface;
    this.surface = surface;
    this.resource = resource;
    surface.role = this;
    xdgSurface.serve({
      set_window_geometry: (_x, _y, width, height) => this.#geometry = { width, height },
      ack_configure: (serial) => this.#serials.acknowledged = serial,
    });
    resource.serve({
      set_min_size: (width, height) => this.#limits.minSize = { width, height },
      set_max_size: (width, height) => this.#limits.maxSize = { width, height },
      set_fullscreen: () => this.fillScreen("fullscreen", true),
      unset_fullscreen: () => this.fillScreen("fullscreen", false),
      set_maximized: () => this.fillScreen("maximized", true),
      unset_maximized: () => this.fillScreen("maximized", false),
      set_minimized: () => this.setVisibility("minimized"),
    });
    resource.onDestroy(() => surface.role = undefined);
    resource.send("wm_capabilities", [CAPABILITIES.maximize, CAPABILITIES.fullscreen, CAPABILITIES.minimize]);
  }

  get isShown(): boolean {
    return this.visibility === "visible";
  }

  /** In the compositor's units, if it has one yet. */
  get size(): Extent | undefined {
    return this.#geometry ?? this.surface.size;
  }

  get hasGeometry(): boolean {
    return !!this.#geometry;
  }

  get fillsScreen(): boolean {
    return this.#states.has("fullscreen") || this.#states.has("maximized");
  }

  /** Whether the program has yet to acknowledge the size that it was told. */
  get isSizeUnheard(): boolean {
    return !!this.#told && this.#serials.acknowledged < this.#told.serial;
  }

  get traits(): WindowTraits {
    const { minSize, maxSize } = this.#limits;
    const isResizable = !isFixedBy(minSize, maxSize);
    const isFullScreen = this.#states.has("fullscreen");
    return { windowSystem: "wayland", followsScale: true, isResizable, isFullScreen, minSize, maxSize };
  }

  noteCommit(): void {
    const hasBuffer = !!this.surface.state.buffer;
    if (hasBuffer && !this.#serials.acknowledged) {
      const message = "A frame was presented before the window's first configure event had been acknowledged.";
      throw new ProtocolError(this.#xdgSurface as Resource, xdg_surface_error.unconfigured_buffer, message);
    }
    if (!this.isSizeUnheard && hasBuffer && !this.fillsScreen) this.#told = undefined;
    if (hasBuffer === this.#isMapped) return this.#serials.sent ? undefined : this.configure(true);
    this.#isMapped = hasBuffer;
    // A window that has lost its buffer starts again.
    if (hasBuffer) this.setFocus(this.isShown);
    else this.#serials = { sent: 0, acknowledged: 0 };
  }

  /** Sends its state. The first configure event answers the program's first commit, and none may come before that. */
  configure(isFirst: boolean = false): void {
    if (!isFirst && !this.#serials.sent) return;
    const { width, height } = this.#told?.size ?? this.size ?? ANY_SIZE;
    const states: number[] = [...this.#states].map((name) => STATES[name]);
    if (this.#seat.hasFocus(this.surface.resource) || isFirst) states.push(STATES.activated);
    if (!this.isShown && this.resource.version >= 6) states.push(STATES.suspended);
    this.resource.send("configure", width, height, states);
    this.#xdgSurface.send("configure", this.#serials.sent = this.#scene.nextSerial());
    if (this.#told?.serial === Infinity) this.#told.serial = this.#serials.sent;
  }

  #tell(size: Extent): void {
    this.#told = { size, serial: Infinity };
    if (size.width) { for (const listener of this.sizeListeners) listener(size); }
    this.configure();
  }

  /** The user drags its border, which ends a maximised state. */
  resize(size: Extent): void {
    if (this.#states.has("fullscreen")) return;
    this.#states.delete("maximized");
    this.#tell(limitSize(size, this.traits));
  }

  fillScreen(state: "fullscreen" | "maximized", isOn: boolean): void {
    if (this.#states.has(state) === isOn) return this.configure();
    if (!this.fillsScreen) this.#ownSize = this.size;
    this.#states[isOn ? "add" : "delete"](state);
    this.#tell(this.fillsScreen ? { width: MONITOR.width, height: MONITOR.height } : this.#ownSize ?? ANY_SIZE);
  }

  holdBorder(isHeld: boolean): void {
    this.#states[isHeld ? "add" : "delete"]("resizing");
    this.configure();
  }

  setVisibility(visibility: WindowVisibility): void {
    // A window that comes back is configured at once, and painted at the next refresh. Qt stalls in the other order.
    const nextNs = Math.min(this.paintedFromNs, this.#scene.nextRefreshNs);
    this.paintedFromNs = visibility === "visible" ? nextNs : Infinity;
    this.visibility = visibility;
    this.setFocus(this.isShown);
  }

  setFocus(hasFocus: boolean): void {
    const { resource } = this.surface;
    if (hasFocus ? this.#isMapped : this.#seat.hasFocus(resource)) this.#seat.focus(hasFocus ? resource : undefined);
    this.configure();
  }

  close(): void {
    this.isCloseTold = true;
    this.resource.send("close");
  }
}
