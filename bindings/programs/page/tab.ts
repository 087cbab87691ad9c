/** A fresh page in the browser, with what it is loading and what has gone wrong in it. */
import { setTimeout as delay } from "node:timers/promises";
import type { Browser, CDPSession, Frame, Page, Request } from "playwright-core";
import { PageError } from "./page_error.ts";
import type { Site } from "./site.ts";

const VIEWPORT = { width: 1024, height: 768 };
/** What has not loaded after this much real time is taken for a stream that stays open. */
export const LONGEST_LOAD_MS = 15_000;
const LONGEST_CALL_MS = 60_000;
/** One file often asks for the next just after it has come. */
const QUIET_MS = 50;
const MAX_NOTES = 10;
const STACK_LINES = 6;

export class Tab {
  /** Files that did not load. */
  readonly notes = new Set<string>();
  /** Says when in the run something happens. */
  describeMoment = (): string => "while it loaded";
  private readonly requests = new Set<Request>();
  private hasRequested = false;
  private thrown: Error | undefined;
  private thrownAt: string | undefined;

  private constructor(readonly page: Page, readonly session: CDPSession, private readonly site: Site) {
    page.on("pageerror", (error) => this.thrown ??= error);
    session.on("Runtime.exceptionThrown", ({ exceptionDetails: { url, lineNumber, columnNumber } }) => {
      this.thrownAt ??= url ? `${url}:${lineNumber + 1}:${columnNumber + 1}` : "";
    });
    page.on("request", (request) => {
      if (["eventsource", "media", "ping"].includes(request.resourceType())) return;
      this.requests.add(request);
      this.hasRequested = true;
    });
    page.on("requestfinished", (request) => this.requests.delete(request));
    page.on("requestfailed", (request) => {
      this.requests.delete(request);
      const reason = request.failure()?.errorText;
      if (reason !== "net::ERR_ABORTED") this.note(`${request.url()} did not load: ${reason}.`);
    });
    page.on("response", (response) => {
      if (response.status() < 400 || response.url().endsWith("/favicon.ico")) return;
      this.note(`${response.url()} did not load: status ${response.status()}.`);
    });
  }

  /** Runs `use` on a new tab, in each of whose frames `script` comes before the page's own. */
  static async with<T>(
    browser: Browser,
    site: Site,
    script: string,
    use: (tab: Tab) => Promise<T>,
    { stopsAnimations = false } = {},
  ): Promise<T> {
    const context = await browser.newContext({ viewport: VIEWPORT, bypassCSP: true, serviceWorkers: "block" });
    try {
      await context.addInitScript(script);
      const page = await context.newPage();
      const tab = new Tab(page, await context.newCDPSession(page), site);
      await tab.session.send("Runtime.enable");
      if (stopsAnimations) {
        await tab.session.send("Animation.enable");
        await tab.session.send("Animation.setPlaybackRate", { playbackRate: 0 });
      }
      await tab.load();
      return await use(tab);
    } finally {
      await context.close();
    }
  }

  note(message: string): void {
    if (this.notes.size < MAX_NOTES) this.notes.add(this.site.shorten(message));
  }

  /** An error with the files that did not load, which are often its cause. */
  explain(message: string): string {
    return [this.site.shorten(message), ...this.notes].join("\n");
  }

  /** The value of `code` in `frame`, unless the page throws or hangs first. */
  async evaluate<T>(code: string, frame: Frame = this.page.mainFrame()): Promise<T> {
    let timer: ReturnType<typeof setTimeout> | undefined;
    const hang = new Promise<never>((_, reject) => {
      const message = (): string => `The page gave no answer for ${LONGEST_CALL_MS / 1000} s ${this.describeMoment()}.`;
      timer = setTimeout(() => reject(new PageError(message())), LONGEST_CALL_MS);
    });
    try {
      return await Promise.race([frame.evaluate<T>(code), hang]);
    } finally {
      clearTimeout(timer);
      this.checkForError();
    }
  }

  /** Evaluates and awaits the user's expression. */
  async prepare(ready: string | undefined): Promise<void> {
    if (ready === undefined) return;
    this.describeMoment = () => `in ${ready}, which must not wait for a timer or a frame of the virtual clock`;
    const problem = await this.evaluate<string>(`(async () => { await (${ready}\n); })().catch(String)`);
    if (problem) throw new Error(this.explain(`The ready expression ${ready} threw ${problem}`));
  }

  /** Waits for the files that are on their way. Returns whether any was asked for since the last call. */
  async awaitFiles(): Promise<boolean> {
    if (!this.hasRequested) return false;
    for (let waitedMs = 0; this.hasRequested || this.requests.size; waitedMs += QUIET_MS) {
      this.hasRequested = this.requests.size > 0;
      await delay(QUIET_MS);
      if (waitedMs < LONGEST_LOAD_MS) continue;
      for (const request of this.requests) {
        this.note(`${request.url()} was still loading, and time went on without it.`);
      }
      this.requests.clear();
      return this.hasRequested = false;
    }
    return true;
  }

  private async load(): Promise<void> {
    const { url } = this.site;
    const response = await this.page.goto(url, { timeout: LONGEST_CALL_MS }).catch((cause: Error) => {
      this.checkForError();
      if (cause.name === "TimeoutError") {
        throw new PageError(this.explain(`The page had not loaded after ${LONGEST_CALL_MS / 1000} s.`));
      }
      throw new Error(`${url} could not be opened: ${/net::\w+/.exec(cause.message) ?? cause.message}`, { cause });
    });
    if (response && !response.ok()) throw new Error(`${url} could not be opened: status ${response.status()}.`);
  }

  private checkForError(): void {
    if (!this.thrown) return;
    const { name, stack, message } = this.thrown;
    // The calls below the page's own are those of the virtual clock, which come from no file.
    const calls = (stack ?? "").split("\n").filter((line) => /^\s+at .*:\/\//.test(line)).slice(0, STACK_LINES);
    // A script that does not parse has a place but no calls, and so has a thrown value that is no error.
    if (!calls.length && this.thrownAt) calls.push(`    at ${this.thrownAt}`);
    const headline = name ? `${name}: ${message}` : message;
    throw new PageError(
      this.explain([`The page threw an error ${this.describeMoment()}:`, `  ${headline}`, ...calls].join("\n")),
    );
  }
}
