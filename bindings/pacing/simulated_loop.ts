/** The frame loop of a simulation, which runs inside the core on structs that are built once. */
import type { Swapchain } from "../api/device_types.ts";
import { NS_PER_MS } from "../api/time.ts";
import type { Core } from "../core/core.ts";
import { VK_PIPELINE_STAGE_ALL_COMMANDS_BIT } from "../core/generated/constants.ts";
import { ScFrameLoop, VkPresentIdKHR, VkPresentInfoKHR, VkSubmitInfo } from "../core/generated/structs.ts";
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

/** As many as an `ScFrameLoop` has room for. */
const FRAMES_PER_CALL = 128;

const offsetOf = (name: keyof typeof ScFrameLoop.fields): number => ScFrameLoop.fields[name][0];

/** Each frame waits for the fence of an earlier one, works on the CPU, acquires, submits and presents. */
export class SimulatedLoop {
  /** Frames presented so far. */
  frameCount = 0;
  private readonly core: Core;
  private readonly pLoop: number;
  private readonly cpu: CostSequence;
  private readonly gpu: CostSequence;
  private readonly present: CostSequence;

  constructor(swapchain: Swapchain, settings: LoopSettings, private readonly waits: Pick<WaitLog, "add">) {
    const { device, context: { core } } = swapchain;
    const { workload, framesInFlight, limitFps, presentWaitFrames, submitAheadMs = 0 } = settings;
    const arena = core.createArena();
    this.core = core;
    this.cpu = new CostSequence(workload, "cpuMs");
    this.gpu = new CostSequence(workload, "gpuMs");
    this.present = new CostSequence(workload, "presentMs");
    const pLoop = this.pLoop = arena.struct(ScFrameLoop, {
      swapchain: swapchain.handle,
      device: device.raw,
      queue: device.queue.raw,
      ...{ framesInFlight, limitFps, presentWaitFrames },
      submitAheadNs: Math.round(submitAheadMs * NS_PER_MS),
      acquiresFirst: settings.acquire === "before-cpu",
    });
    for (let slot = 0; slot < framesInFlight; slot++) {
      const [pFence, pSemaphore] = [offsetOf("fences"), offsetOf("semaphores")].map((offset) =>
        pLoop + offset + 8 * slot
      );
      const [fence, semaphore] = [device.createFence({ signaled: true }).handle, device.createSemaphore().handle];
      const pSubmit = arena.struct(VkSubmitInfo, {
        waitSemaphoreCount: 1,
        pWaitSemaphores: pSemaphore,
        pWaitDstStageMask: arena.words([VK_PIPELINE_STAGE_ALL_COMMANDS_BIT]),
      });
      const view = new DataView(core.memory.words.buffer);
      view.setBigUint64(pFence, fence, true);
      view.setBigUint64(pSemaphore, semaphore, true);
      view.setUint32(pLoop + offsetOf("submitInfos") + 4 * slot, pSubmit, true);
    }
    const pPresent = arena.struct(VkPresentInfoKHR, {
      pNext: presentWaitFrames &&
        arena.struct(VkPresentIdKHR, { swapchainCount: 1, pPresentIds: pLoop + offsetOf("presentId") }),
      swapchainCount: 1,
      pSwapchains: pLoop + offsetOf("swapchain"),
      pImageIndices: pLoop + offsetOf("imageIndex"),
    });
    core.memory.words[(pLoop + offsetOf("presentInfo")) >>> 2] = pPresent;
  }

  /** The time on the clock. */
  get nowNs(): number {
    return this.core.exports.scGetTime();
  }

  /** Runs until `frameCount` is `end`. */
  runTo(end: number): void {
    const { core, pLoop } = this;
    const costs = (pLoop + offsetOf("costsNs")) >>> 3;
    while (this.frameCount < end) {
      const { doubles, words } = core.memory;
      const count = Math.min(end - this.frameCount, FRAMES_PER_CALL);
      this.cpu.fill(doubles, costs, count, 3);
      this.gpu.fill(doubles, costs + 1, count, 3);
      this.present.fill(doubles, costs + 2, count, 3);
      words[(pLoop + offsetOf("frameCount")) >>> 2] = count;
      // Nothing here can fail without breaking a rule, which `check` puts in words.
      core.check("Simulating", core.exports.scRunFrames(pLoop));
      this.collectWaits();
      this.frameCount += count;
    }
  }

  /** Moves the waits that the core has logged to the log of the run. The core may be in the middle of a call. */
  collectWaits(): void {
    const { doubles, words } = this.core.memory;
    const count = (this.pLoop + offsetOf("waitCount")) >>> 2;
    const first = (this.pLoop + offsetOf("waits")) >>> 3;
    for (let at = first, end = first + 3 * words[count]; at < end; at += 3) {
      this.waits.add(doubles[at], doubles[at + 1], doubles[at + 2]);
    }
    words[count] = 0;
  }
}
