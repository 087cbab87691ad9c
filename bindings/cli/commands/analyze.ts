/** `swapchain-core analyze`: the pacing figures of a PresentMon capture. */
import type { Command } from "commander";
import { basename } from "node:path";
import { Summarizer } from "../../pacing/summarizer.ts";
import { FRAME_TIME_COLUMNS, knownFigures } from "../../pacing/summary_table.ts";
import { openSource } from "../captures/lines.ts";
import { readCapture } from "../captures/presentmon.ts";
import * as output from "../pacing_output.ts";

interface Flags extends output.OutputFlags {
  readonly app?: string;
  readonly swapchain?: string;
  readonly json?: boolean;
}

function analyze(path: string, flags: Flags): void {
  output.checkOutputPaths(flags, path);
  const timelineFrames = output.framesToKeep(flags);
  let swapchainCount = 0;
  const makeSink = (): Summarizer => {
    output.checkTimelineSize(++swapchainCount, { timelineFrames });
    return new Summarizer({ timelineFrames });
  };
  const results = readCapture(openSource(path), { ...flags, makeSink, warn: output.warnAbout(path) }).map((found) => {
    const { application, processId, swapchain, presentModes } = found;
    const run = found.sink.finish(null);
    const labels = [application, String(processId ?? "-"), swapchain ?? "-"];
    return { identity: { application, processId, swapchain, presentModes }, labels, run, known: knownFigures(run) };
  }).sort((a, b) => b.known.frames - a.known.frames);
  if (flags.maxDroppedFrames !== undefined && results[0].known.droppedFrames === null) {
    throw new Error(`${path} does not say which frames were shown, so --max-dropped-frames cannot be checked.`);
  }

  const runs = Object.fromEntries(results.map(({ labels, run }) => [labels.join(" "), run]));
  output.writePictures(runs, flags, `Frame pacing of ${basename(path)}`, "Measured by PresentMon.");
  if (flags.json) {
    console.log(JSON.stringify(results.map(({ identity, known }) => ({ ...identity, ...known })), null, 2));
  } else {
    const rows = results.map(({ labels, known }) => [labels, known] as const);
    console.log(output.formatSummaries(["application", "process", "swapchain"], rows, FRAME_TIME_COLUMNS));
  }
  output.enforceBudget(runs, flags);
}

/** Adds the command to `program`. */
export function register(program: Command): void {
  const command = program.command("analyze")
    .summary("summarise a PresentMon capture")
    .description("Summarise a PresentMon capture, in any of its three column layouts, for each swapchain.")
    .argument("<capture>", "a CSV file")
    .option("--app <name>", "only this application, or this process id")
    .option("--swapchain <address>", "only this swapchain")
    .option("--json", "print an array with an object for each swapchain");
  output.addOutputFlags(command, ["maxMissedVblanks", "maxTears"]).action(analyze).addHelpText(
    "after",
    `
Examples:
  swapchain-core analyze capture.csv
  swapchain-core analyze capture.csv --app game.exe --json
  swapchain-core analyze capture.csv --app game.exe --report capture.html
  swapchain-core analyze capture.csv --app game.exe --min-one-percent-low-fps 50`,
  );
}
