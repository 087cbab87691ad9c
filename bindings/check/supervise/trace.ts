/** Records what happens in a run, for a sweep to choose its moments from and for a report to draw. */
import { toMs } from "../../api/time.ts";
import type { SimulatedWindow } from "../../api/window.ts";
import type { Moment } from "../observation.ts";
import { type Command, isSwapchainCommand } from "../commands.ts";

const MAX_MOMENTS = 100_000;

/** Commands that make, fill and destroy a program's own objects. The window plays no part in those. */
const OWN_BUSINESS =
  /^vk(Create|Destroy|Allocate|Free|Bind|Reset|Begin|End|Update|Map|Unmap|Set\w*Name|Get\w*(Requirements|Properties)|WaitForFences|\w+WaitIdle)(?!\w*Surface)/;

export class Trace {
  readonly moments: Moment[] = [];
  #room = MAX_MOMENTS;
  /** When the latest swapchain call began, if nothing has happened since that the window could bear on. */
  #quietSinceNs: number | undefined;
  #hasReport = false;

  /** `seesAllLooks` says that the program cannot learn of its window but by a call that is noted. */
  constructor(window: SimulatedWindow, private readonly seesAllLooks: boolean) {
    window.onFrame(({ outcome, extent, endedMs }) => {
      const name = `${extent.width}x${extent.height}`;
      if (outcome === "shown") this.#add({ type: "frame", name, startMs: endedMs, endMs: endedMs, result: 0 });
    });
  }

  #add(moment: Moment): void {
    this.#quietSinceNs = undefined;
    if (this.#room-- > 0) this.moments.push(moment);
  }

  /** Nothing more is recorded. */
  end(): void {
    this.#room = 0;
  }

  /** Notes that the core reports a mistake, or gives advice, in the call under way. */
  noteReport(): void {
    this.#hasReport = true;
  }

  noteEvent(name: string, timeNs: number): void {
    this.#add({ type: "event", name, startMs: toMs(timeNs), endMs: toMs(timeNs), result: 0 });
  }

  noteMistake(name: string, timeNs: number): void {
    this.#add({ type: "mistake", name, startMs: toMs(timeNs), endMs: toMs(timeNs), result: 0 });
  }

  /** Keeps a call if it is about the swapchain, took time or had something to say. */
  noteCall({ name }: Command, result: number, startNs: number, endNs: number): void {
    const isSwept = isSwapchainCommand(name);
    const followsAtOnce = this.#quietSinceNs === startNs && this.seesAllLooks;
    if (result || endNs !== startNs || isSwept) {
      this.#add({ type: "call", name, startMs: toMs(startNs), endMs: toMs(endNs), result, followsAtOnce });
    }
    if (this.#hasReport || !(isSwept || OWN_BUSINESS.test(name))) this.#quietSinceNs = undefined;
    else if (isSwept) this.#quietSinceNs = startNs;
    this.#hasReport = false;
  }
}
