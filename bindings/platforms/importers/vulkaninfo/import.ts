/** Makes platforms from the output of `vulkaninfo`. */
import type { Platform } from "../../../api/platform.ts";
import { ASK_FOR_TEXT, closestPreset, type ParsedPlatforms, toPlatform } from "../reported.ts";
import { toDeviceFields } from "../reported_device.ts";
import { type DumpedDevice, scanDevices } from "./devices.ts";
import { type DumpForm, toLines } from "./lines.ts";
import { scanSurfaces, type SurfaceText } from "./scan.ts";
import { SurfaceReader } from "./surface.ts";

function required<T>(value: T | undefined, what: string): T {
  if (value === undefined) throw new Error(`it has no ${what}; the dump may have been cut short.`);
  return value;
}

/** Says what a surface lacks because its text stops early, or has had lines taken out. */
function describeCuts(
  surface: SurfaceText,
  reader: SurfaceReader,
  platform: Required<Platform>,
  preset: Required<Platform>,
): string[] {
  const described = reader.modesWithBlocks();
  const missing = platform.presentModes.filter((mode) => !described.includes(mode));
  const lostBlocks = `the minimum image count (minImageCountByMode) and compatible modes of ${missing.join(", ")}`;
  if (surface.isWhole) {
    const hasHeading = surface.entries.some(({ key }) => /_surface_maintenance/.test(key));
    return hasHeading && missing.length ? [`it does not give ${lostBlocks}.`] : [];
  }
  // The layout that lists bare formats is older than the blocks, and may end with its surface.
  if (!surface.entries.some(({ key }) => key === "format")) return [];
  const lost = [missing.length ? lostBlocks : [], `features that it does not name (${preset.name}'s are used)`].flat();
  return [`the dump is cut off in this surface. Lost, if it had them: ${lost.join("; ")}; and any later surface.`];
}

/** The GPUs of a dump, and the surfaces that it lists for them. */
interface Machine {
  readonly devices: ReadonlyMap<string, DumpedDevice>;
  readonly surfaces: readonly SurfaceText[];
}

/** The fields that describe the GPU of `surface`, and the machine that it is in. */
function readMachine(surface: SurfaceText, { devices, surfaces }: Machine): Partial<Platform> {
  const [own, first] = [devices.get(surface.gpuIndex), devices.get("0")];
  const gpu = { type: own?.type === "integrated" ? "integrated" : "discrete", canPresent: true } as const;
  // vulkaninfo leaves out the surfaces that a GPU cannot present to.
  const isFirstLeftOut = first && first.type !== "other" && !surfaces.some(({ gpuIndex }) => gpuIndex === "0");
  return {
    ...toDeviceFields(own ?? { features: [] }),
    gpus: isFirstLeftOut ? [{ type: first.type, canPresent: false }, gpu] : [gpu],
    presentQueueFamilies: own?.presentsApart ? [1] : undefined,
  };
}

function readSurface(surface: SurfaceText, machine: Machine, warn: (message: string) => void): Required<Platform> {
  const reader = new SurfaceReader(surface, warn);
  const systems = reader.windowSystems();
  const extents = reader.extents();
  const formats = required(reader.formats(), "list of formats");
  const presentModes = required(reader.names("VkPresentModeKHR", "presentmodes"), "list of present modes");
  const minImageCount = required(reader.number("minimagecount"), "minImageCount");
  const preset = closestPreset(systems, surface.gpuName, { extent: extents?.extent, minImageCount });
  const assume = (what: string): undefined => void warn(`${what} is missing, so ${preset.name}'s is used.`);
  const reported = {
    formats,
    presentModes,
    minImageCount,
    maxImageCount: required(reader.number("maximagecount"), "maxImageCount"),
    minImageCountByMode: reader.minImageCountByMode(minImageCount),
    compatibleModes: reader.compatibleModes(),
    scalingBehaviors: reader.namesInModes("VkPresentScalingFlagBitsKHR", "supportedpresentscaling"),
    gravities: reader.namesInModes("VkPresentGravityFlagBitsKHR", "supportedpresentgravityx"),
    ...extents ?? assume("an extent"),
    maxImageArrayLayers: reader.number("maximagearraylayers") ?? assume("maxImageArrayLayers"),
    transforms: reader.names("VkSurfaceTransformFlagBitsKHR", "supportedtransforms", "supportedtransform") ??
      assume("supportedTransforms"),
    compositeAlpha: reader.names("VkCompositeAlphaFlagBitsKHR", "supportedcompositealpha") ??
      assume("supportedCompositeAlpha"),
    usage: reader.names("VkImageUsageFlagBits", "supportedusageflags") ?? assume("supportedUsageFlags"),
    sharedUsage: reader.names("VkImageUsageFlagBits", "sharedpresentsupportedusageflags"),
    features: reader.features(preset.features),
    hasPresentWait2: reader.isSupported("presentwait2supported") ?? false,
    ...readMachine(surface, machine),
  } as Partial<Platform>;
  const origin = { deviceName: surface.gpuName, systems, source: `GPU ${surface.gpuIndex} of a vulkaninfo dump` };
  const platform = toPlatform(preset, origin, reported, warn);
  for (const message of describeCuts(surface, reader, platform, preset)) warn(message);
  return platform;
}

function explainNoSurfaces(dump: string, form: DumpForm): string {
  if (!dump.trim()) return "The file is empty.";
  if (form === "html" && /gpuinfo\.org/.test(dump)) {
    return "This is a web page of gpuinfo.org. Use the report itself, which is JSON.";
  }
  if (!/vulkan|Presentable Surfaces|GPU id|VkSurface/i.test(dump)) {
    return "This is neither a platform file (JSON) nor a gpuinfo.org report nor the output of vulkaninfo with its " +
      '"Presentable Surfaces".';
  }
  return "The dump lists no presentable surfaces. Usually vulkaninfo ran without a display (over SSH, in a container " +
    "or with DISPLAY and WAYLAND_DISPLAY unset), ran with --summary, which leaves them out, or was pasted only in " +
    `part. ${ASK_FOR_TEXT}`;
}

/** Text that is pasted into a bug report may stand in `<details>` too, but only once. */
const formOf = (dump: string): DumpForm =>
  /<summary>(GPU id|Presentable Surfaces<)|^\s*<(!doctype )?html/i.test(dump) ? "html" : "text";

/** One platform for each surface of `dump`. A faulty surface is left out with a warning, unless all are. */
export function importVulkaninfo(dump: string, form: DumpForm = formOf(dump)): ParsedPlatforms {
  let lines = toLines(dump, form);
  let surfaces = scanSurfaces(lines);
  // A page may hold the plain text.
  if (!surfaces.length && form === "html") surfaces = scanSurfaces(lines = toLines(dump, "text"));
  if (!surfaces.length) throw new Error(explainNoSurfaces(dump, form));
  const machine = { devices: scanDevices(lines), surfaces };
  const warnings: string[] = [];
  const faults: string[] = [];
  const platforms = surfaces.flatMap((surface) => {
    const place = `The surface at line ${surface.line}`;
    try {
      return [readSurface(surface, machine, (message) => warnings.push(`${place}: ${message}`))];
    } catch (error) {
      faults.push(`${place} cannot be used: ${(error as Error).message}`);
      return [];
    }
  });
  if (!platforms.length) throw new Error([...faults, ...warnings].slice(0, 10).join("\n"));
  return { platforms, warnings: [...faults, ...warnings] };
}
