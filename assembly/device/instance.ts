// An instance, with the physical devices that come with it.
import { scope } from "../base/call";
import { Audience, Listener } from "../base/messenger";
import { VkObject } from "../base/object";
import { addressOf, paddedSize, structAt } from "../base/pointers";

export const MAX_PHYSICAL_DEVICES: u32 = 2;

@unmanaged
export class PhysicalDevice extends VkObject {
  /** Only the one that `displayGpu` names has displays. */
  index: u32;
}

// One block: Instance | the Listener of its create info | physical devices | displays.
@unmanaged
export class Instance extends Audience {
  physicalDeviceCount: u32;
  /** Display modes that the application created; they go with the instance. */
  createdModeCount: u32;
  hasLayer: bool;

  physicalDeviceAt(index: u32): PhysicalDevice {
    const first = addressOf(this) + paddedSize<Instance>() + paddedSize<Listener>();
    return structAt<PhysicalDevice>(first, index, paddedSize<PhysicalDevice>());
  }
}

/** An object that is made from an instance. */
@unmanaged
export class InstanceChild extends VkObject {
  @inline
  get instance(): Instance {
    return changetype<Instance>(this.homeInstance);
  }
}

/** The instance of the call in progress. */
export function scopeInstance(): Instance {
  return changetype<Instance>(scope.homeInstance);
}
