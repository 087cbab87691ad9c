/** Turns the bytes of a user's file into text, a piece at a time. */
import { describe, refuse } from "../core/options.ts";
import { detectEncoding } from "../core/text_encoding.ts";

/** A file's text or bytes. A large file may come in chunks, each of which need last only until the next is taken. */
export type CaptureContent = string | Uint8Array | Iterable<Uint8Array>;

/** Something that a file holds and should not. The message names the file, the place and the cause. */
export class CaptureError extends Error {
  /** Always `"CaptureError"`. */
  override readonly name = "CaptureError";
}

/** A file to read, and where remarks about it go. */
export interface Source {
  readonly fileName: string;
  readonly content: CaptureContent;
  readonly encoding?: string;
  warn(message: string): void;
}

const CHUNK_BYTES = 1 << 16;

/** The bytes of a word that the end of a chunk has cut are held back, up to this many. */
const MAX_HELD_BYTES = 1024;

const SIGNATURES: readonly (readonly [start: readonly number[], what: string])[] = [
  [[0x50, 0x4b, 0x03, 0x04], "a workbook or a zip archive; save it as CSV"],
  [[0xd0, 0xcf, 0x11, 0xe0], "an Excel workbook; save it as CSV"],
  [[0x1f, 0x8b], "compressed with gzip; unpack it first"],
  [[0xff, 0xfe, 0x00, 0x00], "in UTF-32; save it as UTF-8"],
  [[0x00, 0x00, 0xfe, 0xff], "in UTF-32; save it as UTF-8"],
];

/** Windows numbers its code pages; the Encoding Standard names them. */
const CODE_PAGES: Readonly<Record<string, string>> = {
  932: "shift_jis",
  936: "gbk",
  949: "euc-kr",
  950: "big5",
  866: "ibm866",
  65001: "utf-8",
};

function decoderFor(encoding: string): TextDecoder {
  const page = /^(?:cp|windows)?-?(\d+)$/i.exec(encoding)?.[1];
  try {
    return new TextDecoder(page ? CODE_PAGES[page] ?? `windows-${page}` : encoding);
  } catch {
    return refuse("encoding", encoding, 'a code page or an encoding, such as "1251", "gbk" or "shift_jis"', true);
  }
}

function* chunksOf(content: Uint8Array | Iterable<Uint8Array>): Generator<Uint8Array> {
  for (const chunk of content instanceof Uint8Array ? [content] : content) {
    if (!(chunk instanceof Uint8Array)) refuse("A chunk of content", chunk, "a Uint8Array");
    for (let at = 0; at < chunk.length; at += CHUNK_BYTES) yield chunk.subarray(at, at + CHUNK_BYTES);
  }
}

/** The same bytes in chunks that end in ASCII where they can, so that each can be judged as UTF-8 or not by itself. */
function* endInAscii(chunks: Iterable<Uint8Array>): Generator<Uint8Array> {
  let held = new Uint8Array();
  let isFirst = true;
  for (let chunk of chunks) {
    if (held.length) {
      const joined = new Uint8Array(held.length + chunk.length);
      joined.set(held);
      joined.set(chunk, held.length);
      chunk = joined;
    }
    // The first chunk must also be long enough to show the encoding.
    let end: number = isFirst && chunk.length < 16 ? 0 : chunk.findLastIndex((byte) => byte < 0x80) + 1;
    if (chunk.length - end > MAX_HELD_BYTES) end = chunk.length;
    held = Uint8Array.from(chunk.subarray(end));
    if (end) yield chunk.subarray(0, end);
    isFirst &&= !end;
  }
  if (held.length) yield held;
}

/** The text of `source`. A file that turns out not to be Unicode is read in a Windows code page, with a remark. */
export function* decode({ fileName, content, encoding, warn }: Source): Generator<string> {
  if (typeof content === "string") return yield content.replace(/^\ufeff/, "");
  if (typeof content?.[Symbol.iterator] !== "function") {
    refuse("content", content, "a string, bytes or chunks of bytes");
  }
  const given = encoding === undefined ? undefined : decoderFor(encoding);
  let decoder: TextDecoder | undefined;
  let isSettled = false;
  for (const chunk of endInAscii(chunksOf(content))) {
    if (!decoder) {
      const signature = SIGNATURES.find(([start]) => start.every((byte, at) => chunk[at] === byte));
      if (signature) throw new CaptureError(`${fileName} is ${signature[1]}.`);
      const found = detectEncoding(chunk);
      const isMarked = found !== "utf-8" || (chunk[0] === 0xef && chunk[1] === 0xbb);
      decoder = given && !isMarked ? given : new TextDecoder(found);
      isSettled = isMarked || !!given;
    }
    let text = decoder.decode(chunk, { stream: true });
    if (!isSettled && text.includes("\ufffd") && !isUtf8(chunk)) {
      decoder = new TextDecoder("windows-1252");
      text = decoder.decode(chunk, { stream: true });
      isSettled = true;
      const word = /[\w.]{0,20}[^\0-\x7f][^\s,;"]{0,30}/.exec(text)?.[0];
      warn(`it is not UTF-8, so ${describe(word)} was read in code page 1252. If that is wrong, give --encoding.`);
    }
    yield text;
  }
  if (decoder) yield decoder.decode();
}

function isUtf8(bytes: Uint8Array): boolean {
  try {
    new TextDecoder("utf-8", { fatal: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
}

/** Runs `read`, and puts the place in front of the message of a `CaptureError` that it throws. */
export function locate<T>(place: () => string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof CaptureError ? new CaptureError(`${place()}: ${error.message}`) : error;
  }
}
