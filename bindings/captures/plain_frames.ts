/** Frames of which a file gives only durations. They are kept until the end, since their unit may not show before. */
import { MAX_COST_MS, MAX_RECORDED_FRAMES } from "../pacing/workload.ts";
import {
  type CaptureRequest,
  type FrameSink,
  type FrameStream,
  MAX_CAPTURED_MS,
  openOnlyStream,
  orElse,
  Reading,
} from "./frames.ts";
import { CaptureError } from "./source.ts";
import { median } from "./statistics.ts";
import { NS_PER_UNIT, type Unit } from "./units.ts";

/** Appends `value` to `values`, unless that makes too many frames. */
export function append(values: number[], value: number): void {
  if (values.push(value) <= MAX_RECORDED_FRAMES) return;
  throw new CaptureError(`there are more than ${MAX_RECORDED_FRAMES} frames, which is the most that can be replayed.`);
}

/** Whether the last value is the sum of those before it, as when a spreadsheet's user adds a total with no label. */
export function endsInSum(values: readonly number[]): boolean {
  const last = values.at(-1)!;
  const sum = values.reduce((total, value) => total + value, 0) - last;
  return values.length > 5 && Math.abs(sum - last) < last * 1e-4 && last > 4 * median(values);
}

/** Says so if times that name no unit are far from what frames take in milliseconds. */
export function doubtUnit(what: string, values: readonly number[], warn: (message: string) => void): void {
  const usual = median(values);
  if (!(usual > 1000 || (usual > 0 && usual < 0.1))) return;
  const unit = usual < 1 ? "s" : usual < 1e6 ? "us" : "ns";
  warn(
    `${what} was read as milliseconds, though ${usual} is unusual. If that is wrong, put "(${unit})" in the header.`,
  );
}

/** Durations in the file's own unit. An empty list is one that the file lacks. */
export interface Durations {
  readonly values: readonly number[];
  readonly unit: Unit;
}

const NONE: Durations = { values: [], unit: "ms" };

/**
 * The stream of the frames that have these durations. Without CPU times, a frame is replayed as all CPU work.
 * `steps` are the times between rows that are samples, and so do not follow each other directly.
 */
export function toStream<Sink extends FrameSink>(
  request: CaptureRequest<Sink>,
  { frameTime = NONE, cpu = NONE, gpu = NONE, steps = NONE }: Partial<
    Record<"frameTime" | "cpu" | "gpu" | "steps", Durations>
  >,
): FrameStream<Sink> {
  const count = Math.max(frameTime.values.length, cpu.values.length);
  if (!count) throw new CaptureError(`${request.fileName} has no frame times under its header.`);
  const stream = openOnlyStream(request);
  const reading = new Reading();
  const timeNs = ({ values, unit }: Durations, at: number): number => {
    const valueNs = Math.round(values[at] * NS_PER_UNIT[unit]);
    if (!(valueNs > MAX_COST_MS * NS_PER_UNIT.ms)) return valueNs;
    const allowed = `it must be from 0 to ${MAX_COST_MS} ms`;
    throw new CaptureError(`${request.fileName}: a time of frame ${at + 1} is ${values[at]} ${unit}; ${allowed}.`);
  };
  for (let at = 0; at < count; at++) {
    reading.frameTimeNs = timeNs(frameTime, at);
    reading.cpuNs = orElse(timeNs(cpu, at), reading.frameTimeNs);
    reading.gpuNs = timeNs(gpu, at);
    reading.stepNs = orElse(reading.frameTimeNs, Math.max(reading.cpuNs || 0, reading.gpuNs || 0));
    const sampleStepNs = steps.values[at - 1] * NS_PER_UNIT[steps.unit];
    if (sampleStepNs > 0 && sampleStepNs <= MAX_CAPTURED_MS * NS_PER_UNIT.ms) reading.stepNs = sampleStepNs;
    stream.add(reading);
  }
  return stream;
}
