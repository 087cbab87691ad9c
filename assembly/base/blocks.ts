// Blocks from the host, the device memory budget, and the faults that can be injected into both.
import { SC_MEMORY_HOST } from "../generated/constants";
import { deviceMemoryBytes } from "./configuration";
import { allocate, free } from "./host";
import { MAX_ALLOCATION_BYTES } from "./limits";

const PAGE_BYTES: u64 = 1 << 16;
/** An allocation, with room to align its start. */
const MAX_BLOCK_BYTES: u64 = MAX_ALLOCATION_BYTES + 64;

export let hostBytes: u64 = 0;
export let deviceBytes: u64 = 0;
/** The part of `deviceBytes` that is in the heap of system memory. */
export let systemBytes: u64 = 0;
export let allocationCount: u64 = 0;

// Allocations left before one fails; negative while no fault is planned.
let hostCountdown: i32 = -1;
let deviceCountdown: i32 = -1;

export function planAllocationFault(memory: i32, skipCount: i32): void {
  if (memory == SC_MEMORY_HOST) hostCountdown = skipCount;
  else deviceCountdown = skipCount;
}

/** Counts a host allocation that is about to be made, and says whether it has to fail. */
export function takeHostFault(): bool {
  allocationCount++;
  return hostCountdown >= 0 && hostCountdown-- == 0;
}

/** Returns `size` zeroed bytes, or 0. */
export function allocateBlock(size: u32): usize {
  const block: usize = takeHostFault() ? 0 : allocate(size);
  if (!block) return 0;
  hostBytes += size;
  memory.fill(block, 0, size);
  return block;
}

export function freeBlock(block: usize, size: u32): void {
  if (!block) return;
  hostBytes -= size;
  free(block, size);
}

/** Moves a block's contents to a larger one. Returns 0, and keeps the old block, if there is no memory. */
export function growBlock(block: usize, size: u32, newSize: u32): usize {
  const grown = allocateBlock(newSize);
  if (!grown) return 0;
  memory.copy(grown, block, size);
  freeBlock(block, size);
  return grown;
}

/** Takes `size` bytes from the device's budget. This is bookkeeping: no real memory is touched. */
export function reserveDeviceMemory(size: u64): bool {
  if (deviceCountdown >= 0 && deviceCountdown-- == 0) return false;
  if (size > deviceMemoryBytes || deviceBytes + size > deviceMemoryBytes) return false;
  deviceBytes += size;
  return true;
}

export function releaseDeviceMemory(size: u64): void {
  deviceBytes -= size;
}

export function countSystemMemory(change: i64): void {
  systemBytes += change;
}

/** Real memory behind a reservation, zeroed; 0 if there is none. */
export function allocateDeviceBlock(size: u64): usize {
  const oldEnd = <u64> memory.size() << 16;
  const block = size <= MAX_BLOCK_BYTES ? allocate(<u32> size) : 0;
  if (!block) return 0;
  // Pages that the memory has just grown by are zero, but for the allocator's notes at their start. They cost nothing
  // for as long as no one touches them.
  memory.fill(block, 0, <u32> min(size, oldEnd - min(oldEnd, <u64> block) + PAGE_BYTES));
  return block;
}

/** A device block that holds a copy of the bytes at `source`; 0 if there is no memory. */
export function copyToDeviceBlock(source: usize, size: u32): usize {
  const block = allocateDeviceBlock(size);
  if (block) memory.copy(block, source, size);
  return block;
}

export function freeDeviceBlock(block: usize, size: u64): void {
  if (block) free(block, <u32> size);
}
