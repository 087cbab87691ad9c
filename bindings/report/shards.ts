/** What the JSON of a shard holds beside its cells, and how shards are put together again. */
import type { Cell, Finding, Matrix } from "../check/cell.ts";
import type { Acceptance } from "../check/judge/outcome.ts";
import type { DoneCell } from "../check/judge/whole_matrix.ts";
import type { Shard } from "../check/matrix/cell_order.ts";
import { anyObject, arrayOf, integer, refuse, text } from "../core/options.ts";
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
  readonly cells: readonly ShardCell[];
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
  const { name, testimony: { findings, warnings } } = done;
  const entries = [...findings, ...warnings]
    .map((one) => [one.signature, { acceptance: accept(name, one, findings), command: commandFor(name, one) }]);
  return { ...done, durationMs, findings: Object.fromEntries(entries) };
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
  text(shard.program, "shard.program");
  arrayOf(readCell, Infinity)(shard.cells, "shard.cells");
  for (const key of ["platforms", "scenarios"]) arrayOf(text)(json[key], key);
  return json as unknown as ShardFile;
}

/** Refuses `files`, which are by their paths, unless they are the shards of one matrix, each once. */
export function checkShards(files: ReadonlyMap<string, ShardFile>): void {
  const describe = ({ platforms, scenarios, shard }: ShardFile): string =>
    JSON.stringify([shard.program, shard.count, platforms, scenarios]);
  const [[firstPath, first]] = files;
  const paths = new Map<number, string>();
  for (const [path, file] of files) {
    const { index, count } = file.shard;
    if (describe(file) !== describe(first)) {
      throw new Error(`${path} and ${firstPath} are shards of different matrices.`);
    }
    if (paths.has(index)) throw new Error(`${path} and ${paths.get(index)} are both shard ${index}/${count}.`);
    paths.set(index, path);
  }
  const { count } = first.shard;
  const missing = Array.from({ length: count }, (_, at) => at + 1).filter((index) => !paths.has(index));
  if (missing.length) {
    throw new Error(`These shards are missing: ${missing.map((index) => `${index}/${count}`).join(", ")}.`);
  }
}

export const findShardCell = (
  cells: readonly ShardCell[],
  { platform, scenario }: Pick<Cell, "platform" | "scenario">,
): ShardCell => cells.find(({ name }) => name.platform === platform && name.scenario === scenario)!;
