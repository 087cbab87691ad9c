/** The findings that `--allow` and `--baseline` accept, and what is said of those afterwards. */
import { existsSync } from "node:fs";
import type { Cell } from "../../check/cell.ts";
import { type Acceptance, allowing } from "../../check/judge/outcome.ts";
import { printable } from "../../core/plain_text.ts";
import {
  acceptingKnown,
  type BaselineEntry,
  describeEntry,
  findGone,
  parseBaseline,
  stringifyBaseline,
  updateBaseline,
} from "../../report/baseline.ts";
import { checkOutputPath, parseFile, writePieces } from "../user_files.ts";

export interface AcceptFlags {
  readonly allow?: readonly string[];
  readonly baseline?: string;
  readonly updateBaseline?: boolean;
}

function readEntries({ baseline, updateBaseline }: AcceptFlags): readonly BaselineEntry[] {
  if (baseline === undefined) {
    if (updateBaseline) throw new Error("--update-baseline needs --baseline, with the file to write.");
    return [];
  }
  if (updateBaseline) checkOutputPath(baseline);
  if (existsSync(baseline)) return parseFile(baseline, parseBaseline);
  if (!updateBaseline) throw new Error(`${baseline}: There is no such file. Add --update-baseline to make it.`);
  return [];
}

export class KnownFindings {
  readonly accept: Acceptance;
  readonly #flags: AcceptFlags;
  readonly #entries: readonly BaselineEntry[];

  /** Reads the baseline. Throws if that is faulty, or cannot be written where it is to be. */
  constructor(flags: AcceptFlags) {
    this.#flags = flags;
    this.#entries = readEntries(flags);
    const [isAllowed, isKnown] = [allowing(flags.allow), acceptingKnown(this.#entries)];
    this.accept = (cell, finding, siblings) =>
      isAllowed(cell, finding, siblings) ?? isKnown(cell, finding, siblings) ??
        (flags.updateBaseline && siblings.includes(finding) ? "the baseline now has" : undefined);
  }

  /** Writes the baseline if that was asked for. Otherwise says what is accepted for nothing, so that it gets removed. */
  finish(cells: readonly Cell[], isWhole: boolean = true): void {
    const { allow = [], baseline, updateBaseline: isUpdating } = this.#flags;
    // What other cells would have shown is not known.
    if (!isWhole && isUpdating) console.error("note: the baseline was left as it is, since some cells were not run.");
    if (!isWhole) return;
    const used = new Set(cells.flatMap(({ accepted = [] }) => accepted.map(({ id }) => id)));
    for (const id of cells.length > 1 ? allow.filter((id) => !used.has(id)) : []) {
      console.error(`note: --allow ${id} excused no failure.`);
    }
    if (!isUpdating) {
      for (const entry of findGone(this.#entries, cells)) {
        console.error(
          printable(`note: ${describeEntry(entry)} no longer occurs. --update-baseline drops it from ${baseline}.`),
        );
      }
      return;
    }
    const unallowed = cells.map((cell) => ({
      ...cell,
      accepted: cell.accepted?.filter(({ id }) => !allow.includes(id)),
    }));
    const entries = updateBaseline(this.#entries, unallowed);
    writePieces(baseline!, [stringifyBaseline(entries)]);
    console.error(
      printable(`Wrote ${baseline}, with ${entries.length} known finding${entries.length === 1 ? "" : "s"}.`),
    );
  }
}
