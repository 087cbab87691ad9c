// Reports broken rules. A check gives a rule its class by the function that it calls; policy.ts acts on the class.
import {
  VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT,
  VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT,
  VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT,
} from "../generated/constants";
import { Rule } from "../generated/rules";
import { command, Guest, guest, resumeCall, scope, setVerdict, suspendCall, Verdict, verdict } from "./call";
import { Gravity, report as hostReport } from "./host";
import { firstListener, Listener } from "./messenger";
import { objectTypeOf } from "./object_types";
import { none } from "./pointers";
import { gravityOf, RuleClass } from "./policy";

/** Positions in the arrays being checked, for field paths; -1 outside them. */
let structIndex: i32 = -1;
let elementIndex: i32 = -1;

export function setStructIndex(index: i32): void {
  structIndex = index;
}

export function setElementIndex(index: i32): void {
  elementIndex = index;
}

/** The rule's text in the bindings says how `value` and the limits are shown. */
function deliver(ruleClass: RuleClass, rule: Rule, value: u64, firstLimit: u64, secondLimit: u64): void {
  const gravity = gravityOf(ruleClass);
  if (gravity == Gravity.Refusal) setVerdict(max(verdict, Verdict.Invalid));
  const severity = gravity != Gravity.Warning
    ? VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT
    : VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT;
  // A report from inside a callback goes to the host: a messenger would only call in again.
  let listener = guest == Guest.Callback ? none<Listener>() : firstListener(scope);
  const source = command;
  const type = objectTypeOf(value);
  const outer = structIndex;
  const inner = elementIndex;
  const call = suspendCall(Guest.Callback);
  let isHeard = false;
  for (; listener; listener = listener.next) {
    if (!listener.accepts(severity, VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT)) continue;
    isHeard = true;
    hostReport(
      source,
      rule,
      gravity,
      outer,
      inner,
      value,
      firstLimit,
      secondLimit,
      type,
      listener.callback,
      listener.userData,
    );
  }
  if (!isHeard) hostReport(source, rule, gravity, outer, inner, value, firstLimit, secondLimit, type, 0, 0);
  resumeCall(call);
  structIndex = outer;
  elementIndex = inner;
}

export function reportFatal(rule: Rule, value: u64, firstLimit: u64 = 0, secondLimit: u64 = 0): void {
  deliver(RuleClass.Fatal, rule, value, firstLimit, secondLimit);
}

/** A fatal mistake in a pointer or handle, behind which no further check may read. */
export function reportUnreadable(rule: Rule, value: u64, limit: u64 = 0): void {
  setVerdict(Verdict.Unreadable);
  reportFatal(rule, value, limit);
}

export function reportRefusable(rule: Rule, value: u64, firstLimit: u64 = 0, secondLimit: u64 = 0): void {
  deliver(RuleClass.Refusable, rule, value, firstLimit, secondLimit);
}

export function reportSurvivable(rule: Rule, value: u64, firstLimit: u64 = 0, secondLimit: u64 = 0): void {
  deliver(RuleClass.Survivable, rule, value, firstLimit, secondLimit);
}

/** What the program has waited for decides whether to call this. What the GPU has done decides only `isBusy`. */
export function reportRace(
  rule: Rule,
  value: u64,
  firstLimit: u64 = 0,
  secondLimit: u64 = 0,
  isBusy: bool = false,
): void {
  deliver(isBusy ? RuleClass.BusyRace : RuleClass.Race, rule, value, firstLimit, secondLimit);
}

/** Advice on one call, which a messenger hears too. */
export function warn(rule: Rule, value: u64, firstLimit: u64, secondLimit: u64): void {
  deliver(RuleClass.Advice, rule, value, firstLimit, secondLimit);
}

/** Advice that goes to the host alone: a messenger that stops at any message must not stop a legal program. */
export function advise(rule: Rule, value: u64, limit: u64): void {
  const call = suspendCall(Guest.Callback);
  warn(rule, value, limit, 0);
  resumeCall(call);
}
