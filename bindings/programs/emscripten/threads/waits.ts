/** The ways in which a thread waits for time or for another thread. */
import { NS_PER_MS } from "../../../api/time.ts";
import { viewAt } from "../../../host/engine_memory.ts";
import type { Scheduler, Turns } from "./scheduler.ts";
import { LOOP_TURNS } from "./turns.ts";

/** What a thread calls, by name. */
export type ThreadCall = (...args: never[]) => Turns<unknown>;

/** As WebAssembly's wait instructions number them. */
const [WOKEN, NOT_EQUAL, TIMED_OUT] = [0, 1, 2];
/** What `emscripten_futex_wait` returns for each: 0, -EWOULDBLOCK and -ETIMEDOUT. */
const FUTEX_RESULTS = [0, -6, -73];
/** A thread that yields again and again sleeps for twice as long each time, from the one to the other. */
const [FIRST_YIELD_NS, LAST_YIELD_NS] = [50_000, 800_000];
/** What one turn of a long loop is taken to cost. */
const LOOP_TURN_NS = 1;

export function createWaits(
  scheduler: Scheduler<unknown>,
  memory: () => WebAssembly.Memory,
): Record<string, ThreadCall> {
  /** Those that wait on an address, the longest first. */
  const waiters = new Set<{ readonly address: number }>();
  const yields = new Map<unknown, { readonly endNs: number; readonly durationNs: number }>();

  function* wait(address: number, expected: number | bigint, timeoutNs: number): Turns<number> {
    const isWide = typeof expected === "bigint";
    const view = viewAt(memory(), address, isWide ? 8 : 4);
    if ((isWide ? view.getBigInt64(0, true) : view.getInt32(0, true)) !== expected) return NOT_EQUAL;
    const waiter = { address: address >>> 0 };
    waiters.add(waiter);
    yield scheduler.timeOutAfter(timeoutNs, () => !waiters.has(waiter));
    return waiters.delete(waiter) ? TIMED_OUT : WOKEN;
  }

  function* notify(address: number, count: number, offset: number = 0): Turns<number> {
    const woken = [...waiters].filter((waiter) => waiter.address === address + offset >>> 0).slice(0, count >>> 0);
    for (const waiter of woken) waiters.delete(waiter);
    if (!woken.length) return 0;
    scheduler.noteActivity();
    // Else a thread that takes a lock again at once would never let the others have it.
    yield scheduler.sleepFor(0);
    return woken.length;
  }

  const waitInstruction = (
    address: number,
    expected: number | bigint,
    timeoutNs: bigint,
    offset: number,
  ): Turns<number> => wait(address + offset, expected, timeoutNs < 0 ? Infinity : Number(timeoutNs));

  return {
    notify,
    wait32: waitInstruction,
    wait64: waitInstruction,
    emscripten_futex_wake: notify,
    *emscripten_futex_wait(address: number, expected: number, timeoutMs: number): Turns<number> {
      return FUTEX_RESULTS[yield* wait(address, expected, timeoutMs * NS_PER_MS)];
    },
    *emscripten_thread_sleep(durationMs: number): Turns {
      yield scheduler.sleepFor(durationMs * NS_PER_MS);
    },
    *sched_yield(): Turns<number> {
      const last = yields.get(scheduler.current);
      const isAgain = last && scheduler.nowNs - last.endNs < FIRST_YIELD_NS;
      const durationNs = isAgain ? Math.min(last.durationNs * 2, LAST_YIELD_NS) : FIRST_YIELD_NS;
      yield scheduler.sleepFor(durationNs);
      yields.set(scheduler.current, { endNs: scheduler.nowNs, durationNs });
      return 0;
    },
    *looped(): Turns {
      yield scheduler.sleepFor(LOOP_TURNS * LOOP_TURN_NS);
    },
  };
}
