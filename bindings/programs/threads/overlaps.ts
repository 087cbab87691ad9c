/**
 * Finds the calls of two threads that use one object at the same time, where one of them needs it to itself.
 *
 * A call counts as under way only while its thread really is inside it. A program that locks rightly can therefore
 * never be reported.
 */
import type { Core } from "../../core/core.ts";
import { LIST_RECORDING, USE_LISTERS } from "./generated/object_uses.ts";
import { type ObjectUse, ObjectUseList, type RawValue } from "./use_list.ts";

/** The core's side of this, in assembly/commands/device/threads.ts. */
interface ThreadExports {
  scGetOwner(handle: bigint): bigint;
  scReportOverlap(
    object: bigint,
    isExclusive: number,
    command: number,
    thread: number,
    other: number,
    otherThread: number,
  ): void;
}

interface OpenCall {
  readonly name: string;
  readonly uses: readonly ObjectUse[];
  untilNs: number;
}

/** Work on the CPU takes no virtual time, so a call that does not block could otherwise never meet another. */
const DRIVER_CALL = /^vk(Queue(Submit2?|PresentKHR)|Create(Shared)?Swapchains?KHR)$/;
const DRIVER_CALL_NS = 50_000;
/** This one stands for all that is recorded after it. */
const BEGIN = "vkBeginCommandBuffer";
const BEGIN_NS = 5_000;

export class Overlaps {
  readonly #core: Core;
  readonly #exports: ThreadExports;
  /** By thread. The main thread is number 1. */
  readonly #calls = new Map<number, OpenCall>();
  #hasOtherCaller = false;
  /** Until then a thread is in `BEGIN`. */
  #recordingUntilNs = 0;

  constructor(core: Core) {
    this.#core = core;
    this.#exports = core.ownExports as unknown as ThreadExports;
  }

  /** Whether a `vkCmd` command could overlap another at this time. They come by the thousand, so ask first. */
  watchesRecording(nowNs: number): boolean {
    return nowNs < this.#recordingUntilNs;
  }

  /** A thread makes a call, which is reported if it overlaps another. It lasts until `end`. */
  begin(thread: number, name: string, args: readonly RawValue[], nowNs: number): void {
    const list = new ObjectUseList(this.#core.memory.data, this.#ownerOf);
    (name.startsWith("vkCmd") ? LIST_RECORDING : USE_LISTERS[name])?.(list, args);
    const call = { name, uses: list.all, untilNs: Infinity };
    this.#core.onThreadCall?.(thread);
    this.#hasOtherCaller ||= thread !== 1;
    for (const [otherThread, other] of this.#calls) {
      if (otherThread === thread || other.untilNs <= nowNs) this.#calls.delete(otherThread);
      else this.#compare(call, thread, other, otherThread);
    }
    this.#calls.set(thread, call);
  }

  /**
   * The core has done the thread's call. Returns for how long the thread must still be kept inside it, which is not at
   * all unless the program is known to have other threads.
   */
  end(thread: number, nowNs: number, hasThreads: boolean): number {
    const call = this.#calls.get(thread);
    if (call?.untilNs !== Infinity) return 0;
    const isBegin = call.name === BEGIN && this.#hasOtherCaller;
    const isInDriver = (hasThreads || this.#hasOtherCaller) && DRIVER_CALL.test(call.name);
    const momentNs = isBegin ? BEGIN_NS : isInDriver ? DRIVER_CALL_NS : 0;
    call.untilNs = nowNs + momentNs;
    if (isBegin) this.#recordingUntilNs = call.untilNs;
    if (!momentNs) this.#calls.delete(thread);
    return momentNs;
  }

  /** The threads are gone, with their process. */
  clear(): void {
    this.#calls.clear();
  }

  readonly #ownerOf = (handle: bigint): bigint => BigInt.asUintN(64, this.#exports.scGetOwner(handle));

  /** The object that both uses are of, or 0. Two that are of all of an object's children give that object. */
  #commonObject(one: ObjectUse, other: ObjectUse): bigint {
    if (one.isOfChildren === other.isOfChildren) return one.handle === other.handle ? one.handle : 0n;
    const [children, single] = one.isOfChildren ? [one, other] : [other, one];
    return single.type === children.type && this.#ownerOf(single.handle) === children.handle ? single.handle : 0n;
  }

  #compare(call: OpenCall, thread: number, other: OpenCall, otherThread: number): void {
    const excludes = (use: ObjectUse, { name }: OpenCall, { access }: ObjectUse): boolean =>
      use.access === "exclusive" && (access !== "alive" || name.startsWith("vkDestroy"));
    for (const use of call.uses) {
      for (const held of other.uses) {
        const object = (excludes(use, call, held) || excludes(held, other, use)) && this.#commonObject(use, held);
        if (!object) continue;
        const [command, otherCommand] = [call, other].map(({ name }) => this.#core.build.commandNames.indexOf(name));
        return this.#exports.scReportOverlap(
          object,
          +(use.access === "exclusive"),
          command,
          thread,
          otherCommand,
          otherThread,
        );
      }
    }
  }
}
