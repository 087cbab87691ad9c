/** A simulated native window: what a user or a window system can do to it, and what it shows. */
import type { Core, HostPixels } from "../core/core.ts";
import { enumName, enumValue } from "../core/enums.ts";
import { ScRefreshInfo, ScScreenInfo, ScWindowState, VkRect2D } from "../core/generated/structs.ts";
import type { ScImageInfo } from "../core/generated/structs.ts";
import type { Transform } from "../core/generated/unions.ts";
import type { Fields } from "../core/memory.ts";
import { callable, object, optional, uint32 } from "../core/options.ts";
import { type FrameEvent, readFrameEvent } from "./frame_event.ts";
import { type Extent, readRect, type Rect, toVkRect } from "./geometry.ts";
import { DEFAULT_PLATFORM, type Platform, readPlatform, readTransform } from "./platform.ts";
import {
  encodeWindowInfo,
  readScaleFactor,
  REFRESH_READERS,
  type RefreshOptions,
  toRefreshInfo,
  type WindowOptions,
} from "./window_info.ts";

/** What a window is like at one moment. Its size is 0x0 while it is minimised, on platforms that report that. */
export interface WindowState extends Extent {
  /** The transform that its surfaces report. */
  readonly transform: Transform;
  /** Whether it can be seen. */
  readonly visibility: "visible" | "hidden" | "minimized";
  /** Its display's refresh rate. */
  readonly refreshHz: number;
  /** Vblanks since it was created. */
  readonly vblankCount: number;
  /** Presents that are waiting to be shown. */
  readonly queuedCount: number;
}

/** What a window shows, as its viewer sees it. */
export interface Screen extends Extent {
  /** Premultiplied RGBA, 4 bytes for each pixel, top row first. */
  readonly pixels: Uint8Array;
}

/** @ignore @internal How a real screen takes part in the life of a window's swapchains. */
export interface WindowHooks {
  /** Vblanks come from `scSignalVblank`. */
  readonly hostSignalsVblank?: boolean;
  /** Called before each vkCreateSwapchainKHR. */
  beforeSwapchain?(): void;
  /** Supplies an image's pixels on first use. */
  commitPixels?(info: Fields<typeof ScImageInfo>): HostPixels;
  /** Called as a frame is submitted. Returning true makes its work last until `scCompleteWork(queue)`. */
  takeWork?(queue: number): boolean;
  /** Completes all work that `takeWork` took, since a swapchain is about to go. */
  finishWork?(): void;
  afterDestroy?(): void;
}

/** By `ScVisibility`. */
export const VISIBILITIES = ["visible", "hidden", "minimized"] as const;
const readRefreshOptions = object(REFRESH_READERS);

const OPEN_WINDOWS = new WeakMap<Core, readonly SimulatedWindow[]>();

/** The windows of `core` that are not destroyed, in the order of opening. */
export const openWindows = (core: Core): readonly SimulatedWindow[] => OPEN_WINDOWS.get(core) ?? [];

/** A native window. Surfaces are made on it, and tests do to it what users do. */
export class SimulatedWindow {
  /** What its surfaces report and do. */
  readonly platform: Required<Platform>;
  /** @ignore @internal */
  readonly core: Core;
  /** @ignore @internal The `ScWindow`. */
  handle: number;
  /** @ignore @internal */
  readonly hooks: WindowHooks;
  /** @ignore @internal Called once it is destroyed. */
  onDestroy: (() => void) | undefined;
  /** @ignore @internal Disposes of its surfaces. */
  onDispose: (() => void) | undefined;
  /** @ignore @internal The loop that last acquired an image for it, as `Turns` names loops. */
  acquiringLoop: number | undefined;
  #refresh: RefreshOptions;
  #scaleFactor: number;
  #isDestroyed = false;

  /** @ignore @internal `options` have been through `WINDOW_READERS`. */
  constructor(core: Core, options: WindowOptions, hooks: WindowHooks = {}) {
    this.core = core;
    this.hooks = hooks;
    this.platform = readPlatform(options.platform ?? DEFAULT_PLATFORM, "platform");
    this.#refresh = options;
    this.#scaleFactor = options.scaleFactor ?? 1;
    this.handle = Number(core.create("Creating a window", (out, arena) => {
      const info = encodeWindowInfo(arena, options, this.platform, hooks.hostSignalsVblank ?? false);
      return core.exports.scCreateWindow(info, out);
    }));
    OPEN_WINDOWS.set(core, [...openWindows(core), this]);
  }

  /** @ignore @internal A window that stands for a display of this size; the core destroys it with its instance. */
  static forDisplay(core: Core, width: number, height: number): SimulatedWindow {
    const platform = {
      name: "display",
      transforms: ["identity"],
      compositeAlpha: ["opaque"],
      onHide: "block",
    } as const;
    return new SimulatedWindow(core, { width, height, platform });
  }

  /** @ignore @internal Stands for the core's window of `other` from now on, which nobody observes, and that for this one's. */
  tradePlaces(other: SimulatedWindow): void {
    this.core.moveFrameListeners(this.handle, other.handle);
    [this.handle, other.handle] = [other.handle, this.handle];
  }

  /** Its size, visibility and so on at this moment. */
  get state(): WindowState {
    const { extent, transform, visibility, refreshHz, vblankCount, queuedCount } = this.rawState();
    const name = enumName<Transform>("VkSurfaceTransformFlagBitsKHR", transform);
    return { ...extent, transform: name, visibility: VISIBILITIES[visibility], refreshHz, vblankCount, queuedCount };
  }

  /** @ignore @internal */
  rawState(): Fields<typeof ScWindowState> {
    return this.core.query(
      "Reading a window",
      ScWindowState,
      (out) => this.core.exports.scGetWindowState(this.handle, out),
    );
  }

  #change(result: number): void {
    this.core.check("Changing a window", result);
  }

  /** Changes its size. What swapchains then return is up to the platform. */
  resize(width: number, height: number): void {
    this.#change(this.core.exports.scResizeWindow(this.handle, uint32(width, "width"), uint32(height, "height")));
  }

  /** Pixels for each unit of the window system's own coordinates: 2 on a Retina display. Sizes here are in pixels. */
  get scaleFactor(): number {
    return this.#scaleFactor;
  }

  /** Moves it to a display of another scale factor. It looks as large as before, so its size in pixels changes. */
  setScaleFactor(scaleFactor: number): void {
    const ratio = readScaleFactor(scaleFactor, "scaleFactor") / this.#scaleFactor;
    this.#change(this.core.exports.scScaleWindow(this.handle, ratio));
    this.#scaleFactor = scaleFactor;
  }

  /** Minimises it. */
  minimize(): void {
    this.#change(this.core.exports.scSetWindowVisibility(this.handle, VISIBILITIES.indexOf("minimized")));
  }

  /** Covers it completely, or sends it to the background. */
  hide(): void {
    this.#change(this.core.exports.scSetWindowVisibility(this.handle, VISIBILITIES.indexOf("hidden")));
  }

  /** Brings it back after `minimize` or `hide`. */
  restore(): void {
    this.#change(this.core.exports.scSetWindowVisibility(this.handle, VISIBILITIES.indexOf("visible")));
  }

  /** Turns the device to `transform`. A quarter turn swaps width and height, also where transforms are not reported. */
  rotate(transform: Transform): void {
    const value = enumValue("VkSurfaceTransformFlagBitsKHR", readTransform(transform, "transform"))!;
    this.#change(this.core.exports.scRotateWindow(this.handle, value));
  }

  /** Changes how its display refreshes, from this moment on. What is left out stays as it was. */
  setRefresh(options: RefreshOptions): void {
    const refresh = { ...this.#refresh, ...readRefreshOptions(options, "options") };
    this.#change(
      this.core.withArena((arena) =>
        this.core.exports.scSetWindowRefresh(this.handle, arena.struct(ScRefreshInfo, toRefreshInfo(refresh)))
      ),
    );
    this.#refresh = refresh;
  }

  /** Covers `region` with another window, or uncovers it if none is given. A clipped swapchain loses those pixels. */
  obscure(region?: Rect): void {
    const rect = optional(readRect)(region, "region");
    this.#change(
      this.core.withArena((arena) =>
        this.core.exports.scObscureWindow(this.handle, rect ? arena.struct(VkRect2D, toVkRect(rect)) : 0)
      ),
    );
  }

  /** Makes all its surfaces lost. A new surface on it works. */
  loseSurfaces(): void {
    this.#change(this.core.exports.scLoseSurfaces(this.handle));
  }

  /** Takes exclusive full-screen access from the swapchain that has it. */
  loseFullScreenExclusive(): void {
    this.#change(this.core.exports.scLoseFullScreenExclusive(this.handle));
  }

  /**
   * Gives it to another graphics API, so that no swapchain can be made for it.
   * @returns A function that takes it back.
   * @throws {VulkanError} While any swapchain for it exists.
   */
  claim(): () => void {
    this.core.check("Claiming a window", this.core.exports.scClaimWindow(this.handle, 1));
    return () => this.#change(this.core.exports.scClaimWindow(this.handle, 0));
  }

  /**
   * Reads what it shows: the image on screen with its transform undone, its alpha mode applied, and scaled to fit.
   * @param layer The eye, for a stereo swapchain.
   * @returns A copy, or nothing before the first frame is shown.
   */
  readScreen(layer: number = 0): Screen | undefined {
    uint32(layer, "layer");
    const { core, handle } = this;
    const action = "Reading the screen";
    const { storage, screenExtent } = core.query(
      action,
      ScScreenInfo,
      (out) => core.exports.scGetScreenInfo(handle, out),
    );
    if (!storage) return undefined;
    const count = screenExtent.width * screenExtent.height;
    return core.withArena((arena) => {
      const pixels = arena.bytes(count * 4);
      core.check(action, core.exports.scReadScreen(handle, layer, count, pixels));
      return { ...screenExtent, pixels: core.memory.bytes.slice(pixels, pixels + count * 4) };
    });
  }

  /**
   * Calls `listener` at the moment that each present is shown or dropped. It may read the screen, states and the time,
   * but make no other call; what it throws is thrown by the call during which the time passed.
   * @returns A function that stops the calls.
   */
  onFrame(listener: (event: FrameEvent) => void): () => void {
    callable()(listener, "listener");
    const { core } = this;
    return core.observeFrames(this.handle, (address) => core.guard(() => listener(readFrameEvent(core, address))));
  }

  /**
   * Closes it, and frees the image on screen. A second call does nothing.
   * @throws {ValidationError} While it has surfaces.
   */
  destroy(): void {
    if (this.#isDestroyed) return;
    this.core.exports.scDestroyWindow(this.handle);
    if (!this.core.wasRefused) {
      this.#isDestroyed = true;
      OPEN_WINDOWS.set(this.core, openWindows(this.core).filter((other) => other !== this));
      this.core.forgetWindow(this.handle);
      this.hooks.afterDestroy?.();
      this.onDestroy?.();
    }
    this.core.finish();
  }

  /** Closes it, after disposing of its surfaces. */
  [Symbol.dispose](): void {
    this.onDispose?.();
    this.destroy();
  }
}
