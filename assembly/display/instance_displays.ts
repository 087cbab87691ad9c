// Makes and destroys an instance together with the physical devices and displays in its block.
import { BitSet } from "../base/bit_set";
import { physicalDeviceCount } from "../base/configuration";
import { Listener } from "../base/messenger";
import { VkObject } from "../base/object";
import { abandonObject, adoptObject, createObject, destroyObject } from "../base/objects";
import { addressOf, none, paddedSize } from "../base/pointers";
import { draftDeviceExtensions, saveDraft } from "../device/extension_draft";
import { Instance, MAX_PHYSICAL_DEVICES } from "../device/instance";
import { gpuCount } from "../device/machine";
import { Kind } from "../generated/kinds";
import { BUILT_IN_MODE_COUNT, closeDisplay, DISPLAY_COUNT, displayAt, openDisplay } from "./display";

/** It gets the extensions that are drafted. */
export function createInstance(pAllocator: usize): Instance {
  const size = <u32> addressOf(displayAt(none<Instance>(), DISPLAY_COUNT));
  const innerHandles = MAX_PHYSICAL_DEVICES + DISPLAY_COUNT * (1 + BUILT_IN_MODE_COUNT);
  const instance = changetype<Instance>(
    createObject(Kind.VkInstance, size + BitSet.SIZE, none<VkObject>(), pAllocator, innerHandles),
  );
  if (!instance) return instance;
  instance.homeInstance = instance;
  instance.ownListener = changetype<Listener>(addressOf(instance) + paddedSize<Instance>());
  draftDeviceExtensions();
  instance.extensions = saveDraft(addressOf(instance) + size);
  instance.physicalDeviceCount = max(physicalDeviceCount, gpuCount);
  for (let i: u32 = 0; i < instance.physicalDeviceCount; i++) {
    adoptObject(instance.physicalDeviceAt(i), Kind.VkPhysicalDevice, instance);
    instance.physicalDeviceAt(i).index = i;
  }
  for (let i: u32 = 0; i < DISPLAY_COUNT; i++) openDisplay(displayAt(instance, i), i, instance);
  return instance;
}

/** The windows of its displays must be gone. */
export function destroyInstance(instance: Instance): void {
  for (let i: u32 = 0; i < DISPLAY_COUNT; i++) closeDisplay(displayAt(instance, i));
  for (let i: u32 = 0; i < instance.physicalDeviceCount; i++) abandonObject(instance.physicalDeviceAt(i));
  destroyObject(instance);
}
