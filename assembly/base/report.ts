// Reports broken rules. A check gives a rule its class by the function that it calls; policy.ts acts on the class.
import {
  VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT,
  VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT,
  VK_DEBUG_UTILS_MESSAGE_TYPE_PERFORMANCE_BIT_EXT,
  VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT,
} from "../generated/constants";
import { isImplicitRule, Rule } from "../generated/rules";
import { addVerdict, command, Guest, guest, resumeCall, scope, suspendCall, Verdict } from "./call";
import { Gravity, report as hostReport } from "./host";
import { firstListener, Listener } from "./messenger";
import { objectTypeOf } from "./object_types";
import { none } from "./pointers";
import { canBeStopped, gravityOf, RuleClass } from "./policy";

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
export function reportAs(
  ruleClass: RuleClass,
  rule: Rule,
  value: u64,
  firstLimit: u64 = 0,
  secondLimit: u64 = 0,
): void {
  const gravity = gravityOf(ruleClass);
  if (gravity == Gravity.Refusal) addVerdict(Verdict.Invalid);
  const severity = gravity != Gravity.Warning
    ? VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT
    : VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT;
  const messageType = ruleClass == RuleClass.Performance
    ? VK_DEBUG_UTILS_MESSAGE_TYPE_PERFORMANCE_BIT_EXT
    : VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT;
  // A report from inside a callback goes to the host: a messenger would only call in again.
  let listener = guest == Guest.Callback ? none<Listener>() : firstListener(scope);
  const source = command;
  const type = objectTypeOf(value);
  const outer = structIndex;
  const inner = elementIndex;
  const call = suspendCall(Guest.Callback);
  let isHeard = ruleClass == RuleClass.Performance;
  let asksToStop = false;
  for (; listener; listener = listener.next) {
    if (!listener.accepts(severity, messageType)) continue;
    isHeard = true;
    const answer = hostReport(
      source,
      rule,
      gravity,
      outer,
      inner,
      value,
      firstLimit,
      secondLimit,
      type,
      messageType,
      listener.callback,
      listener.userData,
    );
    if (answer) asksToStop = true;
  }
  if (!isHeard) hostReport(source, rule, gravity, outer, inner, value, firstLimit, secondLimit, type, 0, 0, 0);
  resumeCall(call);
  structIndex = outer;
  elementIndex = inner;
  // The layer does not go on to the explicit rules of a call that was stopped for an implicit one.
  if (asksToStop && canBeStopped(ruleClass)) {
    addVerdict(Verdict.Stopped | (isImplicitRule(rule) ? Verdict.Unreadable : 0));
  }
}

export function reportFatal(rule: Rule, value: u64, firstLimit: u64 = 0, secondLimit: u64 = 0): void {
  reportAs(RuleClass.Fatal, rule, value, firstLimit, secondLimit);
}

/** A fatal mistake in a pointer or handle, behind which no further check may read. */
export function reportUnreadable(rule: Rule, value: u64, limit: u64 = 0): void {
  addVerdict(Verdict.Unreadable);
  reportFatal(rule, value, limit);
}

export function reportRefusable(rule: Rule, value: u64, firstLimit: u64 = 0, secondLimit: u64 = 0): void {
  reportAs(RuleClass.Refusable, rule, value, firstLimit, secondLimit);
}

export function reportSurvivable(rule: Rule, value: u64, firstLimit: u64 = 0, secondLimit: u64 = 0): void {
  reportAs(RuleClass.Survivable, rule, value, firstLimit, secondLimit);
}

/** What the program has waited for decides whether to call this. What the GPU has done decides only `isBusy`. */
export function reportRace(
  rule: Rule,
  value: u64,
  firstLimit: u64 = 0,
  secondLimit: u64 = 0,
  isBusy: bool = false,
): void {
  reportAs(isBusy ? RuleClass.BusyRace : RuleClass.Race, rule, value, firstLimit, secondLimit);
}

/** Advice on one call, which a messenger hears too. */
export function warn(rule: Rule, value: u64, firstLimit: u64, secondLimit: u64): void {
  reportAs(RuleClass.Advice, rule, value, firstLimit, secondLimit);
}

/** Advice that goes to the host alone: a messenger that stops at any message must not stop a legal program. */
export function advise(rule: Rule, value: u64, limit: u64): void {
  const call = suspendCall(Guest.Callback);
  warn(rule, value, limit, 0);
  resumeCall(call);
}
