/** Reads the JSON forms: a CapFrameX session, or an array of frame times. */
import { describe } from "../core/options.ts";
import { fieldOf, readCapFrameX } from "./capframex.ts";
import { looksLikeTrace } from "./chrome/events.ts";
import { readTrace } from "./chrome/trace.ts";
import { ListReader } from "./frame_list.ts";
import type { CaptureRequest, Found, FrameSink } from "./frames.ts";
import { CaptureError, locate } from "./source.ts";

export const MAX_JSON_LENGTH = 1 << 27;

/** The comments and Markdown fence that JSON brings along from a bug report. */
const LEAD_IN = /^(?:\s*(?:```|\/\/).*){0,20}/;

/** Whether a file that starts with `head` is meant as JSON. A title may start with a bracket too. */
export const looksLikeJson = (head: string): boolean =>
  /^\s*(\{\s*("|\}|$)|\[\s*([-\d.[\]{"]|null|$))/.test(head.replace(LEAD_IN, ""));

/** All of `pieces`, which JSON needs at once. */
export function joinPieces(fileName: string, pieces: Iterable<string>): string {
  let text = "";
  for (const piece of pieces) {
    if ((text += piece).length <= MAX_JSON_LENGTH) continue;
    throw new CaptureError(`${fileName} has more than ${MAX_JSON_LENGTH} characters, which is the limit for JSON.`);
  }
  return text;
}

/** The frames in `file`, or undefined if it is a list in brackets that is not quite JSON. */
export function readJson<Sink extends FrameSink>(file: string, request: CaptureRequest<Sink>): Found<Sink> | undefined {
  const text = file.replace(LEAD_IN, "").trimEnd().replace(/```$/, "");
  const { fileName } = request;
  const allowed = "JSON must be a CapFrameX capture, or an array of frame times in milliseconds";
  if (looksLikeTrace(text.slice(0, 4096))) return readTrace([text], request);
  // Parsing millions of objects takes long, and none of them could be used.
  if (/^\s*\[\s*[[{]/.test(text)) throw new CaptureError(`${fileName} is an array of objects or arrays; ${allowed}.`);
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch (error) {
    if (text.trimStart().startsWith("[")) return undefined;
    throw new CaptureError(`${fileName} is not valid JSON: ${(error as Error).message.replace(/\s+/g, " ")}`);
  }
  if (!Array.isArray(json)) {
    const runs = fieldOf(json, "Runs");
    if (Array.isArray(runs)) return readCapFrameX(json, runs, request);
    if (fieldOf(json, "traceEvents")) return readTrace([text], request);
    throw new CaptureError(`${fileName} has no "Runs"; ${allowed}.`);
  }
  if (!json.length) throw new CaptureError(`${fileName} is an empty array.`);
  const list = new ListReader("", request);
  let index = 0;
  locate(() => `${fileName}, element ${index + 1}`, () => {
    for (; index < json.length; index++) {
      const value: unknown = json[index];
      if (typeof value === "number" || typeof value === "string") list.takeValue(String(value));
      else throw new CaptureError(`a frame time is ${describe(value)}; it must be a number.`);
    }
  });
  return list.finish();
}
