/** Reads the file of `simulate --workload`, whichever kind it is. */
import { NS_PER_MS } from "../../api/time.ts";
import type { FrameBatch } from "../../pacing/batch.ts";
import { MAX_COST_MS } from "../../pacing/workload.ts";
import { isBlank } from "./cells.ts";
import { CostTableReader, ListReader, RecordedCosts } from "./frame_list.ts";
import { ContentError, forEachLine, type Source } from "./lines.ts";
import { type CapturedSwapchain, type CaptureOptions, CaptureReader, MAX_TITLE_LINES } from "./presentmon.ts";

/** Which swapchain of a capture to replay, and where remarks go. */
export type WorkloadFileOptions = Omit<CaptureOptions<unknown>, "makeSink">;

class CapturedCosts extends RecordedCosts {
  hasGpuTimes = false;

  add({ cpuNs, gpuNs }: FrameBatch, count: number): void {
    const toCostMs = (timeNs: number): number => Math.min((timeNs || 0) / NS_PER_MS, MAX_COST_MS);
    for (let row = 0; row < count; row++) {
      this.hasGpuTimes ||= gpuNs[row] >= 0;
      this.push(toCostMs(cpuNs[row]), toCostMs(gpuNs[row]));
    }
  }
}

/** The swapchain with the most frames. The compositor is in nearly every capture, and is rarely its subject. */
function chooseSwapchain(
  found: readonly CapturedSwapchain<CapturedCosts>[],
  warn: (text: string) => void,
): RecordedCosts {
  const applications = found.filter(({ application }) => application.toLowerCase() !== "dwm.exe");
  const { application, processId, swapchain, sink } = (applications.length ? applications : found)
    .reduce((best, other) => other.sink.cpuMs.length > best.sink.cpuMs.length ? other : best);
  if (found.length > 1) {
    warn(
      `of ${found.length} swapchains, ${swapchain} of ${application} (process ${processId}, ${sink.cpuMs.length} ` +
        "frames) is replayed. Choose another with --app or --swapchain.",
    );
  }
  if (!sink.hasGpuTimes) sink.gpuMs.length = 0;
  return sink;
}

/** The frames of a PresentMon capture, a table of CPU and GPU times, or a plain list of frame times. */
export function readWorkloadFile(source: Source, options: WorkloadFileOptions): RecordedCosts {
  const nothing = "no PresentMon header and no frame times";
  let reader: CaptureReader<CapturedCosts> | CostTableReader | ListReader | undefined;
  let heading = "";
  let titleLines = 0;
  forEachLine(source, (line, isCut) => {
    if (reader) return reader.take(line, isCut);
    if (isBlank(line)) return;
    reader = CaptureReader.under(line, { ...options, makeSink: () => new CapturedCosts() }) ??
      CostTableReader.under(line) ?? ListReader.from(line, heading);
    if (reader instanceof ListReader) reader.take(line);
    heading = line;
    if (!reader && ++titleLines > MAX_TITLE_LINES) throw new ContentError(`there is still ${nothing}.`);
  });

  if (reader instanceof CaptureReader) return chooseSwapchain(reader.finish(source.name), options.warn);
  if (!reader?.costs.cpuMs.length) throw new ContentError(`${source.name} has ${nothing}.`);
  if (options.app !== undefined || options.swapchain !== undefined) {
    throw new ContentError(`${source.name} is not a PresentMon capture, so --app and --swapchain do not apply.`);
  }
  if (reader instanceof ListReader) reader.doubts.forEach((doubt) => options.warn(doubt));
  return reader.costs;
}
