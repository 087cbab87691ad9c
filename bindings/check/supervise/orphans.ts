/** Follows swapchains whose window the program has destroyed. */
import type { SimulatedWindow } from "../../api/window.ts";
import { blame, type Verdict } from "../findings.ts";

/** There, the driver's own objects refer to the window's, and using them afterwards crashes. */
const UNFORGIVING_SYSTEM = "wayland";

export class Orphans {
  /** The window of each live swapchain, as the core's handle. */
  readonly #windows = new Map<bigint, number>();
  readonly #orphans = new Map<bigint, SimulatedWindow>();

  noteSwapchain(swapchain: bigint, window: number): void {
    this.#windows.set(swapchain, window);
  }

  noteWindowDestroyed(window: SimulatedWindow): void {
    for (const [swapchain, handle] of this.#windows) if (handle === window.handle) this.#orphans.set(swapchain, window);
  }

  /** A program that bails out may leave its swapchain, so only destroying that afterwards is held against it. */
  noteDestruction(swapchain: bigint): { verdict: Verdict; isHarmful: boolean } | undefined {
    const window = this.#orphans.get(swapchain);
    this.#windows.delete(swapchain);
    if (!window) return undefined;
    const message = "The program destroyed a window before its swapchain. The driver still uses the window when it " +
      "destroys the swapchain, which can crash on Wayland. Destroy the swapchain, then the surface, then the window.";
    // A window of Xwayland's has a size of its own, and is as forgiving as any of X11.
    const isHarmful = window.platform.windowSystem === UNFORGIVING_SYSTEM && window.platform.extent === "swapchain";
    return { verdict: blame("window-destroyed-first", message), isHarmful };
  }
}
