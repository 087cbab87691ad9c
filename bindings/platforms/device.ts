/** What a platform's device lacks of the whole device, and how the core is told. */
import { API_VERSIONS, DEFAULT_PLATFORM, type Gpu, type Platform } from "../api/platform.ts";
import type { Core } from "../core/core.ts";
import { ScMachineInfo } from "../core/generated/structs.ts";
import { EXTENSIONS, FEATURES } from "../core/generated/whole_device/commands.ts";
import { arrayOf, oneOf } from "../core/options.ts";

/** The fields of a platform that say what its device has. */
export type DeviceFields = Required<
  Pick<Platform, "apiVersion" | "missingExtensions" | "missingFeatures" | "isPortabilitySubset">
>;

export const PORTABILITY_SUBSET = "VK_KHR_portability_subset";

const PROVIDER_NAMES = /* @__PURE__ */ EXTENSIONS.map(([name]) => name);

/** The extensions that the whole device has. */
const EXTENSION_NAMES: readonly string[] = /* @__PURE__ */ PROVIDER_NAMES
  .filter((name) => !name.startsWith("VK_VERSION"));

/** Throws unless each extension and feature that `platform` is said to lack is one that there is. */
export function checkDeviceNames({ missingExtensions, missingFeatures }: DeviceFields, path: string): void {
  arrayOf(oneOf(EXTENSION_NAMES))(missingExtensions, `${path}.missingExtensions`);
  arrayOf(oneOf(Object.keys(FEATURES)))(missingFeatures, `${path}.missingFeatures`);
}

/** The features that a device lacks because it has no version or extension that brings them. */
export function featuresWithoutProvider(device: Pick<DeviceFields, "apiVersion" | "missingExtensions">): string[] {
  const laterVersions = API_VERSIONS.slice(API_VERSIONS.indexOf(device.apiVersion) + 1);
  const missing = new Set([...device.missingExtensions, ...laterVersions.map((one) => `VK_VERSION_1_${one[2]}`)]);
  const isMissing = (provider: number): boolean => missing.has(PROVIDER_NAMES[provider - 1]);
  return Object.entries(FEATURES).filter(([, [, ...providers]]) => providers.length && providers.every(isMissing))
    .map(([name]) => name);
}

/** Gives the whole device in `core` the GPUs of `platform`. */
export function setMachine(core: Core, platform: Required<Platform>): void {
  checkDeviceNames(platform, "platform");
  const { gpus, apiVersion, missingExtensions, missingFeatures, isPortabilitySubset } = platform;
  const maskOf = (test: (gpu: Gpu) => boolean): number => gpus.reduce((mask, gpu, at) => mask | +test(gpu) << at, 0);
  // A platform that names no lack, as in a file of an older version, goes on refusing the subset.
  const implied = missingExtensions.length && !isPortabilitySubset ? [PORTABILITY_SUBSET] : [];
  const extensions = [...missingExtensions, ...implied].map((name) => PROVIDER_NAMES.indexOf(name) + 1);
  const features = [...missingFeatures, ...featuresWithoutProvider(platform)].map((name) => FEATURES[name][0]);
  core.call("Setting up the machine", (arena) =>
    core.exports.scSetMachine(arena.struct(ScMachineInfo, {
      minorVersion: API_VERSIONS.indexOf(apiVersion),
      physicalDeviceCount: gpus.length,
      integratedGpus: maskOf(({ type }) => type === "integrated"),
      screenlessGpus: maskOf(({ canPresent }) => !canPresent),
      isPortabilitySubset,
      missingExtensionCount: extensions.length,
      pMissingExtensions: arena.words(extensions),
      missingFeatureCount: features.length,
      pMissingFeatures: arena.words(features),
    })));
}

/**
 * `platform` with all that a program may ask of a GPU before it agrees to run, or nothing if it has that already. A GPU
 * that cannot present stays, since a program can always take the other.
 */
export function withoutLacks(platform: Required<Platform>): Required<Platform> | undefined {
  const { presentQueueFamilies: families, gpus } = platform;
  const whole: Required<Platform> = {
    ...platform,
    apiVersion: DEFAULT_PLATFORM.apiVersion,
    missingExtensions: [],
    missingFeatures: [],
    gpus: gpus.map((gpu) => gpu.canPresent ? { ...gpu, type: "discrete" } : gpu),
    presentQueueFamilies: families.length && !families.includes(0) ? [0, ...families] : families,
  };
  return JSON.stringify(whole) === JSON.stringify(platform) ? undefined : whole;
}
