// The versions and extensions of an instance or device that is being created, which has no block to hold them yet.
import { BitSet } from "../base/bit_set";
import { findExtension } from "../base/host";
import { u32At } from "../base/pointers";
import {
  isDeviceExtension,
  isInstanceExtension,
  KHR_portability_subset,
  LAST_EXTENSION,
  VERSION_1_1,
  VERSION_1_2,
  VERSION_1_3,
  VERSION_1_4,
} from "../generated/extensions";
import { VkInstanceCreateInfo } from "../generated/structs";
import { API_VERSION, apiVersion } from "./capabilities";
import { isPortabilitySubset, lacksExtension } from "./machine";

let low: u64 = 0;
let middle: u64 = 0;
let high: u64 = 0;
/** A name was asked for that is not on offer. */
export let isDraftIncomplete: bool = false;

export function startDraft(): void {
  low = middle = high = 0;
  isDraftIncomplete = false;
}

export function draft(extension: u32): void {
  const bit = <u64> 1 << extension;
  if (extension < 64) low |= bit;
  else if (extension < 128) middle |= bit;
  else high |= bit;
}

export function isDrafted(extension: u32): bool {
  return ((extension < 64 ? low : extension < 128 ? middle : high) >> extension & 1) != 0;
}

/** Whether a program can enable it. A platform may lack it all the same, and then does not list it. */
export function isOffered(extension: u32, isForDevice: bool): bool {
  if (extension == KHR_portability_subset && !isPortabilitySubset && !lacksExtension(extension)) return false;
  return isForDevice ? isDeviceExtension(extension) : isInstanceExtension(extension);
}

/** Adds the `count` extensions named at `names`. */
export function draftNames(names: usize, count: u32, isForDevice: bool): void {
  for (let i: u32 = 0; i < count; i++) {
    const extension = findExtension(u32At(names, i));
    if (isOffered(extension, isForDevice)) draft(extension);
    else isDraftIncomplete = true;
  }
}

/** Starts the draft of a device with the version and instance extensions of its instance. */
export function inheritDraft(instance: BitSet): void {
  startDraft();
  for (let extension: u32 = 1; extension <= LAST_EXTENSION; extension++) {
    if (instance.has(extension) && !isDeviceExtension(extension)) draft(extension);
  }
}

/** A device extension's physical-device queries need only be supported, so an instance counts them all as enabled. */
export function draftDeviceExtensions(): void {
  for (let extension: u32 = 1; extension <= LAST_EXTENSION; extension++) {
    if (isDeviceExtension(extension)) draft(extension);
  }
}

/** Makes the draft a set at `address`. */
export function saveDraft(address: usize): BitSet {
  store<u64>(address, low);
  store<u64>(address, middle, 8);
  store<u64>(address, high, 16);
  return changetype<BitSet>(address);
}

export function askedVersion(info: VkInstanceCreateInfo): u32 {
  return info.pApplicationInfo ? info.pApplicationInfo.apiVersion : 0;
}

/** Drafts the versions and extensions that an instance is to have. */
export function draftInstance(info: VkInstanceCreateInfo): void {
  const version = min(askedVersion(info), API_VERSION);
  startDraft();
  if (version >= apiVersion(1)) draft(VERSION_1_1);
  if (version >= apiVersion(2)) draft(VERSION_1_2);
  if (version >= apiVersion(3)) draft(VERSION_1_3);
  if (version >= apiVersion(4)) draft(VERSION_1_4);
  draftNames(info.ppEnabledExtensionNames, info.enabledExtensionCount, false);
}
