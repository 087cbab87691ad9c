/** Reads numbers as PresentMon and spreadsheets write them. */
import { describe } from "../core/options.ts";
import { CaptureError } from "./source.ts";

const POINT = 46;
const COMMA = 44;
const MINUS = 45;
const ZERO = 48;
const MAX_QUICK_LENGTH = 22;
const MAX_LENGTH = 64;

const MISSING = /^(|n\/?a|#n\/a|nan|null|none|-)$/i;
const PLAIN = /^[+-]?(\d+([.,]\d*)?|[.,]\d+)(e[+-]?\d+)?$/i;
const GROUPED = /^([+-]?[1-9]\d{0,2}([.,' ])\d{3}(?:\2\d{3})*)(?!\2)([.,]\d+)?$/;
const AMBIGUOUS = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;

/** Why a number may have several points. */
export const LOST_POINTS =
  "A spreadsheet seems to have taken decimal marks for thousands separators; use the original file.";

/** Reads the numbers of one file. "1,234" has a decimal comma, unless the file has both marks; then it is refused. */
export class NumberReader {
  hasDecimalPoints = false;
  hasDecimalCommas = false;
  private ambiguous = "";

  /** The number in `cell`, or NaN if it is empty or "NA". */
  read(cell: string, column: string): number {
    if (cell === "NA") return NaN;
    if (!cell || cell.length > MAX_QUICK_LENGTH) return this.readUnusual(cell, column);
    const first = Number(cell.length > 1 && cell.charCodeAt(0) === MINUS);
    let digits = 0;
    let divisor = 1;
    let mark = 0;
    for (let at = first; at < cell.length; at++) {
      const code = cell.charCodeAt(at);
      if (code >= ZERO && code <= ZERO + 9) {
        digits = digits * 10 + (code - ZERO);
        if (mark) divisor *= 10;
      } else if (!mark && at > first && (code === POINT || code === COMMA)) mark = code;
      else return this.readUnusual(cell, column);
    }
    if (mark) this.noteMark(mark, divisor === 1000 ? cell : "");
    return (first ? -digits : digits) / divisor;
  }

  private readUnusual(cell: string, column: string): number {
    // Spreadsheets mark text with an apostrophe, and may use a true minus sign and narrow spaces.
    const text = cell.length > MAX_LENGTH
      ? "?"
      : cell.normalize("NFKC").replace(/^'|\s*ms$/gi, "").replace("\u2212", "-").replaceAll("\u2019", "'");
    if (MISSING.test(text)) return NaN;
    const [, whole, separator, fraction = ""] = GROUPED.exec(text) ?? [];
    const plain = whole && (fraction || !".,".includes(separator)) ? whole.replaceAll(separator, "") + fraction : text;
    if (!PLAIN.test(plain)) {
      throw new CaptureError(`${column} is ${describe(cell)}; it must be a number.${whole ? ` ${LOST_POINTS}` : ""}`);
    }
    if (/[.,]/.test(plain)) this.noteMark(plain.includes(",") ? COMMA : POINT, text);
    return Number(plain.replace(",", "."));
  }

  private noteMark(mark: number, text: string): void {
    if (mark === COMMA) this.hasDecimalCommas = true;
    else this.hasDecimalPoints = true;
    if (text && !this.ambiguous && AMBIGUOUS.test(text)) this.ambiguous = text;
    if (this.ambiguous && this.hasDecimalCommas && this.hasDecimalPoints) {
      throw new CaptureError(
        `the numbers so far have both points and commas, so "${this.ambiguous}" can be read in two ways. ` +
          "Use one decimal mark throughout, and no thousands separator.",
      );
    }
  }
}
