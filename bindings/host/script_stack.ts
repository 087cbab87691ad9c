/** Reads the stack traces of JavaScript engines, which have the frames of WebAssembly too. */
import type { Place, Stack } from "./places.ts";

/** Room for our own frames and the core's, above those of the program. */
export const TRACE_FRAMES = 64;

/** V8 writes "at name (where)" or "at where", and the others "name@where". */
const FRAME = /^\s+at (?:async )?(?:new )?(?:(.+?) \((.+)\)|(.+))$|^([^\s@]*)@(.+)$/;
const WASM_POSITION = /^(.*):(wasm-function\[\d+\]):(0x[\da-f]+)$/;
const SCRIPT_POSITION = /^(.+):(\d+):\d+$/;

function toPath(url: string): string {
  return url.startsWith("file://") ? decodeURIComponent(new URL(url).pathname).replace(/^\/(?=\w:)/, "") : url;
}

function readFrame(line: string): Place[] {
  const [, ...parts] = FRAME.exec(line) ?? [];
  const [name, where = ""] = [parts[0] ?? parts[3], parts[1] ?? parts[2] ?? parts[4]];
  const [, module, numbered, offset] = WASM_POSITION.exec(where) ?? [];
  if (module) return [{ function: name?.replace(/^\S+\.wasm\./, "") || numbered, module, offset }];
  const [, url, number] = SCRIPT_POSITION.exec(where) ?? [];
  if (!url || /^(node|ext):/.test(url)) return [];
  return [{ ...name && !name.includes("<anonymous>") && { function: name }, file: toPath(url), line: Number(number) }];
}

const framesOf = ({ stack }: Error): Place[] => String(stack).split("\n").flatMap(readFrame);

/** The program's frames in the trace of `error`. Inside them are those of the core, which is another module. */
export function wasmFramesOf(error: Error): Place[] {
  const frames = framesOf(error).filter(({ module }) => module);
  return frames.filter(({ module }) => module === frames.at(-1)!.module);
}

let ownFolder: string | undefined;

/** The frames in the trace of `error` that are not this library's. */
export function scriptFramesOf(error: Error): Place[] {
  // This file is in a folder of the sources, or else bundled beside the others.
  ownFolder ??= framesOf(new Error())[0]?.file?.replace(/(host[/\\])?[^/\\]*$/, "") ?? "";
  return framesOf(error).filter(({ file }) => file && !file.startsWith(ownFolder!));
}

/**
 * Returns a function that takes the stack that is running. `read` picks the program's frames, once for each trace.
 * `traceElsewhere` gives the trace if that stack is another thread's.
 */
export function stackTaker(read: (error: Error) => Place[], traceElsewhere?: () => string | undefined): () => Stack {
  const known = new Map<string | undefined, Place[]>();
  const settings = Error as { stackTraceLimit?: number };
  return () => {
    const { stackTraceLimit } = settings;
    settings.stackTraceLimit = TRACE_FRAMES;
    const error = new Error();
    settings.stackTraceLimit = stackTraceLimit;
    const stack = traceElsewhere?.();
    if (stack !== undefined) error.stack = stack;
    return () => known.get(error.stack) ?? known.set(error.stack, read(error)).get(error.stack)!;
  };
}
