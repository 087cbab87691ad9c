/** Real platforms, as data. docs/platforms.md says which values are sourced and which are assumed. */
import { DEFAULT_PLATFORM, type Platform, type Reactions, type SurfaceFormat, UNREPORTED } from "../api/platform.ts";
import type { ColorSpace, Format, ImageUsage } from "../core/generated/unions.ts";
import { oneOf, type Reader } from "../core/options.ts";
import * as devices from "./preset_devices.ts";

/** The name of a platform that ships with the package. */
export type PresetName =
  | "windows-nvidia"
  | "windows-amd"
  | "windows-intel"
  | "x11-mesa"
  | "x11-nvidia"
  | "wayland"
  | "android"
  | "android-handheld"
  | "macos"
  | "strict"
  | "wayland-fifo"
  | "wayland-nvidia"
  | "hybrid-laptop"
  | "split-queues";

const SUBOPTIMAL: Reactions = { acquire: "suboptimal", present: "suboptimal" };
const OUT_OF_DATE_IN_PRESENT: Reactions = { acquire: "success", present: "out-of-date" };

const BASIC_USAGE: readonly ImageUsage[] = ["transfer-src", "transfer-dst", "sampled", "storage", "color-attachment"];

function formatsIn(colorSpace: ColorSpace, ...formats: Format[]): SurfaceFormat[] {
  return formats.map((format) => ({ format, colorSpace }));
}

const srgb = (...formats: Format[]): SurfaceFormat[] => formatsIn("srgb-nonlinear", ...formats);

const METAL_COLOR_SPACES: readonly ColorSpace[] = [
  "srgb-nonlinear",
  "display-p3-nonlinear",
  "dci-p3-nonlinear",
  "bt709-nonlinear",
  "adobergb-nonlinear",
  "pass-through",
  "extended-srgb-linear",
  "extended-srgb-nonlinear",
  "display-p3-linear",
  "bt2020-linear",
  "hdr10-hlg",
  "hdr10-st2084",
];

const METAL_FORMATS: readonly Format[] = [
  "b8g8r8a8-unorm",
  "b8g8r8a8-srgb",
  "r16g16b16a16-sfloat",
  "a2b10g10r10-unorm-pack32",
  "a2r10g10b10-unorm-pack32",
];

/** As the loader lists them: it names linear Display P3 twice, under two aliases. */
const ANDROID_COLOR_SPACES: readonly ColorSpace[] = [
  "srgb-nonlinear",
  "display-p3-nonlinear",
  "display-p3-linear",
  "dci-p3-nonlinear",
  "bt709-linear",
  "bt709-nonlinear",
  "bt2020-linear",
  "hdr10-st2084",
  "hdr10-hlg",
  "adobergb-linear",
  "adobergb-nonlinear",
  "pass-through",
  "display-p3-linear",
];

const inAndroidSpaces = (...formats: Format[]): SurfaceFormat[] =>
  ANDROID_COLOR_SPACES.flatMap((colorSpace) => formatsIn(colorSpace, ...formats));

const SCRGB: SurfaceFormat = { format: "r16g16b16a16-sfloat", colorSpace: "extended-srgb-linear" };
const HDR10: SurfaceFormat = { format: "a2b10g10r10-unorm-pack32", colorSpace: "hdr10-st2084" };

/** What Windows drivers add to their formats while HDR is on. */
export const HDR_FORMATS: readonly SurfaceFormat[] = [SCRGB, HDR10];

const EVERY_FAMILY = [0, 1, 2];

/** What most drivers have in common. */
const COMMON: Required<Platform> = {
  ...DEFAULT_PLATFORM,
  maxImageArrayLayers: 1,
  transforms: ["identity"],
  compositeAlpha: ["opaque"],
  usage: [...BASIC_USAGE, "input-attachment"],
  features: [],
  raceActsAsResize: true,
  zeroExtentWhenMinimized: false,
};

const WINDOWS: Partial<Platform> = {
  windowSystem: "win32",
  compatibleModes: [],
  features: ["full-screen-exclusive"],
  zeroExtentWhenMinimized: true,
  reportsFlatExtent: true,
};

const ANDROID: Partial<Platform> = {
  windowSystem: "android",
  maxImageCount: 64,
  minImageCountByMode: { "shared-demand-refresh": 1, "shared-continuous-refresh": 1 },
  extent: "range",
  maxImageExtent: { width: 4096, height: 4096 },
  transforms: [...DEFAULT_PLATFORM.transforms, "inherit"],
  compositeAlpha: ["inherit"],
  sharedUsage: COMMON.usage,
  formats: [
    ...inAndroidSpaces("r8g8b8a8-unorm", "r8g8b8a8-srgb"),
    ...inAndroidSpaces("r5g6b5-unorm-pack16"),
    ...inAndroidSpaces("r16g16b16a16-sfloat"),
    SCRGB,
    ...formatsIn("extended-srgb-nonlinear", "r16g16b16a16-sfloat"),
    ...inAndroidSpaces("a2b10g10r10-unorm-pack32"),
  ],
  presentModes: ["mailbox", "fifo", "shared-demand-refresh", "shared-continuous-refresh"],
  compatibleModes: [["shared-demand-refresh", "shared-continuous-refresh"]],
  presentQueueFamilies: EVERY_FAMILY,
  features: ["protected", "scaling"],
  scalingBehaviors: ["stretch"],
  gravities: [],
  allowsOneSurface: true,
  presentWaitsForGpu: true,
  onResize: UNREPORTED,
  onRotate: { acquire: "success", present: "suboptimal" },
  inheritActsAsIdentity: true,
  retiredIsOutOfDate: true,
  onHide: "lose-surface",
};

const X11_MESA: Partial<Platform> = {
  windowSystem: "x11",
  minImageCount: 3,
  maxImageCount: 0,
  minImageCountByMode: { mailbox: 4 },
  createdImageCountByMode: { mailbox: 4 },
  compositeAlpha: ["opaque", "inherit"],
  formats: srgb("b8g8r8a8-srgb", "b8g8r8a8-unorm"),
  presentModes: ["immediate", "mailbox", "fifo", "fifo-relaxed"],
  presentQueueFamilies: EVERY_FAMILY,
  onResize: SUBOPTIMAL,
  seesEveryResize: true,
  staysSuboptimal: true,
};

const X11_NVIDIA: Partial<Platform> = {
  windowSystem: "x11",
  maxImageCount: 8,
  formats: srgb("b8g8r8a8-unorm", "b8g8r8a8-srgb"),
  presentModes: ["fifo", "fifo-relaxed", "immediate"],
  waitIn: "present",
  onResize: OUT_OF_DATE_IN_PRESENT,
};

const WAYLAND: Partial<Platform> = {
  windowSystem: "wayland",
  minImageCount: 4,
  maxImageCount: 0,
  minImageCountByMode: { fifo: 3 },
  extent: "swapchain",
  compositeAlpha: ["opaque", "pre-multiplied"],
  formats: srgb(
    "b8g8r8a8-srgb",
    "b8g8r8a8-unorm",
    "r8g8b8a8-srgb",
    "r8g8b8a8-unorm",
    "a2r10g10b10-unorm-pack32",
    "r5g6b5-unorm-pack16",
    "r16g16b16a16-sfloat",
  ),
  presentModes: ["mailbox", "fifo"],
  compatibleModes: [["mailbox", "fifo"]],
  presentQueueFamilies: EVERY_FAMILY,
  waitIn: "present",
  maxQueuedPresents: 1,
  acquireOrder: "lowest",
  onResize: UNREPORTED,
  retiredIsOutOfDate: true,
  onHide: "block",
};

const DIFFERENCES: Record<PresetName, Partial<Platform>> = {
  "windows-nvidia": {
    ...WINDOWS,
    ...devices.WINDOWS_NVIDIA,
    description: "Windows, NVIDIA driver 581.57, with HDR on",
    maxImageCount: 8,
    formats: [
      ...srgb("b8g8r8a8-unorm", "b8g8r8a8-srgb", "r8g8b8a8-unorm", "r8g8b8a8-srgb"),
      ...HDR_FORMATS,
      ...srgb("a2b10g10r10-unorm-pack32"),
    ],
    presentModes: ["fifo", "fifo-relaxed", "mailbox", "immediate", "fifo-latest-ready"],
    compatibleModes: [["fifo", "immediate"], ["fifo", "mailbox"]],
    features: ["full-screen-exclusive", "scaling"],
    presentWaitStallsWhenHidden: true,
    waitIn: "present",
    onResize: OUT_OF_DATE_IN_PRESENT,
  },
  "windows-amd": {
    ...WINDOWS,
    ...devices.WINDOWS_AMD,
    description: "Windows, AMD driver 25.9.1, with HDR on",
    formats: [
      ...srgb("r8g8b8a8-unorm", "b8g8r8a8-unorm"),
      SCRGB,
      ...srgb("a2b10g10r10-unorm-pack32"),
      HDR10,
      ...formatsIn("bt2020-linear", "a2b10g10r10-unorm-pack32"),
      ...srgb("r8g8b8a8-srgb", "b8g8r8a8-srgb"),
    ],
    presentModes: ["immediate", "fifo", "fifo-relaxed"],
    onResize: SUBOPTIMAL,
  },
  "windows-intel": {
    ...WINDOWS,
    ...devices.WINDOWS_INTEL,
    description: "Windows, Intel Iris Xe",
    maxImageCount: 64,
    maxImageArrayLayers: 2048,
    compositeAlpha: ["opaque", "inherit"],
    usage: BASIC_USAGE,
    formats: [
      ...srgb("b8g8r8a8-unorm", "b8g8r8a8-srgb", "r8g8b8a8-unorm", "r8g8b8a8-srgb"),
      ...formatsIn("hdr10-st2084", "r16g16b16a16-sfloat", "a2r10g10b10-unorm-pack32"),
    ],
    presentModes: ["immediate", "fifo"],
    onResize: OUT_OF_DATE_IN_PRESENT,
  },
  "x11-mesa": { ...X11_MESA, ...devices.MESA_25, description: "X11, Mesa 24.3" },
  "x11-nvidia": { ...X11_NVIDIA, ...devices.LINUX_NVIDIA_570, description: "X11, NVIDIA driver" },
  "wayland": {
    ...WAYLAND,
    ...devices.MESA_25,
    description: "Wayland, Mesa 24.3, on a compositor without fifo-v1 or fractional scales",
    usesBufferScale: true,
  },
  "android": {
    ...ANDROID,
    ...devices.ADRENO,
    description: "Android 14",
    minImageCount: 3,
    createdImageCountByMode: { mailbox: 4 },
  },
  "android-handheld": {
    ...ANDROID,
    ...devices.MALI,
    description: "An Android game handheld with a Mali GPU, which asks for nine images",
    minImageCount: 9,
    createdImageCountByMode: { mailbox: 10 },
  },
  "macos": {
    ...devices.MOLTENVK,
    description: "macOS, MoltenVK 1.4",
    windowSystem: "macos",
    maxImageCount: 3,
    minImageCountByMode: { immediate: 3 },
    extent: "range",
    compositeAlpha: ["opaque", "post-multiplied", "inherit"],
    usage: BASIC_USAGE,
    formats: METAL_COLOR_SPACES.flatMap((colorSpace) => formatsIn(colorSpace, ...METAL_FORMATS)),
    presentModes: ["fifo", "immediate"],
    compatibleModes: [["fifo", "immediate"]],
    presentQueueFamilies: EVERY_FAMILY,
    features: ["scaling"],
    waitIn: "gpu",
    onResize: SUBOPTIMAL,
    onHide: "uncap",
    hasPresentWait2: true,
    listsEveryColorSpace: true,
    isPortabilitySubset: true,
  },
  "strict": {
    description: "No real driver: the least convenient choices that the specification allows",
    minImageCount: 3,
    maxImageCount: 3,
    extraImages: 2,
    compositeAlpha: ["inherit"],
    // The specification does not promise transfers, but the TypeScript API has no other way to draw.
    usage: ["transfer-src", "transfer-dst", "color-attachment"],
    formats: srgb("r8g8b8a8-srgb", "r8g8b8a8-unorm"),
    presentModes: ["fifo"],
    presentQueueFamilies: [0],
    acquireOrder: "newest",
    onResize: { acquire: "out-of-date", present: "out-of-date" },
    seesEveryResize: true,
    retiredIsOutOfDate: true,
    zeroExtentWhenMinimized: true,
    // Acquire must return in finite time, but nothing says that one second is enough.
    onHide: "throttle",
    throttledPeriodMs: 2000,
  },
  "wayland-fifo": {
    ...WAYLAND,
    ...devices.MESA_26,
    description: "Wayland, Mesa 26, on a compositor with fifo-v1, commit timing and tearing control",
    minImageCount: 3,
    minImageCountByMode: { mailbox: 4 },
    createdImageCountByMode: { mailbox: 4 },
    presentModes: ["mailbox", "fifo", "immediate"],
    features: ["present-timing"],
    waitIn: "acquire",
    maxQueuedPresents: 0,
    onHide: "none",
  },
  "wayland-nvidia": {
    ...WAYLAND,
    ...devices.LINUX_NVIDIA_580,
    description: "Wayland, NVIDIA driver 580",
    minImageCount: 2,
    maxImageCount: 8,
    minImageCountByMode: {},
    formats: srgb(
      "a2b10g10r10-unorm-pack32",
      "a2r10g10b10-unorm-pack32",
      "r8g8b8a8-srgb",
      "r8g8b8a8-unorm",
      "b8g8r8a8-srgb",
      "b8g8r8a8-unorm",
      "r16g16b16a16-sfloat",
    ),
    presentModes: ["mailbox", "fifo-latest-ready", "fifo", "immediate"],
    compatibleModes: [],
    presentQueueFamilies: [0],
    acquireOrder: "oldest",
    onResize: OUT_OF_DATE_IN_PRESENT,
  },
  "hybrid-laptop": {
    ...X11_NVIDIA,
    ...devices.LINUX_NVIDIA_570,
    description: "A laptop on X11 whose first GPU, the integrated one, cannot present",
    gpus: [{ type: "integrated", canPresent: false }, { type: "discrete", canPresent: true }],
  },
  "split-queues": {
    ...X11_MESA,
    ...devices.MESA_26,
    description: "No known driver: Mesa 26 on X11, but only the compute queue family can present",
    presentQueueFamilies: [1],
    features: ["present-timing"],
  },
};

/**
 * The platforms that ship with the package. Spread one to make your own.
 *
 * @example
 * ```ts
 * import { presets } from "swapchain-core/platforms";
 *
 * const oldPhone = { ...presets.android, name: "old-phone", minImageCount: 2, maxImageCount: 3 };
 * console.log(oldPhone.compositeAlpha); // ["inherit"]
 * ```
 */
export const presets: Readonly<Record<PresetName, Required<Platform>>> = /* @__PURE__ */ Object.fromEntries(
  Object.entries(DIFFERENCES).map(([name, differences]) => [name, { ...COMMON, name, ...differences }]),
) as Record<PresetName, Required<Platform>>;

export const readPresetName: Reader<PresetName> = (value, path) =>
  oneOf(Object.keys(presets) as PresetName[])(value, path);
