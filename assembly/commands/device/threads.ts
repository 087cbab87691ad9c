// For the host of a program with threads, which alone sees when two calls are under way at once.
import { startCall } from "../../base/call";
import { findAny } from "../../base/handles";
import { VkObject } from "../../base/object";
import { reportRace } from "../../base/report";
import { Kind } from "../../generated/kinds";
import { Rule } from "../../generated/rules";
import { CommandBuffer } from "../../resources/command_buffer";
import { DescriptorSet } from "../../resources/descriptors";

/** The handle of the pool, device or instance that an object was made from, or 0. */
export function scGetOwner(handle: u64): u64 {
  const object = changetype<VkObject>(findAny(handle));
  // What comes from a pool has the device as its `owner`.
  if (object && object.kind == Kind.VkCommandBuffer) return changetype<CommandBuffer>(object).pool.handle;
  if (object && object.kind == Kind.VkDescriptorSet) return changetype<DescriptorSet>(object).pool.handle;
  return object && object.owner ? object.owner.handle : 0;
}

/** `thread` is about to use an object in `command`, while `otherThread` is using it in `otherCommand`. */
export function scReportOverlap(
  handle: u64,
  isExclusive: u32,
  command: i32,
  thread: u32,
  otherCommand: i32,
  otherThread: u32,
): void {
  const object = changetype<VkObject>(findAny(handle));
  // The call itself reports a bad handle.
  if (!object) return;
  startCall(command, object);
  const rule = isExclusive
    ? Rule.UNASSIGNED_Threading_MultipleThreads_Write
    : Rule.UNASSIGNED_Threading_MultipleThreads_Read;
  reportRace(rule, handle, <u64> otherThread << 32 | thread, otherCommand);
}
