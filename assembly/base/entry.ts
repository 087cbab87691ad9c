// How a command starts: on which object, and whether it may run inside the call that is in progress.
import { Command } from "../generated/commands";
import { Kind } from "../generated/kinds";
import { Rule } from "../generated/rules";
import { Guest, guest, isValid, scope, setScope, startCall } from "./call";
import { hasHandles, holds, isLive, resolve, slotOf } from "./handles";
import { VkObject } from "./object";
import { none } from "./pointers";
import { reportRefusable, reportUnreadable } from "./report";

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
  startCall(next, none<VkObject>());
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
  setScope(resolve<VkObject>(handle));
  return true;
}

/** `enter` for a call that it would not report on. It returns false for any other, and may not have started that. */
export function enterQuickly(next: Command, handle: u64, kind: Kind): bool {
  if (guest != Guest.None) return false;
  if (!hasHandles()) return false;
  const slot = slotOf(handle);
  if (!holds(slot, handle, kind)) return false;
  startCall(next, changetype<VkObject>(slot.target));
  return true;
}

export function checkEnabled(gate: u64): void {
  if (!scope.extensions.opens(gate)) reportRefusable(Rule.command_not_enabled, gate);
}
