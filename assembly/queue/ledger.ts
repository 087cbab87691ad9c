// A device's latest presents, and whether the program knows that each is done with its wait semaphores.
import { paddedSize, structAt } from "../base/pointers";
import { Device } from "../device/device";

/** Presents further back than this are taken to be done. */
const LEDGER_LENGTH: u32 = 64;

@unmanaged
export class LedgerEntry {
  /** The progress that the present implies. */
  progress: v128;
  swapchain: u64;
  presentId: u64;
  /** The call being checked, if that has a wait which proves it. */
  trialSerial: u64;
  imageIndex: u32;
  isProven: bool;
  /** It has a present fence or was rejected, so its proof need not come from an acquire. */
  hasOtherProof: bool;
}

export function ledgerSize(): u32 {
  return LEDGER_LENGTH * paddedSize<LedgerEntry>();
}

export function isInLedger(device: Device, order: u64): bool {
  return order != 0 && order + LEDGER_LENGTH > device.presentOrder;
}

export function entryAt(device: Device, order: u64): LedgerEntry {
  return structAt<LedgerEntry>(device.ledger, <u32> order % LEDGER_LENGTH, paddedSize<LedgerEntry>());
}

/** What the end of a present proves. For a forgotten one this errs towards more, which can raise no false alarm. */
export function progressOfPresent(device: Device, order: u64): v128 {
  if (!order) return i32x4.splat(0);
  return entryAt(device, isInLedger(device, order) ? order : device.presentOrder + 1).progress;
}

export function provePresent(device: Device, order: u64): void {
  if (isInLedger(device, order)) entryAt(device, order).isProven = true;
}
