// The small checks from which implicit rules are built.
import { command, isReadable, scope } from "../base/call";
import { holds, isLive, slotOf } from "../base/handles";
import { MAX_ARRAY_LENGTH, MAX_TEXT_LENGTH } from "../base/limits";
import { VkObject } from "../base/object";
import { isAccessible } from "../base/pointers";
import { reportFatal, reportRefusable, reportUnreadable, setElementIndex, setStructIndex } from "../base/report";
import { WHOLE_DEVICE } from "../generated/build";
import { Command } from "../generated/commands";
import { isInstanceChild, Kind } from "../generated/kinds";
import { Rule } from "../generated/rules";

/** A pointer to `size` bytes that are aligned to 4. */
export function checkPointer(pointer: usize, size: u32, rule: Rule): bool {
  if (isAccessible(pointer, size, 4)) return true;
  reportUnreadable(rule, pointer);
  return false;
}

/** The same for a type that is aligned to 8. */
export function checkWidePointer(pointer: usize, size: u32, rule: Rule): bool {
  return checkOutput(pointer, 1, size, 8, rule);
}

/** An array that the core fills. Returns true if it has elements, all accessible. */
export function checkOutput(pointer: usize, count: u32, size: u32, alignment: u32, rule: Rule): bool {
  if (!count) return false;
  if (isAccessible(pointer, <u64> count * size, alignment)) return true;
  reportUnreadable(rule, pointer, count);
  return false;
}

export function isShortArray(pointer: usize, count: u32, size: u32, alignment: u32): bool {
  return count <= MAX_ARRAY_LENGTH && isAccessible(pointer, count * size, alignment);
}

/** An array that the core reads. Returns true if it has elements, all accessible. */
export function checkArray(pointer: usize, count: u32, size: u32, alignment: u32, rule: Rule): bool {
  if (!count) return false;
  if (isShortArray(pointer, count, size, alignment)) return true;
  reportArray(pointer, count, size, alignment, rule);
  return false;
}

function reportArray(pointer: usize, count: u32, size: u32, alignment: u32, rule: Rule): void {
  if (checkOutput(pointer, count, size, alignment, rule)) reportUnreadable(Rule.array_length, count, MAX_ARRAY_LENGTH);
}

export function checkText(pointer: usize, rule: Rule): void {
  for (let length: u32 = 1; isAccessible(pointer, length, 1); length++) {
    if (length > MAX_TEXT_LENGTH) {
      reportUnreadable(Rule.text_length, rule, MAX_TEXT_LENGTH);
      return;
    }
    if (!load<u8>(pointer + length - 1)) return;
  }
  reportUnreadable(rule, pointer);
}

/** The array of a count-then-fill query, which may be null. */
export function checkQueryOutput(pointer: usize, pCount: usize, size: u32, alignment: u32, rule: Rule): void {
  if (pointer && isReadable()) checkOutput(pointer, load<u32>(pCount), size, alignment, rule);
}

/** Whether the handle is live, of `kind`, and made from `owner`. */
export function isHandleOf(handle: u64, kind: Kind, owner: VkObject): bool {
  const slot = inline.always(slotOf(handle));
  return inline.always(holds(slot, handle, kind)) && changetype<VkObject>(slot.target).owner == owner;
}

/** Whether the handle is live, of `kind`, and from the device or instance that the call is made on. */
export function isOwnHandle(handle: u64, kind: Kind): bool {
  return isHandleOf(handle, kind, isInstanceChild(kind) ? scope.homeInstance : scope.homeDevice);
}

/** The rule for a live handle of another parent is numbered after `rule`. */
export function checkHandle(handle: u64, kind: Kind, rule: Rule): void {
  if (!isOwnHandle(handle, kind)) reportHandle(handle, kind, rule);
}

function reportHandle(handle: u64, kind: Kind, rule: Rule): void {
  reportUnreadable(rule + i32(isLive(handle, kind)), handle);
}

export function checkNonZero(value: u64, rule: Rule): void {
  if (!value) reportRefusable(rule, 0);
}

export function checkBits(value: u32, allowed: u32, rule: Rule): void {
  if (value & ~allowed) reportFatal(rule, value, allowed);
}

/** With maintenance5, which the whole device has, a query of a physical device may ask about any value at all. */
function takesAnyValue(): bool {
  if (!WHOLE_DEVICE || !scope || scope.kind != Kind.VkPhysicalDevice) return false;
  return command != Command.vkCreateDevice && command != Command.vkCreateDisplayModeKHR;
}

/** Drivers ignore the bits that they do not know. */
export function checkFlags(value: u64, allowed: u64, rule: Rule): void {
  if (value & ~allowed && !takesAnyValue()) reportRefusable(rule, value, allowed);
}

/** A driver knows all its values, whether or not their extensions are enabled. */
export function reportEnum(rule: Rule, value: i32, isKnown: bool): void {
  if (takesAnyValue()) return;
  if (isKnown) reportRefusable(rule, <u32> value);
  else reportFatal(rule, <u32> value);
}

export function checkRange(value: u32, least: u32, most: u32, rule: Rule): void {
  if (value < least || value > most) reportFatal(rule, value, least, most);
}

export function checkEqual(value: u32, expected: u32, rule: Rule): void {
  if (value != expected) reportFatal(rule, value, expected);
}

/** NaN is out of every range. The numbers travel as their bits. */
export function checkRealRange(value: f64, least: f64, most: f64, rule: Rule): void {
  if (value >= least && value <= most) return;
  reportFatal(rule, reinterpret<u64>(value), reinterpret<u64>(least), reinterpret<u64>(most));
}

/** Whether `value` is exactly one of the bits of `allowed`. */
export function isOneOf(value: u32, allowed: u32): bool {
  return popcnt(value) == 1 && (value & allowed) != 0;
}

/** The condition of a loop over structs: it puts `index` in the reports made meanwhile. */
export function visitStruct(index: u32, count: u32): bool {
  const goesOn = index < count && isReadable();
  setStructIndex(goesOn ? index : -1);
  return goesOn;
}

/** The same for the innermost array of a field path. */
export function visitElement(index: u32, count: u32): bool {
  const goesOn = index < count && isReadable();
  setElementIndex(goesOn ? index : -1);
  return goesOn;
}

/** `visitElement` for a loop that starts on a readable call, and cannot find it unreadable. It costs a frame less. */
export function visitReadable(index: u32, count: u32): bool {
  setElementIndex(index < count ? index : -1);
  return index < count;
}
