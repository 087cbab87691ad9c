/** The baseline file: the findings that a team knows of, and where. docs/ci.md describes its format. */
import type { Cell, Finding } from "../check/cell.ts";
import type { Acceptance, CellName } from "../check/judge/outcome.ts";
import { allOptional, arrayOf, integer, object, refuse, text } from "../core/options.ts";
import { baseName } from "../host/places.ts";
import { decodeFile, isObject, parseJson, toJson, versionReader } from "../platforms/user_file.ts";
import { hasBorrowedSite } from "../check/places/placing.ts";

const VERSION = 1;

/** A mistake, in terms that outlast a rebuild and lines that move. */
interface Identity {
  readonly id: string;
  readonly subject?: string;
  /** The name of the source file, or else of the library, with no folder. */
  readonly file?: string;
  readonly function?: string;
  /** The line of source. */
  readonly code?: string;
}

/** Some platforms, in each of which a mistake shows under the same scenarios. */
interface Block {
  readonly platforms: readonly string[];
  readonly scenarios: readonly string[];
}

export interface BaselineEntry extends Identity {
  /** How many places of this description break the rule. Default 1. */
  readonly places?: number;
  readonly reason?: string;
  readonly cells: readonly Block[];
}

const readEntries = arrayOf(
  object<BaselineEntry>({
    id: text,
    ...allOptional({ subject: text, file: text, function: text, code: text, places: integer(1, 0xffff), reason: text }),
    cells: arrayOf(object<Block>({ platforms: arrayOf(text), scenarios: arrayOf(text) })),
  }),
  100_000,
);

export function parseBaseline(content: Uint8Array): readonly BaselineEntry[] {
  const json = parseJson(decodeFile(content));
  if (!isObject(json)) refuse("The baseline", json, 'an object with "version" and "findings"');
  versionReader(VERSION)(json.version, "baseline.version");
  return object({ version: () => VERSION, findings: readEntries })(json, "baseline").findings;
}

/** One entry has a line for each field, and for each block of cells, so that a review shows what changed. */
export function stringifyBaseline(entries: readonly BaselineEntry[]): string {
  const findings = entries.map(({ cells, ...rest }) => {
    const fields = Object.entries(rest).filter(([, value]) => value !== undefined)
      .map(([name, value]) => `\n      "${name}": ${toJson(value)},`);
    const blocks = cells.map((block) => `\n        ${toJson(block)}`);
    return `\n    {${fields.join("")}\n      "cells": [${blocks.join(",")}\n      ]\n    }`;
  });
  return `{\n  "version": ${VERSION},\n  "findings": [${findings.join(",")}\n  ]\n}\n`;
}

export function identityOf(finding: Finding): Identity {
  const { id, subject } = finding;
  // A known finding gets no second run, and so would not have that site.
  const site = hasBorrowedSite(finding) ? undefined : finding.site;
  const path = site?.file ?? site?.module;
  return {
    id,
    subject,
    file: path && baseName(path),
    function: site?.function,
    code: site?.code?.trim().replace(/\s+/g, " "),
  };
}

const keyOf = ({ id, subject, file, function: name, code }: Identity): string =>
  [file, name, id, subject, code].join("\n");

/** The source may be at hand on one machine and not on another. */
function isSame(one: Identity, other: Identity): boolean {
  return keyOf(one) === keyOf({ ...other, code: one.code && (other.code ?? one.code) });
}

const compare = (one: string, other: string): number => Number(one > other) - Number(one < other);

const cellsOf = ({ cells }: BaselineEntry): CellName[] =>
  cells.flatMap(({ platforms, scenarios }) =>
    platforms.flatMap((platform) => scenarios.map((scenario) => ({ platform, scenario })))
  );

const isCell = (one: CellName, other: CellName): boolean =>
  one.platform === other.platform && one.scenario === other.scenario;

function toBlocks(cells: readonly CellName[]): Block[] {
  const blocks = new Map<string, { platforms: string[]; scenarios: string[] }>();
  for (const name of [...new Set(cells.map(({ platform }) => platform))].sort()) {
    const scenarios = [...new Set(cells.filter(({ platform }) => platform === name).map(({ scenario }) => scenario))]
      .sort();
    const key = toJson(scenarios);
    blocks.set(key, { platforms: [...blocks.get(key)?.platforms ?? [], name], scenarios });
  }
  return [...blocks.values()];
}

/** Accepts a finding that `entries` have for its cell, but no more places than they count. */
export function acceptingKnown(entries: readonly BaselineEntry[]): Acceptance {
  return ({ platform, scenario }, finding, siblings) => {
    const identity = identityOf(finding);
    const fitting = entries.filter((entry) =>
      isSame(entry, identity) &&
      entry.cells.some((block) => block.platforms.includes(platform) && block.scenarios.includes(scenario))
    );
    const placeCount = fitting.reduce((sum, { places = 1 }) => sum + places, 0);
    const rank = siblings.filter((other) => fitting.some((entry) => isSame(entry, identityOf(other)))).indexOf(finding);
    return rank >= 0 && rank < placeCount ? "the baseline has" : undefined;
  };
}

const allFindings = ({ findings, accepted = [] }: Cell): Finding[] => [...findings, ...accepted];

/** Whether `cell` went far enough for the absence of a finding to mean that it is gone. */
const isTelling = (cell: Cell): boolean =>
  cell.outcome !== "inconclusive" && !cell.findings.some(({ endsRun }) => endsRun);

/** The entries that the run tested, and did not find. */
export function findGone(entries: readonly BaselineEntry[], cells: readonly Cell[]): BaselineEntry[] {
  const found = cells.flatMap(allFindings).map(identityOf);
  return entries.filter((entry) =>
    !found.some((identity) => isSame(entry, identity)) &&
    cellsOf(entry).some((name) => cells.some((cell) => isCell(cell, name) && isTelling(cell)))
  );
}

/** `entries` with what `cells` show in place of what they said of those cells. Reasons, and other cells, are kept. */
export function updateBaseline(entries: readonly BaselineEntry[], cells: readonly Cell[]): BaselineEntry[] {
  const drafts = entries.map((entry) => {
    const kept = cellsOf(entry).filter((name) => !cells.some((cell) => isCell(cell, name) && isTelling(cell)));
    return { entry, cells: kept, places: kept.length ? entry.places ?? 1 : 1 };
  });
  for (const cell of cells) {
    const identities = allFindings(cell).map(identityOf);
    for (const identity of identities) {
      let draft = drafts.find(({ entry }) => isSame(entry, identity));
      if (!draft) drafts.push(draft = { entry: { ...identity, cells: [] }, cells: [], places: 1 });
      const { entry } = draft;
      draft.cells.push(cell);
      draft.places = Math.max(draft.places, identities.filter((other) => isSame(entry, other)).length);
    }
  }
  return drafts.filter(({ cells }) => cells.length).map(({ entry, cells, places }) => {
    const { id, subject, file, function: name, code, reason = "" } = entry;
    return {
      id,
      subject,
      file,
      function: name,
      code,
      places: places > 1 ? places : undefined,
      reason,
      cells: toBlocks(cells),
    };
  }).sort((one, other) => compare(keyOf(one), keyOf(other)));
}

/** Such as "VUID-vkQueueSubmit-fence-00063 in draw (app.c)". */
export function describeEntry({ id, file, function: name }: BaselineEntry): string {
  return `${id}${name ? ` in ${name}` : ""}${file ? ` (${file})` : ""}`;
}
