// Command pools, command buffers, and what is recorded in them.
import { freeBlock, growBlock } from "../base/blocks";
import { find } from "../base/handles";
import { destroyObject } from "../base/objects";
import { none, paddedSize, structAt } from "../base/pointers";
import { DeviceChild } from "../device/device";
import { Kind } from "../generated/kinds";
import { Buffer } from "./buffer";
import { Image } from "./image";
import { clearUses, freeUses, UseList, useObject } from "./uses";

const FIRST_CAPACITY: u32 = 4;
const MAX_RECORDS: u32 = 1 << 20;

export const enum Action {
  Barrier,
  Clear,
  CopyToImage,
  CopyToBuffer,
}

/** One command on one range of one image. Objects are held by handle, since they may be destroyed first. */
@unmanaged
export class Recorded {
  action: Action;
  /** The layout that the image must be in; for a barrier, also the one that it is left in. */
  layout: i32;
  newLayout: i32;
  firstLayer: u32;
  layerCount: u32;
  /** In pixels, the buffer's row length and rows for each layer. */
  rowLength: u32;
  rowCount: u32;
  bufferOffset: u32;
  /** The presentable image, and the handle that the command named, which may be an alias. */
  imageHandle: u64;
  namedImageHandle: u64;
  bufferHandle: u64;
  offset: u64;
  extent: u64;
  /** The pixel that a clear writes. */
  pixel: u64;

  @inline
  get image(): Image {
    return find<Image>(this.imageHandle, Kind.VkImage);
  }

  @inline
  get buffer(): Buffer {
    return find<Buffer>(this.bufferHandle, Kind.VkBuffer);
  }
}

/** A pending command buffer is in one of these too. */
export const enum RecordingState {
  Initial,
  Recording,
  Executable,
  Invalid,
}

@unmanaged
export class CommandPool extends DeviceChild {
  family: u32;
  flags: u32;
  first: CommandBuffer;
}

@unmanaged
export class CommandBuffer extends UseList {
  pool: CommandPool;
  next: CommandBuffer;
  previous: CommandBuffer;
  state: RecordingState;
  usage: u32;
  records: usize;
  recordCount: u32;
  capacity: u32;
  /** Debug labels that it opens less those that it closes, and the lowest that this count gets. */
  labelBalance: i32;
  lowestLabelBalance: i32;
  /** The submission that last listed it. */
  trialSerial: u64;
  isSecondary: bool;
  /** It has a command other than a barrier. */
  touchesPixels: bool;

  @inline
  recordAt(index: u32): Recorded {
    return structAt<Recorded>(this.records, index, paddedSize<Recorded>());
  }

  /** Keeps its memory, so that recording every frame allocates nothing. */
  reset(): void {
    this.state = RecordingState.Initial;
    this.recordCount = 0;
    this.labelBalance = 0;
    this.lowestLabelBalance = 0;
    this.touchesPixels = false;
    clearUses(this);
  }
}

/** Adds a record, or returns null and leaves the failure for vkEndCommandBuffer to return. */
export function addRecord(commandBuffer: CommandBuffer, action: Action, named: Image, image: Image): Recorded {
  if (commandBuffer.recordCount == commandBuffer.capacity) {
    const size = paddedSize<Recorded>();
    const capacity = max(commandBuffer.capacity << 1, FIRST_CAPACITY);
    const oldSize = commandBuffer.capacity * size;
    const records: usize = capacity > MAX_RECORDS ? 0 : growBlock(commandBuffer.records, oldSize, capacity * size);
    if (!records) {
      commandBuffer.isOutOfMemory = true;
      return none<Recorded>();
    }
    commandBuffer.records = records;
    commandBuffer.capacity = capacity;
  }
  const record = commandBuffer.recordAt(commandBuffer.recordCount++);
  record.action = action;
  record.imageHandle = image.handle;
  record.namedImageHandle = named.handle;
  record.bufferHandle = 0;
  useObject(named.handle);
  useObject(image.handle);
  if (action != Action.Barrier) commandBuffer.touchesPixels = true;
  return record;
}

export function linkCommandBuffer(commandBuffer: CommandBuffer, pool: CommandPool): void {
  // Allocated through the pool, but checked against the device like any other of its objects.
  pool.childCount--;
  commandBuffer.owner = pool.device;
  pool.device.childCount++;
  commandBuffer.pool = pool;
  commandBuffer.next = pool.first;
  if (pool.first) pool.first.previous = commandBuffer;
  pool.first = commandBuffer;
}

export function freeCommandBuffer(commandBuffer: CommandBuffer): void {
  if (commandBuffer.previous) commandBuffer.previous.next = commandBuffer.next;
  else commandBuffer.pool.first = commandBuffer.next;
  if (commandBuffer.next) commandBuffer.next.previous = commandBuffer.previous;
  freeBlock(commandBuffer.records, commandBuffer.capacity * paddedSize<Recorded>());
  freeUses(commandBuffer);
  destroyObject(commandBuffer);
}
