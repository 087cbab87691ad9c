/**
 * A Wayland surface that Vulkan presents to. Its size is whatever its last frame had, so what is kept here is the size
 * that the frames should have: the one that the compositor asked for, until the program answers with one of its own.
 */
import { type Extent, formatExtent, isSameExtent } from "../../../api/geometry.ts";
import type { WindowInput } from "../../../api/input.ts";
import type { WindowTraits } from "../../user.ts";
import type { DisplayFacts, RealWindow, WindowVisibility } from "../driver.ts";
import type { Scene } from "./scene.ts";
import type { Seat } from "./seat.ts";
import type { Surface } from "./surface.ts";
import { XdgToplevel } from "./toplevel.ts";

const NO_MARGIN: Extent = { width: 0, height: 0 };

const plus = (one: Extent, other: Extent, sign: number = 1): Extent => ({
  width: one.width + sign * other.width,
  height: one.height + sign * other.height,
});
const times = ({ width, height }: Extent, factor: number): Extent => ({
  width: Math.max(Math.round(width * factor), 1),
  height: Math.max(Math.round(height * factor), 1),
});
/** Toolkits round a fractional scale in their own ways. */
const isNear = (one: Extent, other: Extent): boolean =>
  Math.abs(one.width - other.width) <= 1 && Math.abs(one.height - other.height) <= 1;

export class WaylandWindow implements RealWindow {
  size: Extent | undefined;
  readonly #surface: Surface;
  readonly #scene: Scene;
  readonly #seat: Seat;
  readonly #setDisplay: (display: DisplayFacts) => void;
  #knownToplevel: XdgToplevel | undefined;
  /** Pixels for each of the compositor's units. */
  #density = 1;
  /** Whether its viewport stretches or crops the frames on purpose, so that any size is right. */
  #isStretched = false;
  /** How much larger it is than its window, such as by a shadow. Inside a window it is smaller. */
  #margin = NO_MARGIN;
  /** These are in the compositor's units: the size that it should take, and those that it had or was given before. */
  #asked: Extent | undefined;
  readonly #outdated = new Set<string>();
  #last: Extent | undefined;

  constructor(surface: Surface, scene: Scene, seat: Seat, setDisplay: (display: DisplayFacts) => void) {
    this.#surface = surface;
    this.#scene = scene;
    this.#seat = seat;
    this.#setDisplay = setDisplay;
    surface.onCommit = () => this.#noteCommit();
  }

  /** A toolkit may make a Vulkan surface before the window, and make the window anew for the same surface. */
  get #toplevel(): XdgToplevel | undefined {
    const { role } = this.#surface.root;
    const toplevel = role instanceof XdgToplevel ? role : undefined;
    if (toplevel !== this.#knownToplevel) toplevel?.sizeListeners.add((size) => this.#noteTold(toplevel, size));
    return this.#knownToplevel = toplevel;
  }

  get isDestroyed(): boolean {
    return this.#surface.resource.isDestroyed;
  }

  get visibility(): WindowVisibility {
    return this.#toplevel?.visibility ?? "visible";
  }

  get traits(): WindowTraits {
    const traits = this.#toplevel?.traits ?? { windowSystem: "wayland", isResizable: true, followsScale: true };
    const shift = (limit?: Extent): Extent | undefined => {
      const { width, height } = times(plus(limit ?? NO_MARGIN, this.#margin), 1);
      return limit && { width: limit.width && width, height: limit.height && height };
    };
    const followsScale = this.#density !== 1 || this.#scene.display.scaleFactor === 1;
    return { ...traits, followsScale, minSize: shift(traits.minSize), maxSize: shift(traits.maxSize) };
  }

  #noteTold(toplevel: XdgToplevel, size: Extent): void {
    // A window that fills the screen has no shadow.
    this.#ask(plus(size, toplevel.fillsScreen && !this.#surface.parent ? NO_MARGIN : this.#margin));
  }

  #ask(size: Extent): void {
    const before = this.#asked ?? this.#last;
    if (before) this.#outdated.add(formatExtent(before));
    this.#asked = size;
    if (!this.#isStretched) this.size = times(size, this.#density);
  }

  #noteCommit(): void {
    const { size, state: { buffer, bufferScale, isTurned, source, destination } } = this.#surface;
    if (!size || !buffer) return;
    const { display: { scaleFactor }, wholeScale } = this.#scene;
    const density = destination
      ? [scaleFactor, wholeScale, 1, this.#density].find((one) => isNear(times(destination, one), buffer))
      : bufferScale;
    if (density || !this.#last) this.#isStretched = !density;
    // A new scale is no reason for a window to grow or shrink.
    if (density && density !== this.#density) this.#asked ??= this.#last;
    this.#density = density ?? this.#density;
    this.#last = size;
    if (this.#asked && this.#answers(size)) {
      this.#asked = undefined;
      this.#outdated.clear();
    }
    const toplevel = this.#toplevel;
    const isFilling = !!toplevel?.fillsScreen;
    if (!this.#asked && !isFilling) this.#margin = plus(size, toplevel?.size ?? size, -1);
    const wanted = times(this.#asked ?? size, this.#density);
    // A game that fills the screen may draw at a resolution of its own.
    const isAnyRight = this.#isStretched || isTurned || !!source || isFilling && !!destination;
    this.size = isAnyRight || !Number.isInteger(this.#density) && isNear(wanted, buffer) ? buffer : wanted;
  }

  /** A program may choose another size than it was told, as a video player does. It then says so in other ways too. */
  #answers(size: Extent): boolean {
    if (isSameExtent(size, this.#asked!)) return true;
    const [{ parent, state }, toplevel] = [this.#surface, this.#toplevel];
    if (toplevel?.isSizeUnheard || this.#outdated.has(formatExtent(size))) return false;
    return !!(parent ?? state.destination ?? toplevel?.hasGeometry);
  }

  resize(size: Extent): void {
    const wanted = times(plus(times(size, 1 / this.#density), this.#margin, -1), 1);
    this.#toplevel?.resize(wanted);
  }

  setVisibility(visibility: WindowVisibility): void {
    this.#toplevel?.setVisibility(visibility);
  }

  /** The window keeps its size in the compositor's units. Whether it takes more pixels is the program's choice. */
  setDisplay(display: DisplayFacts): void {
    this.#setDisplay(display);
  }

  deliver(input: WindowInput): void {
    const [seat, { resource }, toplevel] = [this.#seat, this.#surface, this.#toplevel];
    switch (input.kind) {
      case "key":
        return seat.pressKey(input.key, input.isDown);
      case "pointer":
        return seat.movePointer(resource, input.x / this.#density, input.y / this.#density);
      case "pointer-leave":
        return seat.movePointer();
      case "button":
        seat.hover(resource);
        return seat.pressButton(input.button, input.isDown);
      case "wheel":
        seat.hover(resource);
        return seat.turnWheel(input.x, input.y);
      case "focus":
        return toplevel?.setFocus(input.hasFocus);
      case "full-screen":
        return toplevel?.fillScreen("fullscreen", input.isOn);
      case "border":
        return toplevel?.holdBorder(input.isHeld);
      case "close":
        return toplevel?.close();
    }
  }
}
