// The machine that a platform stands for: its GPUs, and what they lack of the whole device.
import { scope } from "../base/call";
import { u32At } from "../base/pointers";
import { Kind } from "../generated/kinds";
import { ScMachineInfo } from "../generated/structs";
import { API_VERSION, apiVersion } from "./capabilities";
import { scopeDevice } from "./device";
import { PhysicalDevice } from "./instance";

let minorVersion: u32 = 4;
/** With more than one, they are of different makes and form no group. */
export let gpuCount: u32 = 1;
export let isPortabilitySubset: bool = false;
/** One bit for each GPU. */
let integratedGpus: u32 = 0;
let screenlessGpus: u32 = 0;
/** Two sets of numbers, in words of 64, since the core has no memory of its own to keep them in. */
let extensions0: u64 = 0, extensions1: u64 = 0, extensions2: u64 = 0;
let features0: u64 = 0, features1: u64 = 0, features2: u64 = 0, features3: u64 = 0;

/** Word number `index` of the set of the `count` numbers at `members`. */
function wordOf(members: usize, count: u32, index: u32): u64 {
  let word: u64 = 0;
  for (let i: u32 = 0; i < count; i++) word |= u64(u32At(members, i) >> 6 == index) << u32At(members, i);
  return word;
}

export function setMachine(info: ScMachineInfo): void {
  minorVersion = min(info.minorVersion, 4);
  gpuCount = info.physicalDeviceCount;
  isPortabilitySubset = info.isPortabilitySubset != 0;
  integratedGpus = info.integratedGpus;
  screenlessGpus = info.screenlessGpus;
  extensions0 = wordOf(info.pMissingExtensions, info.missingExtensionCount, 0);
  extensions1 = wordOf(info.pMissingExtensions, info.missingExtensionCount, 1);
  extensions2 = wordOf(info.pMissingExtensions, info.missingExtensionCount, 2);
  features0 = wordOf(info.pMissingFeatures, info.missingFeatureCount, 0);
  features1 = wordOf(info.pMissingFeatures, info.missingFeatureCount, 1);
  features2 = wordOf(info.pMissingFeatures, info.missingFeatureCount, 2);
  features3 = wordOf(info.pMissingFeatures, info.missingFeatureCount, 3);
}

/** The version that the GPUs report. */
export function gpuVersion(): u32 {
  return min(apiVersion(minorVersion), API_VERSION);
}

export function lacksExtension(extension: u32): bool {
  return ((extension < 64 ? extensions0 : extension < 128 ? extensions1 : extensions2) >> extension & 1) != 0;
}

export function lacksFeature(feature: u32): bool {
  const word = feature < 64 ? features0 : feature < 128 ? features1 : feature < 192 ? features2 : features3;
  return (word >> feature & 1) != 0;
}

export function isIntegrated(gpu: u32): bool {
  return (integratedGpus >> gpu & 1) != 0;
}

/** The GPU that has the displays: the first that can present. */
export function displayGpu(): u32 {
  return ctz(~screenlessGpus);
}

/** The index of the physical device that the call in progress is on, or that its device was created on. */
export function scopeGpu(): u32 {
  return scope.kind == Kind.VkPhysicalDevice ? changetype<PhysicalDevice>(scope).index : scopeDevice().physicalIndex;
}

/** Whether the GPU of the call in progress can present at all. */
export function canGpuPresent(): bool {
  return !(screenlessGpus >> scopeGpu() & 1);
}
