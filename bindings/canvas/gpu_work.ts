/** Feeds a WebGPU device's completions and its loss to the core. */
import type { Device, Swapchain } from "../api/device_types.ts";
import type { RealTimeClock } from "./real_time_clock.ts";

/** Makes each frame of one window last until the GPU has done what was submitted before. */
export class GpuWork {
  readonly #gpuDevice: GPUDevice;
  readonly #clock: RealTimeClock;
  readonly #devices: () => readonly Device[];
  readonly #pending = new Set<{ readonly device: Device }>();
  #isLost = false;

  /** `swapchains` lists those whose images are on `gpuDevice`. */
  constructor(gpuDevice: GPUDevice, clock: RealTimeClock, swapchains: () => readonly Swapchain[]) {
    this.#gpuDevice = gpuDevice;
    this.#clock = clock;
    this.#devices = () => swapchains().map(({ device }) => device);
    gpuDevice.lost.then(() => {
      this.#isLost = true;
      for (const device of this.#devices()) clock.run(() => device.lose());
    });
  }

  takeWork(queue: number): boolean {
    const device = this.#devices().find((one) => one.queue.raw === queue)!;
    if (this.#isLost) {
      device.lose();
      return false;
    }
    const work = { device };
    this.#pending.add(work);
    // A rejection means that the device is lost, which `lost` reports.
    this.#gpuDevice.queue.onSubmittedWorkDone().then(() => this.#clock.run(() => this.#complete(work)), () => {});
    return true;
  }

  /** The GPU runs its queue in order, so an image that is shown early is still copied after it is drawn. */
  finishWork(): void {
    for (const work of this.#pending) this.#complete(work);
  }

  #complete(work: { readonly device: Device }): void {
    const { device } = work;
    if (this.#pending.delete(work) && !device.isDestroyed) device.context.core.exports.scCompleteWork(device.queue.raw);
  }
}
