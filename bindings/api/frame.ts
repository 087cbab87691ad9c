/** An acquired image that brings its own semaphore: the simple way to run a frame loop. */
import type * as api from "./device_types.ts";
import type { FramePresentOptions } from "./device_types.ts";
import type { SwapchainImage } from "./image.ts";
import type { PresentStatus, SuccessStatus } from "./status.ts";

export const NO_SEMAPHORE = -1;
export const NO_OPTIONS: FramePresentOptions = {};

/** Where a frame goes back to. */
interface FrameSource {
  present(frame: Frame, options: FramePresentOptions): PresentStatus;
  release(frame: Frame): void;
}

export class Frame implements api.Frame {
  readonly ok: true = true;
  readonly image: SwapchainImage;
  readonly width: number;
  readonly height: number;
  /** What `present` last returned. */
  presentStatus: PresentStatus | undefined;
  acquireStatus: SuccessStatus = "success";
  /** The position in the ring of the semaphore that its acquire signals, until it is presented. */
  semaphore: number = NO_SEMAPHORE;
  /** Whether a wait on that semaphore has yet to be submitted. */
  needsWait: boolean = false;
  readonly #loop: FrameSource;

  constructor(loop: FrameSource, image: SwapchainImage, width: number, height: number) {
    this.#loop = loop;
    this.image = image;
    this.width = width;
    this.height = height;
  }

  get status(): SuccessStatus {
    return this.acquireStatus;
  }

  get pixels(): Uint8Array {
    return this.image.pixels;
  }

  forgetSemaphore(): void {
    this.semaphore = NO_SEMAPHORE;
    this.needsWait = false;
  }

  present(options: FramePresentOptions = NO_OPTIONS): PresentStatus {
    return this.presentStatus = this.#loop.present(this, options);
  }

  release(): void {
    this.#loop.release(this);
  }
}
