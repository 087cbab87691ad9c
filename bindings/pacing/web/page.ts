/** The part of a web page that a frame loop uses, as a loop sees it. */

/** A page's `document`, as far as visibility goes. */
export interface PageDocument {
  /** Whether the tab can be seen. */
  readonly visibilityState: "visible" | "hidden";
  /** The same, the other way round. */
  readonly hidden: boolean;
  /** Listens for `"visibilitychange"`. No other event ever comes. */
  addEventListener(type: string, listener: () => void): void;
  /** Stops listening. */
  removeEventListener(type: string, listener: () => void): void;
}

/** A browser's timing functions on the virtual clock, for a loop that takes them as arguments. None needs `this`. */
export interface Page {
  /** Calls `callback` before the next picture, with the time of the latest vblank. */
  requestAnimationFrame(callback: (timeMs: number) => unknown): number;
  /** Takes that back. */
  cancelAnimationFrame(id: number): void;
  /** As in a browser: whole milliseconds, at least 4 when nested deeply, and once a second in a hidden tab. */
  setTimeout<Args extends unknown[]>(callback: (...args: Args) => unknown, delayMs?: number, ...args: Args): number;
  /** The same, again and again. */
  setInterval<Args extends unknown[]>(callback: (...args: Args) => unknown, delayMs?: number, ...args: Args): number;
  /** Stops a timer. */
  clearTimeout(id: number | undefined): void;
  /** Stops a timer. */
  clearInterval(id: number | undefined): void;
  /** Its `now` counts from the start of the run. */
  readonly performance: { now(): number; readonly timeOrigin: number };
  /** Every run starts at the same date. */
  readonly Date: DateConstructor;
  /** Whether the tab is hidden. */
  readonly document: PageDocument;
  /** Spends CPU time here and now, as the work of a real game would. */
  work(durationMs: number): void;
}
