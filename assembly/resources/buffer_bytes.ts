// Carries out a recorded fill, update or copy of a buffer.
import { find } from "../base/handles";
import { addressOf, none } from "../base/pointers";
import { Kind } from "../generated/kinds";
import { Buffer } from "./buffer";
import { Action, Recorded } from "./records";

/** Zeros need no memory, and where the host has none to give, the write is lost. */
export function writeBuffer(record: Recorded): void {
  const action = record.action;
  const source = action == Action.CopyBuffer ? find<Buffer>(record.pixel, Kind.VkBuffer) : none<Buffer>();
  const isZero = action == Action.FillBuffer
    ? !record.pixel
    : action == Action.CopyBuffer && !(source && source.isBacked);
  const buffer = record.buffer;
  if (!buffer || (isZero && !buffer.isBacked) || !buffer.bytes) return;
  const start = buffer.bytes + <usize> record.bufferOffset;
  const size = record.rowLength;
  if (isZero) memory.fill(start, 0, size);
  else if (source) memory.copy(start, source.bytes + record.rowCount, size);
  else if (action == Action.UpdateBuffer) memory.copy(start, addressOf(record) + offsetof<Recorded>("color"), size);
  else for (let offset: u32 = 0; offset < size; offset += 4) store<u32>(start + offset, <u32> record.pixel);
}
