/** Says in words what a simulation ran with. */
import { basename } from "node:path";
import type { Platform } from "../api/platform.ts";
import { printable } from "../core/plain_text.ts";
import type { Simulation, SimulationOptions } from "../pacing/simulate.ts";
import type { SimulateFlags } from "./simulate_flags.ts";

type Result = Simulation & { readonly platform: Platform };

const countFrames = (count: number): string => `${count} frame${count === 1 ? "" : "s"}`;

/** The settings in words, in two lines. */
export function describeSettings(
  flags: SimulateFlags,
  { workload = {} }: SimulationOptions,
  results: readonly Result[],
): string {
  const { refreshHz, minRefreshHz, framesInFlight, limitFps, presentWait, jitterMs, warmupFrames } = flags;
  const shared = (
    read: (result: Result) => string | number,
    words: (value: string | number) => string,
  ): string | false => results.every((result) => read(result) === read(results[0])) && words(read(results[0]));
  const { spikes } = workload;
  const display = [
    flags.platform !== undefined && shared((result) => result.platform.name, String),
    minRefreshHz ? `${minRefreshHz} to ${refreshHz} Hz` : `${refreshHz} Hz`,
    !!minRefreshHz && !flags.lowFramerateCompensation && "no low-frame-rate compensation",
    flags.compositorLatencyMs && `${flags.compositorLatencyMs} ms in the compositor`,
    shared((result) => result.imageCount, (count) => `${count} images`),
    `${countFrames(framesInFlight)} in flight`,
    shared((result) => result.waitIn, (place) => place === "gpu" ? "waiting on the GPU" : `waiting in ${place}`),
    `acquiring ${flags.acquire === "before-cpu" ? "before" : "after"} the CPU work`,
    limitFps && `limited to ${limitFps} fps`,
    presentWait && `present wait ${presentWait} back`,
  ];
  const work = [
    `${countFrames(results[0].run.summary.frames)}${warmupFrames ? ` after ${warmupFrames} of warm-up` : ""}`,
    flags.workload !== undefined && `replayed from ${basename(flags.workload)}`,
    typeof workload.cpuMs === "number" && `${workload.cpuMs} ms CPU`,
    typeof workload.gpuMs === "number" && `${workload.gpuMs} ms GPU`,
    flags.gpuFrom === "completion" && flags.gpuMs === undefined && "GPU times from completion",
    flags.submitAheadMs && `submitted ${flags.submitAheadMs} ms ahead`,
    flags.presentMs && `${flags.presentMs} ms in present`,
    jitterMs && `jitter ${jitterMs} ms (seed ${flags.seed})`,
    spikes?.cpuMs && `${spikes.cpuMs} ms more CPU every ${spikes.everyFrames} frames`,
    spikes?.gpuMs && `${spikes.gpuMs} ms more GPU every ${spikes.everyFrames} frames`,
  ];
  return [display, work].map((parts) => printable(parts.filter(Boolean).join(", "))).join("\n");
}
