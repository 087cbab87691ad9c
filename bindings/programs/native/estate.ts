/**
 * What a process leaves behind when it replaces itself, or when a launcher starts the next one. A driver would free
 * all of it. Here only what holds a window is destroyed, and the rest is no longer counted.
 */
import type { EngineHost } from "../host.ts";
import type { Child } from "./child.ts";
import { CALL } from "./protocol.ts";

const MAKES_SURFACE = /^(vk|sc)Create\w+Surface/;

export class Estate {
  readonly #child: Child;
  readonly #host: EngineHost;
  /** Each handle's parent. */
  readonly #surfaces = new Map<bigint, number>();
  readonly #swapchains = new Map<bigint, number>();
  #hasMadeSurface = false;
  #leftCounts: Readonly<Record<string, number>> = {};

  constructor(child: Child, host: EngineHost) {
    this.#child = child;
    this.#host = host;
  }

  /** What to do after each call of the command called `name`, if anything. */
  followerOf(name: string): ((call: number) => void) | undefined {
    const { view } = this.#child;
    const handles = name.includes("Swapchain") ? this.#swapchains : this.#surfaces;
    if (/^vkDestroy(Swapchain|Surface)KHR$/.test(name)) return (call) => handles.delete(view.u64(call + CALL.args + 8));
    if (name !== "vkCreateSwapchainKHR" && !MAKES_SURFACE.test(name)) return undefined;
    return (call) => {
      if (view.u32(call + CALL.result)) return;
      this.#hasMadeSurface = true;
      handles.set(view.u64(view.u32(call + CALL.args + 24)), view.u32(call + CALL.args));
    };
  }

  /** Whether the process that is served has no instance left, and never made a surface. */
  get hasOnlyLooked(): boolean {
    return !this.#hasMadeSurface && !("VkInstance" in this.ownLeaks(this.#host.statistics.objects));
  }

  /** Frees the windows for the next process. None of this is the program's doing, so nothing is reported. */
  clear(): void {
    const { core } = this.#host;
    const { onViolation, ownExports } = core;
    core.onViolation = () => {};
    try {
      for (const [swapchain, device] of this.#swapchains) {
        ownExports.vkDeviceWaitIdle(device);
        ownExports.vkDestroySwapchainKHR(device, swapchain, 0);
      }
      for (const [surface, instance] of this.#surfaces) ownExports.vkDestroySurfaceKHR(instance, surface, 0);
    } finally {
      core.onViolation = onViolation;
    }
    this.#swapchains.clear();
    this.#surfaces.clear();
    this.#hasMadeSurface = false;
    this.#leftCounts = this.#host.statistics.objects;
  }

  /** Those of `leaks` that the last process made. */
  ownLeaks(leaks: Readonly<Record<string, number>>): Record<string, number> {
    const counts = Object.entries(leaks).map(([type, count]) => [type, count - (this.#leftCounts[type] ?? 0)] as const);
    return Object.fromEntries(counts.filter(([, count]) => count > 0));
  }
}
