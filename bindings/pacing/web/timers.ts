/** A page's timers and requests for animation frames, under the rules of the HTML standard. */
import { NS_PER_MS } from "../../api/time.ts";
import { callable } from "../../core/options.ts";

/** A callback that is ready to be run. */
export type Task = () => unknown;

export type FrameCallback = (timeMs: number) => unknown;

interface Timer {
  readonly id: number;
  readonly callback: unknown;
  readonly run: Task;
  /** Set for `setInterval`. */
  readonly intervalMs: number | undefined;
  readonly nesting: number;
  readonly dueNs: number;
  /** How much later than that it comes. Kept apart, since jitter must not change the order of timers. */
  readonly lateNs: number;
}

const FREE_NESTING = 5;
const NESTED_DELAY_MS = 4;

/** Ids stay clear of the runtime's own, and of earlier runs', which a library may still hold and cancel. */
export const FIRST_ID = 2 ** 30;
let nextId = FIRST_ID;

export class Timers {
  /** In the order in which they are due. */
  private readonly timers: Timer[] = [];
  readonly frameRequests: Map<number, FrameCallback> = new Map();
  /** Of the timer whose callback is running. */
  nesting = 0;
  /** Whether the loop has ever asked for an animation frame. */
  usesFrames = false;

  constructor(private readonly nowNs: () => number, private readonly nextLateNs: () => number) {}

  /** When the next timer comes, if the page can be seen. */
  get nextNs(): number {
    return this.timers.length ? this.timers[0].dueNs + this.timers[0].lateNs : Infinity;
  }

  get isEmpty(): boolean {
    return !this.timers.length && !this.frameRequests.size;
  }

  /** Whether something awaits the clock, as in `await new Promise(requestAnimationFrame)`. */
  get isAwaited(): boolean {
    return [...this.frameRequests.values(), ...this.timers.map(({ callback }) => callback)].some(isResolver);
  }

  requestFrame(callback: FrameCallback): number {
    this.frameRequests.set(nextId, callable<typeof callback>()(callback, "requestAnimationFrame's callback"));
    this.usesFrames = true;
    return nextId++;
  }

  cancelFrame(id: number): void {
    this.frameRequests.delete(id);
  }

  /** The callbacks of one animation frame. One of them may cancel a later one, and new ones wait for the next. */
  *takeFrame(timeMs: number): Generator<Task> {
    for (const [id, callback] of [...this.frameRequests]) {
      if (this.frameRequests.delete(id)) yield () => callback(timeMs);
    }
  }

  set(callback: unknown, delayMs: unknown, args: readonly unknown[], repeats: boolean): number {
    const call = callable<(...args: unknown[]) => unknown>()(callback, "A timer's callback");
    const wholeMs = Math.max(Number(delayMs) | 0, 0);
    const dueNs = this.nowNs() + clamp(wholeMs, this.nesting);
    const intervalMs = repeats ? wholeMs : undefined;
    this.insert({ id: nextId, callback, run: () => call(...args), intervalMs, nesting: this.nesting + 1, dueNs });
    return nextId++;
  }

  clear(id: unknown): void {
    const at = this.timers.findIndex((timer) => timer.id === id);
    if (at >= 0) this.timers.splice(at, 1);
  }

  /** The next timer's callback. An interval keeps its beat, and leaves out the calls that it is too late for. */
  takeTimer(): Task {
    const timer = this.timers.shift()!;
    this.nesting = timer.nesting;
    if (timer.intervalMs !== undefined) {
      const intervalNs = clamp(timer.intervalMs, timer.nesting);
      const beats = intervalNs && Math.floor((this.nowNs() - timer.dueNs) / intervalNs) + 1;
      this.insert({ ...timer, nesting: timer.nesting + 1, dueNs: timer.dueNs + beats * intervalNs });
    }
    return timer.run;
  }

  private insert(timer: Omit<Timer, "lateNs">): void {
    const at = this.timers.findLastIndex(({ dueNs }) => dueNs <= timer.dueNs) + 1;
    this.timers.splice(at, 0, { ...timer, lateNs: this.nextLateNs() });
  }
}

/** The functions that settle a promise are built in, and have no name. */
function isResolver(callback: unknown): boolean {
  return !(callback as Task).name && Function.prototype.toString.call(callback).includes("[native code]");
}

function clamp(delayMs: number, nesting: number): number {
  return (nesting > FREE_NESTING ? Math.max(delayMs, NESTED_DELAY_MS) : delayMs) * NS_PER_MS;
}
