/** Holds a run to its limits of real time, counted so that a busy or suspended machine does not use them up. */
import { readFileSync, readlinkSync } from "node:fs";
import { type CallLog, ChildState, Slot } from "../../check/call_log.ts";
import type { StopName } from "../../check/ids.ts";
import { describeTimeout } from "../../check/supervise/limits.ts";
import { STRUCK_PATIENCE_NS } from "../../check/supervise/polling.ts";

/** The limits of one run. */
export interface TimeLimits {
  readonly timeoutMs: number;
  /** Without a call of the core or of a window library. */
  readonly spinTimeoutMs: number;
}

export const TICK_MS = 50;
/** A program waits while more of its output than this has not been written. */
export const MAX_UNWRITTEN_BYTES = 1 << 20;
/** What a piece of output counts for. The message that carries one byte takes as much memory as hundreds would. */
export const weightOf = ({ length }: Uint8Array): number => length + 256;
/** A program that has used no CPU for so long is blocked, and not just waiting for its turn. */
const BLOCKED_MS = 1000;
/** Each tick counts for at least this share, so that a program which barely runs ends too. */
const LEAST_SHARE = 0.1;
/** A run that is told that its time is up gets this long to end by itself, which keeps all that it has found. */
const GRACE_MS = 500;
/** No more virtual time than this counts for a tick, since one long sleep is no loop. */
const MAX_SLEEP_NS = STRUCK_PATIENCE_NS / 4;

/** The file that has the calling thread's CPU time, where the system keeps one. */
export function findCpuTimeFile(): string | undefined {
  try {
    const path = `/proc/${readlinkSync("/proc/thread-self")}/schedstat`;
    return readCpuMs(path) ? path : undefined;
  } catch {
    return undefined;
  }
}

function readCpuMs(path: string | undefined): number | undefined {
  try {
    return path === undefined ? undefined : parseInt(readFileSync(path, "latin1")) / 1e6;
  } catch {
    return undefined;
  }
}

export class Watchdog {
  #cpuMs: number | undefined;
  #stillMs = 0;
  #callCount = 0;
  #silentMs = 0;
  #usedMs = 0;
  #legCount = 0;
  #clockNs = 0;
  #sleptNs = 0;

  /** `readThreadCpuMs` gives the CPU time of the run's thread, if that can be known. */
  constructor(
    private readonly log: CallLog,
    private readonly limits: TimeLimits,
    private readonly readThreadCpuMs: () => number | undefined,
  ) {}

  static forThread(log: CallLog, limits: TimeLimits, cpuTimeFile: string | undefined): Watchdog {
    return new Watchdog(log, limits, () => readCpuMs(cpuTimeFile));
  }

  /** How much of the last tick the program has had. */
  #charge(hasCalled: boolean): number {
    const { numbers } = this.log;
    const threadMs = this.readThreadCpuMs();
    if (threadMs === undefined) return TICK_MS;
    const before = this.#cpuMs;
    this.#cpuMs = threadMs + numbers[Slot.ChildCpuMs];
    const usedMs = Math.max(this.#cpuMs - (before ?? this.#cpuMs), 0);
    // The thread of a blocked child still looks up now and then.
    this.#stillMs = hasCalled || usedMs > TICK_MS * LEAST_SHARE ? 0 : this.#stillMs + TICK_MS;
    return this.#stillMs > BLOCKED_MS ? TICK_MS : Math.min(Math.max(usedMs, TICK_MS * LEAST_SHARE), TICK_MS);
  }

  /** Call it every `TICK_MS`. Returns why the run's thread must be ended, if it must. */
  tick(): readonly [name: StopName, message: string] | undefined {
    const { log: { numbers, callCount }, limits: { timeoutMs, spinTimeoutMs } } = this;
    const hasCalled = callCount !== this.#callCount;
    const chargeMs = this.#charge(hasCalled);
    this.#callCount = callCount;
    this.#usedMs = numbers[Slot.LegCount] === this.#legCount ? this.#usedMs + chargeMs : 0;
    this.#legCount = numbers[Slot.LegCount];
    const isAtWork = hasCalled || numbers[Slot.ChildState] === ChildState.Waiting;
    const clockNs = numbers[Slot.ClockNs];
    this.#silentMs = isAtWork ? 0 : this.#silentMs + chargeMs;
    this.#sleptNs = isAtWork ? 0 : this.#sleptNs + Math.min(clockNs - this.#clockNs, MAX_SLEEP_NS);
    this.#clockNs = clockNs;
    if (this.#usedMs >= timeoutMs) numbers[Slot.IsOvertime] = 1;
    if (this.#usedMs >= timeoutMs + GRACE_MS) return ["stopped", describeTimeout(timeoutMs)];
    if (numbers[Slot.IsStruck] && this.#sleptNs >= STRUCK_PATIENCE_NS) {
      const message = `After the last event the program only slept or read the clock for ${STRUCK_PATIENCE_NS / 1e9} ` +
        "s of virtual time, and was stopped as spinning. A loop that waits for its window must handle events.";
      return ["spin", message];
    }
    if (this.#silentMs < spinTimeoutMs) return undefined;
    const message = `The program made no Vulkan call for ${spinTimeoutMs / 1000} s, and was stopped as spinning. ` +
      "Raise --spin-timeout-ms if it was working.";
    return ["spin", message];
  }
}
