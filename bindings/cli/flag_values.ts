/** Parsers for the values of command-line flags. */
import { InvalidArgumentError } from "commander";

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
