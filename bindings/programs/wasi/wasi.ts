/** WASI preview 1, the same on every run and in every runtime. */
import { EngineExit } from "../../host/endings.ts";
import { BadAddress, bytesAt, viewAt } from "../../host/engine_memory.ts";
import { randomFiller } from "../../host/random.ts";
import { type Calls, Errno, SystemError, type WasiSettings } from "./calls.ts";
import { descriptorCalls } from "./descriptor_calls.ts";
import { Descriptors } from "./descriptors.ts";
import { pathCalls } from "./path_calls.ts";
import { timeCalls } from "./time_calls.ts";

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

function processCalls({ memory, seed }: WasiSettings): Calls {
  const fill = randomFiller(seed);
  return {
    proc_exit(exitCode: number): never {
      throw new EngineExit(exitCode);
    },
    random_get: (target: number, length: number) => void fill(bytesAt(memory(), target, length)),
  };
}

/** `call`, with its failures as error numbers. */
function withErrno(call: Calls[string]): (...args: never[]) => number {
  return (...args) => {
    try {
      return call(...args) ?? Errno.success;
    } catch (error) {
      if (error instanceof BadAddress) return Errno.fault;
      if (error instanceof SystemError) return Errno[error.code];
      throw error;
    }
  };
}

/** Returns a look-up of WASI's calls by name. One that is not here answers that it is not implemented. */
export function createWasi(settings: WasiSettings): (name: string) => (...args: never[]) => number {
  const descriptors = new Descriptors(settings.folder);
  const groups = [
    listCalls(settings, "args", settings.args),
    listCalls(settings, "environ", Object.entries(settings.env).map(([name, value]) => `${name}=${value}`)),
    descriptorCalls(settings, descriptors),
    pathCalls(settings, descriptors),
    timeCalls(settings, descriptors),
    processCalls(settings),
  ];
  return (name) => withErrno(groups.find((calls) => Object.hasOwn(calls, name))?.[name] ?? (() => Errno.noSystemCall));
}
