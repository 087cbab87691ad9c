/** A simulated window as a window library sees it: its state, and the changes that the library has yet to tell. */
import { type Extent, isSameExtent } from "../api/geometry.ts";
import type { WindowInput } from "../api/input.ts";
import type { SimulatedWindow, WindowState } from "../api/window.ts";
import type { WindowTraits } from "./user.ts";
import type { WindowReader } from "./window_reader.ts";

/** A window at one moment. */
export interface Snapshot {
  /** Its size in pixels, which is 0x0 for a minimised window on Windows. */
  readonly pixels: Extent;
  /** Its size in the window system's units: points on Wayland and macOS, and pixels elsewhere. */
  readonly size: Extent;
  readonly scale: number;
  readonly visibility: WindowState["visibility"];
  readonly isFullScreen: boolean;
}

/** A step from one state to another. */
export interface Change {
  readonly kind: "change";
  readonly before: Snapshot;
  readonly after: Snapshot;
}

/** Input that waits for the program, and the time at which it came. */
export interface Arrival {
  readonly kind: "input";
  readonly input: WindowInput;
  readonly timeNs: number;
}

/** A program that never pumps its events would otherwise gather changes without end. */
const MAX_UNTOLD = 65535;

const toUnits = (side: number, density: number): number => side && Math.max(Math.round(side / density), 1);

export function measuresInPoints({ platform: { windowSystem } }: SimulatedWindow): boolean {
  return windowSystem === "wayland" || windowSystem === "macos";
}

export class DesktopWindow {
  readonly simulated: SimulatedWindow;
  /** The state that the library has told the program of. */
  told: Snapshot;
  /** What the program has asked of it. `Desktop.setTraits` changes them. */
  traits: WindowTraits;
  /** The size to go back to from full screen. */
  windowedSize: Extent | undefined;
  /** Whether the library has passed on a request to close. */
  isAskedToClose: boolean = false;
  /** Whether the user holds its border, as far as the library has read. */
  isBorderHeld: boolean = false;
  /** See `WindowRequest`. */
  setsBufferScale: boolean = false;
  readonly #reader: WindowReader;
  #untold: (Snapshot | Arrival)[] = [];
  /** The state that was last queued or told. */
  #noticed: Snapshot;

  /** Without `isHighDensity`, the window system gives it one pixel for each unit and enlarges the picture. */
  constructor(simulated: SimulatedWindow, isHighDensity: boolean, reader: WindowReader) {
    this.#reader = reader;
    this.simulated = simulated;
    this.traits = { isResizable: true, followsScale: isHighDensity && measuresInPoints(simulated) };
    this.told = this.#noticed = this.now();
  }

  /** How many pixels one unit of the window system's coordinates is. */
  get density(): number {
    return this.traits.followsScale ? this.simulated.scaleFactor : 1;
  }

  /** The state at this moment, told or not. */
  now(): Snapshot {
    return this.#snapshotOf(this.#reader.read(this.simulated));
  }

  #snapshotOf({ width, height, visibility }: WindowReader): Snapshot {
    const { density, simulated: { scaleFactor: scale } } = this;
    const size = { width: toUnits(width, density), height: toUnits(height, density) };
    return { pixels: { width, height }, size, scale, visibility, isFullScreen: !!this.traits.isFullScreen };
  }

  /** Queues the present state if it is new. */
  notice(): void {
    const now = this.#reader.read(this.simulated);
    const { pixels, scale, visibility, isFullScreen } = this.#noticed;
    const isSame = isSameExtent(pixels, now) && scale === this.simulated.scaleFactor && visibility === now.visibility &&
      isFullScreen === !!this.traits.isFullScreen;
    if (!isSame) this.#queue(this.#noticed = this.#snapshotOf(now));
  }

  /** Queues input behind the changes that came before it. */
  queueInput(input: WindowInput, timeNs: number): void {
    this.notice();
    this.#queue({ kind: "input", input, timeNs });
  }

  #queue(entry: Snapshot | Arrival): void {
    if (this.#untold.push(entry) > MAX_UNTOLD) this.#untold.shift();
  }

  /** How many changes and inputs wait to be told. */
  get untoldCount(): number {
    return this.#untold.length;
  }

  /** The oldest of them, which now counts as told. */
  takeUntold(): Change | Arrival | undefined {
    const [before, after] = [this.told, this.#untold.shift()];
    if (!after || "input" in after) return after;
    this.told = after;
    if (after.scale !== before.scale) this.#commitScale();
    return { kind: "change", before, after };
  }

  /** Counts the present size as told, for a library that tells it at once. Older sizes that wait are then not told. */
  takeSize(): Snapshot {
    const { pixels, size } = this.now();
    this.#untold = this.#untold.map((entry) => "input" in entry ? entry : { ...entry, pixels, size });
    this.#noticed = { ...this.#noticed, pixels, size };
    return this.told = { ...this.told, pixels, size };
  }

  /** Makes `change`, and returns what `takeSize` does if that gave it another size. */
  takeSizeAfter(change: () => void): Snapshot | undefined {
    const { pixels } = this.now();
    change();
    return isSameExtent(pixels, this.now().pixels) ? undefined : this.takeSize();
  }

  /** Counts the present state as the one that the window opened with. */
  forgetChanges(): void {
    this.#untold = [];
    this.told = this.#noticed = this.now();
    this.#commitScale();
  }

  /** From the moment that the program is told of a scale, Wayland holds its frames to it. */
  #commitScale(): void {
    const { simulated: { core, handle, platform }, told: { scale } } = this;
    if (!platform.usesBufferScale || platform.windowSystem !== "wayland") return;
    const isSet = this.setsBufferScale && this.traits.followsScale && Number.isInteger(scale);
    core.ownExports.scSetBufferScale(handle, isSet ? scale : 1);
  }

  /** Gives it a size in the window system's units, within what the platform allows. Returns whether that is new. */
  resize({ width, height }: Extent): boolean {
    const { maxImageExtent: limit } = this.simulated.platform;
    const toPixels = (side: number, most: number): number =>
      Math.min(Math.max(Math.round(side * this.density), 1), most);
    const pixels = { width: toPixels(width, limit.width), height: toPixels(height, limit.height) };
    if (isSameExtent(pixels, this.#reader.read(this.simulated))) return false;
    this.simulated.resize(pixels.width, pixels.height);
    return true;
  }
}
