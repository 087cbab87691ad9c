/** The frame loop of a simulation, which calls the core's exports with structs that are built once. */
import type { Swapchain } from "../api/device_types.ts";
import { ENDLESS, NS_PER_MS } from "../api/time.ts";
import type { Core } from "../core/core.ts";
import { VK_PIPELINE_STAGE_ALL_COMMANDS_BIT } from "../core/generated/constants.ts";
import { VkPresentIdKHR, VkPresentInfoKHR, VkSubmitInfo } from "../core/generated/structs.ts";
import { WAIT_NUMBERS } from "./timeline.ts";
import type { WaitLog } from "./wait_log.ts";
import { CostSequence, type Workload } from "./workload.ts";

/** When a frame acquires its image: after its CPU work, just before it submits, or before that work. */
export type AcquirePoint = "after-cpu" | "before-cpu";
export const ACQUIRE_POINTS: readonly AcquirePoint[] = ["after-cpu", "before-cpu"];

/** How the loop paces itself. */
export interface LoopSettings {
  readonly workload: Workload;
  readonly framesInFlight: number;
  readonly acquire?: AcquirePoint;
  readonly submitAheadMs?: number;
  readonly limitFps?: number;
  readonly presentWaitFrames?: number;
}

/** What one of the frames in flight uses. */
interface Slot {
  readonly fence: bigint;
  readonly pFence: number;
  readonly semaphore: bigint;
  readonly pSubmit: number;
}

/** Each frame waits for the fence of an earlier one, works on the CPU, acquires, submits and presents. */
export class SimulatedLoop {
  /** Frames presented so far. */
  frameCount = 0;
  /** The time on the clock. */
  nowNs: number;
  private readonly core: Core;
  private readonly slots: readonly Slot[];
  private readonly cpu: CostSequence;
  private readonly gpu: CostSequence;
  private readonly present: CostSequence;
  private readonly pImageIndex: number;
  private readonly pPresentId: number;
  private readonly pPresent: number;
  private limiterOriginNs = 0;
  private limiterFrames = 0;

  constructor(
    private readonly swapchain: Swapchain,
    private readonly settings: LoopSettings,
    private readonly waits: WaitLog,
  ) {
    const { device, context: { core } } = swapchain;
    const arena = core.createArena();
    this.core = core;
    this.nowNs = core.exports.scGetTime();
    this.present = new CostSequence(settings.workload, "presentMs");
    this.cpu = new CostSequence(settings.workload, "cpuMs");
    this.gpu = new CostSequence(settings.workload, "gpuMs");
    this.slots = Array.from({ length: settings.framesInFlight }, () => {
      const [fence, semaphore] = [device.createFence({ signaled: true }).handle, device.createSemaphore().handle];
      const pSubmit = arena.struct(VkSubmitInfo, {
        waitSemaphoreCount: 1,
        pWaitSemaphores: arena.handles([semaphore]),
        pWaitDstStageMask: arena.words([VK_PIPELINE_STAGE_ALL_COMMANDS_BIT]),
      });
      return { fence, pFence: arena.handles([fence]), semaphore, pSubmit };
    });
    this.pImageIndex = arena.bytes(4);
    this.pPresentId = arena.bytes(8);
    this.pPresent = arena.struct(VkPresentInfoKHR, {
      pNext: settings.presentWaitFrames &&
        arena.struct(VkPresentIdKHR, { swapchainCount: 1, pPresentIds: this.pPresentId }),
      swapchainCount: 1,
      pSwapchains: arena.handles([swapchain.handle]),
      pImageIndices: this.pImageIndex,
    });
  }

  /** Runs until `frameCount` is `end`. */
  runTo(end: number): void {
    const { core, core: { exports }, slots, gpu, pImageIndex, pPresent } = this;
    const { handle: swapchain, device: { raw: device, queue: { raw: queue } } } = this.swapchain;
    const { limitFps = 0, presentWaitFrames = 0 } = this.settings;
    const acquiresFirst = this.settings.acquire === "before-cpu";
    const aheadNs = Math.round((this.settings.submitAheadMs ?? 0) * NS_PER_MS);
    for (let frame = this.frameCount; frame < end; frame++) {
      const slot = slots[frame % slots.length];
      let results = exports.vkWaitForFences(device, 1, slot.pFence, 1, ENDLESS);
      results |= exports.vkResetFences(device, 1, slot.pFence);
      this.noteWait(WAIT_NUMBERS.fence);
      if (presentWaitFrames) results |= this.waitForPresent(frame, presentWaitFrames);
      if (limitFps) results |= this.waitForLimiter(limitFps);
      const cpuNs = this.cpu.nextNs();
      const leadNs = Math.max(cpuNs - aheadNs, 0);
      if (!acquiresFirst) results |= this.work(leadNs);
      results |= exports.vkAcquireNextImageKHR(device, swapchain, ENDLESS, slot.semaphore, 0n, pImageIndex);
      this.noteWait(WAIT_NUMBERS.acquire);
      if (acquiresFirst) results |= this.work(leadNs);
      results |= exports.scSetGpuTime(gpu.nextNs());
      results |= exports.vkQueueSubmit(queue, 1, slot.pSubmit, slot.fence);
      if (cpuNs > leadNs) results |= this.work(cpuNs - leadNs);
      const returnNs = this.nowNs + this.present.nextNs();
      results |= exports.vkQueuePresentKHR(queue, pPresent);
      if (returnNs > this.nowNs) results |= exports.scAdvance(Math.max(returnNs - exports.scGetTime(), 0));
      this.noteWait(WAIT_NUMBERS.present);
      // Every error is negative, and nothing here can fail without breaking a rule, which `check` puts in words.
      if (results < 0) core.check("Simulating", results);
    }
    this.frameCount = end;
  }

  private work(cpuNs: number): number {
    this.nowNs += cpuNs;
    return this.core.exports.scAdvance(cpuNs);
  }

  /** Logs the time that the last call took, if any. Reading the clock costs less than being called back. */
  private noteWait(reason: number): void {
    const nowNs = this.core.exports.scGetTime();
    if (nowNs > this.nowNs) this.waits.add(reason, this.nowNs, nowNs);
    this.nowNs = nowNs;
  }

  /** Frame n has the id n + 1, since 0 means none. */
  private waitForPresent(frame: number, framesBack: number): number {
    const { core, swapchain: { device, handle } } = this;
    core.memory.words[this.pPresentId >>> 2] = frame + 1;
    if (frame < framesBack) return 0;
    const result = core.exports.vkWaitForPresentKHR(device.raw, handle, BigInt(frame + 1 - framesBack), ENDLESS);
    this.noteWait(WAIT_NUMBERS.presentWait);
    return result;
  }

  /** Starts are counted from an origin, so that they do not drift. A late frame moves it, so that none catches up. */
  private waitForLimiter(limitFps: number): number {
    const { nowNs } = this;
    const startNs = this.limiterOriginNs + Math.round(this.limiterFrames++ * 1e9 / limitFps);
    if (startNs < nowNs) [this.limiterOriginNs, this.limiterFrames] = [nowNs, 1];
    if (startNs <= nowNs) return 0;
    const result = this.core.exports.scAdvance(startNs - nowNs);
    this.noteWait(WAIT_NUMBERS.limiter);
    return result;
  }
}
