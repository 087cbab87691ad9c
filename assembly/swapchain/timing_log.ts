// The logs of past presents for VK_GOOGLE_display_timing and VK_EXT_present_timing.
import { allocateBlock, freeBlock } from "../base/blocks";
import { addressOf, paddedSize, structAt } from "../base/pointers";

/** How many results VK_GOOGLE_display_timing keeps; the oldest then give way. */
export const GOOGLE_HISTORY: u32 = 32;

@unmanaged
export class PastPresent {
  id: u64;
  order: u64;
  requestedNs: u64;
  readyNs: u64;
  dequeuedNs: u64;
  /** 0 if it was never seen. */
  visibleNs: u64;
  earliestNs: u64;
  stageQueries: u32;
  timeDomainId: u32;
}

// A ring, followed by its entries.
@unmanaged
export class TimingLog {
  capacity: u32;
  start: u32;
  count: u32;
  /** Entries promised to presents that have not ended yet. */
  promisedCount: u32;

  at(index: u32): PastPresent {
    const entries = addressOf(this) + paddedSize<TimingLog>();
    return structAt<PastPresent>(entries, (this.start + index) % this.capacity, paddedSize<PastPresent>());
  }

  forget(count: u32): void {
    if (count) this.start = (this.start + count) % this.capacity;
    this.count -= count;
  }
}

function logSize(capacity: u32): u32 {
  return paddedSize<TimingLog>() + capacity * paddedSize<PastPresent>();
}

/** A log with the entries of `old`, which may be null and is freed; null, leaving `old`, for lack of memory. */
export function resizeLog(old: TimingLog, capacity: u32): TimingLog {
  const log = changetype<TimingLog>(allocateBlock(logSize(capacity)));
  if (!log) return log;
  log.capacity = capacity;
  if (!old) return log;
  log.count = old.count;
  log.promisedCount = old.promisedCount;
  for (let i: u32 = 0; i < old.count; i++) {
    memory.copy(addressOf(log.at(i)), addressOf(old.at(i)), paddedSize<PastPresent>());
  }
  freeLog(old);
  return log;
}

export function freeLog(log: TimingLog): void {
  if (log) freeBlock(addressOf(log), logSize(log.capacity));
}
