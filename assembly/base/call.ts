// The call in progress: which command, on which object, the verdict on it, and whether it was made inside another.
import { Command } from "../generated/commands";
import { VK_ERROR_VALIDATION_FAILED_EXT } from "../generated/constants";
import { VkObject } from "./object";
import { addressOf } from "./pointers";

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

/** `object` is null until the handle that the command was called on has been checked. */
export function startCall(next: Command, object: VkObject): void {
  command = next;
  scope = object;
  verdict = Verdict.Valid;
}

export function setScope(object: VkObject): void {
  scope = object;
}

export function setDryRun(isOn: bool): void {
  isDryRun = isOn;
}

/** The object that the command was called on. */
export function target<T>(): T {
  return changetype<T>(scope);
}

/** Whether an extension, or any that a gate lists, is enabled for the call. With no instance yet, all are taken to be. */
export function isEnabled(gate: u64): bool {
  return !scope || scope.extensions.opens(gate);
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
  verdict = <i32> call >> 4 & 15;
  guest = <i32> call & 15;
}

/** What a command returns when it broke a rule. */
export const REFUSED: i32 = VK_ERROR_VALIDATION_FAILED_EXT;

/** A set of bits. */
export const enum Verdict {
  Valid = 0,
  /** A rule is broken, but the arguments can be read, so other rules are still checked. */
  Invalid = 1,
  /** A pointer or handle is bad, so nothing behind it may be touched. */
  Unreadable = 2,
  /** The program's messenger has returned VK_TRUE. */
  Stopped = 4,
}

let verdict: Verdict = Verdict.Valid;

export function addVerdict(added: Verdict): void {
  verdict |= added;
}

export function isValid(): bool {
  return verdict == Verdict.Valid;
}

export function isReadable(): bool {
  return !(verdict & Verdict.Unreadable);
}

/** Checks end early after this where the Khronos layer's do, so that a messenger hears no echo of what it stopped. */
export function isStopped(): bool {
  return (verdict & Verdict.Stopped) != 0;
}
