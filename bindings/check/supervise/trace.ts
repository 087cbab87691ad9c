/** Records what happens in a run, for a sweep to choose its moments from and for a report to draw. */
import { toMs } from "../../api/time.ts";
import type { SimulatedWindow } from "../../api/window.ts";
import type { Moment } from "../observation.ts";
import { type Command, isSwapchainCommand } from "../commands.ts";

const MAX_MOMENTS = 100_000;

export class Trace {
  readonly moments: Moment[] = [];

  constructor(window: SimulatedWindow) {
    window.onFrame(({ outcome, extent, endedMs }) => {
      const name = `${extent.width}x${extent.height}`;
      if (outcome === "shown") this.#add({ type: "frame", name, startMs: endedMs, endMs: endedMs, result: 0 });
    });
  }

  #add(moment: Moment): void {
    if (this.moments.length < MAX_MOMENTS) this.moments.push(moment);
  }

  noteEvent(name: string, timeNs: number): void {
    this.#add({ type: "event", name, startMs: toMs(timeNs), endMs: toMs(timeNs), result: 0 });
  }

  noteMistake(name: string, timeNs: number): void {
    this.#add({ type: "mistake", name, startMs: toMs(timeNs), endMs: toMs(timeNs), result: 0 });
  }

  /** Keeps a call if it is about the swapchain, took time or had something to say. */
  noteCall({ name }: Command, result: number, startNs: number, endNs: number): void {
    if (!result && endNs === startNs && !isSwapchainCommand(name)) return;
    this.#add({ type: "call", name, startMs: toMs(startNs), endMs: toMs(endNs), result });
  }
}
