/** Splits text of any size into lines. */
import { CaptureError, locate } from "./source.ts";

export const MAX_LINE_LENGTH = 1 << 20;

/** One line of a file. The same object is filled again for the next. */
export interface Line {
  text: string;
  /** Counted from 1. */
  number: number;
  /** The file ended without a line break. */
  isCut: boolean;
}

/** Calls `visit` for each line of `pieces`. A `CaptureError` that it throws gets the file's name and the line's number. */
export function forEachLine(fileName: string, pieces: Iterable<string>, visit: (line: Line) => void): void {
  const line: Line = { text: "", number: 0, isCut: false };
  const takeAll = (texts: readonly string[]): void =>
    locate(() => `${fileName}, line ${line.number}`, () => {
      for (const text of texts) {
        line.text = text;
        line.number++;
        if (text.length > MAX_LINE_LENGTH) {
          throw new CaptureError(
            `it has more than ${MAX_LINE_LENGTH} characters. Put each frame on a line of its own, or use a JSON array.`,
          );
        }
        visit(line);
      }
    });

  let rest = "";
  let followsReturn = false;
  for (const text of pieces) {
    if (!text) continue;
    const fresh = followsReturn && text[0] === "\n" ? text.slice(1) : text;
    followsReturn = text.endsWith("\r");
    const lines = fresh.includes("\r") ? fresh.split(/\r\n?|\n/) : fresh.split("\n");
    lines[0] = rest + lines[0];
    rest = lines.pop()!;
    takeAll(lines);
    if (rest.length > MAX_LINE_LENGTH) takeAll([rest]);
  }
  line.isCut = true;
  if (rest) takeAll([rest]);
}
