/** Makes a platform of a report of vulkan.gpuinfo.org, as the Vulkan Hardware Capability Viewer saves it. */
import type { Platform, SurfaceFormat } from "../../api/platform.ts";
import { type EnumType, splitBits } from "../../core/enums.ts";
import { VK_QUEUE_COMPUTE_BIT, VK_QUEUE_GRAPHICS_BIT, VK_QUEUE_TRANSFER_BIT } from "../../core/generated/constants.ts";
import type { ColorSpace, Format, PresentMode } from "../../core/generated/unions.ts";
import { arrayOf, describe, type Reader, refuse, uint32 } from "../../core/options.ts";
import { isObject } from "../user_file.ts";
import { parseEnumWord } from "./enum_words.ts";
import { ASK_FOR_TEXT, closestPreset, type ParsedPlatforms, toPlatform, windowSystemOf } from "./reported.ts";
import { type ReportedDevice, toDeviceFields } from "./reported_device.ts";

type Fields = Readonly<Record<string, unknown>>;

/** What sets apart each of the core's queue families, in their order. */
const FAMILY_BITS = [VK_QUEUE_GRAPHICS_BIT, VK_QUEUE_COMPUTE_BIT, VK_QUEUE_TRANSFER_BIT];
const MAX_NAME_LENGTH = 256;

const fieldsOf = (value: unknown): Fields => isObject(value) ? value : {};
const listOf = (value: unknown): Fields[] => Array.isArray(value) ? value.map(fieldsOf) : [];
const readFields: Reader<Fields> = (value, path) => isObject(value) ? value : refuse(path, value, "an object");
/** A number may have been saved as text. */
const unquoted = (value: unknown): unknown => typeof value === "string" && /^\d+$/.test(value) ? Number(value) : value;
const readNumber: Reader<number> = (value, path) => uint32(unquoted(value), path);
const textOf = (value: unknown): string => typeof value === "string" ? value.slice(0, MAX_NAME_LENGTH).trim() : "";

/** The graphical viewer misspells the key, and the command-line one does not. */
const SURFACE_KEYS = ["surfacecapabilites", "surfaceCapabilities", "surfacecapabilities"];

/** Whether `json` is such a report. */
export function isGpuinfoReport(json: unknown): json is Fields {
  return isObject(json) && (SURFACE_KEYS.some((key) => key in json) || ("environment" in json && "properties" in json));
}

/** Which of the core's three kinds of queue can present. Undefined if the report names none. */
function presentQueueFamilies(queues: unknown): number[] | undefined {
  const presenting = listOf(queues)
    .filter(({ supportsPresent }) => unquoted(supportsPresent));
  const kinds = presenting.map(({ queueFlags }) => unquoted(queueFlags))
    .map((flags) => FAMILY_BITS.findIndex((bit) => typeof flags === "number" && flags & bit));
  const families = [0, 1, 2].filter((kind) => kinds.includes(kind));
  return families.length ? families : undefined;
}

/** A report has no current extent, which is what tells that the swapchain sets the size. The window system does. */
function extentsOf(surface: Fields, path: string, preset: Required<Platform>): Partial<Platform> {
  const [least, most] = ["minImageExtent", "maxImageExtent"].map((key) => {
    const extent = readFields(surface[key], `${path}.${key}`);
    const [width, height] = ["width", "height"].map((side) => readNumber(extent[side], `${path}.${key}.${side}`));
    return { width, height };
  });
  const isFixed = least.width === most.width && least.height === most.height;
  if (isFixed && preset.extent !== "swapchain") return { extent: "window" };
  return { extent: preset.extent === "swapchain" ? "swapchain" : "range", maxImageExtent: most };
}

function readSurface(surface: Fields, path: string, warn: (message: string) => void): Partial<Platform> {
  const nameOf = <Name extends string>(type: EnumType, value: number): Name[] => {
    const name = parseEnumWord<Name>(type, String(value));
    if (!name) warn(`left out ${value}, a ${type} that the core does not know.`);
    return name ? [name] : [];
  };
  const number = (key: string): number => readNumber(surface[key], `${path}.${key}`);
  const flags = <Name extends string>(type: EnumType, key: string): Name[] =>
    splitBits(number(key)).flatMap((bit) => nameOf<Name>(type, bit));
  const readFormat: Reader<SurfaceFormat[]> = (value, place) => {
    const pair = readFields(value, place);
    const [format] = nameOf<Format>("VkFormat", readNumber(pair.format, `${place}.format`));
    const [colorSpace] = nameOf<ColorSpace>("VkColorSpaceKHR", readNumber(pair.colorSpace, `${place}.colorSpace`));
    // Early MoltenVK pads the list with it.
    if (format === "undefined") warn("left out VK_FORMAT_UNDEFINED, which is no surface format.");
    return format && format !== "undefined" && colorSpace ? [{ format, colorSpace }] : [];
  };
  const modes = arrayOf(readNumber)(surface.presentmodes, `${path}.presentmodes`);
  return {
    minImageCount: number("minImageCount"),
    maxImageCount: number("maxImageCount"),
    maxImageArrayLayers: number("maxImageArrayLayers"),
    formats: arrayOf(readFormat)(surface.surfaceformats, `${path}.surfaceformats`).flat(),
    presentModes: [...new Set(modes.flatMap((mode) => nameOf<PresentMode>("VkPresentModeKHR", mode)))],
    transforms: flags("VkSurfaceTransformFlagBitsKHR", "supportedTransforms"),
    compositeAlpha: flags("VkCompositeAlphaFlagBitsKHR", "supportedCompositeAlpha"),
    usage: flags("VkImageUsageFlagBits", "supportedUsageFlags"),
  };
}

function readDevice(report: Fields): ReportedDevice {
  const namesOf = (extensions: unknown): string[] => listOf(extensions).map((one) => textOf(one.extensionName));
  const version = unquoted(fieldsOf(report.properties).apiVersion);
  const ofVersions = ["core11", "core12", "core13", "core14"].map((key) => fieldsOf(report[key]).features);
  const features = [
    ...[report.features, ...ofVersions].flatMap((struct) => Object.entries(fieldsOf(struct))),
    ...listOf(fieldsOf(report.extended).devicefeatures2).map((one) => [textOf(one.name), one.supported] as const),
  ];
  return {
    minorVersion: typeof version === "number" && version >>> 22 === 1 ? version >>> 12 & 0x3ff : undefined,
    deviceExtensions: namesOf(report.extensions),
    instanceExtensions: namesOf(fieldsOf(report.instance).extensions),
    features: features.map(([name, value]) => [name, unquoted(value) !== 0 && value !== false && value !== "false"]),
  };
}

/** The one surface of `report`. */
export function importGpuinfo(report: Fields): ParsedPlatforms {
  const [properties, environment] = [report.properties, report.environment].map(fieldsOf);
  const gpuName = textOf(properties.deviceName) || "unnamed GPU";
  const path = SURFACE_KEYS.find((key) => key in report) ?? SURFACE_KEYS[0];
  const surface = fieldsOf(report[path]);
  if (surface.validSurface === false || !("minImageCount" in surface)) {
    throw new Error(
      `This gpuinfo.org report of ${
        describe(gpuName)
      } has no surface: the viewer ran without a display, or could not ` +
        `open a window. Choose another report of the same device. ${ASK_FOR_TEXT.replace("Ask", "Or ask")}`,
    );
  }
  const warnings = new Set<string>();
  const warn = (message: string): void => void warnings.add(message);
  const systems = [windowSystemOf(textOf(surface.surfaceExtension)) ?? []].flat();
  const values = readSurface(surface, path, warn);
  const preset = closestPreset(systems, gpuName, values);
  const reported = {
    ...values,
    ...toDeviceFields(readDevice(report)),
    ...extentsOf(surface, path, preset),
    presentQueueFamilies: presentQueueFamilies(report.queues),
  };
  // On Android the device matters as much as its GPU.
  const deviceName = [textOf(properties.displayName), gpuName].filter(Boolean).join(", ");
  const system = [environment.name, environment.version].map(textOf).join(" ").trim();
  const source = `A gpuinfo.org report${/^[\w .-]{1,40}$/.test(system) ? ` from ${system}` : ""}`;
  return { platforms: [toPlatform(preset, { deviceName, systems, source }, reported, warn)], warnings: [...warnings] };
}
