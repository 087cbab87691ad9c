/** Makes platforms from the text of `vulkaninfo`. */
import { type Platform, readPlatform } from "../../api/platform.ts";
import type { ParsedPlatforms } from "../platform_file.ts";
import { type PresetName, presets } from "../presets.ts";
import { UNDECODED } from "../user_file.ts";
import { fitToCore } from "./fit.ts";
import { scanSurfaces, type SurfaceText } from "./scan.ts";
import { SurfaceReader } from "./surface.ts";

/** A dump shows no behaviour, so that comes from the preset for the same window system and vendor. */
function closestPreset(systems: readonly string[], gpuName: string, extent?: Platform["extent"]): PresetName {
  const isOn = (...names: string[]): boolean => names.some((name) => systems.includes(name));
  const isNvidia = /nvidia|geforce|quadro|titan|tesla|\b[gr]tx\b/i.test(gpuName) && !/nvk/i.test(gpuName);
  if (isOn("android")) return "android";
  if (isOn("metal", "macos", "ios")) return "macos";
  if (isOn("wayland") || extent === "swapchain") return "wayland";
  if (!isOn("win32")) return isNvidia ? "x11-nvidia" : "x11-mesa";
  if (isNvidia) return "windows-nvidia";
  return /amd|radeon/i.test(gpuName) ? "windows-amd" : "windows-intel";
}

function required<T>(value: T | undefined, what: string): T {
  if (value === undefined) throw new Error(`it has no ${what}; the dump may have been cut short.`);
  return value;
}

function toPlatform(surface: SurfaceText, warn: (message: string) => void): Platform {
  const reader = new SurfaceReader(surface, warn);
  const systems = reader.windowSystems();
  const extents = reader.extents();
  const preset = presets[closestPreset(systems, surface.gpuName, extents?.extent)];
  const assume = <T>(what: string, value: T): T => (warn(`${what} is missing, so ${preset.name}'s is used.`), value);
  if (surface.gpuName.includes(UNDECODED)) warn("the GPU's name is not valid UTF-8, so some of it is lost.");
  const formats = required(reader.formats(), "list of formats");
  const presentModes = required(reader.names("VkPresentModeKHR", "presentmodes"), "list of present modes");
  const minImageCount = required(reader.number("minimagecount"), "minImageCount");
  return readPlatform({
    ...preset,
    name: `${surface.gpuName} (${systems.join(", ") || "unnamed surface"})`,
    description: `GPU ${surface.gpuIndex} of a vulkaninfo dump, with the behaviour of ${preset.name}`,
    formats,
    presentModes,
    minImageCount,
    maxImageCount: required(reader.number("maximagecount"), "maxImageCount"),
    // The preset's counts belong to another driver version, and may not fit this one's range.
    minImageCountByMode: reader.minImageCountByMode(minImageCount) ?? {},
    ...extents ?? assume("an extent", {}),
    maxImageArrayLayers: reader.number("maximagearraylayers") ??
      assume("maxImageArrayLayers", preset.maxImageArrayLayers),
    transforms: reader.names("VkSurfaceTransformFlagBitsKHR", "supportedtransforms", "supportedtransform") ??
      assume("supportedTransforms", preset.transforms),
    compositeAlpha: reader.names("VkCompositeAlphaFlagBitsKHR", "supportedcompositealpha") ??
      assume("supportedCompositeAlpha", preset.compositeAlpha),
    usage: reader.names("VkImageUsageFlagBits", "supportedusageflags") ?? assume("supportedUsageFlags", preset.usage),
    sharedUsage: reader.names("VkImageUsageFlagBits", "sharedpresentsupportedusageflags") ?? preset.sharedUsage,
    features: reader.features(preset.features),
  }, "surface");
}

function explainNoSurfaces(dump: string): string {
  if (!dump.trim()) return "The file is empty.";
  if (/<html/i.test(dump)) return "This is an HTML page. Ask for the text of vulkaninfo: vulkaninfo > vulkaninfo.txt";
  if (!/vulkan|Presentable Surfaces|GPU id|VkSurface/i.test(dump)) {
    return 'This is neither a platform file (JSON) nor the output of vulkaninfo with its "Presentable Surfaces".';
  }
  return "The dump lists no presentable surfaces. Usually vulkaninfo ran without a display (over SSH, in a container " +
    "or with DISPLAY and WAYLAND_DISPLAY unset), ran with --summary, which leaves them out, or was pasted only in " +
    "part. Ask for all of `vulkaninfo > vulkaninfo.txt`, run in the desktop session.";
}

/** One platform for each surface of `dump`. A faulty surface is left out with a warning, unless all are. */
export function importVulkaninfo(dump: string): ParsedPlatforms {
  const surfaces = scanSurfaces(dump);
  if (!surfaces.length) throw new Error(explainNoSurfaces(dump));
  const warnings: string[] = [];
  const faults: string[] = [];
  const platforms = surfaces.flatMap((surface) => {
    const place = `The surface at line ${surface.line}`;
    const warn = (message: string): void => void warnings.push(`${place}: ${message}`);
    try {
      return [fitToCore(toPlatform(surface, warn), warn)];
    } catch (error) {
      faults.push(`${place} cannot be used: ${(error as Error).message}`);
      return [];
    }
  });
  if (!platforms.length) throw new Error([...faults, ...warnings].slice(0, 10).join("\n"));
  return { platforms, warnings: [...faults, ...warnings] };
}
