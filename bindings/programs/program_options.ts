/** The options of an engine that runs as a process: with arguments, output and files. */
import {
  allOptional,
  anyObject,
  arrayOf,
  callable,
  object,
  optional,
  type Reader,
  type Readers,
  refuse,
  text,
  uint32,
} from "../core/options.ts";
import { type Folder, readFiles, readFromFolder, toFolder } from "../host/folder.ts";
import { ENGINE_READERS, type EngineOptions } from "./options.ts";
import type { Surroundings } from "./wasm/wasm_program.ts";

/** Options of {@linkcode runEmscripten}, which a WASI engine takes too. */
export interface ProcessOptions extends EngineOptions {
  /** The arguments of `main`, after the program's name. */
  readonly args?: readonly string[];
  /** Its environment variables. A program that may use X11 has `DISPLAY` besides. */
  readonly env?: Readonly<Record<string, string>>;
  /** The seed of the system's random bytes, from 0 to 2^32 - 1. Default 0. */
  readonly seed?: number;
  /** Takes what it writes to standard output. */
  readonly onStdout?: (bytes: Uint8Array) => void;
  /** Takes what it writes to standard error. */
  readonly onStderr?: (bytes: Uint8Array) => void;
  /** The files of its working directory, by their paths. What it writes is kept apart from them. Default none. */
  readonly files?: Readonly<Record<string, Uint8Array | string>>;
  /** @ignore @internal Its working directory, in place of `files`. */
  readonly folder?: Folder;
  /** @ignore @internal For a module that imports its memory: one of just its initial size, that holds only zeros. */
  readonly memory?: WebAssembly.Memory;
}

/** Options of {@linkcode linkEngine} and {@linkcode runEngine}. */
export interface LinkOptions extends ProcessOptions {
  /** Imports of your own, by module and name. They go before the core's and WASI's. */
  readonly imports?: WebAssembly.Imports;
}

/** Options that have been read, and say where output goes. */
export type CheckedOptions = LinkOptions & Required<Pick<LinkOptions, "onStdout" | "onStderr">>;

const readCText: Reader<string> = (value, path) =>
  text(value, path).includes("\0") ? refuse(path, value, "free of null characters", true) : value as string;

const readEnv: Reader<Readonly<Record<string, string>>> = (value, path) =>
  Object.fromEntries(
    Object.entries(anyObject<object>()(value, path)).map(([name, setting]) => {
      if (!/^[^=\0]+$/.test(name)) refuse(`A key of ${path}`, name, 'a name without "="', true);
      return [name, readCText(setting, `${path}.${name}`)];
    }),
  );

const PROCESS_READERS: Readers<ProcessOptions> = {
  ...ENGINE_READERS,
  ...allOptional<Required<Omit<ProcessOptions, keyof EngineOptions>>>({
    args: arrayOf(readCText),
    env: readEnv,
    seed: uint32,
    onStdout: callable(),
    onStderr: callable(),
    files: readFiles,
    folder: anyObject(),
    memory: anyObject(),
  }),
};

export const readProcessOptions: Reader<ProcessOptions> = object(PROCESS_READERS);

export const readLinkOptions: Reader<LinkOptions> = object<LinkOptions>({
  ...PROCESS_READERS,
  imports: optional(anyObject()),
});

/** The working directory that `options` give, if any. */
export function folderOf(options: ProcessOptions): Folder | undefined {
  const { folder, files } = options;
  return folder ?? (files && toFolder(files));
}

/** What window libraries log to and read from. */
export function surroundingsOf(options: ProcessOptions): Required<Surroundings> {
  return {
    log: (text) => options.onStderr?.(new TextEncoder().encode(text)),
    readFile: (path) => readFromFolder(folderOf(options), path),
  };
}
