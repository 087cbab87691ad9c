/** Measures the pacing of a whole web page. */
import type { Browser } from "playwright-core";
import { analyzeCapture } from "../../captures/analyze.ts";
import { EmptyTraceError } from "../../captures/chrome/trace.ts";
import { text } from "../../core/options.ts";
import type { PictureComparison } from "../../pacing/comparison.ts";
import type { NamedRuns, PacingRun, RecordingOptions } from "../../pacing/run.ts";
import { Summarizer } from "../../pacing/summarizer.ts";
import { agentScript } from "./agent/script.ts";
import type { Camera } from "./camera.ts";
import { launchBrowser } from "./chromium.ts";
import { Comparer } from "./comparer.ts";
import { type PageOptions, type PageSettings, READER_NAMES, readPageOptions } from "./options.ts";
import { recordTrace } from "./real_time.ts";
import { openSite, type Site } from "./site.ts";
import { Tab } from "./tab.ts";
import { VirtualTab } from "./virtual_tab.ts";

/** What was measured of a page. */
export interface PageMeasurement {
  /** A run for each rate, with names such as `"144 Hz"`, or one named `"real time"`. */
  readonly runs: NamedRuns;
  /** With no reader and several rates, whether the page draws the same at each. */
  readonly comparison?: PictureComparison;
  /** In real time, Chrome's trace as JSON, which DevTools and `analyzeCapture` open. */
  readonly chromeTrace?: Uint8Array;
}

/** By now a page has set its scene, so that other random numbers change only what it draws frame by frame. */
const RESEED_MS = 60;

async function runVirtual(browser: Browser, site: Site, settings: PageSettings): Promise<PageMeasurement> {
  const { rates, web: { seed = 1, durationMs } } = settings;
  const run = (refreshHz: number, untilMs: number, camera?: Camera, wantsNewSeed?: boolean): Promise<PacingRun> =>
    Tab.with(
      browser,
      site,
      agentScript(seed),
      (tab) =>
        new VirtualTab(tab, settings, refreshHz, untilMs, async (nowMs) => {
          await camera?.noteRefresh(tab.session, nowMs);
          if (!wantsNewSeed || nowMs < RESEED_MS) return;
          wantsNewSeed = false;
          return ~seed;
        }).run(),
      { stopsAnimations: true },
    );

  const compares = rates.length > 1 && READER_NAMES.every((name) => settings[name] === undefined);
  const comparer = compares ? new Comparer(browser, settings) : undefined;
  const runs: Record<string, PacingRun> = {};
  for (const rate of rates) runs[`${rate} Hz`] = await run(rate, durationMs, comparer?.cameraFor(rate));
  const comparison = await comparer?.judge(run);
  return { runs, ...comparison && { comparison } };
}

/** The page's run in its trace, which has no frames at all if the page stood still. */
function readRecording(trace: Uint8Array, { warmupFrames, timelineFrames }: RecordingOptions): PacingRun {
  try {
    const [{ run }] = analyzeCapture(trace, { fileName: "The page's trace", warmupFrames, timelineFrames }).swapchains;
    return run.summary.frames || warmupFrames ? run : { ...run, doubt: "still-page" };
  } catch (error) {
    if (!(error instanceof EmptyTraceError)) throw error;
    return new Summarizer({}).finish(null, { doubt: "still-page" });
  }
}

async function runReal(browser: Browser, site: Site, settings: PageSettings): Promise<PageMeasurement> {
  const [chromeTrace, notes] = await recordTrace(browser, site, settings);
  return {
    runs: { "real time": { ...readRecording(chromeTrace, settings.web), ...notes.length && { notes } } },
    chromeTrace,
  };
}

/**
 * Opens a page in Chrome or Chromium, unchanged, and measures its pacing on a virtual clock and display.
 *
 * @param page The path of an HTML file, or an address.
 * @throws {PageError} If one of the page's own scripts throws, or never returns.
 * @example
 * ```js
 * import { assertPacing } from "swapchain-core/pacing";
 * import { measurePage } from "swapchain-core/page";
 *
 * const { runs } = await measurePage("index.html", { position: "ball.x", unitsPerSecond: 300 });
 * assertPacing(runs, { maxSpeedError: 0.02 });
 * ```
 */
export async function measurePage(page: string, options: PageOptions = {}): Promise<PageMeasurement> {
  const settings = readPageOptions(options, "options");
  const site = await openSite(text(page, "page"), settings.root);
  let browser: Browser | undefined;
  try {
    browser = await launchBrowser(settings);
    return await (settings.realTime ? runReal : runVirtual)(browser, site, settings);
  } finally {
    await browser?.close();
    site.close();
  }
}
