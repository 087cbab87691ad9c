/** Splits a line of CSV into cells. csv-parse needs longer for a million rows than the whole command may take. */

export const DELIMITERS = [",", ";", "\t", "|"] as const;

const QUOTE = 34;
const SPACE = 32;

/** The cells of one line at a time. It notes where they end, and makes text only of those that are asked for. */
export class Cells {
  count = 0;
  private line = "";
  private readonly ends: number[] = [];

  constructor(readonly delimiter: string) {}

  /** Finds the cells of `line`. */
  split(line: string): this {
    const { ends } = this;
    const delimiter = this.delimiter.charCodeAt(0);
    let count = 0;
    for (let at = 0; at <= line.length; at++) {
      while (at < line.length && line.charCodeAt(at) === SPACE) at++;
      if (at < line.length && line.charCodeAt(at) === QUOTE) at = Math.max(at, findClosingQuote(line, at));
      while (at < line.length && line.charCodeAt(at) !== delimiter) at++;
      ends[count++] = at;
    }
    this.line = line;
    this.count = count;
    return this;
  }

  /** The cell at `column`, without its quotes or the spaces around it. */
  at(column: number): string {
    const cell = this.line.slice(column && this.ends[column - 1] + 1, this.ends[column]).trim();
    if (cell.length < 2 || cell.charCodeAt(0) !== QUOTE || !cell.endsWith('"')) return cell;
    const inner = cell.slice(1, -1).trim();
    return inner.includes('"') ? inner.replaceAll('""', '"') : inner;
  }

  /** Every cell from `first` on. */
  from(first: number): string[] {
    return Array.from({ length: this.count - first }, (_, at) => this.at(first + at));
  }
}

/** -1 if there is none, in which case the opening quote is plain text. */
function findClosingQuote(line: string, open: number): number {
  let close = line.indexOf('"', open + 1);
  while (close >= 0 && line[close + 1] === '"') close = line.indexOf('"', close + 2);
  return close;
}

/** A column's name without case, spaces or punctuation. */
export const squeezeName = (name: string): string =>
  name.normalize("NFKC").toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");

/** A comment, to the end of the line. A spreadsheet's errors, such as #DIV/0!, only look like one. */
export const COMMENT = /#(?![A-Z/0]{1,9}[!?]|N\/A).*/;

/** Whether a line is a comment or a Markdown fence, or holds nothing but delimiters. */
export const isBlank = (line: string): boolean =>
  /^(\s*#|```|[\s,;|"]*$)/.test(line) && (!line.includes("#") || COMMENT.test(line));
