/** Habits that break no rule, and that a player would still notice. A right program may have them, so they fail nothing. */
import type { VkSwapchainCreateInfoKHR } from "../../../core/generated/structs.ts";
import type { Fields } from "../../../core/memory.ts";
import type { StepTraits } from "../../../scenarios/step.ts";
import type { Remark } from "../../cell.ts";
import type { Command } from "../../commands.ts";
import { remark, type RemarkName } from "../../ids.ts";
import type { Evidence } from "../causes.ts";
import { Freezes, type Instant } from "./freezes.ts";
import { Growth } from "./growth.ts";
import type { Note } from "./note.ts";
import { OutOfSight } from "./out_of_sight.ts";
import { Twins } from "./twins.ts";

export class Habits {
  readonly #remarks = new Map<RemarkName, Remark>();
  readonly #note: Note = (name, message) =>
    void (this.#remarks.has(name) || this.#remarks.set(name, remark(name, message)));
  readonly outOfSight: OutOfSight = new OutOfSight(this.#note);
  readonly twins: Twins = new Twins(this.#note);
  readonly #freezes = new Freezes(this.#note);
  readonly #growth: Growth;
  readonly #evidence: Evidence;

  constructor(evidence: Evidence) {
    this.#evidence = evidence;
    this.#growth = new Growth(evidence.window.core, this.#note);
  }

  get remarks(): Remark[] {
    return [...this.#remarks.values()];
  }

  /** Whether it needs to see calls that succeed. */
  get isWatching(): boolean {
    return this.#growth.isWatching;
  }

  get #now(): Instant {
    return { timeNs: this.#evidence.now(), frame: this.#evidence.log.frameCount };
  }

  /** Notes a step that is about to be applied to the window with this number, and that the recovery has heard of. */
  noteStep({ hasFocus, isHidden, changesSize, isInput }: StepTraits, windowNumber: number): void {
    const { window, recovery, swapchains } = this.#evidence;
    const now = this.#now;
    if (hasFocus === undefined) this.twins.noteReason();
    if (isInput) return;
    if (isHidden !== undefined && windowNumber === 1) this.#freezes.excuse(now);
    if (changesSize && windowNumber === 1 && now.frame) this.#freezes.noteResize(now);
    const pacedNs = swapchains.latest?.presentMode.startsWith("fifo") ? 1e9 / window.rawState().refreshHz : undefined;
    this.outOfSight.noteWindow(recovery.isOutOfSight, { ...now, pacedNs });
  }

  /** Notes a call that has returned. */
  noteCall(command: Command, result: number, startNs: number): void {
    const { recovery, otherWindows } = this.#evidence;
    const now = this.#now;
    if (result && command.role !== "other") this.twins.noteReason();
    if (recovery.isOutOfSight || recovery.isSettling(startNs)) this.#freezes.excuse(now);
    else this.#freezes.noteCall(command, startNs, now, otherWindows.wasAnyHiddenSince(startNs));
    if (command.role === "present") this.#growth.noteFrame(now.frame);
    this.outOfSight.noteCall(command, startNs);
  }

  /** The program has been waiting for events until now. */
  noteIdleness(): void {
    this.#freezes.excuse(this.#now);
  }

  noteSwapchain(info: Fields<typeof VkSwapchainCreateInfoKHR>): void {
    const { frame } = this.#now;
    this.twins.noteSwapchain(info, frame);
    this.#growth.noteSwapchain(frame);
  }

  noteInputRead(unreadCount: number, waitedNs: number): void {
    this.#freezes.noteInputRead(unreadCount, waitedNs, this.#now.frame);
  }
}
