/** The rows under a header. */
import { NS_PER_MS } from "../../api/time.ts";
import { describe } from "../../core/options.ts";
import { Cells, DELIMITERS, squeezeName } from "./cells.ts";
import { ContentError } from "./lines.ts";
import { LOST_POINTS, NumberReader } from "./numbers.ts";

export const MAX_COLUMNS = 1000;
const ROWS_CHECKED_FOR_LOST_POINTS = 200;

/** Holds one row at a time. A column is a position, or -1 if the file lacks it. */
export class Table {
  private readonly numbers = new NumberReader();
  private readonly names: readonly string[];
  private readonly keys: readonly string[];
  private rowCount = 0;

  private constructor(private readonly cells: Cells) {
    const names = cells.from(0);
    this.names = names.slice(0, names.findLastIndex(Boolean) + 1);
    this.keys = this.names.slice(0, MAX_COLUMNS).map(squeezeName);
  }

  /** The table that `line` heads, if `isWanted` accepts it with some delimiter. */
  static under(line: string, isWanted: (table: Table) => boolean): Table | undefined {
    const tables = DELIMITERS.map((delimiter) => new Table(new Cells(delimiter).split(line)));
    const table = tables.sort((a, b) => b.columnCount - a.columnCount).find(isWanted);
    if (table && table.columnCount > MAX_COLUMNS) throw new ContentError(`it has more than ${MAX_COLUMNS} columns.`);
    return table;
  }

  get columnCount(): number {
    return this.names.length;
  }

  /** The column with the first of `names` that the header has, whatever its case and spacing. */
  find(...names: string[]): number {
    const key = names.map(squeezeName).find((name) => this.keys.includes(name)) ?? "?";
    const column = this.keys.indexOf(key);
    if (column !== this.keys.lastIndexOf(key)) {
      throw new ContentError(`two columns are called ${describe(this.names[column])}; remove one.`);
    }
    return column;
  }

  /** Makes `line` the current row. Returns false if it has too few cells and `mayBeShort`. */
  load(line: string, mayBeShort: boolean): boolean {
    const { count, delimiter } = this.cells.split(line);
    const wanted = this.columnCount;
    if (count === wanted || (count > wanted && !this.cells.from(wanted).some(Boolean))) {
      if (this.rowCount++ < ROWS_CHECKED_FOR_LOST_POINTS) this.checkForLostPoints();
      return true;
    }
    if (count < wanted && mayBeShort) return false;
    const cause = line.split('"').length % 2 === 0
      ? " A quoted cell must end on the line where it begins."
      : count > wanted && delimiter === ","
      ? " If its numbers have decimal commas, separate the cells with semicolons."
      : "";
    throw new ContentError(`it has ${count} cell${count === 1 ? "" : "s"}, but the header has ${wanted}.${cause}`);
  }

  /** Throws unless the current row names the same columns as the header. */
  checkRepeatedHeader(): void {
    if (this.keys.every((key, column) => key === squeezeName(this.text(column)))) return;
    throw new ContentError("a second header has other columns than the first; keep each capture in its own file.");
  }

  /** The cell's text, or "" if there is no such column. */
  text(column: number): string {
    return column < 0 ? "" : this.cells.at(column);
  }

  /** A cell in milliseconds from `leastMs` to `mostMs`, as whole nanoseconds. NaN if it is absent, empty or "NA". */
  durationNs(column: number, leastMs: number, mostMs: number): number {
    if (column < 0) return NaN;
    const valueMs = this.numbers.read(this.cells.at(column), this.names[column]);
    if (valueMs < leastMs || valueMs > mostMs) this.refuse(column, `from ${leastMs} to ${mostMs} ms`);
    return Math.round(valueMs * NS_PER_MS);
  }

  /** Throws an error about a cell of the current row. */
  refuse(column: number, allowed: string): never {
    throw new ContentError(`${this.names[column]} is ${describe(this.text(column))}; it must be ${allowed}.`);
  }

  /**
   * Where points group thousands, a spreadsheet saves 16.4296 as 164.296, which looks sound. Larger numbers, in any
   * column, give it away.
   */
  private checkForLostPoints(): void {
    if (!this.numbers.hasDecimalPoints) return;
    const column = this.cells.from(0).findIndex((cell) => /^-?\d{1,3}(\.\d{3}){2,}$/.test(cell));
    if (column >= 0) throw new ContentError(`${this.names[column]} is ${describe(this.text(column))}. ${LOST_POINTS}`);
  }
}
