/** Follows the program's further windows, once an event has happened to them. */
import { type Extent, formatExtent, isSameExtent } from "../../api/geometry.ts";
import { isVacant } from "../../api/input.ts";
import { NS_PER_MS } from "../../api/time.ts";
import type { SimulatedWindow } from "../../api/window.ts";
import { VK_ERROR_OUT_OF_DATE_KHR, VK_ERROR_SURFACE_LOST_KHR } from "../../core/generated/constants.ts";
import { ScFrameEvent } from "../../core/generated/structs.ts";
import { findWindow } from "../../scenarios/apply.ts";
import { type Step, traitsOf } from "../../scenarios/step.ts";
import type { Remark } from "../cell.ts";
import { blame, type Verdict } from "../findings.ts";
import { remark } from "../ids.ts";
import { GRACE_FRAMES } from "./recovery.ts";

/** A window's frames since the last event that happened to it. */
interface Watch {
  readonly number: number;
  readonly settledNs: number;
  readonly stop: () => void;
  /** Whether the scenario, and not the swapchain, has set its size. */
  readonly hasSize: boolean;
  readonly isHidden: boolean;
  readonly hasArea: boolean;
  readonly isOutOfSight: boolean;
  isRecovered: boolean;
  wrongCount: number;
  /** How often each error has come while it had no right frame. */
  readonly failureCounts: Map<number, number>;
  sizes?: readonly [frame: Extent, window: Extent];
}

/** The errors that go on until the program makes something anew, with the finding and the name of that thing. */
const CURES = [
  [VK_ERROR_SURFACE_LOST_KHR, "surface-not-replaced", "lost surface"],
  [VK_ERROR_OUT_OF_DATE_KHR, "out-of-date-ignored", "out-of-date swapchain"],
] as const;

/** Why a window has had no right frame although the program went on trying, if it did. */
function explainStuck(watch: Watch, knowsSize: boolean): Verdict | undefined {
  const { number, isRecovered, failureCounts, wrongCount, sizes } = watch;
  if (isRecovered) return undefined;
  const advice = "Each window's swapchain needs its own check, and its own entry of pResults.";
  const cure = CURES.find(([result]) => (failureCounts.get(result) ?? 0) >= GRACE_FRAMES);
  if (cure) return blame(cure[1], `The ${cure[2]} of window ${number} was never replaced. ${advice}`, String(number));
  if (!knowsSize || wrongCount < GRACE_FRAMES) return undefined;
  const message = `The program ignores the resize of window ${number}: that is ${formatExtent(sizes![1])}, and its ` +
    `last frame was ${formatExtent(sizes![0])}. ${advice}`;
  return blame("resize-ignored", message, String(number));
}

export class OtherWindows {
  readonly #watches = new Map<SimulatedWindow, Watch>();
  #hiddenUntilNs = 0;

  /** `inspect` runs work whose calls of the core are not the program's. */
  constructor(private readonly first: SimulatedWindow, private readonly inspect: (work: () => void) => void) {}

  /** How many windows an event has happened to. */
  get count(): number {
    return this.#watches.size;
  }

  /** Whether one of them is out of sight, or has been at some time after `timeNs`. */
  wasAnyHiddenSince(timeNs: number): boolean {
    return this.#hiddenUntilNs > timeNs;
  }

  /** Notes a step that is about to be applied. */
  noteStep(step: Step): void {
    const { window: number = 1 } = step;
    if (number === 1) return;
    const window = findWindow(this.first, number)!;
    const { core, handle, platform } = window;
    const before = this.#watches.get(window);
    before?.stop();
    const { changesSize, settlingMs, isHidden = !!before?.isHidden, hasArea = before?.hasArea ?? true } = traitsOf(
      step,
    );
    const watch: Watch = {
      number,
      settledNs: core.ownExports.scGetTime() + settlingMs * NS_PER_MS,
      stop: core.observeFrames(handle, (address) => this.inspect(() => this.#noteFrame(window, watch, address))),
      hasSize: changesSize || before?.hasSize || platform.extent !== "swapchain",
      isHidden,
      hasArea,
      isOutOfSight: isHidden || !hasArea,
      isRecovered: false,
      wrongCount: 0,
      failureCounts: new Map(),
    };
    this.#watches.set(window, watch);
    const isAnyHidden = [...this.#watches.values()].some(({ isOutOfSight }) => isOutOfSight);
    this.#hiddenUntilNs = isAnyHidden ? Infinity : Math.min(this.#hiddenUntilNs, core.ownExports.scGetTime());
  }

  #noteFrame(window: SimulatedWindow, watch: Watch, address: number): void {
    if (watch.isRecovered || watch.isOutOfSight) return;
    const { extent, scaling, presentedNs } = window.core.memory.read(ScFrameEvent, address);
    if (presentedNs < watch.settledNs) return;
    watch.sizes = [extent, window.rawState().extent];
    watch.isRecovered = !watch.hasSize || scaling !== 0 || isSameExtent(...watch.sizes);
    if (!watch.isRecovered) watch.wrongCount++;
  }

  /** Notes an error that a call has returned although the first window is well. */
  noteFailure(result: number): void {
    for (const { isRecovered, isOutOfSight, failureCounts } of this.#watches.values()) {
      if (!isRecovered && !isOutOfSight) failureCounts.set(result, (failureCounts.get(result) ?? 0) + 1);
    }
  }

  /** The windows that go on failing, or showing frames of a wrong size. `canSeeWindow` says whether the program could know. */
  judge(canSeeWindow: boolean): Verdict[] {
    const knowsSize = canSeeWindow || this.first.platform.extent !== "swapchain";
    return [...this.#watches.values()].flatMap((watch) => explainStuck(watch, knowsSize) ?? []);
  }

  /** What could not be judged. A program need not draw to every window all the time, so that is no failure. */
  get remarks(): Remark[] {
    return [...this.#watches]
      .filter(([window, watch]) => !watch.isRecovered && !watch.isOutOfSight && !isVacant(window))
      .filter(([, watch]) => !explainStuck(watch, true))
      .map(([, { number }]) =>
        remark("idle-window", `showed no frame of the right size in window ${number} after its last event`)
      );
  }
}
