// Plays the semaphore operations of one call forward without changing them, to see whether each is legal.
import { findAny, resolve } from "../../base/handles";
import { none } from "../../base/pointers";
import { reportRace, reportRefusable } from "../../base/report";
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
    reportRefusable(unsignaledRule, semaphore.handle);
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

/** Whether a present may still be waiting on the semaphore, as far as the program can know. */
function mayBeInPresent(semaphore: Semaphore): bool {
  const first = semaphore.presentOrder;
  if (!semaphore.presentCount || first <= semaphore.lastWaiter.idleOrder) return false;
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
  const isBusy = semaphore.presentOrder > swapchain.provenOrder && (awaitsAcquire || semaphore.hasQueuedWait);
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
