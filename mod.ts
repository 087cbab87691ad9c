/**
 * Vulkan's swapchain with no GPU and no window system: images, a present queue, a display's refresh and validation,
 * on a virtual clock.
 *
 * @example
 * ```ts
 * import { createInstance } from "swapchain-core";
 *
 * using instance = createInstance();
 * using surface = instance.createSurface({ width: 1280, height: 720, refreshHz: 60 });
 * using device = instance.createDevice();
 * using swapchain = device.createSwapchain({ surface, presentMode: "mailbox" });
 *
 * for (let i = 0; i < 100; i++) {
 *   const frame = await swapchain.acquire();
 *   if (frame.ok) frame.present({ gpuMs: 4 });
 *   else if (!swapchain.recreate()) await instance.clock.sleep(100); // Minimised.
 * }
 * ```
 *
 * @module
 */
export type { Allocation, Allocator } from "./bindings/api/allocator.ts";
export type { Clock, ClockDriver, WaitOptions } from "./bindings/api/clock.ts";
export type {
  AcquiredImage,
  AcquireImageOptions,
  Device,
  DeviceResource,
  Fence,
  FenceOptions,
  Frame,
  FramePresentOptions,
  ImagePresentOptions,
  PresentEntry,
  PresentOptions,
  PresentResult,
  PresentTiming,
  Queue,
  QueueKind,
  ScalingOptions,
  Semaphore,
  SubmitOptions,
  Swapchain,
  SwapchainOptions,
} from "./bindings/api/device_types.ts";
export type { Display, DisplayMode } from "./bindings/api/display.ts";
export type { FrameEvent } from "./bindings/api/frame_event.ts";
export type { Extent, Rect } from "./bindings/api/geometry.ts";
export type { ImageParameters, ImageState, SwapchainImage } from "./bindings/api/image.ts";
export { createInstance, type Instance, type InstanceOptions, type SurfaceOptions } from "./bindings/api/instance.ts";
export type {
  ApiVersion,
  CountByMode,
  Gpu,
  Platform,
  Reaction,
  Reactions,
  SurfaceFeature,
  SurfaceFormat,
  WaitPlace,
  WindowSystem,
} from "./bindings/api/platform.ts";
export { renderLoop, type RenderLoopOptions } from "./bindings/api/render_loop.ts";
export type { AllocatorOptions, Resource } from "./bindings/api/resource.ts";
export type { AcquireFailure, LossStatus, PresentStatus, SuccessStatus } from "./bindings/api/status.ts";
export type { Surface, SurfaceCapabilities } from "./bindings/api/surface.ts";
export type {
  PastDisplayTiming,
  PastPresentTiming,
  PresentWaitStatus,
  RefreshProperties,
  SwapchainTiming,
} from "./bindings/api/swapchain_timing.ts";
export type { Screen, SimulatedWindow, WindowState } from "./bindings/api/window.ts";
export type { RefreshOptions, WindowOptions } from "./bindings/api/window_info.ts";
export type { Statistics } from "./bindings/core/core.ts";
export { ValidationError, type Violation, VulkanError } from "./bindings/core/errors.ts";
export type {
  AllocationScope,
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
} from "./bindings/core/generated/unions.ts";
