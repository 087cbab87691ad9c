/** Adds what only the run knows to the core's advice on the picture: what each window asked for, and what was on offer. */
import type { SimulatedWindow } from "../../api/window.ts";
import { enumName } from "../../core/enums.ts";
import type { Violation } from "../../core/errors.ts";
import type { VkSwapchainCreateInfoKHR } from "../../core/generated/structs.ts";
import type { Fields } from "../../core/memory.ts";
import type { WindowTraits } from "../../windowing/user.ts";
import { blame, type Verdict } from "../findings.ts";
import { ownId } from "../ids.ts";
import type { FormatChoice } from "../observation.ts";

/** The advice that fails a program which is there to draw. */
const FAULTS = ["stale-viewport", "blank-frame"] as const;
const SEE_THROUGH = "SWAPCHAIN-CORE-see-through";

export class Pictures {
  /** That of the first swapchain, if it is in the sRGB colour space. */
  formatChoice: FormatChoice | undefined;
  readonly #window: SimulatedWindow;
  readonly #traits: ReadonlyMap<SimulatedWindow, WindowTraits>;
  /** The core's window of each swapchain whose alpha is blended. */
  readonly #blended = new Map<bigint, number>();
  #hasSwapchain = false;

  constructor(window: SimulatedWindow, traits: ReadonlyMap<SimulatedWindow, WindowTraits>) {
    this.#window = window;
    this.#traits = traits;
  }

  /** The program handles events and draws no more, so what it drew last is what its user is left with. */
  noteIdleness(): void {
    (this.#window.core.ownExports as { scJudgeLastPictures?(): void }).scJudgeLastPictures?.();
  }

  /** Notes a swapchain that has been made for the core's window `owner`. */
  noteSwapchain(swapchain: bigint, info: Fields<typeof VkSwapchainCreateInfoKHR>, owner: number): void {
    if (enumName("VkCompositeAlphaFlagBitsKHR", info.compositeAlpha).endsWith("multiplied")) {
      this.#blended.set(swapchain, owner);
    }
    if (this.#hasSwapchain) return;
    this.#hasSwapchain = true;
    if (enumName("VkColorSpaceKHR", info.imageColorSpace) !== "srgb-nonlinear") return;
    const offered = this.#window.platform.formats.filter(({ colorSpace }) => colorSpace === "srgb-nonlinear");
    this.formatChoice = { format: enumName("VkFormat", info.imageFormat), offered: offered.map((one) => one.format) };
  }

  /** Whether `advice` is about what the program meant. A window that has no way to ask for transparency may want it. */
  isIntended({ vuid, value }: Violation): boolean {
    if (vuid !== SEE_THROUGH) return false;
    const owner = this.#blended.get(BigInt(value));
    return ![...this.#traits].some(([{ handle }, { isTransparent }]) => handle === owner && isTransparent === false);
  }

  /** `advice` as a mistake, if no program would do that on purpose. */
  asFault(violation: Violation): Verdict | undefined {
    const { vuid } = violation;
    const name = FAULTS.find((one) => ownId(one) === vuid);
    return name && { ...blame(name, violation.message), vuid };
  }
}
