// What follows when a present's queue operations are done.
import { nowNs } from "../base/time";
import { clipImage } from "../resources/image";
import { releaseBarrier } from "./barrier";
import { releasePresent } from "./present";
import { updateScanout } from "./scanout";
import { Present } from "./state";

/** The present's queue operations are done. */
export function markReady(present: Present): void {
  present.isReady = true;
  present.readyNs = nowNs;
  if (!present.isQueued) {
    releasePresent(present);
    return;
  }
  if (present.image.clipWindow) clipImage(present.image);
  if (present.isHeld) releaseBarrier();
  else updateScanout(present.pool.scanout);
}
