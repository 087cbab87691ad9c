/** A platform as data: what its surfaces report, and how they behave. */
import type {
  ColorSpace,
  CompositeAlpha,
  Format,
  Gravity,
  ImageUsage,
  PresentMode,
  Scaling,
  Transform,
} from "../core/generated/unions.ts";
import { enumNames } from "../core/enums.ts";
import {
  allOptional,
  arrayOf,
  boolean,
  integer,
  named,
  object,
  oneOf,
  optional,
  type Reader,
  type Readers,
  refuse,
  text,
  uint32,
} from "../core/options.ts";
import { type Extent, readExtent } from "./geometry.ts";

/** A format with the colour space that it is shown in. */
export interface SurfaceFormat {
  /** How pixels are stored. */
  readonly format: Format;
  /** How their values are meant. */
  readonly colorSpace: ColorSpace;
}

/** What a call returns once the window no longer suits the swapchain. */
export type Reaction = "success" | "suboptimal" | "out-of-date";

/** The reaction of each call. Once either has said out-of-date, both do. */
export interface Reactions {
  /** What acquire returns. */
  readonly acquire: Reaction;
  /** What present returns. */
  readonly present: Reaction;
}

/** Where a full queue makes the application wait. With `"gpu"`, acquire returns at once and its semaphore is late. */
export type WaitPlace = "acquire" | "present" | "gpu";

/** An optional ability of a surface. `"present-timing"` covers the second generation of present id and wait too. */
export type SurfaceFeature =
  | "protected"
  | "full-screen-exclusive"
  | "local-dimming"
  | "present-barrier"
  | "scaling"
  | "present-timing"
  | "vblank-counter";

/** The window system that a platform stands for. With `"none"` it stands for no real one. */
export type WindowSystem = "win32" | "x11" | "wayland" | "android" | "macos" | "none";

/** A version of Vulkan. */
export type ApiVersion = "1.0" | "1.1" | "1.2" | "1.3" | "1.4";

/** One of a machine's GPUs. */
export interface Gpu {
  /** What kind it says that it is. */
  readonly type: "discrete" | "integrated";
  /** Whether it can present to the platform's windows. */
  readonly canPresent: boolean;
}

/** An image count for some present modes. */
export type CountByMode = Readonly<Partial<Record<PresentMode, number>>>;

/** What a window system and driver report and do. The optional fields have defaults, and a window always has them all. */
export interface Platform {
  /** A short name, for reports. */
  readonly name: string;
  /** What it stands for. */
  readonly description: string;
  /** Which window system the stand-ins for GLFW and SDL imitate. It changes nothing that Vulkan reports or does. */
  readonly windowSystem?: WindowSystem;
  /** The fewest images that may be asked for. */
  readonly minImageCount: number;
  /** The most images that may be asked for; 0 means no limit. */
  readonly maxImageCount: number;
  /** What a query for one mode reports, where that differs from `minImageCount`. */
  readonly minImageCountByMode: CountByMode;
  /** The count to which the driver raises a smaller request in these modes. */
  readonly createdImageCountByMode: CountByMode;
  /** Images created beyond those asked for. */
  readonly extraImages: number;
  /**
   * Which extents are valid: exactly the `"window"` size, a `"range"` from 1x1 to `maxImageExtent`, or that range
   * with the `"swapchain"` setting the size, in which case `currentExtent` is 0xFFFFFFFF twice.
   */
  readonly extent: "window" | "range" | "swapchain";
  /** The largest extent, unless `extent` is `"window"`. */
  readonly maxImageExtent: Extent;
  /** The most layers that an image may have; 2 allows stereo. */
  readonly maxImageArrayLayers: number;
  /** Supported transforms. */
  readonly transforms: readonly Transform[];
  /** Supported alpha modes. */
  readonly compositeAlpha: readonly CompositeAlpha[];
  /** Supported image usage. */
  readonly usage: readonly ImageUsage[];
  /** Supported image usage in the shared present modes. */
  readonly sharedUsage: readonly ImageUsage[];
  /** Surface formats, in the order reported. */
  readonly formats: readonly SurfaceFormat[];
  /** Present modes, in the order reported. */
  readonly presentModes: readonly PresentMode[];
  /** Groups of modes among which one swapchain can switch. A mode in no group is compatible with itself alone. */
  readonly compatibleModes?: readonly (readonly PresentMode[])[];
  /** The queue families that can present, out of 0 (graphics), 1 (compute) and 2 (transfer). */
  readonly presentQueueFamilies: readonly number[];
  /** Optional abilities. */
  readonly features: readonly SurfaceFeature[];
  /** The kinds of present scaling, if `features` has `"scaling"`. */
  readonly scalingBehaviors?: readonly Scaling[];
  /** The gravities of present scaling, if `features` has `"scaling"`. */
  readonly gravities?: readonly Gravity[];
  /** Whether a window refuses a second surface while it has one that is not lost. */
  readonly allowsOneSurface?: boolean;
  /** Where a full queue makes the application wait. */
  readonly waitIn: WaitPlace;
  /** With `waitIn: "present"`, the most FIFO frames that are queued when present returns. With 0 it waits for a free image. */
  readonly maxQueuedPresents?: number;
  /** Whether a present also waits until the GPU has finished the frame before. */
  readonly presentWaitsForGpu?: boolean;
  /** Which free image acquire hands out: the one freed first, the one freed last, or that with the lowest index. */
  readonly acquireOrder: "oldest" | "newest" | "lowest";
  /**
   * The reaction while the window and the swapchain differ in size. Where the swapchain sets the size, it counts once
   * the window has been resized, and is success unless given.
   */
  readonly onResize: Reactions;
  /** Whether a swapchain that lost the race with a resize reacts as `onResize` says. If not, it starts out of date. */
  readonly raceActsAsResize?: boolean;
  /** Whether a resize counts even if it is undone before the next call. */
  readonly seesEveryResize?: boolean;
  /** The reaction while `preTransform` differs from the window's transform. */
  readonly onRotate: Reactions;
  /** Whether a `preTransform` of `"inherit"` is compared as the identity. If not, it suits every transform. */
  readonly inheritActsAsIdentity?: boolean;
  /** Whether a swapchain that was suboptimal once stays so. */
  readonly staysSuboptimal: boolean;
  /** Whether presenting to a retired swapchain gives out-of-date. */
  readonly retiredIsOutOfDate: boolean;
  /** Whether a minimised window reports a size of 0x0. */
  readonly zeroExtentWhenMinimized: boolean;
  /** Whether a window dragged flat reports a size such as 120x0, where the specification asks for 0x0. */
  readonly reportsFlatExtent?: boolean;
  /**
   * What hiding or minimising does to presentation: nothing, vblanks stop (`"block"`), slow down
   * (`"throttle"`) or stop being waited for (`"uncap"`), or the surface is lost until the window is back.
   */
  readonly onHide: "none" | "block" | "throttle" | "uncap" | "lose-surface";
  /** With `onHide: "throttle"`, the time between the frames of a window that is out of sight. */
  readonly throttledPeriodMs?: number;
  /** Whether a wait for a present goes on for as long as the window is covered. */
  readonly presentWaitStallsWhenHidden?: boolean;
  /** Whether its surfaces have the second generation of present id and wait, even without `"present-timing"`. */
  readonly hasPresentWait2?: boolean;
  /** Whether every colour space is listed even to a program that has not enabled VK_EXT_swapchain_colorspace. */
  readonly listsEveryColorSpace?: boolean;
  /** Whether window libraries give Wayland a whole scale factor as the buffer scale, which must divide a frame's sides. */
  readonly usesBufferScale?: boolean;
  /** One or two GPUs, in the order reported. This field and those below it do not change the TypeScript API's device. */
  readonly gpus?: readonly Gpu[];
  /** The version that its GPUs report. */
  readonly apiVersion?: ApiVersion;
  /** The extensions of the whole device that its GPUs lack, such as `"VK_KHR_present_wait"`. */
  readonly missingExtensions?: readonly string[];
  /** The features that they lack, such as `"wideLines"`, besides those of a missing version or extension. */
  readonly missingFeatures?: readonly string[];
  /** Whether they offer VK_KHR_portability_subset, as a driver that is built on another API does. */
  readonly isPortabilitySubset?: boolean;
}

// In the order of the core's enums.
export const EXTENT_RULES = ["window", "range", "swapchain"] as const;
export const WAIT_PLACES = ["acquire", "present", "gpu"] as const;
export const ACQUIRE_ORDERS = ["oldest", "newest", "lowest"] as const;
export const REACTIONS = ["success", "suboptimal", "out-of-date"] as const;
export const HIDE_EFFECTS = ["none", "block", "throttle", "uncap", "lose-surface"] as const;

export const API_VERSIONS: readonly ApiVersion[] = ["1.0", "1.1", "1.2", "1.3", "1.4"];

const FEATURES: readonly SurfaceFeature[] = [
  "protected",
  "full-screen-exclusive",
  "local-dimming",
  "present-barrier",
  "scaling",
  "present-timing",
  "vblank-counter",
];

const USAGE: readonly ImageUsage[] = [
  "transfer-src",
  "transfer-dst",
  "sampled",
  "storage",
  "color-attachment",
  "input-attachment",
];

const MODES: readonly PresentMode[] = [
  "fifo",
  "fifo-relaxed",
  "mailbox",
  "immediate",
  "fifo-latest-ready",
  "shared-demand-refresh",
  "shared-continuous-refresh",
];

/** The reactions of a platform that never tells. */
export const UNREPORTED: Reactions = { acquire: "success", present: "success" };

/** The platform that a surface has unless told otherwise, and that fills in what a partial platform leaves out. */
export const DEFAULT_PLATFORM: Required<Platform> = {
  name: "generic",
  description: "A desktop window that offers every mode and feature, and goes out of date as soon as it is resized.",
  windowSystem: "none",
  minImageCount: 2,
  maxImageCount: 16,
  minImageCountByMode: {},
  createdImageCountByMode: {},
  extraImages: 0,
  extent: "window",
  maxImageExtent: { width: 16384, height: 16384 },
  maxImageArrayLayers: 2,
  transforms: enumNames("VkSurfaceTransformFlagBitsKHR").filter((name) => name !== "inherit") as Transform[],
  compositeAlpha: ["opaque", "pre-multiplied", "post-multiplied", "inherit"],
  usage: USAGE,
  sharedUsage: ["transfer-src", "transfer-dst", "color-attachment"],
  formats: ([
    "r8g8b8a8-unorm",
    "r8g8b8a8-srgb",
    "b8g8r8a8-unorm",
    "b8g8r8a8-srgb",
    "r5g6b5-unorm-pack16",
    "a2b10g10r10-unorm-pack32",
    "r16g16b16a16-sfloat",
  ] as const).map((format) => ({ format, colorSpace: "srgb-nonlinear" })),
  presentModes: MODES,
  compatibleModes: [MODES.slice(0, 5), MODES.slice(5)],
  presentQueueFamilies: [0, 1],
  features: FEATURES,
  scalingBehaviors: ["one-to-one", "aspect-ratio-stretch", "stretch"],
  gravities: ["min", "max", "centered"],
  allowsOneSurface: false,
  waitIn: "acquire",
  maxQueuedPresents: 0,
  presentWaitsForGpu: false,
  acquireOrder: "oldest",
  onResize: { acquire: "out-of-date", present: "out-of-date" },
  raceActsAsResize: false,
  seesEveryResize: false,
  onRotate: UNREPORTED,
  inheritActsAsIdentity: false,
  staysSuboptimal: false,
  retiredIsOutOfDate: false,
  zeroExtentWhenMinimized: true,
  reportsFlatExtent: false,
  onHide: "none",
  throttledPeriodMs: 1000,
  presentWaitStallsWhenHidden: false,
  hasPresentWait2: false,
  listsEveryColorSpace: false,
  usesBufferScale: false,
  gpus: [{ type: "discrete", canPresent: true }],
  apiVersion: "1.4",
  missingExtensions: [],
  missingFeatures: [],
  isPortabilitySubset: false,
};

export const readFormat: Reader<Format> = named("VkFormat");
export const readColorSpace: Reader<ColorSpace> = named("VkColorSpaceKHR");
export const readPresentMode: Reader<PresentMode> = named("VkPresentModeKHR");
export const readTransform: Reader<Transform> = named("VkSurfaceTransformFlagBitsKHR");
export const readCompositeAlpha: Reader<CompositeAlpha> = named("VkCompositeAlphaFlagBitsKHR");
export const readUsage: Reader<readonly ImageUsage[]> = arrayOf(named("VkImageUsageFlagBits"));

export const readSurfaceFormats: Reader<readonly SurfaceFormat[]> = arrayOf(
  object<SurfaceFormat>({ format: readFormat, colorSpace: readColorSpace }),
);

const readReactions = object<Reactions>({ acquire: oneOf(REACTIONS), present: oneOf(REACTIONS) });
const readCountByMode = object<CountByMode>(
  Object.fromEntries(enumNames("VkPresentModeKHR").map((mode) => [mode, optional(uint32)])) as Readers<CountByMode>,
);

const readGpus: Reader<readonly Gpu[]> = (value, path) => {
  const gpus = arrayOf(object<Gpu>({ type: oneOf(["discrete", "integrated"]), canPresent: boolean }), 2)(value, path);
  return gpus.length ? gpus : refuse(`${path}.length`, 0, "1 or 2", true);
};

const readChanges = object(allOptional<Platform>({
  name: text,
  description: text,
  windowSystem: oneOf(["win32", "x11", "wayland", "android", "macos", "none"]),
  minImageCount: uint32,
  maxImageCount: uint32,
  minImageCountByMode: readCountByMode,
  createdImageCountByMode: readCountByMode,
  extraImages: uint32,
  extent: oneOf(EXTENT_RULES),
  maxImageExtent: readExtent,
  maxImageArrayLayers: uint32,
  transforms: arrayOf(readTransform),
  compositeAlpha: arrayOf(readCompositeAlpha),
  usage: readUsage,
  sharedUsage: readUsage,
  formats: readSurfaceFormats,
  presentModes: arrayOf(readPresentMode),
  compatibleModes: arrayOf(arrayOf(readPresentMode, 64), 64),
  presentQueueFamilies: arrayOf(integer(0, 2)),
  features: arrayOf(oneOf(FEATURES)),
  scalingBehaviors: arrayOf(named("VkPresentScalingFlagBitsKHR")),
  gravities: arrayOf(named("VkPresentGravityFlagBitsKHR")),
  allowsOneSurface: boolean,
  waitIn: oneOf(WAIT_PLACES),
  maxQueuedPresents: uint32,
  presentWaitsForGpu: boolean,
  acquireOrder: oneOf(ACQUIRE_ORDERS),
  onResize: readReactions,
  raceActsAsResize: boolean,
  seesEveryResize: boolean,
  onRotate: readReactions,
  inheritActsAsIdentity: boolean,
  staysSuboptimal: boolean,
  retiredIsOutOfDate: boolean,
  zeroExtentWhenMinimized: boolean,
  reportsFlatExtent: boolean,
  onHide: oneOf(HIDE_EFFECTS),
  throttledPeriodMs: integer(1, 100_000),
  presentWaitStallsWhenHidden: boolean,
  hasPresentWait2: boolean,
  listsEveryColorSpace: boolean,
  usesBufferScale: boolean,
  gpus: readGpus,
  apiVersion: oneOf(API_VERSIONS),
  missingExtensions: arrayOf(text),
  missingFeatures: arrayOf(text),
  isPortabilitySubset: boolean,
}));

/** Reads a whole or partial platform; the default platform supplies the rest. Vulkan's rules are checked on use. */
export const readPlatform: Reader<Required<Platform>> = (value, path) => {
  const changes = readChanges(value, path);
  const onResize = changes.extent === "swapchain" ? UNREPORTED : DEFAULT_PLATFORM.onResize;
  return { ...DEFAULT_PLATFORM, name: "custom", description: "", onResize, ...changes };
};
