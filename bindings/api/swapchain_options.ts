/** Reads the options of a swapchain. */
import type { Gravity } from "../core/generated/unions.ts";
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
import type { ScalingOptions, SwapchainOptions } from "./device_types.ts";
import { readExtent } from "./geometry.ts";
import {
  readColorSpace,
  readCompositeAlpha,
  readFormat,
  readPresentMode,
  readTransform,
  readUsage,
} from "./platform.ts";
import { Surface } from "./surface.ts";

type SwapchainChoices = Omit<SwapchainOptions, "oldSwapchain">;

const readGravity = named<Gravity>("VkPresentGravityFlagBitsKHR");
const readSurface = instanceOf(Surface, "Surface");

/** All optional, as `recreate` takes them. */
const CHANGE_READERS: Readers<Partial<SwapchainChoices>> = allOptional<Required<SwapchainChoices>>({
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

export const CHOICE_READERS: Readers<SwapchainChoices> = { ...CHANGE_READERS, surface: readSurface };

export const readRecreateOptions: Reader<Partial<SwapchainChoices>> = object(CHANGE_READERS);
