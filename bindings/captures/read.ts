/** Finds out which kind of file a capture is, and reads it. */
import { allOptional, type Readers, text } from "../core/options.ts";
import { isBlank } from "./cells.ts";
import { looksLikeTrace } from "./chrome/events.ts";
import { readTrace } from "./chrome/trace.ts";
import { ListReader, unitOfHeading } from "./frame_list.ts";
import { FrameTableReader } from "./frame_table.ts";
import type { CaptureFormat, CaptureRequest, Found, FrameSink, LineReader } from "./frames.ts";
import { joinPieces, looksLikeJson, readJson } from "./json.ts";
import { forEachLine } from "./lines.ts";
import { PresentMonReader } from "./presentmon.ts";
import { type CaptureContent, CaptureError, decode } from "./source.ts";
import { SurfaceFlingerReader } from "./surface_flinger.ts";

/** How to read a capture. */
export interface CaptureOptions {
  /** What messages call the file. Default `"capture"`. */
  readonly fileName?: string;
  /** Reads only this application: its name in any case, with or without ".exe", or its process id. */
  readonly app?: string;
  /** Reads only the swapchain with this address. */
  readonly swapchain?: string;
  /** The code page or encoding of a file that is not Unicode, such as `"1251"` or `"shift_jis"`. Default 1252. */
  readonly encoding?: string;
}

/** How a file was read. */
export interface CaptureReading {
  /** The kind of file. */
  readonly format: CaptureFormat;
  /** The columns that were used, as the file spells them. */
  readonly columns: readonly string[];
  /** What had to be left out or assumed, in sentences that follow the file's name. */
  readonly notes: readonly string[];
}

export const CAPTURE_READERS: Readers<CaptureOptions> = /* @__PURE__ */ allOptional<Required<CaptureOptions>>({
  fileName: text,
  app: text,
  swapchain: text,
  encoding: text,
});

export const MAX_TITLE_LINES = 100;
const MAX_NOTES = 20;
const HEAD_LENGTH = 256;

const NOTHING = "no header that names a frame time (such as MsBetweenPresents or frametime), and no list of times";

/** Files that capture tools write beside the one that is needed, by a line that marks them. */
const OTHER_FILES: readonly (readonly [mark: RegExp, what: string])[] = [
  [
    /(avg|average) fps.*[,;\t].*[,;\t]|^Frames, ?Time \(ms\), ?Min/i,
    "a summary; use the log that has a row for each frame",
  ],
  [/MsBetweenAppPresents/i, "the log of a VR compositor; use the capture of the application"],
  [/Hardware monitoring log/, "an Afterburner log, which has no row for each frame"],
];

function readLines<Sink extends FrameSink>(pieces: Iterable<string>, request: CaptureRequest<Sink>): Found<Sink> {
  const { fileName } = request;
  let reader: LineReader<Sink> | undefined;
  let heading = "";
  let titleLines = 0;
  let otherFile: string | undefined;
  const explain = (): string => otherFile ? `is ${otherFile}` : titleLines ? `has ${NOTHING}` : "is empty";
  forEachLine(fileName, pieces, (line) => {
    if (reader) return reader.take(line);
    const { text } = line;
    if (isBlank(text)) return;
    reader = PresentMonReader.under(text, request);
    if (reader) return;
    const other = OTHER_FILES.find(([mark]) => mark.test(text.slice(0, 1000)))?.[1];
    otherFile ??= other;
    reader = other || otherFile?.includes("Afterburner") ? undefined : FrameTableReader.under(text, request);
    if (reader) return;
    if (!otherFile && !unitOfHeading(heading)) reader = SurfaceFlingerReader.from(text, request);
    // After "v1", MangoHud gives its own version.
    if (!otherFile && heading !== "v1" && ListReader.startsAt(text)) reader ??= new ListReader(heading, request);
    if (reader) return reader.take(line);
    heading = text.trim();
    if (++titleLines > MAX_TITLE_LINES) {
      throw new CaptureError(`${otherFile ? "this" : "so far the file"} ${explain()}.`);
    }
  });
  if (!reader) throw new CaptureError(`${fileName} ${explain()}.`);
  return reader.finish();
}

/** The first characters of `pieces`, and all of them again. */
function peek(pieces: Generator<string>): [head: string, all: Generator<string>] {
  let head = "";
  for (let next; head.length < HEAD_LENGTH && !(next = pieces.next()).done;) head += next.value;
  function* again(): Generator<string> {
    yield head;
    yield* pieces;
  }
  return [head.slice(0, 4096), again()];
}

function readAny<Sink extends FrameSink>(
  head: string,
  pieces: Iterable<string>,
  request: CaptureRequest<Sink>,
): Found<Sink> {
  if (looksLikeTrace(head)) return readTrace(pieces, request);
  if (!looksLikeJson(head)) return readLines(pieces, request);
  const json = joinPieces(request.fileName, pieces);
  return readJson(json, request) ?? readLines([json], request);
}

/** Reads a whole file, and sends the frames of each swapchain that was asked for to a sink of its own. */
export function readCapture<Sink extends FrameSink>(
  content: CaptureContent,
  { fileName = "capture", app, swapchain, encoding }: CaptureOptions,
  makeSink: () => Sink,
): Found<Sink> & { notes: string[] } {
  const notes = new Set<string>();
  let unsaid = 0;
  // Remarks on single lines must not crowd out those on the whole file, which come last.
  const warn = (message: string): void =>
    void (notes.size < MAX_NOTES || !message.startsWith("line ") ? notes.add(message) : unsaid++);
  const request = { fileName, app, swapchain, makeSink, warn };
  const [head, pieces] = peek(decode({ fileName, content, encoding, warn }));
  const found = readAny(head, pieces, request);
  for (const stream of found.streams) stream.flush();
  if (unsaid) notes.add(`${unsaid} more lines were left out.`);
  return { ...found, notes: [...notes] };
}
