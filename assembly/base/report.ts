// Reports broken rules.
import {
  VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT,
  VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT,
  VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT,
} from "../generated/constants";
import { Rule } from "../generated/rules";
import { command, Guest, guest, resumeCall, scope, setVerdict, suspendCall, Verdict, verdict } from "./call";
import { report } from "./host";
import { firstListener, Listener } from "./messenger";
import { objectTypeOf } from "./object_types";
import { none } from "./pointers";

import { report as hostReport } from "./host";

/** Positions in the arrays being checked, for field paths; -1 outside them. */
let structIndex: i32 = -1;
let elementIndex: i32 = -1;

export function setStructIndex(index: i32): void {
  structIndex = index;
}

export function setElementIndex(index: i32): void {
  elementIndex = index;
}

function deliver(rule: Rule, isError: bool, value: u64, firstLimit: u64, secondLimit: u64): void {
  const severity = isError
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
      isError,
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
  if (!isHeard) hostReport(source, rule, isError, outer, inner, value, firstLimit, secondLimit, type, 0, 0);
  resumeCall(call);
  structIndex = outer;
  elementIndex = inner;
}

/** The rule's text in the bindings says how `value` and the limits are shown. */
export function reportRange(rule: Rule, value: u64, firstLimit: u64, secondLimit: u64): void {
  setVerdict(max(verdict, Verdict.Invalid));
  deliver(rule, true, value, firstLimit, secondLimit);
}

export function reportLimit(rule: Rule, value: u64, limit: u64): void {
  reportRange(rule, value, limit, 0);
}

export function reportValue(rule: Rule, value: u64): void {
  reportRange(rule, value, 0, 0);
}

export function reportUnreadable(rule: Rule, value: u64, limit: u64 = 0): void {
  setVerdict(Verdict.Unreadable);
  deliver(rule, true, value, limit, 0);
}

/** Tells the application of something that is not its error. The call goes on. */
export function warn(rule: Rule, value: u64, firstLimit: u64, secondLimit: u64): void {
  deliver(rule, false, value, firstLimit, secondLimit);
}
