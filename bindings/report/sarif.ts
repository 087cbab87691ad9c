/** Findings in SARIF 2.1.0, which code hosts show on the lines of a pull request. */
import type { Cell, Finding, Matrix, Place } from "../check/cell.ts";
import { identityOf } from "./baseline.ts";
import { describeCells, describeTotals, type FindingGroup, groupFindings, groupNotes } from "./summary.ts";
import { titleOf } from "./titles.ts";

/** What a log says beside the findings. */
export interface SarifContext {
  readonly version: string;
  /** The program's path, which stands for the place of a finding that has no source. */
  readonly program: string;
  /** The root of the repository. Paths under it are given from there. */
  readonly folder: string;
  commandFor(cell: Cell, finding: Finding): string;
}

/** Braces mark placeholders in a message, and a bracket may start a link. */
const toMessage = (text: string): object => ({ text: text.replace(/[{}]/g, "$&$&").replace(/[[\]]/g, "\\$&") });

function toArtifact(path: string, folder: string): object {
  const encode = (text: string): string => text.split("/").map(encodeURIComponent).join("/");
  const relative = path.startsWith(`${folder}/`) ? path.slice(folder.length + 1) : path.replace(/^\.\//, "");
  return relative.startsWith("/")
    ? { uri: `file://${encode(relative)}` }
    : { uri: encode(relative), uriBaseId: "%SRCROOT%" };
}

function toLocation({ file, line, module, function: name }: Place, { program, folder }: SarifContext): object {
  return {
    physicalLocation: {
      artifactLocation: toArtifact(file ?? module ?? program, folder),
      region: { startLine: (file && line) || 1 },
    },
    ...name && { logicalLocations: [{ fullyQualifiedName: name, kind: "function" }] },
  };
}

function toResult(
  { finding, cell, cells }: FindingGroup,
  level: string,
  matrix: Matrix,
  context: SarifContext,
): object {
  const { id, message, site = {}, stack = [], related = [] } = finding;
  const where = `In: ${describeCells(cells, matrix).join("; ")}\nRepeat it with: ${context.commandFor(cell, finding)}`;
  return {
    ruleId: id,
    level,
    message: toMessage(`${message}\n${where}`),
    locations: [toLocation(site, context)],
    ...related.length > 0 && {
      relatedLocations: related.map(({ role, site }, id) => ({
        id,
        ...toLocation(site, context),
        message: toMessage(role),
      })),
    },
    ...stack.length > 0 && { stacks: [{ frames: stack.map((place) => ({ location: toLocation(place, context) })) }] },
    partialFingerprints: { "swapchainCore/v1": JSON.stringify(identityOf(finding)) },
  };
}

/** Accepted findings are left out, since not every host honours a suppression. */
export function formatSarif(matrix: Matrix, context: SarifContext): string {
  const failing = groupFindings(matrix);
  const conditional = groupFindings(matrix, (cell) => cell.conditional ?? [])
    .filter(({ finding }) => !failing.some((other) => other.finding.signature === finding.signature));
  const levels = { error: failing, warning: groupFindings(matrix, (cell) => cell.warnings), note: conditional };
  const findings = Object.values(levels).flat().map(({ finding }) => finding);
  const rules = findings.filter((one, at) => at === findings.findIndex(({ id }) => id === one.id))
    .map((finding) => ({ id: finding.id, shortDescription: toMessage(titleOf(finding)), helpUri: finding.url }));
  const doubts = [...groupNotes(matrix, "inconclusive").keys(), ...matrix.cutShort ? [describeTotals(matrix)] : []];
  const run = {
    tool: { driver: { name: "swapchain-core", version: context.version, rules } },
    invocations: [{
      executionSuccessful: !doubts.length,
      toolExecutionNotifications: doubts.map((text) => ({
        level: "error",
        message: toMessage(`Inconclusive: ${text}`),
      })),
    }],
    results: Object.entries(levels).flatMap(([level, groups]) =>
      groups.map((group) => toResult(group, level, matrix, context))
    ),
  };
  return `${JSON.stringify({ version: "2.1.0", runs: [run] }, null, 2)}\n`;
}
