/** Stands between a program and the core: plays a scenario, records calls, and stops a run that cannot pass. */
import { toMs } from "../../api/time.ts";
import type { SimulatedWindow } from "../../api/window.ts";
import type { CoreFunction } from "../../core/core.ts";
import { vulkanName } from "../../core/enums.ts";
import { DEADLOCK, type Violation } from "../../core/errors.ts";
import { COMMAND_NAMES } from "../../core/generated/commands.ts";
import {
  VK_ERROR_DEVICE_LOST,
  VK_ERROR_OUT_OF_DEVICE_MEMORY,
  VK_ERROR_OUT_OF_HOST_MEMORY,
} from "../../core/generated/constants.ts";
import { applyStep } from "../scenario/apply.ts";
import type { ScenarioEvent } from "../scenario/scenario.ts";
import { describeStep, type Step, Timeline } from "../scenario/timeline.ts";
import { CallLog, describeTime } from "./call_log.ts";
import type { CellFailure, FailureKind } from "./cell.ts";
import { type Limits, RunLimits } from "./limits.ts";
import { Recovery } from "./recovery.ts";
import type { WindowUser } from "./window_user.ts";

/** Unwinds a program that is not to go on. */
export class Stop extends Error {
  override readonly name = "Stop";
}

/** How a program is run. */
export interface Supervision extends Limits {
  readonly events: readonly ScenarioEvent[];
  /** Whether the program can ask its window for its size. */
  readonly canSeeWindow: boolean;
  /** Only the limits stop it, not a violation or a wrong frame. */
  readonly isLenient?: boolean;
  readonly log?: CallLog;
}

/** An error result, and the state of things when the program got it. */
export interface SeenError {
  readonly description: string;
  /** The scenario lost the device or failed an allocation, which a program may take as the end. */
  readonly isFatal: boolean;
  /** Whether the program has looked at its window or surface since. */
  isAnswered: boolean;
}

const FATAL_RESULTS = [VK_ERROR_DEVICE_LOST, VK_ERROR_OUT_OF_HOST_MEMORY, VK_ERROR_OUT_OF_DEVICE_MEMORY];
const FRAME_COMMAND = /^vk(AcquireNextImage|QueuePresent)/;
const WINDOW_COMMAND = /^scGetWindowState|SurfaceCapabilities|^vkCreate\w*(Swapchain|Surface)|WindowSurface/;
/** These return a pointer, a handle or a boolean in place of a VkResult. */
const HAS_NO_RESULT = /ProcAddr|scGetSurfaceWindow|PresentationSupport/;

/** After this many frame or window calls at one instant, each takes `STALL_STEP_NS`, so that events still come. */
const STALL_CALLS = 64;
const STALL_STEP_NS = 1e6;

const CLOSE_AFTER_FRAMES = 120;
const WAKE_NS = 16e6;

export class Supervisor implements WindowUser {
  readonly log: CallLog;
  /** These two exist once `attach` has been called. */
  recovery!: Recovery;
  timeline!: Timeline;
  /** The first thing that went wrong. */
  failure: CellFailure | undefined;
  /** Whether it has ended the run, with a failure or at the frame count that was asked for. */
  isStopped: boolean = false;
  /** The latest error since the program last had a right-sized frame on screen; a fatal one is kept. */
  lastError: SeenError | undefined;
  /** The first call that asked for a layer, extension or feature which the core lacks. */
  unmetRequest: string | undefined;
  /** Whether an allocation was made to fail, and no call has failed for it. */
  isAllocationFaultUnmet: boolean = false;
  /** Hears that the run is to end, and of each event. */
  readonly listeners: { onStop?(): void; onEvent?(text: string): void } = {};

  readonly #settings: Supervision;
  readonly #limits: RunLimits;
  #window!: SimulatedWindow;
  #now!: () => number;
  /** Set while a call, or the supervisor's own work, is under way; calls made meanwhile are not the program's steps. */
  #isBusy = true;
  #hasFault = false;
  #triedCount = 0;
  #stall = { timeNs: -1, callCount: 0 };

  constructor(settings: Supervision) {
    this.#settings = settings;
    this.#limits = new RunLimits(settings);
    this.log = settings.log ?? new CallLog();
  }

  /** Starts the scenario on `window`. Call it before `wrap` takes effect on the window's own core. */
  attach(window: SimulatedWindow): void {
    const { core } = window;
    this.#window = window;
    this.#now = core.exports.scGetTime;
    this.recovery = new Recovery(window, this.#settings.canSeeWindow);
    this.timeline = new Timeline(this.#settings.events, () => window.rawState().extent);
    core.onAlarm = () => this.inspect(() => this.#applyDue(true));
    core.observeFrames(window.handle, (address) => {
      if (this.recovery.isComplete) return;
      this.inspect(() => this.recovery.noteFrame(address));
      if (this.recovery.isComplete) this.lastError = undefined;
    });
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

  /** A failure at this moment. */
  describeFailure(kind: FailureKind, message: string, vuid?: string): CellFailure {
    const { log } = this;
    const when = { timeMs: toMs(this.#now()), frame: log.frameCount };
    return { kind, message, ...vuid && { vuid }, ...when, events: [...log.events], calls: log.describeCalls() };
  }

  /** Ends the run at the program's next call. */
  stop(failure?: CellFailure): void {
    if (this.isStopped) return;
    this.isStopped = true;
    this.failure = failure;
    this.listeners.onStop?.();
  }

  /** Stops a program that has run into a limit. One that is stuck without a right-sized frame fails for that. */
  stopAtLimit(reason: string): void {
    if (this.#settings.isLenient || !this.recovery.isOverdue) this.stop(this.describeFailure("stopped", reason));
    else this.#stopForNoFrame();
  }

  #stopForNoFrame(): void {
    this.stop(this.describeFailure("no-frame", this.inspect(() => this.recovery.describe())));
  }

  noteViolation({ severity, vuid, message }: Violation): void {
    if (severity !== "error" || this.isStopped) return;
    const aside = this.recovery.isOutOfSight
      ? "\nThe window is out of sight, and time alone does not bring it back."
      : "";
    if (vuid === DEADLOCK) this.stop(this.describeFailure("deadlock", message + aside, vuid));
    else if (!this.#settings.isLenient) this.stop(this.describeFailure("violation", message, vuid));
  }

  /** The core's export called `name`, as the program is to call it. */
  wrap(name: string, call: CoreFunction): CoreFunction {
    const command = COMMAND_NAMES.indexOf(name);
    if (command < 0) return call;
    const hasResult = !HAS_NO_RESULT.test(name);
    const kind = FRAME_COMMAND.test(name) ? "frame" : WINDOW_COMMAND.test(name) ? "window" : "other";
    return (...args) => {
      if (this.#isBusy) return call(...args);
      this.#isBusy = true;
      try {
        this.#beforeCall(name, command);
        const returned = call(...args);
        this.#afterCall(name, kind, hasResult && typeof returned === "number" ? returned : 0);
        return returned;
      } finally {
        this.#isBusy = false;
      }
    };
  }

  noteCall(_name: string): void {
    this.#throwIfStopped();
    this.recovery.noteWindowLibrary();
    this.inspect(() => this.#keepTimeMoving());
  }

  wantsClose(): boolean {
    const isOver = !this.timeline.next || this.timeline.next.beforeCall !== undefined;
    return isOver && this.#triedCount >= CLOSE_AFTER_FRAMES;
  }

  waitForEvent(timeoutNs: number): void {
    this.#throwIfStopped();
    this.inspect(() => this.#window.core.exports.scAdvance(Math.min(timeoutNs, WAKE_NS)));
  }

  #throwIfStopped(): void {
    if (this.isStopped) throw new Stop("The run was stopped.");
  }

  #beforeCall(name: string, command: number): void {
    this.#throwIfStopped();
    this.timeline.countCall(name);
    this.#applyDue();
    this.log.begin(command, this.#now());
  }

  #afterCall(name: string, kind: "frame" | "window" | "other", result: number): void {
    const { log, recovery } = this;
    log.end(result);
    if (kind === "window" && this.lastError) this.lastError.isAnswered = true;
    if (result < 0) this.#noteError(name, result);
    if (kind === "frame" || result < 0) recovery.noteAttempt();
    const isPresent = name === "vkQueuePresentKHR";
    if (isPresent && result >= 0) log.countFrame();
    if (isPresent || (kind === "frame" && result < 0)) {
      this.timeline.countTriedFrame();
      this.#triedCount++;
    }
    this.#throwIfStopped();
    this.#applyDue();
    if (kind !== "other" || result) this.#keepTimeMoving();

    const reason = this.#limits.check(log);
    if (reason) this.stopAtLimit(reason);
    else if (log.frameCount === this.#settings.frames) this.stop();
    else if (!this.#settings.isLenient && recovery.isHopeless(this.#now())) this.#stopForNoFrame();
    this.#throwIfStopped();
  }

  #noteError(name: string, result: number): void {
    if (this.lastError?.isFatal) return;
    const description = `${name} returned ${vulkanName("VkResult", result)} at ${describeTime(this.#now())}`;
    if (description.includes("_NOT_PRESENT")) this.unmetRequest ??= description;
    const isFatal = this.#hasFault && FATAL_RESULTS.includes(result);
    this.lastError = { description, isFatal, isAnswered: false };
    if (!isFatal) return;
    // The allocation that fails may come long after the event that planned it.
    this.recovery.restart(this.#now());
    this.isAllocationFaultUnmet &&= result === VK_ERROR_DEVICE_LOST;
  }

  #keepTimeMoving(): void {
    const stall = this.#stall;
    stall.callCount = this.#now() === stall.timeNs ? stall.callCount + 1 : 0;
    if (stall.callCount >= STALL_CALLS) this.#window.core.exports.scAdvance(STALL_STEP_NS);
    stall.timeNs = this.#now();
  }

  #applyDue(needsAlarm: boolean = false): void {
    const { timeline } = this;
    const before = timeline.next;
    if (!before) return;
    timeline.applyDue(this.#now(), this.log.frameCount, this.#apply);
    if (needsAlarm || timeline.next !== before) this.#window.core.exports.scSetAlarm(timeline.dueNs);
  }

  readonly #apply = (step: Step): void => {
    const text = `${describeTime(this.#now())}: ${describeStep(step)}`;
    this.log.addEvent(text);
    this.listeners.onEvent?.(text);
    this.#hasFault ||= step.action === "lose-device" || step.action === "fail-allocation";
    this.isAllocationFaultUnmet ||= step.action === "fail-allocation";
    this.recovery.noteStep(step, this.#now());
    applyStep(step, this.#window);
  };
}
