/** A swapchain's pacing extensions: present wait, and the timings of past presents. */
import {
  VkPastPresentationTimingEXT,
  VkPastPresentationTimingGOOGLE,
  VkPastPresentationTimingInfoEXT,
  VkPastPresentationTimingPropertiesEXT,
  VkPresentStageTimeEXT,
  VkPresentWait2InfoKHR,
  VkSwapchainTimeDomainPropertiesEXT,
  VkSwapchainTimingPropertiesEXT,
} from "../core/generated/structs.ts";
import { VK_SURFACE_COUNTER_VBLANK_BIT_EXT } from "../core/generated/constants.ts";
import { integer } from "../core/options.ts";
import { readWaitOptions, type WaitOptions } from "./clock.ts";
import { type LossStatus, toStatus } from "./status.ts";
import type { Resource } from "./resource.ts";
import { toMs, toTimeoutNs } from "./time.ts";

/** How a wait for a present ended. */
export type PresentWaitStatus = "success" | "timeout" | LossStatus;

/** How the display refreshes at the moment. */
export interface RefreshProperties {
  /** The time between vblanks; with variable refresh, the shortest. */
  readonly refreshDurationMs: number;
  /** Whether the display has variable refresh. */
  readonly isVariable: boolean;
}

/** A present that had a `desiredPresentTimeMs` and was shown: Vulkan's `VkPastPresentationTimingGOOGLE`. */
export interface PastDisplayTiming {
  /** The low 32 bits of its `presentId`. */
  readonly presentId: number;
  /** The time that it asked for. */
  readonly desiredPresentTimeMs: number;
  /** When it was seen. */
  readonly actualPresentTimeMs: number;
  /** When it could have been seen, had it asked for no time. */
  readonly earliestPresentTimeMs: number;
  /** How much later its work could have ended and still made that earliest time. */
  readonly presentMarginMs: number;
}

/** A present that had a `timing`: Vulkan's `VkPastPresentationTimingEXT`. */
export interface PastPresentTiming {
  /** Its `presentId`, or 0. */
  readonly presentId: number;
  /** The time that it asked for. */
  readonly targetMs: number;
  /** When its work was done. */
  readonly readyMs: number;
  /** When it left the queue. */
  readonly dequeuedMs: number;
  /** When it was seen; nothing if it was dropped. */
  readonly visibleMs: number | undefined;
}

/** @ignore @internal What the pacing extensions need of their swapchain. */
export interface TimedSwapchain extends Resource {
  readonly device: { readonly raw: number };
  readonly options: { readonly presentWait2?: boolean };
}

const ACTION = "Reading present timings";
const STAGE_COUNT = 3;
const readPresentId = integer(0, Number.MAX_SAFE_INTEGER);

/** The pacing extensions of one swapchain. */
export class SwapchainTiming {
  readonly #swapchain: TimedSwapchain;

  /** @ignore @internal */
  constructor(swapchain: TimedSwapchain) {
    this.#swapchain = swapchain;
  }

  /** Waits until the present with `presentId`, or a later one, has gone on screen or been dropped. */
  async waitForPresent(presentId: number, options: WaitOptions = {}): Promise<PresentWaitStatus> {
    return await this.#swapchain.context.clock.wait(
      "vkWaitForPresentKHR",
      options,
      (timeoutMs) => this.#wait(presentId, timeoutMs),
    );
  }

  /** Like `waitForPresent`, for the virtual clock. On a real clock it only looks. */
  waitForPresentSync(presentId: number, options: Pick<WaitOptions, "timeoutMs"> = {}): PresentWaitStatus {
    return this.#wait(presentId, readWaitOptions(options, "options").timeoutMs ?? Infinity);
  }

  #wait(id: number, timeoutMs: number): PresentWaitStatus {
    const { context: { core }, device, handle, options } = this.#swapchain;
    const presentId = BigInt(readPresentId(id, "presentId"));
    const timeout = toTimeoutNs(timeoutMs);
    const result = options.presentWait2
      ? core.withArena((arena) =>
        core.exports.vkWaitForPresent2KHR(
          device.raw,
          handle,
          arena.struct(VkPresentWait2InfoKHR, { presentId, timeout }),
        )
      )
      : core.exports.vkWaitForPresentKHR(device.raw, handle, presentId, timeout);
    return toStatus(core, "Waiting for a present", result);
  }

  /** How the display refreshes at the moment. */
  getRefreshProperties(): RefreshProperties {
    const { context: { core }, device, handle } = this.#swapchain;
    const { refreshDuration, refreshInterval } = core.query(
      ACTION,
      VkSwapchainTimingPropertiesEXT,
      (out) => core.exports.vkGetSwapchainTimingPropertiesEXT(device.raw, handle, out, 0),
    );
    return { refreshDurationMs: toMs(refreshDuration), isVariable: refreshInterval !== refreshDuration };
  }

  /** The display's vblank count. The swapchain needs `vblankCounter`, and a present that has left the queue. */
  getVblankCount(): number {
    const { context: { core }, device, handle } = this.#swapchain;
    return Number(
      core.create(
        "Reading the vblank counter",
        (out) => core.exports.vkGetSwapchainCounterEXT(device.raw, handle, VK_SURFACE_COUNTER_VBLANK_BIT_EXT, out),
      ),
    );
  }

  /** Takes the new results of `VK_GOOGLE_display_timing`. Only the last 32 are kept. */
  getPastDisplayTimings(): PastDisplayTiming[] {
    const { context: { core }, device, handle } = this.#swapchain;
    const call = (pCount: number, pItems: number): number =>
      core.exports.vkGetPastPresentationTimingGOOGLE(device.raw, handle, pCount, pItems);
    return core.list(ACTION, VkPastPresentationTimingGOOGLE, call).map((past) => ({
      presentId: past.presentID,
      desiredPresentTimeMs: toMs(past.desiredPresentTime),
      actualPresentTimeMs: toMs(past.actualPresentTime),
      earliestPresentTimeMs: toMs(past.earliestPresentTime),
      presentMarginMs: toMs(past.presentMargin),
    }));
  }

  /** Takes the new results of `VK_EXT_present_timing`, which makes room for more. */
  getPastPresentTimings(): PastPresentTiming[] {
    const { context: { core }, device, handle } = this.#swapchain;
    return core.withArena((arena) => {
      const info = arena.struct(VkPastPresentationTimingInfoEXT, { swapchain: handle });
      const call = (out: number): number => core.exports.vkGetPastPresentationTimingEXT(device.raw, info, out);
      const { presentationTimingCount } = core.query(ACTION, VkPastPresentationTimingPropertiesEXT, call);
      const stages = Array.from(
        { length: presentationTimingCount },
        () => arena.bytes(STAGE_COUNT * VkPresentStageTimeEXT.size),
      );
      const items = arena.structs(
        VkPastPresentationTimingEXT,
        stages.map((pPresentStages) => ({ presentStageCount: STAGE_COUNT, pPresentStages })),
      );
      core.check(
        ACTION,
        call(
          arena.struct(VkPastPresentationTimingPropertiesEXT, { presentationTimingCount, pPresentationTimings: items }),
        ),
      );
      return stages.map((array, index) => {
        const { presentId, targetTime } = core.memory.read(
          VkPastPresentationTimingEXT,
          items + index * VkPastPresentationTimingEXT.size,
        );
        const stageMs = (stage: number): number =>
          toMs(core.memory.read(VkPresentStageTimeEXT, array + stage * VkPresentStageTimeEXT.size).time);
        return {
          presentId: Number(presentId),
          targetMs: toMs(targetTime),
          readyMs: stageMs(0),
          dequeuedMs: stageMs(1),
          visibleMs: stageMs(2) || undefined,
        };
      });
    });
  }

  /** @ignore @internal The id of the swapchain's first time domain. All of them read the instance's clock. */
  get timeDomainId(): bigint {
    const { context: { core }, device, handle } = this.#swapchain;
    return core.create(ACTION, (pTimeDomainIds, arena) => {
      const out = arena.struct(VkSwapchainTimeDomainPropertiesEXT, {
        timeDomainCount: 1,
        pTimeDomains: arena.bytes(4),
        pTimeDomainIds,
      });
      return core.exports.vkGetSwapchainTimeDomainPropertiesEXT(device.raw, handle, out, 0);
    });
  }
}
