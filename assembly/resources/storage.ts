// Follows presentable images into the compute and fragment shaders that have them as storage images.
import { target } from "../base/call";
import { find } from "../base/handles";
import { addressOf, none, paddedSize, u64At } from "../base/pointers";
import { reportSurvivable } from "../base/report";
import { WHOLE_DEVICE } from "../generated/build";
import {
  VK_DESCRIPTOR_TYPE_STORAGE_IMAGE,
  VK_IMAGE_ASPECT_COLOR_BIT,
  VK_PIPELINE_BIND_POINT_COMPUTE,
  VK_PIPELINE_BIND_POINT_GRAPHICS,
} from "../generated/constants";
import { Kind } from "../generated/kinds";
import { Rule } from "../generated/rules";
import { addImageRecord, CommandBuffer, reserveRecords } from "./command_buffer";
import { useDescriptorSet } from "./descriptor_uses";
import { Binding, DescriptorSet, findBinding } from "./descriptors";
import { Access } from "./hazards/scopes";
import { ImageView, viewBox } from "./image_view";
import { Action } from "./records";
import { bindingOfUse, isWritingUse, MAX_FOLLOWED_SETS, setOfUse, Shaders } from "./spirv";
import { pushedSet } from "./uses";

function slotOfSet(isCompute: bool, index: u32): u32 {
  return (isCompute ? MAX_FOLLOWED_SETS : 0) + index;
}

function boundSetsOf(recorder: CommandBuffer): usize {
  return addressOf(recorder) + paddedSize<CommandBuffer>();
}

/** A command buffer is followed by the handles of its bound sets: those for graphics, and then those for compute. */
export function commandBufferSize(): u32 {
  return paddedSize<CommandBuffer>() + (WHOLE_DEVICE ? 2 * MAX_FOLLOWED_SETS << 3 : 0);
}

export function bindSets(isCompute: bool, firstSet: u32, count: u32, pSets: usize): void {
  const recorder = target<CommandBuffer>();
  for (let i: u32 = 0; pSets && i < count; i++) {
    useDescriptorSet(u64At(pSets, i));
    if (<u64> firstSet + i >= MAX_FOLLOWED_SETS) continue;
    const slot = slotOfSet(isCompute, firstSet + i);
    store<u64>(boundSetsOf(recorder) + (slot << 3), u64At(pSets, i));
    recorder.boundSlots |= 1 << slot;
  }
}

export function bindPipeline(isCompute: bool, pipeline: Shaders): void {
  const handle = pipeline.useAt(0) ? pipeline.handle : 0;
  if (isCompute) target<CommandBuffer>().storingCompute = handle;
  else target<CommandBuffer>().storingGraphics = handle;
}

/** Null if there is none, or if one has been bound and another pushed, of which either may be the newer. */
function currentSet(isCompute: bool, index: u32): DescriptorSet {
  const recorder = target<CommandBuffer>();
  const slot = slotOfSet(isCompute, index);
  const pushed = pushedSet(recorder, isCompute ? VK_PIPELINE_BIND_POINT_COMPUTE : VK_PIPELINE_BIND_POINT_GRAPHICS);
  const isBound = (recorder.boundSlots >> slot & 1) != 0;
  if (pushed && pushed.setIndex == index) return isBound ? none<DescriptorSet>() : pushed;
  return isBound
    ? find<DescriptorSet>(u64At(boundSetsOf(recorder), slot), Kind.VkDescriptorSet)
    : none<DescriptorSet>();
}

function recordUse(isCompute: bool, use: u32): void {
  const set = currentSet(isCompute, setOfUse(use));
  const binding = set ? findBinding(set, bindingOfUse(use)) : none<Binding>();
  // With any binding flag, the descriptor may yet change, or be stale and never reached.
  if (!binding || binding.type != VK_DESCRIPTOR_TYPE_STORAGE_IMAGE || binding.flags) return;
  const descriptor = binding.descriptorAt(0);
  const view = descriptor ? find<ImageView>(descriptor.handle, Kind.VkImageView) : none<ImageView>();
  if (!view) return;
  if (!view.image) reportSurvivable(isCompute ? Rule.vkCmdDispatch_None_08114 : Rule.vkCmdDraw_None_08114, view.handle);
  if (!view.image || view.image.isOrdinary || !reserveRecords(1)) return;
  const record = addImageRecord(
    Action.Use,
    view.dependsOn,
    VK_IMAGE_ASPECT_COLOR_BIT,
    0,
    1,
    viewBox(view, 0, view.layerCount),
  );
  record.expectLayout(
    descriptor.layout,
    isCompute ? Rule.vkCmdDispatch_imageLayout_00344 : Rule.vkCmdDraw_imageLayout_00344,
  );
  record.access = (isCompute ? Access.ComputeRead : Access.FragmentRead) + i32(isWritingUse(use));
}

function recordUses(isCompute: bool, handle: u64): void {
  const pipeline = find<Shaders>(handle, Kind.VkPipeline);
  for (let i: u32 = 0; pipeline && pipeline.useAt(i); i++) recordUse(isCompute, pipeline.useAt(i));
}

export function recordDispatch(): void {
  if (target<CommandBuffer>().storingCompute) recordUses(true, target<CommandBuffer>().storingCompute);
}

export function recordDraw(): void {
  if (target<CommandBuffer>().storingGraphics) recordUses(false, target<CommandBuffer>().storingGraphics);
}
