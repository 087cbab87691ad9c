/** Makes a native program's calls of window libraries. */
import type { EngineHost } from "../host.ts";
import { type Request, type Steps, type Value } from "../../windowing/guest.ts";
import { GuestMemory } from "../../windowing/guest_memory.ts";
import { Windowing } from "../../windowing/windowing.ts";
import { WINDOW_LIBRARIES } from "../../windowing/libraries.ts";
import { type Child, CONTROL } from "./child.ts";
import { CALL, CONSTANTS, REPLIES } from "./protocol.ts";
import type { Remote } from "./remote.ts";
import type { SharedClock } from "./shared_clock.ts";
import { isReal, WINDOW_FUNCTIONS, type WindowFunction } from "./stubs.ts";

/** A thread can spin on these. */
const POLL = /Poll|poll|Pump|ShouldClose|Pending|GetFramebufferSize|GetDrawableSize|SizeInPixels/;
const FORESEEABLE = [...WINDOW_FUNCTIONS.keys()].filter((index) => {
  const { library, name } = WINDOW_FUNCTIONS[index];
  return WINDOW_LIBRARIES[library].foreseeable?.name === name;
});

export class WindowCalls {
  /** Whether the program has called a stand-in. */
  isUsed: boolean = false;
  readonly #child: Child;
  readonly #host: EngineHost;
  readonly #clock: SharedClock;
  readonly #remote: Remote;
  readonly #windowing: Windowing;
  /** The calls that wait or are in a callback, by their continuations. */
  readonly #unfinished = new Map<number, Steps<Value>>();
  #lastContinuation = 0;
  #mayForesee = false;

  constructor(child: Child, host: EngineHost, clock: SharedClock, remote: Remote) {
    this.#child = child;
    this.#host = host;
    this.#clock = clock;
    this.#remote = remote;
    this.#windowing = new Windowing(remote, host);
  }

  /** A loop that does not present may need its calls to move the clock, so each frame has only one foreseen. */
  notePresent(): void {
    this.#mayForesee = true;
    this.#foresee();
  }

  /** Gives the program the answer to a call beforehand. It then sends that call with its next. */
  #foresee(): void {
    for (const index of FORESEEABLE) {
      const argument = this.#windowing.foresee(WINDOW_FUNCTIONS[index].library);
      if (argument === undefined) continue;
      this.#child.set(CONTROL.foreseenCommand, CONSTANTS.firstWindowCommand + index);
      this.#child.set(CONTROL.foreseenArgument, argument);
    }
  }

  /** Starts or resumes the call at `call`, of the function with this index, and returns one of `REPLIES`. */
  make(index: number, call: number): number {
    const [child, called] = [this.#child, WINDOW_FUNCTIONS[index]];
    // Nobody is left to take an answer, but one that was foreseen has been taken.
    if (child.hasEnded && !this.#isForeseen(index, call)) return REPLIES.done;
    this.isUsed = true;
    if (FORESEEABLE.includes(index)) this.#mayForesee = false;
    const continuation = child.get(call + CALL.continuation);
    const steps = this.#unfinished.get(continuation) ?? this.#start(called, call);
    if (typeof steps !== "object") return this.#finish(called, call, steps);
    this.#unfinished.delete(continuation);
    // No callback of a window library returns more than an int.
    let step = steps.next(child.view.u32(call + CALL.result) | 0);
    for (; !step.done; step = steps.next()) {
      const reply = this.#serve(step.value);
      if (reply === REPLIES.done) continue;
      this.#unfinished.set(++this.#lastContinuation, steps);
      child.set(call + CALL.continuation, this.#lastContinuation);
      return reply;
    }
    return this.#finish(called, call, step.value);
  }

  #isForeseen(index: number, call: number): boolean {
    return FORESEEABLE.includes(index) &&
      this.#windowing.foresee(WINDOW_FUNCTIONS[index].library) === this.#child.get(call + CALL.args);
  }

  #start({ library, name, signature }: WindowFunction, call: number): Value | Steps<Value> {
    const args = [];
    for (let index = signature[0] === "I" ? 0 : 1; index < signature.length; index++) {
      args.push(this.#readArgument(signature[index], call + CALL.args + args.length * 8));
    }
    return this.#windowing.begin(library, name, args);
  }

  #readArgument(letter: string, at: number): Value | string {
    const child = this.#child;
    if (letter === "F") return new GuestMemory(this.#remote).text(child.get(at));
    if (letter === "p" || letter === "z" || letter === "I") return child.get(at);
    if (isReal(letter)) return child.view.data.getFloat64(at, true);
    return letter === "j" ? child.view.u64(at) : child.view.data.getInt32(at, true);
  }

  #finish({ name, signature }: WindowFunction, call: number, result: Value): number {
    const { data } = this.#child.view;
    if (isReal(signature[0])) data.setFloat64(call + CALL.result, Number(result), true);
    else data.setBigUint64(call + CALL.result, BigInt(result), true);
    if (this.#mayForesee) this.#foresee();
    return this.#clock.hasThreads && POLL.test(name) ? REPLIES.polled : REPLIES.done;
  }

  /** Does what a call needs and returns `done`, or returns the reply that has the program do it. */
  #serve(request: Request): number {
    const [clock, host] = [this.#clock, this.#host];
    if (request.kind === "call") {
      this.#remote.prepareCall(request.pointer, request.args, request.signature.slice(1));
      return REPLIES.callBack;
    }
    if (clock.hasThreads) {
      if (request.kind === "sleep") return clock.wait("sleep", clock.nowNs + request.durationNs);
      host.user.waitForEvent(0);
      return clock.wait("blocked", Math.min(clock.nowNs + request.timeoutNs, clock.horizonNs));
    }
    if (request.kind === "sleep") host.engineClock.sleep(request.durationNs);
    else host.user.waitForEvent(request.timeoutNs);
    return REPLIES.done;
  }
}
