/** Stands between a program and the core: plays a scenario, shows each call to a witness, and ends the run. */
import type { SimulatedWindow } from "../../api/window.ts";
import type { CoreFunction } from "../../core/core.ts";
import { DEADLOCK, type Violation } from "../../core/errors.ts";
import { COMMAND_NAMES } from "../../core/generated/commands.ts";
import type { WindowTraits, WindowUser } from "../../windowing/user.ts";
import { CallLog, Slot } from "../call_log.ts";
import type { Finding } from "../cell.ts";
import { awaitedCommand, type Command, commandNamed, ROUTINE_COMMANDS } from "../commands.ts";
import { blame, placeStop } from "../findings.ts";
import { BRIEF_FRAMES, CloseRequest, type CloseSettings } from "./close_request.ts";
import { type Limits, RunLimits } from "./limits.ts";
import { Player, type PlaySettings } from "./player.ts";
import { Polling } from "./polling.ts";
import { Silence } from "./silence.ts";
import { Understudies } from "./understudies.ts";
import { Witness, type WitnessSettings } from "./witness.ts";

/** Unwinds a program that is not to go on. */
export class Stop extends Error {
  override readonly name = "Stop";
}

/** How a program is run. */
export interface Supervision extends Limits, WitnessSettings, PlaySettings, CloseSettings {
  /** Giving up at a lost device or a failed allocation is a failure. */
  readonly requiresRecovery?: boolean;
  /** In a run without events: scenarios whose own runs it may turn out to be. */
  readonly understudies?: readonly PlaySettings[];
  /** The program is known to pause, so a silence after an event gets as long as any other. */
  readonly isPatient?: boolean;
  readonly log?: CallLog;
}

/** After this many frame or window calls at one instant, each takes `STALL_STEP_NS`, so that events still come. */
export const STALL_CALLS = 64;
const STALL_STEP_NS = 1e6;
const [LONG_STALL_CALLS, LONG_STALL_STEP_NS] = [512, 50e6];
/** What a failed call takes once the program has long been retrying in vain. */
const RETRY_STEP_NS = 50e6;
/** Reading the clock, or polling in vain, moves it a little. Calls that are no further apart count as at one instant. */
const [READING_GAP_NS, POLLING_GAP_NS] = [10_000, 250_000];
/** The most calls that may go by unseen. The limits are checked between such stretches. */
const MAX_ALLOWANCE = 1024;
/** How long a program may take to end once its window is closed, without drawing; and one that has failed to draw. */
const [CLOSING_NS, FAILED_CLOSING_NS] = [30e9, 0.5e9];
const SIGNALLING_COMMAND = /^vk(Queue|AcquireNext|Signal|SetEvent)/;
/** Those that the bindings call for their own ends are left out. */
const HOST_COMMANDS = new Set(COMMAND_NAMES.filter((name) => /^sc(?!Configure|ObserveWindow)/.test(name)));

/** Whether a routine call may bring the player's next step. */
const isAwaiting = ({ next }: Player): boolean =>
  !!next && (!next.beforeCall || ROUTINE_COMMANDS.includes(awaitedCommand(next)));

export class Supervisor implements WindowUser {
  readonly log: CallLog;
  readonly settings: Supervision;
  /** These five exist once `attach` has been called. */
  witness!: Witness;
  player!: Player;
  silence!: Silence;
  closeRequest!: CloseRequest;
  understudies!: Understudies;
  /** Whether it has ended the run. */
  isStopped: boolean = false;
  /** The key of the finding for which it did. */
  endedBy: string | undefined;
  /** The limit for which it did. */
  limitStop: Finding | undefined;
  /** The key of a mistake in the call under way. A program that ends there was ended by its own messenger. */
  pendingMistake: string | undefined;
  /** Hears that the run is to end, of each event, and that one of several scenarios has ended. */
  readonly listeners: { onStop?(): void; onEvent?(): void; onLegEnd?(): void } = {};

  #limits!: RunLimits;
  #polling!: Polling;
  readonly #awaited: ReadonlySet<string>;
  /** Commands whose call was unwound by the host, to be made again. */
  readonly #postponed = new Set<Command>();
  /** Set while a call, or the supervisor's own work, is under way; calls made meanwhile are not the program's steps. */
  #isBusy = true;
  /** The key of the first refusal of a call that would have signalled something. */
  #refusedWork: string | undefined;

  constructor(settings: Supervision) {
    this.settings = settings;
    this.#awaited = new Set(settings.events.map(awaitedCommand));
    this.log = settings.log ?? new CallLog();
    this.log.clear();
  }

  /** Starts the scenario on `window`. Call it before `wrap` takes effect on the window's own core. */
  attach(window: SimulatedWindow): void {
    const { core } = window;
    core.configure({ carriesOn: !this.settings.mayExpectRefusals });
    this.witness = new Witness(window, this.log, this.settings, (work) => this.inspect(work));
    this.#polling = new Polling(this.witness);
    this.player = new Player(this.witness, this.settings, () => {
      this.#demandAttention();
      this.#polling.restart();
      this.closeRequest.noteEvent();
      this.listeners.onEvent?.();
    });
    this.silence = new Silence(this.witness, this.player, this.settings.policy.needsFrames, this.settings.isPatient);
    this.closeRequest = new CloseRequest(this.witness, this.player, this.silence, this.settings, () => {
      this.listeners.onLegEnd?.();
      this.witness.trace?.end();
      this.#limits.noteLeg(this.log);
    });
    this.understudies = new Understudies(
      this.witness,
      this.player,
      this.settings.understudies ?? [],
      this.closeRequest,
    );
    this.#limits = new RunLimits(this.settings, this.player.start);
    core.onAlarm = () => this.inspect(() => this.player.playDue(true));
    this.player.playDue(true);
    this.understudies.follow();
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

  /** Ends the run at the program's next call, because of the finding with `key` if there is one. */
  stop(key?: string): void {
    if (this.isStopped) return;
    this.isStopped = true;
    this.endedBy = key;
    this.#demandAttention();
    this.listeners.onStop?.();
  }

  /** Stops a program that has run into a limit. One that is stuck without a right-sized frame fails for that. */
  stopAtLimit(reason: string): void {
    if (this.isStopped) return;
    const { witness } = this;
    if (this.settings.policy.needsFrames && this.inspect(() => witness.recovery.isOverdue)) {
      return this.#stopForNoFrame();
    }
    const aside = this.closeRequest.madeAtFrame === undefined ? "" : "\nIt had been asked to close its window.";
    this.limitStop = placeStop("stopped", reason + aside, this.log, witness.now());
    this.stop();
  }

  /** Stops a program that goes on handling events, and draws nothing, long after its window was closed. */
  #stopIfUnclosed(): void {
    const { witness: { recovery }, silence: { durationNs, deathKey } } = this;
    if (durationNs < FAILED_CLOSING_NS) return;
    if (deathKey) return this.stop(deathKey);
    if (durationNs < CLOSING_NS && !(this.settings.policy.needsFrames && recovery.isOverdue)) return;
    if (!recovery.isOutOfSight) {
      return this.stopAtLimit("The program draws nothing and does not end. It may be stuck, or waiting for its user.");
    }
    const message =
      "The program does not end when its window is closed while it is minimised or out of sight. A loop " +
      "that waits for the window to come back must also end at a request to close.";
    this.stop(this.witness.find(blame("close-ignored", message)));
  }

  #stopForNoFrame(): void {
    this.stop(this.inspect(() => this.witness.findNoFrame()));
  }

  /** What follows a refused call would never happen on a driver, so the run ends there and invents nothing. */
  noteViolation(violation: Violation, isHeard: boolean): void {
    const { command, vuid, severity, isCarriedOut } = violation;
    // A refused call may break several rules at once.
    if (this.isStopped && !this.pendingMistake) return;
    if (!this.#isWrapped(command)) this.#logUnseen(command);
    // In a run that goes on, a wait for the work of a refused call is that call's fault.
    if (vuid === DEADLOCK && this.#refusedWork) return this.stop(this.#refusedWork);
    const key = this.witness.noteViolation(violation, isHeard);
    const isRefused = severity === "error" && !isCarriedOut;
    this.witness.history?.endReport(isRefused);
    if (!key) return;
    this.pendingMistake ??= key;
    this.#demandAttention();
    if (isRefused && SIGNALLING_COMMAND.test(command)) this.#refusedWork ??= key;
    if (vuid === DEADLOCK || (isRefused && this.settings.policy.endsAtRefusal)) this.stop(key);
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
  wrap(name: string, given: CoreFunction): CoreFunction {
    const call: CoreFunction = this.settings.historyUntilFrame === undefined || !/^vk|^scCreateWindowSurface/.test(name)
      ? given
      : (...args) => this.witness?.history ? this.witness.history.follow(name, given, args) : given(...args);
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
    this.inspect(() => {
      this.silence.update();
      if (this.closeRequest.madeAtFrame !== undefined) this.#stopIfUnclosed();
      this.#afterCall(command, [], 0, this.#beforeCall(command, this.log.idOf(name)));
    });
  }

  noteWindow(traits: WindowTraits, window: SimulatedWindow = this.witness.window): void {
    this.witness.recovery.canSeeWindow = true;
    this.witness.traits.set(window, traits);
    if (traits.windowSystem) this.witness.windowSystems.add(traits.windowSystem);
  }

  noteOwnResize(window: SimulatedWindow): void {
    if (window !== this.witness.window) return;
    this.#demandAttention();
    this.inspect(() => this.witness.noteOwnResize());
  }

  noteUnclosable(): void {
    this.stop();
  }

  noteWindowDestroyed(window: SimulatedWindow): void {
    this.witness.orphans.noteWindowDestroyed(window);
  }

  noteInputRead(_: SimulatedWindow, unreadCount: number, waitedNs: number): void {
    this.witness.habits.noteInputRead(unreadCount, waitedNs);
  }

  wantsClose(): boolean {
    return this.inspect(() => {
      this.silence.update();
      return this.closeRequest.update();
    });
  }

  waitForEvent(timeoutNs: number): void {
    if (this.#isBusy) return;
    this.#throwIfStopped();
    const { window, recovery, now } = this.witness;
    this.inspect(() => {
      // A window in sight gets input all the time; one out of sight only what the scenario does.
      const wakeNs = Math.min(this.player.dueNs, this.silence.deadlineNs) - now();
      const isLeftAlone = recovery.isOutOfSight && wakeNs > 0 && wakeNs < Infinity;
      const quietNs = isLeftAlone ? wakeNs : 1e9 / window.rawState().refreshHz;
      window.core.exports.scAdvance(Math.ceil(Math.min(timeoutNs, quietNs, wakeNs > 0 ? wakeNs : Infinity)));
      this.witness.habits.noteIdleness();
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
    const isNew = !(this.#postponed.size && this.#postponed.delete(command));
    if (isNew) this.player.countCall(command.name);
    this.player.playDue();
    this.understudies.follow(isNew ? command.name : undefined);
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
    if (role === "present" && result >= 0) log.numbers[Slot.FrameNs] = witness.now();
    if (role === "present" || (role === "acquire" && result < 0)) this.player.countTriedFrame();
    this.player.playDue();
    this.understudies.follow();
    this.#polling.noteCall(command, result);
    if (role !== "other" || result) this.#keepTimeMoving(command, result);
    this.#checkEnd();
    this.#throwIfStopped();
    log.numbers[Slot.Allowance] = this.#allowance();
    log.numbers[Slot.IsStruck] = Number(witness.isStruck && !this.#isWaitJustified);
  }

  /** Whether the scenario has a step that time will bring, or the test is yet to start. */
  get #isWaitJustified(): boolean {
    return this.player.dueNs !== Infinity || !this.player.start.hasCome;
  }

  #checkEnd(): void {
    const { log, witness, settings, closeRequest } = this;
    const reason = this.#limits.check(log) ??
      (this.#polling.isLong && !this.#isWaitJustified ? this.#polling.reason : undefined);
    if (reason) this.stopAtLimit(reason);
    else if (log.frameCount === this.#limits.lastFrame || log.frameCount > (settings.historyUntilFrame ?? Infinity)) {
      this.stop();
    } else if (settings.policy.needsFrames && witness.recovery.isHopeless(witness.now())) {
      this.#stopForNoFrame();
    } else if ((settings.isBrief || settings.laterLegs) && closeRequest.update() && closeRequest.isBrief) {
      // A program with no window library cannot be asked.
      if (witness.triedFrameCount >= closeRequest.madeAtFrame! + BRIEF_FRAMES / 2) this.stop();
    }
  }

  /** How many calls can go by before one that succeeds could matter. */
  #allowance(): number {
    const { player, understudies: { waiting } } = this;
    if (isAwaiting(player) || !player.start.hasCome || this.closeRequest.isBrief || player.hasLaterLegs) return 0;
    if (!this.witness.isCalm || this.#polling.isLong || (waiting.size && [...waiting].some(isAwaiting))) return 0;
    return Math.min(this.#limits.lastFrame - this.log.frameCount - 1, MAX_ALLOWANCE);
  }

  #keepTimeMoving({ isOfLibrary }: Command, result: number): void {
    const { log, witness } = this;
    const { isOutOfSight } = witness.recovery;
    const nowNs = witness.now();
    const gapNs = nowNs - log.numbers[Slot.InstantNs];
    if (gapNs <= POLLING_GAP_NS) witness.habits.outOfSight.noteCharge(gapNs);
    const count = log.countAtInstant(nowNs, isOutOfSight ? POLLING_GAP_NS : isOfLibrary ? READING_GAP_NS : 0);
    // Each turn of a loop that spins through a long hide may cost as much real time as a frame does.
    const stallNs = isOutOfSight && count >= LONG_STALL_CALLS ? LONG_STALL_STEP_NS : STALL_STEP_NS;
    // A loop that reads the clock is never at one instant, so each second would take it thousands of turns.
    const retryNs = result < 0 && witness.recovery.isFutile ? RETRY_STEP_NS : 0;
    const stepNs = Math.max(count < STALL_CALLS ? 0 : stallNs, isOfLibrary ? 0 : this.#polling.stepNs, retryNs);
    if (!stepNs) return;
    witness.habits.outOfSight.noteCharge(stepNs);
    witness.window.core.exports.scAdvance(stepNs);
    log.numbers[Slot.InstantNs] = witness.now();
  }
}
