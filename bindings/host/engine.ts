/** What a host can do with an engine. */
import type { Clock } from "../api/clock.ts";
import type { SimulatedWindow } from "../api/window.ts";
import type { Core, Statistics } from "../core/core.ts";

/** A C or C++ program, with a core of its own in its memory. */
export interface Engine {
  /** The memory that the program and the core share. */
  readonly memory: WebAssembly.Memory;
  /** The time of the core and of the program. */
  readonly clock: Clock;
  /**
   * Its windows. The first exists from the start. A new surface goes on the first window that has none, or else on a
   * new window like the first.
   */
  readonly windows: readonly SimulatedWindow[];
  /** What the core holds at this moment. */
  readonly statistics: Statistics;
  /** Calls `action` when the clock reaches `timeMs`, even while the engine is blocked. It may change windows. */
  schedule(timeMs: number, action: () => void): void;
  /** Presses the close button of its windows. A program that uses GLFW, SDL or xcb hears of it at its next poll. */
  requestClose(): void;
  /** @ignore @internal */
  readonly core: Core;
}
