/** Parsers for the values of command-line flags. They forgive any spelling that has only one meaning. */
import { type Command, InvalidArgumentError, type Option } from "commander";
import { findSpelling } from "./names.ts";

/** `Number` alone would also take "", "0x10" and "Infinity". */
const DECIMAL = /^[+-]?(\d+([.,]\d*)?|[.,]\d+)(e[+-]?\d+)?$/i;
const GROUPED = /^[1-9]\d{0,2}([.,_' ])\d{3}(\1\d{3})*$/;
const ONE_GROUP = /^([1-9]\d{0,2})([.,])(\d{3})$/;

function parseNumber(text: string, isWhole: boolean): number {
  const [, before, mark, after] = ONE_GROUP.exec(text) ?? [];
  // A point in a time or a rate is always a decimal point.
  if (mark === "," || (mark && isWhole)) {
    const readings = `${before}${after} or ${Number(`${before}.${after}`)}`;
    throw new InvalidArgumentError(`It is ambiguous: it could mean ${readings}. Write it without a separator.`);
  }
  if (!mark && GROUPED.test(text)) return Number(text.replace(/\D/g, ""));
  return DECIMAL.test(text) ? Number(text.replace(",", ".")) : NaN;
}

/** A decimal number from `least` to `most`, with a decimal point or comma. */
export function numberFlag(least: number, most: number, isWhole: boolean = false): (text: string) => number {
  return (text) => {
    const value = parseNumber(text.trim(), isWhole);
    if (value >= least && value <= most && (!isWhole || Number.isInteger(value))) return value;
    throw new InvalidArgumentError(`It must be a ${isWhole ? "whole " : ""}number from ${least} to ${most}.`);
  };
}

/** A whole number from `least` to `most`. */
export function integerFlag(least: number, most: number): (text: string) => number {
  return numberFlag(least, most, true);
}

/** The flag that sets `key`. */
export const flagOf = (key: string): string => `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;

/** `word` as a POSIX shell would need it. */
export const quoteForShell = (word: string): string =>
  /^[\w.,/=:+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;

/** A value for `--env` that keeps a secret: a shell fills it in from its own variable of that name. */
export const showVariable = (name: string): string =>
  /^[A-Za-z_]\w*$/.test(name) ? `${name}="$${name}"` : quoteForShell(`${name}=...`);

/** Collects the values of a flag that may be repeated, each once. */
export function listFlag(value: string, earlier: readonly string[] = []): string[] {
  return [...new Set([...earlier, value])];
}

/** For each kind of flag, the units that its value may end in, as powers of ten of the flag's own unit. */
const UNITS: readonly (readonly [flags: RegExp, exponents: Readonly<Record<string, number>>])[] = [
  [/-ms\b|<ms>/, { ms: 0, s: 3, us: -3, "\u03bcs": -3, ns: -6 }],
  [/-(hz|fps)\b|<(fps|rate)>/, { hz: 0, fps: 0 }],
  [/<pixels>/, { px: 0 }],
];

/** `text` as a bare number in the flag's unit, if it ends in a unit that suits the flag. */
function dropUnit(option: Option, text: string): string {
  const [, digits, unit] = /^([\d.,]+) ?(\p{L}+)$/u.exec(text.trim().normalize("NFKC").toLowerCase()) ?? [];
  const exponents = UNITS.find(([flags]) => flags.test(option.flags))?.[1];
  if (!exponents || !Object.hasOwn(exponents, unit)) return text;
  return exponents[unit] ? String(Number(`${parseNumber(digits, false)}e${exponents[unit]}`)) : digits;
}

/** Lets every flag of `command` take its unit after a number, and a choice in any case and spacing. */
export function forgiveSpellings(command: Command): void {
  for (const option of command.options) {
    const { parseArg, argChoices = [] } = option;
    if (!parseArg) continue;
    option.argParser((text, earlier) => parseArg(findSpelling(argChoices, text) ?? dropUnit(option, text), earlier));
  }
}

/** Refuses a second value, which would silently replace the first, unless the flag's help says it may be repeated. */
export function refuseRepeats(command: Command): void {
  for (const option of command.options) {
    if (!(option.required || option.optional) || option.description.includes("may be repeated")) continue;
    let count = 0;
    command.on(`option:${option.name()}`, () => {
      if (++count > 1) command.error(`error: ${option.long} is given twice; it takes one value.`);
    });
  }
}
