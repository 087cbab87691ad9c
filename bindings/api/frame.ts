/** An acquired image that brings its own semaphore: the simple way to run a frame loop. */
import type { FrameLoop } from "./frame_loop.ts";
import type { SwapchainImage } from "./image.ts";
import type { ImagePresentOptions } from "./present_options.ts";
import type { PresentStatus, SuccessStatus } from "./status.ts";
import type { Fence } from "./sync.ts";

/** Options of {@linkcode Frame.present}. */
export interface FramePresentOptions extends ImagePresentOptions {
  /** How long the frame keeps the GPU busy before it can be shown. Default 0. */
  readonly gpuMs?: number;
  /** Signalled when that work is done, for limiting the frames in flight. */
  readonly fence?: Fence;
}

export const NO_SEMAPHORE = -1;
export const NO_OPTIONS: FramePresentOptions = {};

/** An acquired image. Each image has one such object, which is handed out again at each acquire. */
export class Frame {
  /** Tells it from a failed acquire. */
  readonly ok: true = true;
  /** The image. */
  readonly image: SwapchainImage;
  /** Its width in pixels. */
  readonly width: number;
  /** Its height in pixels. */
  readonly height: number;
  /** @internal */
  acquireStatus: SuccessStatus = "success";
  /** @internal The position in the ring of the semaphore that its acquire signals, until that is waited on. */
  semaphore: number = NO_SEMAPHORE;
  readonly #loop: FrameLoop;

  /** @internal */
  constructor(loop: FrameLoop, image: SwapchainImage, width: number, height: number) {
    this.#loop = loop;
    this.image = image;
    this.width = width;
    this.height = height;
  }

  /** How its acquire ended. A suboptimal frame must still be presented or released. */
  get status(): SuccessStatus {
    return this.acquireStatus;
  }

  /** The image's bytes, to draw into. See {@linkcode SwapchainImage.pixels}. */
  get pixels(): Uint8Array {
    return this.image.pixels;
  }

  /**
   * Submits the frame's GPU work, and queues the image for the screen. Whatever the status, the image is given back.
   * @throws {ValidationError} If the frame is not acquired, for instance because it was presented already.
   */
  present(options: FramePresentOptions = NO_OPTIONS): PresentStatus {
    return this.#loop.present(this, options);
  }

  /** Gives the image back without showing it. */
  release(): void {
    this.#loop.release(this);
  }
}
