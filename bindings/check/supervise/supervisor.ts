/** Stands between a program and the core: plays a scenario, shows each call to a witness, and ends the run. */
import type { SimulatedWindow } from "../../api/window.ts";
import type { CoreFunction } from "../../core/core.ts";
import { DEADLOCK, type Violation } from "../../core/errors.ts";
import { COMMAND_NAMES } from "../../core/generated/commands.ts";
import type { WindowTraits, WindowUser } from "../../windowing/user.ts";
import { applyStep, findWindow } from "../../scenarios/apply.ts";
import { fitStep } from "../../scenarios/named.ts";
import type { ScenarioEvent } from "../../scenarios/scenario.ts";
import type { Step } from "../../scenarios/step.ts";
import { Timeline } from "../../scenarios/timeline.ts";
import { CallLog, Slot } from "../call_log.ts";
import { BRIEF_FRAMES, CloseRequest } from "./close_request.ts";
import { awaitedCommand, type Command, commandNamed, ROUTINE_COMMANDS } from "../commands.ts";
import { ownId } from "../findings.ts";
import { isRuledOut } from "./fixed_window.ts";
import { type Limits, RunLimits } from "./limits.ts";
import { Witness, type WitnessSettings } from "./witness.ts";

/** Unwinds a program that is not to go on. */
export class Stop extends Error {
  override readonly name = "Stop";
}

/** How a program is run. */
export interface Supervision extends Limits, WitnessSettings {
  readonly events: readonly ScenarioEvent[];
  /** Only a deadlock and the limits stop it, not a refused call or a wrong frame. */
  readonly isLenient?: boolean;
  /** The program may make wrong calls on purpose. Those are refused, where they would else be carried out. */
  readonly mayExpectRefusals?: boolean;
  /** The events are those of a named scenario. */
  readonly isBuiltIn?: boolean;
  /** It ends soon after it has recovered from the last event. */
  readonly isBrief?: boolean;
  /** Giving up at a lost device or a failed allocation is a failure. */
  readonly requiresRecovery?: boolean;
  readonly log?: CallLog;
}

/** After this many frame or window calls at one instant, each takes `STALL_STEP_NS`, so that events still come. */
export const STALL_CALLS = 64;
const STALL_STEP_NS = 1e6;
const [LONG_STALL_CALLS, LONG_STALL_STEP_NS] = [512, 50e6];
/** Reading the clock, or polling in vain, moves it a little. Calls that are no further apart count as at one instant. */
const [READING_GAP_NS, POLLING_GAP_NS] = [10_000, 250_000];
/** The most calls that may go by unseen. The limits are checked between such stretches. */
const MAX_ALLOWANCE = 1024;
const SIGNALLING_COMMAND = /^vk(Queue|AcquireNext|Signal|SetEvent)/;
/** Those that the bindings call for their own ends are left out. */
const HOST_COMMANDS = new Set(COMMAND_NAMES.filter((name) => /^sc(?!Configure|ObserveWindow)/.test(name)));

export class Supervisor implements WindowUser {
  readonly log: CallLog;
  readonly settings: Supervision;
  /** These three exist once `attach` has been called. */
  witness!: Witness;
  timeline!: Timeline;
  closeRequest!: CloseRequest;
  /** Whether it has ended the run. */
  isStopped: boolean = false;
  /** The signature of the finding for which it did. */
  endedBy: string | undefined;
  /** The signature of a mistake in the call under way. A program that ends there was ended by its own messenger. */
  pendingMistake: string | undefined;
  /** The VUIDs of calls that were refused, where the program may have expected that. */
  readonly expectedIds: Set<string> = new Set();
  /** Hears that the run is to end, and of each event. */
  readonly listeners: { onStop?(): void; onEvent?(): void } = {};

  readonly #limits: RunLimits;
  readonly #awaited: ReadonlySet<string>;
  /** Commands whose call was unwound by the host, to be made again. */
  readonly #postponed = new Set<Command>();
  /** Set while a call, or the supervisor's own work, is under way; calls made meanwhile are not the program's steps. */
  #isBusy = true;
  #isApplying = false;
  #windowTraits: WindowTraits | undefined;
  /** The signature of the first refusal of a call that would have signalled something. */
  #refusedWork: string | undefined;

  constructor(settings: Supervision) {
    this.settings = settings;
    this.#limits = new RunLimits(settings);
    this.#awaited = new Set(settings.events.map(awaitedCommand));
    this.log = settings.log ?? new CallLog();
    this.log.clear();
  }

  /** Starts the scenario on `window`. Call it before `wrap` takes effect on the window's own core. */
  attach(window: SimulatedWindow): void {
    const { core } = window;
    core.configure({ carriesOn: !this.settings.mayExpectRefusals });
    this.witness = new Witness(window, this.log, this.settings, (work) => this.inspect(work));
    this.timeline = new Timeline(
      this.settings.events,
      (number) => (findWindow(window, number) ?? window).rawState().extent,
    );
    this.closeRequest = new CloseRequest(this.witness, this.timeline, this.settings.isBrief ?? false);
    core.onAlarm = () => this.inspect(() => this.#applyDue(true));
    this.#applyDue(true);
    this.#isBusy = false;
  }

  /** Runs `work`, whose calls of the core are not the program's. */
  inspect<T>(work: () => T): T {
    const wasBusy = this.#isBusy;
    this.#isBusy = true;
    try {
      return work();
    } finally {
      this.#isBusy = wasBusy;
    }
  }

  /** Lets time pass after the program's end with no more events. */
  dropEvents(): void {
    this.timeline.next = undefined;
  }

  /** Ends the run at the program's next call, because of the finding with `signature` if there is one. */
  stop(signature?: string): void {
    if (this.isStopped) return;
    this.isStopped = true;
    this.endedBy = signature;
    this.#demandAttention();
    this.listeners.onStop?.();
  }

  /** Stops a program that has run into a limit. One that is stuck without a right-sized frame fails for that. */
  stopAtLimit(reason: string): void {
    if (this.isStopped) return;
    const { witness } = this;
    if (!this.settings.isLenient && this.inspect(() => witness.recovery.isOverdue)) return this.#stopForNoFrame();
    const aside = this.closeRequest.madeAtFrame === undefined ? "" : "\nIt had been asked to close its window.";
    this.stop(witness.find({ kind: "stopped", id: ownId("stopped"), message: reason + aside }));
  }

  #stopForNoFrame(): void {
    this.stop(this.inspect(() => this.witness.findNoFrame()));
  }

  /** What follows a refused call would never happen on a driver, so the run ends there and invents nothing. */
  noteViolation(violation: Violation): void {
    const { command, vuid, severity, isCarriedOut } = violation;
    if (this.settings.mayExpectRefusals && !isCarriedOut) this.expectedIds.add(vuid);
    // A refused call may break several rules at once.
    if (this.isStopped && !this.pendingMistake) return;
    if (!this.#isWrapped(command)) this.#logUnseen(command);
    // In a lenient run, a wait for the work of a refused call is that call's fault.
    if (vuid === DEADLOCK && this.#refusedWork) return this.stop(this.#refusedWork);
    const signature = this.witness.noteViolation(violation);
    if (!signature) return;
    this.pendingMistake ??= signature;
    this.#demandAttention();
    const isRefused = severity === "error" && !isCarriedOut;
    if (isRefused && SIGNALLING_COMMAND.test(command)) this.#refusedWork ??= signature;
    if (vuid === DEADLOCK || (isRefused && !this.settings.isLenient)) this.stop(signature);
  }

  #logUnseen(name: string): void {
    this.log.begin(this.log.idOf(name), this.witness.now());
    this.log.end(0);
  }

  /** Recording is most of a real program's calls, and nothing that a scenario does can affect it. */
  #isWrapped(name: string): boolean {
    return name.startsWith("vkCmd") ? this.#awaited.has(name) : name.startsWith("vk") || HOST_COMMANDS.has(name);
  }

  /** The core's export called `name`, as the program is to call it. */
  wrap(name: string, call: CoreFunction): CoreFunction {
    if (!this.#isWrapped(name)) return call;
    const command = commandNamed(name);
    let id = -1;
    return (...args) => {
      if (this.#isBusy) return call(...args);
      this.#isBusy = true;
      try {
        if (id < 0) id = this.log.idOf(name);
        const startNs = this.#beforeCall(command, id);
        const returned = this.#makeCall(command, call, args);
        this.#afterCall(command, args, command.hasResult && typeof returned === "number" ? returned : 0, startNs);
        return returned;
      } finally {
        this.#isBusy = false;
      }
    };
  }

  /** Takes over a call that began unseen, within the allowance, and did not turn out to be routine. */
  finishCall(name: string, result: number): void {
    if (!this.#isBusy) this.inspect(() => this.#afterCall(commandNamed(name), [], result, this.log.latestNs));
  }

  noteCall(name: string): void {
    if (this.#isBusy) return;
    const command = commandNamed(name);
    this.witness.recovery.canSeeWindow = true;
    this.inspect(() => this.#afterCall(command, [], 0, this.#beforeCall(command, this.log.idOf(name))));
  }

  noteWindow(traits: WindowTraits): void {
    this.witness.recovery.canSeeWindow = true;
    this.#windowTraits = traits;
  }

  wantsClose(): boolean {
    // Whoever gives a number of frames wants that many.
    return this.settings.frames === undefined && this.inspect(() => this.closeRequest.update());
  }

  waitForEvent(timeoutNs: number): void {
    if (this.#isBusy) return;
    this.#throwIfStopped();
    const { window, recovery, now } = this.witness;
    this.inspect(() => {
      // A window in sight gets input all the time; one out of sight only what the scenario does.
      const wakeNs = Math.min(this.timeline.dueNs, this.closeRequest.idleDeadlineNs) - now();
      const quietNs = recovery.isOutOfSight && wakeNs > 0 ? wakeNs : 1e9 / window.rawState().refreshHz;
      window.core.exports.scAdvance(Math.ceil(Math.min(timeoutNs, quietNs, wakeNs > 0 ? wakeNs : Infinity)));
    });
  }

  #throwIfStopped(): void {
    if (this.isStopped) throw new Stop("The run was stopped.");
  }

  #demandAttention(): void {
    this.log.numbers[Slot.Allowance] = -1;
  }

  /** Returns the time at which the call begins. */
  #beforeCall(command: Command, id: number): number {
    this.pendingMistake = undefined;
    this.#throwIfStopped();
    if (!(this.#postponed.size && this.#postponed.delete(command))) this.timeline.countCall(command.name);
    this.#applyDue();
    const startNs = this.witness.now();
    this.log.begin(id, startNs);
    return startNs;
  }

  #makeCall(command: Command, call: CoreFunction, args: never[]): unknown {
    try {
      return call(...args);
    } catch (error) {
      if (this.pendingMistake || error instanceof WebAssembly.RuntimeError) throw error;
      this.#postponed.add(command);
      this.log.dropLatest();
      throw error;
    }
  }

  #afterCall(command: Command, args: readonly unknown[], result: number, startNs: number): void {
    const { log, witness } = this;
    const { role } = command;
    this.pendingMistake = undefined;
    log.end(result);
    this.#throwIfStopped();
    if (role === "present" && result >= 0) log.numbers[Slot.FrameCount]++;
    witness.noteCall(command, args, result, startNs);
    if (role === "present" || (role === "acquire" && result < 0)) this.timeline.countTriedFrame();
    this.#applyDue();
    if (role !== "other" || result) this.#keepTimeMoving(command);
    this.#checkEnd();
    this.#throwIfStopped();
    log.numbers[Slot.Allowance] = this.#allowance();
  }

  #checkEnd(): void {
    const { log, witness, settings, closeRequest } = this;
    const reason = this.#limits.check(log);
    if (reason) this.stopAtLimit(reason);
    else if (log.frameCount === settings.frames) this.stop();
    else if (!settings.isLenient && witness.recovery.isHopeless(witness.now())) {
      this.#stopForNoFrame();
    } else if (settings.isBrief && closeRequest.update()) {
      // A program with no window library cannot be asked.
      if (witness.triedFrameCount >= closeRequest.madeAtFrame! + BRIEF_FRAMES / 2) this.stop();
    }
  }

  /** How many calls can go by before one that succeeds could matter. */
  #allowance(): number {
    const { next } = this.timeline;
    const isAwaiting = next && (!next.beforeCall || ROUTINE_COMMANDS.includes(awaitedCommand(next)));
    if (isAwaiting || this.settings.isBrief || !this.witness.isCalm) return 0;
    return Math.min(this.#limits.lastFrame - this.log.frameCount - 1, MAX_ALLOWANCE);
  }

  #keepTimeMoving({ isOfLibrary }: Command): void {
    const { log, witness } = this;
    const { isOutOfSight } = witness.recovery;
    const nowNs = witness.now();
    const gapNs = nowNs - log.numbers[Slot.InstantNs];
    if (gapNs <= POLLING_GAP_NS) witness.outOfSight.noteCharge(gapNs);
    const count = log.countAtInstant(nowNs, isOutOfSight ? POLLING_GAP_NS : isOfLibrary ? READING_GAP_NS : 0);
    if (count < STALL_CALLS) return;
    // Each turn of a loop that spins through a long hide may cost as much real time as a frame does.
    const stepNs = isOutOfSight && count >= LONG_STALL_CALLS ? LONG_STALL_STEP_NS : STALL_STEP_NS;
    witness.outOfSight.noteCharge(stepNs);
    witness.window.core.exports.scAdvance(stepNs);
    log.numbers[Slot.InstantNs] = witness.now();
  }

  #applyDue(needsAlarm: boolean = false): void {
    const { timeline, witness } = this;
    const before = timeline.next;
    // Reading a hidden window takes a little time, in which the alarm for the very same step may ring.
    if (!before || this.#isApplying) return;
    this.#isApplying = true;
    timeline.applyDue(witness.now(), this.log.frameCount, this.#apply);
    this.#isApplying = false;
    if (needsAlarm || timeline.next !== before) witness.window.core.exports.scSetAlarm(timeline.dueNs);
  }

  readonly #apply = (given: Step): void => {
    const { window } = this.witness;
    const step = this.settings.isBuiltIn ? fitStep(given, window.rawState().extent, window.platform) : given;
    this.#demandAttention();
    if (isRuledOut(step, this.#windowTraits, window.platform)) return this.witness.noteSkipped(step);
    // The witness goes first, since a step may end frames that are then no proof of recovery.
    this.witness.noteStep(step);
    applyStep(step, window);
    this.closeRequest.noteEvent();
    this.listeners.onEvent?.();
  };
}
