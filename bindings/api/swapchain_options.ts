/** The options of a swapchain: Vulkan's `VkSwapchainCreateInfoKHR` with its flags and chain. */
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
import {
  allOptional,
  arrayOf,
  boolean,
  instanceOf,
  named,
  object,
  oneOf,
  type Reader,
  type Readers,
  uint32,
} from "../core/options.ts";
import { readAllocator } from "./allocator.ts";
import { type Extent, readExtent } from "./geometry.ts";
import {
  readColorSpace,
  readCompositeAlpha,
  readFormat,
  readPresentMode,
  readTransform,
  readUsage,
} from "./platform.ts";
import type { AllocatorOptions } from "./resource.ts";
import { Surface } from "./surface.ts";
import { Swapchain } from "./swapchain.ts";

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

const readGravity = named<Gravity>("VkPresentGravityFlagBitsKHR");
const readSurface = instanceOf(Surface, "Surface");

/** All optional, as `recreate` takes them. */
const CHANGE_READERS: Readers<Partial<SwapchainOptions>> = allOptional<Required<SwapchainOptions>>({
  surface: readSurface,
  presentMode: readPresentMode,
  minImageCount: uint32,
  format: readFormat,
  colorSpace: readColorSpace,
  extent: readExtent,
  arrayLayers: uint32,
  usage: readUsage,
  sharingMode: oneOf(["exclusive", "concurrent"]),
  queueFamilies: arrayOf(uint32),
  preTransform: readTransform,
  compositeAlpha: readCompositeAlpha,
  clipped: boolean,
  // Looked up on use, since the two modules import each other.
  oldSwapchain: (value, path) => instanceOf(Swapchain, "Swapchain")(value, path),
  mutableFormat: boolean,
  viewFormats: arrayOf(readFormat),
  protected: boolean,
  splitInstance: boolean,
  deviceGroupModes: arrayOf(named("VkDeviceGroupPresentModeFlagBitsKHR")),
  deferredAllocation: boolean,
  presentModes: arrayOf(readPresentMode),
  scaling: object(allOptional<Required<ScalingOptions>>({
    behavior: named("VkPresentScalingFlagBitsKHR"),
    gravityX: readGravity,
    gravityY: readGravity,
  })),
  fullScreenExclusive: named("VkFullScreenExclusiveEXT"),
  vblankCounter: boolean,
  localDimming: boolean,
  presentBarrier: boolean,
  presentWait2: boolean,
  timingQueueSize: uint32,
  allocator: readAllocator,
});

export const readSwapchainOptions: Reader<SwapchainOptions> = object<SwapchainOptions>({
  ...CHANGE_READERS,
  surface: readSurface,
});

const { oldSwapchain: _, ...RECREATE_READERS } = CHANGE_READERS;
export const readRecreateOptions: Reader<Omit<Partial<SwapchainOptions>, "oldSwapchain">> = object(RECREATE_READERS);
