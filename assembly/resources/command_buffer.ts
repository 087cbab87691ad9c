// Command pools and command buffers.
import { freeBlock, growBlock } from "../base/blocks";
import { command, target } from "../base/call";
import { resolve } from "../base/handles";
import { destroyObject } from "../base/objects";
import { addressOf, structAt } from "../base/pointers";
import { DeviceChild } from "../device/device";
import { VK_IMAGE_ASPECT_COLOR_BIT } from "../generated/constants";
import { Box, intersection } from "./box";
import { Access } from "./hazards/scopes";
import { Image, presentableImage } from "./image";
import { Action, RECORD_SIZE, Recorded } from "./records";
import { clearUses, freeUses, UseList, useObject } from "./uses";

const FIRST_CAPACITY: u32 = 4;
const MAX_RECORDS: u32 = 1 << 20;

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
  /** What its family can do. Only the whole device asks. */
  queueFlags: u32;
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
  /** It has a command that changes pixels. */
  touchesPixels: bool;
  /** A render pass instance is under way, or this is a secondary command buffer that continues one. */
  isInPass: bool;
  /** The instance's begin was refused. Its other commands are let through, so as not to echo that report. */
  isPassBroken: bool;
  /** The instance's render pass and framebuffer; 0 under dynamic rendering. A secondary may inherit the framebuffer. */
  renderPass: u64;
  framebuffer: u64;
  /** The render pass that a secondary command buffer continues. */
  inheritedPass: u64;
  subpass: u32;
  /** The device masks that the recording and the instance began with. */
  initialDevices: u32;
  instanceDevices: u32;
  /** The instance's run of `Action.Attachment` records. */
  firstAttachment: u32;
  attachmentCount: u32;
  /** 0 without multiview. */
  viewCount: u32;
  isSuspending: bool;
  /** The instance, the viewport or the scissor has changed since the last draw. */
  hasNewLimits: bool;
  renderArea: Box;
  /** The bound pipelines, if their shaders have storage images; or 0. */
  storingGraphics: u64;
  storingCompute: u64;
  /** One bit for each descriptor set that has been bound; see storage.ts. */
  boundSlots: u32;

  @inline
  recordAt(index: u32): Recorded {
    return structAt<Recorded>(this.records, index, RECORD_SIZE);
  }

  /** Keeps its memory, so that recording every frame allocates nothing. */
  reset(): void {
    this.state = RecordingState.Initial;
    this.recordCount = 0;
    this.labelBalance = 0;
    this.lowestLabelBalance = 0;
    this.touchesPixels = false;
    this.isInPass = false;
    this.framebuffer = this.storingGraphics = this.storingCompute = 0;
    this.boundSlots = this.viewCount = 0;
    clearUses(this);
  }
}

function growRecords(commandBuffer: CommandBuffer): bool {
  const capacity = max(commandBuffer.capacity << 1, FIRST_CAPACITY);
  const oldSize = commandBuffer.capacity * RECORD_SIZE;
  const records: usize = capacity > MAX_RECORDS ? 0 : growBlock(commandBuffer.records, oldSize, capacity * RECORD_SIZE);
  if (!records) {
    commandBuffer.isOutOfMemory = true;
    return false;
  }
  commandBuffer.records = records;
  commandBuffer.capacity = capacity;
  return true;
}

/**
 * Makes room for `count` more records in the command buffer that the call records into. Records move only here.
 * On failure it returns false, and vkEndCommandBuffer returns the error.
 */
export function reserveRecords(count: u32): bool {
  const recorder = target<CommandBuffer>();
  while (recorder.capacity - recorder.recordCount < count) if (!growRecords(recorder)) return false;
  return true;
}

/** Adds a record of the call in progress, for which there is room. */
export function addRecord(action: Action): Recorded {
  const recorder = target<CommandBuffer>();
  const record = recorder.recordAt(recorder.recordCount++);
  for (let offset: u32 = 0; offset < RECORD_SIZE; offset += 16) v128.store(addressOf(record) + offset, i32x4.splat(0));
  record.action = action;
  record.command = command;
  record.access = Access.None;
  if (action >= Action.Clear) recorder.touchesPixels = true;
  return record;
}

/** The same with a range of the image behind `handle`, which validation has found to have memory. */
export function addImageRecord(
  action: Action,
  handle: u64,
  aspects: u32,
  level: u32,
  levelCount: u32,
  box: Box,
): Recorded {
  const image = presentableImage(resolve<Image>(handle));
  const record = addRecord(action);
  record.imageHandle = image.handle;
  // The planes of a format share one layout here.
  record.aspects = <u8> (image.aspects == VK_IMAGE_ASPECT_COLOR_BIT ? image.aspects : aspects);
  record.firstLevel = <u8> level;
  record.levelCount = <u8> levelCount;
  record.box = intersection(box, image.wholeBox);
  useObject(handle);
  return record;
}

/** The same with the image and range of another record. */
export function addRecordOn(action: Action, other: Recorded): Recorded {
  const record = addRecord(action);
  record.imageHandle = other.imageHandle;
  record.aspects = other.aspects;
  record.firstLevel = other.firstLevel;
  record.levelCount = other.levelCount;
  record.box = other.box;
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
  freeBlock(commandBuffer.records, commandBuffer.capacity * RECORD_SIZE);
  freeUses(commandBuffer);
  destroyObject(commandBuffer);
}
