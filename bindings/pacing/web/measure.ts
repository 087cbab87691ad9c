/** Measures a loop that was written for a browser. */
import { callable } from "../../core/options.ts";
import type { NamedRuns, PacingRun } from "../run.ts";
import { Browser } from "./browser.ts";
import { Globals } from "./globals.ts";
import { keepLeftovers, type Leftover, takeLeftovers } from "./leftovers.ts";
import { hasReader, readWebOptions, type WebLoopOptions, type WebSettings } from "./options.ts";
import type { Page } from "./page.ts";

const DEFAULT_REFRESH_HZ = 60;

/** There is one set of globals, so runs that replace them go one after another. */
let lastRun: Promise<unknown> | undefined;
let isStarting = false;

type Start = (page: Page) => unknown;

/** A run under the page's globals, and the requests that it leaves pending. */
async function runWithGlobals(
  start: Start,
  settings: WebSettings,
  refreshHz: number,
  adopted: readonly Leftover[] = [],
): Promise<[PacingRun, Leftover[]]> {
  const globals = new Globals();
  const browser = new Browser(settings, refreshHz, globals);
  browser.adopt(adopted);
  try {
    globals.install(browser.page);
    const run = await browser.run((page) => {
      isStarting = true;
      try {
        return start(page);
      } finally {
        isStarting = false;
      }
    });
    const endMs = browser.readClockMs();
    return [run, [...browser.timers.frameRequests].map(([id, callback]) => ({ id, callback, start, endMs }))];
  } finally {
    globals.restore();
  }
}

const isStill = ({ summary }: PacingRun): boolean => summary.frames < 2 || summary.animationSpeed === 0;

/** A run in which nothing moves may be waiting for a frame of an earlier one, so it is made again with those. */
async function runOnce(start: Start, settings: WebSettings, refreshHz: number): Promise<PacingRun> {
  if (settings.globals === false) return await new Browser(settings, refreshHz, undefined).run(start);
  const [run, pending] = await runWithGlobals(start, settings, refreshHz);
  // Without a reader, another game's loop could not be told from this one's.
  const adopted = takeLeftovers(pending, (one) => isStill(run) && (one.start === start || hasReader(settings)));
  keepLeftovers(pending);
  if (!adopted.length) return run;
  // What another game's loop throws is no fault of this one.
  const isOwn = adopted.every((one) => one.start === start);
  const second = await runWithGlobals(start, settings, refreshHz, adopted).catch((error) => {
    if (isOwn) throw error;
  });
  if (!second) return run;
  keepLeftovers(second[1]);
  return isStill(second[0]) ? run : second[0];
}

async function runAll(start: Start, settings: WebSettings): Promise<PacingRun | NamedRuns> {
  const { refreshHz = DEFAULT_REFRESH_HZ } = settings;
  if (typeof refreshHz === "number") return runOnce(start, settings, refreshHz);
  const runs: Record<string, PacingRun> = {};
  for (const rate of refreshHz) runs[`${rate} Hz`] = await runOnce(start, settings, rate);
  return runs;
}

/**
 * Runs a loop that is written for a browser, unchanged, on the virtual clock, and returns its pacing.
 *
 * While it runs, `requestAnimationFrame`, timers, `performance.now`, `Date` and `document.visibilityState` are those
 * of a simulated page. They are restored afterwards, also if the loop throws, which rejects the promise.
 *
 * @param start Starts the loop. What it returns is passed to the readers in `options`.
 * @param options `refreshHz` is the display's rate, 60 by default.
 * @example
 * ```ts
 * import { assertPacing, measureWebLoop } from "swapchain-core/pacing";
 *
 * function startGame() {
 *   const ball = { x: 0 };
 *   requestAnimationFrame(function draw(timeMs) {
 *     ball.x = timeMs * 0.3;
 *     requestAnimationFrame(draw);
 *   });
 *   return ball;
 * }
 *
 * const run = await measureWebLoop(startGame, { refreshHz: 144, position: (ball) => ball.x, unitsPerSecond: 300 });
 * assertPacing(run, { maxSpeedError: 0.01, maxP99AnimationErrorMs: 1 });
 * ```
 */
export function measureWebLoop<Game>(
  start: (page: Page) => Game | PromiseLike<Game>,
  options?: WebLoopOptions<Game> & { readonly refreshHz?: number },
): Promise<PacingRun>;
/** Starts the loop afresh at each of several rates. The runs have names such as `"144 Hz"`. */
export function measureWebLoop<Game>(
  start: (page: Page) => Game | PromiseLike<Game>,
  options: WebLoopOptions<Game> & { readonly refreshHz: "common" | readonly number[] },
): Promise<NamedRuns>;
export async function measureWebLoop(
  start: (page: Page) => unknown,
  options: object = {},
): Promise<PacingRun | NamedRuns> {
  callable()(start, "start");
  const settings = readWebOptions(options, "options");
  if (settings.globals === false) return await runAll(start, settings);
  if (isStarting) throw new TypeError("One web loop's run cannot start another, unless that has globals: false.");
  const result = Promise.resolve(lastRun).then(() => runAll(start, settings));
  lastRun = result.then(() => {}, () => {});
  return await result;
}
