// Writes what memory a buffer or an image needs.
import { VK_STRUCTURE_TYPE_MEMORY_REQUIREMENTS_2 } from "../generated/constants";
import { VkMemoryRequirements, VkMemoryRequirements2 } from "../generated/structs";
import { clearChain } from "./properties";

export function writeRequirements(out: VkMemoryRequirements, size: u64, alignment: u32, memoryTypes: u32): void {
  out.size = size;
  out.alignment = alignment;
  out.memoryTypeBits = memoryTypes;
}

/** Answers the chain of a VkMemoryRequirements2, where nothing asks for a dedicated allocation, and returns the rest. */
export function openRequirements2(pMemoryRequirements: usize): VkMemoryRequirements {
  const out = changetype<VkMemoryRequirements2>(pMemoryRequirements);
  clearChain(out.pNext, VK_STRUCTURE_TYPE_MEMORY_REQUIREMENTS_2);
  return out.memoryRequirements;
}
