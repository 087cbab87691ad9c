/** Reads a plain list of frame times. */
import { describe } from "../core/options.ts";
import { MAX_COST_MS } from "../pacing/workload.ts";
import { COMMENT, isBlank } from "./cells.ts";
import { CPU_NAMES, FRAME_TIME_NAMES } from "./frame_table.ts";
import type { CaptureRequest, Found, FrameSink, LineReader } from "./frames.ts";
import type { Line } from "./lines.ts";
import { NumberReader } from "./numbers.ts";
import { append, doubtUnit, endsInSum, toStream } from "./plain_frames.ts";
import { CaptureError } from "./source.ts";
import { stepsOf } from "./statistics.ts";
import { isTotal, NS_PER_UNIT, splitUnit, type Unit } from "./units.ts";

const OTHER_UNIT = /(?<![\p{L}\d'])(?<!\d )(fps|hz|s|secs?|seconds|[uµμn]s|(micro|nano)seconds)(?![\p{L}\d])|%/iu;
const HOW_TO_PAIR = 'For CPU and GPU times, start with the header "cpuMs,gpuMs".';
const KNOWN_HEADINGS = ["", ...FRAME_TIME_NAMES, ...CPU_NAMES].map((name) => name.toLowerCase());

/** This many values that only rise are no accident. */
const LEAST_TIMESTAMPS = 8;

/** Commas that do not separate values: a decimal comma, and thousands as in 1,250.5 and 1.250,5. */
const ONE_NUMBER = /^([^,.]*,[^,.]*|\d{1,3}(,\d{3}\.|\.\d{3},)\d+)$/;

/** The values on a line, without brackets or a spreadsheet's quotes and empty cells. In brackets, a comma separates. */
function splitValues(line: string, isBracketed: boolean): string[] {
  const bare = line.replace(COMMENT, "").replace(/["[\]]|(?<=[\d\s])ms\b/gi, " ");
  return bare.split(isBracketed ? /[\s,]+/ : /[ \t;|]+/).map((word) => word.replace(/^,+|(?<!,),+$/g, "").trim())
    .flatMap((word) => ONE_NUMBER.test(word) ? word : word.split(",")).filter(Boolean);
}

/** The unit of time that the line above a list ends in, if any. */
export function unitOfHeading(heading: string): Unit | undefined {
  const lastWord = /(?<![\p{L}\d]|\d )\p{L}+(?=\W*$)/u.exec(heading.slice(-100))?.[0] ?? "";
  const word = splitUnit(lastWord);
  const whole = splitUnit(heading);
  return word.key ? KNOWN_HEADINGS.includes(whole.key) ? whole.unit : undefined : word.unit;
}

/** Takes frame times: one on each line, or all on one. */
export class ListReader<Sink extends FrameSink> implements LineReader<Sink> {
  private readonly values: number[] = [];
  private readonly numbers = new NumberReader();
  private readonly unit: Unit | undefined;
  private hasLineOfSeveral = false;
  private isBracketed = false;

  /** `heading` is the line before the list. */
  constructor(private readonly heading: string, private readonly request: CaptureRequest<Sink>) {
    this.unit = unitOfHeading(heading);
    if (!this.unit && OTHER_UNIT.test(heading) && !/(?<!\p{L})ms(?!\p{L})|millisecond/iu.test(heading)) {
      throw new CaptureError(`the list is headed ${describe(heading)}; it must hold the time of each frame.`);
    }
  }

  /** Whether `line` can be the start of a list. */
  static startsAt(line: string): boolean {
    const words = line.replace(COMMENT, "").replace(/\b(null|none|nan)\b/gi, "");
    return /^[\s,;|"'[]*[+-]?[.,]?\p{Nd}/u.test(line) && !/\p{L}{3}/u.test(words);
  }

  take({ text, number }: Line): void {
    if (/^[\d.]+$/.test(text) && !this.hasLineOfSeveral) return this.takeValue(text);
    if (isTotal(text)) return this.request.warn(`line ${number} holds a total, and was left out.`);
    this.isBracketed ||= /^\s*\[[^;]*$/.test(text);
    const values = isBlank(text) ? [] : splitValues(text, this.isBracketed);
    if (!values.length) return;
    this.hasLineOfSeveral ||= values.length > 1 && !this.isBracketed;
    if (this.hasLineOfSeveral && this.values.length) {
      throw new CaptureError(`a list must have one frame time on each line, or all on one. ${HOW_TO_PAIR}`);
    }
    for (const value of values) this.takeValue(value);
  }

  /** Reads one frame's time. */
  takeValue(text: string): void {
    const value = this.numbers.read(text, "a frame time");
    if (!(value >= 0 && value * NS_PER_UNIT[this.unit ?? "ms"] <= MAX_COST_MS * NS_PER_UNIT.ms)) {
      throw new CaptureError(`a frame time is ${describe(text)}; it must be from 0 to ${MAX_COST_MS} ms.`);
    }
    append(this.values, value);
  }

  finish(): Found<Sink> {
    const { heading, unit = "ms", request, request: { warn } } = this;
    const { key } = splitUnit(heading);
    let { values } = this;
    if (/^(frames?|index)$/.test(key) && values.length > 2 && stepsOf(values).every((step) => step === 1)) {
      throw new CaptureError(`${request.fileName} numbers its frames, but has no column of times.`);
    }
    const onlyRises = values.length > 2 && values.every((value, at) => !at || value > values[at - 1]);
    if (
      onlyRises && this.unit &&
      (key === "timestamp" || (/^(time|elapsed)$/.test(key) && values.length >= LEAST_TIMESTAMPS))
    ) {
      warn(`${describe(heading)} only rises, so it was read as timestamps.`);
      values = stepsOf(values);
    } else if (onlyRises && values.length >= LEAST_TIMESTAMPS) {
      warn('its values only rise, but were read as durations. If they are timestamps, head them "timestamp (ms)".');
    } else if (endsInSum(values)) {
      warn(`its last value, ${values.pop()}, is the total of the others, and was left out.`);
    }
    if (!KNOWN_HEADINGS.includes(key)) {
      warn(`${describe(heading)} was taken for a title, and what follows for frame times in ${unit}.`);
    }
    if (!this.unit) doubtUnit("the list", values, warn);
    if (this.numbers.hasDecimalCommas) warn(`its commas were read as decimal marks. ${HOW_TO_PAIR}`);
    return { format: "list", columns: [], streams: [toStream(request, { frameTime: { values, unit } })] };
  }
}
