// The call in progress: which command, on which object, and whether it was made from inside another.
import { Command } from "../abi/commands";
import { Rule } from "../abi/rules";
import { hasHandles, isLive, Kind, resolve } from "../memory/handles";
import { VkObject } from "../memory/objects";
import { addressOf, none } from "../memory/pointers";
import { isValid, reportUnreadable, reportValue, setVerdict, Verdict, verdict } from "./report";

/** Whose code the core has called and is waiting for. */
export const enum Guest {
  None,
  /** The host, letting time pass: it may move the clock and change windows. */
  Wait,
  /** The host, handling an event: it may change windows. */
  Event,
  /** The application: it may only look. */
  Callback,
}

export let command: Command = 0;
/** The object that the command was called on; null for global commands. */
export let scope: VkObject = changetype<VkObject>(0);
export let guest: Guest = Guest.None;
/** The command is only to be checked. */
export let isDryRun: bool = false;

export function setDryRun(isOn: bool): void {
  isDryRun = isOn;
}

function isLook(next: Command): bool {
  return next == Command.scGetImageInfo || next == Command.scGetScreenInfo || next == Command.scGetStatistics ||
    next == Command.scGetSurfaceWindow || next == Command.scGetSwapchainInfo || next == Command.scGetWindowState ||
    next == Command.scReadScreen || next == Command.scTakeDamage;
}

function mayNest(next: Command): bool {
  if (guest == Guest.Callback) return isLook(next);
  if (next == Command.scAdvance) return guest == Guest.Wait;
  // Commands are numbered by name, so Vulkan's follow the core's own.
  return next < Command.vkAcquireDrmDisplayEXT && next != Command.scGetImagePixels && next != Command.scConfigure &&
    next != Command.scDestroyWindow && next != Command.scCreateWindowSurface;
}

function checkNesting(next: Command): bool {
  if (!mayNest(next)) reportUnreadable(Rule.reentry, 0);
  return isValid();
}

/** Starts a command that has no dispatchable object. Returns false if it may not run now. */
export function begin(next: Command): bool {
  command = next;
  scope = none<VkObject>();
  setVerdict(Verdict.Valid);
  if (guest == Guest.None) return true;
  return checkNesting(next);
}

/** Starts a command on the object behind `handle`. Returns false if it cannot go on. */
export function enter(next: Command, handle: u64, kind: Kind, rule: Rule): bool {
  if (!begin(next)) return false;
  if (!hasHandles() || !isLive(handle, kind)) {
    reportUnreadable(rule, handle);
    return false;
  }
  scope = resolve<VkObject>(handle);
  return true;
}

/** The object that the command was called on. */
export function target<T>(): T {
  return changetype<T>(scope);
}

/** Whether any of `extensions` is enabled for the call. With no instance yet, all are taken to be. */
export function isEnabled(extensions: u64): bool {
  return !scope || (scope.extensions & extensions) != 0;
}

export function checkEnabled(extensions: u64): void {
  if (!(scope.extensions & extensions)) reportValue(Rule.command_not_enabled, extensions);
}

/** Prepares to run foreign code, which may start calls of its own. Pass the result to `resumeCall`. */
export function suspendCall(next: Guest): u64 {
  const call = <u64> addressOf(scope) << 32 | <u64> (command << 8 | verdict << 4 | guest);
  guest = max(guest, next);
  return call;
}

export function resumeCall(call: u64): void {
  scope = changetype<VkObject>(<usize> (call >> 32));
  command = <i32> call >> 8;
  setVerdict(<i32> call >> 4 & 15);
  guest = <i32> call & 15;
}
