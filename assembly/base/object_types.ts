// The VkObjectType of an object, for debug messengers.
import { VK_OBJECT_TYPE_UNKNOWN } from "../generated/constants";
import { objectTypeOfKind } from "../generated/kinds";
import { findAny, Handled } from "./handles";

/** VK_OBJECT_TYPE_UNKNOWN for anything but a live Vulkan handle. */
export function objectTypeOf(handle: u64): i32 {
  const object = changetype<Handled>(findAny(handle));
  return object ? objectTypeOfKind(object.kind) : VK_OBJECT_TYPE_UNKNOWN;
}
