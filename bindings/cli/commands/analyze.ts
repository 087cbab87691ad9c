/** `swapchain-core analyze`: the pacing figures of a capture. */
import type { Command } from "commander";
import { basename } from "node:path";
import { runAnalysis } from "../../captures/analyze.ts";
import { FRAME_TIME_COLUMNS } from "../../pacing/summary_table.ts";
import { addCaptureFlags, type CaptureFlags, FORMAT_NAMES, readCaptureFile } from "../capture_file.ts";
import * as output from "../pacing_output.ts";

interface Flags extends output.OutputFlags, CaptureFlags {
  readonly json?: boolean;
}

function analyze(path: string, flags: Flags): void {
  output.checkOutputPaths(flags, path);
  const timelineFrames = output.framesToKeep(flags);
  let swapchainCount = 0;
  const checkSize = (): void => output.checkTimelineSize(++swapchainCount, { timelineFrames });
  const { format, columns, swapchains } = readCaptureFile(
    path,
    flags,
    (content, options) => runAnalysis(content, { ...options, timelineFrames }, checkSize),
  );
  if (flags.maxDroppedFrames !== undefined && swapchains.some(({ figures }) => figures.droppedFrames === null)) {
    throw new Error(`${path} does not say which frames were dropped, so --max-dropped-frames cannot be checked.`);
  }
  if (flags.maxMissedVblanks !== undefined && swapchains.some(({ figures }) => figures.missedVblanks === undefined)) {
    throw new Error(`${path} has no vblanks, so --max-missed-vblanks cannot be checked.`);
  }

  const labels = swapchains.map((one) => [one.application, String(one.processId ?? "-"), one.swapchain ?? "-"]);
  const runs = Object.fromEntries(swapchains.map(({ run }, at) => [labels[at].join(" "), run]));
  output.writePictures(
    runs,
    flags,
    `Frame pacing of ${basename(path)}`,
    `Measured, and read as ${FORMAT_NAMES[format]}.`,
  );
  if (flags.json) {
    const results = swapchains.map(({ run, figures, ...rest }) => ({
      ...rest,
      format,
      columns,
      ...figures,
      ...output.jsonExtras(run, flags),
    }));
    console.log(JSON.stringify(results, null, 2));
  } else {
    const rows = swapchains.map(({ figures }, at) => [labels[at], figures] as const);
    console.log(output.formatSummaries(["application", "process", "swapchain"], rows, FRAME_TIME_COLUMNS));
  }
  output.enforceBudget(runs, flags);
}

/** Adds the command to `program`. */
export function register(program: Command): void {
  const command = program.command("analyze")
    .summary("summarise a capture of frame times")
    .description(
      "Summarise each swapchain in a capture of PresentMon, OCAT, FrameView, CapFrameX, MangoHud, Fraps or dumpsys " +
        "SurfaceFlinger --latency, in Chrome's performance trace, or in a table or list of frame times.",
    )
    .argument("<capture>", "the file, or - for standard input")
    .option("--json", "print an array with an object for each swapchain");
  output.addOutputFlags(addCaptureFlags(command), ["maxTears"]).action(analyze).addHelpText(
    "after",
    `
Examples:
  swapchain-core analyze capture.csv
  swapchain-core analyze Trace.json.gz --max-dropped-frames 0
  swapchain-core analyze capture.csv --app game.exe --json
  swapchain-core analyze capture.csv --app game.exe --report capture.html
  swapchain-core analyze capture.csv --app game.exe --min-one-percent-low-fps 50`,
  );
}
