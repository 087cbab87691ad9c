/** A swapchain. */
import { enumName } from "../core/enums.ts";
import { VulkanError } from "../core/errors.ts";
import { ScSwapchainInfo, VkAcquireNextImageInfoKHR } from "../core/generated/structs.ts";
import type { ColorSpace, Format, PresentMode, Transform } from "../core/generated/unions.ts";
import type { Fields } from "../core/memory.ts";
import { allOptional, boolean, instanceOf, object, optional, type Reader, uint32 } from "../core/options.ts";
import { readWaitOptions, type WaitOptions } from "./clock.ts";
import type * as api from "./device_types.ts";
import type { AcquiredImage, AcquireImageOptions, Device, Frame, SwapchainOptions } from "./device_types.ts";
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
import { CHOICE_READERS, readRecreateOptions } from "./swapchain_options.ts";
import { SwapchainTiming } from "./swapchain_timing.ts";
import { DeviceResource, readFence, readSemaphore } from "./sync.ts";
import { ENDLESS, readTimeoutMs, toTimeoutNs } from "./time.ts";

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

export class Swapchain extends DeviceResource implements api.Swapchain {
  readonly timing: SwapchainTiming = new SwapchainTiming(this);
  options!: SwapchainOptions;
  #settings!: SwapchainSettings;
  #images: readonly SwapchainImage[] = [];
  #loop: FrameLoop | undefined;
  /** What acquire says after a failed `recreate`. */
  #statusWithoutHandle: LossStatus = "out-of-date";

  static create(device: Device, options: SwapchainOptions): Swapchain {
    return Swapchain.#createAll(device, [options], ([settings]) => [createHandle(device, settings)])[0];
  }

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
    this.#images = core.list(
      "Listing images",
      ONE_HANDLE,
      (pCount, pItems) => core.exports.vkGetSwapchainImagesKHR(device.raw, handle, pCount, pItems),
    )
      .map((image, index) => new SwapchainImage(core, image.handle, index, this.#settings, device.pointTo(0n)));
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

  get surface(): Surface {
    return this.#settings.surface;
  }

  get images(): readonly SwapchainImage[] {
    return this.#images;
  }

  get extent(): Extent {
    return this.#settings.extent;
  }

  get format(): Format {
    return this.#settings.format;
  }

  get colorSpace(): ColorSpace {
    return this.#settings.colorSpace;
  }

  get preTransform(): Transform {
    return this.#settings.preTransform;
  }

  get presentMode(): PresentMode {
    return enumName("VkPresentModeKHR", this.#info().presentMode);
  }

  get isRetired(): boolean {
    return this.#info().isRetired !== 0;
  }

  get isFullScreenExclusive(): boolean {
    return this.#info().isFullScreenExclusive !== 0;
  }

  get localDimming(): boolean {
    return this.#info().isLocalDimmingEnabled !== 0;
  }

  set localDimming(isEnabled: boolean) {
    const { core } = this.context;
    core.exports.vkSetLocalDimmingAMD(this.device.raw, this.handle, Number(boolean(isEnabled, "localDimming")));
    core.finish();
  }

  getStatus(): PresentStatus {
    const { core } = this.context;
    return toStatus(core, "Reading a status", core.exports.vkGetSwapchainStatusKHR(this.device.raw, this.handle));
  }

  acquire(options?: WaitOptions): Promise<Frame | AcquireFailure> {
    this.#claimWindow();
    return this.context.clock.wait(
      "vkAcquireNextImageKHR",
      options,
      (timeoutMs) => this.#acquire(toTimeoutNs(timeoutMs)),
    );
  }

  acquireSync(options?: Pick<WaitOptions, "timeoutMs">): Frame | AcquireFailure {
    this.#claimWindow();
    return this.#acquire(
      options === undefined ? ENDLESS : toTimeoutNs(readWaitOptions(options, "options").timeoutMs ?? Infinity),
    );
  }

  /** Tells a recorder of the window whose waits are its own. */
  #claimWindow(): void {
    this.#settings.surface.window.acquiringLoop = this.context.clock.turns.loop;
  }

  #acquire(timeoutNs: bigint): Frame | AcquireFailure {
    if (this.#loop) return this.#loop.acquire(timeoutNs);
    if (!this.handle && !this.isDestroyed) return toFailure(this.#statusWithoutHandle);
    this.#loop = new FrameLoop(this, this.#info().maxPresentCount);
    return this.#loop.acquire(timeoutNs);
  }

  acquireNextImage(options: AcquireImageOptions): AcquiredImage | AcquireFailure {
    const { timeoutMs = Infinity, semaphore, fence, deviceMask } = readAcquireOptions(options, "options");
    const { context, context: { core }, device, handle: swapchain } = this;
    this.#claimWindow();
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

  acquireFullScreenExclusive(): void {
    const { core } = this.context;
    core.check("Taking full screen", core.exports.vkAcquireFullScreenExclusiveModeEXT(this.device.raw, this.handle));
  }

  releaseFullScreenExclusive(): void {
    const { core } = this.context;
    core.check("Leaving full screen", core.exports.vkReleaseFullScreenExclusiveModeEXT(this.device.raw, this.handle));
  }

  protected destroyHandle(pAllocator: number): void {
    this.#loop?.poll();
    if (this.handle) this.context.core.exports.vkDestroySwapchainKHR(this.device.raw, this.handle, pAllocator);
  }

  protected override afterDestroy(): void {
    this.#loop?.close();
    this.#loop = undefined;
  }
}

export const readSwapchain: Reader<api.Swapchain> = instanceOf(Swapchain, "Swapchain");

export const readSwapchainOptions: Reader<SwapchainOptions> = object<SwapchainOptions>({
  ...CHOICE_READERS,
  oldSwapchain: optional(readSwapchain),
});
