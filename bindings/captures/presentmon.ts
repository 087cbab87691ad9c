/** Sorts the rows of a PresentMon capture, or of a tool that writes its columns, into swapchains. */
import { describe } from "../core/options.ts";
import { type CaptureRequest, type Found, type FrameSink, FrameStream, type LineReader, nameOfFile } from "./frames.ts";
import type { Line } from "./lines.ts";
import { type Columns, findColumns, RowDecoder } from "./presentmon_rows.ts";
import { CaptureError } from "./source.ts";
import { Table } from "./table.ts";

export const MAX_SWAPCHAINS = 1000;
const MAX_NAME_LENGTH = 260;

/** What is kept for a swapchain. One that was not asked for has only a label. */
interface Entry<Sink extends FrameSink> {
  readonly label: string;
  readonly stream?: FrameStream<Sink>;
  readonly decoder?: RowDecoder;
}

const bareName = (name: string): string => name.trim().normalize().toLowerCase().replace(/\.exe$/, "");
const spellAddress = (address: string): string =>
  address.trim().replace(/^0x0*([0-9a-f]+)$/i, (_, digits: string) => `0x${digits.toUpperCase()}`);

function isHeader(table: Table): boolean {
  const hasFrameTime = table.has("MsBetweenPresents", "FrameTime", "MsBetweenAppStart") ||
    (table.has("CPUBusy") && table.has("CPUWait"));
  return hasFrameTime && table.has("Application", "SwapChainAddress", "MsBetweenDisplayChange", "DisplayLatency");
}

/** Takes the rows of a capture. */
export class PresentMonReader<Sink extends FrameSink> implements LineReader<Sink> {
  private readonly columns: Columns;
  private readonly entries = new Map<string, Entry<Sink>>();
  private readonly entriesBySpelling = new Map<string, Entry<Sink>>();

  constructor(private readonly table: Table, private readonly request: CaptureRequest<Sink>) {
    this.columns = findColumns(table);
  }

  /** A reader, if `line` is the header of a capture. */
  static under<Sink extends FrameSink>(
    line: string,
    request: CaptureRequest<Sink>,
  ): PresentMonReader<Sink> | undefined {
    const table = Table.under(line, isHeader);
    return table && new PresentMonReader(table, request);
  }

  take(line: Line): void {
    const { table, columns, request } = this;
    if (!table.load(line, request.warn)) return;
    const isNobodys = columns.application >= 0 && !table.text(columns.application) && !table.text(columns.swapchain);
    if (isNobodys) request.warn(`line ${line.number} names no application, so it was taken for totals and left out.`);
    else this.takeRow();
  }

  /** Reads the table's current row. */
  takeRow(): void {
    const { table, columns } = this;
    const spelling = `${table.text(columns.application)}\n${table.text(columns.processId)}\n${
      table.text(columns.swapchain)
    }`;
    let entry = this.entriesBySpelling.get(spelling);
    if (!entry && this.entriesBySpelling.size === MAX_SWAPCHAINS) {
      throw new CaptureError(`there are more than ${MAX_SWAPCHAINS} swapchains; split the capture.`);
    }
    if (!entry) this.entriesBySpelling.set(spelling, entry = this.openEntry());
    entry.decoder?.decode();
  }

  /** The swapchains that were asked for, in order of appearance. Throws if there are none. */
  finish(): Found<Sink> {
    const { table, request: { fileName, app, swapchain, warn } } = this;
    const entries = [...this.entries.values()];
    if (!entries.length) throw new CaptureError(`${fileName} has a header but no frames.`);
    const streams = entries.flatMap((entry) => entry.stream ?? []);
    if (!streams.length) {
      const wanted = [app, swapchain].filter((name) => name !== undefined).map(describe);
      const labels = [...new Set(entries.map((entry) => entry.label))];
      const list = labels.slice(0, 20).join(", ") + (labels.length > 20 ? ` and ${labels.length - 20} more` : "");
      throw new CaptureError(`${fileName} has no frames of ${wanted.join(" with ")}; it has ${list}.`);
    }
    table.remarkOnWraps(warn);
    for (const { decoder } of entries) if (decoder) this.remarkOn(decoder);
    const used = Object.values(this.columns).filter((column) => column >= 0).sort((a, b) => a - b);
    return { format: "presentmon", columns: used.map((column) => table.names[column]), streams };
  }

  private remarkOn({ stream, gapCount }: RowDecoder): void {
    const { warn } = this.request;
    const { identity: { application }, generatedCount } = stream;
    stream.omitsDrops = gapCount > 0 && !stream.droppedCount;
    if (stream.omitsDrops) {
      warn(
        `frames of ${application} are missing between rows in ${gapCount} places, as after --exclude_dropped, so ` +
          "the number of dropped frames is unknown.",
      );
    }
    if (generatedCount) {
      warn(`${generatedCount} frames of ${application} were generated. They count as displayed, but not as rendered.`);
    }
  }

  private openEntry(): Entry<Sink> {
    const { table, columns, request } = this;
    const name = table.text(columns.application).normalize();
    if (columns.application >= 0 && (!name || name.length > MAX_NAME_LENGTH)) {
      table.refuse(columns.application, `a name of up to ${MAX_NAME_LENGTH} characters`);
    }
    const application = name || nameOfFile(request);
    const processId = this.readProcessId();
    const swapchain = spellAddress(table.text(columns.swapchain)) || null;
    const key = JSON.stringify([application.toLowerCase(), processId, swapchain]);
    if (this.entries.has(key)) return this.entries.get(key)!;
    if (key.includes("\ufffd")) request.warn("some letters of a name could not be decoded, and are lost.");
    if (!swapchain && processId !== null) {
      request.warn(`${application} has no SwapChainAddress, so its swapchains count as one.`);
    }

    const isWanted =
      (request.app === undefined || [bareName(application), `${processId}`].includes(bareName(request.app))) &&
      (request.swapchain === undefined || spellAddress(request.swapchain) === swapchain);
    const stream = isWanted ? new FrameStream({ application, processId, swapchain }, request.makeSink()) : undefined;
    const label = request.swapchain === undefined ? application : `${application} with ${swapchain}`;
    const entry = { label, stream, decoder: stream && new RowDecoder(table, columns, stream) };
    this.entries.set(key, entry);
    return entry;
  }

  private readProcessId(): number | null {
    const cell = this.table.text(this.columns.processId);
    if (this.columns.processId < 0) return null;
    const digits = cell.replace(/[.,]0{1,2}$/, "").replace(/[.,'\u2019\s](?=\d{3}(\D|$))|^'/g, "");
    return /^\d{1,10}$/.test(digits) ? Number(digits) : this.table.refuse(this.columns.processId, "a whole number");
  }
}
