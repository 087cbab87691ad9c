/** What every reader of a user's file starts with: a size limit, decoding, JSON and the format's version. */
import { type Reader, refuse } from "../core/options.ts";
import { detectEncoding } from "../core/text_encoding.ts";

/** The largest file that is read. A full dump of several GPUs with every format, in UTF-16, is about 5 MiB. */
const MAX_FILE_BYTES = 32 * 2 ** 20;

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

/** A string, which is matched only so that what looks like a comment in it is not, or a comment. */
const STRING_OR_COMMENT = /"[^"\\\n]*(?:\\.[^"\\\n]*){0,65536}"?|\/\/[^\r\n]*|\/\*[^]*?(?:\*\/|$)/g;

/** `text` with its comments blanked out, so that all else keeps its place. */
export function withoutComments(text: string): string {
  if (!/\/[/*]/.test(text)) return text;
  const isKept = (token: string): boolean => token[0] === '"' || (token[1] === "*" && !token.endsWith("*/"));
  return text.replace(STRING_OR_COMMENT, (token) => isKept(token) ? token : token.replace(/[^\r\n]/g, " "));
}

/** `JSON.parse`, with comments allowed, and with errors that name the cause. */
export function parseJson(text: string): unknown {
  if (!text.trim()) throw new SyntaxError("The file is empty.");
  if (text.includes(UNDECODED)) {
    const line = text.slice(0, text.indexOf(UNDECODED)).split("\n").length;
    throw new SyntaxError(`Line ${line} is not valid UTF-8. Save the file as UTF-8.`);
  }
  try {
    return JSON.parse(withoutComments(text));
  } catch (error) {
    throw new SyntaxError(`The file is not valid JSON: ${(error as Error).message.replace(/\s+/g, " ")}`);
  }
}

/** Whether parsed JSON is an object, and no array or null. */
export const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** Reads the version of a file whose format is now at `newest`. A file that gives none is of the first. */
export function versionReader(newest: number): Reader<number> {
  const older = Array.from({ length: newest - 1 }, (_, index) => index + 1);
  const allowed = older.length ? `${older.join(", ")} or ${newest}, the versions that this release reads` : "1";
  return (value = 1, path) =>
    value === newest || older.includes(value as number)
      ? value as number
      : refuse(path, value, allowed, typeof value === "number");
}
