// Queues. Each has two lanes of operations that run in order: one for work and one for presents, since a present
// follows earlier work but does not delay later work.
import { Device } from "../device/device";
import { NEVER, startWorkTimer, stopWorkTimer } from "../display/clock";
import { Timer } from "../display/timer";
import { MAX_QUEUED_OPERATIONS } from "../limits";
import { allocateBlock, freeBlock } from "../memory/blocks";
import { VkObject } from "../memory/objects";
import { addressOf, none, paddedSize, structAt } from "../memory/pointers";
import { CommandBuffer } from "../resources/command_buffer";
import { finishCommandBuffer } from "../resources/execute";
import { markReady, Present } from "../swapchain/present";
import { Fence, Semaphore } from "./sync";

const FIRST_CAPACITY: u32 = 64;
const OPERATION_SIZE: u32 = 16;

export const enum Step {
  /** Take signal number `value` of a Semaphore. */
  Wait,
  /** Keep the GPU busy for `value` ns, or with NEVER until the host says so. The object is a swapchain's `id`, or 0. */
  Run,
  /** Carry out a CommandBuffer. */
  Execute,
  Signal,
  SignalFence,
  /** Wait until the work lane has done `value` operations. */
  FollowWork,
  /** A Present is ready. */
  Present,
}

@unmanaged
export class Operation {
  step: Step;
  object: usize;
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
export class Queue extends VkObject {
  family: u32;
  index: u32;
  flags: u32;
  /** Runs that the host has finished and the lane has not yet come to. */
  hostCompletions: u32;
  /** Debug labels left open by command buffers, and by the queue's own commands. */
  openLabelCount: i32;
  ownLabelCount: u32;

  @inline
  get work(): Lane {
    return changetype<Lane>(addressOf(this) + paddedSize<Queue>());
  }

  @inline
  get presents(): Lane {
    return changetype<Lane>(addressOf(this.work) + paddedSize<Lane>());
  }
}

/** Devices with a lane that may be able to go on. A list keeps signals from recursing. */
let firstWoken: Device = changetype<Device>(0);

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

function startRun(lane: Lane, durationNs: u64): bool {
  if (durationNs != NEVER) {
    if (!lane.later) startWorkTimer(lane, durationNs);
    return false;
  }
  if (!lane.queue.hostCompletions) return false;
  lane.queue.hostCompletions--;
  return true;
}

/** Carries out the lane's first operation if it can. On a lost device nothing waits and nothing is drawn. */
function attempt(lane: Lane, step: Step, object: usize, value: u64): bool {
  const isLost = lane.queue.device.isLost;
  switch (step) {
    case Step.Wait: {
      const semaphore = changetype<Semaphore>(object);
      if (<i32> (semaphore.signalsDone - <u32> value) < 0 && !isLost) return false;
      semaphore.waitsDone++;
      break;
    }
    case Step.Run:
      return isLost || startRun(lane, value);
    case Step.Execute:
      finishCommandBuffer(changetype<CommandBuffer>(object), !isLost);
      break;
    case Step.Signal:
      changetype<Semaphore>(object).signal();
      break;
    case Step.SignalFence:
      changetype<Fence>(object).signal();
      break;
    case Step.FollowWork:
      return <i32> (lane.queue.work.head - <u32> value) >= 0;
    default:
      markReady(changetype<Present>(object), isLost);
  }
  return true;
}

/** Adds an operation for which there is room. An idle lane carries it out at once if it can. */
export function issue(lane: Lane, step: Step, object: usize, value: u64): void {
  if (lane.isIdle) {
    if (attempt(lane, step, object, value)) return;
    lane.queue.device.busyLanes |= lane.bit;
  }
  const operation = lane.at(lane.tail++);
  operation.step = step;
  operation.object = object;
  operation.value = value;
}

function runLane(lane: Lane): void {
  for (; !lane.isIdle; lane.head++) {
    const operation = lane.at(lane.head);
    if (!attempt(lane, operation.step, operation.object, operation.value)) return;
  }
  lane.queue.device.busyLanes &= ~lane.bit;
}

export function wakeDevice(device: Device): void {
  if (device.isWoken) return;
  device.isWoken = true;
  device.nextWoken = firstWoken;
  firstWoken = device;
}

/** Runs all that has become possible. Every command that may have signalled something ends with this. */
export function runWokenDevices(): void {
  if (firstWoken) runLanes();
}

function runLanes(): void {
  while (firstWoken) {
    const device = firstWoken;
    firstWoken = device.nextWoken;
    device.nextWoken = none<Device>();
    device.isWoken = false;
    // A queue's work lane has the lower bit, so its presents see what the work has just done.
    for (let busy = device.busyLanes; busy; busy &= busy - 1) runLane(device.laneAt(ctz(busy)));
  }
}

/** The timer of a `Step.Run` has fired. */
export function finishRun(lane: Lane): void {
  lane.head++;
  wakeDevice(lane.queue.device);
}

export function loseDevice(device: Device): void {
  device.isLost = true;
  for (let i: u32 = 0; i < device.queueCount; i++) stopWorkTimer(device.queueAt(i).work);
  wakeDevice(device);
  runWokenDevices();
}
