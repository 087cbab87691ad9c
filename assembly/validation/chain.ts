// pNext chains: checking them, and finding a struct in one.
import { Rule } from "../abi/rules";
import { VkBaseInStructure } from "../abi/structs";
import { MAX_CHAIN_LENGTH } from "../limits";
import { addressOf, isAccessible, pair } from "../memory/pointers";
import { isEnabled } from "./call";
import { chainedStructFacts, checkChainedMembers } from "./generated/implicit";
import { reportUnreadable, reportValue } from "./report";

function isLink(pointer: usize): bool {
  return isAccessible(pointer, VkBaseInStructure.SIZE, 4);
}

/** The first struct of `sType` in the chain that starts at `pNext`, or 0. Safe on any chain. */
export function findLink(pNext: usize, sType: i32): usize {
  for (let length: u32 = 0; length < MAX_CHAIN_LENGTH && isLink(pNext); length++) {
    const link = changetype<VkBaseInStructure>(pNext);
    if (link.sType == sType) return pNext;
    pNext = addressOf(link.pNext);
  }
  return 0;
}

/** The first struct of `sType` in a chain that validation has passed, or null. */
export function findNext<T>(pNext: usize, sType: i32): T {
  return changetype<T>(pNext ? findLink(pNext, sType) : 0);
}

/** The size of a struct that may be in the chain of `owner`, or 0. */
export function chainedSize(sType: i32, owner: i32): u32 {
  return chainedStructFacts(sType, owner) & 0xfc;
}

/** The high half tells the value from an sType, which the same rule also reports. */
function reportBadLink(rule: Rule, pointer: usize): void {
  reportUnreadable(rule, pair(<u32> pointer, 1));
}

/** Whether the chain ends, with every link accessible. A cycle shows as a chain that is too long. */
function checkLinks(pNext: usize, rule: Rule): bool {
  for (let length: u32 = 0; pNext; length++) {
    if (length == MAX_CHAIN_LENGTH || !isLink(pNext)) {
      reportBadLink(rule, pNext);
      return false;
    }
    pNext = addressOf(changetype<VkBaseInStructure>(pNext).pNext);
  }
  return true;
}

/** Checks the chain of a struct whose sType is `owner`. An open chain may hold structs that the core does not know. */
function checkChain(pNext: usize, owner: i32, isOpen: bool, rule: Rule): void {
  if (!checkLinks(pNext, rule)) return;
  for (let link = changetype<VkBaseInStructure>(pNext); link; link = link.pNext) {
    const facts = chainedStructFacts(link.sType, owner);
    const extensions = (<u64> 1 << (facts >> 8 & 63) | <u64> 1 << (facts >> 14)) >> 1;
    if (!isOpen && (!facts || (extensions && !isEnabled(extensions)))) reportValue(rule, <u32> link.sType);
    if (!facts) continue;
    if (!isAccessible(addressOf(link), chainedSize(link.sType, owner), facts & 2 ? 8 : 4)) {
      reportBadLink(rule, addressOf(link));
      return;
    }
    if (!(facts & 1) && findLink(pNext, link.sType) != addressOf(link)) reportValue(rule + 1, <u32> link.sType);
    checkChainedMembers(link.sType, addressOf(link));
  }
}

/** Whether the core knows `link` as part of the chain of `owner`, and all of it is in memory. */
export function isWritable(link: VkBaseInStructure, owner: i32): bool {
  const size = chainedSize(link.sType, owner);
  return size != 0 && isAccessible(addressOf(link), size, 4);
}

/** The link after `link` in a chain that is being written, where structs that overlap may have spoiled it. */
export function nextLink(link: VkBaseInStructure): VkBaseInStructure {
  return changetype<VkBaseInStructure>(isLink(addressOf(link.pNext)) ? addressOf(link.pNext) : 0);
}

function checkSTypeAndChain(struct: usize, sType: i32, isOpen: bool, rule: Rule): void {
  const header = changetype<VkBaseInStructure>(struct);
  if (header.sType != sType) reportValue(rule, <u32> header.sType);
  if (header.pNext) checkChain(addressOf(header.pNext), sType, isOpen, rule + 1);
}

/** Checks a struct's sType and chain. The rules on pNext and on unique sTypes are numbered after `rule`. */
export function checkHeader(struct: usize, sType: i32, rule: Rule): void {
  if (load<u64>(struct, 0, 4) != <u64> sType) checkSTypeAndChain(struct, sType, false, rule);
}

/** The same for a struct whose chain is open. */
export function checkOpenHeader(struct: usize, sType: i32, rule: Rule): void {
  checkSTypeAndChain(struct, sType, true, rule);
}
