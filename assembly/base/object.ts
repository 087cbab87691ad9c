// What all Vulkan objects share: a handle, an owner, and the allocator that they came from.
import { BitSet } from "./bit_set";
import { Handled } from "./handles";

@unmanaged
export class VkObject extends Handled {
  /** Children that the application has to destroy before this object. */
  childCount: u32;
  /** The versions and extensions enabled where this object lives. */
  extensions: BitSet;
  /** The device or instance that it was made from. */
  owner: VkObject;
  /** The instance and the device that it belongs to. The device is null for objects above one. */
  homeInstance: VkObject;
  homeDevice: VkObject;
  size: u32;
  /** The allocator in use: the object's own callbacks, or else its owner's. `freeCallback` is 0 for the host's. */
  userData: usize;
  allocateCallback: usize;
  freeCallback: usize;
  hasOwnCallbacks: bool;
  hasName: bool;
}
