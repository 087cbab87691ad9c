// Finding a struct in a pNext chain.
import { chainedStructFacts } from "../generated/chains";
import { VkBaseInStructure } from "../generated/structs";
import { MAX_CHAIN_LENGTH } from "./limits";
import { addressOf, isAccessible } from "./pointers";

export function isLink(pointer: usize): bool {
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
  return <u32> chainedStructFacts(sType, owner) & 0xfffc;
}

/** Whether the core knows `link` as part of the chain of `owner`, and all of it is in memory. */
export function isWritable(link: VkBaseInStructure, owner: i32): bool {
  const size = chainedSize(link.sType, owner);
  return size != 0 && isAccessible(addressOf(link), size, 4);
}

/** The first struct of `sType` in an output chain of `owner`, if it can be written, or else null. */
export function findOutput<T>(pNext: usize, sType: i32, owner: i32): T {
  const link = changetype<VkBaseInStructure>(findLink(pNext, sType));
  return changetype<T>(link && isWritable(link, owner) ? addressOf(link) : 0);
}

/** The link after `link` in a chain that is being written, where structs that overlap may have spoiled it. */
export function nextLink(link: VkBaseInStructure): VkBaseInStructure {
  return changetype<VkBaseInStructure>(isLink(addressOf(link.pNext)) ? addressOf(link.pNext) : 0);
}

export function membersOf(link: VkBaseInStructure): usize {
  return addressOf(link) + VkBaseInStructure.SIZE;
}
