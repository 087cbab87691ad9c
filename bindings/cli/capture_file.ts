/** Opens the capture that a command names, and says how it was read. */
import type { Command } from "commander";
import { Buffer } from "node:buffer";
import { gunzipSync } from "node:zlib";
import type { CaptureFormat } from "../captures/frames.ts";
import type { CaptureOptions, CaptureReading } from "../captures/read.ts";
import { readRecording, type Recording } from "../captures/recording.ts";
import type { CaptureContent } from "../captures/source.ts";
import { warnAbout } from "./pacing_output.ts";
import { readChunks } from "./user_files.ts";

/** The values of the flags that `addCaptureFlags` adds. */
export type CaptureFlags = Omit<CaptureOptions, "fileName">;

export const CAPTURE_KEYS: readonly (keyof CaptureFlags)[] = ["app", "swapchain", "encoding"];

export const FORMAT_NAMES: Readonly<Record<CaptureFormat, string>> = {
  presentmon: "PresentMon's columns",
  capframex: "a CapFrameX capture",
  mangohud: "a MangoHud log",
  fraps: "timestamps like those of Fraps",
  surfaceflinger: "SurfaceFlinger's frame times",
  chrome: "Chrome's trace",
  table: "a table",
  list: "a list of frame times",
};

/** Adds the flags that say how to read a capture. */
export function addCaptureFlags(command: Command): Command {
  return command
    .option("--app <name>", "only this application of the capture, or this process id")
    .option("--swapchain <address>", "only this swapchain")
    .option("--encoding <name>", "the code page of a file that is not Unicode, such as 1251 or 932 (default: 1252)");
}

const MAX_UNPACKED_BYTES = 2 ** 31 - 1;

/** `chunks`, or what they hold if they are gzip's, as DevTools saves a trace. */
function* unpack(path: string, chunks: Generator<Uint8Array>): Generator<Uint8Array> {
  const { value: first = new Uint8Array() } = chunks.next();
  if (first[0] !== 0x1f || first[1] !== 0x8b) {
    yield first;
    return yield* chunks;
  }
  const packed = Buffer.concat([first.slice(), ...Array.from(chunks, (chunk) => chunk.slice())]);
  try {
    yield gunzipSync(packed, { maxOutputLength: MAX_UNPACKED_BYTES });
  } catch (error) {
    throw new Error(`${path} is compressed with gzip, but cannot be unpacked: ${(error as Error).message}.`);
  }
}

/** What `read` makes of the file at `path`. The columns that it used, and its notes, go to standard error. */
export function readCaptureFile<Result extends CaptureReading>(
  path: string,
  { app, swapchain, encoding }: CaptureFlags,
  read: (content: CaptureContent, options: CaptureOptions) => Result,
): Result {
  const result = read(unpack(path, readChunks(path)), { fileName: path, app, swapchain, encoding });
  const { format, columns, notes } = result;
  const warn = warnAbout(path);
  if (columns.length) warn(`read as ${FORMAT_NAMES[format]}, using ${columns.join(", ")}.`);
  for (const note of notes) warn(note);
  return result;
}

/** The swapchain to replay from the file at `path`. */
export const loadRecording = (path: string, flags: CaptureFlags): Recording =>
  readCaptureFile(path, flags, readRecording);
