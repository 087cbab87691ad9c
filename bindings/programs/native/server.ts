/** Answers a native program's requests until it ends. */
import { statSync } from "node:fs";
import { EngineCrash } from "../../host/endings.ts";
import type { EngineHost } from "../host.ts";
import type { CallStacks } from "./call_stacks.ts";
import { Callbacks } from "./callbacks.ts";
import { type Child, CONTROL } from "./child.ts";
import { Estate } from "./estate.ts";
import { NATIVE_COMMANDS } from "./generated/commands.ts";
import type { Peer } from "./peer.ts";
import { AREAS, CALL, CONSTANTS, REPLIES, REQUESTS } from "./protocol.ts";
import { Remote } from "./remote.ts";
import { Repeats } from "./repeats.ts";
import { SharedClock } from "./shared_clock.ts";
import type { Redirection } from "./static_libraries.ts";
import { WINDOW_FUNCTIONS } from "./stubs.ts";
import { VulkanCalls } from "./vulkan_calls.ts";
import { WindowCalls } from "./window_calls.ts";

/** Unwinds a call in whose callback the program ended. */
class Ended extends Error {}

const DESTROY_INSTANCE = NATIVE_COMMANDS.indexOf("vkDestroyInstance");
const PRESENT = NATIVE_COMMANDS.indexOf("vkQueuePresentKHR");
const DAMAGE = "The program wrote outside its own memory, over a Vulkan call that it had made.";

function isSameFile(...paths: [string, string]): boolean {
  const [one, other] = paths.map((path) => statSync(path, { throwIfNoEntry: false }));
  return one?.ino === other?.ino && one?.dev === other?.dev;
}

export class Server {
  /** Whether the library was loaded into the program. */
  hasConnected: boolean = false;
  readonly estate: Estate;
  readonly #child: Child;
  readonly #host: EngineHost;
  readonly #redirections: readonly Redirection[];
  readonly #peer: Peer | undefined;
  readonly #remote: Remote;
  readonly #clock: SharedClock;
  readonly #vulkan: VulkanCalls;
  readonly #callbacks: Callbacks;
  #windows: WindowCalls;

  /** Connects `host`, whose core is in the memory of `child`. */
  constructor(
    child: Child,
    host: EngineHost,
    redirections: readonly Redirection[],
    log: (text: string) => void,
    private readonly stacks: CallStacks,
    connectPeer: (remote: Remote) => Peer | undefined,
  ) {
    this.#child = child;
    this.#host = host;
    this.#redirections = redirections;
    const remote = this.#remote = new Remote(child, () => this.#awaitReturn());
    const clock = this.#clock = new SharedClock(child, host);
    this.estate = new Estate(child, host);
    const repeats = new Repeats(host.core);
    const callbacks = this.#callbacks = new Callbacks(child, remote, repeats);
    host.connect({
      malloc: (size) => child.allocate(size),
      free: (block) => child.free(block),
      functionAt: (token) => callbacks.functionAt(token),
      pointerTo: VulkanCalls.numberOf,
      log,
    });
    const peer = this.#peer = connectPeer(remote);
    this.#vulkan = new VulkanCalls(child, host, clock, remote, this.estate, repeats, peer);
    this.#windows = new WindowCalls(child, host, clock, remote);
    child.set(CONTROL.hasPeer, Number(!!peer));
    if (peer) child.whileWaiting = () => peer.settle();
  }

  /** Serves the program, which has been started, to its end. */
  serve(): void {
    try {
      for (let isAlive = this.#child.awaitTurn(); isAlive; isAlive = this.#child.takeTurns()) this.#answer();
      // It may have left a batch, in which there may be the mistake that it died of.
      this.#answer();
    } catch (error) {
      if (!(error instanceof Ended)) throw error;
    } finally {
      this.#host.core.ownExports.scLeaveCallback();
    }
  }

  /** How many bytes of the C library's heap the program is using. It must be waiting for the answer to a call. */
  measureHeap(): number {
    return this.#remote.invokeHelper("measureHeap");
  }

  #awaitReturn(): void {
    this.#clock.publish();
    while (this.#child.takeTurns()) {
      if (this.#child.get(CONTROL.request) === REQUESTS.returned) return;
      this.#answer();
    }
    throw new Ended();
  }

  #answer(): void {
    const child = this.#child;
    // The core's clock may not move inside a callback.
    const movesClock = !this.#remote.depth;
    const request = child.hasEnded ? REQUESTS.calls : child.get(CONTROL.request);
    if (request === REQUESTS.hello) this.#greet();
    let call = child.get(CONTROL.firstCall);
    let reply: number = REPLIES.done;
    let timeNs = 0;
    child.set(CONTROL.firstCall, 0);
    const outerCall = this.stacks.call;
    for (let least: number = AREAS.calls; call; least = call + CALL.args, call = child.view.u32(call + CALL.next)) {
      if (call < least || call >= AREAS.heap) throw new EngineCrash(DAMAGE);
      if (movesClock && timeNs !== child.get(call + CALL.timeNs)) {
        this.#clock.catchUp(timeNs = child.get(call + CALL.timeNs));
      }
      this.stacks.call = call;
      reply = this.#make(child.view.u32(call + CALL.command), call);
    }
    this.stacks.call = outerCall;
    if (movesClock && (child.hasEnded || request !== REQUESTS.calls)) this.#clock.catchUp();
    if (request === REQUESTS.settle || request === REQUESTS.idle) reply = this.#settle(request === REQUESTS.idle);
    child.set(CONTROL.reply, reply);
    this.#clock.publish();
  }

  #settle(isIdle: boolean): number {
    const [clock, { user }] = [this.#clock, this.#host];
    // A program that waits before it has a window or has called Vulkan has not begun to handle events.
    if (isIdle && (this.#peer?.hasWindow !== false || this.#child.get(CONTROL.hasCalled))) {
      user.noteCall("poll");
      user.waitForEvent(0);
    }
    this.#peer?.settle();
    const untilNs = Math.min(clock.horizonNs, this.#peer?.nextEventNs?.() ?? Infinity);
    return clock.wait("sleep", Math.max(untilNs, clock.nowNs + 1));
  }

  #make(command: number, call: number): number {
    if (command < NATIVE_COMMANDS.length) {
      const reply = this.#vulkan.make(command, call);
      if (command === PRESENT) this.#windows.notePresent();
      // A launcher may look at the device before it starts the program.
      const isDone = command === DESTROY_INSTANCE && !this.#windows.isUsed && this.estate.hasOnlyLooked;
      if (isDone) this.#child.set(CONTROL.hasCalled, 0);
      return reply;
    }
    const index = command - CONSTANTS.firstWindowCommand;
    if (!WINDOW_FUNCTIONS[index]) throw new EngineCrash(DAMAGE);
    return this.#windows.make(index, call);
  }

  /** A later greeting comes from a program that the last one has become, or that a launcher has started. */
  #greet(): void {
    const [child, remote] = [this.#child, this.#remote];
    // The last one ended inside a callback, in the middle of a call of the core.
    if (remote.depth) throw new EngineCrash("A process ended inside a Vulkan callback, and another began.", "gap", []);
    child.reach();
    if (this.hasConnected) {
      remote.forgetPointers();
      this.#callbacks.forget();
      this.estate.clear();
      this.#vulkan.overlaps.clear();
      this.#windows = new WindowCalls(child, this.#host, this.#clock, remote);
    }
    const isPlanned = this.#redirections.length && isSameFile(`/proc/${child.get(CONTROL.processId)}/exe`, child.path);
    for (const { file, address, name } of isPlanned ? this.#redirections : []) {
      const standIn = remote.invokeHelper("find", remote.lendText(name), 1);
      if (remote.invokeHelper("redirect", remote.lendText(file), address, standIn)) continue;
      throw new Error(`This system does not let its ${name} be replaced. Link that library as a shared one.`);
    }
    this.hasConnected = true;
  }
}
