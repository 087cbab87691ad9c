// What follows when a present's queue operations are done.
import { none } from "../base/pointers";
import { nowNs } from "../base/time";
import { Timer } from "../base/timer";
import { VK_PRESENT_MODE_FIFO_KHR } from "../generated/constants";
import { clipImage } from "../resources/image";
import { releaseBarrier } from "./barrier";
import { releasePresent } from "./present";
import { updateScanout } from "./scanout";
import { Present } from "./state";

/** Nothing overtakes a FIFO present that is already waiting for its vblank. */
function isBehindWaiting(present: Present): bool {
  const scanout = present.pool.scanout;
  const first = scanout.first;
  return first != present && first.mode == VK_PRESENT_MODE_FIFO_KHR && first.isReady && !first.isTimed &&
    scanout.later != none<Timer>();
}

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
  else if (!isBehindWaiting(present)) updateScanout(present.pool.scanout);
}
