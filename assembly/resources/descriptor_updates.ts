// Writing and copying descriptors. A write, a push and each entry of a template all come down to a run of them.
import { resolve } from "../base/handles";
import { addressOf, paddedSize, structAt } from "../base/pointers";
import { DeviceChild } from "../device/device";
import {
  VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER,
  VK_DESCRIPTOR_TYPE_INPUT_ATTACHMENT,
  VK_DESCRIPTOR_TYPE_SAMPLER,
  VK_DESCRIPTOR_TYPE_STORAGE_BUFFER_DYNAMIC,
  VK_DESCRIPTOR_TYPE_STORAGE_IMAGE,
  VK_DESCRIPTOR_TYPE_STORAGE_TEXEL_BUFFER,
} from "../generated/constants";
import {
  VkCopyDescriptorSet,
  VkDescriptorBufferInfo,
  VkDescriptorImageInfo,
  VkDescriptorUpdateTemplateEntry,
  VkWriteDescriptorSet,
} from "../generated/structs";
import { useDescriptor } from "./descriptor_uses";
import {
  Binding,
  BindingTable,
  bindingWith,
  Descriptor,
  DescriptorSet,
  findBinding,
  MOST_FOLLOWED,
  roomFor,
} from "./descriptors";

/** What a type of descriptor is read from. */
export const enum Source {
  Nothing,
  ImageInfo,
  BufferInfo,
  BufferView,
}

// Followed by its VkDescriptorUpdateTemplateEntry structs.
@unmanaged
export class UpdateTemplate extends DeviceChild {
  entryCount: u32;
  bindPoint: i32;

  entryAt(index: u32): VkDescriptorUpdateTemplateEntry {
    const entries = addressOf(this) + paddedSize<UpdateTemplate>();
    return structAt<VkDescriptorUpdateTemplateEntry>(entries, index, VkDescriptorUpdateTemplateEntry.SIZE);
  }
}

export function sourceOf(type: i32): Source {
  if (<u32> type <= <u32> VK_DESCRIPTOR_TYPE_STORAGE_IMAGE || type == VK_DESCRIPTOR_TYPE_INPUT_ATTACHMENT) {
    return Source.ImageInfo;
  }
  if (<u32> type <= <u32> VK_DESCRIPTOR_TYPE_STORAGE_TEXEL_BUFFER) return Source.BufferView;
  return <u32> type <= <u32> VK_DESCRIPTOR_TYPE_STORAGE_BUFFER_DYNAMIC ? Source.BufferInfo : Source.Nothing;
}

export function sourceSize(source: Source): u32 {
  return source == Source.ImageInfo
    ? VkDescriptorImageInfo.SIZE
    : source == Source.BufferInfo
    ? VkDescriptorBufferInfo.SIZE
    : 8;
}

/** The one array of a write that its type uses. The others are ignored, whatever they hold. */
export function arrayOf(write: VkWriteDescriptorSet): usize {
  const source = sourceOf(write.descriptorType);
  return source == Source.ImageInfo
    ? write.pImageInfo
    : source == Source.BufferInfo
    ? write.pBufferInfo
    : write.pTexelBufferView;
}

export function readsSampler(type: i32, binding: Binding): bool {
  return <u32> type <= <u32> VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER && !binding.hasImmutableSamplers;
}

/** Whether descriptors of `type` in `binding` take anything from the program's memory. */
export function readsSource(type: i32, binding: Binding): bool {
  return type == VK_DESCRIPTOR_TYPE_SAMPLER ? !binding.hasImmutableSamplers : sourceOf(type) != Source.Nothing;
}

/** How many of `count` descriptors, from `element` of `binding` on, are in the set and are followed. */
export function runLength(set: BindingTable, binding: Binding, element: u32, count: u32): u32 {
  if (!binding) return 0;
  const total = set.descriptorCount;
  return <u32> min<u64>(min(count, MOST_FOLLOWED), total - min(total, binding.first + element));
}

/** A set with no pool is being pushed, so the command buffer lists what is written. */
function writeRun(
  set: DescriptorSet,
  number: u32,
  element: u32,
  count: u32,
  type: i32,
  source: usize,
  stride: u32,
): void {
  let binding = findBinding(set, number);
  if (!binding || !readsSource(type, binding)) return;
  const start = binding.first + element;
  for (let i: u32 = 0, length = runLength(set, binding, element, count); i < length; i++, source += stride) {
    binding = bindingWith(binding, start + i);
    const descriptor = roomFor(binding, <u32> (start + i - binding.first));
    if (!descriptor) continue;
    const image = changetype<VkDescriptorImageInfo>(source);
    const isImage = sourceOf(type) == Source.ImageInfo;
    descriptor.handle = !isImage ? load<u64>(source) : type == VK_DESCRIPTOR_TYPE_SAMPLER ? 0 : image.imageView;
    descriptor.sampler = readsSampler(type, binding) ? image.sampler : 0;
    descriptor.layout = isImage ? image.imageLayout : 0;
    if (!set.pool) useDescriptor(descriptor);
  }
}

export function applyWrite(set: DescriptorSet, write: VkWriteDescriptorSet): void {
  const type = write.descriptorType;
  const stride = sourceSize(sourceOf(type));
  writeRun(set, write.dstBinding, write.dstArrayElement, write.descriptorCount, type, arrayOf(write), stride);
}

export function applyTemplate(set: DescriptorSet, template: UpdateTemplate, pData: usize): void {
  for (let i: u32 = 0; i < template.entryCount; i++) {
    const entry = template.entryAt(i);
    const source = pData + entry.offset;
    writeRun(
      set,
      entry.dstBinding,
      entry.dstArrayElement,
      entry.descriptorCount,
      entry.descriptorType,
      source,
      <u32> entry.stride,
    );
  }
}

export function applyCopy(copy: VkCopyDescriptorSet): void {
  const sourceSet = resolve<DescriptorSet>(copy.srcSet);
  const targetSet = resolve<DescriptorSet>(copy.dstSet);
  let source = findBinding(sourceSet, copy.srcBinding);
  let target = findBinding(targetSet, copy.dstBinding);
  const readable = runLength(sourceSet, source, copy.srcArrayElement, copy.descriptorCount);
  const length = runLength(targetSet, target, copy.dstArrayElement, readable);
  if (!length || sourceOf(source.type) == Source.Nothing) return;
  const sourceStart = source.first + copy.srcArrayElement;
  const targetStart = target.first + copy.dstArrayElement;
  for (let i: u32 = 0; i < length; i++) {
    source = bindingWith(source, sourceStart + i);
    target = bindingWith(target, targetStart + i);
    // Room comes first, since making it may move the source too.
    const written = roomFor(target, <u32> (targetStart + i - target.first));
    const read = source.descriptorAt(<u32> (sourceStart + i - source.first));
    if (written && read) memory.copy(addressOf(written), addressOf(read), paddedSize<Descriptor>());
    else if (written) memory.fill(addressOf(written), 0, paddedSize<Descriptor>());
  }
}
