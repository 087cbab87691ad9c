// The rules on surfaces for X11, Wayland, Android and Metal.
import { reportLimit, reportValue } from "../base/report";
import { QUEUE_FAMILY_COUNT } from "../device/capabilities";
import { Rule } from "../generated/rules";

/** Only null is sure to be wrong. */
export function checkNativeHandle(handle: usize, rule: Rule): void {
  if (!handle) reportValue(rule, 0);
}

export function checkFamilyExists(family: u32, rule: Rule): void {
  if (family >= QUEUE_FAMILY_COUNT) reportLimit(rule, family, QUEUE_FAMILY_COUNT);
}
