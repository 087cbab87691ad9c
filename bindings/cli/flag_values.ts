/** Parsers for the values of command-line flags. */
import { type Command, InvalidArgumentError } from "commander";

/** A plain decimal number from `least` to `most`. `Number` alone would also take "", "0x10" and "Infinity". */
export function numberFlag(least: number, most: number, isWhole: boolean = false): (text: string) => number {
  return (text) => {
    const value = /^-?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text) ? Number(text) : NaN;
    if (value >= least && value <= most && (!isWhole || Number.isInteger(value))) return value;
    throw new InvalidArgumentError(`It must be a ${isWhole ? "whole " : ""}number from ${least} to ${most}.`);
  };
}

/** A whole number from `least` to `most`. */
export function integerFlag(least: number, most: number): (text: string) => number {
  return numberFlag(least, most, true);
}

/** Collects the values of a flag that may be repeated, each once. */
export function listFlag(value: string, earlier: readonly string[] = []): string[] {
  return [...new Set([...earlier, value])];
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
