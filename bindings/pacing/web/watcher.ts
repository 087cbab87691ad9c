/** Watches a game from outside: whether it has drawn, and how far its animation has moved. */
import { NS_PER_MS } from "../../api/time.ts";
import { real, refuse } from "../../core/options.ts";
import { CostSequence, MAX_COST_MS } from "../workload.ts";
import { hasReader, type WebSettings } from "./options.ts";
import type { Screen } from "./screen.ts";

const DEFAULT_COST_MS = 1;
/** A reader may give nothing until the game has first drawn. For longer than this, it is reading the wrong thing. */
export const LONGEST_UNSET_NS = 1e9;

export class Watcher {
  /** What the function that starts the game gave, once it has. */
  private started: { readonly game: unknown } | undefined;
  private readonly cpu: CostSequence;
  private readonly gpu: CostSequence;
  /** What `readMark` and `readTimeMs` gave at the last picture. */
  private mark: number | undefined;
  private pictureTimeMs: number | undefined;
  /** How many times the game has drawn. */
  pictureCount = 0;
  /** How many refreshes it has let pass since it first drew. */
  idleCount = 0;
  private idleRefreshes: number | undefined;
  /** From when the tab is hidden until its next picture. */
  private jumps: { timeMs: number | undefined; largestMs: number } | undefined;

  constructor(private readonly settings: WebSettings, private readonly screen: Screen) {
    const workload = { cpuMs: DEFAULT_COST_MS, gpuMs: DEFAULT_COST_MS, ...settings.workload };
    this.cpu = new CostSequence(workload, "cpuMs");
    this.gpu = new CostSequence(workload, "gpuMs");
  }

  get hasGame(): boolean {
    return !!this.started;
  }

  get hasReader(): boolean {
    return hasReader(this.settings);
  }

  /** A reader that takes no argument needs no game, so it also serves a start that never returns. */
  get canRead(): boolean {
    const { animationTimeMs, position, drawCount } = this.settings;
    return !!this.started || [animationTimeMs, position, drawCount].every((read) => !read?.length);
  }

  noteGame(game: unknown): void {
    this.started = { game };
  }

  /** Takes the state that the game starts in, which is no picture yet. */
  begin(): void {
    if (this.started) this.mark = this.readMark(true);
  }

  async awaitReady(): Promise<void> {
    if (this.started) await this.settings.ready?.(this.started.game);
  }

  stopGame(): unknown {
    const { stop } = this.settings;
    return (this.started || !stop?.length) && stop?.(this.started?.game);
  }

  noteHiding(): void {
    this.jumps ??= { timeMs: this.pictureTimeMs, largestMs: 0 };
    this.idleRefreshes = undefined;
  }

  /** A game that goes on in small steps while it is hidden makes no jump, though its next picture is far from the last. */
  afterTask(): void {
    const { jumps } = this;
    if (jumps?.timeMs === undefined) return;
    const timeMs = this.readTimeMs()!;
    jumps.largestMs = Math.max(jumps.largestMs, Math.abs(timeMs - jumps.timeMs));
    jumps.timeMs = timeMs;
  }

  /** Ends a chance to render: if the game has drawn, its frame takes its time and goes to the screen. */
  render(hasRun: boolean): void {
    if (!this.canRead) return;
    const mark = this.readMark(!this.pictureCount);
    if (Number.isNaN(mark) || (mark === undefined ? !hasRun : mark === this.mark)) {
      if (this.pictureCount) this.idleCount++;
      if (this.idleRefreshes !== undefined) this.idleRefreshes++;
      return;
    }
    const { screen, idleRefreshes } = this;
    const animationTimeMs = this.readTimeMs();
    screen.work(this.cpu.nextNs() + this.stepCostNs(animationTimeMs));
    const hiddenStepMs = this.jumps?.timeMs === undefined ? undefined : this.jumps.largestMs;
    screen.present(this.gpu.nextNs(), { animationTimeMs, idleRefreshes, hiddenStepMs });
    this.pictureCount++;
    this.mark = mark;
    this.pictureTimeMs = animationTimeMs;
    this.idleRefreshes = 0;
    this.jumps = undefined;
  }

  private stepCostNs(timeMs: number | undefined): number {
    const stepMs = Math.abs(timeMs! - this.pictureTimeMs!);
    if (!this.settings.stepCostMs || !stepMs) return 0;
    return Math.round(real(0, MAX_COST_MS)(this.settings.stepCostMs(stepMs), `stepCostMs(${stepMs})`) * NS_PER_MS);
  }

  /** A number that changes with each picture. It is NaN for a game that `mayBeUnset` and has not drawn yet. */
  private readMark(mayBeUnset: boolean): number | undefined {
    const { drawCount, animationTimeMs, position } = this.settings;
    const name = drawCount ? "drawCount" : animationTimeMs ? "animationTimeMs" : position && "position";
    return name && this.read(name, mayBeUnset);
  }

  private readTimeMs(): number | undefined {
    const { animationTimeMs, position, unitsPerSecond } = this.settings;
    return animationTimeMs ? this.read("animationTimeMs") : position && this.read("position") / unitsPerSecond! * 1000;
  }

  private read(name: "drawCount" | "animationTimeMs" | "position", mayBeUnset: boolean = false): number {
    const value = this.settings[name]!(this.started?.game);
    if (value === undefined && mayBeUnset && this.screen.nowNs < LONGEST_UNSET_NS) return NaN;
    if (Number.isFinite(value)) return value;
    return refuse(`What options.${name} gave at ${this.screen.nowNs / NS_PER_MS} ms`, value, "a finite number");
  }
}
