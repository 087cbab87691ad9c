/** `swapchain-core merge`: puts the shards of a matrix together. */
import type { Command } from "commander";
import process from "node:process";
import manifest from "../../../package.json" with { type: "json" };
import type { Acceptance } from "../../check/judge/outcome.ts";
import { judgeMatrix } from "../../check/judge/whole_matrix.ts";
import { withDetails } from "../../check/matrix/second_run.ts";
import { formatMatrixIn } from "../../report/matrix_text.ts";
import { checkShards, findShardCell, mergeDetails, parseShard } from "../../report/shards.ts";
import { rankFindings } from "../../report/titles.ts";
import { checkOutputPaths } from "../pacing_output.ts";
import { type AcceptFlags, KnownFindings } from "../run/known_findings.ts";
import { addCiFlags, type FileFlags, type RunResult, writePage, writeResultFiles } from "../run/result_files.ts";
import { parseFile } from "../user_files.ts";

interface MergeFlags extends AcceptFlags, FileFlags {
  readonly json?: boolean;
  readonly report?: string;
}

function merge(paths: readonly string[], flags: MergeFlags): void {
  checkOutputPaths(flags, ...paths, flags.baseline);
  const known = new KnownFindings(flags);
  const files = paths.map((path) => parseFile(path, (bytes) => parseShard(bytes, manifest.version)));
  checkShards(files.map((file, at) => [paths[at], file]));
  const [{ platforms, scenarios, shard: { program, isQuick } }] = files;
  if (isQuick && flags.updateBaseline) {
    throw new Error("A baseline is for every cell: run the shards without --quick to update it.");
  }
  const shards = files.map(({ shard }) => shard);
  const cells = shards.flatMap((shard) => shard.cells);
  const accept: Acceptance = (cell, finding, siblings) =>
    findShardCell(cells, cell).findings[finding.signature]?.acceptance ?? known.accept(cell, finding, siblings);
  const cutShort = files.find((file) => file.cutShort)?.cutShort;
  const heading = { platforms, scenarios, cutShort, windows: files.find((file) => file.windows)?.windows };
  const details = mergeDetails(shards, judgeMatrix(heading, cells, accept));
  const matrix = judgeMatrix(heading, withDetails(cells, details), accept);
  const result: RunResult = {
    program,
    matrix,
    commandFor: (cell, { signature }) => findShardCell(cells, cell).findings[signature].command,
    durationMsOf: (cell) => findShardCell(cells, cell).durationMs,
  };
  console.log(flags.json ? JSON.stringify({ version: 1, ...matrix }, null, 2) : formatMatrixIn(matrix, process.cwd()));
  if (!matrix.ok) process.exitCode = 1;
  known.finish(matrix.cells, !cutShort && !isQuick);
  writeResultFiles(result, flags);
  if (flags.report === undefined) return;
  writePage(
    flags.report,
    result,
    rankFindings(matrix).map((one) => ({ ...one, command: result.commandFor(one.cell, one.finding) })),
  );
}

/** Adds the command to `program`. */
export function register(program: Command): void {
  const command = program.command("merge")
    .summary("put the shards of a matrix together")
    .description("Put together what `run --shard I/N --json` printed on several machines, as the result of one run.")
    .argument("<files...>", "the JSON of each shard")
    .option("--json", "print the matrix's cells as JSON")
    .option("--report <file>", "write an HTML page with the grid and each finding")
    .option("--junit <file>", "write the verdicts as JUnit XML");
  addCiFlags(command).action(merge);
}
