// The screen's private copy of an image that the application may write while it is shown.
import { none } from "../base/pointers";
import { VK_PRESENT_MODE_SHARED_CONTINUOUS_REFRESH_KHR } from "../generated/constants";
import { allocateImage, copyContents, dropImage, Image } from "../resources/image";
import { Scanout } from "./state";

export let firstContinuous: Scanout = changetype<Scanout>(0);

function leaveContinuous(scanout: Scanout): void {
  scanout.isStale = false;
  if (firstContinuous == scanout) firstContinuous = scanout.nextContinuous;
  for (let other = firstContinuous; other; other = other.nextContinuous) {
    if (other.nextContinuous == scanout) other.nextContinuous = scanout.nextContinuous;
  }
}

export function dropCopy(scanout: Scanout): void {
  leaveContinuous(scanout);
  if (scanout.copy) dropImage(scanout.copy);
  scanout.copy = none<Image>();
  scanout.showsCopy = false;
}

/** Makes the screen show a copy of its image. Without the memory for one, it goes on showing the image itself. */
export function copyScreen(scanout: Scanout): void {
  const image = scanout.onScreen.image;
  let copy = scanout.copy;
  if (!copy || copy.format != image.format || copy.extent != image.extent || copy.layerCount != image.layerCount) {
    dropCopy(scanout);
    scanout.copy = copy = allocateImage(image.format, image.extent, image.layerCount, 0);
    if (!copy) return;
  }
  copy.flags = image.flags;
  scanout.showsCopy = copyContents(copy, image);
}

/** The screen takes in its image anew, which for a shared image means copying it. */
export function latchSharedImage(scanout: Scanout): void {
  const present = scanout.onScreen;
  leaveContinuous(scanout);
  scanout.showsCopy = false;
  if (!present.image.isShared) return;
  copyScreen(scanout);
  if (present.mode != VK_PRESENT_MODE_SHARED_CONTINUOUS_REFRESH_KHR) return;
  scanout.nextContinuous = firstContinuous;
  firstContinuous = scanout;
}
