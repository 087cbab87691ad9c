/** Follows the results that a program has to do something about. */
import { vulkanName } from "../../core/enums.ts";
import { VK_ERROR_DEVICE_LOST, VK_SUBOPTIMAL_KHR, VK_TIMEOUT } from "../../core/generated/constants.ts";
import { type Step, traitsOf } from "../../scenarios/step.ts";
import { type CallLog, describeTime } from "../call_log.ts";
import type { Command } from "../commands.ts";

/** An error, a suboptimal swapchain or a timeout. */
export interface Setback {
  readonly command: string;
  readonly result: number;
  readonly timeNs: number;
  /** How many frames had been presented. */
  readonly frame: number;
  /** The scenario lost the device or failed an allocation, which a program may take as the end. */
  readonly isFatal: boolean;
  /** Whether the program has looked at its window or surface since. */
  isAnswered: boolean;
}

/** A wait that timed out within this time had no timeout to speak of. */
const MAX_POLL_NS = 100_000;

/** Such as "vkQueuePresentKHR returned VK_SUBOPTIMAL_KHR". */
export const nameSetback = ({ command, result }: Setback): string =>
  `${command} returned ${vulkanName("VkResult", result)}`;

/** The same, with its time. */
export const describeSetback = (setback: Setback): string =>
  `${nameSetback(setback)} at ${describeTime(setback.timeNs)}`;

/** Whether the program has reset a fence since its last submission or acquire, not counting the latest call. */
function isFenceReset(log: CallLog): boolean {
  return log.findLatest(/^vk(ResetFences|QueueSubmit|AcquireNextImage|QueuePresent)/, 2) === "vkResetFences";
}

/** Whether `result` only answers a question: of a poll, of a format's support, or of room in a descriptor pool. */
export function isMereAnswer({ role }: Command, result: number, durationNs: number): boolean {
  if (result === VK_TIMEOUT) return role !== "acquire" && durationNs <= MAX_POLL_NS;
  return result < 0 && role === "other" && /FORMAT_NOT_SUPPORTED|_POOL/.test(vulkanName("VkResult", result));
}

export class Setbacks {
  /** The first call that asked for a layer, extension or feature which the core lacks. */
  unmetRequest: string | undefined;
  /** Whether an allocation was made to fail, and no call has failed for it. */
  isAllocationFaultUnmet: boolean = false;
  /** How many times a wait or an acquire has come back with nothing. */
  timeoutCount: number = 0;
  /** The latest of all since the scenario's last event. */
  sinceEvent: Setback | undefined;
  /** Whether an acquire has given no frame although a fence had already been reset for that frame. */
  hasOrphanedFence: boolean = false;
  readonly #log: CallLog;
  #latest: Setback | undefined;
  /** The results that the scenario has brought about, and that a program may take as the end. */
  readonly #fatalResults = new Set<number>();

  constructor(log: CallLog) {
    this.#log = log;
  }

  /** The latest one that the program has not got over. A fatal one hides those that follow it. */
  get open(): Setback | undefined {
    const latest = this.#latest;
    // A suboptimal acquire is still followed by its present.
    return latest && (latest.result < 0 || this.#log.frameCount - latest.frame <= 1) ? latest : undefined;
  }

  noteStep(step: Step): void {
    const { fatalResults, failsAllocation } = traitsOf(step);
    for (const result of fatalResults) this.#fatalResults.add(result);
    this.isAllocationFaultUnmet ||= failsAllocation;
    this.sinceEvent = undefined;
  }

  /** Notes a call that has returned. Returns whether that was the first news of a fatal fault. */
  noteCall({ name, role, looksAtWindow }: Command, result: number, timeNs: number): boolean {
    if (looksAtWindow && this.#latest) this.#latest.isAnswered = true;
    const isTimeout = result === VK_TIMEOUT || (role === "acquire" && result > 0 && result !== VK_SUBOPTIMAL_KHR);
    if (result >= 0 && result !== VK_SUBOPTIMAL_KHR && !isTimeout) return false;
    if (isTimeout) this.timeoutCount++;
    if (role === "acquire" && result !== VK_SUBOPTIMAL_KHR) this.hasOrphanedFence ||= isFenceReset(this.#log);
    if (this.#latest?.isFatal) return false;
    const isFatal = this.#fatalResults.has(result);
    const setback = { command: name, result, timeNs, frame: this.#log.frameCount, isFatal, isAnswered: false };
    this.#latest = this.sinceEvent = setback;
    const isUnmet = !isFatal && result < 0 && vulkanName("VkResult", result).endsWith("_NOT_PRESENT");
    if (isUnmet && name.startsWith("vk")) this.unmetRequest ??= nameSetback(setback);
    if (isFatal) this.isAllocationFaultUnmet &&= result === VK_ERROR_DEVICE_LOST;
    return isFatal;
  }

  /** A right frame has reached the screen. */
  noteRecovery(): void {
    const latest = this.#latest;
    if (latest && (latest.isFatal || this.#log.frameCount > latest.frame)) this.#latest = undefined;
  }
}
