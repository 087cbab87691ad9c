/** Puts the first window of an engine, however it was built, on a canvas and in real time. */
import type { Core } from "../../core/core.ts";
import type { EngineHost } from "../host.ts";
import type { EngineOptions } from "../options.ts";
import { BitmapPainter } from "../../canvas/bitmap_painter.ts";
import type { BuiltIn } from "../../canvas/built_in.ts";
import { isElement } from "../../canvas/canvas_size.ts";
import { CanvasScreen } from "../../canvas/canvas_screen.ts";
import type { ScreenImage } from "../../canvas/painter.ts";
import type { PixelPlace } from "../../canvas/pixel_memory.ts";
import { RealTimeClock } from "../../canvas/real_time_clock.ts";
import { forwardInput } from "./canvas_input.ts";

/** A canvas that waits for its engine. */
export interface EngineScreen {
  /** What the engine is to be linked with. */
  readonly options: EngineOptions;
  readonly clock: RealTimeClock;
  /** Aborts at `destroy`. */
  readonly signal: AbortSignal;
  /** The engine, once it is linked. */
  host(): EngineHost;
  destroy(): void;
}

/** An engine calls the core directly, so this clock moves the core only between the engine's calls. */
class EngineClock extends RealTimeClock {
  override attach(core: Core): void {
    this.follow(core);
    core.intercept((name, call) => name === "scGetTime" ? () => Math.max(call() as number, this.nowNs) : call);
  }
}

/** Images stay in the engine's memory, and are converted into one block of its heap. */
function pixelLocator(core: () => Core): (image: ScreenImage) => PixelPlace | undefined {
  let target = 0;
  let targetBytes = 0;
  return ({ pPixels, imageExtent }) => {
    if (!pPixels) return undefined;
    const { backend, exports } = core();
    const bytes = imageExtent.width * imageExtent.height * 4;
    if (bytes > targetBytes) {
      if (target) backend.free(target, targetBytes);
      target = backend.allocate(bytes);
      targetBytes = target ? bytes : 0;
      if (!target) throw new RangeError(`The program's heap has no room for the ${bytes} bytes that the canvas needs.`);
    }
    return { commands: exports, buffer: backend.memory.buffer, source: pPixels, target };
  };
}

/**
 * Resolves once the canvas's size and refresh rate are known. With `carriesOn`, a mistake that a driver would survive is
 * carried out: a program whose submission is refused waits for its fence for ever, in front of a blank canvas.
 */
export async function prepareCanvas(
  canvas: BuiltIn<"HTMLCanvasElement"> | BuiltIn<"OffscreenCanvas">,
  carriesOn: boolean,
): Promise<EngineScreen> {
  const clock = new EngineClock();
  const stopping = new AbortController();
  let host: EngineHost;
  const painter = new BitmapPainter(canvas, "srgb-nonlinear", pixelLocator(() => host.core));
  const screen = new CanvasScreen(canvas, painter, clock);
  const destroy = (): void => {
    stopping.abort();
    screen.stop();
    clock.detach();
  };
  await screen.measured;
  const options: EngineOptions = {
    ...screen.windowOptions,
    // Transfers are done when the core has run them, and no other GPU work exists.
    gpuMs: 0,
    windowHooks: { hostSignalsVblank: true, afterDestroy: destroy },
    onLink(linked): void {
      host = linked as EngineHost;
      host.core.configure({ carriesOn });
      linked.clock.drive(clock);
      screen.attach(linked.windows[0]);
      screen.takeCanvas();
      if (isElement(canvas)) {
        forwardInput(canvas as HTMLCanvasElement, linked.windows[0], stopping.signal);
      }
    },
  };
  return { options, clock, signal: stopping.signal, host: () => host, destroy };
}
