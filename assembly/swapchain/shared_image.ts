// The screen's private copy of an image that the application may write while it is shown.
import { VK_PRESENT_MODE_SHARED_CONTINUOUS_REFRESH_KHR } from "../abi/constants";
import { Scanout, updateScanout } from "../display/scanout";
import { none } from "../memory/pointers";
import { allocateImage, closePixels, commitImage, dropImage, Image, openPixels } from "./image";

let firstContinuous: Scanout = changetype<Scanout>(0);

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
  const needsPixels = image.isCommitted || copy.isCommitted;
  const pixels = needsPixels && commitImage(copy) ? openPixels(image) : 0;
  scanout.showsCopy = pixels != 0 || !needsPixels;
  if (!pixels) return;
  memory.copy(copy.pixels, pixels, <u32> image.byteCount);
  closePixels(image, pixels, false);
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

function markContinuousStale(): void {
  for (let scanout = firstContinuous; scanout;) {
    const next = scanout.nextContinuous;
    if (!scanout.isStale && scanout.onScreen.image.isCommitted) {
      scanout.isStale = true;
      updateScanout(scanout);
    }
    scanout = next;
  }
}

/**
 * Continuously refreshed images may have been written. Copying them at the one vblank that follows, and not at every
 * vblank, keeps long waits cheap.
 */
export function noteSharedImageWrites(): void {
  if (firstContinuous) markContinuousStale();
}
