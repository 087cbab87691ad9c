/** The options of a page's run. */
import { allOptional, boolean, checkKeys, object, type Reader, refuse, text } from "../../core/options.ts";
import { readWebOptions, type WebLoopOptions, type WebSettings } from "../../pacing/web/options.ts";

/** How to open a page, and how to read it. A reader is a JavaScript expression, as one would type into its console. */
export interface PageOptions extends
  Pick<
    WebLoopOptions,
    | "unitsPerSecond"
    | "durationMs"
    | "scenario"
    | "workload"
    | "timerResolutionMs"
    | "timerJitterMs"
    | "seed"
    | "warmupFrames"
    | "timelineFrames"
  > {
  /** The display's rates, each of which gets a fresh page. Default 60 and 144. */
  readonly refreshHz?: number | "common" | readonly number[];
  /** Reads the page's own time as it was last drawn. */
  readonly animationTimeMs?: string;
  /** In place of `animationTimeMs`, reads where something that moves at `unitsPerSecond` was last drawn. */
  readonly position?: string;
  /** Reads how many times the page has drawn. */
  readonly drawCount?: string;
  /** Evaluated and awaited once the page has loaded, before time starts. It may press a start button. */
  readonly ready?: string;
  /** The path of Chrome or Chromium. By default `CHROME_PATH`, `PATH` and the usual places are tried. */
  readonly browser?: string;
  /** The folder that is served for a file. Default the current one if the file is in it, or else the file's own. */
  readonly root?: string;
  /** Shows the browser's window. Default false. */
  readonly headed?: boolean;
  /** Leaves the page on the browser's own clock and display, and measures it from a trace. Default false. */
  readonly realTime?: boolean;
}

export const READER_NAMES = ["animationTimeMs", "position", "drawCount"] as const;
export type ReaderName = typeof READER_NAMES[number];

/** The options that only the virtual clock and display have. */
const VIRTUAL_KEYS = [
  "refreshHz",
  "scenario",
  "workload",
  "timerResolutionMs",
  "timerJitterMs",
  "seed",
  "drawCount",
] as const;
const SHARED_KEYS = [...VIRTUAL_KEYS, "unitsPerSecond", "durationMs", "warmupFrames", "timelineFrames"];

type OwnOptions = Pick<PageOptions, ReaderName | "ready" | "browser" | "root" | "headed" | "realTime">;

/** Options that have been checked. */
export interface PageSettings extends OwnOptions {
  readonly rates: readonly number[];
  /** Its readers only stand for the expressions. */
  readonly web: WebSettings;
}

export const DEFAULT_RATES: readonly number[] = [60, 144];

const expression: Reader<string> = (value, path) => {
  const code = text(value, path);
  try {
    // It is only parsed here.
    new Function(`return async () => (${code}\n)`);
    return code;
  } catch (error) {
    return refuse(path, code, `one JavaScript expression (${(error as Error).message})`, true);
  }
};

const OWN_READERS = allOptional<Required<OwnOptions>>({
  animationTimeMs: expression,
  position: expression,
  drawCount: expression,
  ready: expression,
  browser: text,
  root: text,
  headed: boolean,
  realTime: boolean,
});

export function readPageOptions(value: unknown, path: string): PageSettings {
  checkKeys(value, path, { ...Object.fromEntries(SHARED_KEYS.map((key) => [key, true])), ...OWN_READERS });
  const pick = (keys: readonly string[]): object => Object.fromEntries(keys.map((key) => [key, value[key]]));
  const own = object<OwnOptions>(OWN_READERS)(pick(Object.keys(OWN_READERS)), path);
  const stray = own.realTime && VIRTUAL_KEYS.find((key) => value[key] !== undefined);
  if (stray) {
    refuse(`${path}.${stray}`, value[stray], "left out in real time, which has the browser's own display", true);
  }
  const readers = Object.fromEntries(READER_NAMES.map((name) => [name, own[name] === undefined ? undefined : () => 0]));
  // The clock is in place before any library, so a loop on timers has chosen them.
  const web = readWebOptions({ ...pick(SHARED_KEYS), ...readers, timerLoop: true }, path);
  return { ...own, web, rates: [web.refreshHz ?? DEFAULT_RATES].flat() };
}
