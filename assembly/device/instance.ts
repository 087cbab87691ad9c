// An instance, with the physical devices and displays that come with it.
import { DEVICE_EXTENSIONS } from "../abi/extensions";
import { physicalDeviceCount } from "../configuration";
import {
  BUILT_IN_MODE_COUNT,
  closeDisplay,
  Display,
  DISPLAY_COUNT,
  displaySize,
  openDisplay,
} from "../display/display";
import { Kind } from "../memory/handles";
import { abandonObject, adoptObject, createObject, destroyObject, VkObject } from "../memory/objects";
import { addressOf, none, paddedSize, structAt } from "../memory/pointers";
import { Listener } from "./messenger";

export const MAX_PHYSICAL_DEVICES: u32 = 2;

@unmanaged
export class PhysicalDevice extends VkObject {
  /** Only the first has displays and a presentation engine. */
  index: u32;
}

// One block: Instance | the Listener of its create info | physical devices | displays.
@unmanaged
export class Instance extends VkObject {
  physicalDeviceCount: u32;
  firstListener: Listener;
  /** Display modes that the application created; they go with the instance. */
  createdModeCount: u32;

  /** Hears the reports of vkDestroyInstance. Its callback is 0 if the create info chained no messenger. */
  @inline
  get ownListener(): Listener {
    return changetype<Listener>(addressOf(this) + paddedSize<Instance>());
  }

  physicalDeviceAt(index: u32): PhysicalDevice {
    const first = addressOf(this.ownListener) + paddedSize<Listener>();
    return structAt<PhysicalDevice>(first, index, paddedSize<PhysicalDevice>());
  }

  displayAt(index: u32): Display {
    return structAt<Display>(addressOf(this.physicalDeviceAt(MAX_PHYSICAL_DEVICES)), index, displaySize());
  }
}

export function createInstance(extensions: u64, pAllocator: usize): Instance {
  const size = <u32> addressOf(none<Instance>().displayAt(DISPLAY_COUNT));
  const innerHandles = MAX_PHYSICAL_DEVICES + DISPLAY_COUNT * (1 + BUILT_IN_MODE_COUNT);
  const instance = changetype<Instance>(
    createObject(Kind.VkInstance, size, none<VkObject>(), pAllocator, innerHandles),
  );
  if (!instance) return instance;
  instance.instance = instance;
  // A device extension's physical-device queries need only be supported, not enabled.
  instance.extensions = extensions | DEVICE_EXTENSIONS;
  instance.physicalDeviceCount = physicalDeviceCount;
  for (let i: u32 = 0; i < physicalDeviceCount; i++) {
    adoptObject(instance.physicalDeviceAt(i), Kind.VkPhysicalDevice, instance);
    instance.physicalDeviceAt(i).index = i;
  }
  for (let i: u32 = 0; i < DISPLAY_COUNT; i++) openDisplay(instance.displayAt(i), i, instance);
  return instance;
}

export function destroyInstance(instance: Instance): void {
  for (let i: u32 = 0; i < DISPLAY_COUNT; i++) closeDisplay(instance.displayAt(i));
  for (let i: u32 = 0; i < instance.physicalDeviceCount; i++) abandonObject(instance.physicalDeviceAt(i));
  destroyObject(instance);
}
