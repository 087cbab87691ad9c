// VK_EXT_image_compression_control. The device has no fixed-rate compression, so a request can only turn the rest off.
import { findNext, findOutput } from "../base/chain";
import { WHOLE_DEVICE } from "../generated/build";
import {
  VK_IMAGE_COMPRESSION_DEFAULT_EXT,
  VK_IMAGE_COMPRESSION_DISABLED_EXT,
  VK_IMAGE_COMPRESSION_FIXED_RATE_NONE_EXT,
  VK_STRUCTURE_TYPE_IMAGE_COMPRESSION_CONTROL_EXT,
  VK_STRUCTURE_TYPE_IMAGE_COMPRESSION_PROPERTIES_EXT,
} from "../generated/constants";
import { VkImageCompressionControlEXT, VkImageCompressionPropertiesEXT } from "../generated/structs";

export function compressionControlOf(pNext: usize): VkImageCompressionControlEXT {
  const sType = VK_STRUCTURE_TYPE_IMAGE_COMPRESSION_CONTROL_EXT;
  return findNext<VkImageCompressionControlEXT>(WHOLE_DEVICE ? pNext : 0, sType);
}

export function disablesCompression(pNext: usize): bool {
  if (!WHOLE_DEVICE) return false;
  const control = compressionControlOf(pNext);
  return control ? control.flags == VK_IMAGE_COMPRESSION_DISABLED_EXT : false;
}

/** Fills the compression properties in the chain of an `owner`, if it has them. */
export function writeCompression(pNext: usize, owner: i32, isDisabled: bool): void {
  if (!WHOLE_DEVICE) return;
  const sType = VK_STRUCTURE_TYPE_IMAGE_COMPRESSION_PROPERTIES_EXT;
  const out = findOutput<VkImageCompressionPropertiesEXT>(pNext, sType, owner);
  if (!out) return;
  out.imageCompressionFlags = isDisabled ? VK_IMAGE_COMPRESSION_DISABLED_EXT : VK_IMAGE_COMPRESSION_DEFAULT_EXT;
  out.imageCompressionFixedRateFlags = VK_IMAGE_COMPRESSION_FIXED_RATE_NONE_EXT;
}
