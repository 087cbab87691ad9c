/** The frames of one swapchain of a capture, kept whole so that they can be replayed. */
import { NS_PER_MS } from "../api/time.ts";
import type { FrameBatch } from "../pacing/batch.ts";
import type { FrameSink, FrameStream } from "./frames.ts";
import { append } from "./plain_frames.ts";
import { type CaptureOptions, type CaptureReading, readCapture } from "./read.ts";
import { type CaptureContent, CaptureError } from "./source.ts";

/** The application's own frames, as columns in milliseconds. What is unknown is NaN. */
export class RecordedFrames implements FrameSink {
  readonly frameTimeMs: number[] = [];
  readonly cpuMs: number[] = [];
  readonly gpuMs: number[] = [];
  readonly presentMs: number[] = [];
  readonly presentedMs: number[] = [];
  readonly gpuDoneMs: number[] = [];
  readonly latencyMs: number[] = [];
  readonly displayIntervalMs: number[] = [];

  add(batch: FrameBatch, count: number): void {
    const { firstWait, waits } = batch;
    for (let row = 0; row < count; row++) {
      if (Number.isNaN(batch.cpuNs[row])) continue;
      const wait = firstWait[row];
      append(this.cpuMs, batch.cpuNs[row] / NS_PER_MS);
      this.frameTimeMs.push(batch.frameTimeNs[row] / NS_PER_MS);
      this.gpuMs.push(batch.gpuNs[row] / NS_PER_MS);
      this.presentMs.push(wait < firstWait[row + 1] ? (waits.endNs[wait] - waits.startNs[wait]) / NS_PER_MS : 0);
      this.presentedMs.push(batch.presentedNs[row] / NS_PER_MS);
      this.gpuDoneMs.push(batch.gpuDoneNs[row] / NS_PER_MS);
      this.latencyMs.push(batch.latencyNs[row] / NS_PER_MS);
      this.displayIntervalMs.push(batch.displayIntervalNs[row] / NS_PER_MS);
    }
  }
}

/** The frames of a swapchain, and what else the file says about them. */
export type RecordedStream = Omit<FrameStream<RecordedFrames>, "add" | "flush">;

/** One swapchain of a capture. */
export interface Recording extends CaptureReading {
  readonly fileName: string;
  readonly stream: RecordedStream;
}

/** Reads the swapchain with the most frames. The compositor is in nearly every capture, and is rarely its subject. */
export function readRecording(content: CaptureContent, options: CaptureOptions): Recording {
  const { fileName = "capture" } = options;
  const { streams, notes, ...reading } = readCapture(content, options, () => new RecordedFrames());
  const applications = streams.filter(({ identity }) => identity.application.toLowerCase() !== "dwm.exe");
  const stream = (applications.length ? applications : streams)
    .reduce((best, other) => other.frameCount > best.frameCount ? other : best);
  if (!stream.sink.cpuMs.length) throw new CaptureError(`${fileName} has no frame with a time that can be replayed.`);
  if (streams.length > 1) {
    const { application, processId, swapchain } = stream.identity;
    notes.push(
      `of ${streams.length} swapchains, ${swapchain} of ${application} (process ${processId}, ${stream.frameCount} ` +
        "frames) is replayed. Choose another with --app or --swapchain.",
    );
  }
  return { ...reading, notes, fileName, stream };
}

/** The frames of `recording` from `from` to before `until`. */
export function sliceRecording(recording: Recording, from: number, until: number): Recording {
  const { stream } = recording;
  const columns = Object.entries<number[]>({ ...stream.sink }).map(([key, values]) => [key, values.slice(from, until)]);
  const sink = Object.assign(new RecordedFrames(), Object.fromEntries(columns));
  return { ...recording, stream: { ...stream, sink } };
}
