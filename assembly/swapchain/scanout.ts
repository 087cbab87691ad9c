// The presentation engine of one window: the queue of presents, and which of them goes on screen when.
// The queue belongs to the window, so presents to an old and a new swapchain keep their order.
import { heightOf } from "../base/extent";
import { none } from "../base/pointers";
import { NEVER, nowNs, setVblankTimer } from "../base/time";
import { canDrop, isReplaceable, waitsForVblank } from "../display/modes";
import {
  SC_FRAME_OUTCOME_DISCARDED,
  SC_FRAME_OUTCOME_DROPPED,
  SC_FRAME_OUTCOME_SHOWN,
  SC_HIDE_EFFECT_BLOCK,
  SC_HIDE_EFFECT_UNCAP,
  VK_PRESENT_MODE_FIFO_LATEST_READY_KHR,
  VK_PRESENT_MODE_FIFO_RELAXED_KHR,
} from "../generated/constants";
import { signalEventFences } from "../queue/sync";
import { announceEnd } from "./frame_events";
import { releasePresent } from "./present";
import { switchMode } from "./refresh_rate";
import { dropCopy, firstContinuous, latchSharedImage } from "./shared_image";
import { Present, Scanout } from "./state";
import { hasRelativeTarget, logEnd, targetNs } from "./timing";

export function enqueuePresent(scanout: Scanout, present: Present): void {
  present.serial = scanout.presentCount++;
  present.isQueued = true;
  if (scanout.first) scanout.last.next = present;
  else scanout.first = present;
  scanout.last = present;
}

function dequeue(scanout: Scanout, outcome: i32): Present {
  const present = scanout.first;
  scanout.first = present.next;
  present.isQueued = false;
  if (present.slot) logEnd(present, outcome == SC_FRAME_OUTCOME_SHOWN ? nowNs + scanout.latencyNs : 0);
  return present;
}

/** The first present leaves the queue unseen. */
function skip(scanout: Scanout, outcome: i32): void {
  const present = dequeue(scanout, outcome);
  if (scanout.isObserved) announceEnd(scanout, present, present.slot ? outcome : SC_FRAME_OUTCOME_DISCARDED, -1);
  // One whose work is still running is released when that ends.
  if (present.isReady) releasePresent(present);
}

/** The first present goes on screen. */
function flip(scanout: Scanout, isTorn: bool): void {
  const present = dequeue(scanout, SC_FRAME_OUTCOME_SHOWN);
  const previous = scanout.onScreen;
  const refresh = scanout.window.refresh;
  // The specification makes the change of mode and the first image in it one step.
  if (present.pool.displayMode) switchMode(scanout, present.pool.displayMode);
  if (refresh.longestNs && !isTorn) refresh.restart(nowNs, present.readyNs);
  scanout.onScreen = present;
  scanout.lastFlipNs = nowNs;
  if (scanout.copy || present.image.isShared) latchSharedImage(scanout);
  if (previous) releasePresent(previous);
  if (scanout.isObserved) {
    let tearLine = -1;
    if (isTorn && previous) {
      const lines = <f64> heightOf(present.pool.viewedExtent);
      tearLine = <i32> min(<f64> (nowNs - refresh.startAt(nowNs)) / refresh.periodNs * lines, lines - 1);
    }
    announceEnd(scanout, present, SC_FRAME_OUTCOME_SHOWN, tearLine);
  }
}

function isPresentable(present: Present): bool {
  return present != none<Present>() && present.isReady && !present.isHeld;
}

/** Whether a change of image at this moment would show as a tear. */
function wouldTear(scanout: Scanout): bool {
  const refresh = scanout.window.refresh;
  return (refresh.longestNs ? refresh.nextSlotNs(nowNs) : refresh.startAt(nowNs)) != nowNs;
}

/** FIFO_RELAXED does not wait if a vblank has passed since the last update. Variable refresh has none to miss. */
function isLate(scanout: Scanout, present: Present): bool {
  const window = scanout.window;
  return present.mode == VK_PRESENT_MODE_FIFO_RELAXED_KHR && !window.refresh.longestNs &&
    !window.info.hostSignalsVblank && window.hideEffect != SC_HIDE_EFFECT_BLOCK &&
    window.refresh.startAt(nowNs) > scanout.lastFlipNs && targetNs(present) <= nowNs;
}

/** Does all that needs no vblank, and then sets the timer for the vblank that the rest is waiting for. */
export function updateScanout(scanout: Scanout): void {
  const window = scanout.window;
  if (nowNs < scanout.stallEndNs && window.hideEffect != SC_HIDE_EFFECT_BLOCK) {
    setVblankTimer(scanout, scanout.nextSlotNs(scanout.stallEndNs));
    return;
  }
  let present = scanout.first;
  for (; isPresentable(present); present = scanout.first) {
    if (present.isSpoiled) skip(scanout, SC_FRAME_OUTCOME_DISCARDED);
    else if (isReplaceable(present.mode) && isPresentable(present.next) && !present.next.isSpoiled) {
      skip(scanout, SC_FRAME_OUTCOME_DROPPED);
    } else if (window.hideEffect == SC_HIDE_EFFECT_UNCAP) flip(scanout, false);
    else if (!waitsForVblank(present.mode) || isLate(scanout, present)) flip(scanout, wouldTear(scanout));
    else break;
  }
  let dueNs = NEVER;
  if (window.hideEffect != SC_HIDE_EFFECT_BLOCK && !window.info.hostSignalsVblank) {
    const needsVblank = scanout.isStale || scanout.hasEventFence;
    if (needsVblank || isPresentable(present)) dueNs = scanout.nextSlotNs(nowNs);
    if (isPresentable(present) && present.isTimed) {
      if (!present.earliestNs) present.earliestNs = dueNs;
      if (!needsVblank) dueNs = scanout.nextSlotNs(max(nowNs, targetNs(present)));
    }
  }
  setVblankTimer(scanout, dueNs);
}

function isDue(present: Present): bool {
  return isPresentable(present) && (!present.isTimed || targetNs(present) <= nowNs);
}

export function onVblank(scanout: Scanout): void {
  if (scanout.hasEventFence) {
    scanout.hasEventFence = false;
    signalEventFences(scanout.window);
  }
  if (isDue(scanout.first) && !scanout.first.isSpoiled) {
    while (scanout.first.mode == VK_PRESENT_MODE_FIFO_LATEST_READY_KHR && isDue(scanout.first.next)) {
      if (scanout.first.next.isSpoiled || !canDrop(scanout.first.mode, scanout.first.next.mode)) break;
      // Its wait only starts when the first is seen.
      if (hasRelativeTarget(scanout.first.next)) break;
      skip(scanout, SC_FRAME_OUTCOME_DROPPED);
    }
    flip(scanout, false);
  } else if (scanout.isStale) {
    scanout.lastFlipNs = nowNs;
    latchSharedImage(scanout);
  }
  updateScanout(scanout);
}

/** Empties the queue and the screen, as when the window goes. */
export function clearScanout(scanout: Scanout): void {
  while (scanout.first) skip(scanout, SC_FRAME_OUTCOME_DISCARDED);
  const previous = scanout.onScreen;
  scanout.onScreen = none<Present>();
  dropCopy(scanout);
  if (previous) releasePresent(previous);
  if (scanout.hasEventFence) signalEventFences(scanout.window);
  scanout.hasEventFence = false;
  setVblankTimer(scanout, NEVER);
}

function markContinuousStale(): void {
  for (let scanout = firstContinuous; scanout;) {
    const next = scanout.nextContinuous;
    if (!scanout.isStale && scanout.onScreen.image.hasContents) {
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
