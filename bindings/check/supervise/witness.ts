/** Sees the calls, events and reports of a run, and keeps what they show. It changes nothing. */
import type { WindowSystem } from "../../api/platform.ts";
import type { SimulatedWindow } from "../../api/window.ts";
import { DEADLOCK, type Violation } from "../../core/errors.ts";
import { VkMemoryAllocateInfo, VkSwapchainCreateInfoKHR } from "../../core/generated/structs.ts";
import { pendingResults } from "../../scenarios/apply.ts";
import { describeStep, type Step, traitsOf } from "../../scenarios/step.ts";
import type { WindowTraits } from "../../windowing/user.ts";
import { type CallLog, describeTime } from "../call_log.ts";
import { explainDeadlock, explainNoFrame, explainViolation } from "./causes.ts";
import type { Command } from "../commands.ts";
import { type Circumstances, describeMoment, Findings, keyOf, placeVerdict, type Verdict } from "../findings.ts";
import { Habits } from "./habits/habits.ts";
import { OtherWindows } from "./other_windows.ts";
import { Orphans } from "./orphans.ts";
import { Pictures } from "./pictures.ts";
import { Recovery } from "./recovery.ts";
import { isMereAnswer, Setbacks } from "./setbacks.ts";
import { SwapchainHistory } from "./swapchain_history.ts";
import { Trace } from "./trace.ts";
import type { Stack } from "../../host/places.ts";
import type { Finding } from "../cell.ts";
import type { Clue } from "../observation.ts";
import { History } from "../places/history.ts";

/** What there is to know of the program and of what is wanted. */
export interface WitnessSettings {
  /** Whether the program is known from the start to be able to ask its window for its size. */
  readonly canSeeWindow: boolean;
  /** The program may make wrong calls on purpose. Those are refused, where they would else be carried out. */
  readonly mayExpectRefusals?: boolean;
  /** The program can look at its window unseen, by asking a real server. */
  readonly hasRealWindows?: boolean;
  /** Whether to keep a `Trace`. */
  readonly traces?: boolean;
  /** Keeps a `History`, and ends the run once more frames than this have been presented. */
  readonly historyUntilFrame?: number;
  /** The stack of the call that the program is making. */
  takeStack?(): Stack;
  /** How many bytes of its own heap the program is using, during that call. */
  measureHeap?(): number;
}

/** A program that has drawn so many frames does not draw only when it must. */
const STEADY_FRAMES = 8;

/** A warning about the window system, which no program can help. */
const RESIZE_RACE = "SWAPCHAIN-CORE-resize-race";

/** A program that ends so soon after an event has ended at it. This leaves it time to let its frames finish. */
const FRESH_NS = 250e6;

/** Whether `violation` is the program's mistake, as against advice. */
export const isMistake = ({ severity, isCarriedOut }: Violation): boolean => severity === "error" || !!isCarriedOut;

export class Witness {
  readonly window: SimulatedWindow;
  readonly log: CallLog;
  readonly findings: Findings = new Findings(keyOf);
  readonly warnings: Findings = new Findings();
  readonly orphans: Orphans = new Orphans();
  /** What the program has asked of each of its windows. */
  readonly traits: Map<SimulatedWindow, WindowTraits> = new Map();
  readonly habits: Habits;
  readonly pictures: Pictures;
  readonly setbacks: Setbacks;
  readonly swapchains: SwapchainHistory;
  readonly recovery: Recovery;
  readonly otherWindows: OtherWindows;
  readonly trace: Trace | undefined;
  readonly history: History | undefined;
  /** What the history has told of each finding, by its key. */
  readonly clues: Map<string, readonly Clue[]> = new Map();
  /** The commands that were to be given a result, and have not had it yet. */
  forcedCommands: readonly string[] = [];
  readonly now: () => number;
  /** Whether a surface has been made since the scenario's last event. */
  hasNewSurface: boolean = false;
  /** The window systems that the program has made surfaces for. */
  readonly windowSystems: Set<WindowSystem> = new Set();
  /** By VUID, how many of its mistakes no messenger took. */
  readonly unheardCounts: Map<string, number> = new Map();
  readonly #refusedIds = new Set<string>();
  /** When the program last ran out of attempts to recover. */
  #graceEnd: Circumstances | undefined;
  #failedFrameCount = 0;
  /** The scenario's last step, if that changed the window's size. */
  #resize: { readonly step: Step; readonly frame: number; readonly timeNs: number } | undefined;
  #stopWatching: (() => void) | undefined;

  /** `inspect` runs work whose calls of the core are not the program's. */
  constructor(
    window: SimulatedWindow,
    log: CallLog,
    private readonly settings: WitnessSettings,
    private readonly inspect: (work: () => void) => void,
  ) {
    this.window = window;
    this.log = log;
    this.now = window.core.ownExports.scGetTime;
    this.setbacks = new Setbacks(log);
    this.swapchains = new SwapchainHistory(window);
    this.recovery = new Recovery(window, this.swapchains, settings.canSeeWindow);
    this.otherWindows = new OtherWindows(window, inspect);
    this.pictures = new Pictures(window, this.traits);
    this.habits = new Habits(this, settings.measureHeap);
    this.trace = settings.traces ? new Trace(window, !settings.hasRealWindows) : undefined;
    const { historyUntilFrame, takeStack } = settings;
    this.history = historyUntilFrame === undefined ? undefined : takeStack && new History(window.core, log, takeStack);
    this.#watchFrames();
  }

  /** Presents, and acquires that returned an error. */
  get triedFrameCount(): number {
    return this.log.frameCount + this.#failedFrameCount;
  }

  /** Whether it drew steadily until an event, and has shown no right frame since. Such a program is not loading. */
  get isStruck(): boolean {
    return !this.recovery.isComplete && this.triedFrameCount >= STEADY_FRAMES;
  }

  /** The change of size that the program has only just met, if it has. */
  get freshResize(): Step | undefined {
    const { step, frame = 0, timeNs = 0 } = this.#resize ?? {};
    return this.triedFrameCount - frame <= 1 && this.now() - timeNs < FRESH_NS ? step : undefined;
  }

  /** Whether calls that succeed can tell it nothing new. */
  get isCalm(): boolean {
    return this.recovery.isComplete && !this.trace && !this.#stopWatching && !this.setbacks.open &&
      !this.forcedCommands.length && !this.habits.isWatching;
  }

  /** `verdict` as a finding at this moment. */
  place(verdict: Verdict): Finding {
    if (this.history) this.clues.set(keyOf(verdict), this.history.cluesFor(verdict));
    return placeVerdict(verdict, this.log, this.now());
  }

  /** Whether the program has a right picture, and no fault lies in wait for it. */
  get isUnscathed(): boolean {
    return this.recovery.isComplete && !this.forcedCommands.length && !this.setbacks.isAllocationFaultUnmet;
  }

  /** Makes `verdict` a finding at this moment, and returns its key. */
  find(verdict: Verdict): string {
    const key = keyOf(verdict);
    if (!this.findings.repeat(key)) this.findings.add(this.place(verdict));
    return key;
  }

  /** `verdict` with the stack of the call that the program is making. */
  #inThisCall(verdict: Verdict): Verdict {
    const stack = this.settings.takeStack?.()();
    return stack?.length ? { ...verdict, stack } : verdict;
  }

  /** Finds that the program has not recovered. Its calls at the time show more than those of its clean-up would. */
  findNoFrame(): string {
    const finding = { ...this.place(explainNoFrame(this)), ...this.#graceEnd };
    this.findings.add(finding);
    return finding.signature;
  }

  noteSkipped(step: Step): void {
    this.trace?.noteEvent(`no ${describeStep(step)}`, this.now());
  }

  /** Notes a step that is about to be applied. `purpose` follows its description. */
  noteStep(step: Step, purpose: string): void {
    const timeNs = this.now();
    this.log.addEvent(`${describeTime(timeNs)}: ${describeStep(step)}${purpose}`);
    this.trace?.noteEvent(describeStep(step), timeNs);
    this.swapchains.noteEvent();
    const traits = traitsOf(step);
    this.#resize = traits.changesSize ? { step, frame: this.triedFrameCount, timeNs } : undefined;
    if (!traits.isInput) {
      this.hasNewSurface = false;
      this.setbacks.noteStep(step);
      this.recovery.noteStep(step, timeNs);
      this.otherWindows.noteStep(step);
      if (traits.forcedCommand) this.forcedCommands = [...this.forcedCommands, traits.forcedCommand];
      this.#watchFrames();
    }
    this.habits.noteStep(traits, step.window ?? 1);
  }

  /** Notes that the program has changed the size of its first window. */
  noteOwnResize(): void {
    this.swapchains.noteEvent();
    this.habits.twins.noteReason();
    this.recovery.noteOwnResize(this.now(), !!this.traits.get(this.window)?.isFullScreen);
    this.#watchFrames();
  }

  /** Notes a call that has returned, and that the log has. `args` are needed only of commands that make or destroy. */
  noteCall(command: Command, args: readonly unknown[], returned: number, startNs: number): void {
    const { recovery } = this;
    const timeNs = this.now();
    const result = isMereAnswer(command, returned, timeNs - startNs) && !this.forcedCommands.length ? 0 : returned;
    const isFrameCall = command.role === "acquire" || command.role === "present";
    if (isFrameCall && result < 0) this.#failedFrameCount++;
    // The allocation that fails may come long after the event that planned it.
    if (this.setbacks.noteCall(command, result, timeNs)) recovery.restart(timeNs);
    // So may a forced result, and what the program must do about it is no fault of its own.
    const isForced = result !== 0 && this.forcedCommands.includes(command.name);
    if (isForced) {
      this.forcedCommands = pendingResults(this.window);
      recovery.restart(timeNs);
    }
    const isExcused = isForced || recovery.isSettling(timeNs);
    if (isExcused) this.swapchains.excuseRebuilding();
    if (isFrameCall || result < 0) {
      if (recovery.noteAttempt(result < 0, isExcused)) this.#graceEnd = describeMoment(this.log, timeNs);
    } else if (!result) this.#noteLifetime(command, args);
    if (result < 0 && !isExcused && recovery.isComplete) this.otherWindows.noteFailure(result);
    if (command.role === "present" && result >= 0) recovery.notePresent();
    this.habits.noteCall(command, result, startNs);
    this.trace?.noteCall(command, returned, startNs, timeNs);
    this.#watchFrames();
  }

  #noteLifetime({ name, surfaceSystem }: Command, args: readonly unknown[]): void {
    if (name === "vkDestroySwapchainKHR") this.#noteDestruction(BigInt.asUintN(64, args[1] as bigint));
    else if (name === "vkCreateSwapchainKHR") this.#noteCreation(args[1] as number >>> 0, args[3] as number >>> 0);
    else if (name === "vkAllocateMemory") this.#noteAllocation(args[1] as number >>> 0, args[3] as number >>> 0);
    else if (name === "vkFreeMemory") this.habits.allocations.noteFreeing(BigInt.asUintN(64, args[1] as bigint));
    else if (surfaceSystem) this.#noteSurface(surfaceSystem);
  }

  #noteAllocation(pInfo: number, pMemory: number): void {
    const { memory } = this.window.core;
    const { allocationSize } = memory.read(VkMemoryAllocateInfo, pInfo);
    this.habits.allocations.noteAllocation(memory.u64(pMemory), Number(allocationSize));
  }

  #noteSurface(system: WindowSystem): void {
    const { windowSystems, window, recovery } = this;
    this.hasNewSurface = true;
    windowSystems.add(system);
    // A program for another window system has no way to hear that it is in the background.
    const isAtHome = [...windowSystems].every((one) => one === "none" || one === "android");
    if (window.platform.onHide === "lose-surface" && recovery.canSeeWindow && isAtHome) {
      this.habits.outOfSight.noteSurface();
    }
  }

  #noteCreation(pInfo: number, pSwapchain: number): void {
    const { core } = this.window;
    const info = core.memory.read(VkSwapchainCreateInfoKHR, pInfo);
    const window = core.exports.scGetSurfaceWindow(info.surface) >>> 0;
    this.orphans.noteSwapchain(core.memory.u64(pSwapchain), window);
    this.habits.noteSwapchain(info, window);
    this.pictures.noteSwapchain(core.memory.u64(pSwapchain), info, window);
    const verdicts = this.swapchains.noteCreation(info, window, this.log.frameCount);
    for (const verdict of verdicts) this.find(this.#inThisCall(verdict));
    this.recovery.noteSwapchain(this.now());
  }

  #noteDestruction(swapchain: bigint): void {
    const { verdict, isHarmful } = this.orphans.noteDestruction(swapchain) ?? {};
    if (verdict && isHarmful) this.find(this.#inThisCall(verdict));
    else if (verdict) this.warnings.add(placeVerdict(verdict, this.log, this.now()));
  }

  /** Notes a report of the core. Returns the finding's key, unless it is only advice. */
  noteViolation(violation: Violation, isHeard: boolean): string | undefined {
    const { vuid, command, isCarriedOut } = violation;
    this.trace?.noteReport();
    if (vuid === DEADLOCK) this.trace?.noteMistake(command, this.now());
    if (vuid === DEADLOCK) return this.find(this.#inThisCall(explainDeadlock(violation, this)));
    const signature = `${vuid} ${command}`;
    // Only the first of its kind is worded.
    const toVerdict = ({ message, url }: Violation): Verdict => (
      { kind: "violation", id: vuid, signature, subject: command, vuid, message, ...url && { url } }
    );
    if (isMistake(violation)) {
      this.trace?.noteMistake(command, this.now());
      if (!isHeard) this.unheardCounts.set(vuid, (this.unheardCounts.get(vuid) ?? 0) + 1);
      if (!isCarriedOut) this.#refusedIds.add(vuid);
      const key = keyOf({ id: vuid, signature, stack: this.settings.takeStack?.()() });
      if (this.findings.repeat(key)) return key;
      return this.find(this.#inThisCall({ ...toVerdict(violation), message: explainViolation(violation, this) }));
    }
    const fault = this.pictures.asFault(violation);
    if (fault) this.find(this.#inThisCall(fault));
    else if (vuid !== RESIZE_RACE && !this.pictures.isIntended(violation) && !this.warnings.repeat(signature)) {
      this.warnings.add(placeVerdict(toVerdict(violation), this.log, this.now()));
    }
    return undefined;
  }

  /** Whether the program broke this rule on purpose, and left the verdict to its messenger. */
  isExpected(id: string): boolean {
    return !!this.settings.mayExpectRefusals && this.#refusedIds.has(id) && !this.unheardCounts.has(id);
  }

  /** Hearing of each frame costs more than the frame does, so it is done only while one is awaited. */
  #watchFrames(): void {
    const { recovery, window: { core, handle } } = this;
    if (recovery.isComplete) {
      this.#stopWatching?.();
      this.#stopWatching = undefined;
      return;
    }
    this.#stopWatching ??= core.observeFrames(handle, (address) => {
      if (recovery.isComplete) return;
      this.inspect(() => recovery.noteFrame(address));
      if (recovery.isComplete) this.setbacks.noteRecovery();
    });
  }
}
