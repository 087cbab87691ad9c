/** A simulated display that an application can take from the window system. */
import {
  VK_DISPLAY_PLANE_ALPHA_OPAQUE_BIT_KHR,
  VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR,
} from "../core/generated/constants.ts";
import {
  VkDisplayModeCreateInfoKHR,
  VkDisplayModePropertiesKHR,
  VkDisplayPropertiesKHR,
  VkDisplaySurfaceCreateInfoKHR,
} from "../core/generated/structs.ts";
import { object, optional, real, uint32 } from "../core/options.ts";
import type { Extent } from "./geometry.ts";
import type { InstanceHandles } from "./resource.ts";
import type { Surface } from "./surface.ts";

/** A size and rate at which a display can run. */
export interface DisplayMode extends Extent {
  /** Vblanks per second. */
  readonly refreshHz: number;
}

/** @ignore @internal What a display needs of its instance. */
export interface DisplayOwner extends InstanceHandles {
  adoptDisplaySurface(handle: bigint): Surface;
}

const readMode = optional(object<DisplayMode>({ width: uint32, height: uint32, refreshHz: real(0, 4e6) }));
/** The core takes any descriptor that is not negative. */
const DRM_DESCRIPTOR = 0;

/** Vulkan's `VkDisplayKHR`. */
export class Display {
  /** Its name. */
  readonly name: string;
  /** Its built-in modes, the native one first. */
  readonly modes: readonly DisplayMode[];
  readonly #instance: DisplayOwner;
  readonly #handle: bigint;
  readonly #plane: number;
  readonly #modeHandles = new Map<string, bigint>();

  /** @ignore @internal The displays of an instance. */
  static list(instance: DisplayOwner): Display[] {
    const { core } = instance.context;
    const call = (pCount: number, pItems: number): number =>
      core.exports.vkGetPhysicalDeviceDisplayPropertiesKHR(instance.physicalDevice, pCount, pItems);
    return core.list("Listing displays", VkDisplayPropertiesKHR, call)
      .map(({ display, displayName }, plane) => new Display(instance, display, core.memory.text(displayName), plane));
  }

  /** @ignore @internal */
  constructor(instance: DisplayOwner, handle: bigint, name: string, plane: number) {
    const { core } = instance.context;
    this.#instance = instance;
    this.#handle = handle;
    this.#plane = plane;
    this.name = name;
    const call = (pCount: number, pItems: number): number =>
      core.exports.vkGetDisplayModePropertiesKHR(instance.physicalDevice, handle, pCount, pItems);
    this.modes = core.list("Listing display modes", VkDisplayModePropertiesKHR, call).map(
      ({ displayMode, parameters }) => {
        const mode = { ...parameters.visibleRegion, refreshHz: parameters.refreshRate / 1000 };
        this.#modeHandles.set(JSON.stringify(mode), displayMode);
        return mode;
      },
    );
  }

  /** Takes it from the window system. Until then, creating a swapchain for it fails. */
  acquire(): void {
    const { context: { core }, physicalDevice } = this.#instance;
    core.check(
      "Acquiring a display",
      core.exports.vkAcquireDrmDisplayEXT(physicalDevice, DRM_DESCRIPTOR, this.#handle),
    );
  }

  /** Gives it back. Its surfaces are lost. */
  release(): void {
    const { context: { core }, physicalDevice } = this.#instance;
    core.check("Releasing a display", core.exports.vkReleaseDisplayEXT(physicalDevice, this.#handle));
  }

  #modeHandle(mode: DisplayMode): bigint {
    const { context: { core }, physicalDevice } = this.#instance;
    const key = JSON.stringify(mode);
    const parameters = {
      visibleRegion: { width: mode.width, height: mode.height },
      refreshRate: Math.round(mode.refreshHz * 1000),
    };
    const handle = this.#modeHandles.get(key) ?? core.create("Creating a display mode", (out, arena) => {
      const info = arena.struct(VkDisplayModeCreateInfoKHR, { parameters });
      return core.exports.vkCreateDisplayModeKHR(physicalDevice, this.#handle, info, 0, out);
    });
    this.#modeHandles.set(key, handle);
    return handle;
  }

  /**
   * Creates a surface that fills it. The display switches to `mode` with the first present.
   * @param mode One of `modes`, or a smaller or slower one. The default is the native mode.
   */
  createSurface(mode?: DisplayMode): Surface {
    const chosen = readMode(mode, "mode") ?? this.modes[0];
    const { context: { core }, handle } = this.#instance;
    const displayMode = this.#modeHandle(chosen);
    return this.#instance.adoptDisplaySurface(core.create("Creating a display surface", (out, arena) => {
      const info = arena.struct(VkDisplaySurfaceCreateInfoKHR, {
        displayMode,
        planeIndex: this.#plane,
        transform: VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR,
        alphaMode: VK_DISPLAY_PLANE_ALPHA_OPAQUE_BIT_KHR,
        imageExtent: { width: chosen.width, height: chosen.height },
      });
      return core.exports.vkCreateDisplayPlaneSurfaceKHR(Number(handle), info, 0, out);
    }));
  }
}
