/** A browser's event loop on the virtual clock: timers, animation frames, and what happens to the tab. */
import { NS_PER_MS } from "../../api/time.ts";
import { GOLDEN_STEP, scramble } from "../../core/scramble.ts";
import type { Doubt, PacingRun } from "../run.ts";
import { Listeners } from "./events.ts";
import type { Leftover } from "./leftovers.ts";
import { Loading, neverReturned } from "./loading.ts";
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
export const FREE_READS = 10_000;
export const SPIN_NS = 10_000;

const toNs = (timeMs: number): number => Math.round(timeMs * NS_PER_MS);

/** Something that happens to the tab. */
interface Happening {
  readonly atNs: number;
  apply(): Promise<void> | void;
}

/** Where the game's code finds the page: in this runtime's globals, or in a real browser. */
export interface Surroundings {
  /** The calls that tell the game of an event. */
  announce(type: "blur" | "focus" | "visibilitychange"): Iterable<Task>;
  /** How many timers were set in the way of a library that has no `requestAnimationFrame`. */
  readonly fallbackTimerCount?: number;
  /** Awaited after each task, where tasks run elsewhere. */
  finishTask?(): Promise<void>;
  /** Awaited after the callbacks of each refresh in which the tab can be seen. */
  finishRefresh?(): Promise<void>;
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
  private readonly loading: Loading;
  private isLoaded = false;
  /** What the page's clocks show at the start. */
  private startNs = 0;
  private readCount = 0;
  private hasReadClock = false;
  private randomState: number;
  private failure: { readonly error: unknown } | undefined;

  constructor(
    private readonly settings: WebSettings,
    refreshHz: number,
    private readonly surroundings: Surroundings | undefined,
  ) {
    const screen = this.screen = new Screen(refreshHz, settings);
    this.watcher = new Watcher(settings, screen);
    this.randomState = scramble(settings.seed ?? 1);
    this.timers = new Timers(() => screen.nowNs, () => this.nextLateNs());
    this.loading = new Loading(this.timers);
    this.page = createPage(this);
    this.planFrame();
  }

  get isHidden(): boolean {
    return !!this.hiding;
  }

  readClockMs(): number {
    this.hasReadClock = true;
    if (++this.readCount > FREE_READS) this.screen.work(SPIN_NS);
    return this.coarsen(this.screen.nowNs);
  }

  work(durationNs: number): void {
    this.screen.work(durationNs);
  }

  /** Takes over requests of earlier runs. Their libraries must not see time go back, so the clock goes on too. */
  adopt(leftovers: readonly Leftover[]): void {
    for (const { id, callback, endMs } of leftovers) {
      this.timers.frameRequests.set(id, callback);
      this.timers.usesFrames = true;
      this.startNs = Math.max(this.startNs, toNs(Math.ceil(endMs / 1000) * 1000));
    }
  }

  /** Starts the game, runs it to the end, and stops it. */
  async run(start: (page: Page) => unknown): Promise<PacingRun> {
    try {
      (async () => this.watcher.noteGame(await start(this.page)))()
        .catch((error) => this.failure ??= { error }).finally(() => this.loading.end());
      await this.runTask(() => {});
      await this.runEvents();
      if (!this.watcher.canRead) throw neverReturned();
    } catch (error) {
      // The first error is the one that explains the others.
      await (async () => await this.watcher.stopGame())().catch(() => {});
      throw error;
    }
    const run = this.mark(this.screen.finish());
    await this.runTask(() => this.watcher.stopGame());
    // A library's scheduler comes to rest only in the frame that it had asked for. A stopped game may throw in it.
    if (this.settings.stop) await this.runTasks(this.timers.takeFrame(this.readClockMs())).catch(() => {});
    return run;
  }

  /** Comes before each event until the start function has returned. */
  private async load(): Promise<void> {
    await this.loading.pause();
    await this.runTask(() => {});
    if (!this.watcher.hasGame) return;
    this.isLoaded = true;
    await this.loading.limit(this.watcher.awaitReady());
    await this.runTask(() => {});
    this.watcher.begin();
  }

  private mark(run: PacingRun): PacingRun {
    const doubt = this.findDoubt(run);
    return { ...run, ...doubt && { doubt }, ...!this.timers.usesFrames && { isOnTimers: true } };
  }

  /** Real time hardly moves in a run, so a loop that goes by it seldom draws, and creeps on in uneven steps. */
  private seemsOnRealClock({ summary: { animationSpeed = 1, animationStepMs: steps } }: PacingRun): boolean {
    const { pictureCount, idleCount } = this.watcher;
    return !this.hasReadClock && idleCount > pictureCount && animationSpeed < 0.5 && steps!.max! > steps!.min! * 1.1;
  }

  private findDoubt(run: PacingRun): Doubt | undefined {
    const { pictureCount, hasReader } = this.watcher;
    if (this.seemsOnRealClock(run)) return "real-clock";
    if (this.timers.usesFrames) return pictureCount || !hasReader ? undefined : "nothing-drawn";
    if (!pictureCount) return "no-loop";
    const isFallback = (this.surroundings?.fallbackTimerCount ?? 0) > pictureCount / 2;
    return !this.settings.timerLoop && (isFallback || !hasReader) ? "no-animation-frame" : undefined;
  }

  private async runEvents(): Promise<void> {
    const { screen, timers } = this;
    const happenings = this.listHappenings();
    const endNs = toNs(this.settings.durationMs);
    for (;;) {
      if (!this.isLoaded) await this.load();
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
    await this.runTasks(this.surroundings?.announce("blur"));
    this.hiding = { sinceNs: this.screen.nowNs, hasFrames };
    await this.announceVisibility();
  }

  private async show(): Promise<void> {
    this.screen.noteHidden(this.screen.nowNs - this.hiding!.sinceNs);
    this.hiding = undefined;
    this.planFrame();
    await this.announceVisibility();
    await this.runTasks(this.surroundings?.announce("focus"));
  }

  private async announceVisibility(): Promise<void> {
    await this.runTasks(this.documentListeners.announce("visibilitychange", this.page.document));
    await this.runTasks(this.surroundings?.announce("visibilitychange"));
  }

  private async runTimer(): Promise<void> {
    await this.runTask(this.timers.takeTimer());
    this.timers.nesting = 0;
    this.hasRunTimer = true;
  }

  /** After a frame that ran past a vblank the next one starts at once, with the time of the latest. */
  private async runFrame(): Promise<void> {
    const { screen, timers, hiding } = this;
    const driftNs = this.settings.timerJitterMs === 0 ? 0 : screen.driftNs;
    const vblankNs = hiding ? screen.nowNs : screen.vblankNs(screen.nowNs) - driftNs;
    this.timestampMs = Math.max(this.timestampMs, this.coarsen(Math.min(vblankNs + this.frameLateNs, screen.nowNs)));
    if (this.nextRefreshHz) screen.setRefresh(this.nextRefreshHz);
    this.nextRefreshHz = undefined;
    this.planFrame();
    if (screen.isBehind) return;
    const count = await this.runTasks(timers.takeFrame(this.timestampMs));
    if (!hiding && this.surroundings?.finishRefresh) await this.surroundings.finishRefresh();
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
    if (this.surroundings?.finishTask) await this.surroundings.finishTask();
    if (this.failure) throw this.failure.error;
    this.watcher.afterTask();
  }

  private throttle(timeNs: number): number {
    return this.hiding ? Math.ceil(timeNs / THROTTLE_NS) * THROTTLE_NS : timeNs;
  }

  private coarsen(timeNs: number): number {
    const stepNs = toNs(this.settings.timerResolutionMs ?? DEFAULT_RESOLUTION_MS) || 1;
    return (this.startNs + timeNs - timeNs % stepNs) / NS_PER_MS;
  }

  private nextLateNs(): number {
    this.randomState = (this.randomState + GOLDEN_STEP) | 0;
    return toNs((this.settings.timerJitterMs ?? DEFAULT_JITTER_MS) * (scramble(this.randomState) >>> 0) / 2 ** 32);
  }
}
