/** Vulkan and window calls among threads: one is in the core at a time, and none moves the clock past another. */
import { NS_PER_MS } from "../../../api/time.ts";
import type { CoreFunction } from "../../../core/core.ts";
import type { Steps, Value } from "../../../windowing/guest.ts";
import type { EngineHost } from "../../host.ts";
import { TIMEOUTS } from "../../native/generated/commands.ts";
import { Overlaps } from "../../threads/overlaps.ts";
import type { Scheduler, Turns } from "./scheduler.ts";

/** Unwinds a command that is to be made again. */
class Postponed {
  constructor(readonly untilNs: number) {}
}

/** These may wait for as long as it takes. Others that wait have a timeout. */
const ENDLESS_WAIT = /WaitIdle$|^vk(GetQueryPoolResults|AntiLagUpdateAMD)$/;
/** A present waits after it has had its effect, so it cannot be made again. */
const PRESENT = "vkQueuePresentKHR";
/** What the core's `wait` import answers. */
const [TIMED_OUT, IN_VAIN, WAITED] = [-1, 0, 1];
/** A thread that waits for events looks this often, since input and the close button are not on the core's clock. */
const EVENT_WAIT_NS = 16 * NS_PER_MS;
const POLL = /Poll|poll|Pump|ShouldClose|Pending|Size/;
/** A thread that has made this many window calls in a row sleeps for so long after each poll. */
const [POLLING_CALLS, POLL_NS] = [32, 200_000];
/** A timeout from here on is as good as none. */
const ENDLESS_NS = 2 ** 53;

export class CoreCalls {
  readonly #host: EngineHost;
  readonly #scheduler: Scheduler<unknown>;
  readonly #overlaps: Overlaps;
  /** In the order of their first calls, after the main thread. */
  readonly #threadNumbers = new Map<unknown, number>([[undefined, 1]]);
  /** Set while a thread is in the core, where it can wait in a callback or a present. */
  #owner: { readonly thread: unknown } | undefined;
  /** How many calls have ended. Any of them may have ended another's wait. */
  #endedCount = 0;
  /** By thread, the window calls since its last Vulkan call. */
  readonly #windowCallCounts = new Map<unknown, number>();

  constructor(host: EngineHost, scheduler: Scheduler<unknown>) {
    this.#host = host;
    this.#scheduler = scheduler;
    this.#overlaps = new Overlaps(host.core);
  }

  /** Whether the current thread is in a callback from the core. */
  get isInCallback(): boolean {
    return this.#owner !== undefined && this.#owner.thread === this.#scheduler.current;
  }

  *#inCore<Result>(work: () => Result): Turns<Result> {
    if (this.isInCallback) return work();
    while (this.#owner) yield { untilNs: Infinity, isOver: () => !this.#owner };
    this.#owner = { thread: this.#scheduler.current };
    try {
      const { core, memory } = this.#host;
      if (core.memory.bytes.length !== memory.buffer.byteLength) core.memory.refresh();
      return work();
    } finally {
      this.#owner = undefined;
    }
  }

  /** Lets the threads that are ready go first, as a loop that polls may be waiting for them. */
  *#end(sleepNs: number = 0): Turns {
    this.#endedCount++;
    this.#scheduler.noteActivity();
    if (!this.isInCallback) yield this.#scheduler.sleepFor(sleepNs);
  }

  /** Makes `call`, which is the core's export called `name`. */
  *command(name: string, call: CoreFunction, args: never[]): Turns<unknown> {
    const make = (): unknown => call(...args);
    const [scheduler, overlaps] = [this.#scheduler, this.#overlaps];
    const isRecorded = name.startsWith("vkCmd");
    if (this.isInCallback || (isRecorded && !overlaps.watchesRecording(scheduler.nowNs))) {
      return yield* this.#inCore(make);
    }
    this.#windowCallCounts.delete(scheduler.current);
    const numbers = this.#threadNumbers;
    if (!numbers.has(scheduler.current)) numbers.set(scheduler.current, numbers.size + 1);
    const thread = numbers.get(scheduler.current)!;
    if (scheduler.hasThreads) yield* this.#inCore(() => overlaps.begin(thread, name, args, scheduler.nowNs));
    const timeoutNs = ENDLESS_WAIT.test(name) ? Infinity : this.#timeoutOf(name, args);
    const result = timeoutNs
      ? yield* this.#repeat(name, make, timeoutNs)
      : yield* this.#inCore(name === PRESENT ? () => this.#withWaits(make, this.#waitInPlace) : make);
    const momentNs = overlaps.end(thread, scheduler.nowNs, scheduler.hasThreads);
    if (!isRecorded) yield* this.#end(momentNs);
    return result;
  }

  #timeoutOf(name: string, args: readonly Value[]): number {
    if (!Object.hasOwn(TIMEOUTS, name)) return 0;
    const [index, offset] = TIMEOUTS[name];
    const { buffer } = this.#host.memory;
    const address = (Number(args[index]) >>> 0) + (offset ?? 0);
    // The core refuses a bad pointer.
    if (offset !== undefined && address + 8 > buffer.byteLength) return 0;
    const timeout = offset === undefined ? BigInt(args[index]) : new DataView(buffer).getBigUint64(address, true);
    return BigInt.asUintN(64, timeout) < ENDLESS_NS ? Number(timeout) : Infinity;
  }

  /** Makes a call in which the core asks `onWait` where it would move the clock. */
  #withWaits(make: () => unknown, onWait: (untilNs: number) => number): unknown {
    const { core } = this.#host;
    core.onWait = onWait;
    core.configure({ hostDrivesClock: true });
    try {
      return make();
    } catch (error) {
      core.ownExports.scLeaveCallback();
      if (error instanceof Postponed) return error;
      throw error;
    } finally {
      core.configure({ hostDrivesClock: false });
    }
  }

  readonly #waitInPlace = (untilNs: number): number => {
    if (untilNs === Infinity) return IN_VAIN;
    this.#scheduler.block({ untilNs });
    return WAITED;
  };

  *#repeat(name: string, make: () => unknown, timeoutNs: number): Turns<unknown> {
    const [scheduler, { core }] = [this.#scheduler, this.#host];
    const startNs = scheduler.nowNs;
    const postpone = (untilNs: number): number => {
      if (scheduler.nowNs >= startNs + timeoutNs) return TIMED_OUT;
      throw new Postponed(Math.min(untilNs, startNs + timeoutNs));
    };
    for (let isHopeless = false; !isHopeless;) {
      const result = yield* this.#inCore(() => this.#withWaits(make, postpone));
      if (!(result instanceof Postponed)) {
        if (scheduler.nowNs > startNs) {
          core.announceWait(core.build.commandNames.indexOf(name), startNs, scheduler.nowNs);
        }
        return result;
      }
      const endedCount = this.#endedCount;
      const giveUp = (): void => void (isHopeless = true);
      const isOver = (): boolean => isHopeless || this.#endedCount > endedCount;
      yield { untilNs: result.untilNs, isOver, giveUp: result.untilNs === Infinity ? giveUp : undefined };
    }
    return yield* this.#inCore(make);
  }

  /** Makes a call of a window library. `callBack` calls a function of the program on the current thread. */
  *windowCall(
    name: string,
    steps: Steps<Value>,
    callBack: (pointer: number, args: readonly Value[]) => Turns<unknown>,
  ): Turns<Value> {
    const [scheduler, { core, user }] = [this.#scheduler, this.#host];
    const count = (this.#windowCallCounts.get(scheduler.current) ?? 0) + 1;
    this.#windowCallCounts.set(scheduler.current, count);
    for (let answer: unknown;;) {
      const step = yield* this.#inCore(() => steps.next(answer as Value));
      if (step.done) return (yield* this.#end(count > POLLING_CALLS && POLL.test(name) ? POLL_NS : 0), step.value);
      const request = step.value;
      answer = undefined;
      if (request.kind === "call") answer = yield* callBack(request.pointer, request.args);
      else if (request.kind === "sleep") yield scheduler.sleepFor(request.durationNs);
      else {
        const eventNs = yield* this.#inCore(() => (user.waitForEvent(0), core.ownExports.scGetNextEventTime()));
        const { untilNs } = scheduler.sleepFor(Math.min(request.timeoutNs, EVENT_WAIT_NS));
        const endedCount = this.#endedCount;
        // Another thread may post an event.
        yield { untilNs: Math.min(untilNs, eventNs), isOver: () => this.#endedCount > endedCount };
      }
    }
  }
}
