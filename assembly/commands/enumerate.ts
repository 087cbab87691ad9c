// The count-then-fill protocol of Vulkan's queries.
import { VK_INCOMPLETE, VK_SUCCESS } from "../generated/constants";

/** Stores the count that the query returns, and gives the number of items to write: none if `pItems` is null. */
export function fitCount(pCount: usize, pItems: usize, total: u32): u32 {
  const count = pItems ? min(load<u32>(pCount), total) : total;
  store<u32>(pCount, count);
  return pItems ? count : 0;
}

/** The result of a query that wrote `written` of `total` items. */
export function completeness(pItems: usize, written: u32, total: u32): i32 {
  return pItems && written < total ? VK_INCOMPLETE : VK_SUCCESS;
}

/** Ends a query that has filtered its items as it went, and has written as many of `total` as there was `room` for. */
export function finishList(pCount: usize, pItems: usize, room: u32, total: u32): i32 {
  store<u32>(pCount, pItems ? min(room, total) : total);
  return completeness(pItems, room, total);
}
