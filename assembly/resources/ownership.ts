// Which queue family owns an image or a buffer under exclusive sharing.
import { warn } from "../base/report";
import { QUEUE_FAMILY_COUNT } from "../device/capabilities";
import { VK_IMAGE_LAYOUT_UNDEFINED } from "../generated/constants";
import { Rule } from "../generated/rules";
import { Access } from "./hazards/scopes";
import { Image, NO_FAMILY } from "./image";
import { Handover, Recorded } from "./records";

function transferBit(from: u32, to: u32): u32 {
  return 1 << from * QUEUE_FAMILY_COUNT + to;
}

/** Whether the record acquires its image or buffer for `family`, and that is not among its `releases`. */
export function lacksRelease(record: Recorded, releases: u32, family: u32): bool {
  return record.handover == Handover.Acquire && !(releases & transferBit(record.otherFamily, family));
}

/** A buffer may be handed over in pieces, so its releases are never used up. */
export function followBufferOwnership(record: Recorded, family: u32): void {
  if (record.handover == Handover.Release && record.buffer) {
    record.buffer.releases |= transferBit(family, record.otherFamily);
  }
}

/** The Khronos layer says nothing of a missing transfer, which only makes the contents undefined. So this warns. */
export function noteOwner(image: Image, family: u32): void {
  if (image.isOrdinary || image.queueFamilies || image.isUnfollowed) return;
  if (image.ownerFamily != NO_FAMILY && image.ownerFamily != family) {
    warn(Rule.image_not_owned, image.handle, family, image.ownerFamily);
  }
  image.ownerFamily = family;
}

/** Follows a record that a queue of `family` runs. */
export function followOwnership(record: Recorded, image: Image, family: u32): void {
  if (record.handover == Handover.Release) image.releases |= transferBit(family, record.otherFamily);
  if (record.handover == Handover.Acquire) {
    // An image of several subresources may be handed over in pieces, so its releases are never used up.
    if (image.layoutCount == 1) image.releases &= ~transferBit(record.otherFamily, family);
  }
  const discards = record.access == Access.Transition && record.layout == VK_IMAGE_LAYOUT_UNDEFINED;
  if (record.handover == Handover.Acquire || discards) image.ownerFamily = NO_FAMILY;
  noteOwner(image, family);
}
