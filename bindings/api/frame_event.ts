/** What became of one present. */
import type { Core } from "../core/core.ts";
import { enumName } from "../core/enums.ts";
import { ScFrameEvent } from "../core/generated/structs.ts";
import type { PresentMode } from "../core/generated/unions.ts";
import type { Extent } from "./geometry.ts";
import { toMs } from "./time.ts";

/** A present that has left the queue. Times are on the instance's clock. */
export interface FrameEvent {
  /** Counts the window's accepted presents from 0. */
  readonly serial: number;
  /** `"dropped"` if a later frame replaced it; `"discarded"` if its swapchain, surface or device went first. */
  readonly outcome: "shown" | "dropped" | "discarded";
  /** Its image's index in the swapchain. */
  readonly imageIndex: number;
  /** The mode that it was presented in. */
  readonly presentMode: PresentMode;
  /** Its size as the viewer sees it. */
  readonly extent: Extent;
  /** When it was presented. */
  readonly presentedMs: number;
  /** When its work was done. */
  readonly readyMs: number;
  /** When it was first seen, or else when it left the queue. */
  readonly endedMs: number;
  /** The row at which it replaced the frame before, if that was in the middle of a refresh. */
  readonly tearLine: number | undefined;
}

export const OUTCOMES = ["shown", "dropped", "discarded"] as const;

export function readFrameEvent(core: Core, address: number): FrameEvent {
  const event = core.memory.read(ScFrameEvent, address);
  return {
    serial: event.serial,
    outcome: OUTCOMES[event.outcome],
    imageIndex: event.imageIndex,
    presentMode: enumName("VkPresentModeKHR", event.presentMode),
    extent: event.extent,
    presentedMs: toMs(event.presentedNs),
    readyMs: toMs(event.readyNs),
    endedMs: toMs(event.endedNs),
    tearLine: event.tearLine < 0 ? undefined : event.tearLine,
  };
}
