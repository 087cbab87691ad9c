/** Reads the JSON of CapFrameX, which keeps some of PresentMon's columns as arrays, once for each run. */
import { describe } from "../core/options.ts";
import { type CaptureRequest, type Found, type FrameSink, nameOfFile } from "./frames.ts";
import { PresentMonReader } from "./presentmon.ts";
import { CaptureError, locate } from "./source.ts";
import { Table } from "./table.ts";

type Fields = Readonly<Record<string, unknown>>;

/** CapFrameX's name for each of PresentMon's columns. */
const ARRAYS: Readonly<Record<string, string>> = {
  TimeInSeconds: "TimeInSeconds",
  MsBetweenPresents: "MsBetweenPresents",
  MsInPresentAPI: "MsInPresentAPI",
  MsUntilRenderComplete: "MsUntilRenderComplete",
  MsUntilDisplayed: "MsUntilDisplayed",
  MsBetweenDisplayChange: "MsBetweenDisplayChange",
  MsCPUBusy: "CpuActive",
  MsGPUBusy: "GpuActive",
  MsAnimationError: "AnimationError",
  PresentMode: "PresentMode",
  AllowsTearing: "AllowsTearing",
  SyncInterval: "SyncInterval",
  Dropped: "Dropped",
};

/** What releases that ran PresentMon 2.x stored under the older names. */
const RENAMED_IN_2X: Readonly<Record<string, string>> = {
  MsUntilDisplayed: "DisplayLatency",
  MsBetweenDisplayChange: "DisplayedTime",
  MsBetweenPresents: "FrameTime",
  TimeInSeconds: "CPUStartTime",
};

/** By the values of CapFrameX's `EPresentMode`. */
const PRESENT_MODES = [
  "",
  "Hardware: Legacy Flip",
  "Hardware: Legacy Copy to front buffer",
  "Hardware: Independent Flip",
  "Composed: Flip",
  "Composed: Copy with GPU GDI",
  "Composed: Copy with CPU GDI",
  "Composed: Composition Atlas",
  "Hardware Composed: Independent Flip",
  "Other",
];

/** A field in any case, since the web service writes them in camel case. */
export function fieldOf(value: unknown, name: string): unknown {
  if (typeof value !== "object" || value === null || Array.isArray(value)) return undefined;
  return Object.entries(value as Fields).find(([key]) => key.toLowerCase() === name.toLowerCase())?.[1];
}

function arrayOf(run: unknown, name: string): readonly unknown[] {
  const values = fieldOf(fieldOf(run, "CaptureData"), name);
  return Array.isArray(values) ? values : [];
}

/** Whether the display times add up better as 2.x's, where an interval belongs to the frame that starts it. */
function holds2xMetrics(run: unknown): boolean {
  const [steps, delays, intervals] = ["MsBetweenPresents", "MsUntilDisplayed", "MsBetweenDisplayChange"]
    .map((name) => arrayOf(run, name).slice(0, 1000).map((value) => typeof value === "number" ? value : NaN));
  let lead = 0;
  for (let at = 1; at < steps.length; at++) {
    if (!(delays[at] > 0 && delays[at - 1] > 0)) continue;
    const fits = (row: number): boolean => Math.abs(steps[row] + delays[at] - delays[at - 1] - intervals[row]) < 0.01;
    lead += Number(fits(at - 1)) - Number(fits(at));
  }
  return lead > 0 && !arrayOf(run, "MsInPresentAPI").some(Boolean);
}

function toCell(column: string, value: unknown): string {
  if (column === "PresentMode" && typeof value === "number") return PRESENT_MODES[value] ?? "Other";
  return typeof value === "string" ? value : describe(value);
}

/** The frames of all `runs`, one run after the other. */
export function readCapFrameX<Sink extends FrameSink>(
  session: unknown,
  runs: readonly unknown[],
  request: CaptureRequest<Sink>,
): Found<Sink> {
  const { fileName, warn } = request;
  if (!runs.some((run) => arrayOf(run, "MsBetweenPresents").length)) {
    throw new CaptureError(`${fileName} has no frames in Runs[].CaptureData.MsBetweenPresents.`);
  }
  // CapFrameX fills the array of a column that it did not capture with zeros.
  const isFilled = (name: string): boolean => runs.some((run) => arrayOf(run, name).some((v) => v && v !== "NaN"));
  const columns = Object.keys(ARRAYS).filter((column) => column === "MsBetweenPresents" || isFilled(ARRAYS[column]));
  const renamed = holds2xMetrics(runs[0]) ? RENAMED_IN_2X : {};
  const table = new Table(["Application", ...columns.map((column) => renamed[column] ?? column)]);
  const reader = new PresentMonReader(table, request);
  const name = fieldOf(fieldOf(session, "Info"), "ProcessName");
  const application = typeof name === "string" && name ? name : nameOfFile(request);
  runs.forEach((run, index) => {
    const arrays = columns.map((column) => arrayOf(run, ARRAYS[column]));
    const { length } = arrayOf(run, "MsBetweenPresents");
    const odd = arrays.findIndex((values) => values.length !== length);
    if (odd >= 0) {
      const counts = `${ARRAYS[columns[odd]]} has ${arrays[odd].length} values, but MsBetweenPresents has ${length}`;
      throw new CaptureError(`${fileName}, run ${index + 1}: ${counts}.`);
    }
    let frame = 0;
    locate(() => `${fileName}, run ${index + 1}, frame ${frame + 1}`, () => {
      for (; frame < length; frame++) {
        table.loadCells([application, ...columns.map((column, at) => toCell(column, arrays[at][frame]))]);
        reader.takeRow();
      }
    });
  });
  if (runs.length > 1) warn(`its ${runs.length} runs were read as one, in order.`);
  return { ...reader.finish(), format: "capframex", columns: columns.map((column) => ARRAYS[column]) };
}
