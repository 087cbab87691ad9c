/** The rows under a header. */
import { describe } from "../core/options.ts";
import { Cells, DELIMITERS, isBlank } from "./cells.ts";
import type { Line } from "./lines.ts";
import { LOST_POINTS, NumberReader } from "./numbers.ts";
import { CaptureError } from "./source.ts";
import { isTotal, NS_PER_UNIT, splitUnit, type Unit } from "./units.ts";

export const MAX_COLUMNS = 1000;
const ROWS_CHECKED_FOR_LOST_POINTS = 200;

/** Three years. A negative count of ticks that was printed as unsigned is far above this. */
const LEAST_WRAPPED_NS = 1e17;

/** The cells of the current row. */
interface Row {
  at(column: number): string;
}

/** Holds one row at a time. A column is a position, or -1 if the file lacks it. */
export class Table {
  readonly names: readonly string[];
  /** What the header, or a row of units under it, says of each column. */
  readonly units: (Unit | undefined)[];
  /** Columns that a row of units marks as percentages. */
  readonly percentColumns: Set<number> = new Set();
  /** How many cells have held a wrapped counter. */
  wrappedCount = 0;
  private readonly keys: readonly string[];
  private readonly numbers = new NumberReader();
  private row: Row;
  private rowCount = 0;
  private lineNumber = 0;
  private lastUsedColumn = -1;
  /** The length of rows that leave out the last columns, once the first rows have shown it. */
  private shortCount = -1;
  private firstWrapped = "";

  constructor(names: readonly string[], private readonly cells: Cells = new Cells(",")) {
    this.row = cells;
    this.names = names.slice(0, names.findLastIndex(Boolean) + 1);
    const parts = this.names.slice(0, MAX_COLUMNS).map(splitUnit);
    this.keys = parts.map(({ key }) => key);
    this.units = parts.map(({ unit }) => unit);
  }

  /** The table that `line` heads, if `isWanted` accepts it with some delimiter. */
  static under(line: string, isWanted: (table: Table) => boolean): Table | undefined {
    const tables = DELIMITERS.map((delimiter) => new Cells(delimiter).split(line))
      .map((cells) => new Table(cells.from(0), cells));
    const table = tables.sort((a, b) => b.names.length - a.names.length).find(isWanted);
    if (table && table.names.length > MAX_COLUMNS) throw new CaptureError(`it has more than ${MAX_COLUMNS} columns.`);
    return table;
  }

  /** Whether the header has any of `names`, whatever its case, spacing and unit of time. */
  has(...names: string[]): boolean {
    return names.some((name) => this.keys.includes(name.toLowerCase()));
  }

  /** The column with the first of `names` that the header has, which every row must then reach. */
  use(...names: string[]): number {
    const key = names.find((name) => this.has(name))?.toLowerCase();
    const twins = this.keys.flatMap((other, column) => other === key ? column : []);
    // A sheet may hold one quantity in two units.
    if (new Set(twins.map((column) => this.units[column])).size < twins.length) {
      throw new CaptureError(`two columns are called ${describe(this.names[twins[0]])}; remove one.`);
    }
    const column = twins.find((twin) => this.units[twin] === "ms") ?? twins[0] ?? -1;
    this.lastUsedColumn = Math.max(this.lastUsedColumn, column);
    return column;
  }

  /** Makes `line` the current row. Returns false, with a remark where one is due, if it holds no frame. */
  load({ text, number, isCut }: Line, warn: (message: string) => void): boolean {
    if (isBlank(text)) return false;
    const { count } = this.cells.split(text);
    this.lineNumber = number;
    const remark = this.explainOtherRow(text);
    if (remark) warn(`line ${number} ${remark}.`);
    if (remark || this.repeatsHeader()) return false;
    if (this.isWholeRow(count, isCut)) {
      if (this.rowCount++ < ROWS_CHECKED_FOR_LOST_POINTS) this.checkForLostPoints();
      return true;
    }
    if (!isCut || count > this.names.length) this.refuseLength(text);
    warn("its last row is cut short, and was left out.");
    return false;
  }

  /** Makes `cells` the current row, for a file that has no lines. */
  loadCells(cells: readonly string[]): void {
    this.row = { at: (column) => cells[column] };
  }

  /** The cell's text, or "" if there is no such column. */
  text(column: number): string {
    return column < 0 ? "" : this.row.at(column);
  }

  /** The cell's number. NaN if it is absent, empty or "NA". */
  number(column: number): number {
    return column < 0 ? NaN : this.numbers.read(this.row.at(column), this.names[column]);
  }

  /**
   * A time from `leastMs` to `mostMs`, as whole nanoseconds. A column with no unit holds milliseconds. NaN if the cell
   * is absent, empty, "NA" or a wrapped counter.
   */
  durationNs(column: number, leastMs: number, mostMs: number): number {
    if (column < 0) return NaN;
    const valueNs = this.number(column) * NS_PER_UNIT[this.units[column] ?? "ms"];
    if (!(valueNs < leastMs * NS_PER_UNIT.ms || valueNs > mostMs * NS_PER_UNIT.ms)) return Math.round(valueNs);
    if (!this.isWrapped(column, valueNs)) this.refuse(column, `from ${leastMs} to ${mostMs} ms`);
    return NaN;
  }

  /** Whether `valueNs`, read from `column`, is a wrapped counter. If so it is counted for `remarkOnWraps`. */
  isWrapped(column: number, valueNs: number): boolean {
    if (!(Math.abs(valueNs) >= LEAST_WRAPPED_NS && Number.isFinite(valueNs))) return false;
    const place = this.lineNumber ? ` on line ${this.lineNumber}` : "";
    if (!this.wrappedCount++) this.firstWrapped = `${this.names[column]}${place} is ${describe(this.text(column))}`;
    return true;
  }

  /** Says how many cells held a wrapped counter, if any did. */
  remarkOnWraps(warn: (message: string) => void): void {
    const others = this.wrappedCount > 1 ? ` and ${this.wrappedCount - 1} more like it were` : " was";
    if (this.wrappedCount) warn(`${this.firstWrapped}, a counter that has wrapped. That cell${others} left out.`);
  }

  /** Throws an error about a cell of the current row. */
  refuse(column: number, allowed: string): never {
    throw new CaptureError(`${this.names[column]} is ${describe(this.text(column))}; it must be ${allowed}.`);
  }

  /** What the current row is, if a person added it to the sheet. */
  private explainOtherRow(text: string): string | undefined {
    if (isTotal(text) && !/^[^,;|\t]*\.exe/i.test(text)) return "holds totals, and was left out";
    if (this.rowCount || /\d/.test(text) || this.cells.count < 2 || this.repeatsHeader()) return undefined;
    this.cells.from(0).slice(0, this.keys.length).forEach((cell, column) => {
      const { key, unit } = splitUnit(cell);
      if (!key) this.units[column] ??= unit;
      if (key === "percent") this.percentColumns.add(column);
    });
    return "has no number, and was read as the units of the columns";
  }

  /** Files that were joined have their header again. */
  private repeatsHeader(): boolean {
    const column = this.names.findIndex(Boolean);
    if (this.cells.count <= column || this.text(column).toLowerCase() !== this.names[column].toLowerCase()) {
      return false;
    }
    if (this.keys.every((key, at) => at < this.cells.count && key === splitUnit(this.text(at)).key)) return true;
    throw new CaptureError("a second header has other columns than the first; keep each capture in its own file.");
  }

  private isWholeRow(count: number, isCut: boolean): boolean {
    const wanted = this.names.length;
    if (count === wanted || count === this.shortCount) return true;
    // OCAT describes the system in the first row alone, in text that may have commas of its own.
    const system = this.keys.indexOf("motherboard");
    if (system > this.lastUsedColumn && count >= system && (count === system || !this.rowCount)) return true;
    if (count > wanted) return !this.cells.from(wanted).some(Boolean);
    // Later on, one short row may have lost a cell from its middle.
    if (this.rowCount > 1 || this.shortCount >= 0 || count <= this.lastUsedColumn + Number(isCut)) return false;
    this.shortCount = count;
    return true;
  }

  private refuseLength(text: string): never {
    const { count, delimiter } = this.cells;
    const wanted = this.names.length;
    const cause = text.split('"').length % 2 === 0
      ? " A quoted cell must end on the line where it begins."
      : count > wanted && delimiter === ","
      ? " If its numbers have decimal commas, separate the cells with semicolons."
      : "";
    throw new CaptureError(`it has ${count} cell${count === 1 ? "" : "s"}, but the header has ${wanted}.${cause}`);
  }

  /**
   * Where points group thousands, a spreadsheet saves 16.4296 as 164.296, which looks sound. Larger numbers, in any
   * column, give it away.
   */
  private checkForLostPoints(): void {
    if (!this.numbers.hasDecimalPoints) return;
    const column = this.cells.from(0).findIndex((cell) => /^-?\d{1,3}(\.\d{3}){2,}$/.test(cell));
    if (column >= 0) throw new CaptureError(`${this.names[column]} is ${describe(this.text(column))}. ${LOST_POINTS}`);
  }
}
