/** Reads a text file of any size line by line. */
import { closeSync, openSync, readSync } from "node:fs";
import { detectEncoding } from "../../core/text_encoding.ts";
import { fileError } from "../user_files.ts";

export const MAX_LINE_LENGTH = 1 << 20;
const CHUNK_BYTES = 1 << 16;

/** Something that a file holds and should not. */
export class ContentError extends Error {}

/** A named source of bytes. A chunk is valid until the next is asked for, and the first shows the encoding. */
export interface Source {
  readonly name: string;
  readonly chunks: Iterable<Uint8Array>;
}

function* readChunks(path: string): Generator<Uint8Array> {
  const buffer = new Uint8Array(CHUNK_BYTES);
  let file = 0;
  try {
    if (path !== "-") file = openSync(path, "r");
    for (let size; (size = readSync(file, buffer));) yield buffer.subarray(0, size);
  } catch (error) {
    throw fileError(path, error);
  } finally {
    if (file) closeSync(file);
  }
}

/** The file at `path`, or standard input for "-". */
export const openSource = (path: string): Source => ({ name: path, chunks: readChunks(path) });

const SIGNATURES: readonly (readonly [start: readonly number[], what: string])[] = [
  [[0x50, 0x4b, 0x03, 0x04], "a workbook or a zip archive; save it as CSV"],
  [[0xd0, 0xcf, 0x11, 0xe0], "an Excel workbook; save it as CSV"],
  [[0x1f, 0x8b], "compressed with gzip; unpack it first"],
  [[0xff, 0xfe, 0x00, 0x00], "in UTF-32; save it as UTF-8"],
  [[0x00, 0x00, 0xfe, 0xff], "in UTF-32; save it as UTF-8"],
];

function* decode({ name, chunks }: Source): Generator<string> {
  let decoder: TextDecoder | undefined;
  for (const chunk of chunks) {
    if (!decoder) {
      const signature = SIGNATURES.find(([start]) => start.every((byte, at) => chunk[at] === byte));
      if (signature) throw new ContentError(`${name} is ${signature[1]}.`);
      decoder = new TextDecoder(detectEncoding(chunk));
    }
    yield decoder.decode(chunk, { stream: true });
  }
  if (decoder) yield decoder.decode();
}

/**
 * Calls `visit` for each line; `isCut` says that the file ended without a line break. A `ContentError` that it throws
 * gets the file's name and the line's number.
 */
export function forEachLine(source: Source, visit: (line: string, isCut: boolean) => void): void {
  let lineNumber = 0;
  const tooLong = `it has more than ${MAX_LINE_LENGTH} characters. Is this a text file?`;
  const locate = (reason: string): Error => new ContentError(`${source.name}, line ${lineNumber}: ${reason}`);
  const take = (line: string, isCut: boolean): void => {
    lineNumber++;
    if (line.length > MAX_LINE_LENGTH) throw locate(tooLong);
    try {
      visit(line, isCut);
    } catch (error) {
      throw error instanceof ContentError ? locate(error.message) : error;
    }
  };

  let rest = "";
  let followsReturn = false;
  for (const text of decode(source)) {
    if (!text) continue;
    const fresh = followsReturn && text[0] === "\n" ? text.slice(1) : text;
    followsReturn = text.endsWith("\r");
    const lines = fresh.includes("\r") ? fresh.split(/\r\n?|\n/) : fresh.split("\n");
    lines[0] = rest + lines[0];
    rest = lines.pop()!;
    for (const line of lines) take(line, false);
    if (rest.length > MAX_LINE_LENGTH) take(rest, true);
  }
  if (rest) take(rest, true);
}
