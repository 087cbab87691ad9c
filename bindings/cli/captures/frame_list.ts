/** Reads plain frame times: a list of milliseconds, or a table with CPU and GPU columns. */
import { NS_PER_MS } from "../../api/time.ts";
import { describe } from "../../core/options.ts";
import { MAX_COST_MS, MAX_RECORDED_FRAMES } from "../../pacing/workload.ts";
import { COMMENT, isBlank, squeezeName } from "./cells.ts";
import { ContentError } from "./lines.ts";
import { NumberReader } from "./numbers.ts";
import { Table } from "./table.ts";

/** The CPU and GPU times of a file's frames. `gpuMs` stays empty if it has none. */
export class RecordedCosts {
  readonly cpuMs: number[] = [];
  readonly gpuMs: number[] = [];

  /** Appends a frame; a GPU time that is NaN is left out. */
  push(cpuMs: number, gpuMs: number): void {
    if (this.cpuMs.push(cpuMs) > MAX_RECORDED_FRAMES) {
      throw new ContentError(
        `there are more than ${MAX_RECORDED_FRAMES} frames, which is the most that can be replayed.`,
      );
    }
    if (!Number.isNaN(gpuMs)) this.gpuMs.push(gpuMs);
  }
}

const withUnits = (...names: string[]): string[] => names.flatMap((name) => [`${name}Ms`, `ms${name}`, name]);
const CPU_NAMES = withUnits("cpu", "cpuTime", "cpuBusy", "frameTime", "frameTimes", "betweenPresents");
const GPU_NAMES = withUnits("gpu", "gpuTime", "gpuBusy");

/** Takes the rows under a header that names a CPU or frame time column. */
export class CostTableReader {
  readonly costs = new RecordedCosts();
  private readonly cpuColumn: number;
  private readonly gpuColumn: number;

  private constructor(private readonly table: Table) {
    this.cpuColumn = table.find(...CPU_NAMES);
    this.gpuColumn = table.find(...GPU_NAMES);
  }

  /** A reader, if `line` is such a header with several columns. */
  static under(line: string): CostTableReader | undefined {
    const table = Table.under(line, (table) => table.columnCount > 1 && table.find(...CPU_NAMES) >= 0);
    return table && new CostTableReader(table);
  }

  /** Reads a row. */
  take(line: string): void {
    if (isBlank(line)) return;
    this.table.load(line, false);
    this.costs.push(this.readCost(this.cpuColumn), this.gpuColumn < 0 ? NaN : this.readCost(this.gpuColumn));
  }

  private readCost(column: number): number {
    const costNs = this.table.durationNs(column, 0, MAX_COST_MS);
    return Number.isNaN(costNs) ? this.table.refuse(column, "a number") : costNs / NS_PER_MS;
  }
}

const OTHER_UNIT = /(?<![\p{L}\d'])(?<!\d )(fps|hz|s|secs?|seconds|[uµμn]s|(micro|nano)seconds)(?![\p{L}\d])/iu;
const HOW_TO_PAIR = 'For CPU and GPU times, start with the header "cpuMs,gpuMs".';

/** Commas that do not separate values: a decimal comma, and thousands as in 1,250.5 and 1.250,5. */
const ONE_NUMBER = /^([^,.]*,[^,.]*|\d{1,3}(,\d{3}\.|\.\d{3},)\d+)$/;

/** The values on a line, without the brackets of a JSON array or a spreadsheet's quotes and empty cells. */
function splitValues(line: string): string[] {
  const bare = line.replace(COMMENT, "").replace(/["[\]]|(?<=[\d\s])ms\b/gi, " ");
  return bare.split(/[ \t;|]+/).map((word) => word.replace(/^,+|(?<!,),+$/g, "").trim())
    .flatMap((word) => ONE_NUMBER.test(word) ? word : word.split(",")).filter(Boolean);
}

/** Takes frame times in milliseconds: one on each line, or all on one. */
export class ListReader {
  readonly costs = new RecordedCosts();
  private readonly numbers = new NumberReader();
  private hasLineOfSeveral = false;

  private constructor(private readonly heading: string) {}

  /** A reader, if `line` is the start of a list. `heading` is the line before it. */
  static from(line: string, heading: string): ListReader | undefined {
    if (!/^[\s,;|"'[]*[+-]?[.,]?\p{Nd}/u.test(line) || /\p{L}{3}/u.test(line.replace(COMMENT, ""))) return undefined;
    if (OTHER_UNIT.test(heading) && !/(?<!\p{L})ms(?!\p{L})|millisecond/iu.test(heading)) {
      throw new ContentError(`the list is headed ${describe(heading.trim())}; it must hold times in milliseconds.`);
    }
    return new ListReader(heading.trim());
  }

  /** Reads a line. */
  take(line: string): void {
    const values = /^[\d.]+$/.test(line) ? [line] : isBlank(line) ? [] : splitValues(line);
    if (!values.length) return;
    this.hasLineOfSeveral ||= values.length > 1;
    if (this.hasLineOfSeveral && this.costs.cpuMs.length) {
      throw new ContentError(`a list must have one frame time on each line, or all on one. ${HOW_TO_PAIR}`);
    }
    for (const value of values) {
      const costMs = this.numbers.read(value, "a frame time");
      if (!(costMs >= 0 && costMs <= MAX_COST_MS)) {
        throw new ContentError(`a frame time is ${describe(value)}; it must be from 0 to ${MAX_COST_MS} ms.`);
      }
      this.costs.push(costMs, NaN);
    }
  }

  /** What may have been meant otherwise. */
  get doubts(): string[] {
    const isNamed = !this.heading || CPU_NAMES.map(squeezeName).includes(squeezeName(this.heading));
    return [
      ...isNamed ? [] : [`${describe(this.heading)} was taken for a title, and what follows for frame times in ms.`],
      ...this.numbers.hasDecimalCommas ? [`its commas were read as decimal marks. ${HOW_TO_PAIR}`] : [],
    ];
  }
}
