/** The person at the window, as the stand-ins of window libraries see them. */

/** Whoever plays a scenario. Any of these may throw to end the run. */
export interface WindowUser {
  /** Hears of each call that pumps events or reads a window's size or state, before it does so. */
  noteCall(name: string): void;
  /** Whether the window's close button has been pressed. It stays pressed. */
  wantsClose(): boolean;
  /** Lets time pass until a window may have changed, or for `timeoutNs`, which may be Infinity. */
  waitForEvent(timeoutNs: number): void;
  /** Hears that the program has opened the first window, or has changed whether it can be resized. */
  noteWindow?(traits: {
    readonly isResizable: boolean;
    /** Whether a change of the scale factor changes its size in pixels even if it cannot be resized. */
    readonly followsScale: boolean;
  }): void;
}
