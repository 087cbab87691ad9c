/** A simulated window as a window library sees it: its state, and the changes that the library has yet to tell. */
import { type Extent, isSameExtent } from "../api/geometry.ts";
import type { SimulatedWindow, WindowState } from "../api/window.ts";
import type { WindowReader } from "./window_reader.ts";

/** A window at one moment. */
export interface Snapshot {
  /** Its size in pixels, which is 0x0 for a minimised window on Windows. */
  readonly pixels: Extent;
  /** Its size in the window system's units: points on Wayland and macOS, and pixels elsewhere. */
  readonly size: Extent;
  readonly scale: number;
  readonly visibility: WindowState["visibility"];
}

/** A step from one state to another. */
export interface Change {
  readonly before: Snapshot;
  readonly after: Snapshot;
}

/** A program that never pumps its events would otherwise gather changes without end. */
const MAX_UNTOLD = 1024;

const toUnits = (side: number, density: number): number => side && Math.max(Math.round(side / density), 1);

export function measuresInPoints({ platform: { windowSystem } }: SimulatedWindow): boolean {
  return windowSystem === "wayland" || windowSystem === "macos";
}

export class DesktopWindow {
  readonly simulated: SimulatedWindow;
  /** The state that the library has told the program of. */
  told: Snapshot;
  /** Whether the library has passed on the request to close. */
  isCloseTold: boolean = false;
  readonly #isHighDensity: boolean;
  readonly #reader: WindowReader;
  #untold: Snapshot[] = [];

  /** Without `isHighDensity`, the window system gives it one pixel for each unit and enlarges the picture. */
  constructor(simulated: SimulatedWindow, isHighDensity: boolean, reader: WindowReader) {
    this.#reader = reader;
    this.#isHighDensity = isHighDensity;
    this.simulated = simulated;
    this.told = this.now();
  }

  /** How many pixels one unit of the window system's coordinates is. */
  get density(): number {
    return this.followsScale ? this.simulated.scaleFactor : 1;
  }

  /** Whether its size in pixels changes with the scale factor of its display. */
  get followsScale(): boolean {
    return this.#isHighDensity && measuresInPoints(this.simulated);
  }

  /** The state at this moment, told or not. */
  now(): Snapshot {
    return this.#snapshotOf(this.#reader.read(this.simulated));
  }

  #snapshotOf({ width, height, visibility }: WindowReader): Snapshot {
    const { density, simulated: { scaleFactor: scale } } = this;
    const size = { width: toUnits(width, density), height: toUnits(height, density) };
    return { pixels: { width, height }, size, scale, visibility };
  }

  /** Queues the present state if it is new. */
  notice(): void {
    const now = this.#reader.read(this.simulated);
    const { pixels, scale, visibility } = this.#untold.at(-1) ?? this.told;
    if (isSameExtent(pixels, now) && scale === this.simulated.scaleFactor && visibility === now.visibility) return;
    if (this.#untold.push(this.#snapshotOf(now)) > MAX_UNTOLD) this.#untold.shift();
  }

  /** How many changes wait to be told. */
  get untoldCount(): number {
    return this.#untold.length;
  }

  /** The oldest change that the program has not heard of, which now counts as told. */
  takeChange(): Change | undefined {
    const [before, after] = [this.told, this.#untold.shift()];
    this.told = after ?? before;
    return after && { before, after };
  }

  /** Gives it a size in the window system's units, within what the platform allows. */
  resize({ width, height }: Extent): void {
    const { maxImageExtent: limit } = this.simulated.platform;
    const toPixels = (side: number, most: number): number =>
      Math.min(Math.max(Math.round(side * this.density), 1), most);
    const pixels = { width: toPixels(width, limit.width), height: toPixels(height, limit.height) };
    if (!isSameExtent(pixels, this.#reader.read(this.simulated))) this.simulated.resize(pixels.width, pixels.height);
  }
}
