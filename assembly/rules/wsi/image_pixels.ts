// The rules on looking at presentable images from the host.
import { none } from "../../base/pointers";
import { reportFatal, reportUnreadable } from "../../base/report";
import { Rule } from "../../generated/rules";
import { Image } from "../../resources/image";
import { checkBound, isProtectedImage } from "../recording/image_use";

/** The presentable image behind a valid handle. Any other gives null, and ends validation. */
export function checkPresentable(handle: u64): Image {
  const image = checkBound(handle, Rule.image_not_bound);
  if (!image || !image.isOrdinary) return image;
  reportUnreadable(Rule.image_not_bound, handle);
  return none<Image>();
}

export function checkPixelAccess(source: Image, image: u64): void {
  if (!source.acquiredCount || source.unreturnedCount) reportFatal(Rule.image_not_acquired_pixels, image);
  if (isProtectedImage(source)) reportFatal(Rule.protected_pixels, image);
}
