/** A `wl_surface`: what has been committed to it, and its frame callbacks. Nobody looks at its pixels. */
import { type Extent, formatExtent } from "../../../api/geometry.ts";
import { WAYLAND_ENUMS } from "./generated/protocol.ts";
import type { Scene } from "./scene.ts";
import { ProtocolError, type Resource } from "./wire.ts";

/**
 * A driver attaches a buffer as it presents. Ours has none, and sends `wl_surface.damage` with an `x` that no program
 * uses. With `name`, `y` is the driver's number for the surface. With `attach`, the size is that of the image.
 */
export const DRIVER_MARKS = { name: -0x5c0de001, attach: -0x5c0de002 } as const;

/** A fractional scale is sent in these parts. */
const SCALE_PARTS = 120;

/** What gives a surface its place on the screen. */
export interface SurfaceRole {
  /** When it is first painted, or Infinity while it cannot be seen. */
  readonly paintedFromNs: number;
  noteCommit(): void;
}

/** The state that a commit makes current. */
export interface SurfaceState {
  buffer?: Extent;
  bufferScale: number;
  isTurned: boolean;
  /** These two are its viewport's. */
  source?: Extent;
  destination?: Extent;
}

export const BUFFER_SIZES = new WeakMap<Resource<"wl_buffer">, Extent>();
const SURFACES = new WeakMap<Resource<"wl_surface">, Surface>();

export const surfaceOf = (resource: Resource<"wl_surface">): Surface => SURFACES.get(resource)!;

export class Surface {
  readonly resource: Resource<"wl_surface">;
  state: Readonly<SurfaceState> = { bufferScale: 1, isTurned: false };
  readonly pending: SurfaceState = { ...this.state };
  /** For a subsurface. */
  parent: Surface | undefined;
  role: SurfaceRole | undefined;
  fractionalScale: Resource<"wp_fractional_scale_v1"> | undefined;
  /** The number by which the driver knows it, if it does. */
  driverNumber: number | undefined;
  /** Hears each commit, before its role does. */
  onCommit: (() => void) | undefined;
  readonly #scene: Scene;
  #attached: Resource<"wl_buffer"> | undefined;
  #askedCallbacks: Resource<"wl_callback">[] = [];
  readonly #callbacks: Resource<"wl_callback">[] = [];
  #callbacksDueNs = Infinity;
  #hasEntered = false;

  constructor(scene: Scene, resource: Resource<"wl_surface">) {
    this.#scene = scene;
    this.resource = resource;
    SURFACES.set(resource, this);
    const { pending } = this;
    resource.serve({
      attach: (buffer) => pending.buffer = (this.#attached = buffer) && BUFFER_SIZES.get(buffer),
      damage: (x, y, width, height) => {
        if (x === DRIVER_MARKS.name) this.driverNumber = y;
        if (x === DRIVER_MARKS.attach) pending.buffer = { width, height };
      },
      frame: (callback) => this.#askedCallbacks.push(callback),
      set_buffer_scale: (scale) => {
        if (scale < 1) this.#refuse("invalid_scale", `The buffer scale is ${scale}, and must be at least 1.`);
        pending.bufferScale = scale;
      },
      // The odd transforms are the quarter turns.
      set_buffer_transform: (transform) => pending.isTurned = transform % 2 === 1,
      commit: () => this.#commit(),
    });
    resource.onDestroy(() => this.#callbacks.concat(this.#askedCallbacks).forEach((callback) => callback.destroy()));
    this.tellScale();
  }

  /** The surface that it is part of, which may be itself. */
  get root(): Surface {
    return this.parent?.root ?? this;
  }

  /** Its size in the compositor's units. */
  get size(): Extent | undefined {
    const { buffer, bufferScale, isTurned, source, destination } = this.state;
    if (!buffer) return undefined;
    const [width, height] = isTurned ? [buffer.height, buffer.width] : [buffer.width, buffer.height];
    return destination ?? source ?? { width: width / bufferScale, height: height / bufferScale };
  }

  #refuse(error: keyof typeof WAYLAND_ENUMS.wl_surface_error, message: string): never {
    throw new ProtocolError(this.resource as Resource, WAYLAND_ENUMS.wl_surface_error[error], message);
  }

  #commit(): void {
    const { buffer, bufferScale } = this.state = { ...this.pending };
    // Compositors spare cursors this rule, since themes break it.
    if (this.root.role && buffer && (buffer.width % bufferScale || buffer.height % bufferScale)) {
      this.#refuse("invalid_size", `A buffer of ${formatExtent(buffer)} is no multiple of its scale, ${bufferScale}.`);
    }
    this.#attached?.send("release");
    this.#attached = undefined;
    if (this.#askedCallbacks.length && !this.#callbacks.length) this.#callbacksDueNs = this.#scene.nextRefreshNs;
    this.#callbacks.push(...this.#askedCallbacks.splice(0));
    this.onCommit?.();
    this.role?.noteCommit();
    if (this.#hasEntered || !buffer || !this.root.role) return;
    this.#hasEntered = true;
    for (const output of this.resource.client.all("wl_output")) this.resource.send("enter", output);
  }

  /** When its frame callbacks are due. They wait for as long as it cannot be seen. */
  get dueNs(): number {
    return this.state.buffer ? Math.max(this.#callbacksDueNs, this.root.role?.paintedFromNs ?? 0) : Infinity;
  }

  sendDueCallbacks(): void {
    if (this.#scene.nowNs() < this.dueNs) return;
    this.#callbacksDueNs = Infinity;
    for (const callback of this.#callbacks.splice(0)) callback.send("done", this.#scene.timeMs);
  }

  tellScale(): void {
    this.resource.send("preferred_buffer_scale", this.#scene.wholeScale);
    this.fractionalScale?.send("preferred_scale", this.#scene.display.scaleFactor * SCALE_PARTS);
  }
}
