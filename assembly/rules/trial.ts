// Plays the semaphore operations of one call forward without changing them, to see whether each is legal.
import { find, Kind } from "../base/handles";
import { reportValue } from "../base/report";
import { Rule } from "../generated/rules";
import { Queue } from "../queue/queue";
import { Semaphore } from "../queue/sync";
import { Swapchain } from "../swapchain/state";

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
    if (semaphore.hasPendingWait && semaphore.lastWaiter != queue) reportValue(otherQueueRule, semaphore.handle);
    reportValue(unsignaledRule, semaphore.handle);
  }
  semaphore.isTrialSignaled = false;
  semaphore.trialWaits++;
}

/**
 * Whether a present may still be waiting on the semaphore, as far as the application can know. It learns otherwise
 * from acquiring that image or a later one, from a wait-idle, or from a present wait.
 */
function mayBeInPresent(semaphore: Semaphore): bool {
  if (semaphore.presentOrder <= semaphore.device.provenOrder) return false;
  const swapchain = find<Swapchain>(semaphore.presentSwapchain, Kind.VkSwapchainKHR);
  if (swapchain && semaphore.presentOrder <= swapchain.provenOrder) return false;
  // With no acquire to come, or with a present fence, what really happened is all that there is to go by.
  return (swapchain && !swapchain.isRetired && semaphore.needsAcquireProof) || semaphore.hasPendingWait;
}

export function trySignal(semaphore: Semaphore): void {
  join(semaphore);
  if (semaphore.isTrialSignaled) reportValue(Rule.vkQueueSubmit_pSignalSemaphores_00067, semaphore.handle);
  else if (!semaphore.trialWaits && mayBeInPresent(semaphore)) {
    reportValue(Rule.vkQueueSubmit_pSignalSemaphores_00067_present, semaphore.handle);
  }
  semaphore.isTrialSignaled = true;
}

/** Whether wait number `ticket` on the semaphore has been submitted, counting the trial so far. */
export function isWaitSubmitted(semaphore: Semaphore, ticket: u32): bool {
  join(semaphore);
  return <i32> (semaphore.waitsIssued + semaphore.trialWaits - ticket) >= 0;
}
