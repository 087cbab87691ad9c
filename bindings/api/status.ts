/** The results of acquiring and presenting that are values, not errors. */
import type { Core } from "../core/core.ts";
import { VulkanError } from "../core/errors.ts";
import {
  VK_ERROR_DEVICE_LOST,
  VK_ERROR_FULL_SCREEN_EXCLUSIVE_MODE_LOST_EXT,
  VK_ERROR_OUT_OF_DATE_KHR,
  VK_ERROR_PRESENT_TIMING_QUEUE_FULL_EXT,
  VK_ERROR_SURFACE_LOST_KHR,
  VK_NOT_READY,
  VK_SUBOPTIMAL_KHR,
  VK_SUCCESS,
  VK_TIMEOUT,
} from "../core/generated/constants.ts";

/** The call worked. After `"suboptimal"` the swapchain still works, but no longer suits its window. */
export type SuccessStatus = "success" | "suboptimal";

/** The swapchain can present no more: recreate it, with a new surface or device if that was lost. */
export type LossStatus = "out-of-date" | "surface-lost" | "device-lost";

/** How a present ended. */
export type PresentStatus = SuccessStatus | LossStatus | "full-screen-exclusive-lost" | "timing-queue-full";

/** An acquire that gave no image. `"not-ready"` is what a timeout of 0 gives. */
export interface AcquireFailure {
  /** Tells it from a success. */
  readonly ok: false;
  /** Why there is no image. A scenario can also force `"full-screen-exclusive-lost"`, which this type leaves out. */
  readonly status: "not-ready" | "timeout" | LossStatus;
}

type Status = PresentStatus | AcquireFailure["status"];

const STATUSES = new Map<number, Status>([
  [VK_SUCCESS, "success"],
  [VK_SUBOPTIMAL_KHR, "suboptimal"],
  [VK_NOT_READY, "not-ready"],
  [VK_TIMEOUT, "timeout"],
  [VK_ERROR_OUT_OF_DATE_KHR, "out-of-date"],
  [VK_ERROR_SURFACE_LOST_KHR, "surface-lost"],
  [VK_ERROR_DEVICE_LOST, "device-lost"],
  [VK_ERROR_FULL_SCREEN_EXCLUSIVE_MODE_LOST_EXT, "full-screen-exclusive-lost"],
  [VK_ERROR_PRESENT_TIMING_QUEUE_FULL_EXT, "timing-queue-full"],
]);

const FAILURES = new Map([...STATUSES.values()].map((status) => [status, Object.freeze({ ok: false, status })]));

/** Ends a call, and names its result. One that has no name, such as a lack of memory, is thrown. */
export function toStatus<T extends Status>(core: Core, action: string, result: number): T {
  core.finish();
  const status = STATUSES.get(result);
  if (!status) throw new VulkanError(action, result);
  return status as T;
}

/** Failures are shared constants, so that a polling loop makes no garbage. */
export function toFailure(status: AcquireFailure["status"]): AcquireFailure {
  return FAILURES.get(status) as AcquireFailure;
}

export function isAcquired(result: number): boolean {
  return result === VK_SUCCESS || result === VK_SUBOPTIMAL_KHR;
}
