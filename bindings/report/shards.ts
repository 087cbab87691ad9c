/** What the JSON of a shard holds beside its cells, and how shards are put together again. */
import type { Cell, Finding, Matrix } from "../check/cell.ts";
import type { Acceptance } from "../check/judge/outcome.ts";
import type { DoneCell } from "../check/judge/whole_matrix.ts";
import type { Shard } from "../check/matrix/cell_order.ts";
import { chooseShowcases, type Details, wordsOf } from "../check/matrix/second_run.ts";
import { anyObject, arrayOf, boolean, integer, refuse, text } from "../core/options.ts";
import { decodeFile, isObject, parseJson } from "../platforms/user_file.ts";

/** A cell before it was judged, and what only the command that ran it knows. */
export interface ShardCell extends DoneCell {
  readonly durationMs: number;
  /** By the signatures of its findings and warnings: how each was accepted, if it was, and how to repeat it. */
  readonly findings: Readonly<Record<string, { readonly acceptance?: string; readonly command: string }>>;
}

/** The field `shard` of the JSON. Only the release that wrote it reads it, since another may judge otherwise. */
export interface ShardRecord extends Shard {
  readonly release: string;
  readonly program: string;
  /** The flags and arguments that bear on its runs, in which all shards must agree. */
  readonly settings: string;
  readonly isQuick: boolean;
  readonly cells: readonly ShardCell[];
  readonly details: Details;
}

export interface ShardFile extends Omit<Matrix, "ok" | "cells"> {
  readonly shard: ShardRecord;
}

export function recordCell(
  done: DoneCell,
  durationMs: number,
  accept: Acceptance,
  commandFor: (cell: DoneCell["name"], finding: Finding) => string,
): ShardCell {
  const { name, testimony: { frames, findings, warnings, remarks, stop, windowSystems, formatChoice } } = done;
  const entries = [...findings, ...warnings]
    .map((one) => [one.signature, { acceptance: accept(name, one, findings), command: commandFor(name, one) }]);
  const testimony = { frames, findings, warnings, remarks, stop, windowSystems, formatChoice };
  return { ...done, testimony, durationMs, findings: Object.fromEntries(entries) };
}

function readCell(value: unknown, path: string): ShardCell {
  const cell = anyObject<ShardCell>()(value, path);
  anyObject()(cell.findings, `${path}.findings`);
  for (const key of ["platform", "scenario"] as const) text(cell.name?.[key], `${path}.name.${key}`);
  for (const key of ["findings", "warnings", "remarks"] as const) {
    arrayOf(anyObject(), Infinity)(cell.testimony?.[key], `${path}.testimony.${key}`);
  }
  return cell;
}

export function parseShard(content: Uint8Array, release: string): ShardFile {
  const json = parseJson(decodeFile(content));
  if (!isObject(json) || !isObject(json.shard)) throw new Error("It is not what `run --shard I/N --json` prints.");
  const { shard } = json;
  if (shard.release !== release) {
    refuse("shard.release", shard.release, `"${release}", the release of this command`, true);
  }
  integer(1, integer(1, 0xffff)(shard.count, "shard.count"))(shard.index, "shard.index");
  for (const key of ["program", "settings"]) text(shard[key], `shard.${key}`);
  boolean(shard.isQuick, "shard.isQuick");
  anyObject()(shard.details, "shard.details");
  arrayOf(readCell, Infinity)(shard.cells, "shard.cells");
  for (const key of ["platforms", "scenarios"]) arrayOf(text)(json[key], key);
  return json as unknown as ShardFile;
}

const SHARED_TRAITS: Readonly<Record<string, (file: ShardFile) => string>> = {
  "their program": ({ shard }) => shard.program,
  "the number of shards": ({ shard }) => String(shard.count),
  "their platforms": ({ platforms }) => platforms.join(", "),
  "their scenarios": ({ scenarios }) => scenarios.join(", "),
  "their flags or arguments": ({ shard }) => shard.settings,
};

/** Refuses `files`, which come with their paths, unless they are the shards of one matrix, each once. */
export function checkShards(files: readonly (readonly [path: string, file: ShardFile])[]): void {
  const [[firstPath, first]] = files;
  const paths = new Map<number, string>();
  for (const [path, file] of files) {
    const { index, count } = file.shard;
    for (const [what, describe] of Object.entries(SHARED_TRAITS)) {
      if (describe(file) === describe(first)) continue;
      throw new Error(
        `${path} and ${firstPath} are shards of different matrices: they differ in ${what}, with ` +
          `"${describe(file)}" and "${describe(first)}".`,
      );
    }
    if (paths.has(index)) throw new Error(`${path} and ${paths.get(index)} are both shard ${index}/${count}.`);
    paths.set(index, path);
  }
  const { count } = first.shard;
  const missing = Array.from({ length: count }, (_, at) => at + 1).filter((index) => !paths.has(index));
  if (missing.length) {
    throw new Error(`These shards are missing: ${missing.map((index) => `${index}/${count}`).join(", ")}.`);
  }
  if (files.some(([, { cutShort }]) => cutShort)) return;
  const cells = files.flatMap(([, { shard }]) => shard.cells);
  for (const platform of first.platforms) {
    const scenario = first.scenarios.find((scenario) => !findShardCell(cells, { platform, scenario }));
    if (scenario !== undefined) throw new Error(`No shard has the cell ${platform} / ${scenario}.`);
  }
}

/** What the second runs of a single command would have shown. Each shard has made those for its own first cells. */
export function mergeDetails(shards: readonly ShardRecord[], matrix: Matrix): Details {
  return Object.fromEntries(
    chooseShowcases(matrix).map(({ cell, finding }) => {
      const { details } = shards.find(({ cells }) => findShardCell(cells, cell))!;
      return [wordsOf(finding), details[wordsOf(finding)]];
    }),
  );
}

export const findShardCell = (
  cells: readonly ShardCell[],
  { platform, scenario }: Pick<Cell, "platform" | "scenario">,
): ShardCell => cells.find(({ name }) => name.platform === platform && name.scenario === scenario)!;
