/** Runs a real page under the simulated browser of a web loop, which decides when each of its callbacks comes. */
import type { Frame } from "playwright-core";
import type { PacingRun } from "../../pacing/run.ts";
import { Browser, type Surroundings } from "../../pacing/web/browser.ts";
import type { Task } from "../../pacing/web/timers.ts";
import { LONGEST_UNSET_NS } from "../../pacing/web/watcher.ts";
import type { ClockRequest, ClockStep } from "./agent/clock.ts";
import { describeReading, type FrameReport, type ReaderResult, stepCode } from "./agent/script.ts";
import { type PageSettings, READER_NAMES, type ReaderName } from "./options.ts";
import { PageError } from "./page_error.ts";
import type { Tab } from "./tab.ts";

/** Sees each refresh. It may give a seed with which the page's random numbers start afresh. */
export type RefreshListener = (nowMs: number) => Promise<number | void>;

/** What is kept of the document that a frame has now. */
interface FrameDocument {
  readonly documentId: number;
  /** The simulated browser's id for each of its own. */
  readonly ids: Map<number, number>;
  drawCount: number;
}

export class VirtualTab implements Surroundings {
  private readonly browser: Browser;
  private readonly names: readonly ReaderName[];
  private readonly documents = new Map<Frame, FrameDocument>();
  /** What the task in progress wants done, in one frame or in all. */
  private wanted: Pick<ClockStep, "call" | "event"> & { readonly frame?: Frame } | undefined = {};
  private steppedMs = 0;
  private seed: number | undefined;
  private drawCount = 0;
  private readings: readonly ReaderResult[] = [];
  private readonly everRead = new Set<ReaderName>();

  constructor(
    private readonly tab: Tab,
    private readonly settings: PageSettings,
    private readonly refreshHz: number,
    durationMs: number,
    private readonly onRefresh?: RefreshListener,
  ) {
    this.names = READER_NAMES.filter((name) => settings[name] !== undefined);
    const readers = this.names.length
      ? Object.fromEntries(this.names.map((name) => [name, () => this.read(name)]))
      : { drawCount: () => this.drawCount };
    const events = settings.web.events.filter(({ atMs }) => atMs < durationMs);
    this.browser = new Browser({ ...settings.web, ...readers, durationMs, events }, refreshHz, this);
  }

  async run(): Promise<PacingRun> {
    const { tab } = this;
    await this.takeStep({});
    await tab.prepare(this.settings.ready);
    tab.describeMoment = () => `${Math.round(this.steppedMs)} ms into the run at ${this.refreshHz} Hz`;
    const run = await this.browser.run(() => {});
    // The words of a loop's doubts speak of its start function and its reader.
    const isStill = run.doubt === "no-loop" || (run.doubt === "nothing-drawn" && !this.names.length);
    return {
      ...run,
      ...isStill && { doubt: "still-page" },
      ...tab.notes.size && { notes: [...tab.notes] },
    };
  }

  announce(event: NonNullable<ClockStep["event"]>): Task[] {
    return [() => this.wanted = { event }];
  }

  async finishTask(): Promise<void> {
    const { wanted } = this;
    this.wanted = undefined;
    if (wanted) await this.takeStep(wanted);
  }

  async finishRefresh(): Promise<void> {
    const nowMs = this.browser.readClockMs();
    if (nowMs !== this.steppedMs) await this.takeStep({});
    this.seed = await this.onRefresh?.(nowMs) ?? undefined;
  }

  private read(name: ReaderName): number | undefined {
    const reading = this.readings[this.names.indexOf(name)];
    if (typeof reading === "number") return this.everRead.add(name), reading;
    if (!this.everRead.has(name) && this.steppedMs * 1e6 < LONGEST_UNSET_NS - 1e6) return undefined;
    throw new Error(
      this.tab.explain(`At ${Math.round(this.steppedMs)} ms, ${describeReading(this.settings[name]!, reading)}`),
    );
  }

  /** Frames call into each other, so the others hear the time before one of them acts, and are asked again after. */
  private async takeStep({ frame: actor, ...action }: NonNullable<VirtualTab["wanted"]>): Promise<void> {
    const { tab, browser } = this;
    this.steppedMs = browser.readClockMs();
    // A frame that loads lazily has no address, and nothing to run in.
    const listFrames = (): Frame[] => tab.page.frames().filter((frame) => frame.url());
    const others = actor ? listFrames().filter((frame) => frame !== actor) : [];
    for (const frame of others) await this.stepFrame(frame, {});
    for (const frame of actor ? [actor] : listFrames()) await this.stepFrame(frame, action);
    for (const frame of others) await this.stepFrame(frame, {});
    this.seed = undefined;
    while (await tab.awaitFiles()) for (const frame of listFrames()) await this.stepFrame(frame, {});
  }

  private async stepFrame(frame: Frame, action: Pick<ClockStep, "call" | "event">): Promise<void> {
    const { tab, browser, documents } = this;
    const isMain = frame === tab.page.mainFrame();
    const step = { ...action, nowMs: browser.readClockMs(), isHidden: browser.isHidden, seed: this.seed };
    const code = stepCode(step, isMain ? this.names.map((name) => this.settings[name]!) : []);
    const report = await tab.evaluate<FrameReport>(code, frame).catch((error: Error) => {
      // A frame may go away at any moment, and the page may go to another address.
      if (error instanceof PageError || (isMain && !/context was destroyed/.test(error.message))) throw error;
    });
    if (!report) return this.forget(frame);
    if (documents.get(frame)?.documentId !== report.documentId) {
      this.forget(frame);
      documents.set(frame, { documentId: report.documentId, ids: new Map(), drawCount: 0 });
    }
    const document = documents.get(frame)!;
    if (report.spunMs) browser.page.work(report.spunMs);
    for (const request of report.requests) this.schedule(frame, document, request);
    this.drawCount += report.drawCount - document.drawCount;
    document.drawCount = report.drawCount;
    if (isMain) this.readings = report.readings;
  }

  private schedule(frame: Frame, { ids }: FrameDocument, [kind, id, delayMs]: ClockRequest): void {
    const { timers } = this.browser;
    const call = (timestampMs?: number): void => {
      if (kind !== "interval") ids.delete(id);
      this.wanted = { frame, call: timestampMs === undefined ? [id] : [id, timestampMs] };
    };
    if (kind === "cancel") this.cancel(ids, id);
    else ids.set(id, kind === "frame" ? timers.requestFrame(call) : timers.set(call, delayMs, [], kind === "interval"));
  }

  private cancel(ids: FrameDocument["ids"], id: number): void {
    this.browser.timers.cancelFrame(ids.get(id)!);
    this.browser.timers.clear(ids.get(id));
    ids.delete(id);
  }

  private forget(frame: Frame): void {
    const { ids } = this.documents.get(frame) ?? {};
    for (const id of ids?.keys() ?? []) this.cancel(ids!, id);
    this.documents.delete(frame);
  }
}
