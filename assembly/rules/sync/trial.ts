// Plays the semaphore operations of one call forward without changing them, to see whether each is legal.
import { isEnabled } from "../../base/call";
import { hostOwnsPixels } from "../../base/configuration";
import { find, findAny, resolve } from "../../base/handles";
import { none } from "../../base/pointers";
import { reportRace, reportRefusable } from "../../base/report";
import { EXT_swapchain_maintenance1, KHR_swapchain_maintenance1 } from "../../generated/extensions";
import { Kind } from "../../generated/kinds";
import { Rule } from "../../generated/rules";
import { isPending } from "../../queue/knowledge";
import { entryAt, isInLedger } from "../../queue/ledger";
import { Queue } from "../../queue/queue";
import { Semaphore } from "../../queue/sync";
import { hangsOnMissingValue } from "../../queue/timeline";
import { Image } from "../../resources/image";
import { isPresentProven } from "../../swapchain/proofs";
import { Swapchain } from "../../swapchain/state";

/** Objects stamped with another serial have no trial state, so starting a trial clears nothing. */
export let trialSerial: u64 = 0;

export function beginTrial(): void {
  trialSerial++;
}

function join(semaphore: Semaphore): void {
  if (semaphore.trialSerial == trialSerial) return;
  semaphore.trialSerial = trialSerial;
  semaphore.trialWaits = 0;
  semaphore.isTrialSignaled = semaphore.willBeSignaled;
}

export function tryWait(semaphore: Semaphore, queue: Queue, unsignaledRule: Rule, otherQueueRule: Rule): void {
  join(semaphore);
  if (!semaphore.isTrialSignaled) {
    const isTaken = semaphore.lastWaiter != none<Queue>() && semaphore.lastWaiter != queue && isPending(semaphore);
    if (isTaken && !semaphore.willBeSignaled) reportRefusable(otherQueueRule, semaphore.handle);
    else reportRefusable(unsignaledRule, semaphore.handle);
  } else if (
    queue.device.hasTimelines && semaphore.willBeSignaled && !semaphore.trialWaits &&
    hangsOnMissingValue(queue.device, semaphore.progress)
  ) {
    reportRace(unsignaledRule, semaphore.handle);
  } else if (isInLedger(queue.device, semaphore.provenOrder)) {
    entryAt(queue.device, semaphore.provenOrder).trialSerial = trialSerial;
  }
  semaphore.isTrialSignaled = false;
  semaphore.trialWaits++;
}

/** Whether the program has seen the queue of the semaphore's present idle since. */
function wasIdleSince(semaphore: Semaphore): bool {
  return semaphore.presentOrder <= semaphore.lastWaiter.idleOrder;
}

/**
 * The specification promises nothing of an idle queue, but without present fences a program has nothing better. The
 * Khronos layer holds a program that enables them to them. The TypeScript API enables them unasked.
 */
function isProvenByIdle(semaphore: Semaphore): bool {
  if (!wasIdleSince(semaphore)) return false;
  const hasFences = isEnabled(EXT_swapchain_maintenance1 << 8 | KHR_swapchain_maintenance1) && !hostOwnsPixels;
  const entry = entryAt(semaphore.device, semaphore.presentOrder);
  const swapchain = find<Swapchain>(entry.swapchain, Kind.VkSwapchainKHR);
  return !hasFences || entry.hasOtherProof || !swapchain || swapchain.isRetired;
}

/** Whether a present may still be waiting on the semaphore, as far as the program can know. */
function mayBeInPresent(semaphore: Semaphore): bool {
  const first = semaphore.presentOrder;
  if (!semaphore.presentCount || isProvenByIdle(semaphore)) return false;
  // The images of one call wait together, so proof of any will do.
  for (let order = first; order < first + semaphore.presentCount; order++) {
    if (entryAt(semaphore.device, order).trialSerial == trialSerial) return false;
    if (isPresentProven(semaphore.device, order)) return false;
  }
  return true;
}

function reportInPresent(semaphore: Semaphore, rule: Rule): void {
  const entry = entryAt(semaphore.device, semaphore.presentOrder);
  const swapchain = resolve<Swapchain>(entry.swapchain);
  // Until even a later image has come back, the present may really be waiting.
  const awaitsAcquire = !entry.hasOtherProof && !swapchain.isRetired && semaphore.presentCount == 1;
  const isBusy = !wasIdleSince(semaphore) && semaphore.presentOrder > swapchain.provenOrder &&
    (awaitsAcquire || semaphore.hasQueuedWait);
  reportRace(rule, semaphore.handle, semaphore.lastUse, entry.imageIndex, isBusy);
}

export function trySignal(semaphore: Semaphore, signaledRule: Rule, inPresentRule: Rule): void {
  join(semaphore);
  if (semaphore.isTrialSignaled) reportRefusable(signaledRule, semaphore.handle);
  else if (!semaphore.trialWaits && mayBeInPresent(semaphore)) reportInPresent(semaphore, inPresentRule);
  semaphore.isTrialSignaled = true;
}

/** Whether the program has waited for the image's acquire, on the host or on a queue, counting the trial so far. */
export function isAcquireAwaited(image: Image): bool {
  if (image.isShared) return true;
  if (!image.acquireSemaphore) return !image.hasAcquireFence;
  const semaphore = changetype<Semaphore>(findAny(image.acquireSemaphore));
  return semaphore ? semaphore.trialSerial == trialSerial && semaphore.trialWaits != 0 : false;
}

/** A submission may use a presentable image only between its acquire, once that is waited for, and its present. */
export function checkAcquired(image: Image): void {
  if (!image.acquiredCount || image.unreturnedCount) reportRefusable(Rule.image_not_acquired, image.handle);
  else if (!isAcquireAwaited(image)) {
    const isBusy = image.lastPresent != 0 || (!image.hasAcquireFence && findAny(image.acquireSemaphore) != 0);
    reportRace(Rule.missing_acquire_wait, image.handle, 0, 0, isBusy);
  }
}
