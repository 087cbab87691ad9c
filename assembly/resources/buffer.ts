// Device memory and buffers.
import { find, Kind } from "../base/handles";
import { MEMORY_MAP_ALIGNMENT, MemoryType } from "../device/capabilities";
import { DeviceChild } from "../device/device";

@unmanaged
export class DeviceMemory extends DeviceChild {
  byteCount: u64;
  mappedOffset: u64;
  /** 0 while it is not mapped. */
  mappedCount: u64;
  /** From the host, with room to align its start. */
  block: usize;
  type: MemoryType;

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

  /** Null if it was never bound, or its memory is gone. */
  get deviceMemory(): DeviceMemory {
    return find<DeviceMemory>(this.memoryHandle, Kind.VkDeviceMemory);
  }

  get bytes(): usize {
    return this.deviceMemory.bytes + this.memoryOffset;
  }
}
