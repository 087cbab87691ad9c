/** Makes the Vulkan calls of a native program. Their arguments are already in the core's layout. */
import {
  VK_ERROR_DEVICE_LOST,
  VK_ERROR_OUT_OF_DEVICE_MEMORY,
  VK_ERROR_OUT_OF_HOST_MEMORY,
} from "../../core/generated/constants.ts";
import { SIGNATURES } from "../../core/generated/whole_device/commands.ts";
import type { EngineHost } from "../host.ts";
import { Overlaps } from "../threads/overlaps.ts";
import { type Child, CONTROL } from "./child.ts";
import type { Estate } from "./estate.ts";
import { NATIVE_COMMANDS, TIMEOUTS } from "./generated/commands.ts";
import type { Peer } from "./peer.ts";
import { CALL, CONSTANTS, REPLIES } from "./protocol.ts";
import type { Remote } from "./remote.ts";
import type { Repeats } from "./repeats.ts";
import type { SharedClock } from "./shared_clock.ts";

/** Makes the call at an address, and returns one of `REPLIES`. */
type Maker = (call: number) => number;

/** Unwinds a call that is to be made again. */
class Blocked {
  constructor(readonly untilNs: number) {}
}

/** These may wait for as long as it takes. Others that wait have a timeout. */
const ENDLESS_WAIT = /WaitIdle$|^vk(GetQueryPoolResults|AntiLagUpdateAMD)$/;
/** A present waits after it has had its effect, so it cannot be made again. */
const PRESENT = "vkQueuePresentKHR";
/** After one of these, no call is sure to succeed. */
const FAILURES = [VK_ERROR_DEVICE_LOST, VK_ERROR_OUT_OF_DEVICE_MEMORY, VK_ERROR_OUT_OF_HOST_MEMORY];
/** What the core's `wait` import answers. */
const [TIMED_OUT, IN_VAIN, WAITED] = [-1, 0, 1];

export class VulkanCalls {
  readonly overlaps: Overlaps;
  readonly #child: Child;
  readonly #host: EngineHost;
  readonly #clock: SharedClock;
  readonly #remote: Remote;
  readonly #estate: Estate;
  readonly #peer: Peer | undefined;
  readonly #repeats: Repeats;
  readonly #makers: Maker[] = [];

  constructor(
    child: Child,
    host: EngineHost,
    clock: SharedClock,
    remote: Remote,
    estate: Estate,
    repeats: Repeats,
    peer?: Peer,
  ) {
    this.overlaps = new Overlaps(host.core);
    this.#peer = peer;
    this.#estate = estate;
    this.#repeats = repeats;
    this.#child = child;
    this.#host = host;
    this.#clock = clock;
    this.#remote = remote;
  }

  /** Makes the call at `call`, of the command with this number, and returns one of `REPLIES`. */
  make(command: number, call: number): number {
    return (this.#makers[command] ??= this.#createMaker(NATIVE_COMMANDS[command]))(call);
  }

  /** The core's 32-bit stand-in for a pointer to the command called `name`. */
  static numberOf(name: string): number {
    return NATIVE_COMMANDS.indexOf(name) + 1;
  }

  #createMaker(name: string): Maker {
    const makeNow = this.#createPlainMaker(name);
    if (name.startsWith("vkCmd")) {
      return (call) => {
        if (!this.overlaps.watchesRecording(this.#child.get(call + CALL.timeNs)) || this.#remote.depth) {
          return makeNow(call);
        }
        return this.#watch(name, makeNow, call);
      };
    }
    const mayBlock = name === PRESENT || ENDLESS_WAIT.test(name) || Object.hasOwn(TIMEOUTS, name);
    const makeInTurn: Maker = (call) => {
      const startNs = this.#clock.nowNs;
      const reply = mayBlock ? this.#attempt(name, makeNow, call) : makeNow(call);
      // The core charges time for a call that finds nothing ready.
      return reply === REPLIES.done && name !== PRESENT && this.#clock.nowNs > startNs ? REPLIES.polled : reply;
    };
    return (call) =>
      this.#clock.hasThreads && !this.#remote.depth ? this.#watch(name, makeInTurn, call) : makeNow(call);
  }

  /** Makes a call that may overlap those of other threads. */
  #watch(name: string, make: Maker, call: number): number {
    const [child, clock] = [this.#child, this.#clock];
    const thread = child.get(call + CALL.thread);
    // The call may have been batched before the first thread was started.
    if (!thread) return make(call);
    if (!child.get(call + CALL.continuation)) {
      const args = [...SIGNATURES[name].slice(1)].map((letter, index) =>
        child.view[letter === "j" ? "u64" : "u32"](call + CALL.args + index * 8)
      );
      this.overlaps.begin(thread, name, args, clock.nowNs);
    }
    const reply = make(call);
    const momentNs = reply === REPLIES.blocked
      ? 0
      : this.overlaps.end(thread, clock.nowNs, !child.get(CONTROL.isWatcherFirst));
    return momentNs ? clock.wait("linger", clock.nowNs + momentNs) : reply;
  }

  #createPlainMaker(name: string): Maker {
    const [result, ...letters] = SIGNATURES[name];
    const [own, { view }] = [this.#host.command(name), this.#child];
    const command = this.#peer?.wrap(name, own) ?? own;
    const args: (number | bigint)[] = letters.map(() => 0);
    const follow = this.#estate.followerOf(name);
    const isLookup = name.endsWith("ProcAddr");
    return (call) => {
      const { data } = view;
      for (let i = 0, at = call + CALL.args; i < letters.length; i++, at += 8) {
        const letter = letters[i];
        args[i] = letter === "i"
          ? data.getInt32(at, true)
          : letter === "j"
          ? data.getBigInt64(at, true)
          : data.getFloat32(at, true);
      }
      if (name === PRESENT) this.#child.notePresent();
      const returned = Reflect.apply(command, undefined, args);
      if (isLookup) {
        this.#child.set(call + CALL.result, returned && this.#remote.pointerTo(NATIVE_COMMANDS[returned - 1]));
      } else if (result === "j") view.data.setBigInt64(call + CALL.result, returned, true);
      else if (result === "i") this.#child.set(call + CALL.result, returned);
      if (result === "i" && FAILURES.includes(returned)) this.#child.set(CONTROL.presumesSuccess, 0);
      follow?.(call);
      return REPLIES.done;
    };
  }

  #readTimeoutNs(name: string, call: number): number {
    if (!Object.hasOwn(TIMEOUTS, name)) return Infinity;
    const [index, offset] = TIMEOUTS[name];
    const argument = call + CALL.args + index * 8;
    const timeoutNs = this.#child.get(offset === undefined ? argument : this.#child.view.u32(argument) + offset);
    // A bad pointer reads as NaN, and the core refuses that call.
    return timeoutNs < CONSTANTS.never ? timeoutNs : Infinity;
  }

  #attempt(name: string, makeNow: Maker, call: number): number {
    const key = (): string => `${name} ${this.#child.get(call + CALL.continuation)}`;
    this.#repeats.begin(key());
    const reply = this.#makeAmongThreads(name, makeNow, call);
    this.#repeats.end(reply === REPLIES.blocked ? key() : undefined);
    return reply;
  }

  /** Where the core would move the clock, the thread waits for the others instead. */
  #makeAmongThreads(name: string, makeNow: Maker, call: number): number {
    const [child, clock, { core }] = [this.#child, this.#clock, this.#host];
    // The continuation is one more than the time of the first attempt.
    const startNs = (child.get(call + CALL.continuation) || clock.nowNs + 1) - 1;
    const timeoutNs = this.#readTimeoutNs(name, call);
    if (!timeoutNs || child.get(CONTROL.isHopeless)) return makeNow(call);
    core.onWait = name === PRESENT ? (untilNs) => this.#waitInPlace(untilNs) : (untilNs) => {
      if (clock.nowNs >= startNs + timeoutNs) return TIMED_OUT;
      throw new Blocked(Math.min(untilNs, startNs + timeoutNs));
    };
    core.configure({ hostDrivesClock: true });
    try {
      const reply = makeNow(call);
      if (name !== PRESENT && clock.nowNs > startNs) {
        core.announceWait(core.build.commandNames.indexOf(name), startNs, clock.nowNs);
      }
      return reply;
    } catch (error) {
      this.#host.core.ownExports.scLeaveCallback();
      if (!(error instanceof Blocked)) throw error;
      child.set(call + CALL.continuation, startNs + 1);
      return clock.wait("blocked", error.untilNs);
    } finally {
      core.configure({ hostDrivesClock: false });
    }
  }

  /** Other threads run meanwhile, but their calls wait for this one, as they might for a driver's lock. */
  #waitInPlace(untilNs: number): number {
    if (untilNs === Infinity) return IN_VAIN;
    this.#remote.invokeHelper("sleepUntil", Math.ceil(untilNs));
    this.#clock.catchUp();
    return WAITED;
  }
}
