// Queues. Each has two lanes of operations that run in order: one for work and one for presents, since a present
// follows earlier work but does not delay later work.
import { allocateBlock, freeBlock } from "../base/blocks";
import { MAX_QUEUED_OPERATIONS } from "../base/limits";
import { addressOf, none, paddedSize, structAt } from "../base/pointers";
import { Timer } from "../base/timer";
import { Device, DeviceChild } from "../device/device";

const FIRST_CAPACITY: u32 = 64;

const OPERATION_SIZE: u32 = 24;

/** Objects are named by handle, since a program that is at fault may destroy them first. */
export const enum Step {
  /** Take signal number `value` of a binary semaphore, or wait for a timeline to reach `value`. */
  Wait,
  /** Keep the GPU busy for `value` ns, or with NEVER until the host says so. The subject is a swapchain, or 0. */
  Run,
  /** Carry out a command buffer, if `value` is still its `recordingId`. */
  Execute,
  Signal,
  /** Signal a fence, if `value` is still its `ticket`. */
  SignalFence,
  /** Wait until the work lane has done `value` operations. */
  FollowWork,
  /** The work of the frame whose present id is the subject has come to the `Passage` that is `value`. */
  Pass,
  /** A present is ready. The subject is its address. */
  Present,
}

@unmanaged
export class Operation {
  step: Step;
  subject: u64;
  value: u64;
}

@unmanaged
export class Lane extends Timer {
  queue: Queue;
  /** This lane in its device's `busyLanes`. */
  bit: u32;
  ring: usize;
  capacity: u32;
  /** Operations done and operations queued, ever; they wrap. */
  head: u32;
  tail: u32;
  /** When all that is queued is expected to be done. */
  expectedNs: u64;
  /** How long its last run took, until a timestamp has marked the start of that run; otherwise 0. */
  unstampedNs: u64;

  @inline
  get isIdle(): bool {
    return this.head == this.tail;
  }

  @inline
  at(position: u32): Operation {
    return structAt<Operation>(this.ring, position & (this.capacity - 1), OPERATION_SIZE);
  }
}

// In its device's block, followed by its two lanes.
@unmanaged
export class Queue extends DeviceChild {
  family: u32;
  index: u32;
  flags: u32;
  /** Runs that the host has finished and the lane has not yet come to. */
  hostCompletions: u32;
  /** Debug labels left open by command buffers, and by the queue's own commands. */
  openLabelCount: i32;
  ownLabelCount: u32;
  /** What the end of its newest operation implies, and all ones in its own part of a progress. */
  progress: v128;
  ownLane: v128;
  /** Its newest operation alone, without what that waits for on other queues; and that as a `lastUse`. */
  ownProgress: v128;
  use: u64;
  /** Which part of a progress is its own. */
  position: u32;
  /** The presents on it up to this order are proven by a wait for idleness. */
  idleOrder: u64;
  /** Its newest submission had no command buffer. */
  wasEmpty: bool;
  /** Its work does not count for the latency of frames. */
  isOutOfBand: bool;

  @inline
  get work(): Lane {
    return changetype<Lane>(addressOf(this) + paddedSize<Queue>());
  }

  @inline
  get presents(): Lane {
    return changetype<Lane>(addressOf(this.work) + paddedSize<Lane>());
  }
}

export function queueSize(): u32 {
  return paddedSize<Queue>() + 2 * paddedSize<Lane>();
}

function grow(lane: Lane, needed: u32): bool {
  if (needed > MAX_QUEUED_OPERATIONS) return false;
  const capacity = max<u32>(1 << 32 - clz(needed - 1), FIRST_CAPACITY);
  const ring = allocateBlock(capacity * OPERATION_SIZE);
  if (!ring) return false;
  for (let position = lane.head; position != lane.tail; position++) {
    memory.copy(ring + (position & (capacity - 1)) * OPERATION_SIZE, addressOf(lane.at(position)), OPERATION_SIZE);
  }
  freeRing(lane);
  lane.ring = ring;
  lane.capacity = capacity;
  return true;
}

/** Makes room for `count` more operations. A ring only grows, so a steady frame loop allocates nothing. */
export function reserveOperations(lane: Lane, count: u32): bool {
  const needed = lane.tail - lane.head + count;
  return needed <= lane.capacity || grow(lane, needed);
}

export function freeRing(lane: Lane): void {
  freeBlock(lane.ring, lane.capacity * OPERATION_SIZE);
}

export function queueAt(device: Device, index: u32): Queue {
  return structAt<Queue>(addressOf(device) + paddedSize<Device>(), index, queueSize());
}

export function laneAt(device: Device, index: u32): Lane {
  return index & 1 ? queueAt(device, index >> 1).presents : queueAt(device, index >> 1).work;
}

/** The queue with these properties, or null. An `index` or `flags` of -1 matches any. */
export function findQueue(device: Device, family: u32, flags: i64, index: i64): Queue {
  for (let i: u32 = 0; i < device.queueCount; i++) {
    const queue = queueAt(device, i);
    const isMatch = (flags < 0 || queue.flags == flags) && (index < 0 || queue.index == index);
    if (queue.family == family && isMatch) return queue;
  }
  return none<Queue>();
}
