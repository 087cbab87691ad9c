/** What every reader of a user's file starts with: a size limit, decoding, JSON and the format's version. */
import { type Reader, refuse } from "../core/options.ts";
import { detectEncoding } from "../core/text_encoding.ts";

/** The largest file that is read. A full dump of several GPUs with every format, in UTF-16, is about 5 MiB. */
export const MAX_FILE_BYTES = 32 * 2 ** 20;

/** The version of platform and scenario files that this release writes and reads. */
export const FILE_VERSION = 1;

/** Refuses a file of `size` bytes if that is over the limit. */
export function checkFileSize(size: number): void {
  if (size > MAX_FILE_BYTES) throw new RangeError(`The file is over the limit of ${MAX_FILE_BYTES / 2 ** 20} MiB.`);
}

/** The text of a file given as text or bytes, without a byte-order mark. */
export function decodeFile(content: string | Uint8Array): string {
  if (typeof content !== "string" && !(content instanceof Uint8Array)) {
    refuse("content", content, "a string or a Uint8Array");
  }
  checkFileSize(content.length);
  const text = typeof content === "string" ? content : new TextDecoder(detectEncoding(content)).decode(content);
  return text.replace(/^\ufeff+/, "");
}

/** `JSON.parse`, with an error that says what was being read. */
export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new SyntaxError(`The file is not valid JSON: ${(error as Error).message}`);
  }
}

export const readVersion: Reader<number> = (value, path) =>
  value === FILE_VERSION
    ? value
    : refuse(path, value, `${FILE_VERSION}, the version that this release reads`, typeof value === "number");
