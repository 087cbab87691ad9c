// For the host of a program with threads, which alone sees when two calls are under way at once.
import { startCall } from "../../base/call";
import { findAny } from "../../base/handles";
import { VkObject } from "../../base/object";
import { reportRace } from "../../base/report";
import { Rule } from "../../generated/rules";

/** The handle of the pool, device or instance that an object was made from, or 0. */
export function scGetOwner(handle: u64): u64 {
  const object = changetype<VkObject>(findAny(handle));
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
