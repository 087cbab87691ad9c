// What binding or pushing descriptors means for the command buffer that the call records into.
import { target } from "../base/call";
import { findAny, resolve } from "../base/handles";
import { DeviceChild } from "../device/device";
import {
  VK_DESCRIPTOR_BINDING_PARTIALLY_BOUND_BIT,
  VK_DESCRIPTOR_BINDING_UPDATE_AFTER_BIND_BIT,
  VK_DESCRIPTOR_BINDING_UPDATE_UNUSED_WHILE_PENDING_BIT,
} from "../generated/constants";
import { Descriptor, DescriptorSet } from "./descriptors";
import { UseList, useObject } from "./uses";

/** Descriptors with these flags may be stale for as long as no shader reads them, which the device cannot know. */
const MAY_BE_STALE: u32 = VK_DESCRIPTOR_BINDING_UPDATE_AFTER_BIND_BIT | VK_DESCRIPTOR_BINDING_PARTIALLY_BOUND_BIT |
  VK_DESCRIPTOR_BINDING_UPDATE_UNUSED_WHILE_PENDING_BIT;

/** A set may hold a destroyed object that no shader reads, so only what is still whole counts as used. */
function useIfWhole(handle: u64): void {
  for (let link = handle; link; link = changetype<DeviceChild>(findAny(link)).dependsOn) if (!findAny(link)) return;
  useObject(handle);
}

export function useDescriptor(descriptor: Descriptor): void {
  useIfWhole(descriptor.handle);
  useIfWhole(descriptor.sampler);
}

/** Lists a set that is being bound, with all that it holds. The handle is valid or null. */
export function useDescriptorSet(handle: u64): void {
  const set = resolve<DescriptorSet>(handle);
  if (!handle || set.listedIn == target<UseList>().recordingId) return;
  useObject(handle);
  for (let i: u32 = 0; i < set.bindingCount; i++) {
    const binding = set.bindingAt(i);
    if (binding.flags & MAY_BE_STALE) continue;
    for (let element: u32 = 0; element < binding.capacity; element++) useDescriptor(binding.descriptorAt(element));
  }
}
