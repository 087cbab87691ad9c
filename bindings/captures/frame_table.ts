/** Reads tables of durations or timestamps: the logs of MangoHud and Fraps, and those that engines write themselves. */
import { describe } from "../core/options.ts";
import type { CaptureFormat, CaptureRequest, Found, FrameSink, LineReader } from "./frames.ts";
import type { Line } from "./lines.ts";
import { append, doubtUnit, type Durations, endsInSum, toStream } from "./plain_frames.ts";
import { CaptureError } from "./source.ts";
import { median, stepsOf } from "./statistics.ts";
import { Table } from "./table.ts";
import { NS_PER_UNIT, type Unit } from "./units.ts";

const withPrefix = (...names: string[]): string[] => names.flatMap((name) => [name, `ms${name}`]);
const timesOf = (part: string): string[] =>
  withPrefix(...["Time", "Busy", "FrameTime", "Frame", "Duration", ""].map((ending) => part + ending));

export const FRAME_TIME_NAMES = withPrefix("frameTime", "frameTimes", "betweenPresents", "frameDuration", "deltaTime");
export const CPU_NAMES = timesOf("cpu");
const GPU_NAMES = timesOf("gpu");
const CLOCK_NAMES = ["time", "timestamp", "elapsed"];
const MAX_NAMES_LISTED = 12;

/** How far `fps` times the frame time may be from one second, since a rate is often an average over some frames. */
const RATE_SLACK = 5;

const isMangoHud = (table: Table): boolean => table.has("fps") && table.has("cpuLoad") && table.has("elapsed");

/** Fraps's frametimes file numbers the frames and gives the time of each since the first. */
const isFraps = (table: Table): boolean => table.has("frame") && table.has(...CLOCK_NAMES);

function isHeader(table: Table): boolean {
  // MangoHud names the processors above its table.
  if (table.names.length < 2 || (table.has("os") && table.has("kernel"))) return false;
  return table.has(...FRAME_TIME_NAMES, ...CPU_NAMES) || isMangoHud(table) || isFraps(table);
}

/** A column and its numbers so far. */
interface Column {
  readonly at: number;
  values: number[];
}

/** Takes the rows under a header. */
export class FrameTableReader<Sink extends FrameSink> implements LineReader<Sink> {
  private readonly frameTime: Column;
  private readonly cpu: Column;
  private readonly gpu: Column;
  private readonly rate: Column;
  private readonly clock: Column;
  private readonly isMangoHud: boolean;

  private constructor(private readonly table: Table, private readonly request: CaptureRequest<Sink>) {
    const use = (...names: string[]): Column => ({ at: table.use(...names), values: [] });
    this.frameTime = use(...FRAME_TIME_NAMES);
    this.cpu = use(...CPU_NAMES);
    this.gpu = use(...GPU_NAMES);
    this.rate = use("fps");
    const needsClock = this.frameTime.at < 0 && this.cpu.at < 0;
    this.isMangoHud = isMangoHud(table);
    this.clock = this.isMangoHud ? use("elapsed") : needsClock ? use(...CLOCK_NAMES) : use();
  }

  /** A reader, if `line` is the header of such a table. */
  static under<Sink extends FrameSink>(
    line: string,
    request: CaptureRequest<Sink>,
  ): FrameTableReader<Sink> | undefined {
    const table = Table.under(line, isHeader);
    return table && new FrameTableReader(table, request);
  }

  take(line: Line): void {
    const { table, frameTime, cpu, gpu, rate, clock } = this;
    if (!table.load(line, this.request.warn)) return;
    // These columns only confirm the others, so a bad cell in them is no fault.
    const hints = this.isMangoHud ? [rate, clock] : [rate];
    for (const { at, values } of this.isMangoHud ? [frameTime, cpu, gpu] : [frameTime, cpu, gpu, clock]) {
      if (at < 0) continue;
      // Beside a frame time, a bare "GPU" may hold the name of one.
      if (this.isDoubtful(at) && /[\p{L}%]{3}|%/u.test(table.text(at)) && !values.length) continue;
      const value = table.number(at);
      if (at !== clock.at && table.isWrapped(at, value * NS_PER_UNIT[table.units[at] ?? "us"])) append(values, NaN);
      else if (value >= 0 && value < Infinity) append(values, value);
      else table.refuse(at, Number.isNaN(value) ? "a number" : "from 0 up");
    }
    for (const { at, values } of hints) if (at >= 0) append(values, Number(table.text(at).replace(",", ".")) || NaN);
  }

  finish(): Found<Sink> {
    const { table, request, frameTime, cpu, gpu, rate, clock } = this;
    const all = [frameTime, cpu, gpu, rate, clock];
    if (endsInSum(frameTime.at >= 0 ? frameTime.values : cpu.values)) {
      request.warn("its last row is the total of the others, and was left out.");
      for (const { values } of all) values.pop();
    }
    table.remarkOnWraps(request.warn);
    const format: CaptureFormat = this.isMangoHud ? "mangohud" : clock.at >= 0 ? "fraps" : "table";
    const frameTimes = this.frameTimes(format);
    const [cpuTimes, gpuTimes] = [cpu, gpu].map((column) => this.workTimes(column, frameTimes));
    const steps = format === "mangohud" ? this.sampleSteps(frameTimes!) : undefined;
    const stream = toStream(request, { frameTime: frameTimes, cpu: cpuTimes, gpu: gpuTimes, steps });
    if (steps) {
      const stepMs = Math.round(median(steps.values) / NS_PER_UNIT.ms);
      const note = `${frameTimes!.values.length} rows are samples, one each ${stepMs} ms, and each counts as one ` +
        "frame. Slow frames between them are missing; set log_interval=0 to log every frame.";
      request.warn(`its ${note}`);
      stream.notes.push(`The log's ${note}`);
    }
    const isUsed = (at: number): boolean => all.some((column) => column.at === at && column.values.length);
    const unused = table.names.filter((name, at) => name && !isUsed(at) && !(format === "fraps" && at === 0));
    if (unused.length && format !== "mangohud") {
      const more = unused.length > MAX_NAMES_LISTED ? ` and ${unused.length - MAX_NAMES_LISTED} more` : "";
      request.warn(`these columns are not used: ${unused.slice(0, MAX_NAMES_LISTED).map(describe).join(", ")}${more}.`);
    }
    return { format, columns: table.names.filter((_, at) => isUsed(at)), streams: [stream] };
  }

  /** Whether a column is called just "CPU" or "GPU", beside a frame time. It may then hold a load and no time. */
  private isDoubtful(at: number): boolean {
    return this.frameTime.at >= 0 && !this.table.units[at] && /^[cg]pu$/i.test(this.table.names[at]);
  }

  private frameTimes(format: CaptureFormat): Durations | undefined {
    const { table, frameTime, rate } = this;
    if (frameTime.at >= 0) return { values: frameTime.values, unit: this.frameTimeUnit() };
    // Before 0.6, MangoHud logged only the rate.
    if (format === "mangohud") return { values: rate.values.map((fps) => fps > 0 ? 1 / fps : NaN), unit: "s" };
    if (format === "table") return undefined;
    const { at, values } = this.clock;
    const [name, unit] = [describe(table.names[at]), table.units[at]];
    const fail = (cause: string): never => {
      throw new CaptureError(`${this.request.fileName}: ${cause}`);
    };
    if (!unit) return fail(`${name} names no unit; write it as "${table.names[at]} (ms)", or with s, us or ns.`);
    const steps = stepsOf(values);
    const backward = steps.findIndex((step) => step < 0);
    if (backward < 0) return { values: steps, unit };
    return fail(
      `${name} goes back from ${values[backward]} to ${values[backward + 1]} at frame ${backward + 2}. If it holds ` +
        'durations and no timestamps, call it "frame time".',
    );
  }

  /** The unit in the header, or else the one that agrees with the rate beside it, or else milliseconds. */
  private frameTimeUnit(): Unit {
    const { table, rate, frameTime: { at, values }, request: { fileName, warn } } = this;
    const name = describe(table.names[at]);
    const stated = table.units[at] ?? (/^ms/i.test(table.names[at]) ? "ms" : undefined);
    const perSecond = stated ? NaN : median(rate.values.map((fps, row) => fps * values[row]));
    if (!(perSecond > 0)) {
      rate.values = [];
      if (!stated) doubtUnit(name, values, warn);
      return stated ?? "ms";
    }
    const unit = (Object.keys(NS_PER_UNIT) as Unit[]).find((each) =>
      Math.abs(Math.log(perSecond * NS_PER_UNIT[each] / NS_PER_UNIT.s)) < Math.log(RATE_SLACK)
    );
    if (!unit) {
      throw new CaptureError(
        `${fileName}: ${name} names no unit, and agrees with the fps column in none. Add "(ms)", "(us)" or "(s)" to it.`,
      );
    }
    if (unit !== "ms") warn(`${name} is in ${unit}, as the fps column shows.`);
    return unit;
  }

  /** CPU or GPU times. With no unit of their own, they have that of the frame time. */
  private workTimes(column: Column, frameTimes?: Durations): Durations | undefined {
    const { table, request: { warn } } = this;
    const { at, values } = column;
    if (at < 0) return undefined;
    const name = describe(table.names[at]);
    const isLoad = table.percentColumns.has(at) ||
      (this.isDoubtful(at) &&
        (values.length < frameTimes!.values.length || median(values) > 1.5 * median(frameTimes!.values)));
    if (isLoad) {
      if (values.length) warn(`${name} looks like a load and no time. If it is a time, add "(ms)" to its name.`);
      column.values = [];
      return undefined;
    }
    const unit = table.units[at] ?? (/^ms/i.test(table.names[at]) ? "ms" : frameTimes?.unit);
    if (!unit && column === this.cpu) doubtUnit(name, values, warn);
    return { values, unit: unit ?? "ms" };
  }

  /** Unless its `log_interval` is 0, MangoHud logs the latest frame now and then, and not each frame. */
  private sampleSteps({ values, unit }: Durations): Durations | undefined {
    const stepsNs = stepsOf(this.clock.values);
    const stepMs = median(stepsNs) / NS_PER_UNIT.ms;
    const areSamples = stepMs > 1.5 * median(values) * NS_PER_UNIT[unit] / NS_PER_UNIT.ms;
    return areSamples ? { values: stepsNs, unit: "ns" } : undefined;
  }
}
