/** Works out what a GPU lacks from what a report says that it has. */
import { API_VERSIONS } from "../../api/platform.ts";
import { DEVICE_EXTENSIONS, FEATURES } from "../../core/generated/whole_device/commands.ts";
import { type DeviceFields, featuresWithoutProvider, PORTABILITY_SUBSET } from "../device.ts";

/** What a report says of a GPU. What it does not give, or gives only in part, is absent. */
export interface ReportedDevice {
  /** The 3 of Vulkan 1.3. */
  readonly minorVersion?: number;
  readonly deviceExtensions?: readonly string[];
  readonly instanceExtensions?: readonly string[];
  /** Several structs may have the same feature. */
  readonly features: readonly (readonly [name: string, isSupported: boolean])[];
}

/** No device lacks these: the validation layer brings the first, and the second has a field of its own. */
const NEVER_MISSING = ["VK_EXT_tooling_info", PORTABILITY_SUBSET];

/** The other instance extensions are the loader's or name a window system, and a program must find them anywhere. */
const DRIVER_INSTANCE_EXTENSIONS = [
  "VK_EXT_surface_maintenance1",
  "VK_KHR_surface_maintenance1",
  "VK_EXT_swapchain_colorspace",
  "VK_KHR_surface_protected_capabilities",
  "VK_GOOGLE_surfaceless_query",
];

const leftOutOf = (listed: readonly string[] | undefined, names: readonly string[]): string[] =>
  listed?.length ? names.filter((name) => !listed.includes(name) && !NEVER_MISSING.includes(name)) : [];

/** A device is taken to have whatever its report is silent about. */
export function toDeviceFields(device: ReportedDevice): Partial<DeviceFields> {
  const { minorVersion = Infinity, deviceExtensions, instanceExtensions, features } = device;
  const apiVersion = API_VERSIONS[Math.min(minorVersion, API_VERSIONS.length - 1)];
  // An old loader hides an instance extension that it does not know, but not the device extension that needs it.
  const isImplied = (name: string): boolean =>
    name.endsWith("_surface_maintenance1") && !!deviceExtensions?.includes(name.replace("surface", "swapchain"));
  const missingExtensions = [
    ...leftOutOf(instanceExtensions, DRIVER_INSTANCE_EXTENSIONS).filter((name) => !isImplied(name)),
    ...leftOutOf(deviceExtensions, DEVICE_EXTENSIONS),
  ].sort();
  const denied = new Set(features.filter(([, isSupported]) => !isSupported).map(([name]) => name));
  for (const [name, isSupported] of features) if (isSupported) denied.delete(name);
  for (const name of featuresWithoutProvider({ apiVersion, missingExtensions })) denied.delete(name);
  return {
    apiVersion,
    missingExtensions,
    missingFeatures: Object.keys(FEATURES).filter((name) => denied.has(name)),
    isPortabilitySubset: deviceExtensions?.length ? deviceExtensions.includes(PORTABILITY_SUBSET) : undefined,
  };
}
