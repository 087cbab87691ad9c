/** The start of everything: one core, with its own clock and memory. */
import { OwnBackend } from "../core/backend.ts";
import { type Build, CORE_BUILD } from "../core/build.ts";
import { Core, DEFAULT_DEVICE_MEMORY_BYTES, type Statistics } from "../core/core.ts";
import { enumName } from "../core/enums.ts";
import { ValidationError, type Violation } from "../core/errors.ts";
import { VkApplicationInfo, VkInstanceCreateInfo, VkWin32SurfaceCreateInfoKHR } from "../core/generated/structs.ts";
import { allOptional, boolean, callable, instanceOf, integer, object, oneOf, refuse, uint32 } from "../core/options.ts";
import { AllocatorTable, readAllocator } from "./allocator.ts";
import { Clock, ClockDriver } from "./clock.ts";
import { createDevice } from "./device.ts";
import type { Device } from "./device_types.ts";
import { Display } from "./display.ts";
import { enableAll } from "./extension_names.ts";
import { type Platform, readPlatform } from "./platform.ts";
import {
  type AllocatorOptions,
  type AnimationListener,
  type Context,
  readAllocatorOptions,
  Resource,
} from "./resource.ts";
import { Surface } from "./surface.ts";
import { SimulatedWindow, type WindowHooks } from "./window.ts";
import { WINDOW_READERS, type WindowOptions } from "./window_info.ts";

/** Options of {@linkcode createInstance}. */
export interface InstanceOptions extends AllocatorOptions {
  /** The platform of windows that name none. */
  readonly platform?: Partial<Platform>;
  /** Whose rules apply. Vulkan SC forbids `oldSwapchain` and most of the `pNext` structs. Default `"vulkan"`. */
  readonly profile?: "vulkan" | "vulkan-sc";
  /** With 2, devices are groups of two physical devices. Default 1. */
  readonly physicalDeviceCount?: number;
  /** The size of the simulated GPU's memory. Default 256 GiB. */
  readonly deviceMemoryBytes?: number;
  /** Real time in place of the virtual clock. */
  readonly clock?: ClockDriver;
  /** Hears advice, and mistakes that did not stop their call, such as a missing wait. Default `console.warn`. */
  readonly onWarning?: (warning: Violation) => void;
  /** Makes those mistakes throw a `ValidationError` in place of the warning, once their call has been carried out. */
  readonly throwOnMistake?: boolean;
}

/** Options of {@linkcode Instance.createSurface}: an existing `window`, or the options of a new one. */
export interface SurfaceOptions extends WindowOptions, AllocatorOptions {
  /** The window to use. Without it the surface gets a new one, which closes with its last surface. */
  readonly window?: SimulatedWindow;
  /** Makes it a Win32 surface. Default false. */
  readonly win32?: boolean;
}

const VULKAN_1_1 = 1 << 22 | 1 << 12;
const MEMORIES = ["host", "device"] as const;

const readInstanceOptions = object(allOptional<Required<InstanceOptions>>({
  platform: readPlatform,
  profile: oneOf(["vulkan", "vulkan-sc"]),
  physicalDeviceCount: uint32,
  deviceMemoryBytes: integer(0, Number.MAX_SAFE_INTEGER),
  clock: instanceOf(ClockDriver, "clock from swapchain-core/canvas"),
  onWarning: callable(),
  throwOnMistake: boolean,
  allocator: readAllocator,
}));
const readWindowOptions = object(WINDOW_READERS);
const readSurfaceOptions = object<SurfaceOptions>({
  ...WINDOW_READERS,
  ...allOptional({ window: instanceOf(SimulatedWindow, "SimulatedWindow"), win32: boolean, allocator: readAllocator }),
});

/** Vulkan's `VkInstance`, with a simulated GPU, window system and clock of its own. */
export class Instance extends Resource {
  /** Its time. */
  readonly clock: Clock;
  /** @ignore @internal */
  readonly physicalDevices: readonly number[];
  readonly #platform: Partial<Platform> | undefined;
  readonly #windows = new Set<SimulatedWindow>();
  /** Windows that close with their last surface. */
  readonly #implicitWindows = new WeakSet<SimulatedWindow>();
  readonly #displayWindows = new Map<number, SimulatedWindow>();
  #displays: readonly Display[] | undefined;

  /** @ignore @internal */
  constructor(context: Context, handle: bigint, options: InstanceOptions) {
    super(context, handle, options.allocator);
    const { core } = context;
    this.clock = context.clock;
    this.#platform = options.platform;
    const call = (pCount: number, pItems: number): number =>
      core.exports.vkEnumeratePhysicalDevices(Number(handle), pCount, pItems);
    this.physicalDevices = core.list(
      "Listing physical devices",
      { size: 4, fields: { one: [0, "u32"] } } as const,
      call,
    )
      .map(({ one }) => one);
    core.provideWindow = (width, height) =>
      core.guard(() => {
        const window = SimulatedWindow.forDisplay(core, width, height);
        this.#displayWindows.set(window.handle, window);
        return window.handle;
      }) ?? 0;
  }

  /** @ignore @internal The one with the displays. */
  get physicalDevice(): number {
    return this.physicalDevices[0];
  }

  /** Its two simulated displays. */
  get displays(): readonly Display[] {
    return this.#displays ??= Display.list(this);
  }

  /** What it holds at this moment: objects, and memory real and simulated. */
  get statistics(): Statistics {
    return this.context.core.statistics();
  }

  /** Opens a window that outlives its surfaces, as is needed to recover from a lost surface. */
  createWindow(options: WindowOptions = {}): SimulatedWindow {
    return this.openWindow(readWindowOptions(options, "options"));
  }

  /** @ignore @internal */
  openWindow(options: WindowOptions, hooks?: WindowHooks, closesWithSurface: boolean = false): SimulatedWindow {
    if (this.isDestroyed) throw new TypeError("The instance is destroyed, so it can open no window.");
    let platform = options.platform ?? this.#platform;
    // Only acquire has a form that can wait for real time.
    if (this.clock.driver && platform) platform = { ...platform, waitIn: "acquire" };
    const window = new SimulatedWindow(this.context.core, { ...options, platform }, hooks);
    this.#windows.add(window);
    if (closesWithSurface) this.#implicitWindows.add(window);
    window.onDestroy = () => this.#windows.delete(window);
    window.onDispose = () => {
      for (const child of this.dependents) {
        if (child instanceof Surface && child.window === window) child[Symbol.dispose]();
      }
    };
    return window;
  }

  /** @ignore @internal */
  closeIfUnused(window: SimulatedWindow): void {
    if (this.#implicitWindows.has(window) && !window.rawState().surfaceCount) window.destroy();
  }

  /** Creates a surface, on a new window unless one is given. */
  createSurface(options: SurfaceOptions = {}): Surface {
    const { window: given, win32 = false, allocator, ...windowOptions } = readSurfaceOptions(options, "options");
    for (const [key, value] of given ? Object.entries(windowOptions) : []) {
      refuse(`options.${key}`, value, "left out when options.window is given");
    }
    const { core, allocators } = this.context;
    const window = given ?? this.openWindow(windowOptions, undefined, true);
    const windowHandle = window.core === core ? window.handle : -1;
    try {
      const handle = core.create("Creating a surface", (out, arena) => {
        const pAllocator = allocators.encode(arena, allocator);
        if (!win32) return core.exports.scCreateWindowSurface(Number(this.handle), windowHandle, pAllocator, out);
        const info = arena.struct(VkWin32SurfaceCreateInfoKHR, { hinstance: 1, hwnd: windowHandle });
        return core.exports.vkCreateWin32SurfaceKHR(Number(this.handle), info, pAllocator, out);
      });
      return new Surface(this, handle, window, win32, allocator);
    } catch (error) {
      if (!given) window.destroy();
      throw error;
    }
  }

  /** @ignore @internal */
  adoptDisplaySurface(handle: bigint): Surface {
    const window = this.#displayWindows.get(this.context.core.exports.scGetSurfaceWindow(handle) >>> 0)!;
    return new Surface(this, handle, window, false);
  }

  /** Creates a device with every extension and feature enabled, and a queue of each kind. */
  createDevice(options: AllocatorOptions = {}): Device {
    return createDevice(this, readAllocatorOptions(options, "options").allocator);
  }

  /**
   * Makes one allocation fail, so that its call throws a `VulkanError`.
   * @param memory Which memory runs out.
   * @param skipCount How many allocations succeed first.
   */
  failAllocation(memory: "host" | "device", skipCount: number = 0): void {
    const { core } = this.context;
    const which = MEMORIES.indexOf(oneOf(MEMORIES)(memory, "memory"));
    core.check(
      "Planning a fault",
      core.exports.scFailAllocation(which, integer(0, 2 ** 31 - 1)(skipCount, "skipCount")),
    );
  }

  /** @ignore @internal */
  protected destroyHandle(pAllocator: number): void {
    this.context.core.exports.vkDestroyInstance(Number(this.handle), pAllocator);
  }

  /** @ignore @internal */
  protected override afterDestroy(): void {
    for (const window of this.#windows) window.destroy();
    this.clock.driver?.detach();
  }
}

/**
 * Creates an instance. Instances share nothing, so tests can each have their own.
 *
 * @example
 * ```ts
 * import { createInstance } from "swapchain-core";
 *
 * using instance = createInstance();
 * using surface = instance.createSurface({ width: 640, height: 480, refreshHz: 50 });
 * using device = instance.createDevice();
 * using swapchain = device.createSwapchain({ surface });
 *
 * const frame = await swapchain.acquire();
 * if (frame.ok) {
 *   frame.pixels.fill(0xff);
 *   frame.present();
 * }
 * instance.clock.advance(20);
 * console.assert(surface.window.readScreen()?.pixels[0] === 0xff);
 * ```
 */
export function createInstance(options: InstanceOptions = {}): Instance {
  return createInstanceOn(CORE_BUILD, options);
}

/** `createInstance` on either build of the core. */
export function createInstanceOn(build: Build, options: InstanceOptions = {}): Instance {
  const checked = readInstanceOptions(options, "options");
  const { profile, physicalDeviceCount = 1, clock, onWarning, allocator } = checked;
  const { deviceMemoryBytes = DEFAULT_DEVICE_MEMORY_BYTES } = checked;
  const isSafetyCritical = profile === "vulkan-sc";
  const backend = new OwnBackend();
  const core = new Core(backend, undefined, build);
  core.nameOf = enumName;
  if (onWarning) core.onWarning = onWarning;
  if (checked.throwOnMistake) {
    const warn = core.onWarning;
    core.onWarning = (warning) => {
      if (warning.isCarriedOut) throw new ValidationError([{ ...warning, severity: "error" }]);
      warn(warning);
    };
  }
  core.configure({
    hostOwnsPixels: true,
    guardsBusyObjects: true,
    isSafetyCritical,
    physicalDeviceCount,
    deviceMemoryBytes,
  });
  const context = {
    core,
    animationListeners: new Set<AnimationListener>(),
    clock: new Clock(core),
    allocators: new AllocatorTable(core, backend),
    isSafetyCritical,
  };
  const handle = core.create("Creating an instance", (out, arena) => {
    const info = arena.struct(VkInstanceCreateInfo, {
      pApplicationInfo: arena.struct(VkApplicationInfo, { apiVersion: VULKAN_1_1 }),
      ...enableAll(
        core,
        arena,
        (pCount, pItems) => core.exports.vkEnumerateInstanceExtensionProperties(0, pCount, pItems),
      ),
    });
    return core.exports.vkCreateInstance(info, context.allocators.encode(arena, allocator), out);
  });
  if (clock) context.clock.drive(clock);
  return new Instance(context, handle, checked);
}
