/** Habits that break no rule, and that a player would still notice. A right program may have them, so they fail nothing. */
import { VK_ERROR_OUT_OF_DATE_KHR } from "../../../core/generated/constants.ts";
import type { VkSwapchainCreateInfoKHR } from "../../../core/generated/structs.ts";
import type { Fields } from "../../../core/memory.ts";
import type { StepTraits } from "../../../scenarios/step.ts";
import type { Remark } from "../../cell.ts";
import type { Command } from "../../commands.ts";
import { remark, type RemarkName } from "../../ids.ts";
import type { Evidence } from "../causes.ts";
import { Allocations } from "./allocations.ts";
import { Drags } from "./drags.ts";
import { Freezes, type Instant } from "./freezes.ts";
import { Growth } from "./growth.ts";
import type { Note } from "./note.ts";
import { OutOfSight } from "./out_of_sight.ts";
import { Pauses } from "./pauses.ts";
import { Twins } from "./twins.ts";

export class Habits {
  readonly #remarks = new Map<RemarkName, Remark>();
  readonly #note: Note = (name, message) =>
    void (this.#remarks.has(name) || this.#remarks.set(name, remark(name, message)));
  readonly outOfSight: OutOfSight = new OutOfSight(this.#note);
  readonly twins: Twins = new Twins(this.#note);
  readonly allocations: Allocations = new Allocations(this.#note);
  readonly #freezes = new Freezes(this.#note);
  readonly #pauses = new Pauses(this.#note);
  readonly #drags = new Drags(this.#note);
  readonly #growth: Growth;
  readonly #evidence: Evidence;
  /** Whether the first window has the keyboard. A program may pause while it has not. */
  hasFocus: boolean = true;

  constructor(evidence: Evidence, measureHeap?: () => number) {
    this.#evidence = evidence;
    this.#growth = new Growth(evidence.window.core, this.#note, measureHeap);
  }

  get remarks(): Remark[] {
    return [...this.#remarks.values()];
  }

  /** Whether it needs to see calls that succeed. */
  get isWatching(): boolean {
    return this.#growth.isWatching || this.allocations.isWatching || this.#pauses.isWatching;
  }

  get #now(): Instant {
    return { timeNs: this.#evidence.now(), frame: this.#evidence.log.frameCount };
  }

  /** Notes a step that is about to be applied to the window with this number, and that the recovery has heard of. */
  noteStep({ hasFocus, isHidden, changesSize, isInput }: StepTraits, windowNumber: number): void {
    const { window, recovery, swapchains } = this.#evidence;
    const now = this.#now;
    const isFirst = windowNumber === 1;
    if (isFirst && (isHidden !== undefined || hasFocus !== undefined)) this.#pauses.excuse(now.timeNs);
    if (isFirst) this.hasFocus = hasFocus ?? this.hasFocus;
    this.#pauses.noteEvent(now.timeNs, isInput);
    if (isInput) return;
    this.twins.noteReason();
    if (isFirst && isHidden !== undefined) this.#freezes.excuse(now);
    if (isFirst && changesSize && now.frame) this.#drags.noteResize(now);
    const pacedNs = swapchains.latest?.presentMode.startsWith("fifo") ? 1e9 / window.rawState().refreshHz : undefined;
    this.outOfSight.noteWindow(recovery.isOutOfSight, { ...now, pacedNs });
  }

  /** Notes a call that has returned. */
  noteCall(command: Command, result: number, startNs: number): void {
    const { recovery, otherWindows, log } = this.#evidence;
    const now = this.#now;
    if (result && command.role !== "other") this.twins.noteReason();
    const isExcused = recovery.isOutOfSight || recovery.isSettling(startNs);
    if (isExcused) this.#freezes.excuse(now);
    else this.#freezes.noteCall(command, startNs, now, otherWindows.wasAnyHiddenSince(startNs));
    if (isExcused || !this.hasFocus || (!command.isOfLibrary && otherWindows.wasAnyHiddenSince(startNs))) {
      this.#pauses.excuse(now.timeNs);
    } else if (command.isOfLibrary) this.#pauses.noteDebt(now.timeNs, recovery.owesFrame);
    if (result === VK_ERROR_OUT_OF_DATE_KHR && !isExcused) this.#drags.noteOutOfDate(now.frame);
    if (command.role === "present" && result >= 0) {
      this.#pauses.noteFrame(now, log.frameNs);
      this.#growth.noteFrame(now.frame);
      this.allocations.noteFrame(now.frame);
    }
    this.outOfSight.noteCall(command, result, startNs);
  }

  /** The program has been waiting for events until now. */
  noteIdleness(): void {
    const now = this.#now;
    this.#freezes.excuse(now);
    this.#pauses.noteIdleness(now.timeNs, this.#evidence.log.frameNs);
  }

  /** Notes a swapchain that has been made for the core's window `owner`. */
  noteSwapchain(info: Fields<typeof VkSwapchainCreateInfoKHR>, owner: number): void {
    const { frame } = this.#now;
    const { core, handle } = this.#evidence.window;
    this.twins.noteSwapchain(info, core.memory, frame);
    this.#growth.noteSwapchain(info.imageExtent, owner, frame);
    this.allocations.noteSwapchain(info.imageExtent, owner);
    if (owner === handle) this.#drags.noteSwapchain(frame);
  }

  noteInputRead(unreadCount: number, waitedNs: number): void {
    this.#freezes.noteInputRead(unreadCount, waitedNs, this.#now);
  }
}
