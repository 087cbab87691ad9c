// Reports a request for something that is not on offer, which a driver would often grant all the same.
import { reportFatal, reportRefusable } from "../../base/report";
import { Rule } from "../../generated/rules";
import { isOneOf } from "../parameters";

/** A driver would survive this mistake. The core can do so too only if `isSafe`, and refuses the call otherwise. */
export function reportIfSafe(isSafe: bool, rule: Rule, value: u64, firstLimit: u64, secondLimit: u64 = 0): void {
  if (isSafe) reportRefusable(rule, value, firstLimit, secondLimit);
  else reportFatal(rule, value, firstLimit, secondLimit);
}

/** `value` must be a single one of the bits in `offered`. */
export function checkBitIsOffered(value: u32, offered: u32, rule: Rule): void {
  if (!isOneOf(value, offered)) reportIfSafe(popcnt(value) == 1, rule, value, offered);
}
