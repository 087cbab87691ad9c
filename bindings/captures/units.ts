/** The units that headers give their columns. */
import { squeezeName } from "./cells.ts";

/** A unit of time. */
export type Unit = "s" | "ms" | "us" | "ns";

export const NS_PER_UNIT: Readonly<Record<Unit, number>> = { s: 1e9, ms: 1e6, us: 1e3, ns: 1 };

const SPELLINGS: readonly (readonly [Unit, RegExp])[] = [
  ["ms", /(in)?(ms|msecs?|millis|millise[ck]\p{L}*)$/u],
  ["us", /(in)?([uμ]s|[uμ]secs?|micros|mi[ck]rose[ck]\p{L}*)$/u],
  ["ns", /(in)?(ns|nsecs?|nanos|nanose[ck]\p{L}*)$/u],
  ["s", /(in)?(secs?|seconds?|sekunden)$/],
];

/** A column's name as what it measures, without case or punctuation, and the unit of time that it ends in. */
export function splitUnit(name: string): { key: string; unit?: Unit } {
  // A lone "s" is a unit only when it stands apart: "frametimes" is a plural.
  const spelled = name.slice(0, 200).normalize("NFKC").replace(/(?<![\p{L}\d'\u2019])s(?=[\s)\]]*$)/iu, "sec").replace(
    "%",
    "percent",
  );
  const whole = squeezeName(spelled);
  const lastWord = squeezeName(/[\p{L}\d]+(?=[\s)\]]*$)/u.exec(spelled)?.[0] ?? "");
  for (const [unit, ending] of SPELLINGS) {
    if (ending.test(lastWord)) return { key: whole.replace(ending, ""), unit };
  }
  return { key: whole };
}

const TOTAL_WORDS = "(grand ?|sub)?totals?|totale|sum|summe|suma|somme|gesamt|ergebnis|average|avg|mean|median|" +
  "mittelwert|durchschnitt|moyenne|promedio|min|max|minimum|maximum|count|std ?dev|итого|合计|总计|合計|平均";
const TOTAL = new RegExp(`^[\\s,;|"]*(${TOTAL_WORDS})(?![\\p{L}\\d._-])`, "iu");

/** Whether a line starts with the label of a total or an average, as people add under a sheet's rows. */
export const isTotal = (line: string): boolean => TOTAL.test(line.slice(0, 200));
