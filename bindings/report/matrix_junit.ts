/** The results of `run` as tests: a suite for each platform, and a case for each scenario. */
import type { Cell, Finding, Matrix } from "../check/cell.ts";
import type { JUnitCase, JUnitSuite } from "./junit.ts";
import { formatFinding } from "./finding_text.ts";
import { cellAt, UNRUN_REASONS } from "./summary.ts";

const firstLine = (text: string): string => text.split("\n")[0];

/** A failed cell is a failure, an inconclusive one an error, and one that is not applicable a skip. */
function cellCase(cell: Cell, format: (finding: Finding) => string): JUnitCase {
  const { scenario: name, outcome, findings, remarks, warnings, conditional = [] } = cell;
  const output = [
    ...cell.notes,
    ...warnings.map(({ message }) => `warning: ${message}`),
    ...conditional.map(({ message }) => `conditional: ${message}`),
  ].join("\n");
  if (outcome === "passed") return { name, output };
  if (outcome === "failed") {
    const message = firstLine(findings[0].message) + (findings.length > 1 ? ` (and ${findings.length - 1} more)` : "");
    return { name, output, failure: { type: findings[0].id, message, details: findings.map(format).join("\n\n") } };
  }
  const { id, message } = remarks.find(({ effect }) => effect === outcome)!;
  if (outcome === "not-applicable") return { name, output, skipped: `Not applicable: ${message}` };
  return { name, output, error: { type: id, message: `Inconclusive: ${firstLine(message)}`, details: message } };
}

/** What the tests say beside the matrix. */
export interface SuiteContext {
  /** Paths under it are given from there. */
  readonly folder: string;
  commandFor(cell: Cell, finding: Finding): string;
  durationMsOf(cell: Cell): number;
}

/** A cell that belongs to another shard is left out. */
export function matrixSuites(matrix: Matrix, { folder, commandFor, durationMsOf }: SuiteContext): JUnitSuite[] {
  const { cutShort } = matrix;
  return matrix.platforms.map((platform) => ({
    name: platform,
    cases: matrix.scenarios.flatMap((name): JUnitCase[] => {
      const cell = cellAt(matrix, platform, name);
      if (!cell) {
        return cutShort ? [{ name, error: { type: "not-run", message: `Not run: ${UNRUN_REASONS[cutShort]}.` } }] : [];
      }
      const format = (one: Finding): string =>
        `${formatFinding(one, cell, folder)}\n  Repeat it with: ${commandFor(cell, one)}`;
      return [{ ...cellCase(cell, format), durationMs: durationMsOf(cell) }];
    }),
  }));
}
