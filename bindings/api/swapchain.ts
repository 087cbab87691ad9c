/** A swapchain. */
import { enumName } from "../core/enums.ts";
import { VulkanError } from "../core/errors.ts";
import { ScSwapchainInfo, VkAcquireNextImageInfoKHR } from "../core/generated/structs.ts";
import type { ColorSpace, Format, PresentMode, Transform } from "../core/generated/unions.ts";
import type { Fields } from "../core/memory.ts";
import { allOptional, boolean, object, uint32 } from "../core/options.ts";
import { readWaitOptions, type WaitOptions } from "./clock.ts";
import type { Device } from "./device.ts";
import type { Frame } from "./frame.ts";
import { FrameLoop } from "./frame_loop.ts";
import type { Extent } from "./geometry.ts";
import { SwapchainImage } from "./image.ts";
import {
  type AcquireFailure,
  isAcquired,
  type LossStatus,
  type PresentStatus,
  type SuccessStatus,
  toFailure,
  toStatus,
} from "./status.ts";
import type { Surface } from "./surface.ts";
import { type SwapchainSettings, withDefaults } from "./swapchain_defaults.ts";
import { checkSettings, createHandle, createSharedHandles } from "./swapchain_info.ts";
import { readRecreateOptions, type SwapchainOptions } from "./swapchain_options.ts";
import { SwapchainTiming } from "./swapchain_timing.ts";
import { DeviceResource, type Fence, readFence, readSemaphore, type Semaphore } from "./sync.ts";
import { ENDLESS, readTimeoutMs, toTimeoutNs } from "./time.ts";

/** Options of {@linkcode Swapchain.acquireNextImage}. Vulkan wants a semaphore, a fence or both. */
export interface AcquireImageOptions {
  /** How long to wait at most; 0 only looks. The default is no limit. */
  readonly timeoutMs?: number;
  /** Signalled once the image may be written. */
  readonly semaphore?: Semaphore;
  /** Signalled once the image may be written. */
  readonly fence?: Fence;
  /** The physical devices of a group that will use the image. The default is all. */
  readonly deviceMask?: number;
}

/** An acquire that gave an image. */
export interface AcquiredImage {
  /** Tells it from a failure. */
  readonly ok: true;
  /** After `"suboptimal"` the image must still be presented. */
  readonly status: SuccessStatus;
  /** The image's index in `images`. */
  readonly imageIndex: number;
}

const readAcquireOptions = object(allOptional<Required<AcquireImageOptions>>({
  timeoutMs: readTimeoutMs,
  semaphore: readSemaphore,
  fence: readFence,
  deviceMask: uint32,
}));

const LOSSES: Readonly<Record<string, LossStatus>> = {
  VK_ERROR_DEVICE_LOST: "device-lost",
  VK_ERROR_SURFACE_LOST_KHR: "surface-lost",
};
const ONE_HANDLE = { size: 8, fields: { handle: [0, "u64"] } } as const;

/** Vulkan's `VkSwapchainKHR`: images that take turns on a window's screen. */
export class Swapchain extends DeviceResource {
  /** Present wait, the vblank counter, and the timings of past presents. */
  readonly timing: SwapchainTiming = new SwapchainTiming(this);
  /** @internal What was asked for, less what `recreate` works out anew. */
  options!: SwapchainOptions;
  #settings!: SwapchainSettings;
  #images: readonly SwapchainImage[] = [];
  #loop: FrameLoop | undefined;
  /** What acquire says after a failed `recreate`. */
  #statusWithoutHandle: LossStatus = "out-of-date";

  /** @internal */
  static create(device: Device, options: SwapchainOptions): Swapchain {
    return Swapchain.#createAll(device, [options], ([settings]) => [createHandle(device, settings)])[0];
  }

  /** @internal */
  static createShared(device: Device, all: readonly SwapchainOptions[]): Swapchain[] {
    const options = all.map((one) => ({ ...one, allocator: all[0].allocator }));
    return Swapchain.#createAll(device, options, (settings) => createSharedHandles(device, settings));
  }

  /** Leaves nothing behind if any part fails, a callback of the user's included. */
  static #createAll(
    device: Device,
    all: readonly SwapchainOptions[],
    create: (settings: SwapchainSettings[]) => bigint[],
  ): Swapchain[] {
    const settings = all.map((options) => withDefaults(options, device.context));
    let created: Swapchain[] = [];
    try {
      device.context.core.asOneStep(() => {
        created = create(settings).map((handle) => new Swapchain(device, handle, settings[0].allocator));
        created.forEach((swapchain, index) => swapchain.#adopt(swapchain.handle, all[index], settings[index]));
      });
    } catch (error) {
      for (const swapchain of created) swapchain.destroy();
      throw error;
    }
    return created;
  }

  #adopt(
    handle: bigint,
    { extent: _, oldSwapchain: __, ...options }: SwapchainOptions,
    settings: SwapchainSettings,
  ): void {
    const { context: { core }, device } = this;
    this.handle = handle;
    this.options = options;
    this.allocator = settings.allocator;
    this.#settings = { ...settings, extent: Object.freeze(settings.extent), oldSwapchain: undefined };
    this.dependOn([device, settings.surface]);
    const { hooks } = settings.surface.window;
    this.#images = core.list(
      "Listing images",
      ONE_HANDLE,
      (pCount, pItems) => core.exports.vkGetSwapchainImagesKHR(device.raw, handle, pCount, pItems),
    )
      .map((image, index) => new SwapchainImage(core, image.handle, index, hooks, device.pointTo(0n)));
    if (options.timingQueueSize === undefined) return;
    core.check(
      "Sizing the timing queue",
      core.exports.vkSetSwapchainPresentTimingQueueSizeEXT(device.raw, handle, options.timingQueueSize),
    );
  }

  #info(): Fields<typeof ScSwapchainInfo> {
    const { core } = this.context;
    return core.query(
      "Reading a swapchain",
      ScSwapchainInfo,
      (out) => core.exports.scGetSwapchainInfo(this.handle, out),
    );
  }

  /** The surface that it presents to. */
  get surface(): Surface {
    return this.#settings.surface;
  }

  /** Its images. There may be more than were asked for. */
  get images(): readonly SwapchainImage[] {
    return this.#images;
  }

  /** The size of its images. */
  get extent(): Extent {
    return this.#settings.extent;
  }

  /** The format of its images. */
  get format(): Format {
    return this.#settings.format;
  }

  /** The colour space of its images. */
  get colorSpace(): ColorSpace {
    return this.#settings.colorSpace;
  }

  /** The transform that the application must apply to its content. */
  get preTransform(): Transform {
    return this.#settings.preTransform;
  }

  /** The mode of its next present. */
  get presentMode(): PresentMode {
    return enumName("VkPresentModeKHR", this.#info().presentMode);
  }

  /** Whether it was another's `oldSwapchain`. Only images that are acquired already can then be presented. */
  get isRetired(): boolean {
    return this.#info().isRetired !== 0;
  }

  /** Whether it has exclusive full-screen access. */
  get isFullScreenExclusive(): boolean {
    return this.#info().isFullScreenExclusive !== 0;
  }

  /** Whether the display's local dimming is on. Setting it needs a surface with that feature. */
  get localDimming(): boolean {
    return this.#info().isLocalDimmingEnabled !== 0;
  }

  set localDimming(isEnabled: boolean) {
    const { core } = this.context;
    core.exports.vkSetLocalDimmingAMD(this.device.raw, this.handle, Number(boolean(isEnabled, "localDimming")));
    core.finish();
  }

  /** What a present would return now. A shared presentable image is seldom presented, so its user asks this. */
  getStatus(): PresentStatus {
    const { core } = this.context;
    return toStatus(core, "Reading a status", core.exports.vkGetSwapchainStatusKHR(this.device.raw, this.handle));
  }

  /**
   * Waits for an image to draw into. A timeout and a window that has changed are values; misuse throws.
   * @throws {ValidationError} If too many images are acquired already, or the wait can never end.
   */
  acquire(options: WaitOptions = {}): Promise<Frame | AcquireFailure> {
    return this.context.clock.wait(options, (timeoutMs) => this.#acquire(toTimeoutNs(timeoutMs)));
  }

  /** Like `acquire`, for the virtual clock; with no options it allocates nothing. On a real clock it only looks. */
  acquireSync(options?: Pick<WaitOptions, "timeoutMs">): Frame | AcquireFailure {
    return this.#acquire(
      options === undefined ? ENDLESS : toTimeoutNs(readWaitOptions(options, "options").timeoutMs ?? Infinity),
    );
  }

  #acquire(timeoutNs: bigint): Frame | AcquireFailure {
    if (this.#loop) return this.#loop.acquire(timeoutNs);
    if (!this.handle && !this.isDestroyed) return toFailure(this.#statusWithoutHandle);
    this.#loop = new FrameLoop(this, this.#info().maxPresentCount);
    return this.#loop.acquire(timeoutNs);
  }

  /** Vulkan's own acquire, for use with `Queue.submit` and `Queue.present`. On a real clock it only looks. */
  acquireNextImage(options: AcquireImageOptions): AcquiredImage | AcquireFailure {
    const { timeoutMs = Infinity, semaphore, fence, deviceMask } = readAcquireOptions(options, "options");
    const { context, context: { core }, device, handle: swapchain } = this;
    const timeout = toTimeoutNs(timeoutMs);
    const signals = { semaphore: semaphore?.handleIn(context) ?? 0n, fence: fence?.handleIn(context) ?? 0n };
    return core.withArena((arena) => {
      const out = arena.bytes(4);
      const result = deviceMask === undefined
        ? core.exports.vkAcquireNextImageKHR(device.raw, swapchain, timeout, signals.semaphore, signals.fence, out)
        : core.exports.vkAcquireNextImage2KHR(
          device.raw,
          arena.struct(VkAcquireNextImageInfoKHR, { swapchain, timeout, deviceMask, ...signals }),
          out,
        );
      if (!isAcquired(result)) return toFailure(toStatus(core, "Acquiring", result));
      return { ok: true, status: toStatus<SuccessStatus>(core, "Acquiring", result), imageIndex: core.memory.u32(out) };
    });
  }

  /**
   * Replaces the images with ones that suit the window as it is now, after waiting for the device's work.
   * Earlier options and the current present mode stay, but not `extent`. Frames that are still acquired are gone.
   * @param changes Options to change. `undefined` brings back a default; a new `surface` replaces one that was lost.
   * @returns False, with nothing changed, while the window has no area: sleep a little, and try again.
   * @throws {ValidationError} If the options break a rule. The swapchain stays as it was.
   * @throws {VulkanError} If creation fails. The old images are gone, and acquire fails until a `recreate` works.
   */
  recreate(changes: Omit<Partial<SwapchainOptions>, "oldSwapchain"> = {}): boolean {
    const given = readRecreateOptions(changes, "changes");
    // Reading the mode also refuses a destroyed swapchain.
    const current = this.handle || this.isDestroyed ? { ...this.options, presentMode: this.presentMode } : this.options;
    const kept = Object.entries(current).filter(([key]) => key === "surface" || !(key in changes));
    const options = { ...Object.fromEntries(kept), ...given } as SwapchainOptions;
    const settings = withDefaults(options, this.context);
    if (!options.extent && !(settings.extent.width && settings.extent.height)) return false;
    this.context.core.asOneStep(() => this.#replace(options, settings));
    return true;
  }

  #replace(options: SwapchainOptions, settings: SwapchainSettings): void {
    const { device, context } = this;
    device.drain();
    // Vulkan SC has no oldSwapchain, so there the old one has to go first.
    if (context.isSafetyCritical && !checkSettings(device, settings).length) this.#dropHandle();
    const isHandedOver = this.handle !== 0n && !context.isSafetyCritical && !this.isRetired &&
      settings.surface.window === this.surface.window;
    try {
      const handle = createHandle(device, { ...settings, oldSwapchain: isHandedOver ? this : undefined });
      this.#dropHandle();
      this.#adopt(handle, options, settings);
    } catch (error) {
      if (!(error instanceof VulkanError)) throw error;
      this.#dropHandle();
      this.#statusWithoutHandle = LOSSES[error.result] ?? "out-of-date";
      throw error;
    }
  }

  #dropHandle(): void {
    const { core, allocators } = this.context;
    core.withArena((arena) => this.destroyHandle(allocators.encode(arena, this.allocator)));
    this.afterDestroy();
    this.handle = 0n;
    this.#images = [];
  }

  /**
   * Takes exclusive full-screen access, for a swapchain whose `fullScreenExclusive` is `"application-controlled"`.
   * @throws {VulkanError} If the window is out of sight.
   */
  acquireFullScreenExclusive(): void {
    const { core } = this.context;
    core.check("Taking full screen", core.exports.vkAcquireFullScreenExclusiveModeEXT(this.device.raw, this.handle));
  }

  /** Gives up exclusive full-screen access. */
  releaseFullScreenExclusive(): void {
    const { core } = this.context;
    core.check("Leaving full screen", core.exports.vkReleaseFullScreenExclusiveModeEXT(this.device.raw, this.handle));
  }

  /** @internal */
  protected destroyHandle(pAllocator: number): void {
    if (this.handle) this.context.core.exports.vkDestroySwapchainKHR(this.device.raw, this.handle, pAllocator);
  }

  /** @internal */
  protected override afterDestroy(): void {
    this.#loop?.close();
    this.#loop = undefined;
  }
}
