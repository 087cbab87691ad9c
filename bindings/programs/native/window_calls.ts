/** Makes a native program's calls of window libraries. */
import type { EngineHost } from "../host.ts";
import { type Request, type Steps, stepsOf, type Value } from "../../windowing/guest.ts";
import { GuestMemory } from "../../windowing/guest_memory.ts";
import { Windowing } from "../../windowing/windowing.ts";
import type { Child } from "./child.ts";
import { CALL, REPLIES } from "./protocol.ts";
import type { Remote } from "./remote.ts";
import type { SharedClock } from "./shared_clock.ts";
import { isReal, WINDOW_FUNCTIONS, type WindowFunction } from "./stubs.ts";

/** A thread can spin on these. */
const POLL = /Poll|poll|Pump|ShouldClose|Pending|GetFramebufferSize|GetDrawableSize|SizeInPixels/;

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

  constructor(child: Child, host: EngineHost, clock: SharedClock, remote: Remote) {
    this.#child = child;
    this.#host = host;
    this.#clock = clock;
    this.#remote = remote;
    this.#windowing = new Windowing(remote, host);
  }

  /** Starts or resumes the call at `call`, of the function with this index, and returns one of `REPLIES`. */
  make(index: number, call: number): number {
    const [child, called] = [this.#child, WINDOW_FUNCTIONS[index]];
    this.isUsed = true;
    const continuation = child.get(call + CALL.continuation);
    const steps = this.#unfinished.get(continuation) ?? this.#start(called, call);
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
    if (isReal(called.signature[0])) child.view.data.setFloat64(call + CALL.result, Number(step.value), true);
    else child.view.data.setBigUint64(call + CALL.result, BigInt(step.value), true);
    return this.#clock.hasThreads && POLL.test(called.name) ? REPLIES.polled : REPLIES.done;
  }

  #start({ library, name, signature }: WindowFunction, call: number): Steps<Value> {
    const letters = signature[0] === "I" ? `p${signature.slice(1)}` : signature.slice(1);
    const args = [...letters].map((letter, index) => {
      const [at, { data }] = [call + CALL.args + index * 8, this.#child.view];
      if (letter === "F") return new GuestMemory(this.#remote).text(this.#child.get(at));
      if (letter === "p" || letter === "z") return this.#child.get(at);
      return isReal(letter)
        ? data.getFloat64(at, true)
        : letter === "j"
        ? data.getBigUint64(at, true)
        : data.getInt32(at, true);
    });
    return stepsOf(() => this.#windowing.begin(library, name, args));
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
