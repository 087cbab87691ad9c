/** A browser's event loop on the virtual clock: timers, animation frames, and what happens to the tab. */
import { NS_PER_MS } from "../../api/time.ts";
import { GOLDEN_STEP, scramble } from "../../core/scramble.ts";
import type { PacingRun } from "../run.ts";
import { Listeners } from "./events.ts";
import type { Globals } from "./globals.ts";
import type { WebSettings } from "./options.ts";
import type { Page } from "./page.ts";
import { Screen } from "./screen.ts";
import { type Task, Timers } from "./timers.ts";
import { createPage, type PageHost } from "./virtual_page.ts";
import { Watcher } from "./watcher.ts";

const DEFAULT_RESOLUTION_MS = 0.1;
const DEFAULT_JITTER_MS = 0.1;
/** A hidden tab wakes up this often. */
const THROTTLE_NS = 1e9;
/** How many microtasks may follow a callback. A real task would let other code run under the page's globals. */
const MICROTASKS = 64;
/** A callback that reads the clock this often is waiting for it to move, and each further read takes `SPIN_NS`. */
const FREE_READS = 10_000;
const SPIN_NS = 10_000;

const LONGEST_LOAD_MS = 60_000;

const toNs = (timeMs: number): number => Math.round(timeMs * NS_PER_MS);

/** Something that happens to the tab. */
interface Happening {
  readonly atNs: number;
  apply(): Promise<void> | void;
}

export class Browser implements PageHost {
  readonly timers: Timers;
  readonly documentListeners = new Listeners();
  readonly page: Page;
  private readonly screen: Screen;
  private readonly watcher: Watcher;
  private hiding: { readonly sinceNs: number; readonly hasFrames: boolean } | undefined;
  /** The vblank that the next animation frame belongs to at the earliest, and how late that frame comes. */
  private frameNs = 0;
  private frameLateNs = 0;
  /** A new display takes over at an animation frame, so that the move itself costs the loop no vblank. */
  private nextRefreshHz: number | undefined;
  private timestampMs = 0;
  private hasRunTimer = false;
  /** Taken before the globals are replaced. */
  private readonly realTimers = { setTimeout, clearTimeout };
  private stopLoadTimer = (): void => {};
  private readCount = 0;
  private randomState: number;
  private failure: { readonly error: unknown } | undefined;

  constructor(
    private readonly settings: WebSettings,
    refreshHz: number,
    private readonly globals: Globals | undefined,
  ) {
    const screen = this.screen = new Screen(refreshHz, settings);
    this.watcher = new Watcher(settings, screen);
    this.randomState = scramble(settings.seed ?? 1);
    this.timers = new Timers(() => screen.nowNs, () => this.nextLateNs());
    this.page = createPage(this);
    this.planFrame();
  }

  get isHidden(): boolean {
    return !!this.hiding;
  }

  readClockMs(): number {
    if (++this.readCount > FREE_READS) this.screen.work(SPIN_NS);
    return this.coarsen(this.screen.nowNs);
  }

  work(durationNs: number): void {
    this.screen.work(durationNs);
  }

  /** Starts the game, runs it to the end, and stops it. */
  async run(start: (page: Page) => unknown): Promise<PacingRun> {
    try {
      await Promise.race([this.load(start), this.failToLoad()]).finally(() => this.stopLoadTimer());
      await this.runEvents();
      if (!this.watcher.canRead) {
        throw new TypeError(
          "The function that starts the loop never returned, so there was no game to read. Return the game at once " +
            "and await its loading in options.ready, or use readers that take no argument.",
        );
      }
    } catch (error) {
      // The first error is the one that explains the others.
      await (async () => await this.watcher.stopGame())().catch(() => {});
      throw error;
    }
    const run = this.screen.finish();
    await this.runTask(() => this.watcher.stopGame());
    return run;
  }

  /** Time stands still while `start` awaits something real, such as an import, until it first needs the clock. */
  private async load(start: (page: Page) => unknown): Promise<void> {
    await new Promise<void>((resolve, reject) => {
      this.timers.onSchedule = resolve;
      Promise.resolve(start(this.page)).then((game) => {
        this.watcher.noteGame(game);
        resolve();
      }, (error) => {
        this.failure ??= { error };
        reject(error);
      });
    });
    await this.runTask(() => {});
    await this.watcher.awaitReady();
    await this.runTask(() => {});
    this.watcher.begin();
  }

  /** Loading that waits for the virtual clock would never end. */
  private failToLoad(): Promise<never> {
    return new Promise((_, reject) => {
      const { setTimeout, clearTimeout } = this.realTimers;
      const message = `The game was not ready after ${LONGEST_LOAD_MS / 1000} s of real time. Virtual time stands ` +
        "still meanwhile, so options.ready must not wait for a timer or an animation frame.";
      const timer = setTimeout(() => reject(new Error(message)), LONGEST_LOAD_MS);
      this.stopLoadTimer = () => clearTimeout(timer);
    });
  }

  private async runEvents(): Promise<void> {
    const { screen, timers } = this;
    const happenings = this.listHappenings();
    const endNs = toNs(this.settings.durationMs);
    for (;;) {
      const happeningNs = happenings[0]?.atNs ?? Infinity;
      const timerNs = this.throttle(timers.nextNs);
      const frameNs = this.hiding?.hasFrames === false ? Infinity : this.throttle(this.frameNs + this.frameLateNs);
      const nextNs = Math.min(happeningNs, timerNs, frameNs);
      screen.idleUntil(Math.min(nextNs, endNs));
      // A slow frame may run past the end before the scenario has had its turn.
      if (screen.nowNs >= endNs && !happenings.length) return;
      if (nextNs === happeningNs || screen.nowNs >= endNs) await happenings.shift()!.apply();
      else if (nextNs === timerNs) await this.runTimer();
      else await this.runFrame();
    }
  }

  private listHappenings(): Happening[] {
    return this.settings.events.flatMap((event): Happening[] => {
      const atNs = toNs(event.atMs);
      if ("refreshHz" in event) return [{ atNs, apply: () => void (this.nextRefreshHz = event.refreshHz) }];
      return [
        { atNs, apply: () => this.hide(event.frames === "throttled") },
        { atNs: atNs + toNs(event.hideForMs), apply: () => this.show() },
      ];
    }).sort((a, b) => a.atNs - b.atNs);
  }

  private async hide(hasFrames: boolean): Promise<void> {
    this.watcher.noteHiding();
    await this.runTasks(this.globals?.announce("blur"));
    this.hiding = { sinceNs: this.screen.nowNs, hasFrames };
    await this.announceVisibility();
  }

  private async show(): Promise<void> {
    this.screen.noteHidden(this.screen.nowNs - this.hiding!.sinceNs);
    this.hiding = undefined;
    this.planFrame();
    await this.announceVisibility();
    await this.runTasks(this.globals?.announce("focus"));
  }

  private async announceVisibility(): Promise<void> {
    await this.runTasks(this.documentListeners.announce("visibilitychange", this.page.document));
    await this.runTasks(this.globals?.announce("visibilitychange"));
  }

  private async runTimer(): Promise<void> {
    await this.runTask(this.timers.takeTimer());
    this.timers.nesting = 0;
    this.hasRunTimer = true;
  }

  /** After a frame that ran past a vblank the next one starts at once, with the time of the latest. */
  private async runFrame(): Promise<void> {
    const { screen, timers, hiding } = this;
    const vblankNs = hiding ? screen.nowNs : screen.vblankNs(screen.nowNs);
    this.timestampMs = Math.max(this.timestampMs, this.coarsen(Math.min(vblankNs + this.frameLateNs, screen.nowNs)));
    if (this.nextRefreshHz) screen.setRefresh(this.nextRefreshHz);
    this.nextRefreshHz = undefined;
    this.planFrame();
    if (screen.isBehind) return;
    const count = await this.runTasks(timers.takeFrame(this.timestampMs));
    if (!hiding) this.watcher.render(timers.usesFrames ? count > 0 : this.hasRunTimer);
    this.hasRunTimer = false;
  }

  private planFrame(): void {
    this.frameNs = this.screen.vblankNs(this.screen.nowNs, 1);
    this.frameLateNs = this.nextLateNs();
  }

  private async runTasks(tasks: Iterable<Task> = []): Promise<number> {
    let count = 0;
    for (const task of tasks) {
      await this.runTask(task);
      count++;
    }
    return count;
  }

  private async runTask(task: Task): Promise<void> {
    this.readCount = 0;
    const result = task();
    if (result instanceof Promise) result.catch((error) => this.failure ??= { error });
    for (let turn = 0; turn < MICROTASKS; turn++) await 0;
    if (this.failure) throw this.failure.error;
    this.watcher.afterTask();
  }

  private throttle(timeNs: number): number {
    return this.hiding ? Math.ceil(timeNs / THROTTLE_NS) * THROTTLE_NS : timeNs;
  }

  private coarsen(timeNs: number): number {
    const stepNs = toNs(this.settings.timerResolutionMs ?? DEFAULT_RESOLUTION_MS) || 1;
    return (timeNs - timeNs % stepNs) / NS_PER_MS;
  }

  private nextLateNs(): number {
    this.randomState = (this.randomState + GOLDEN_STEP) | 0;
    return toNs((this.settings.timerJitterMs ?? DEFAULT_JITTER_MS) * (scramble(this.randomState) >>> 0) / 2 ** 32);
  }
}
