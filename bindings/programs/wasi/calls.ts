/** What all of WASI's calls share. */
import type { EngineClock } from "../../host/clock.ts";
import type { Folder } from "../../host/folder.ts";

/** What the calls work on. */
export interface WasiSettings {
  readonly memory: () => WebAssembly.Memory;
  readonly clock: EngineClock;
  /** With the program's name first. */
  readonly args: readonly string[];
  readonly env: Readonly<Record<string, string>>;
  readonly seed: number;
  /** The working directory, which is also the root. */
  readonly folder?: Folder;
  readonly onStdout: (bytes: Uint8Array) => void;
  readonly onStderr: (bytes: Uint8Array) => void;
}

/** Calls by name. One that returns nothing has succeeded. */
export type Calls = Record<string, (...args: never[]) => number | void>;

export const Errno = {
  success: 0,
  badFile: 8,
  exists: 20,
  fault: 21,
  invalid: 28,
  io: 29,
  isFolder: 31,
  tooManyOpen: 33,
  nameTooLong: 37,
  noEntry: 44,
  noSpace: 51,
  noSystemCall: 52,
  notFolder: 54,
  notEmpty: 55,
  illegalSeek: 70,
  outside: 76,
} as const;

/** Ends a call with an error number. */
export class SystemError extends Error {
  constructor(readonly code: keyof typeof Errno) {
    super(code);
  }
}

export function fail(code: keyof typeof Errno): never {
  throw new SystemError(code);
}
