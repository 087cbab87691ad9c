/** Opens the capture that a command names, and says how it was read. */
import type { Command } from "commander";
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

/** What `read` makes of the file at `path`. The columns that it used, and its notes, go to standard error. */
export function readCaptureFile<Result extends CaptureReading>(
  path: string,
  { app, swapchain, encoding }: CaptureFlags,
  read: (content: CaptureContent, options: CaptureOptions) => Result,
): Result {
  const result = read(readChunks(path), { fileName: path, app, swapchain, encoding });
  const { format, columns, notes } = result;
  const warn = warnAbout(path);
  if (columns.length) warn(`read as ${FORMAT_NAMES[format]}, using ${columns.join(", ")}.`);
  for (const note of notes) warn(note);
  return result;
}

/** The swapchain to replay from the file at `path`. */
export const loadRecording = (path: string, flags: CaptureFlags): Recording =>
  readCaptureFile(path, flags, readRecording);
