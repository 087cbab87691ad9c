/** Records Chrome's own trace of a page that runs on the real clock. */
import { setTimeout as delay } from "node:timers/promises";
import type { Browser } from "playwright-core";
import { MARKS } from "../../captures/chrome/events.ts";
import { describeReading, type ReaderResult, readingCode } from "./agent/script.ts";
import type { PageSettings } from "./options.ts";
import type { Site } from "./site.ts";
import { Tab } from "./tab.ts";

const CATEGORIES = [
  "-*",
  "devtools.timeline",
  "disabled-by-default-devtools.timeline",
  "disabled-by-default-devtools.timeline.frame",
];
/** Starting a trace makes the browser stumble, and the last frames need time to reach the screen. */
const MARGIN_MS = 300;

/** Runs in the page: after each callback that has moved the animation, its time goes into the trace. */
function markAnimation(read: () => ReaderResult, msPerUnit: number, prefix: string): void {
  let last: ReaderResult | undefined;
  for (const name of globalThis === top as unknown ? ["requestAnimationFrame", "setTimeout", "setInterval"] : []) {
    const real = Reflect.get(globalThis, name);
    Reflect.set(globalThis, name, (callback: unknown, ...rest: unknown[]) =>
      real(
        typeof callback !== "function" ? callback : function (this: unknown, ...args: unknown[]): void {
          callback.apply(this, args);
          // A callback may go on in a promise.
          queueMicrotask(() => {
            const value = read();
            if (typeof value === "number" && value !== last) console.timeStamp(prefix + value * msPerUnit);
            last = value;
          });
        },
        ...rest,
      ));
  }
}

/** The trace as JSON, and the files that did not load. */
export function recordTrace(browser: Browser, site: Site, settings: PageSettings): Promise<[Uint8Array, string[]]> {
  const { animationTimeMs, position, web: { unitsPerSecond, durationMs } } = settings;
  const expression = animationTimeMs ?? position;
  const msPerUnit = unitsPerSecond ? 1000 / unitsPerSecond : 1;
  const script = expression === undefined
    ? ""
    : `(${markAnimation})(() => ${readingCode(expression)}, ${msPerUnit}, ${JSON.stringify(MARKS.animation)});`;
  return Tab.with(browser, site, script, async (tab) => {
    await tab.awaitFiles();
    await tab.prepare(settings.ready);
    tab.describeMoment = () => "while it was recorded";
    await browser.startTracing(tab.page, { categories: CATEGORIES });
    for (const [waitMs, mark] of [[MARGIN_MS, MARKS.start], [durationMs, MARKS.end]] as const) {
      await delay(waitMs);
      await tab.evaluate(`console.timeStamp(${JSON.stringify(mark)})`);
    }
    await delay(MARGIN_MS);
    const reading = expression === undefined ? 0 : await tab.evaluate<ReaderResult>(readingCode(expression));
    if (typeof reading === "string") throw new Error(tab.explain(describeReading(expression!, reading)));
    return [await browser.stopTracing(), [...tab.notes]];
  });
}
