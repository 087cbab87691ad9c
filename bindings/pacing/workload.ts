/** What each frame of a simulation costs. */
import { NS_PER_MS } from "../api/time.ts";
import { allOptional, integer, object, optional, type Reader, real, refuse, uint32 } from "../core/options.ts";
import { GOLDEN_STEP, scramble } from "../core/scramble.ts";
import { MAX_FRAMES } from "./summarizer.ts";

/** Extra work that comes back at a fixed interval. */
export interface Spikes {
  /** The interval: with 100, frames 100, 200 and so on are the slow ones. */
  readonly everyFrames: number;
  /** Extra CPU time. Default 0. */
  readonly cpuMs?: number;
  /** Extra GPU time. Default 0. */
  readonly gpuMs?: number;
}

/** The cost of each frame. Jitter and spikes add to a constant or to a recorded list. */
export interface Workload {
  /** CPU time per frame, or a recorded list that repeats if it runs out. Default 7. */
  readonly cpuMs?: number | ArrayLike<number>;
  /** GPU time per frame, or a recorded list that repeats if it runs out. Default 12. */
  readonly gpuMs?: number | ArrayLike<number>;
  /** How long each present call takes at least, or a recorded list that repeats if it runs out. Default 0. */
  readonly presentMs?: number | ArrayLike<number>;
  /** Each CPU and GPU time moves by up to this much either way, uniformly, but not below 0. Default 0. */
  readonly jitterMs?: number;
  /** Seeds the jitter, which is the same in every JavaScript engine. A 32-bit whole number; default 1. */
  readonly seed?: number;
  /** Slow frames. Default none. */
  readonly spikes?: Spikes;
}

export const DEFAULT_CPU_MS = 7;
export const DEFAULT_GPU_MS = 12;
export const DEFAULT_SEED = 1;
export const MAX_COST_MS = 3_600_000;
export const MAX_RECORDED_FRAMES = 1e7;

const readCost = /* @__PURE__ */ real(0, MAX_COST_MS);

const readCosts: Reader<number | ArrayLike<number>> = (value, path) => {
  if (!Array.isArray(value) && !ArrayBuffer.isView(value)) return readCost(value, path);
  const list = value as ArrayLike<number>;
  if (!(list.length >= 1 && list.length <= MAX_RECORDED_FRAMES)) {
    refuse(`${path}.length`, list.length, `from 1 to ${MAX_RECORDED_FRAMES}`, true);
  }
  for (let at = 0; at < list.length; at++) {
    // Naming each of a million good elements would cost more than simulating them.
    if (typeof list[at] !== "number" || !(list[at] >= 0 && list[at] <= MAX_COST_MS)) {
      readCost(list[at], `${path}[${at}]`);
    }
  }
  return list;
};

export const readWorkload: Reader<Workload> = /* @__PURE__ */ object(allOptional<Required<Workload>>({
  cpuMs: readCosts,
  gpuMs: readCosts,
  presentMs: readCosts,
  jitterMs: readCost,
  seed: uint32,
  spikes: object<Spikes>({ everyFrames: integer(1, MAX_FRAMES), cpuMs: optional(readCost), gpuMs: optional(readCost) }),
}));

/** The length of the longer recorded list, or undefined if there is none. */
export function recordedLength({ cpuMs, gpuMs }: Workload): number | undefined {
  return Math.max(...[cpuMs, gpuMs].map((costs) => typeof costs === "object" ? costs.length : 0)) || undefined;
}

const DEFAULT_COSTS = { cpuMs: DEFAULT_CPU_MS, gpuMs: DEFAULT_GPU_MS, presentMs: 0 };

/** The time that one part of the work takes in frame after frame. */
export class CostSequence {
  private readonly baseMs: Float64Array;
  private readonly jitterMs: number;
  private readonly spikeMs: number;
  private readonly spikeInterval: number;
  private position = 0;
  private framesToSpike: number;
  private randomState: number;

  constructor(workload: Workload, part: keyof typeof DEFAULT_COSTS) {
    const costs = workload[part] ?? DEFAULT_COSTS[part];
    this.baseMs = Float64Array.from(typeof costs === "number" ? [costs] : costs);
    this.jitterMs = part === "presentMs" ? 0 : workload.jitterMs ?? 0;
    this.spikeMs = part === "presentMs" ? 0 : workload.spikes?.[part] ?? 0;
    this.framesToSpike = this.spikeInterval = workload.spikes?.everyFrames ?? MAX_FRAMES;
    this.randomState = scramble(scramble(workload.seed ?? DEFAULT_SEED) + Number(part === "cpuMs"));
  }

  /** Writes the times of the next `count` frames to `timesNs`, from `first` on and `stride` apart. */
  fill(timesNs: Float64Array, first: number, count: number, stride: number): void {
    const isConstant = this.baseMs.length === 1 && !this.jitterMs && !this.spikeMs;
    const constantNs = isConstant ? this.nextNs() : 0;
    for (let at = first, end = first + count * stride; at < end; at += stride) {
      timesNs[at] = isConstant ? constantNs : this.nextNs();
    }
  }

  /** The next frame's time, in whole nanoseconds. */
  nextNs(): number {
    let costMs = this.baseMs[this.position];
    if (++this.position === this.baseMs.length) this.position = 0;
    if (this.jitterMs > 0) {
      this.randomState = (this.randomState + GOLDEN_STEP) | 0;
      costMs = Math.max(0, costMs + this.jitterMs * (scramble(this.randomState) / 0x80000000));
    }
    if (this.framesToSpike-- === 0) {
      this.framesToSpike = this.spikeInterval - 1;
      costMs += this.spikeMs;
    }
    return Math.floor(costMs * NS_PER_MS + 0.5);
  }
}
