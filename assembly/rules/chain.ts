// The rules on pNext chains. The generated implicit checks walk a chain with these.
import { isEnabled } from "../base/call";
import { chainedSize, findLink, isLink } from "../base/chain";
import { MAX_CHAIN_LENGTH } from "../base/limits";
import { addressOf, isAccessible, pair } from "../base/pointers";
import { advise, reportRefusable, reportUnreadable } from "../base/report";
import { WHOLE_DEVICE } from "../generated/build";
import { chainedStructFacts, mayExtend } from "../generated/chains";
import { Rule } from "../generated/rules";
import { VkBaseInStructure } from "../generated/structs";

/** The high half tells the value from an sType, which the same rule also reports. */
function reportBadLink(rule: Rule, pointer: usize): void {
  reportUnreadable(rule, pair(<u32> pointer, 1));
}

function isAmongFirst(first: usize, link: usize): bool {
  for (let i: u32 = 0; i < MAX_CHAIN_LENGTH; i++, first = followLink(first)) if (first == link) return true;
  return false;
}

/** Whether the chain ends, with every link accessible. */
function checkLinks(first: usize, rule: Rule): bool {
  for (let length: u32 = 0, pNext = first; pNext; length++) {
    if (length == MAX_CHAIN_LENGTH || !isLink(pNext)) {
      if (!isLink(pNext) || isAmongFirst(first, pNext)) reportBadLink(rule, pNext);
      else reportUnreadable(Rule.chain_length, rule, MAX_CHAIN_LENGTH);
      return false;
    }
    pNext = addressOf(changetype<VkBaseInStructure>(pNext).pNext);
  }
  return true;
}

/**
 * Checks a struct's sType, and returns the first link of its chain if all of that can be walked, or else 0.
 * The rules on pNext and on unique sTypes are numbered after `rule`.
 */
export function checkStart(struct: usize, sType: i32, rule: Rule): usize {
  const header = changetype<VkBaseInStructure>(struct);
  if (header.sType != sType) reportRefusable(rule, <u32> header.sType);
  return checkLinks(addressOf(header.pNext), rule + 1) ? addressOf(header.pNext) : 0;
}

export function followLink(link: usize): usize {
  return addressOf(changetype<VkBaseInStructure>(link).pNext);
}

/** The sType that was last advised of. A program that chains it in every frame hears of it once. */
let advisedSType: i32 = 0;

/** Drivers skip a struct whose extension is not enabled, and the Khronos layer lets it pass if it may be in that chain. */
function reportStranger(sType: i32, owner: i32, rule: Rule): void {
  // Only the whole device has the table of the structs that no build implements.
  const isInPlace = WHOLE_DEVICE ? mayExtend(sType, owner) : chainedStructFacts(sType, owner) != 0;
  if (!isInPlace) reportRefusable(rule, <u32> sType);
  else if (sType != advisedSType) advise(rule, <u32> (advisedSType = sType), 0);
}

/**
 * Checks one link in the chain of a struct whose sType is `owner`, and returns false if it cannot be read.
 * An open chain may hold structs that the core does not know.
 */
export function checkLink(link: usize, first: usize, owner: i32, isOpen: bool, rule: Rule): bool {
  const sType = changetype<VkBaseInStructure>(link).sType;
  const facts = chainedStructFacts(sType, owner);
  const gate = facts >> 16;
  if (!isOpen && (!facts || (gate && !isEnabled(gate)))) reportStranger(sType, owner, rule);
  if (!facts) return true;
  if (!isAccessible(link, chainedSize(sType, owner), facts & 2 ? 8 : 4)) {
    reportBadLink(rule, link);
    return false;
  }
  if (!(facts & 1) && findLink(first, sType) != link) reportRefusable(rule + 1, <u32> sType);
  return true;
}
