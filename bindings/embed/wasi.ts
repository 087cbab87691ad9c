/** The part of WASI preview 1 that a program without files needs, the same on every run and in every runtime. */
import { describe } from "../core/options.ts";
import { GOLDEN_STEP, scramble } from "../core/scramble.ts";
import type { EngineClock } from "./clock.ts";
import { EngineExit } from "./endings.ts";
import { BadAddress, bytesAt, viewAt } from "./engine_memory.ts";

/** What the calls work on. */
export interface WasiSettings {
  readonly memory: () => WebAssembly.Memory;
  readonly clock: EngineClock;
  /** With the program's name first. */
  readonly args: readonly string[];
  readonly env: Readonly<Record<string, string>>;
  readonly seed: number;
  readonly onStdout: (bytes: Uint8Array) => void;
  readonly onStderr: (bytes: Uint8Array) => void;
}

type Calls = Record<string, (...args: never[]) => number>;

const Errno = { success: 0, badFile: 8, fault: 21, invalid: 28, noEntry: 44, noSystemCall: 52, illegalSeek: 70 };
const [STDIN, STDOUT, STDERR, ROOT_FOLDER] = [0, 1, 2, 3];
const [CHARACTER_DEVICE, DIRECTORY] = [2, 3];
const [RIGHT_READ, RIGHT_WRITE] = [1n << 1n, 1n << 6n];
const [REAL_TIME_CLOCK, CLOCK_COUNT] = [0, 4];
const [SUBSCRIPTION_SIZE, EVENT_SIZE, CLOCK_EVENT, ABSOLUTE_TIME] = [48, 32, 0, 1];
/** What the real-time clock shows when the virtual one shows 0. */
const EPOCH_NS = BigInt(Date.UTC(2025, 0, 1)) * 1_000_000n;

const isStandard = (file: number): boolean => file >>> 0 <= STDERR;
const clockStart = (id: number): bigint => id === REAL_TIME_CLOCK ? EPOCH_NS : 0n;

/** The two calls that hand over a list of strings. */
function listCalls({ memory }: WasiSettings, prefix: string, list: readonly string[]): Calls {
  const strings = list.map((text) => new TextEncoder().encode(`${text}\0`));
  return {
    [`${prefix}_sizes_get`](count: number, size: number): number {
      viewAt(memory(), count, 4).setUint32(0, strings.length, true);
      viewAt(memory(), size, 4).setUint32(0, strings.reduce((sum, { length }) => sum + length, 0), true);
      return Errno.success;
    },
    [`${prefix}_get`](pointers: number, target: number): number {
      for (const [index, bytes] of strings.entries()) {
        viewAt(memory(), pointers + index * 4, 4).setUint32(0, target, true);
        bytesAt(memory(), target, bytes.length).set(bytes);
        target += bytes.length;
      }
      return Errno.success;
    },
  };
}

function streamCalls({ memory, onStdout, onStderr }: WasiSettings): Calls {
  return {
    fd_write(file: number, vectors: number, count: number, written: number): number {
      if (file !== STDOUT && file !== STDERR) return Errno.badFile;
      let total = 0;
      for (let index = 0; index < count; index++) {
        const vector = viewAt(memory(), vectors + index * 8, 8);
        const bytes = bytesAt(memory(), vector.getUint32(0, true), vector.getUint32(4, true)).slice();
        total += bytes.length;
        if (bytes.length) (file === STDOUT ? onStdout : onStderr)(bytes);
      }
      viewAt(memory(), written, 4).setUint32(0, total, true);
      return Errno.success;
    },
    fd_read(file: number, _vectors: number, _count: number, read: number): number {
      if (file !== STDIN) return Errno.badFile;
      viewAt(memory(), read, 4).setUint32(0, 0, true);
      return Errno.success;
    },
    // A character device that cannot seek is a terminal to libc, which then flushes each line: a crash loses none.
    fd_fdstat_get(file: number, status: number): number {
      if (!isStandard(file) && file !== ROOT_FOLDER) return Errno.badFile;
      bytesAt(memory(), status, 24).fill(0)[0] = file === ROOT_FOLDER ? DIRECTORY : CHARACTER_DEVICE;
      viewAt(memory(), status, 24).setBigUint64(8, file === STDIN ? RIGHT_READ : RIGHT_WRITE, true);
      return Errno.success;
    },
    fd_seek: (file: number) => isStandard(file) ? Errno.illegalSeek : Errno.badFile,
    fd_close: (file: number) => isStandard(file) ? Errno.success : Errno.badFile,
  };
}

/** An empty root folder. With no folder at all libc would refuse every path itself, and nobody could say why. */
function fileCalls({ memory, onStderr }: WasiSettings): Calls {
  return {
    fd_prestat_get(file: number, status: number): number {
      if (file !== ROOT_FOLDER) return Errno.badFile;
      bytesAt(memory(), status, 8).fill(0)[4] = "/".length;
      return Errno.success;
    },
    fd_prestat_dir_name(file: number, name: number): number {
      if (file !== ROOT_FOLDER) return Errno.badFile;
      bytesAt(memory(), name, 1)[0] = "/".charCodeAt(0);
      return Errno.success;
    },
    path_filestat_get: () => Errno.noEntry,
    path_open(_folder: number, _flags: number, path: number, length: number): number {
      const name = describe(new TextDecoder().decode(bytesAt(memory(), path, length)));
      onStderr(new TextEncoder().encode(`swapchain-core: cannot open ${name}: an engine has no file system.\n`));
      return Errno.noEntry;
    },
  };
}

/** How long until a subscription fires. The standard streams are always ready. */
function delayOf(subscription: DataView, nowNs: number): number {
  if (subscription.getUint8(8) !== CLOCK_EVENT) return 0;
  const timeout = subscription.getBigUint64(24, true);
  if (!(subscription.getUint16(40, true) & ABSOLUTE_TIME)) return Number(timeout);
  return Math.max(0, Number(timeout - clockStart(subscription.getUint32(16, true))) - nowNs);
}

function timeCalls({ memory, clock }: WasiSettings): Calls {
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
        return { userData: view.getBigUint64(0, true), type: view.getUint8(8), delayNs: delayOf(view, nowNs) };
      });
      const soonestNs = waits.reduce((soonest, { delayNs }) => Math.min(soonest, delayNs), Infinity);
      clock.sleep(soonestNs);
      const fired = waits.filter(({ delayNs }) => delayNs === soonestNs);
      for (const [index, { userData, type }] of fired.entries()) {
        bytesAt(memory(), events + index * EVENT_SIZE, EVENT_SIZE).fill(0)[10] = type;
        viewAt(memory(), events + index * EVENT_SIZE, 8).setBigUint64(0, userData, true);
      }
      viewAt(memory(), firedCount, 4).setUint32(0, fired.length, true);
      return Errno.success;
    },
  };
}

function processCalls({ memory, seed }: WasiSettings): Calls {
  let state = seed;
  return {
    proc_exit(exitCode: number): never {
      throw new EngineExit(exitCode);
    },
    random_get(target: number, length: number): number {
      const bytes = bytesAt(memory(), target, length);
      for (let index = 0; index < bytes.length; index++) {
        state = state + GOLDEN_STEP | 0;
        bytes[index] = scramble(state);
      }
      return Errno.success;
    },
  };
}

/** Returns a look-up of WASI's calls by name. One that is not here answers that it is not implemented. */
export function createWasi(settings: WasiSettings): (name: string) => (...args: never[]) => number {
  const calls: Calls = {
    ...listCalls(settings, "args", settings.args),
    ...listCalls(settings, "environ", Object.entries(settings.env).map(([name, value]) => `${name}=${value}`)),
    ...streamCalls(settings),
    ...fileCalls(settings),
    ...timeCalls(settings),
    ...processCalls(settings),
  };
  return (name) => (...args) => {
    try {
      return Object.hasOwn(calls, name) ? calls[name](...args) : Errno.noSystemCall;
    } catch (error) {
      if (error instanceof BadAddress) return Errno.fault;
      throw error;
    }
  };
}
