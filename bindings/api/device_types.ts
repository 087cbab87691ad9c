/**
 * What users see of a device and its objects. These types all name each other, so they stand together here, and the
 * classes that implement them need not import each other.
 */
import type { Violation } from "../core/errors.ts";
import type {
  ColorSpace,
  CompositeAlpha,
  DeviceGroupPresentMode,
  Format,
  FullScreenExclusive,
  Gravity,
  ImageUsage,
  PresentMode,
  Scaling,
  Transform,
} from "../core/generated/unions.ts";
import type { Allocator } from "./allocator.ts";
import type { WaitOptions } from "./clock.ts";
import type { Extent, Rect } from "./geometry.ts";
import type { SwapchainImage } from "./image.ts";
import type { AllocatorOptions, Resource } from "./resource.ts";
import type { AcquireFailure, PresentStatus, SuccessStatus } from "./status.ts";
import type { Surface } from "./surface.ts";
import type { SwapchainTiming } from "./swapchain_timing.ts";

/** Options of {@linkcode Device.createFence}. */
export interface FenceOptions extends AllocatorOptions {
  /** Whether it starts out signalled. Default false. */
  readonly signaled?: boolean;
}

/** The kinds of queue. Graphics and protected queues are of family 0, compute of 1 and transfer of 2. */
export type QueueKind = "graphics" | "protected" | "compute" | "transfer";

/** Vulkan's `VkDevice`. */
export interface Device extends Resource {
  /** The graphics queue, which frames are submitted and presented on. */
  readonly queue: Queue;
  /** @ignore @internal */
  readonly raw: number;
  /** One of its queues. */
  getQueue(kind: QueueKind): Queue;
  /**
   * Creates a swapchain. All but the surface has a default, which is taken from the surface.
   * @throws {ValidationError} With every rule that the options break.
   * @throws {VulkanError} If the window is in use, the surface or device is lost, or memory runs out.
   */
  createSwapchain(options: SwapchainOptions): Swapchain;
  /**
   * The rules that `createSwapchain` would find broken. Nothing is created or retired, and no rule is thrown.
   * Like that call, it queries the surface's capabilities if `extent` is left out.
   */
  checkSwapchain(options: SwapchainOptions): Violation[];
  /**
   * Creates swapchains on display surfaces that share one set of images. The first entry's allocator serves all.
   * An image that was presented to several must be acquired from each before it is written again.
   */
  createSharedSwapchains(options: readonly SwapchainOptions[]): Swapchain[];
  /** Creates a fence. */
  createFence(options?: FenceOptions): Fence;
  /** Creates a binary semaphore. */
  createSemaphore(options?: AllocatorOptions): Semaphore;
  /** @ignore @internal */
  createSemaphoreHandle(allocator?: Allocator): bigint;
  /** Waits until all submitted work is done, or the device is lost. Frames may still be queued for the screen. */
  waitIdle(options?: Pick<WaitOptions, "signal">): Promise<void>;
  /** Like `waitIdle`, for the virtual clock. A real clock jumps ahead. */
  waitIdleSync(): void;
  /** Loses the device, as a driver reset does. Its objects can only be destroyed; its surfaces stay usable. */
  lose(): void;
  /** @ignore @internal The address of a one-element array that holds `handle` until the next call of this. */
  pointTo(handle: bigint): number;
  /** @ignore @internal Waits until it is idle, work on a real GPU included. */
  drain(): void;
}

/** An object of a device that queued work can use. */
export interface DeviceResource extends Resource {
  /** The device that it belongs to. */
  readonly device: Device;
}

/** Vulkan's binary `VkSemaphore`: orders one queue operation after another. */
export interface Semaphore extends DeviceResource {
}

/** Vulkan's `VkFence`: tells the application that a queue operation is done. A lost device signals all. */
export interface Fence extends DeviceResource {
  /** Whether it is signalled. */
  readonly isSignaled: boolean;
  /** Makes it unsignalled. */
  reset(): void;
  /**
   * Waits until it is signalled.
   * @returns False on a timeout.
   * @throws {ValidationError} If the wait has no timeout and nothing can end it.
   */
  wait(options?: WaitOptions): Promise<boolean>;
  /** Like `wait`, for the virtual clock. On a real clock it only looks. */
  waitSync(options?: Pick<WaitOptions, "timeoutMs">): boolean;
}

/** How an image is placed in a window of another size. */
export interface ScalingOptions {
  /** How it is scaled. */
  readonly behavior?: Scaling;
  /** Which side it keeps to horizontally. Give both gravities or neither. */
  readonly gravityX?: Gravity;
  /** Which side it keeps to vertically. */
  readonly gravityY?: Gravity;
}

/** Options of a swapchain. */
export interface SwapchainOptions extends AllocatorOptions {
  /** The surface to present to. */
  readonly surface: Surface;
  /** How presents are queued. The default is `"fifo"`, or the first of `presentModes` if they leave it out. */
  readonly presentMode?: PresentMode;
  /** The fewest images to create. The default is one more than the surface's minimum, if it allows that. */
  readonly minImageCount?: number;
  /** The pixel format. The default is the surface's first. */
  readonly format?: Format;
  /** The colour space. The default is the first that the surface has for the format. */
  readonly colorSpace?: ColorSpace;
  /** The size of the images. The default is the window's. */
  readonly extent?: Extent;
  /** Layers in each image; 2 for stereo. Default 1. */
  readonly arrayLayers?: number;
  /** What the images are used for. Default `["color-attachment"]`. */
  readonly usage?: readonly ImageUsage[];
  /** Whether queue families share the images. The default is `"concurrent"` exactly if `queueFamilies` is given. */
  readonly sharingMode?: "exclusive" | "concurrent";
  /** The families that share the images. Ignored under exclusive sharing. */
  readonly queueFamilies?: readonly number[];
  /** The transform that the application has applied to its content. The default is the surface's current one. */
  readonly preTransform?: Transform;
  /** How alpha is composited. The default is the first that the surface supports. */
  readonly compositeAlpha?: CompositeAlpha;
  /** Whether pixels that another window covers may be lost. Default false. */
  readonly clipped?: boolean;
  /** The window's current swapchain. It is retired, even if creation fails. See also `Swapchain.recreate`. */
  readonly oldSwapchain?: Swapchain;
  /** Lets views have any of `viewFormats`. */
  readonly mutableFormat?: boolean;
  /** The formats of the images' views. */
  readonly viewFormats?: readonly Format[];
  /** Makes the images protected: the CPU cannot see them, and the screen reads as black. */
  readonly protected?: boolean;
  /** Lets a device group split each image between its physical devices. */
  readonly splitInstance?: boolean;
  /** The ways in which a device group may present. Default `["local"]`. */
  readonly deviceGroupModes?: readonly DeviceGroupPresentMode[];
  /** Takes each image's device memory at its first acquire. */
  readonly deferredAllocation?: boolean;
  /** The modes that presents may switch between; `presentMode` must be one. */
  readonly presentModes?: readonly PresentMode[];
  /** Scales images to the window, so that a resize does not make the swapchain out of date. */
  readonly scaling?: ScalingOptions;
  /** Who controls exclusive full screen. */
  readonly fullScreenExclusive?: FullScreenExclusive;
  /** Enables `getVblankCount`. */
  readonly vblankCounter?: boolean;
  /** Whether the display's local dimming starts out on. The default is on where there is any. */
  readonly localDimming?: boolean;
  /** Holds each present until every swapchain with this option has one ready. */
  readonly presentBarrier?: boolean;
  /** Uses `VK_KHR_present_id2` and `VK_KHR_present_wait2` in place of the first generation. */
  readonly presentWait2?: boolean;
  /** Enables the `timing` of presents, with room for this many results. */
  readonly timingQueueSize?: number;
}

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

/** Vulkan's `VkSwapchainKHR`: images that take turns on a window's screen. */
export interface Swapchain extends DeviceResource {
  /** Present wait, the vblank counter, and the timings of past presents. */
  readonly timing: SwapchainTiming;
  /** @ignore @internal What was asked for, less what `recreate` works out anew. */
  options: SwapchainOptions;
  /** The surface that it presents to. */
  readonly surface: Surface;
  /** Its images. There may be more than were asked for. */
  readonly images: readonly SwapchainImage[];
  /** The size of its images. */
  readonly extent: Extent;
  /** The format of its images. */
  readonly format: Format;
  /** The colour space of its images. */
  readonly colorSpace: ColorSpace;
  /** The transform that the application must apply to its content. */
  readonly preTransform: Transform;
  /** The mode of its next present. */
  readonly presentMode: PresentMode;
  /** Whether it was another's `oldSwapchain`. Only images that are acquired already can then be presented. */
  readonly isRetired: boolean;
  /** Whether it has exclusive full-screen access. */
  readonly isFullScreenExclusive: boolean;
  /** Whether the display's local dimming is on. Setting it needs a surface with that feature. */
  localDimming: boolean;
  /** What a present would return now. A shared presentable image is seldom presented, so its user asks this. */
  getStatus(): PresentStatus;
  /**
   * Waits for an image to draw into. A timeout and a window that has changed are values; misuse throws.
   * @throws {ValidationError} If too many images are acquired already, or the wait can never end.
   */
  acquire(options?: WaitOptions): Promise<Frame | AcquireFailure>;
  /** Like `acquire`, for the virtual clock; with no options it allocates nothing. On a real clock it only looks. */
  acquireSync(options?: Pick<WaitOptions, "timeoutMs">): Frame | AcquireFailure;
  /** Vulkan's own acquire, for use with `Queue.submit` and `Queue.present`. On a real clock it only looks. */
  acquireNextImage(options: AcquireImageOptions): AcquiredImage | AcquireFailure;
  /**
   * Replaces the images with ones that suit the window as it is now, after waiting for the device's work.
   * Earlier options and the current present mode stay, but not `extent`. Frames that are still acquired are gone.
   * @param changes Options to change. `undefined` brings back a default; a new `surface` replaces one that was lost.
   * @returns False, with nothing changed, while the window has no area: sleep a little, and try again.
   * @throws {ValidationError} If the options break a rule. The swapchain stays as it was.
   * @throws {VulkanError} If creation fails. The old images are gone, and acquire fails until a `recreate` works.
   */
  recreate(changes?: Omit<Partial<SwapchainOptions>, "oldSwapchain">): boolean;
  /**
   * Takes exclusive full-screen access, for a swapchain whose `fullScreenExclusive` is `"application-controlled"`.
   * @throws {VulkanError} If the window is out of sight.
   */
  acquireFullScreenExclusive(): void;
  /** Gives up exclusive full-screen access. */
  releaseFullScreenExclusive(): void;
}

/** Options of {@linkcode Frame.present}. */
export interface FramePresentOptions extends ImagePresentOptions {
  /** How long the frame keeps the GPU busy before it can be shown. Default 0. */
  readonly gpuMs?: number;
  /** Signalled when that work is done, for limiting the frames in flight. */
  readonly fence?: Fence;
}

/** An acquired image. Each image has one such object, which is handed out again at each acquire. */
export interface Frame {
  /** Tells it from a failed acquire. */
  readonly ok: true;
  /** The image. */
  readonly image: SwapchainImage;
  /** Its width in pixels. */
  readonly width: number;
  /** Its height in pixels. */
  readonly height: number;
  /** How its acquire ended. A suboptimal frame must still be presented or released. */
  readonly status: SuccessStatus;
  /** The image's bytes, to draw into. See {@linkcode SwapchainImage.pixels}. */
  readonly pixels: Uint8Array;
  /**
   * Submits the frame's GPU work, and queues the image for the screen. Whatever the status, the image is given back.
   * @throws {ValidationError} If the frame is not acquired, for instance because it was presented already.
   */
  present(options?: FramePresentOptions): PresentStatus;
  /** Gives the image back without showing it. */
  release(): void;
}

/** When an image should be seen, in the terms of `VK_EXT_present_timing`. */
export interface PresentTiming {
  /** The time on the instance's clock. The default, 0, means as soon as possible. */
  readonly targetMs?: number;
  /** Counts `targetMs` from when the previous image was seen. */
  readonly relative?: boolean;
  /** Takes the nearest vblank, where the default takes the first that is not early. */
  readonly nearest?: boolean;
  /** Keeps a result for `getPastPresentTimings`. Default true. */
  readonly record?: boolean;
}

/** What a present can say about one image. */
export interface ImagePresentOptions {
  /**
   * The moment of the animation that the image shows, on a clock of the application's own. `measurePacing` measures
   * speed and judder from it. Without it, judder is measured from the start of the frame's CPU work.
   */
  readonly animationTimeMs?: number;
  /** A number above all earlier ones of the swapchain, for `waitForPresent` and past timings. */
  readonly presentId?: number;
  /** Switches to one of the swapchain's `presentModes`, from this present on. */
  readonly presentMode?: PresentMode;
  /** Signalled once the present is done with its semaphores, and no longer keeps the swapchain from being destroyed. */
  readonly presentFence?: Fence;
  /** The rectangles that changed since the last present. The whole image must still be right. */
  readonly damage?: readonly Rect[];
  /** `VK_GOOGLE_display_timing`: not to be seen before this time. With 0 it is only recorded. */
  readonly desiredPresentTimeMs?: number;
  /** `VK_EXT_present_timing`, for a swapchain with a `timingQueueSize`. */
  readonly timing?: PresentTiming;
}

/** Options of {@linkcode Queue.submit}. */
export interface SubmitOptions {
  /** How long the work keeps the GPU busy. Default 0. */
  readonly gpuMs?: number;
  /** The work starts once these are signalled. */
  readonly waitSemaphores?: readonly Semaphore[];
  /** Signalled when the work is done. */
  readonly signalSemaphores?: readonly Semaphore[];
  /** Signalled when the work is done. */
  readonly fence?: Fence;
}

/** One image of a present. */
export interface PresentEntry extends ImagePresentOptions {
  /** Its swapchain. */
  readonly swapchain: Swapchain;
  /** The index that acquire returned. */
  readonly imageIndex: number;
  /** With a `deviceGroupMode`, the mask that it was acquired with. Default 1. */
  readonly deviceMask?: number;
}

/** Options of {@linkcode Queue.present}. */
export interface PresentOptions {
  /** The images, one for each swapchain. */
  readonly images: readonly PresentEntry[];
  /** The images are shown only once these are signalled. */
  readonly waitSemaphores?: readonly Semaphore[];
  /** How a device group presents them. */
  readonly deviceGroupMode?: DeviceGroupPresentMode;
}

/** How a present ended. */
export interface PresentResult {
  /** The worst of `statuses`, in the specification's order. */
  readonly status: PresentStatus;
  /** One for each image. */
  readonly statuses: readonly PresentStatus[];
}

/** Vulkan's `VkQueue`. Its work runs in order, and a present follows the work submitted before it. */
export interface Queue {
  /** Its queue family. */
  readonly family: number;
  /** @ignore @internal */
  readonly raw: number;
  /** Submits simulated GPU work. */
  submit(options?: SubmitOptions): "success" | "device-lost";
  /** @ignore @internal Submits one `VkSubmitInfo`. Throws for any failure but a lost device. */
  submitBatch(batch: number, gpuMs: number, fence: Fence | undefined): number;
  /** Presents images of one or more swapchains. */
  present(options: PresentOptions): PresentResult;
  /** @ignore @internal With `isDryRun` it throws what the present would, and changes nothing. */
  presentHandles(
    swapchains: readonly bigint[],
    images: readonly PresentEntry[],
    waits: readonly bigint[],
    groupMode?: DeviceGroupPresentMode,
    isDryRun?: boolean,
  ): PresentResult;
}
