/** The files that a result is written to, be it that of a plain run, of a matrix or of merged shards. */
import type { Command } from "commander";
import process from "node:process";
import manifest from "../../../package.json" with { type: "json" };
import type { Cell, Finding, Matrix } from "../../check/cell.ts";
import { printable } from "../../core/plain_text.ts";
import { formatJUnit, type JUnitCase } from "../../report/junit.ts";
import { matrixSuites } from "../../report/matrix_junit.ts";
import { formatMatrixPage, type PageEntry } from "../../report/matrix_page.ts";
import { formatSarif } from "../../report/sarif.ts";
import { writePieces } from "../user_files.ts";

export interface FileFlags {
  readonly junit?: string;
  readonly sarif?: string;
}

/** A result, with what its files say beside it. */
export interface RunResult {
  readonly program: string;
  readonly matrix: Matrix;
  /** The command that repeats a finding. */
  commandFor(cell: Cell, finding: Finding): string;
  /** The real time that a cell took. */
  durationMsOf(cell: Cell): number;
}

/** Adds the flags of a baseline, and `--sarif`. */
export function addCiFlags(command: Command): Command {
  return command.option("--baseline <file>", "fail only on findings that this file does not have")
    .option("--update-baseline", "write what is found to that file, in place of failing on it")
    .option("--sarif <file>", "write the findings as SARIF, for the lines of a pull request");
}

/** `budgets` are the tests of a single run's pacing. */
export function writeResultFiles(
  result: RunResult,
  { junit, sarif }: FileFlags,
  budgets: readonly JUnitCase[] = [],
): void {
  const { program, matrix, commandFor } = result;
  const folder = process.cwd();
  if (junit !== undefined) {
    const suites = matrixSuites(matrix, { ...result, folder });
    writePieces(junit, [
      formatJUnit(program, budgets.length ? [...suites, { name: "pacing", cases: budgets }] : suites),
    ]);
  }
  if (sarif !== undefined) {
    writePieces(sarif, [formatSarif(matrix, { version: manifest.version, program, folder, commandFor })]);
  }
}

export function writePage(path: string, { program, matrix }: RunResult, entries: readonly PageEntry[]): void {
  writePieces(path, [formatMatrixPage({ title: program, matrix, entries, folder: process.cwd() })]);
  console.error(`Wrote ${printable(path)}.`);
}
