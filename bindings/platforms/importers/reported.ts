/** Makes a platform of what a report says about a surface. A report shows no behaviour, so a preset supplies that. */
import { type Platform, readPlatform } from "../../api/platform.ts";
import { type PresetName, presets } from "../presets.ts";
import { UNDECODED } from "../user_file.ts";
import { fitToCore } from "./fit.ts";

/** What a file holds. */
export interface ParsedPlatforms {
  /** One platform for each surface, in file order. Never empty. */
  readonly platforms: readonly Required<Platform>[];
  /** What had to be left out, added or guessed. */
  readonly warnings: readonly string[];
}

export const MAX_SURFACES = 256;

/** What to ask of someone whose report has no surface. */
export const ASK_FOR_TEXT = "Ask for all of `vulkaninfo > vulkaninfo.txt`, run in the desktop session.";
export const ASK_FOR_REPORT = "Ask for a report saved by the Vulkan Hardware Capability Viewer app (gpuinfo.org).";

/** The window system of a surface extension, such as "xcb" for `VK_KHR_xcb_surface`. */
export const windowSystemOf = (extension: string): string | undefined =>
  /^VK_[A-Z]+_(\w+?)(_surface)?$/.exec(extension)?.[1];

/** What a report says of a surface that tells one driver from another. */
type Signs = Partial<Pick<Platform, "extent" | "minImageCount">>;

/** The preset for the same window system and vendor. */
export function closestPreset(systems: readonly string[], gpuName: string, signs: Signs): Required<Platform> {
  return presets[closestPresetName(systems, gpuName, signs)];
}

function closestPresetName(systems: readonly string[], gpuName: string, { extent, minImageCount }: Signs): PresetName {
  const isOn = (...names: string[]): boolean => names.some((name) => systems.includes(name));
  const isNvidia = /nvidia|geforce|quadro|titan|tesla|\b[gr]tx\b/i.test(gpuName) && !/nvk/i.test(gpuName);
  if (isOn("android")) return "android";
  if (isOn("metal", "macos", "ios")) return "macos";
  if (isOn("wayland") || extent === "swapchain") {
    // Mesa asks for three images only of a compositor that has fifo-v1, and for four of any other.
    return isNvidia ? "wayland-nvidia" : minImageCount === 3 ? "wayland-fifo" : "wayland";
  }
  if (!isOn("win32")) return isNvidia ? "x11-nvidia" : "x11-mesa";
  if (isNvidia) return "windows-nvidia";
  return /amd|radeon/i.test(gpuName) ? "windows-amd" : "windows-intel";
}

/** Where a surface's values came from. */
export interface Origin {
  readonly deviceName: string;
  readonly systems: readonly string[];
  /** Such as "GPU 0 of a vulkaninfo dump". */
  readonly source: string;
}

/** `preset` with the values that were `reported`, as the core accepts it. Throws if that cannot be. */
export function toPlatform(
  preset: Required<Platform>,
  { deviceName, systems, source }: Origin,
  reported: Partial<Platform>,
  warn: (message: string) => void,
): Required<Platform> {
  if (deviceName.includes(UNDECODED)) warn("the GPU's name is not valid UTF-8, so some of it is lost.");
  const fields = {
    ...preset,
    name: `${deviceName} (${systems.join(", ") || "unnamed surface"})`,
    description: `${source}, with the behaviour of ${preset.name}`,
    // The preset's counts belong to another driver version, and may not fit this one's range.
    minImageCountByMode: {},
    ...Object.fromEntries(Object.entries(reported).filter(([, value]) => value !== undefined)),
  };
  return fitToCore(readPlatform(fields, "surface"), warn);
}
