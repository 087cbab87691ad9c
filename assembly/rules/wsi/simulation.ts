// The rules on the clock and the core's set-up.
import { isValid } from "../../base/call";
import { MAX_TIME_NS } from "../../base/limits";
import { nowNs } from "../../base/time";
import { Rule } from "../../generated/rules";
import { checkRealRange } from "../parameters";

export function checkDuration(durationNs: f64): bool {
  checkRealRange(durationNs, 0, <f64> <i64> (MAX_TIME_NS - nowNs), Rule.duration);
  return isValid();
}
