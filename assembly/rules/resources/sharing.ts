// Rules on concurrent sharing, which swapchains, images and buffers word alike.
import { includes, u32At } from "../../base/pointers";
import { QUEUE_FAMILY_COUNT } from "../../device/capabilities";
import { VK_SHARING_MODE_CONCURRENT } from "../../generated/constants";
import { Rule } from "../../generated/rules";
import { reportIfSafe } from "../wsi/offers";
import { checkArray, visitElement } from "../parameters";

/** Under exclusive sharing the list is ignored, whatever it holds. */
export function checkSharing(
  mode: i32,
  count: u32,
  indices: usize,
  pointerRule: Rule,
  countRule: Rule,
  indexRule: Rule,
): void {
  if (mode != VK_SHARING_MODE_CONCURRENT) return;
  if (count <= 1) reportIfSafe(count == 1, countRule, count, 0);
  if (!checkArray(indices, count, 4, 4, pointerRule)) return;
  for (let i: u32 = 0; visitElement(i, count); i++) {
    const family = u32At(indices, i);
    if (family >= QUEUE_FAMILY_COUNT || includes(indices, i, family)) {
      reportIfSafe(family < QUEUE_FAMILY_COUNT, indexRule, family, QUEUE_FAMILY_COUNT);
    }
  }
}
