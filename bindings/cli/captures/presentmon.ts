/** Reads a PresentMon capture as a stream of frames for each swapchain. */
import { describe } from "../../core/options.ts";
import { isBlank, squeezeName } from "./cells.ts";
import { type Columns, findColumns, FrameDecoder, type FrameSink } from "./layouts.ts";
import { ContentError, forEachLine, type Source } from "./lines.ts";
import { Table } from "./table.ts";

export const MAX_SWAPCHAINS = 1000;
export const MAX_TITLE_LINES = 100;
const MAX_PRESENT_MODES = 16;
const MAX_NAME_LENGTH = 260;

/** One swapchain of one process. */
export interface CapturedSwapchain<Sink> {
  readonly application: string;
  readonly processId: number | null;
  /** Its address, in one spelling for every layout. */
  readonly swapchain: string | null;
  /** How Windows showed its frames, in order of appearance. */
  readonly presentModes: string[];
  readonly sink: Sink;
}

/** Which swapchains to read, and where their frames go. */
export interface CaptureOptions<Sink> {
  /** A process id, or an application's name in any case, with or without ".exe". */
  readonly app?: string;
  /** A swapchain's address. */
  readonly swapchain?: string;
  makeSink(): Sink;
  warn(message: string): void;
}

/** What is kept for a swapchain. One that was not asked for has only a label. */
interface Stream<Sink> {
  readonly label: string;
  readonly decoder?: FrameDecoder;
  readonly found?: CapturedSwapchain<Sink>;
}

const bareName = (name: string): string => name.trim().normalize().toLowerCase().replace(/\.exe$/, "");
const spellAddress = (address: string): string =>
  address.trim().replace(/^0x0*([0-9a-f]+)$/i, (_, digits: string) => `0x${digits.toUpperCase()}`);

const isHeader = (table: Table): boolean =>
  table.find("Application") >= 0 && table.find("MsBetweenPresents", "FrameTime", "MsBetweenAppStart") >= 0;

/** Takes the lines of a capture from its header on. */
export class CaptureReader<Sink extends FrameSink> {
  private readonly columns: Columns;
  private readonly streams = new Map<string, Stream<Sink>>();
  private readonly streamsBySpelling = new Map<string, Stream<Sink>>();

  private constructor(private readonly table: Table, private readonly options: CaptureOptions<Sink>) {
    this.columns = findColumns(table);
  }

  /** A reader, if `line` is the header of a capture. */
  static under<Sink extends FrameSink>(line: string, options: CaptureOptions<Sink>): CaptureReader<Sink> | undefined {
    const table = /application/i.test(line) ? Table.under(line, isHeader) : undefined;
    return table && new CaptureReader(table, options);
  }

  /** Reads a row. */
  take(line: string, isCut: boolean): void {
    if (isBlank(line)) return;
    const { table, columns } = this;
    if (!table.load(line, isCut)) return this.options.warn("its last row is cut short, and was left out.");
    const stream = this.findStream();
    if (!stream?.found) return;
    const { presentModes } = stream.found;
    const mode = table.text(columns.presentMode).slice(0, MAX_NAME_LENGTH);
    if (mode && !presentModes.includes(mode) && presentModes.length < MAX_PRESENT_MODES) presentModes.push(mode);
    stream.decoder?.decode();
  }

  /** The swapchains that were asked for, in order of appearance. Throws if there are none. */
  finish(fileName: string): CapturedSwapchain<Sink>[] {
    const streams = [...this.streams.values()];
    if (!streams.length) throw new ContentError(`${fileName} has a header but no frames.`);
    for (const stream of streams) stream.decoder?.flush();
    const found = streams.flatMap((stream) => stream.found ?? []);
    if (found.length) return found;
    const wanted = [this.options.app, this.options.swapchain].filter((name) => name !== undefined).map(describe);
    const labels = [...new Set(streams.map((stream) => stream.label))];
    const list = labels.slice(0, 20).join(", ") + (labels.length > 20 ? ` and ${labels.length - 20} more` : "");
    throw new ContentError(`${fileName} has no frames of ${wanted.join(" with ")}; it has ${list}.`);
  }

  /** The current row's stream, or undefined if the row repeats the header, as in captures that were joined. */
  private findStream(): Stream<Sink> | undefined {
    const { table, columns } = this;
    const application = table.text(columns.application);
    const spelling = `${application}\n${table.text(columns.processId)}\n${table.text(columns.swapchain)}`;
    let stream = this.streamsBySpelling.get(spelling);
    if (stream) return stream;
    if (squeezeName(application) === "application") return void table.checkRepeatedHeader();
    if (this.streamsBySpelling.size === MAX_SWAPCHAINS) {
      throw new ContentError(`there are more than ${MAX_SWAPCHAINS} swapchains; split the capture.`);
    }
    this.streamsBySpelling.set(spelling, stream = this.openStream());
    return stream;
  }

  private openStream(): Stream<Sink> {
    const { table, columns, options } = this;
    const application = table.text(columns.application).normalize();
    if (!application || application.length > MAX_NAME_LENGTH) {
      table.refuse(columns.application, `a name of up to ${MAX_NAME_LENGTH} characters`);
    }
    const processId = this.readProcessId();
    const swapchain = spellAddress(table.text(columns.swapchain)) || null;
    const key = JSON.stringify([application.toLowerCase(), processId, swapchain]);
    if (this.streams.has(key)) return this.streams.get(key)!;
    if (key.includes("\ufffd")) options.warn("a name is not in UTF-8, so some of its letters are lost.");
    if (!swapchain) options.warn(`${application} has no SwapChainAddress, so its swapchains count as one.`);

    const isWanted =
      (options.app === undefined || [bareName(application), `${processId}`].includes(bareName(options.app))) &&
      (options.swapchain === undefined || spellAddress(options.swapchain) === swapchain);
    const identity = { application, processId, swapchain, presentModes: [] };
    const sink = isWanted ? options.makeSink() : undefined;
    const stream = {
      label: options.swapchain === undefined ? application : `${application} with ${swapchain}`,
      decoder: sink && new FrameDecoder(table, columns, sink),
      found: sink && { ...identity, sink },
    };
    this.streams.set(key, stream);
    return stream;
  }

  private readProcessId(): number | null {
    const cell = this.table.text(this.columns.processId);
    if (this.columns.processId < 0) return null;
    const digits = cell.replace(/[.,]0{1,2}$/, "").replace(/[.,'\u2019\s](?=\d{3}(\D|$))|^'/g, "");
    return /^\d{1,10}$/.test(digits) ? Number(digits) : this.table.refuse(this.columns.processId, "a whole number");
  }
}

/** Reads a whole capture, and returns the swapchains that were asked for. */
export function readCapture<Sink extends FrameSink>(
  source: Source,
  options: CaptureOptions<Sink>,
): CapturedSwapchain<Sink>[] {
  const noHeader = "PresentMon header, which has Application and either MsBetweenPresents or FrameTime";
  let reader: CaptureReader<Sink> | undefined;
  let titleLines = 0;
  forEachLine(source, (line, isCut) => {
    if (reader) return reader.take(line, isCut);
    reader = CaptureReader.under(line, options);
    if (!reader && !isBlank(line) && ++titleLines > MAX_TITLE_LINES) {
      throw new ContentError(`there is still no ${noHeader}.`);
    }
  });
  if (!reader) throw new ContentError(`${source.name} ${titleLines ? `has no ${noHeader}` : "is empty"}.`);
  return reader.finish(source.name);
}
