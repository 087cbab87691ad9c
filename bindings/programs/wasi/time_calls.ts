/** WASI's clocks and waits, on virtual time. */
import { EPOCH_MS } from "../../host/clock.ts";
import { bytesAt, viewAt } from "../../host/engine_memory.ts";
import { type Calls, Errno, type WasiSettings } from "./calls.ts";
import type { Descriptors } from "./descriptors.ts";

const [REAL_TIME_CLOCK, CLOCK_COUNT] = [0, 4];
const [SUBSCRIPTION_SIZE, EVENT_SIZE, ABSOLUTE_TIME] = [48, 32, 1];
const [CLOCK_EVENT, READ_EVENT, WRITE_EVENT] = [0, 1, 2];

const clockStart = (id: number): bigint => id === REAL_TIME_CLOCK ? BigInt(EPOCH_MS) * 1_000_000n : 0n;

/** What is wrong with a subscription, if anything. */
function errorOf(subscription: DataView, descriptors: Descriptors): number {
  const [type, id] = [subscription.getUint8(8), subscription.getUint32(16, true)];
  if (type === CLOCK_EVENT) return id < CLOCK_COUNT ? Errno.success : Errno.invalid;
  if (type !== READ_EVENT && type !== WRITE_EVENT) return Errno.invalid;
  return descriptors.find(id)?.[type === READ_EVENT ? "canRead" : "canWrite"] ? Errno.success : Errno.badFile;
}

/** How long until a subscription fires. Files and streams are always ready. */
function delayOf(subscription: DataView, nowNs: number): number {
  if (subscription.getUint8(8) !== CLOCK_EVENT) return 0;
  const timeout = subscription.getBigUint64(24, true);
  if (!(subscription.getUint16(40, true) & ABSOLUTE_TIME)) return Number(timeout);
  return Math.max(0, Number(timeout - clockStart(subscription.getUint32(16, true))) - nowNs);
}

export function timeCalls({ memory, clock }: WasiSettings, descriptors: Descriptors): Calls {
  const answer = (id: number, target: number, value: bigint): number => {
    if (id >>> 0 >= CLOCK_COUNT) return Errno.invalid;
    viewAt(memory(), target, 8).setBigUint64(0, value, true);
    return Errno.success;
  };
  return {
    clock_res_get: (id: number, target: number) => answer(id, target, 1n),
    clock_time_get: (id: number, _precision: bigint, target: number) =>
      answer(id, target, clockStart(id) + BigInt(Math.floor(clock.read()))),
    sched_yield(): number {
      clock.read();
      return Errno.success;
    },
    poll_oneoff(subscriptions: number, events: number, count: number, firedCount: number): number {
      if (count < 1 || count > 0xffff) return Errno.invalid;
      const nowNs = clock.read();
      const waits = Array.from({ length: count }, (_, index) => {
        const view = viewAt(memory(), subscriptions + index * SUBSCRIPTION_SIZE, SUBSCRIPTION_SIZE);
        const error = errorOf(view, descriptors);
        const delayNs = error ? 0 : delayOf(view, nowNs);
        return { userData: view.getBigUint64(0, true), type: view.getUint8(8), error, delayNs };
      });
      const soonestNs = waits.reduce((soonest, { delayNs }) => Math.min(soonest, delayNs), Infinity);
      clock.sleep(soonestNs);
      const fired = waits.filter(({ delayNs }) => delayNs === soonestNs);
      for (const [index, { userData, type, error }] of fired.entries()) {
        bytesAt(memory(), events + index * EVENT_SIZE, EVENT_SIZE).fill(0)[10] = type;
        viewAt(memory(), events + index * EVENT_SIZE, 8).setBigUint64(0, userData, true);
        viewAt(memory(), events + index * EVENT_SIZE, EVENT_SIZE).setUint16(8, error, true);
      }
      viewAt(memory(), firedCount, 4).setUint32(0, fired.length, true);
      return Errno.success;
    },
  };
}
