/** Follows the swapchains that a program makes for its window, and judges how it replaces them. */
import type { Extent } from "../../api/geometry.ts";
import type { SimulatedWindow } from "../../api/window.ts";
import { enumName } from "../../core/enums.ts";
import { type VkSwapchainCreateInfoKHR, VkSwapchainPresentScalingCreateInfoKHR } from "../../core/generated/structs.ts";
import type { PresentMode, Transform } from "../../core/generated/unions.ts";
import type { Fields, MemoryView } from "../../core/memory.ts";
import { blame, type Verdict } from "../findings.ts";

/** What a program asked of a swapchain. */
export interface SwapchainRequest {
  readonly extent: Extent;
  readonly preTransform: Transform;
  readonly presentMode: PresentMode;
  /** Whether the program chose how it is fitted to a window of another size. */
  readonly isScaled: boolean;
  /** How many frames had been presented before it. */
  readonly frame: number;
}

/** So many swapchains in a row, each of which lasted `BRIEF_FRAMES` at most with nothing happening, are a storm. */
const STORM_LENGTH = 16;
const BRIEF_FRAMES = 3;
/** So many recreations in a row, each with more frames waiting than the last, are a trend and no coincidence. */
const GROWTH_LENGTH = 8;
const MAX_CHAIN_LENGTH = 32;

export const isQuarterTurn = (transform: Transform): boolean => /rotate-(90|270)$/.test(transform);

/** The size at which the viewer sees a swapchain's images. */
export function seenExtent({ extent, preTransform }: SwapchainRequest): Extent {
  return isQuarterTurn(preTransform) ? { width: extent.height, height: extent.width } : extent;
}

/** The addresses of the structs in a `pNext` chain. */
export function chainOf(memory: MemoryView, pNext: number): number[] {
  const [offset] = VkSwapchainPresentScalingCreateInfoKHR.fields.pNext;
  const links: number[] = [];
  for (let link = pNext; link && links.length < MAX_CHAIN_LENGTH; link = memory.u32(link + offset)) links.push(link);
  return links;
}

function isScaled(memory: MemoryView, pNext: number): boolean {
  const layout = VkSwapchainPresentScalingCreateInfoKHR;
  const link = chainOf(memory, pNext).find((one) => memory.u32(one) === layout.sType);
  return link !== undefined && memory.read(layout, link).scalingBehavior !== 0;
}

export class SwapchainHistory {
  /** Whether one has been made since the scenario's last event. */
  isRenewed: boolean = false;
  readonly #window: SimulatedWindow;
  /** By the core's window, since the first one may trade places with another. */
  readonly #latest = new Map<number, SwapchainRequest>();
  #stormLength = 0;
  #growth = { length: 0, firstCount: 0, queuedCount: 0 };

  constructor(window: SimulatedWindow) {
    this.#window = window;
  }

  get latest(): SwapchainRequest | undefined {
    return this.#latest.get(this.#window.handle);
  }

  noteEvent(): void {
    this.isRenewed = false;
    this.#stormLength = 0;
  }

  /** The scenario is still giving the program a reason to make new swapchains. */
  excuseRebuilding(): void {
    this.#stormLength = 0;
  }

  /** Notes a swapchain that has been made for the core's window `owner`, and returns what is wrong with it. */
  noteCreation(info: Fields<typeof VkSwapchainCreateInfoKHR>, owner: number, frame: number): Verdict[] {
    const { core, handle } = this.#window;
    const framesLasted = frame - (this.latest?.frame ?? -Infinity);
    const request: SwapchainRequest = {
      extent: info.imageExtent,
      preTransform: enumName("VkSurfaceTransformFlagBitsKHR", info.preTransform),
      presentMode: enumName("VkPresentModeKHR", info.presentMode),
      isScaled: isScaled(core.memory, info.pNext),
      frame,
    };
    this.#latest.set(owner, request);
    if (owner !== handle) return [];
    this.isRenewed = true;
    return [this.#judgeStorm(request, framesLasted), this.#judgeQueue(framesLasted)].flatMap((one) => one ?? []);
  }

  #judgeStorm({ preTransform }: SwapchainRequest, framesLasted: number): Verdict | undefined {
    if (framesLasted > BRIEF_FRAMES) this.#stormLength = 0;
    // One that showed nothing was a failed try, which is judged by whether a frame ever comes.
    else if (framesLasted > 0) this.#stormLength++;
    if (this.#stormLength < STORM_LENGTH) return undefined;
    const { transform, visibility } = this.#window.state;
    if (visibility !== "visible") return undefined;
    const isUnturned = transform !== preTransform && this.#window.platform.transforms.length > 1;
    const cause = isUnturned
      ? `Its preTransform is ${preTransform} while the surface's currentTransform is ${transform}, so every present ` +
        "is suboptimal and a new swapchain cures nothing. Set preTransform to currentTransform and draw rotated, or " +
        "recreate only when the size has changed."
      : "Recreate it only when acquire or present says so, or when the window's size has changed.";
    const message =
      `The program rebuilds its swapchain for every frame, although the window is not changing.\n${cause}`;
    return blame("rebuild-storm", message, String(isUnturned));
  }

  #judgeQueue(framesLasted: number): Verdict | undefined {
    if (!framesLasted) return undefined;
    const { queuedCount } = this.#window.rawState();
    const growth = this.#growth;
    if (queuedCount < growth.queuedCount || !growth.queuedCount) {
      Object.assign(growth, { length: 0, firstCount: queuedCount });
    } else if (queuedCount > growth.queuedCount) growth.length++;
    growth.queuedCount = queuedCount;
    if (growth.length < GROWTH_LENGTH) return undefined;
    const message = `The queue of frames that wait for the screen grows with each new swapchain, from ` +
      `${growth.firstCount} to ${queuedCount} so far, so the picture lags further and further behind.\nA new ` +
      "swapchain's images are all free, so acquire no longer holds the loop back. Wait for the old swapchain's " +
      "presents, and destroy it, before replacing the new one too.";
    return blame("growing-queue", message);
  }
}
