/** The results of `run` as tests: a suite for each platform, and a case for each scenario. */
import type { PacingRun } from "../../pacing/run.ts";
import type { Finding, Matrix } from "../../check/cell.ts";
import { formatFinding } from "../../report/matrix_text.ts";
import { cellAt } from "../../report/summary.ts";
import { formatJUnit, type JUnitCase, type JUnitSuite } from "../../report/junit.ts";
import { budgetCases } from "../pacing_output.ts";
import { writePieces } from "../user_files.ts";
import { repeatCommand } from "./repeat_command.ts";
import type { Request } from "./request.ts";

/** A case that fails for `findings`, if there are any. */
export function findingsCase(name: string, findings: readonly Finding[], format: (one: Finding) => string): JUnitCase {
  if (!findings.length) return { name };
  const [{ id, message }] = findings;
  const more = findings.length > 1 ? ` (and ${findings.length - 1} more)` : "";
  const details = findings.map(format).join("\n\n");
  return { name, failure: { type: id, message: message.split("\n")[0] + more, details } };
}

export function matrixSuites(matrix: Matrix, request: Request): JUnitSuite[] {
  return matrix.platforms.map((name, column) => ({
    name,
    cases: matrix.scenarios.map((scenario, row) => {
      const cell = cellAt(matrix, column, row);
      if (!cell) return { name: scenario, skipped: "The program had to be stopped in three cells in a row." };
      const format = (finding: Finding): string =>
        `${formatFinding(finding, cell)}\n  Repeat it with: ${repeatCommand(request, cell, finding)}`;
      const output = [...cell.notes, ...cell.warnings.map(({ message }) => `warning: ${message}`)].join("\n");
      return { ...findingsCase(scenario, cell.findings, format), output };
    }),
  }));
}

/** Writes the file that `--junit` names, if it is given. A run whose pacing was measured adds its budgets. */
export function writeJUnit({ path, flags }: Request, suites: readonly JUnitSuite[], pacing?: PacingRun): void {
  if (flags.junit === undefined) return;
  const cases = pacing ? budgetCases(pacing, flags) : [];
  writePieces(flags.junit, [formatJUnit(path, cases.length ? [...suites, { name: "pacing", cases }] : suites)]);
}
