// Pipeline stages and accesses as small sets, and the scopes of a dependency in those terms.
import { addressOf } from "../../base/pointers";
import {
  VK_ACCESS_2_SHADER_STORAGE_READ_BIT,
  VK_ACCESS_2_SHADER_STORAGE_WRITE_BIT,
  VK_ACCESS_COLOR_ATTACHMENT_READ_BIT,
  VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT,
  VK_ACCESS_MEMORY_READ_BIT,
  VK_ACCESS_MEMORY_WRITE_BIT,
  VK_ACCESS_SHADER_READ_BIT,
  VK_ACCESS_SHADER_WRITE_BIT,
  VK_ACCESS_TRANSFER_READ_BIT,
  VK_ACCESS_TRANSFER_WRITE_BIT,
  VK_PIPELINE_STAGE_2_BLIT_BIT,
  VK_PIPELINE_STAGE_2_CLEAR_BIT,
  VK_PIPELINE_STAGE_2_COPY_BIT,
  VK_PIPELINE_STAGE_2_INDEX_INPUT_BIT,
  VK_PIPELINE_STAGE_2_PRE_RASTERIZATION_SHADERS_BIT,
  VK_PIPELINE_STAGE_2_RESOLVE_BIT,
  VK_PIPELINE_STAGE_2_VERTEX_ATTRIBUTE_INPUT_BIT,
  VK_PIPELINE_STAGE_ALL_COMMANDS_BIT,
  VK_PIPELINE_STAGE_ALL_GRAPHICS_BIT,
  VK_PIPELINE_STAGE_BOTTOM_OF_PIPE_BIT,
  VK_PIPELINE_STAGE_EARLY_FRAGMENT_TESTS_BIT,
  VK_PIPELINE_STAGE_FRAGMENT_SHADER_BIT,
  VK_PIPELINE_STAGE_HOST_BIT,
  VK_PIPELINE_STAGE_TRANSFER_BIT,
} from "../../generated/constants";

/** The graphics stages have consecutive bits, in their logical order. */
export const enum Stage {
  Top = 1 << 0,
  Indirect = 1 << 1,
  VertexInput = 1 << 2,
  Vertex = 1 << 3,
  TessellationControl = 1 << 4,
  TessellationEvaluation = 1 << 5,
  Geometry = 1 << 6,
  EarlyTests = 1 << 7,
  Fragment = 1 << 8,
  LateTests = 1 << 9,
  Color = 1 << 10,
  Compute = 1 << 11,
  Copy = 1 << 12,
  Resolve = 1 << 13,
  Blit = 1 << 14,
  Clear = 1 << 15,
  Bottom = 1 << 16,
  Host = 1 << 17,
  /** Layout transitions belong to no stage, so only "all commands" names them. */
  Transitions = 1 << 18,
  /** The presentation engine, which only a present's semaphore waits hold back. */
  Engine = 1 << 19,
}

export const STAGE_BITS: u32 = 20;
const GRAPHICS: u32 = (Stage.Color << 1) - Stage.Indirect;
const TRANSFERS: u32 = Stage.Copy | Stage.Resolve | Stage.Blit | Stage.Clear;
const PIPELINE: u32 = (Stage.Bottom << 1) - 1;
/** Up to the geometry shader, and from the late tests to the compute shader, the bits are Vulkan's own. */
const SAME_BITS: u32 = Stage.EarlyTests - 1 | Stage.LateTests | Stage.Color | Stage.Compute;
const PRE_RASTERIZATION: u32 = Stage.EarlyTests - Stage.Vertex;

/** What can be done to a presentable image. Writes are odd. `ACCESSES` in the bindings lists them in the same order. */
export const enum Access {
  CopyRead,
  CopyWrite,
  ResolveRead,
  ResolveWrite,
  BlitRead,
  BlitWrite,
  /** A clear reads nothing, so its even number stands for no access. */
  None,
  ClearWrite,
  ColorRead,
  ColorWrite,
  ComputeRead,
  ComputeWrite,
  FragmentRead,
  FragmentWrite,
  /** The presentation engine may read an image until its acquire has signalled. */
  AcquireRead,
  PresentWrite,
  Transition = 17,
}

const READS: u32 = 0x15555;
const WRITES: u32 = READS << 1;
const TRANSFER_ACCESSES: u32 = (1 << Access.ColorRead) - 1;
const SHADER_ACCESSES: u32 = 15 << Access.ComputeRead;

export function isWrite(access: Access): bool {
  return (access & 1) != 0;
}

export function stageOf(access: Access): u32 {
  if (access <= Access.ClearWrite) return Stage.Copy << (access >> 1);
  if (access <= Access.ColorWrite) return Stage.Color;
  if (access <= Access.ComputeWrite) return Stage.Compute;
  if (access <= Access.FragmentWrite) return Stage.Fragment;
  return access == Access.Transition ? Stage.Transitions : Stage.Engine;
}

function when(condition: u64, set: u32): u32 {
  return condition ? set : 0;
}

/** The stages that a VkPipelineStageFlags or VkPipelineStageFlags2 names. */
export function stagesOf(mask: u64): u32 {
  // Nearly every submission has one of these two.
  if (mask == VK_PIPELINE_STAGE_ALL_COMMANDS_BIT) return PIPELINE | Stage.Transitions;
  return mask & ~<u64> SAME_BITS ? renumberedStagesOf(mask) : <u32> mask;
}

function renumberedStagesOf(mask: u64): u32 {
  return <u32> mask & SAME_BITS |
    when(mask & VK_PIPELINE_STAGE_FRAGMENT_SHADER_BIT, Stage.Fragment) |
    when(mask & VK_PIPELINE_STAGE_EARLY_FRAGMENT_TESTS_BIT, Stage.EarlyTests) |
    when(mask & VK_PIPELINE_STAGE_TRANSFER_BIT, TRANSFERS) |
    when(mask & VK_PIPELINE_STAGE_BOTTOM_OF_PIPE_BIT, Stage.Bottom) |
    when(mask & VK_PIPELINE_STAGE_HOST_BIT, Stage.Host) |
    // The Khronos layer counts transfers among the graphics stages, and a program that it passes must pass here.
    when(mask & VK_PIPELINE_STAGE_ALL_GRAPHICS_BIT, PIPELINE & ~Stage.Compute) |
    when(mask & VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, PIPELINE | Stage.Transitions) |
    (mask >> 32 ? finerStagesOf(mask) : 0);
}

function finerStagesOf(mask: u64): u32 {
  return when(mask & VK_PIPELINE_STAGE_2_COPY_BIT, Stage.Copy) |
    when(mask & VK_PIPELINE_STAGE_2_RESOLVE_BIT, Stage.Resolve) |
    when(mask & VK_PIPELINE_STAGE_2_BLIT_BIT, Stage.Blit) |
    when(mask & VK_PIPELINE_STAGE_2_CLEAR_BIT, Stage.Clear) |
    when(mask & VK_PIPELINE_STAGE_2_INDEX_INPUT_BIT, Stage.VertexInput) |
    when(mask & VK_PIPELINE_STAGE_2_VERTEX_ATTRIBUTE_INPUT_BIT, Stage.VertexInput) |
    when(mask & VK_PIPELINE_STAGE_2_PRE_RASTERIZATION_SHADERS_BIT, PRE_RASTERIZATION);
}

/** A first synchronisation scope: the stages, and all that come logically before them. */
export function withEarlier(stages: u32): u32 {
  if (stages & Stage.Bottom) return stages | PIPELINE;
  const graphics = stages & GRAPHICS;
  return stages | when(graphics, u32.MAX_VALUE >> clz(graphics)) | when(stages & Stage.Compute, Stage.Indirect) |
    when(stages & PIPELINE, Stage.Top);
}

/** A second synchronisation scope: the stages, and all that come logically after them. */
export function withLater(stages: u32): u32 {
  if (stages & Stage.Top) return stages | PIPELINE;
  const graphics = stages & GRAPHICS;
  return stages | (graphics | -graphics) & GRAPHICS | when(stages & Stage.Indirect, Stage.Compute) |
    when(stages & PIPELINE, Stage.Bottom);
}

/** The set of all accesses that `stages` make. */
export function accessesIn(stages: u32): u32 {
  return when(stages & Stage.Copy, 3 << Access.CopyRead) | when(stages & Stage.Resolve, 3 << Access.ResolveRead) |
    when(stages & Stage.Blit, 3 << Access.BlitRead) | when(stages & Stage.Clear, 1 << Access.ClearWrite) |
    when(stages & Stage.Color, 3 << Access.ColorRead) | when(stages & Stage.Compute, 3 << Access.ComputeRead) |
    when(stages & Stage.Fragment, 3 << Access.FragmentRead) | when(stages & Stage.Engine, 1 << Access.PresentWrite) |
    when(stages & Stage.Transitions, 1 << Access.Transition);
}

/** An access scope: what a VkAccessFlags or VkAccessFlags2 names, of the accesses that `stages` themselves make. */
export function accessScope(stages: u32, mask: u64): u32 {
  if (!mask) return 0;
  const named = when(mask & VK_ACCESS_MEMORY_READ_BIT, READS) | when(mask & VK_ACCESS_MEMORY_WRITE_BIT, WRITES) |
    when(mask & VK_ACCESS_TRANSFER_READ_BIT, TRANSFER_ACCESSES & READS) |
    when(mask & VK_ACCESS_TRANSFER_WRITE_BIT, TRANSFER_ACCESSES & WRITES) |
    when(mask & VK_ACCESS_COLOR_ATTACHMENT_READ_BIT, 1 << Access.ColorRead) |
    when(mask & VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT, 1 << Access.ColorWrite) |
    when(mask & (VK_ACCESS_2_SHADER_STORAGE_READ_BIT | VK_ACCESS_SHADER_READ_BIT), SHADER_ACCESSES & READS) |
    when(mask & (VK_ACCESS_2_SHADER_STORAGE_WRITE_BIT | VK_ACCESS_SHADER_WRITE_BIT), SHADER_ACCESSES & WRITES);
  return named & accessesIn(stages);
}

/** The four scopes of a barrier or a subpass dependency. */
@unmanaged
export class Dependency {
  sourceStages: u32;
  sourceAccesses: u32;
  targetStages: u32;
  targetAccesses: u32;

  /** Adds the first scopes that Vulkan's masks describe. */
  addSource(stageMask: u64, accessMask: u64): void {
    const stages = stagesOf(stageMask);
    this.sourceStages |= withEarlier(stages);
    this.sourceAccesses |= accessScope(stages, accessMask);
  }

  addTarget(stageMask: u64, accessMask: u64): void {
    const stages = stagesOf(stageMask);
    this.targetStages |= withLater(stages);
    this.targetAccesses |= accessScope(stages, accessMask);
  }

  mergeSource(other: Dependency): void {
    this.sourceStages |= other.sourceStages;
    this.sourceAccesses |= other.sourceAccesses;
  }

  mergeTarget(other: Dependency): void {
    this.targetStages |= other.targetStages;
    this.targetAccesses |= other.targetAccesses;
  }

  copy(other: Dependency): void {
    v128.store(addressOf(this), v128.load(addressOf(other)));
  }
}
