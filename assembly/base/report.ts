// Reports broken rules.
import {
  VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT,
  VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT,
  VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT,
} from "../generated/constants";
import { Rule } from "../generated/rules";
import { command, Guest, guest, resumeCall, scope, setVerdict, suspendCall, Verdict, verdict } from "./call";
import { carriesOn } from "./configuration";
import { Gravity, report as hostReport } from "./host";
import { firstListener, Listener } from "./messenger";
import { objectTypeOf } from "./object_types";
import { none } from "./pointers";

/** Positions in the arrays being checked, for field paths; -1 outside them. */
let structIndex: i32 = -1;
let elementIndex: i32 = -1;

export function setStructIndex(index: i32): void {
  structIndex = index;
}

export function setElementIndex(index: i32): void {
  elementIndex = index;
}

function deliver(rule: Rule, gravity: Gravity, value: u64, firstLimit: u64, secondLimit: u64): void {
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

/** The rule's text in the bindings says how `value` and the limits are shown. */
export function reportRange(rule: Rule, value: u64, firstLimit: u64, secondLimit: u64): void {
  setVerdict(max(verdict, Verdict.Invalid));
  deliver(rule, Gravity.Refusal, value, firstLimit, secondLimit);
}

export function reportLimit(rule: Rule, value: u64, limit: u64): void {
  reportRange(rule, value, limit, 0);
}

export function reportValue(rule: Rule, value: u64): void {
  reportRange(rule, value, 0, 0);
}

export function reportUnreadable(rule: Rule, value: u64, limit: u64 = 0): void {
  setVerdict(Verdict.Unreadable);
  deliver(rule, Gravity.Refusal, value, limit, 0);
}

/** A race, a hazard or the like, which only a model of what the program knows can find. The call goes on. */
export function reportMistake(rule: Rule, value: u64, firstLimit: u64 = 0, secondLimit: u64 = 0): void {
  deliver(rule, Gravity.CarriedOut, value, firstLimit, secondLimit);
}

/** A mistake that a driver would survive. It refuses the call, unless the host has asked the core to carry on. */
export function reportSurvivable(rule: Rule, value: u64, firstLimit: u64 = 0, secondLimit: u64 = 0): void {
  if (carriesOn) reportMistake(rule, value, firstLimit, secondLimit);
  else reportRange(rule, value, firstLimit, secondLimit);
}

/** Tells the application of something that is not its error. The call goes on. */
export function warn(rule: Rule, value: u64, firstLimit: u64, secondLimit: u64): void {
  deliver(rule, Gravity.Warning, value, firstLimit, secondLimit);
}

/** Advice goes to the host alone: a messenger that stops at any message must not stop a legal program. */
export function advise(rule: Rule, value: u64, limit: u64): void {
  const call = suspendCall(Guest.Callback);
  deliver(rule, Gravity.Warning, value, limit, 0);
  resumeCall(call);
}
