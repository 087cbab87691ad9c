// Fills, updates and copies of buffers. They are recorded only where someone could see the bytes.
import { addressOf } from "../base/pointers";
import { isMappable } from "../device/capabilities";
import { VK_BUFFER_USAGE_TRANSFER_SRC_BIT } from "../generated/constants";
import { VkBufferCopy } from "../generated/structs";
import { Buffer } from "./buffer";
import { addRecord, reserveRecords } from "./command_buffer";
import { Action, Recorded } from "./records";
import { useObject } from "./uses";

const UPDATE_STEP: u32 = 16;

/** Otherwise only shaders could read it, and none runs. So vertices and indices take no memory. */
function isReadBack(buffer: Buffer): bool {
  return (buffer.usage & VK_BUFFER_USAGE_TRANSFER_SRC_BIT) != 0 || isMappable(buffer.deviceMemory.type);
}

/** Lists the buffer, and says whether `count` records are to be added for it. */
function startWrite(buffer: Buffer, count: u32): bool {
  useObject(buffer.handle);
  return isReadBack(buffer) && reserveRecords(count);
}

function addWrite(action: Action, buffer: Buffer, offset: u64, size: u64): Recorded {
  const record = addRecord(action);
  record.otherHandle = buffer.handle;
  record.bufferOffset = offset;
  record.rowLength = <u32> size;
  return record;
}

export function recordFill(buffer: Buffer, offset: u64, size: u64, word: u32): void {
  if (startWrite(buffer, 1)) addWrite(Action.FillBuffer, buffer, offset, size & ~3).pixel = word;
}

export function recordUpdate(buffer: Buffer, offset: u64, size: u32, pData: usize): void {
  if (!startWrite(buffer, (size + UPDATE_STEP - 1) / UPDATE_STEP)) return;
  for (let done: u32 = 0; done < size; done += UPDATE_STEP) {
    const record = addWrite(Action.UpdateBuffer, buffer, offset + done, min(size - done, UPDATE_STEP));
    memory.copy(addressOf(record) + offsetof<Recorded>("color"), pData + done, record.rowLength);
  }
}

export function recordBufferCopy(source: Buffer, destination: Buffer, region: VkBufferCopy): void {
  useObject(source.handle);
  if (!startWrite(destination, 1)) return;
  const record = addWrite(Action.CopyBuffer, destination, region.dstOffset, region.size);
  record.pixel = source.handle;
  record.rowCount = <u32> region.srcOffset;
}
