// Device memory and buffers.
import { allocateDeviceBlock } from "../base/blocks";
import { find } from "../base/handles";
import { MEMORY_MAP_ALIGNMENT, MemoryType } from "../device/capabilities";
import { DeviceChild } from "../device/device";
import { Kind } from "../generated/kinds";

@unmanaged
export class DeviceMemory extends DeviceChild {
  byteCount: u64;
  mappedOffset: u64;
  /** 0 while it is not mapped. */
  mappedCount: u64;
  /** From the host, with room to align its start. On the whole device it is 0 until the memory is mapped or written. */
  block: usize;
  type: MemoryType;

  /** Gives it real memory, zeroed, if it has none yet. Returns false if the host has none to give. */
  back(): bool {
    if (!this.block) this.block = allocateDeviceBlock(this.byteCount + MEMORY_MAP_ALIGNMENT);
    return this.block != 0;
  }

  @inline
  get bytes(): usize {
    return this.block + MEMORY_MAP_ALIGNMENT - 1 & ~(MEMORY_MAP_ALIGNMENT - 1);
  }
}

@unmanaged
export class Buffer extends DeviceChild {
  byteCount: u64;
  /** A handle, because memory may be freed before the buffers that are bound to it. */
  memoryHandle: u64;
  memoryOffset: u32;
  usage: u32;
  isProtected: bool;
  isConcurrent: bool;
  /** The ownership transfers that have been released; see ownership.ts. */
  releases: u32;

  /** Null if it was never bound, or its memory is gone. */
  get deviceMemory(): DeviceMemory {
    return find<DeviceMemory>(this.memoryHandle, Kind.VkDeviceMemory);
  }

  /** Whether it has real bytes. Until then it holds zeros. */
  get isBacked(): bool {
    return this.deviceMemory ? this.deviceMemory.block != 0 : false;
  }

  /** Its bytes, which this makes real; 0 if its memory is gone or the host has none to give. */
  get bytes(): usize {
    const memory = this.deviceMemory;
    return memory && memory.back() ? memory.bytes + this.memoryOffset : 0;
  }
}
