/** The person at the window, as the stand-ins of window libraries see them. */

/** What a program has asked of its first window. */
export interface WindowTraits {
  readonly isResizable: boolean;
  /** Whether a change of the scale factor changes its size in pixels even if it cannot be resized. */
  readonly followsScale: boolean;
}

/** Whoever plays a scenario. Any of these may throw to end the run. */
export interface WindowUser {
  /**
   * Call it before each call of a window library that pumps events or reads the window's size or state. Due events
   * happen, the call is logged, and time passes for a loop that does nothing else.
   */
  noteCall(name: string): void;
  /** Whether the window's close button has been pressed. It stays pressed. */
  wantsClose(): boolean;
  /**
   * Blocks as `glfwWaitEvents` does when no event is queued: lets virtual time pass until the window may have changed,
   * or for `timeoutNs`, which may be Infinity. It may return early, as it would for a moved mouse.
   */
  waitForEvent(timeoutNs: number): void;
  /** Call it when the program opens the first window, or changes whether that can be resized. */
  noteWindow?(traits: WindowTraits): void;
}
