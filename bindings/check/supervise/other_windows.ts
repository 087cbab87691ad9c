/** Follows the program's further windows, once an event has happened to them. */
import { type Extent, formatExtent, isSameExtent } from "../../api/geometry.ts";
import { NS_PER_MS } from "../../api/time.ts";
import type { SimulatedWindow } from "../../api/window.ts";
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
  isOutOfSight: boolean;
  isRecovered: boolean;
  wrongCount: number;
  sizes?: readonly [frame: Extent, window: Extent];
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
    const { changesSize, settlingMs, isHidden } = traitsOf(step);
    const watch: Watch = {
      number,
      settledNs: core.ownExports.scGetTime() + settlingMs * NS_PER_MS,
      stop: core.observeFrames(handle, (address) => this.inspect(() => this.#noteFrame(window, watch, address))),
      hasSize: changesSize || before?.hasSize || platform.extent !== "swapchain",
      isOutOfSight: isHidden ?? !!before?.isOutOfSight,
      isRecovered: false,
      wrongCount: 0,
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

  /** The windows that go on showing frames of a wrong size. `canSeeWindow` says whether the program could know. */
  judge(canSeeWindow: boolean): Verdict[] {
    if (!canSeeWindow && this.first.platform.extent === "swapchain") return [];
    const stuck = [...this.#watches.values()].filter((watch) => !watch.isRecovered && watch.wrongCount >= GRACE_FRAMES);
    return stuck.map(({ number, sizes }) => {
      const message =
        `The program ignores the resize of window ${number}: that is ${formatExtent(sizes![1])}, and its last frame ` +
        `was ${formatExtent(sizes![0])}. Each window's swapchain needs its own check, and its own entry of pResults.`;
      return blame("resize-ignored", message, String(number));
    });
  }

  /** What could not be judged. A program need not draw to every window all the time, so that is no failure. */
  get remarks(): Remark[] {
    return [...this.#watches.values()]
      .filter(({ isRecovered, isOutOfSight, wrongCount }) => !isRecovered && !isOutOfSight && wrongCount < GRACE_FRAMES)
      .map(({ number }) =>
        remark("idle-window", `showed no frame of the right size in window ${number} after its last event`)
      );
  }
}
