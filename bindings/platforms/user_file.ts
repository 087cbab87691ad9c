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
  // A file copied from a bug report often brings its Markdown fence along. The lines keep their numbers.
  return text.replace(/^\ufeff+/, "").replace(/^[ \t]*```\w*[ \t]*$/gm, "");
}

/** What decoding makes of a byte that is not UTF-8. */
export const UNDECODED = "\ufffd";

/** `JSON.stringify`, with nothing in it that `parseJson` takes for a faulty encoding. */
export function toJson(value: unknown, indent?: number): string {
  return JSON.stringify(value, null, indent).replaceAll(UNDECODED, "\\ufffd");
}

/** `JSON.parse`, with errors that name the cause. */
export function parseJson(text: string): unknown {
  if (!text.trim()) throw new SyntaxError("The file is empty.");
  if (text.includes(UNDECODED)) {
    const line = text.slice(0, text.indexOf(UNDECODED)).split("\n").length;
    throw new SyntaxError(`Line ${line} is not valid UTF-8. Save the file as UTF-8.`);
  }
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new SyntaxError(`The file is not valid JSON: ${(error as Error).message.replace(/\s+/g, " ")}`);
  }
}

export const readVersion: Reader<number> = (value, path) =>
  value === FILE_VERSION
    ? value
    : refuse(path, value, `${FILE_VERSION}, the version that this release reads`, typeof value === "number");
