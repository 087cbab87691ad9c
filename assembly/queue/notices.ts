// What queues announce for the scheduler to deliver. Lists keep signals from recursing.
import { none } from "../base/pointers";
import { Device } from "../device/device";

/** Devices with a lane that may be able to go on. */
export let firstWoken: Device = changetype<Device>(0);

export function wakeDevice(device: Device): void {
  if (device.isWoken) return;
  device.isWoken = true;
  device.nextWoken = firstWoken;
  firstWoken = device;
}

export function takeWokenDevice(): Device {
  const device = firstWoken;
  firstWoken = device.nextWoken;
  device.isWoken = false;
  return device;
}

/** The part of a present that a queue knows. */
@unmanaged
export class ReadyNotice {
  nextReady: ReadyNotice;
  /** The device was lost before its work was done. */
  isSpoiled: bool;
}

/** Presents whose queue operations are done, oldest first. */
export let firstReady: ReadyNotice = changetype<ReadyNotice>(0);
let lastReady: ReadyNotice = changetype<ReadyNotice>(0);

export function announceReady(notice: ReadyNotice, isSpoiled: bool): void {
  notice.isSpoiled = isSpoiled;
  notice.nextReady = none<ReadyNotice>();
  if (firstReady) lastReady.nextReady = notice;
  else firstReady = notice;
  lastReady = notice;
}

export function takeReady(): ReadyNotice {
  const notice = firstReady;
  firstReady = notice.nextReady;
  return notice;
}
